/** Checks `doc.tokens()` and `doc.anchors()` against the text, and against the tokens of other parsers. */
import assert from "node:assert/strict";
import { createScanner } from "jsonc-parser";
import { CST, isAlias, isCollection, isScalar, Lexer, parseAllDocuments, visit } from "yaml";

const SCALARS = ["key", "string", "number", "boolean", "null"];

const spanOf = ({ type, range }) => [type, range.start.offset, range.end.offset];

const lengthWithoutSpace = (source) => source.search(/(?<![ \t\r\n\ufeff])[ \t\r\n\ufeff]*$/);

/** Asserts that the tokens of the documents are in order, and leave nothing of `text` but white space. */
export function assertCovered(docs, text) {
  let at = 0;
  for (const [type, start, end] of docs.flatMap((doc) => doc.tokens()).map(spanOf)) {
    assert.ok(start >= at && end > start && end <= text.length, `the ${type} at ${start} is out of place`);
    assert.equal(text.slice(at, start).trim(), "", `no token has the text at ${at}`);
    assert.doesNotMatch(text[start] + text[end - 1], /[ \t\r\n]/, `the ${type} at ${start} has white space around it`);
    at = end;
  }
  assert.equal(text.slice(at).trim(), "", `no token has the text at ${at}`);
}

/** By the numbers of jsonc-parser's `SyntaxKind`. */
const JSON_TYPES = { 7: "null", 8: "boolean", 9: "boolean", 10: "string", 11: "number", 12: "comment", 13: "comment" };
const [COLON, END] = [6, 17];

function jsonSpans(text) {
  const scanner = createScanner(text.replace(/^\ufeff/, " "));
  const spans = [];
  for (let kind = scanner.scan(); kind !== END; kind = scanner.scan()) {
    if (kind === COLON) spans.findLast(([type]) => type !== "comment")[0] = "key";
    const type = kind <= COLON ? "punctuation" : JSON_TYPES[kind];
    const start = scanner.getTokenOffset();
    if (type) spans.push([type, start, start + lengthWithoutSpace(text.slice(start, scanner.getPosition()))]);
  }
  return spans;
}

const CONTROLS = [CST.DOCUMENT, CST.FLOW_END, CST.SCALAR];
const OWN_NAMES = { comment: "comment", anchor: "anchor", alias: "alias", tag: "tag", "directive-line": "directive" };

/** The lexer knows no keys and no types, so it gives "scalar" for each. */
function yamlSpans(text) {
  const spans = [];
  let at = 0;
  let isScalarDue = false;
  for (const source of new Lexer().lex(text)) {
    const name = isScalarDue ? "scalar" : CST.tokenType(source);
    isScalarDue = source === CST.SCALAR;
    if (CONTROLS.includes(source)) continue;
    const type = name.endsWith("scalar") ? "scalar" : (OWN_NAMES[name] ?? "punctuation");
    const start = source.search(/[^ \t\r\n\ufeff]/);
    const end = lengthWithoutSpace(source);
    if (start >= 0) spans.push([type, at + start, at + end]);
    at += source.length;
  }
  return spans;
}

/** What `yaml` makes of a text: the type of the scalar at each offset, and where the aliases of each anchor start. */
function yamlMeaning(text) {
  const types = new Map();
  const anchors = [];
  for (const document of parseAllDocuments(text, { uniqueKeys: false, resolveKnownTags: false })) {
    const aliasesByNode = new Map();
    visit(document, (role, node) => {
      if (isAlias(node)) aliasesByNode.get(node.resolve(document)).push(node.range[0]);
      if (node?.anchor && (isScalar(node) || isCollection(node))) {
        aliasesByNode.set(node, []);
        anchors.push([node.anchor, aliasesByNode.get(node)]);
      }
      // Under YAML 1.1 it has dates, which are strings here.
      if (!isScalar(node) || node.value instanceof Date || node.range[0] === node.range[1]) return;
      types.set(node.range[0], role === "key" ? "key" : node.value === null ? "null" : typeof node.value);
    });
  }
  return { types, anchors };
}

/** Asserts that other parsers find the same tokens and anchors in a valid text. */
export function assertAsElsewhere(docs, text, format) {
  const spans = docs.flatMap((doc) => doc.tokens()).map(spanOf);
  if (format !== "yaml") return assert.deepEqual(spans, jsonSpans(text));
  // `yaml` refuses a byte order mark before some nodes, so a line break takes its place.
  const plain = text.replace(/^\ufeff/, "\n");
  const untyped = spans.map(([type, start, end]) => [SCALARS.includes(type) ? "scalar" : type, start, end]);
  assert.deepEqual(untyped, yamlSpans(plain));
  const { types, anchors } = yamlMeaning(plain);
  for (const [type, start] of spans) {
    if (SCALARS.includes(type) && types.has(start)) assert.equal(type, types.get(start), `the type at ${start}`);
  }
  const found = docs.flatMap((doc) => doc.anchors());
  assert.deepEqual(
    found.map(({ name, aliases }) => [name, aliases.map(({ start }) => start.offset)]),
    anchors,
  );
}
