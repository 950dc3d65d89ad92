// npm run bench -- [FOLDER] [--only PATTERN] [--chart FILE.svg]
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { drawChart } from "./chart.mjs";
import { collectionBenchmarks } from "./collections.mjs";
import { loadFiles } from "./data.mjs";
import { documentBenchmarks } from "./documents.mjs";
import { geometricMean } from "./measure.mjs";
import { startupBenchmarks } from "./startup.mjs";
import { streamBenchmarks } from "./streams.mjs";

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: { only: { type: "string" }, chart: { type: "string" } },
});
const isWanted = (title) => new RegExp(options.only ?? "", "i").test(title);
const files = loadFiles(positionals[0]);
const benchmarks = [documentBenchmarks, streamBenchmarks, collectionBenchmarks, startupBenchmarks].flatMap((list) =>
  list(files),
);

const shown = (ratio) => ratio.toFixed(ratio < 0.1 ? 3 : 2);

async function run({ title, baseline: baselines, target, files: inputs, measure, unit = "ms" }) {
  const times = [];
  for (const input of inputs) times.push(await measure(input));
  const ratioOf = (name, base) => geometricMean(times.map((time) => time[name] / time[base]));
  const baseline = [baselines].flat().reduce((a, b) => (ratioOf(a, b) <= 1 ? a : b));
  const ratio = ratioOf("ordoc", baseline);
  const perInput = times.map(
    (time, at) =>
      `${inputs[at].name} ${shown(time.ordoc / time[baseline])} (${Number(time.ordoc.toPrecision(3))} ${unit})`,
  );
  const peers = Object.keys(times[0]).filter((name) => name !== "ordoc" && name !== baseline);
  const isMet = ratio <= target;
  const cells = [
    title,
    baseline,
    target.toFixed(2),
    `**${shown(ratio)}**${isMet ? "" : " missed"}`,
    perInput.join(", "),
  ];
  console.log(
    `| ${cells.join(" | ")} | ${peers.map((name) => `${name} ${ratioOf(name, baseline).toFixed(2)}`).join(", ")} |`,
  );
  return { title, baseline, target, ratio, isMet };
}

function runUnderHeap(name, megabytes) {
  const script = fileURLToPath(new URL(name, import.meta.url));
  console.log(`\n${execFileSync(process.execPath, [`--max-old-space-size=${megabytes}`, script])}`);
}

console.log(`Node ${process.versions.node}, ${availableParallelism()} cores of ${cpus()[0].model}\n`);
console.log("| job | baseline | target | ordoc | by input | other peers |\n| --- | --- | --- | --- | --- | --- |");
const results = [];
for (const benchmark of benchmarks)
  if (isWanted(benchmark.title) && benchmark.files.length > 0) results.push(await run(benchmark));
if (isWanted("Stream: 1 GiB")) runUnderHeap("gigabyte.mjs", 64);
if (isWanted("YAML: edit 15 MB")) runUnderHeap("dense-yaml.mjs", 256);
if (options.chart) writeFileSync(options.chart, drawChart(results));
