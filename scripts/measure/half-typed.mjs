// Inserts half-typed lines into real files, or types their own lines one character at a time, and reads each text
// tolerantly with the built library:
// node scripts/measure/half-typed.mjs FOLDER [--typing] [--seed N] [--tries N] [--lines N] [--show N]
import { readdirSync, readFileSync } from "node:fs";
import { extname, join } from "node:path";
import { parseArgs } from "node:util";
import * as ordoc from "ordoc";
import { insertLines, judgeTry, valuesOf } from "../../test/support/half-typed.js";
import { createRandom } from "../../test/support/random.js";
import { contentLines, treeOf, typeLine } from "../../test/support/typing.js";

const TARGET = 0.97;
/** The greatest shares of typing steps that may have more than two diagnostics, and that may cost another value. */
const TYPING_LIMITS = { YAML: { noisy: 0.001, costly: 0.03 }, JSON: { noisy: 0.001, costly: 0.002 } };
/** Each step reads the whole file, so longer files and lines would take most of the time. */
const [LONGEST_TYPED_FILE, LONGEST_TYPED_LINE] = [16_000, 120];
const FORMATS = { ".yaml": ["yaml"], ".yml": ["yaml"], ".json": ["json", "jsonc"], ".json5": ["json5"] };

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    typing: { type: "boolean", default: false },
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

/** A file counts only if it reads alike, and without a warning, while it is whole. */
function* wholeFiles() {
  for (const name of readdirSync(folder, { recursive: true }).sort()) {
    const formats = FORMATS[extname(name)];
    if (!formats) continue;
    const text = readFileSync(join(folder, name), "utf8");
    const format = formats.find((each) => valuesOf(text, each));
    if (!format) continue;
    const before = valuesOf(text, format);
    const untouched = judgeTry(ordoc, before, { text, inserted: [] }, format);
    const family = format === "yaml" ? "YAML" : "JSON";
    if (untouched.diagnosticCount === 0 && untouched.keepsValues) yield { name, text, format, family, before };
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

function reportInserted(family, tries) {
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

function measureInserting() {
  const results = { YAML: [], JSON: [] };
  for (const { name, text, format, family, before } of wholeFiles()) {
    for (let count = 0; count < Number(options.tries); count++) {
      const changed = insertLines(random, text, format, lineCount);
      if (!changed) break;
      const result = { kind: changed.inserted[0].kind, ...judgeTry(ordoc, before, changed, format) };
      results[family].push(result);
      const isRight = result.hasValidLine || (result.keepsValues && hasRightCount(result));
      if (!isRight && shown++ < Number(options.show)) show(name, changed, result);
    }
  }
  for (const [family, tries] of Object.entries(results)) reportInserted(family, tries);
  if (process.exitCode) console.log(`Below the target of ${percent(TARGET)}.`);
}

const isNoisy = ({ diagnosticCount }) => diagnosticCount > 2;
const isCostly = ({ keepsValues }) => !keepsValues;

function reportTyped(family, place, steps) {
  const [noisy, costly] = [isNoisy, isCostly].map((test) => steps.filter(test).length);
  const limits = TYPING_LIMITS[family];
  const fails = steps.length === 0 || noisy > limits.noisy * steps.length || costly > limits.costly * steps.length;
  console.log(
    `${family}, ${place}: ${steps.length} broken steps; ${noisy} with more than two diagnostics, ${costly} cost another value${fails ? " (beyond the limit)" : ""}`,
  );
  if (fails) process.exitCode = 1;
}

function measureTyping() {
  const results = { YAML: { "at the end": [], "in the middle": [] }, JSON: { "at the end": [], "in the middle": [] } };
  for (const { name, text, format, family } of wholeFiles()) {
    const lines = contentLines(text).filter(({ start, end }) => end - start <= LONGEST_TYPED_LINE);
    if (text.length > LONGEST_TYPED_FILE || format === "json5" || lines.length === 0) continue;
    const file = { text, format, tree: treeOf(text, format) };
    for (let count = 0; count < Number(options.tries); count++) {
      const line = random.pick(lines);
      for (const [place, steps] of Object.entries(results[family])) {
        for (const { typed, cursor, ...step } of typeLine(ordoc, file, line, place === "at the end")) {
          steps.push(step);
          if (!(isNoisy(step) || isCostly(step)) || shown++ >= Number(options.show)) continue;
          show(name, { text: typed, inserted: [{ line: typed.slice(0, cursor).split("\n").length }] }, step);
        }
      }
    }
  }
  for (const [family, places] of Object.entries(results))
    for (const [place, steps] of Object.entries(places)) reportTyped(family, place, steps);
}

if (options.typing) measureTyping();
else measureInserting();
