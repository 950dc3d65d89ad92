// Prettier itself says what is right.
import * as prettier from "prettier";
import { describe, expect, it } from "vitest";
import { format, parse, stringify } from "../../src/index.js";
import { FIXTURES } from "../support/fixtures.js";
import { randomValue } from "../support/generate.js";
import { errorOf } from "../support/helpers.js";
import { createRandom, runs } from "../support/random.js";

const pretty = (text, filename, options) => format(text, { filename, style: "prettier", ...options });

async function expectSame(text, filename, { width = 40, indent = 2 } = {}) {
  const step = indent === "\t" ? { useTabs: true } : { tabWidth: indent };
  const expected = await prettier.format(text, { filepath: filename, printWidth: width, endOfLine: "auto", ...step });
  // Prettier breaks an empty collection that does not fit around a comma, which is not YAML.
  expect(pretty(text, filename, { width, indent }), text).toBe(expected.replace(/(?<=[[{])\n +,\n +(?=[\]}])/g, ""));
}

const WORDS = "aaaa, bbbb, cccc, dddd, eeee, ffff, gggg, hhhh";
const LONG_KEY = "k".repeat(38);

const JSON_TEXTS = {
  "a map that opens a line stays open": '{"a":{\n"b":1},"c":{"d":\n1},"e":[\n1],"f":{\n},"g":[\n\n]}',
  "the comma counts": '{\n"a":["bbbbbbbbbbbbbbbbbbbbbbbbbbbbb"],"b":["bbbbbbbbbbbbbbbbbbbbbbbbbbbbb"]}',
  tables: '{"a":[[1,2],[3,4]],"b":[{"a":1,"b":2},{"a":1,"b":3}],"c":[[1,2],[3]],"d":[[1,2],{"a":1,"b":2}]}',
  "numbers fill lines": "[1,2,3,-4,5,6,7,8,9,10,11111,222222,3333333,44444444,\n\n555555,6,777777777777,8888888888888]",
  "blank lines": '{"a":["b",\n\n"c"],\n\n\n"d":[1,\n\n2],"e":{"f":1,\n\n"g":2}\n\n}',
  "the spelling of numbers": "[1.0,1.00,1.50,1E+05,1e-05,1.0e0,-0.0,100,12345678901234567890.10]",
  "wide and invisible characters":
    '{"a":["日本語日本語日本語","日本語日本"],"b":["👍🏽👨‍👩‍👧⚠️🇩🇪","e\u0301eeeeeeeeeeeeeeee"],"c":0}',
  "line ends and a byte order mark": '\ufeff{\r\n"a":[1,2]}',
};

const COMMENTED_JSON = {
  "around the document": "// a\n\n/* b */ [1] /* c */ // d\n\n// e",
  "between members": '{ // a\n"a":1, // b  \n\n// c\n\n"b":2 /* d */, /* e */ "c":3, /* f */\n"d":4 // g\n// h\n}',
  "on one line": '{"a":[1 /* a */, /* b */ 2],"b" /* c */: /* d */ 1,"c":{/* e */}}',
  "in an empty collection": '{"a":[ // a\n],"b":{/* b */ /* c */}}',
  "after a key": '{"a": // a\n{\n"b":1},"c":\n// b\n{\n"d":1},"e":\n/* c */ 1}',
  "among numbers": '{"a":[1,2,\n// a\n3,4],"b":[1,2, // b\n3]}',
  "with stars": '{\n      /*\n     * a\n       */\n"a":1,\n   /* b\n     c */\n"b":2}',
  "that say to ignore":
    '{\n// prettier-ignore\n"a":   [1.50,\n     0],\n"b":  [1,  2], // prettier-ignore\n"c": /* prettier-ignore */ [1,  2],"d":  [1,  2]}',
};

