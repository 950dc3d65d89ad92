// Puts one mistake at a time into valid files, and counts how often it gives exactly one fault, at its place:
//   node scripts/measure/mistakes.mjs CORPUS SCHEMAS [--seed N] [--tries N] [--show N]
// SCHEMAS holds github-workflow.json and tsconfig.schema.json. Plain Ajv tells which files are valid.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { isDeepStrictEqual, parseArgs } from "node:util";
import Ajv from "ajv";
import Ajv4 from "ajv-draft-04";
import { marshal, unmarshal } from "ordoc";
import { validate } from "ordoc/schema";

const TARGET = 0.95;
const KINDS = [
  { name: "workflows", files: /workflows[/_].*\.ya?ml$/, schema: "github-workflow.json", Judge: Ajv },
  { name: "tsconfig", files: /tsconfig[^/]*\.json$/, schema: "tsconfig.schema.json", Judge: Ajv4 },
];

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    seed: { type: "string", default: "1" },
    tries: { type: "string", default: "60" },
    show: { type: "string", default: "5" },
  },
});
if (positionals.length !== 2) {
  console.error("Usage: node scripts/measure/mistakes.mjs CORPUS SCHEMAS [--seed N] [--tries N] [--show N]");
  process.exit(2);
}
const [corpus, schemas] = positionals;

let state = Number(options.seed);
function below(limit) {
  state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
  return Math.floor((state / 2 ** 32) * limit);
}
const pick = (choices) => choices[below(choices.length)];

/** The word with one letter dropped, doubled, changed or swapped with the next. */
function mistype(word) {
  const at = below(word.length);
  const head = word.slice(0, at);
  const tail = word.slice(at + 1);
  const swapped = head + tail.slice(0, 1) + word[at] + tail.slice(1);
  return pick([head + tail, head + word[at].repeat(2) + tail, head + pick("aeioustnrl") + tail, swapped]);
}

const typeOf = (value) => (Array.isArray(value) ? "array" : value === null ? "null" : typeof value);
const toPlain = (doc) => JSON.parse(JSON.stringify(doc));

function* entriesIn(value, path = []) {
  if (typeof value !== "object" || value === null) return;
  for (const [step, member] of Array.isArray(value) ? value.entries() : Object.entries(value)) {
    yield { path: [...path, step], value: member };
    yield* entriesIn(member, [...path, step]);
  }
}

/** Each makes its mistake and gives the path of it, or nothing if the entry is not one for it. */
const MISTAKES = {
  "typo in a key"(doc, { path }) {
    const key = path.at(-1);
    if (typeof key !== "string" || key === "") return undefined;
    const typo = mistype(key);
    const mistyped = [...path.slice(0, -1), typo];
    if (doc.has(mistyped)) return undefined;
    doc.rename(path, typo, { aliases: "detach" });
    return mistyped;
  },
  "typo in a value"(doc, { path, value }) {
    if (typeof value !== "string" || value === "") return undefined;
    doc.set(path, mistype(value), { aliases: "detach" });
    return path;
  },
  "wrong type"(doc, { path, value }) {
    const others = [42, true, null, "text", ["text"], { key: "text" }].filter((each) => typeOf(each) !== typeOf(value));
    doc.set(path, pick(others), { aliases: "detach" });
    return path;
  },
};

function make(mistake, doc, entry) {
  try {
    return MISTAKES[mistake](doc, entry);
  } catch (error) {
    // A key that a merge brings in is not in the text at that place.
    if (error.code === "INHERITED_KEY") return undefined;
    throw error;
  }
}

/** A map or an array put in the wrong place may be faulted for what is in it. */
const isAt = (fault, path) => isDeepStrictEqual(fault.path.slice(0, path.length), path);

function measure({ name, files, schema: schemaName, Judge }) {
  const schema = JSON.parse(readFileSync(join(schemas, schemaName), "utf8"));
  const isValid = new Judge({ strict: false, logger: false, unicodeRegExp: false }).compile(schema);
  const tallies = new Map(Object.keys(MISTAKES).map((mistake) => [mistake, { right: 0, tries: 0, allowed: 0 }]));
  const misses = [];
  const names = readdirSync(corpus, { recursive: true }).filter((each) => files.test(each));
  for (const filename of names.sort()) {
    const text = readFileSync(join(corpus, filename), "utf8");
    const original = toPlain(unmarshal(text, { filename }));
    const entries = [...entriesIn(original)];
    if (!isValid(original) || entries.length === 0) continue;
    for (let count = 0; count < Number(options.tries); count++) {
      const mistake = pick(Object.keys(MISTAKES));
      const edited = unmarshal(text, { filename });
      const path = make(mistake, edited, pick(entries));
      if (!path) continue;
      const doc = unmarshal(marshal(edited), { filename });
      const faults = validate(doc, schema);
      const tally = tallies.get(mistake);
      if (faults.length === 0 && isValid(toPlain(doc))) {
        tally.allowed++;
        continue;
      }
      tally.tries++;
      if (faults.length === 1 && isAt(faults[0], path)) tally.right++;
      else misses.push([`${filename}: ${mistake} at ${path.join(".")}`, ...faults.map(({ message }) => message)]);
    }
  }
  for (const [mistake, { right, tries, allowed }] of tallies) {
    console.log(`${name}, ${mistake}: ${right} of ${tries} (the schema allows ${allowed} more)`);
  }
  for (const miss of misses.slice(0, Number(options.show))) console.log(`  ${miss.join("\n    ")}`);
  const tries = [...tallies.values()].reduce((sum, tally) => sum + tally.tries, 0);
  const share = (tries - misses.length) / tries;
  console.log(`${name}: ${(share * 100).toFixed(1)}% of ${tries} mistakes give one fault at their place`);
  return share >= TARGET;
}

process.exitCode = KINDS.map(measure).every(Boolean) ? 0 : 1;
