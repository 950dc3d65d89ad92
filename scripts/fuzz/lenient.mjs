// The part of the fuzzer for lenient reading of YAML: mutated templates and departures, read and then edited.
import assert from "node:assert/strict";
import { generateDocument } from "../../test/support/generate.js";
import { mutate } from "../../test/support/mutate.js";
import { entriesOf, generateTemplate } from "../../test/support/templates.js";

const DEPARTURES = [
  "%YAML 1.1\n%TAG !u! tag:example.com,2000:\n--- !u!1 &1\nA:\n  s: 'one\n\n'\n--- !u!4 &2 stripped\nB: {id: 7}\n",
  '%YAML:1.0\nen:\n  help: "first\nsecond"\n  args: [ # all\n  a,\n  "b"\n  ]\n',
  '{{- if .a }}\nl: {{- include "l" . | nindent 2 }}\n  x: {{ .x }}\n{{- else }}\nl: {}\n{{- end }}\nt: |\n  {{ .t }}\n',
  'a: <%= f("x") %>\n<% if b %>\nb: [@c.d@, 1]\n<% end %>\n{{#each e}}\nk{{this}}: v\n{{/each}}\n',
  '#@ load("a", "b")\n---\np: #@ b.p\n#@ if c:\nq: 1\n#@ end\n#@overlay/remove\nl:\n#@ for d in e:\n- #@ d\n#@ end\n',
];
const JSON_TEMPLATE =
  '{% set a = 1 %}\n{\n  "a": {{ a }},\n{% if b %}\n  "b": "x{{ b }}",\n{% endif %}\n  "l": [1, {{ c }}],\n  "m": {}\n}\n';
const PIECES = [
  "{{",
  "}}",
  "{{ x }}",
  "{% if a %}",
  "{% else %}",
  "{% endif %}",
  "{{- end -}}",
  "{#",
  "#}",
  "<%",
  "%>",
];

const LENIENT = { format: "yaml", lenient: true };

function pickText(random) {
  const kind = random.below(3);
  if (kind === 0) return generateTemplate(random).text;
  return kind === 1 ? random.pick(DEPARTURES) : generateDocument(random, "yaml", true).text;
}

function withPiece(text, random) {
  const at = random.below(text.length + 1);
  return text.slice(0, at) + random.pick(PIECES) + text.slice(at);
}

/** The result of `run`, or the coded error that it throws. */
function outcomeOf(ordoc, run) {
  try {
    return { result: run() };
  } catch (error) {
    assert.ok(error instanceof ordoc.OrdocError, error.stack);
    return { error };
  }
}

function checkReading(ordoc, text) {
  const strict = outcomeOf(ordoc, () => ordoc.unmarshalAll(text, { format: "yaml" }));
  const { result: docs, error } = outcomeOf(ordoc, () => ordoc.unmarshalAll(text, LENIENT));
  const tolerated = ordoc.unmarshalAll(text, { ...LENIENT, tolerant: true });
  for (const doc of tolerated) assert.ok([...entriesOf(doc.root), ...doc.diagnostics].length > 0);
  assert.equal(ordoc.marshal(tolerated), text);
  if (error) {
    assert.ok(error.position, "the error has no position");
    assert.ok(strict.error || text.includes("{{"), "lenient reading refuses what strict reading accepts");
    assert.notEqual(strict.error?.advice?.option, "lenient", "the advice does not work");
    return undefined;
  }
  assert.equal(ordoc.marshal(docs), text);
  const hasWarning = docs.some((doc) => doc.diagnostics.some(({ code }) => code === "NONSTANDARD"));
  if (strict.error) assert.ok(hasWarning && strict.error.advice?.option === "lenient", "no warning, or no advice");
  else if (!/\{\{|<%|#@/.test(text)) {
    const valuesOf = (list) => list.map((doc) => ordoc.stringify(doc.root, { format: "json5" }));
    assert.deepEqual([valuesOf(docs), hasWarning], [valuesOf(strict.result), false]);
  }
  return hasWarning ? docs : undefined;
}

const boundsOf = (text) => text.match(/^[ \t]*\{%-? (?:if|else|endif|for|endfor)\b[^%\r\n]*%\}(?=\r?$)/gm);

/** An edit is refused with nothing changed, or gives a text that reads. A new value reads back. */
function checkEdit(ordoc, docs, text, random, options = LENIENT) {
  const index = random.below(docs.length);
  const doc = docs[index];
  const { path, value } = random.pick([...entriesOf(doc.root)]);
  const target = value instanceof ordoc.JsonMap ? [...path, "added"] : Array.isArray(value) ? [...path, 0] : path;
  const edits = [() => doc.set(target, "new"), () => doc.delete(path), () => doc.sortKeys(path)];
  const edit = random.pick(edits);
  const { error } = outcomeOf(ordoc, edit);
  const after = ordoc.marshal(docs);
  if (error) return assert.equal(after, text);
  const reread = ordoc.unmarshalAll(after, options);
  if (edit === edits[0]) assert.equal(reread[index].get(target), "new", after);
  assert.deepEqual(boundsOf(after), boundsOf(text), after);
}

/** A template of JSON is refused with a position, or comes back whole and takes an edit. */
function checkJsonTemplate(ordoc, text, random) {
  const options = { filename: "a.json.j2" };
  assert.equal(ordoc.marshal(ordoc.unmarshal(text, { ...options, tolerant: true })), text);
  const { result: doc, error } = outcomeOf(ordoc, () => ordoc.unmarshal(text, options));
  if (error) return assert.ok(error.position, "the error has no position");
  assert.equal(ordoc.marshal(doc), text);
  checkEdit(ordoc, [doc], text, random, options);
}

/** Reads and edits one generated text. */
export function fuzzLenientReading(ordoc, random) {
  const original = random.chance(0.1) ? JSON_TEMPLATE : pickText(random);
  const text = random.chance(0.5) ? mutate(original, random) : withPiece(original, random);
  try {
    if (original === JSON_TEMPLATE) return checkJsonTemplate(ordoc, text, random);
    const docs = checkReading(ordoc, text);
    if (docs) checkEdit(ordoc, docs, text, random);
  } catch (error) {
    throw new Error(`${JSON.stringify(text)}: ${error.message}`, { cause: error });
  }
}
