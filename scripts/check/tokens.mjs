// Checks the tokens and anchors of every file in some folders with the built library, whole and cut off:
// node scripts/check/tokens.mjs FOLDER... [--yaml-suite FILE]
import assert from "node:assert/strict";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { marshal, OrdocError, unmarshalAll } from "ordoc";
import { valuesOf } from "../../test/support/half-typed.js";
import { assertAsElsewhere, assertCovered } from "../../test/support/tokens.js";

const { values: options, positionals: folders } = parseArgs({
  allowPositionals: true,
  options: { "yaml-suite": { type: "string" } },
});
const counts = { covered: 0, "as in other parsers": 0, refused: 0, failed: 0 };

function checkInput(input, reading) {
  const docs = unmarshalAll(input, { ...reading, tolerant: true });
  const text = marshal(docs);
  assertCovered(docs, text);
  counts.covered++;
  const diagnostics = docs.flatMap((doc) => doc.diagnostics);
  if (diagnostics.some(({ severity }) => severity === "error")) return;
  const types = new Set(docs.flatMap((doc) => doc.tokens()).map(({ type }) => type));
  assert.ok(!types.has("invalid"), "a text without faults has an invalid token");
  const [{ format }] = docs;
  const isStandard = !types.has("template") && !reading.filename?.endsWith(".md") && format !== "json5";
  if (!isStandard || !valuesOf(text, format)) return;
  assertAsElsewhere(docs, text, format);
  counts["as in other parsers"]++;
}

function check(name, input, reading) {
  for (const part of [input, input.slice(0, input.length >> 1)]) {
    try {
      checkInput(part, reading);
    } catch (error) {
      // Even tolerant reading refuses invalid bytes, and a text beyond its limits.
      counts[error instanceof OrdocError ? "refused" : "failed"]++;
      if (!(error instanceof OrdocError)) console.log(`${name}, ${part.length} long: ${error.message.slice(0, 500)}`);
    }
  }
}

for (const folder of folders) {
  for (const name of readdirSync(folder, { recursive: true }).sort()) {
    const filename = join(folder, name);
    if (statSync(filename).isFile()) check(filename, readFileSync(filename), { filename });
  }
}
const suite = options["yaml-suite"];
for (const { id, yaml } of suite ? JSON.parse(readFileSync(suite, "utf8")) : []) check(id, yaml, { format: "yaml" });

console.log(
  Object.entries(counts)
    .map(([name, count]) => `${count} ${name}`)
    .join(", "),
);
if (counts.failed > 0 || counts.covered === 0) process.exitCode = 1;
