// Inserts half-typed lines into real files and reads them tolerantly with the built library:
// node scripts/measure-half-typed.mjs FOLDER [--seed N] [--tries N] [--lines N] [--show N]
import { readdirSync, readFileSync } from "node:fs";
import { extname, join } from "node:path";
import { parseArgs } from "node:util";
import * as ordoc from "../dist/esm/index.js";
import { insertLines, judgeTry, valuesOf } from "../test/support/half-typed.js";
import { createRandom } from "../test/support/random.js";

const TARGET = 0.97;
const FORMATS = { ".yaml": ["yaml"], ".yml": ["yaml"], ".json": ["json", "jsonc"], ".json5": ["json5"] };

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    seed: { type: "string", default: "1" },
    tries: { type: "string", default: "10" },
    lines: { type: "string", default: "1" },
    show: { type: "string", default: "0" },
  },
});
const [folder] = positionals;
if (folder === undefined) {
  console.error("Name a folder with YAML and JSON files.");
  process.exit(2);
}
const random = createRandom(Number(options.seed));
const lineCount = Number(options.lines);
const results = { YAML: [], JSON: [] };
let shown = 0;

const hasRightCount = ({ diagnosticCount }) => diagnosticCount >= 1 && diagnosticCount <= lineCount;

function show(name, { text, inserted }, result) {
  console.log(`${name}: ${JSON.stringify(result)}`);
  const lines = text.split("\n");
  for (const { line } of inserted) {
    for (let at = Math.max(line - 3, 1); at <= Math.min(line + 2, lines.length); at++)
      console.log(`${at === line ? ">" : " "} ${lines[at - 1].slice(0, 100)}`);
  }
}

for (const name of readdirSync(folder, { recursive: true }).sort()) {
  const formats = FORMATS[extname(name)];
  if (!formats) continue;
  const text = readFileSync(join(folder, name), "utf8");
  const format = formats.find((each) => valuesOf(text, each));
  if (!format) continue;
  const before = valuesOf(text, format);
  // A file counts only if it reads alike, and without a warning, before anything is inserted.
  const untouched = judgeTry(ordoc, before, { text, inserted: [] }, format);
  if (untouched.diagnosticCount > 0 || !untouched.keepsValues) continue;
  for (let count = 0; count < Number(options.tries); count++) {
    const changed = insertLines(random, text, format, lineCount);
    if (!changed) break;
    const result = { kind: changed.inserted[0].kind, ...judgeTry(ordoc, before, changed, format) };
    results[format === "yaml" ? "YAML" : "JSON"].push(result);
    const isRight = result.hasValidLine || (result.keepsValues && hasRightCount(result));
    if (!isRight && shown++ < Number(options.show)) show(name, changed, result);
  }
}

const shareOf = (tries, test) => tries.filter(test).length / tries.length;
const percent = (share) => `${(100 * share).toFixed(1)}%`;

function report(label, tries) {
  const kept = shareOf(tries, (each) => each.keepsValues);
  const counted = shareOf(tries, hasRightCount);
  const placed = shareOf(tries, (each) => each.isOnItsLine);
  const diagnostics = lineCount === 1 ? "exactly one diagnostic" : `1 to ${lineCount} diagnostics`;
  console.log(
    `${label}: ${tries.length} tries; other values as before ${percent(kept)}, ${diagnostics} ${percent(counted)}, on an inserted line ${percent(placed)}`,
  );
  return kept >= TARGET && counted >= TARGET;
}

for (const [family, tries] of Object.entries(results)) {
  const broken = tries.filter(({ hasValidLine }) => !hasValidLine);
  if (!report(family, broken)) process.exitCode = 1;
  for (const kind of lineCount === 1 ? new Set(broken.map((each) => each.kind).sort()) : []) {
    report(
      `  ${kind}`,
      broken.filter((each) => each.kind === kind),
    );
  }
  const valid = tries.filter(({ hasValidLine }) => hasValidLine);
  const changed = valid.filter((each) => !each.keepsValues).length;
  console.log(
    `  not counted: ${valid.length} tries insert a line that is valid there, and ${changed} of them change another value`,
  );
}
if (process.exitCode) console.log(`Below the target of ${percent(TARGET)}.`);
