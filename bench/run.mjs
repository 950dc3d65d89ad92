// npm run bench -- [FOLDER] [--only PATTERN] [--chart FILE.svg]
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { drawChart } from "./chart.mjs";
import { collectionBenchmarks } from "./collections.mjs";
import { loadFiles } from "./data.mjs";
import { formatBenchmarks } from "./format.mjs";
import { jsonBenchmarks } from "./json.mjs";
import { geometricMean } from "./measure.mjs";
import { startupBenchmarks } from "./startup.mjs";
import { streamBenchmarks } from "./streams.mjs";
import { yamlBenchmarks } from "./yaml.mjs";

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: { only: { type: "string" }, chart: { type: "string" } },
});
const isWanted = (title) => new RegExp(options.only ?? "", "i").test(title);
const files = loadFiles(positionals[0]);
const groups = [
  jsonBenchmarks,
  streamBenchmarks,
  yamlBenchmarks,
  formatBenchmarks,
  collectionBenchmarks,
  startupBenchmarks,
];
const benchmarks = groups.flatMap((group) => group(files));

const shown = (ratio) => ratio.toFixed(ratio < 0.1 ? 3 : 2);

async function run({ title, baseline, files: inputs, measure, unit = "ms" }) {
  const costs = [];
  for (const input of inputs) costs.push(await measure(input));
  const ratioOf = (name) => geometricMean(costs.map((cost) => cost[name] / cost[baseline]));
  const perInput = costs.map(
    (cost, at) =>
      `${inputs[at].name} ${shown(cost.ordoc / cost[baseline])} (${Number(cost.ordoc.toPrecision(3))} ${unit})`,
  );
  const peers = Object.keys(costs[0])
    .filter((name) => name !== "ordoc" && name !== baseline)
    .map((name) => `${name} ${shown(ratioOf(name))}`);
  const ratio = ratioOf("ordoc");
  console.log(`| ${[title, baseline, `**${shown(ratio)}**`, perInput.join(", "), peers.join(", ")].join(" | ")} |`);
  return { title, baseline, ratio };
}

function runUnderHeap(name, megabytes) {
  const script = fileURLToPath(new URL(name, import.meta.url));
  console.log(`\n${execFileSync(process.execPath, [`--max-old-space-size=${megabytes}`, script])}`);
}

console.log(`Node ${process.versions.node}, ${availableParallelism()} cores of ${cpus()[0].model}\n`);
console.log("| job | baseline | ordoc | by input | other peers |\n| --- | --- | --- | --- | --- |");
const results = [];
for (const benchmark of benchmarks)
  if (isWanted(benchmark.title) && benchmark.files.length > 0) results.push(await run(benchmark));
if (isWanted("Stream: 1 GiB")) runUnderHeap("gigabyte.mjs", 64);
if (isWanted("YAML: edit 15 MB")) runUnderHeap("dense-yaml.mjs", 256);
if (options.chart) writeFileSync(options.chart, drawChart(results));
