import { describe, expect, it } from "vitest";
import { convert, format, marshal, parse, stringify, unmarshal, unmarshalAll } from "../../src/index.js";
import { select } from "../../src/stream/index.js";
import { errorOf } from "../support/helpers.js";

const file = { filename: "a.json" };
const lines = { filename: "a.jsonl" };
const warnings = (doc) => doc.diagnostics.map(({ code, severity, position }) => [code, severity, position.line]);

describe("NaN and Infinity", () => {
  it("are read from a file, with one warning", () => {
    const text = '{"a": 1,\n "b": [NaN, Infinity,\n -Infinity]}';
    const doc = unmarshal(text, file);
    expect(doc.get("b")).toEqual([NaN, Infinity, -Infinity]);
    expect(warnings(doc)).toEqual([["NONSTANDARD", "warning", 2]]);
    expect([doc.format, marshal(doc.set("a", NaN))]).toEqual(["json", text.replace("1", "NaN")]);
  });

  it("are read in a long array of numbers", () => {
    expect(parse(`[${"1.5,".repeat(40)}NaN]`, file).at(-1)).toBeNaN();
  });

  it.each(["[NaN]", "[-Infinity]", '["a\tb"]', '["a\nb"]'])("%j is refused by the standard", (text) => {
    for (const options of [{}, { format: "json" }, { ...file, format: "json" }, { ...file, lenient: false }])
      expect(errorOf(() => parse(text, options)).position.line).toBe(1);
    expect(marshal(unmarshal(text, { lenient: true }))).toBe(text);
  });

  it.each(["[-NaN]", "[+Infinity]", "[NaNa]", "[nan]", "[-Inf]", "[Infinity1]", "{NaN: 1}"])(
    "%s stays a fault",
    (text) => {
      expect(errorOf(() => parse(text, file)).position.line).toBe(1);
    },
  );

  it("are not brought into a file without them", () => {
    expect(errorOf(() => unmarshal("{}", file).set("a", NaN)).code).toBe("INVALID_VALUE");
    expect(errorOf(() => unmarshal("{}").set("a", unmarshal("[NaN]", file))).code).toBe("INVALID_VALUE");
    expect(errorOf(() => convert(unmarshal("[NaN]", file), "json")).code).toBe("INVALID_VALUE");
    expect(convert(unmarshal("[NaN]", file), "yaml")).toBe("- .nan\n");
  });

  it("are a warning in each line that has them", () => {
    const docs = unmarshalAll("[NaN]\n1\nNaN\n-Infinity\n", lines);
    expect(docs.map(warnings).map((found) => found.map(([, , line]) => line))).toEqual([[1], [], [3], [4]]);
  });
});

describe("line breaks and tabs in strings", () => {
  const text = '{\n  "run": {\n    "script": "\n\tsay \\"hi\\"\r\n"\n  },\n  "n": 1\n}\n';
  const script = '\n\tsay "hi"\r\n';

  it("stand for themselves", () => {
    const doc = unmarshal(text, file);
    expect([doc.get("run.script"), warnings(doc)]).toEqual([script, [["NONSTANDARD", "warning", 3]]]);
    expect(marshal(doc.set("n", 2))).toBe(text.replace("1", "2"));
  });

  it("keep their value wherever they go", () => {
    const run = () => unmarshal(text, file).get("run");
    const results = [
      marshal(unmarshal('{\n\t"a": {\n\t\t"b": 1\n\t}\n}').set("a.b", run())),
      stringify({ a: { b: run() } }),
      convert(unmarshal(`{"a":{"b":${unmarshal(text, file).source("run")}}}`, file), "json"),
    ];
    for (const result of results) expect(JSON.parse(result).a.b.script).toBe(script);
    const moved = marshal(unmarshal(text, file).move("run", "a.b"));
    expect(unmarshal(moved, file).get("a.b.script")).toBe(script);
    expect(unmarshal(format(text, { ...file, indent: 4 }), file).get("run.script")).toBe(script);
  });

  it.each([
    ['{\n"a": "x,\n"b": "y"\n}', 2],
    ['{\n"a: 1,\n"b": 2\n}', 2],
    ['[\n"a",\n"b\n]', 3],
    ['{"a": "x\ny",\n"b": 1\n"c": 2}', 4],
    ['["a\tb\\q"]', 1],
  ])("the fault in %j is on line %i", (broken, line) => {
    expect(errorOf(() => parse(broken, file)).position.line).toBe(line);
    expect(
      unmarshal(broken, { ...file, tolerant: true }).diagnostics.find((d) => d.severity === "error").position.line,
    ).toBe(line);
  });
});

describe("values without a line end between them", () => {
  it("are documents", () => {
    const text = '{"a":1}{"a":2} [3]\n  {"a":4}';
    const docs = unmarshalAll(text, lines);
    expect(docs.map((doc) => [marshal(doc), doc.diagnostics.length])).toEqual([
      ['{"a":1}', 0],
      ['{"a":2} ', 1],
      ["[3]\n", 1],
      ['  {"a":4}', 0],
    ]);
    expect(marshal(docs)).toBe(text);
    expect(errorOf(() => unmarshalAll(text)).code).toBe("UNEXPECTED_TOKEN");
  });

  it("stay apart when they become numbers", () => {
    const docs = unmarshalAll("[][]", lines);
    expect(marshal(docs.map((doc, index) => doc.set([], index + 1)))).toBe("1\n2");
  });
});

describe("the advice to use JSON5", () => {
  it.each(["{a: 1}", "['a']", "[.5, +1]", "[NaN]"])("is given for %s, which it reads", (text) => {
    const { advice } = errorOf(() => parse(text));
    expect(advice).toEqual({ option: "format", value: "json5" });
    expect(marshal(unmarshal(text, { format: advice.value }))).toBe(text);
  });

  it.each(["[ ... ]", "{ name }", "{a: b}", "['a' 'b']"])("is not given for %s", (text) => {
    const error = errorOf(() => parse(text));
    expect([error.advice, /json5/.test(error.message)]).toEqual([undefined, false]);
  });
});

it("a lenient stream reads alike wherever it is cut", async () => {
  const text = '{"a":[-Infinity,NaN,"a long line\\u00e9\n\tand another long one\\"\r\n"]}{"a":Infinity}';
  const expected = [[-Infinity, NaN, 'a long line\u00e9\n\tand another long one"\r\n'], Infinity];
  for (let cut = 1; cut < text.length; cut++) {
    const found = [];
    for await (const value of select([text.slice(0, cut), text.slice(cut)], "a", { lenient: true, lines: true }))
      found.push(value);
    expect(found).toEqual(expected);
  }
});
