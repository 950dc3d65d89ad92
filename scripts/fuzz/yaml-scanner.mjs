// node scripts/fuzz/yaml-scanner.mjs [--runs N] [--seed N] [--yaml-suite cases.json] [--corpus FOLDER]
// Checks that the built YAML scanner either declines a text or gives exactly the outline that `yaml` leads to.
// Declined texts check the stand-ins, which is slower: `--stand-ins-every N` uses only one text in N for that.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { SourceText } from "../../compiled/parse/source-text.js";
import { readPiece } from "../../compiled/parse/yaml/adapter/read-piece.js";
import * as reading from "../../compiled/parse/yaml/read.js";
import { fixture } from "../../test/support/fixtures.js";
import { createRandom } from "../../test/support/random.js";
import { createDifferential } from "../../test/support/yaml-differential.js";
import { randomYaml } from "../../test/support/yaml-texts.js";

const SHOWN_FAILURES = 8;
const LEAST_CORPUS_SHARE = 0.99;

const { values: options } = parseArgs({
  options: {
    runs: { type: "string", default: "20000" },
    seed: { type: "string", default: "1" },
    "stand-ins-every": { type: "string", default: "1" },
    "yaml-suite": { type: "string" },
    corpus: { type: "string" },
  },
});
const { isScanned, checkScanner, checkStandIns } = createDifferential({ SourceText, readPiece, ...reading });
const failures = [];

/** Checks `count` texts, and returns the share of them that never reach `yaml`. */
function checkAll(title, count, textAt) {
  let scanned = 0;
  for (let index = 0; index < count; index++) {
    const text = textAt(index);
    try {
      if (isScanned(text)) {
        scanned++;
        checkScanner(text);
      } else if (index % Number(options["stand-ins-every"]) === 0) checkStandIns(text);
    } catch (error) {
      failures.push({ text, error });
    }
  }
  console.log(`${title}: ${count} texts, ${scanned} read by the scanner alone`);
  return scanned / count;
}

function firstDifference(error) {
  const [actual, expected] = [error.actual, error.expected].map((side) => JSON.stringify(side));
  const differsAt = actual.split("").findIndex((char, at) => char !== expected[at]);
  const near = (side) => side.slice(Math.max(differsAt - 80, 0), differsAt + 160);
  return `  got      ${near(actual)}\n  expected ${near(expected)}`;
}

const samples = [fixture("service.yaml")];
if (options["yaml-suite"]) {
  const texts = JSON.parse(readFileSync(options["yaml-suite"], "utf8")).map(({ yaml }) => yaml);
  checkAll("suite", texts.length, (index) => texts[index]);
  samples.push(...texts);
}
if (options.corpus) {
  const names = readdirSync(options.corpus, { recursive: true }).filter((name) => /\.ya?ml$/.test(name));
  const texts = names.sort().map((name) => readFileSync(join(options.corpus, name), "utf8"));
  if (checkAll("corpus", texts.length, (index) => texts[index]) < LEAST_CORPUS_SHARE) process.exitCode = 1;
  samples.push(...texts);
}
const random = createRandom(Number(options.seed));
checkAll("generated and damaged", Number(options.runs), () => randomYaml(random, samples));

failures.sort((a, b) => a.text.length - b.text.length);
for (const { text, error } of failures.slice(0, SHOWN_FAILURES)) {
  console.log(`\n${JSON.stringify(text)}\n${error.actual ? firstDifference(error) : error.stack}`);
}
console.log(`${failures.length} failures`);
if (failures.length > 0) process.exitCode = 1;
