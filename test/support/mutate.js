/** Damages valid texts, and checks that ordoc's verdict and values are those of another parser. */
import assert from "node:assert/strict";
import JSON5 from "json5";
import { describe, readElsewhere } from "./judges.js";
import { allPaths, withLog } from "./laws.js";

const SPLINTERS = [
  ..."{}[],:\"'\\/*#&!|>-?%@ \t\n\n0.e+ux\0\xa0\u2028",
  "\r\n",
  ": ",
  "- ",
  "\n  ",
  "---\n",
  "...\n",
  "//",
  "/*",
  "<<: ",
];

export function mutate(original, random) {
  let text = original;
  for (let count = 1 + random.below(3); count > 0; count--) {
    const [at, from] = [random.below(text.length + 1), random.below(text.length)];
    const inserted = random.pick([
      "",
      random.pick(SPLINTERS),
      random.pick(SPLINTERS),
      text.slice(from, from + random.below(20)),
    ]);
    text = text.slice(0, at) + inserted + text.slice(at + random.pick([0, 0, 1, 1, random.below(12)]));
  }
  return text;
}

function attempt(read) {
  try {
    return { value: read() };
  } catch (error) {
    return { error };
  }
}

/** `json5` warns on the console about U+2028, which is valid. */
function quietly(read) {
  const { warn } = console;
  console.warn = () => {};
  try {
    return read();
  } finally {
    console.warn = warn;
  }
}

const JUDGES = {
  json: (text) => [JSON.parse(text.replace(/^\ufeff/, ""))],
  json5: (text) => quietly(() => [JSON5.parse(text)]),
  yaml: (text) => readElsewhere(text.replace(/\r(?!\n)/g, "\n"), "yaml"),
};

/** Where ordoc follows the YAML specification and `yaml` does not, or reports later: see docs/reference/formats.md. */
const YAML_DIFFERS = /\0|^\ufeff?%|^\ufeff?\.\.\.|\ufeff(?<!^\ufeff)|\r(?!\n)/m;

/** Returns whether the text is valid. */
export function checkVerdict(ordoc, text, format) {
  const open = (options) =>
    [ordoc[format === "yaml" ? "unmarshalAll" : "unmarshal"](text, { format, ...options })].flat();
  const ours = attempt(open);
  withLog((log) => {
    log(format, text);
    if (ours.error) {
      assert.ok(ours.error instanceof ordoc.OrdocError, ours.error.stack);
      assert.ok(ours.error.position.offset <= text.length);
    }
    const tolerant = open({ tolerant: true });
    for (const doc of tolerant) allPaths(doc.root);
    assert.equal(ordoc.marshal(tolerant), text);
    const faults = tolerant.flatMap((doc) => doc.diagnostics).filter(({ severity }) => severity === "error");
    assert.equal(faults.length > 0, ours.error !== undefined, "tolerant reading has another verdict");
    if (!JUDGES[format] || (format === "yaml" && YAML_DIFFERS.test(text))) return;
    if (/between the "\?" key|the last one is escaped/.test(ours.error?.message)) return;
    // `yaml` takes a colon without a key for an entry of the map, however far it is indented.
    if (/same column/.test(ours.error?.message) && text[ours.error.position.offset] === ":") return;
    const theirs = attempt(() => JUDGES[format](text));
    // In a flow map, `yaml` can refuse a comment at the very start of a line.
    if (/^Comments must be separated .* column 1:/.test(theirs.error?.message)) return;
    assert.equal(!ours.error, !theirs.error, `verdicts differ: ${ours.error ?? theirs.error}`);
    const loosely = { sorted: format !== "yaml", rounded: true };
    const roots = ours.value?.filter((doc) => !doc.isEmpty).map((doc) => doc.root);
    if (roots) assert.equal(describe(roots, loosely), describe(theirs.value, loosely));
  });
  return !ours.error;
}
