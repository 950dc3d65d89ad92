import { describe, expect, it } from "vitest";
import { convert, format, unmarshal, unmarshalAll } from "../../src/index.js";
import { errorOf } from "../support/helpers.js";

describe("format", () => {
  it.each([
    [{}, '{"a":[1.0,{}],\n\n\n"b":"\\u00e9"}', '{\n  "a": [\n    1.0,\n    {}\n  ],\n\n  "b": "\\u00e9"\n}\n'],
    [{ indent: 0, format: "jsonc" }, "[ 1 , // c\n 2, ]\n", "[1,// c\n2]\n"],
    [
      { indent: "\t", eol: "\r\n", format: "jsonc" },
      "[1 /* a */, /* b */ 2]",
      "[\r\n\t1, /* a */\r\n\t/* b */ 2\r\n]\r\n",
    ],
    [{ sortKeys: true, indent: 0 }, '{"b":[{"2":0,"10":0}],"a":0}', '{"a":0,"b":[{"10":0,"2":0}]}'],
    [{ range: { start: 11, end: 14 } }, '{"a":0,"b":[1]}', '{"a":0,"b":[\n    1\n  ]}'],
    [{ filename: "a.jsonl" }, '{"a": 1}\n[ 2 ]\n', '{"a":1}\n[2]\n'],
    [
      { format: "yaml" },
      "\na:\n      # c\n      b:   |\n            x\n             y\n\n\n      c:\n      -   d: 1  \n          e: 2",
      "a:\n  # c\n  b: |\n    x\n     y\n\n  c:\n  - d: 1\n    e: 2\n",
    ],
    [{ format: "yaml", range: { start: 17, end: 18 } }, "a:\n    b: 1\nc:\n    d: 1\n", "a:\n    b: 1\nc:\n  d: 1\n"],
  ])("with %j lays out %j", (options, text, expected) => expect(format(text, options)).toBe(expected));

  it.each([
    [{ width: 80 }, '{"a":[1,\n2],"b":{},"c":[ ]}', '{ "a": [1, 2], "b": {}, "c": [] }\n'],
    [{ width: 14 }, '{"a":[1,2],"b":[1,22]}', '{\n  "a": [1, 2],\n  "b": [1, 22]\n}\n'],
    [{ width: 13 }, '{"a":[1,2],"b":[1,2]}', '{\n  "a": [\n    1,\n    2\n  ],\n  "b": [1, 2]\n}\n'],
    [{ width: 10, indent: "\t" }, "[[1,2],[1,2]]", "[\n\t[\n\t\t1,\n\t\t2\n\t],\n\t[1, 2]\n]\n"],
    [{ width: 80, format: "jsonc" }, "[[1,2,], // c\n[3]]", "[\n  [1, 2], // c\n  [3]\n]\n"],
    [{ width: 12, format: "jsonc" }, "[/* abc */[1,2]]", "[\n  /* abc */ [\n    1,\n    2\n  ]\n]\n"],
    [{ width: 80 }, "[[1],\n\n[\n\n2]]", "[\n  [1],\n\n  [2]\n]\n"],
    [{ width: 80, format: "json5" }, "['a\\\nb']", "[\n  'a\\\nb'\n]\n"],
    [{ width: 6 }, "\ufeff[1,2]", "\ufeff[1, 2]\n"],
    [{ width: 14, range: { start: 12, end: 18 } }, '{"a":0,\n"b":[1,\n2]}', '{"a":0,\n"b":[1, 2]}'],
    [{ width: 80, indent: 0 }, "[1, 2]", "[1,2]"],
    [{ width: 80, format: "yaml" }, "a:\n  - 1\n", "a:\n  - 1\n"],
    [{ indent: "keep" }, "[\n [\n    [\n       1]]]", "[\n   [\n      [\n         1\n      ]\n   ]\n]\n"],
    [{ indent: "keep" }, "[\n1\n]", "[\n  1\n]\n"],
    [{ indent: "keep", format: "yaml" }, "- a:\n      b:  1\n", "- a:\n      b: 1\n"],
    [{ indent: "keep", format: "yaml" }, "a:  1\n---\nb:\n   c: 1\n", "a: 1\n---\nb:\n   c: 1\n"],
    [{ indent: "keep", format: "yaml" }, "a:\n- 1\nb:\n    - 2\n", "a:\n- 1\nb:\n    - 2\n"],
    [{ indent: "keep", format: "yaml" }, "a:  |\n    x\n", "a: |\n    x\n"],
  ])("with %j lays out %j, and only once", (options, text, expected) => {
    expect(format(text, options)).toBe(expected);
    expect(format(expected, options)).toBe(expected);
  });

  it.each([
    ["below an empty key", "a:\n    b:\n        #c: 1\n", "a:\n  b:\n    #c: 1\n"],
    ["with those below it", "a:\n    #b:\n      #c: 1\nd: 1\n", "a:\n  #b:\n    #c: 1\nd: 1\n"],
    ["below an empty item", "-\n      # a\n", "-\n  # a\n"],
    ["before a scalar", "a:\n    # b\n    c\n", "a:\n  # b\n  c\n"],
    ["left of an empty key", "a:\n    b:\n   # c\n", "a:\n  b:\n  # c\n"],
    ["unless it goes on from the key's line", "key: # a\n     # b\n", "key: # a\n     # b\n"],
    ["unless the key has a value", "a: 1\n      # b\n", "a: 1\n      # b\n"],
    ["unless it is in the next document", "a:\n---\n # b\n", "a:\n---\n # b\n"],
  ])("indents a comment like the value it stands for: %s", (_, text, expected) => {
    expect(format(text, { format: "yaml" })).toBe(expected);
    expect(format(expected, { format: "yaml" })).toBe(expected);
  });

  it.each([
    ['{"a": // b\n{"c":1},"d":2}', '{\n  "a": // b\n    {\n      "c": 1\n    },\n  "d": 2\n}\n'],
    ['{"a":\n/*\n* b\n*/\n[1]}', '{\n  "a":\n    /*\n     * b\n     */\n    [\n      1\n    ]\n}\n'],
  ])("indents all of a value that a comment puts below its key: %j", (text, expected) => {
    expect(format(text, { format: "jsonc" })).toBe(expected);
  });

  it.each([-1, 1.5, "80", Number.NaN])("refuses the width %j", (width) => {
    expect(errorOf(() => format("[]", { width })).code).toBe("INVALID_ARGUMENT");
  });

  it("refuses tabs for YAML, and a layout that would change a key", () => {
    expect(errorOf(() => format("a: 1", { format: "yaml", indent: "\t" })).code).toBe("INVALID_ARGUMENT");
    expect(errorOf(() => format("?\n    - a\n    - b\n: 1\n", { format: "yaml" })).code).toBe("VERIFY_FAILED");
  });
});

