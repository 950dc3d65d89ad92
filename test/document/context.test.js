import { parseTree } from "jsonc-parser";
import { expect, it } from "vitest";
import { isMap, isScalar, isSeq, parseDocument } from "yaml";
import { unmarshal, unmarshalAll } from "../../src/index.js";

function contextIn(marked, format) {
  const doc = unmarshal(marked.replace("▮", ""), { format, tolerant: true });
  const { path, expects } = doc.contextAt(marked.indexOf("▮"));
  return [expects, ...path];
}

it.each([
  ["▮", "key"],
  ["na▮", "key"],
  ["# c\n---\n▮", "key"],
  ["a:\n  x: 1\n  ▮\nb: \n", "key", "a"],
  ["a:\n  x: 1\n▮\nb: \n", "key"],
  ["a:\n  x: 1\n    ▮\n", "key", "a"],
  ["a:\n  ▮\n", "key", "a"],
  ["a:\n  im▮\n", "key", "a"],
  ["a:\n  x: 1\n  im▮\n  w: 2\n", "key", "a"],
  ["a:\n  x▮: 1\n", "key", "a"],
  ["a:▮\n", "value", "a"],
  ["a: &x !t ▮\n", "value", "a"],
  ["a: http://x▮\n", "value", "a"],
  ['a: "x: [▮\nb: 1\n', "value", "a"],
  ['"a\\tb": ▮\n', "value", "a\tb"],
  ["a: 1\na: '▮\n", "value", "a"],
  ["a: |\n  x: ▮\n", "value", "a"],
  ["a: |\n  x\n▮\n  y\n", "value", "a"],
  ["a: |\n  x\n  ▮", "value", "a"],
  ["a: |\n  x\n▮", "key"],
  ["a: one\n  t▮wo\n", "value", "a"],
  ["a:\n  - 1\n  - ▮\n", "value", "a", 1],
  ["a:\n  - 1\n  ▮\n", "value", "a", 1],
  ["a:\n  ▮\n  - 1\n", "value", "a", 0],
  ["a:\n- 1\n▮\n", "key"],
  ["a:\n- ▮\n", "value", "a", 0],
  ["- k: 1\n  ▮\n- 2\n", "key", 0],
  ["- 1\n- ▮k: 1\n", "key", 1],
  ["- - k: ▮\n", "value", 0, 0, "k"],
  ["-\n  ▮\n", "key", 0],
  ["a: [1, ▮\nb: 1\n", "value", "a", 1],
  ["a: {x: 1, ▮}\n", "key", "a"],
  ["a: {x: [▮]}\n", "value", "a", "x", 0],
  ["a: [1]▮\n", "value", "a"],
  ["a: [\n  1,\n  ▮\n]\n", "value", "a", 1],
  ["a: {\n  ▮\nb: 1\n", "key", "a"],
  ["a: [1]\n▮", "key"],
  ["a:\r\n  x: 1\r\n  ▮\r\n", "key", "a"],
  ["\ufeffa: ▮", "value", "a"],
])("YAML %j", (marked, ...expected) => expect(contextIn(marked, "yaml")).toEqual(expected));

it.each([
  ["▮", "value"],
  ["{▮", "key"],
  ["{▮}", "key"],
  ['{"a▮"}', "key"],
  ['{"a": ▮}', "value", "a"],
  ['{"a": 1▮}', "value", "a"],
  ['{"a": 1, ▮}', "key"],
  ['{"a": [1, [▮', "value", "a", 1, 0],
  ['{"a": {}▮}', "value", "a"],
  ['{\n  "a": 1\n  ▮\n}', "key"],
  ['{\n  "a":\n    ▮\n}', "value", "a"],
  ['{\n  "a": {\n    ▮', "key", "a"],
  ['{\n  "a": {\n    "x": 1,\n    "▮\n    "y": 2\n  }\n}', "key", "a"],
  ["[\n  1\n  , ▮\n]", "value", 1],
  ['{\n  /* c\n  "x": [ */ "a": ▮\n}', "value", "a"],
  ['{\n  "g": "src/*",\n  "a": ▮, "h": "*/x"\n}', "value", "a"],
  ['{\n  // src/*\n  "a": ▮, "h": "*/x"\n}', "value", "a"],
])("JSONC %j", (marked, ...expected) => expect(contextIn(marked, "jsonc")).toEqual(expected));

it("belongs to one document of a stream, and needs no tolerant reading", () => {
  const docs = unmarshalAll("a: 1\n---\nb: 2\n", { format: "yaml" });
  expect(docs.map((doc) => doc.contextAt(12))).toEqual([undefined, { path: ["b"], expects: "value" }]);
  expect([-1, 99, 0.5, Number.NaN].map((offset) => docs[0].contextAt(offset))).toEqual(Array(4).fill(undefined));
});

/** Each key and scalar as another parser sees it: its range and what is expected within it. */
function* yamlTokens(node, path = []) {
  if (isScalar(node)) yield [node.range[0], node.range[1], "value", ...path];
  if (isSeq(node)) for (const [index, item] of node.items.entries()) yield* yamlTokens(item, [...path, index]);
  for (const [index, { key, value }] of isMap(node) ? node.items.entries() : []) {
    // Until its colon is typed, the first key after a dash may as well be the item.
    const followsDash = index === 0 && !node.flow && typeof path.at(-1) === "number";
    yield [key.range[0], key.range[1], followsDash ? "value" : "key", ...path];
    yield* yamlTokens(value, [...path, key.value]);
  }
}

function* jsonTokens({ type, children, offset, length }, path = []) {
  if (!children) yield [offset, offset + length, "value", ...path];
  for (const [index, child] of children?.entries() ?? []) {
    const [key, value] = type === "object" ? child.children : [undefined, child];
    if (key) yield [key.offset, key.offset + key.length, "key", ...path];
    yield* jsonTokens(value, [...path, key?.value ?? index]);
  }
}

const WORKFLOW = `on: [push, "pull"]
jobs:
  build:
    env: {A: 1, B: 'two'}
    steps:
    - uses: a/b@v1
      with:
        args:
          - fast
    - run: make
name: ci
`;

it.each([
  ["yaml", WORKFLOW, (text) => yamlTokens(parseDocument(text).contents)],
  ["json", JSON.stringify(parseDocument(WORKFLOW), null, 2), (text) => jsonTokens(parseTree(text))],
])("follows a %s file as it is typed", (format, text, tokensOf) => {
  for (const [start, end, ...expected] of tokensOf(text)) {
    for (let length = start; length <= end; length++) {
      const marked = `${text.slice(0, length)}▮`;
      expect(contextIn(marked, format), marked).toEqual(expected);
    }
  }
});