const YAML_TEXTS = {
  dashes: "a:\n- b:\n  - 1\n-   c: 1\n    d: 2\n-\n  e: 1\n- -   f\n-\n- # g\n",
  quotes: `a: 'x'\nb: 'x"'\nc: 'x'''\nd: "x\\""\ne: 'x\\n'\nf: "x\\"'"\ng: "x\\"\\n"\n'h'  : ''\n`,
  "values join their keys": `a:\n  x\nb:\n\n    &x\n    c: 1\nd:\n  ${WORDS}\ne:\n  |\n  x\n? f\n: - 1\n? g\n*x : !t   &y   1\n`,
  "scalars over several lines": `a: b  \n      c\n\n      d\ne: ${WORDS}\n     f\ng:\n- 'h\n     i'\n`,
  "block scalars": `a: |   # b\n      c  \n\n       d\n\n\ne:\n- >-\n     f\n- |+\n   g\n\n\n${LONG_KEY}: |\n i\nj: |-\n     k`,
  "flow collections": `a: [ b,c , ]\nd: {e: 1, ? f : 2, g: , h}\ni: [j: 1, { }, [\n  ]]\nk: [aaaa, bbbb, cccc, dddd, eeee, ffffffff]\n`,
  "long flow collections": `a: &x [${WORDS}]\nb:\n- {c: [${WORDS}], d: [e]}\nf: [${WORDS}] # g\n${LONG_KEY}: []\n`,
  "comments in brackets":
    "a: [b, # c\n\n  # d\n  e\n  # f\n  ]\ng: [ # h\n  i]\nj:\n- [ # k\n  l]\nm: {n:\n  # o\n  p}\n",
  "a scalar over several lines in brackets": `a: [b\n  c, d]\ne: {f: "g\n  h", i: [${WORDS}]}\n`,
  "comments before a value":
    "a:    # b\n\n    # c\n\n    d: 1\ne:\n# f\n    1\ng: &x\n    # h\n    i: 1\nj:\n-\n  # k\n  l: 1\n",
  "comments after a value":
    "a:\n    b:\n        c: 1   # d\n      # e\n    # f\n# g\n        # h\ni: 1\n    # j\nk: {}\n    # l\nm:\n      # n\no:\n- p\n    # q\n",
  documents:
    "\n# a\n\n---\n\nb: 1\nc: 2\n\n--- !t\n- d\n--- |\n e\n---\n\n---\nf: 1\n\n...\n%YAML 1.2\n\n---\ng: 1\n# h\n\n\n",
  "a document that is one value": "--- 'a'   # b\n---\n[c,d]   # e\n",
  "explicit keys": "? - a\n:   - b\n?   |\n  c\n: d\ne: !!set\n    ? f\n",
  "line ends": "a:\r\n- [b,\r\n  c] # d\r\n- 'e\r\n  f'\r\n",
  "ignored members":
    "a:\n    b:   1\n    # prettier-ignore\n    c:   [1,\n         2]\n    d:   [1,\n     # prettier-ignore\n     [2,   3]]\n",
  "an ignored document": "# prettier-ignore\n---\na:   1\nb:   'c'\n",
};

describe("the prettier style gives what prettier gives", () => {
  describe.each(["a.json", "a.jsonc", "a.json5", "app/package.json"])("in %s", (filename) => {
    it.each(Object.entries(JSON_TEXTS))("%s", (_, text) => expectSame(text, filename));
  });

  describe.each(["tsconfig.json", "a.jsonc"])("in %s, with comments", (filename) => {
    it.each(Object.entries(COMMENTED_JSON))("%s", (_, text) => expectSame(text, filename));
  });

  describe.each([2, 4])("in YAML, indented by %i", (indent) => {
    it.each(Object.entries(YAML_TEXTS))("%s", (_, text) => expectSame(text, "a.yaml", { indent }));
  });

  it.each(["a.json5", ".babelrc"])("for the keys, quotes and numbers of JSON5 in %s", (filename) =>
    expectSame(`{a:'b','c-d':'e"',"é":'f\\'',"1":"g\\"",\\u0068:[.50,5.,+1,0XAB,NaN]}`, filename),
  );

  it.each(["package-lock.json", "composer.json", "a.importmap", "my-package.json", "a.code-workspace", ".swcrc"])(
    "for the name %s",
    (filename) => expectSame('{\n"a":[1.50,2]}', filename),
  );

  it("with tabs", () => expectSame(JSON_TEXTS["the comma counts"], "a.json", { indent: "\t" }));

  it.each(FIXTURES)("for $name", ({ text, format: name }) => expectSame(text, `a.${name}`, { width: 80 }));

  it.each(["json", "jsonc", "json5", "yaml"])(
    "for random values as %s, at any width",
    { tags: "slow" },
    async (name) => {
      const { seed, numRuns } = runs(60);
      const random = createRandom(seed);
      const nest = (depth) =>
        depth === 0 || random.chance(0.3)
          ? random.pick([1, 22.5, -333, "word", "two words", "it's", null])
          : random.pick([(items) => items, (items) => ({ ...items })])(
              Array.from({ length: random.below(5) }, () => nest(depth - 1)),
            );
      for (let run = 0; run < numRuns; run++) {
        const value = { top: nest(4) };
        const json = JSON.stringify(value, null, random.pick([0, 3]));
        const text = name === "yaml" && random.chance(0.5) ? stringify(value, { format: "yaml", indent: 3 }) : json;
        await expectSame(text, `a.${name}`, { width: 10 + random.below(70), indent: random.pick([2, 4]) });
      }
    },
  );
});

