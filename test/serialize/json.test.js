import { describe, expect, it } from "vitest";
import { parse, rawNumber, stringify, unmarshal } from "../../src/index.js";
import { itEdits } from "../support/edits.js";
import { errorOf } from "../support/helpers.js";

const jsonc = (text) => unmarshal(text, { format: "jsonc" });
const LARGE = `[${Array(100).fill("1.0")}]`;

describe("JSONC edits", () => {
  itEdits("jsonc", [
    [
      "minified stays minified",
      '{"a":[1]}',
      (doc) => doc.set("b", { c: [1, 2] }).append("a", 2),
      '{"a":[1,2],"b":{"c":[1,2]}}',
    ],
    ["padding is copied", '{ "a": 1 }', (doc) => doc.set("b", { c: 1 }), '{ "a": 1, "b": { "c": 1 } }'],
    [
      "records stay on their lines",
      '[\n  {"a": 1}\n]',
      (doc) => doc.append([], { a: 2 }),
      '[\n  {"a": 1},\n  {"a": 2}\n]',
    ],
    ["comma-first", "[ 1\n, 2\n]", (doc) => doc.append([], 3).delete([0]), "[ 2\n, 3\n]"],
    ["a wrapped row is not broken up", "[1, 2,\n 3, 4]", (doc) => doc.insert([3], 9), "[1, 2,\n 3, 9, 4]"],
    ["empty brackets keep their comment", "{\n  // none\n}", (doc) => doc.set("a", 1), '{\n  // none\n  "a": 1\n}'],
    [
      "sorting moves commas, not past comments",
      '{\n  "b": 1, // b\n  "a": 2 // a\n}',
      (doc) => doc.sortKeys(),
      '{\n  "a": 2, // a\n  "b": 1 // b\n}',
    ],
    ["inline comments go along", "[/* x */ 1, /* y */ 2]", (doc) => doc.root.reverse(), "[/* y */ 2, /* x */ 1]"],
    [
      "a filtered array keeps its comments",
      '{"a": [\n  1, // one\n  2.0 // two\n]}',
      (doc) =>
        doc.set(
          "a",
          doc.get("a").filter((item) => item > 1),
        ),
      '{"a": [\n  2.0 // two\n]}',
    ],
    [
      "an assigned item keeps its comment",
      "[\n  1, // one\n  2\n]",
      (doc) => doc.root.splice(0, 1, { a: 1 }),
      '[\n  {\n    "a": 1\n  }, // one\n  2\n]',
    ],
    [
      "a comment opens up one line",
      '{"a": 1, "b": 2}',
      (doc) => doc.setComments("a", { beside: "*/ x" }),
      '{\n  "a": 1, // */ x\n  "b": 2\n}',
    ],
    [
      "comments are replaced and removed",
      '{\n  /* old */\n  "a": 1 // gone\n}',
      (doc) => doc.setComments("a", { above: "x\ny", beside: null }),
      '{\n  // x\n  // y\n  "a": 1\n}',
    ],
    [
      "a subtree is re-indented",
      '{\n\t"a": 1\r\n}',
      (doc) => doc.set("b", jsonc("[\n  // c\n  1.0\n]").root),
      '{\n\t"a": 1,\r\n\t"b": [\n\t\t// c\n\t\t1.0\n\t]\r\n}',
    ],
    [
      "a commented subtree enters one line",
      '{\n  "a": [1],\n  "b": [\n    2 // c\n  ]\n}',
      (doc) => doc.move("b", "a[1]"),
      '{\n  "a": [1, [\n    2 // c\n  ]]\n}',
    ],
    [
      "numbers are exact",
      "[1, 2, 3]",
      (doc) =>
        doc
          .set([0], rawNumber("1.00"))
          .set([1], 2n ** 64n)
          .set([2], 1e20),
      "[1.00, 18446744073709551616, 1e+20]",
    ],
    ["a value set back keeps its spelling", "[1.0]", (doc) => doc.set([0], 2).set([0], 1), "[1.0]"],
    ["renaming takes duplicates along", '{"a":1,"b":2,"a":3}', (doc) => doc.rename("a", "c"), '{"c":1,"b":2,"c":3}'],
    ["a large unread array moves", `{"b":${LARGE},"a":1}`, (doc) => doc.sortKeys(), `{"a":1,"b":${LARGE}}`],
    ["a large array is live", `{"b":${LARGE}}`, (doc) => doc.get("b").splice(1), '{"b":[1.0]}'],
  ]);
});

