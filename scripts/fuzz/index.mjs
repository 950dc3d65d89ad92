// Fuzzes the built library: npm run fuzz -- [--runs N] [--seed N] [--yaml-suite cases.json] [--corpus FOLDER]
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { parseAllDocuments } from "yaml";
import * as ordoc from "../../compiled/index.js";
import { fastPath } from "../../compiled/parse/json/fast/machine.js";
import { scanWhole } from "../../compiled/parse/json/fast/scan.js";
import { SourceText } from "../../compiled/parse/source-text.js";
import { rewriteText } from "../../compiled/stream/index.js";
import { checkBothScanners } from "../../test/support/both-scanners.js";
import { FIXTURES } from "../../test/support/fixtures.js";
import { generateDocument } from "../../test/support/generate.js";
import { assertTruth, holdLawsBlindly } from "../../test/support/laws.js";
import { checkVerdict, mutate } from "../../test/support/mutate.js";
import { createRandom } from "../../test/support/random.js";
import { fuzzLenientReading } from "./lenient.mjs";

const { values: options } = parseArgs({
  options: {
    runs: { type: "string", default: "20000" },
    seed: { type: "string", default: "1" },
    "yaml-suite": { type: "string" },
    corpus: { type: "string" },
  },
});
const random = createRandom(Number(options.seed));
let [passed, failed] = [0, 0];

function check(run) {
  try {
    run();
    passed++;
  } catch (error) {
    if (failed++ < 10) console.log(`${error.message}\n`);
  }
}

function fuzzParsers() {
  for (let run = 0; run < Number(options.runs); run++) {
    const { text, format } = random.pick(FIXTURES);
    const original = random.chance(0.5) ? text : generateDocument(random, format, true).text;
    check(() => checkVerdict(ordoc, mutate(original, random), format));
    if (run % 5 === 0) check(() => fuzzLenientReading(ordoc, random));
  }
}

function fuzzFastPath() {
  const subject = { ...ordoc, fastPath, rewriteText, scanWhole, SourceText };
  for (let run = 0; run < Number(options.runs) / 4; run++) check(() => checkBothScanners(subject, random));
}

/** Edits each valid input at random. The judge counts a bare `...` as a document, so those are left out. */
function fuzzEdits(file) {
  const countsAlike = (yaml) =>
    ordoc.unmarshalAll(yaml, { format: "yaml" }).filter((doc) => !doc.isEmpty).length ===
    parseAllDocuments(yaml).length;
  const cases = JSON.parse(readFileSync(file, "utf8")).filter(({ error, yaml }) => !error && countsAlike(yaml));
  console.log(`${cases.length} inputs`);
  for (let run = 0; run < Number(options.runs); run++) {
    check(() => holdLawsBlindly(ordoc, random.pick(cases).yaml, "yaml", random, random.pick(cases).yaml));
  }
}

/** Formatting keeps each file's meaning and is stable, and converting keeps its values. */
function formatCorpus(folder) {
  for (const name of readdirSync(folder, { recursive: true }).filter((file) =>
    /\.(ya?ml|json[c5]?|ipynb)$/.test(file),
  )) {
    const text = readFileSync(join(folder, name), "utf8");
    const docs = ordoc.unmarshalAll(text, { filename: name });
    const [{ format }] = docs;
    const roots = docs.filter((doc) => !doc.isEmpty).map((doc) => doc.root);
    const indents = format === "yaml" ? [2, 4] : [0, 2, "\t"];
    const layouts = [
      ...indents.map((indent) => ({ indent })),
      { style: "prettier" },
      { style: "prettier", indent: 4, width: 30 },
    ];
    for (const layout of layouts) {
      check(() => {
        const once = ordoc.format(text, { format, ...layout });
        assertTruth(ordoc, once, format, roots);
        if (ordoc.format(once, { format, ...layout }) !== once) throw new Error(`${name}: a second run changes it`);
      });
    }
    const target = format === "yaml" ? "jsonc" : "yaml";
    const onLoss = ({ message, position }) => {
      if (message.includes("comment")) throw new Error(`${name}:${position.line}: ${message}`);
    };
    for (const doc of docs.filter(({ isEmpty }) => !isEmpty)) {
      check(() => assertTruth(ordoc, ordoc.convert(doc, target, { onLoss }), target, [doc.root]));
    }
  }
}

if (options["yaml-suite"]) fuzzEdits(options["yaml-suite"]);
else if (options.corpus) formatCorpus(options.corpus);
else {
  fuzzParsers();
  fuzzFastPath();
}
console.log(`${passed} passed, ${failed} failed`);
process.exitCode = failed > 0 || passed === 0 ? 1 : 0;
