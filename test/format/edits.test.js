import assert from "node:assert/strict";
import { describe, expect, it } from "vitest";
import * as ordoc from "../../src/index.js";
import { formatEdits as formatJsonEdits } from "../../src/json.js";
import { applyEdits } from "../../src/serialize/text-edits.js";
import { generateDocument } from "../support/generate.js";
import { errorOf } from "../support/helpers.js";
import { assertTruth } from "../support/laws.js";
import { mutate } from "../support/mutate.js";
import { forSeeds } from "../support/random.js";

const { format, formatEdits, unmarshal, unmarshalAll } = ordoc;
const FORMATS = ["json", "jsonc", "json5", "yaml"];
const YAML = { format: "yaml" };

/** The result of `format`, after a check that the edits are in order and give it too. */
function formatBothWays(text, options) {
  const [edits, formatted] = [formatEdits(text, options), format(text, options)];
  for (const [index, { offset, length }] of edits.entries())
    assert.ok(offset + length <= (edits[index + 1]?.offset ?? text.length), "edits overlap");
  assert.equal(applyEdits(text, edits), formatted);
  return formatted;
}

describe("formatEdits", () => {
  it("touches only what changes", () => {
    expect(formatEdits("a: 1\nb:   2\nc: 3\n", YAML)).toEqual([{ offset: 8, length: 2, text: "" }]);
    expect(formatEdits("a: 1\n", YAML)).toEqual([]);
    expect(formatJsonEdits('{ "a":1 }\n', { style: "prettier" })).toEqual([{ offset: 5, length: 1, text: ": " }]);
  });

  it("leaves the members alone that sorting does not move", () => {
    const text = "a: 1\nc: 3\nb:  2\nd: 4\n";
    const edits = formatEdits(text, { ...YAML, sortKeys: true });
    expect(applyEdits(text, edits)).toBe("a: 1\nb: 2\nc: 3\nd: 4\n");
    expect(edits.filter(({ offset, length }) => offset < 4 || offset + length > 16)).toEqual([]);
  });

  it("refuses what format refuses", () => {
    expect(errorOf(() => formatEdits("[1 2]")).code).toBe("UNEXPECTED_TOKEN");
    expect(errorOf(() => formatJsonEdits("a: 1", YAML)).code).toBe("INVALID_ARGUMENT");
  });

  it.each(FORMATS)("gives what format gives, which keeps the values and comments of %s", { tags: "slow" }, (name) => {
    const commentsOf = (text) => (text.match(/c\d+z/g) ?? []).sort();
    forSeeds(80, (random) => {
      const { text } = generateDocument(random, name, true);
      const start = random.below(text.length);
      const options = {
        format: name,
        style: random.pick(["default", "prettier", "prettier"]),
        width: random.pick([undefined, 20]),
        indent: random.pick([1, 2, 4]),
      };
      const once = formatBothWays(text, options);
      const partly = formatBothWays(text, { ...options, range: { start, end: start + random.below(60) } });
      for (const formatted of [once, partly]) {
        assertTruth(ordoc, formatted, name, [unmarshal(text, options).root]);
        assert.deepEqual(commentsOf(formatted), commentsOf(text));
      }
      assert.equal(format(once, options), once);
      formatBothWays(text, { ...options, sortKeys: true });
    });
  });
});

describe("a range", () => {
  it.each([
    ["starts and ends inside tokens", '{"aa«a":1,"bbb":22»2,"c":3}', {}, '{"aaa": 1,\n  "bbb": 222,"c":3}'],
    ["starts and ends in white space", "[1, « 2,3 » ,4,5]", {}, "[1,\n  2,\n  3,\n  4,5]"],
    ["starts a line", '{\n"a":1,\n«"b":2»,\n"c":3}', {}, '{\n"a":1,\n  "b": 2,\n"c":3}'],
    ["cuts a number", "[1.50,2.«50,3.»50,4.50]", { style: "prettier" }, "[1.50,2.5, 3.5,4.50]"],
    ["is a cursor at a key", "a:   1\n«»b:   2\nc:   3\n", YAML, "a:   1\nb: 2\nc:   3\n"],
  ])("that %s includes the tokens there", (_, marked, options, expected) => {
    const range = { start: marked.indexOf("«"), end: marked.indexOf("»") - 1 };
    expect(formatBothWays(marked.replace(/[«»]/g, ""), { ...options, range })).toBe(expected);
  });
});