describe("convert", () => {
  it("keeps order, numbers and comments", () => {
    const doc = unmarshal("// top\n{\n  // b\n  '2': +1.50, // c\n  '1': [0xFF, .5e3, 'no'],\n}", { format: "json5" });
    expect(convert(doc, "yaml")).toBe('# top\n\n# b\n"2": 1.50 # c\n"1":\n  - 255\n  - 0.5e+3\n  - "no"\n');
  });

  it("reports each loss, or refuses", () => {
    const docs = unmarshalAll("a: !Ref x # c\nb: 1\nb: 2\n---\n[]\n", { format: "yaml" });
    const losses = [];
    expect(convert(docs, "json", { onLoss: ({ position }) => losses.push([position.line, position.column]) })).toBe(
      '{"a":"x","b":2}\n[]\n',
    );
    expect(losses).toEqual([
      [1, 4],
      [1, 11],
      [3, 1],
      [4, 1],
    ]);
    expect(errorOf(() => convert(docs, "json"))).toMatchObject({
      code: "LOSSY_CONVERSION",
      diagnostics: { length: 4 },
    });
  });

  it("refuses NaN for JSON even when losses are allowed", () => {
    const doc = unmarshal("a:\n- .nan\n", { format: "yaml" });
    expect(errorOf(() => convert(doc, "json", { onLoss() {} }))).toMatchObject({
      code: "INVALID_VALUE",
      path: ["a", 0],
      position: { line: 2 },
    });
  });
});