describe("the prettier style keeps the data where prettier does not", () => {
  it.each([
    ["an exponent that makes a number a double", "a.json", "[12345678901234567891e0]", "[12345678901234567891e0]\n"],
    ["an escaped space", "a.yaml", 'a:   "b\\ \n    c"\n', 'a: "b\\ \n  c"\n'],
    ["a stated indentation", "a.yaml", "a:\n    b: |2\n        c\n", "a:\n  b: |2\n      c\n"],
    ["a block scalar without a line end", "a.yaml", "a: |\n    b", "a: |\n  b"],
    ["the same when it is ignored", "a.yaml", "# prettier-ignore\na:  |\n    b", "# prettier-ignore\na:  |\n    b"],
    ["a collection as a key", "a.yaml", "[a,b]:   1\n", "[a,b]: 1\n"],
    ["a comment in empty brackets", "a.yaml", "- [ # a\n  ]\n", "- [\n    # a\n  ]\n"],
    [
      "an ignored sequence",
      "a.yaml",
      "a:\n# prettier-ignore\n-   b\n-   c\n",
      "a:\n  # prettier-ignore\n  -   b\n  -   c\n",
    ],
    [
      "the code of ytt",
      "a.yaml",
      '#@ load("a", "b")\n---\n-\n   #@ if b:\n   c: 1\n',
      '#@ load("a", "b")\n---\n-\n  #@ if b:\n  c: 1\n',
    ],
  ])("%s", (_, filename, text, expected) => expect(pretty(text, filename)).toBe(expected));

  it("refuses a template", () => expect(errorOf(() => pretty("a: {{ b }}\n", "a.yaml")).code).toBe("TEMPLATE"));

  it.each(["json5", "yaml"])("awkward values in %s", (name) => {
    const random = createRandom(runs(1).seed);
    for (let run = 0; run < 100; run++) {
      const text = stringify(randomValue(random), { format: name });
      const formatted = format(text, { format: name, style: "prettier", width: 20 });
      expect(stringify(parse(formatted, { format: name }), { format: name })).toBe(text);
    }
  });
});

describe("the options of the prettier style", () => {
  const text = '{\n"a":[1.50]}';

  it.each([
    [{}, '{\n  "a": [1.5]\n}\n'],
    [{ format: "jsonc" }, '{\n  "a": [1.5],\n}\n'],
    [{ format: "jsonc", filename: "tsconfig.json" }, '{\n  "a": [1.5]\n}\n'],
    [{ format: "json", filename: "a.jsonc" }, '{\n  "a": [1.5]\n}\n'],
    [{ filename: "C:\\app\\package.json" }, '{\n  "a": [\n    1.50\n  ]\n}\n'],
    [{ indent: 0 }, '{"a":[1.50]}'],
    [{ eol: "\r\n", width: 0 }, '{\r\n  "a": [\r\n    1.5\r\n  ]\r\n}\r\n'],
  ])("%j", (options, expected) => expect(format(text, { style: "prettier", ...options })).toBe(expected));

  it("leaves JSON Lines on its lines, and the body after front matter alone", () => {
    expect(pretty('{"a": 1}\n[ 2 ]\n', "a.jsonl")).toBe('{"a":1}\n[2]\n');
    expect(pretty("---\na:\n- 'b'\n---\nc:   'd'\n", "a.md")).toBe("---\na:\n  - \"b\"\n---\nc:   'd'\n");
  });

  it.each(["json", "yaml"])("lays out 512 levels of %s", (name) => {
    const deep = `${'{"a":'.repeat(512)}1${"}".repeat(512)}`;
    expect(stringify(parse(format(deep, { format: name, style: "prettier" }), { format: name }))).toBe(deep);
  });

  it("refuses an unknown style", () => {
    expect(errorOf(() => format("1", { style: "pretty" })).code).toBe("INVALID_ARGUMENT");
  });
});