describe("JSON5 edits", () => {
  itEdits("json5", [
    ["quotes stay", "{a: 'x'}", (doc) => doc.set("a", `"it's"\\`).rename("a", "b-c"), `{'b-c': '"it\\'s"\\\\'}`],
    [
      "a continued string is not re-indented",
      "{\n  a: {\n    b: ['x\\\n y'],\n  },\n}",
      (doc) => doc.move("a.b", "b"),
      "{\n  a: {},\n  b: ['x\\\n y'],\n}",
    ],
  ]);
});

describe("stringify", () => {
  it("writes as JSON.stringify does", () => {
    const value = {
      a: [1, [2.5, 1e21], {}, []],
      b: { c: 'é"\n\ud800', d: null },
      e: [{ x: 1 }, { x: 2, y: 3 }, { y: 4 }],
    };
    for (const indent of [0, 2, "\t"]) {
      for (const given of [value, parse(JSON.stringify(value))])
        expect(stringify(given, { indent })).toBe(JSON.stringify(value, null, indent));
    }
  });

  it("refuses what JSON.stringify would change in silence", () => {
    const loop = [];
    loop.push(loop);
    expect(
      [{ a: [Number.NaN] }, { a: [undefined] }, loop].map((value) => errorOf(() => stringify(value)).code),
    ).toEqual(["INVALID_VALUE", "INVALID_VALUE", "CYCLE"]);
    expect(errorOf(() => stringify({ a: [1, Infinity] })).path).toEqual(["a", 1]);
    expect(stringify({ a: undefined, b: new Map([["c", undefined]]) })).toBe('{"b":{}}');
    expect(stringify([Number.NaN, -0], { format: "json5" })).toBe("[NaN,-0]");
  });

  it("writes canonical JSON", () => {
    const value = parse(
      '{"\\ufb33":1,"😀":-0,"b":[1E30,4.50,100000000000000000000000],"10":"\\u001f","2":{"z":1,"a":2}}',
    );
    expect(stringify(value, { canonical: true })).toBe(
      '{"10":"\\u001f","2":{"a":2,"z":1},"b":[1e+30,4.5,1e+23],"😀":0,"\ufb33":1}',
    );
    for (const inexact of [2n ** 53n + 1n, "\ud800"])
      expect(errorOf(() => stringify(inexact, { canonical: true })).code).toBe("INVALID_VALUE");
  });
});

describe("a long line", () => {
  const numbers = Array.from({ length: 100 }, (_, index) => index).join(",");
  const text = `{\n  "a":[${numbers},{"b":1}]\n}`;
  itEdits("jsonc", [
    [
      "gives its indentation to a collection far along it",
      text,
      (doc) => doc.setComments("a[100].b", { above: "c" }),
      `{\n  "a":[${numbers},{\n    // c\n    "b":1\n  }]\n}`,
    ],
    [
      "gives it to each new collection",
      text,
      (doc) => {
        doc.append("a", { x: 1 }).setComments("a[101].x", { above: "c" });
        doc.set("a[0]", { x: 1 }).setComments("a[0].x", { above: "c" });
      },
      `{\n  "a":[{\n    // c\n    "x":1\n  },${numbers.slice(2)},{"b":1},{\n    // c\n    "x":1\n  }]\n}`,
    ],
  ]);
});