describe("tolerant formatting", () => {
  it.each([
    ['{"a":1,\n"b":[1 2]}', {}, '{\n  "a": 1,\n  "b": [1 2]\n}\n'],
    ['{"a":tru,"b":[1]}', {}, '{\n  "a": tru,\n  "b": [\n    1\n  ]\n}\n'],
    ['{\n"a":"b,\n"c":[1,2]}', { style: "prettier" }, '{\n  "a": "b,\n  "c": [1, 2]\n}\n'],
    ['{\n"a":[1.50],\n"b":{"c":1,', { style: "prettier" }, '{\n  "a": [1.5],\n  "b": {"c":1,'],
    ['{"a":1,}', { style: "prettier" }, '{ "a": 1,}\n'],
    ['{"z":[1 2],"y":{"b":1,"a":2}}', { sortKeys: true, indent: 0 }, '{"z":[1 2],"y":{"a":2,"b":1}}'],
    ["", {}, ""],
    ["a:   1\nb:  [1,  2\nc:\n     d:   1\n", YAML, "a: 1\nb:  [1,  2\nc:\n  d: 1\n"],
    [
      "a:\n    b:   1\n    port\n    c:\n          d: 'e'\nf:\n     g: 1",
      { ...YAML, style: "prettier" },
      'a:\n    b: 1\n    port\n    c:\n      d: "e"\nf:\n  g: 1\n',
    ],
  ])("of %j with %j", (text, options, expected) => {
    expect(formatBothWays(text, { ...options, tolerant: true })).toBe(expected);
  });

  it.each(FORMATS)("loses nothing of damaged %s, which reads as before", { tags: "slow" }, (name) => {
    const solid = (text) => text.replace(/[\s,:]/g, "");
    forSeeds(100, (random) => {
      const text = mutate(generateDocument(random, name).text, random);
      const options = { format: name, tolerant: true };
      const read = (each) =>
        (name === "yaml" ? unmarshalAll(each, options) : [unmarshal(each, options)]).map((doc) => [
          ordoc.stringify(doc.root, { format: "json5" }),
          doc.diagnostics.length,
        ]);
      const before = read(text);
      if (before.every(([, faults]) => faults === 0)) return;
      const formatted = formatBothWays(text, options);
      assert.equal(solid(formatted), solid(text));
      assert.deepEqual(read(formatted), before);
      assert.deepEqual(read(formatBothWays(text, { ...options, style: "prettier" })), before);
    });
  });
});

describe("a comparator is told the path of its map", () => {
  function pathsSeenBy(sort) {
    const paths = new Set();
    sort((_a, _b, path) => paths.add(JSON.stringify(path)) && 0);
    return [...paths].sort().map((path) => JSON.parse(path));
  }
  const text = "list:\n  - &x {b: 1, a: {d: 1, c: 2}}\n0: *x\n1: {f: 1, e: 2}\n";
  const belowList = [
    ["list", 0, "a"],
    ["list", 0],
  ];

  it("in format, where an anchored map has that of its anchor", () => {
    expect(pathsSeenBy((sortKeys) => format(text, { ...YAML, sortKeys }))).toEqual([["1"], ...belowList, []]);
  });

  it("in a document, from the root however the path is written", () => {
    const sorting = (path, options) => (compare) => unmarshal(text, YAML).sortKeys(path, { compare, ...options });
    expect(pathsSeenBy(sorting([], { deep: true }))).toEqual([["1"], ...belowList, []]);
    expect(pathsSeenBy(sorting("/list/0", { deep: true, order: ["z"] }))).toEqual(belowList);
    expect(pathsSeenBy(sorting([1]))).toEqual([["1"]]);
  });
});

it("tolerant formatting refuses a template that is read as standard YAML", () => {
  const text = "a:\n    b:\n        c: 1\n{{ toYaml .x | indent 8 }}\n";
  expect(errorOf(() => format(text, { format: "yaml", tolerant: true })).code).toBe("TEMPLATE");
});

it("tolerant sorting leaves a text alone whose broken part would be read otherwise", () => {
  const text = '{":[{"k":0,"":0}]';
  expect(format(text, { tolerant: true, sortKeys: true })).toBe(format(text, { tolerant: true }));
});
