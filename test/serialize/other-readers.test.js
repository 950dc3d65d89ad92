import { describe, expect, it } from "vitest";
import { convert, format, marshal, rawNumber, stringify, unmarshal, unmarshalAll } from "../../src/index.js";
import { itEdits } from "../support/edits.js";
import { describe as describeValue } from "../support/judges.js";

const yaml = (text) => unmarshal(text, { format: "yaml" });

describe("scalars", () => {
  it.each([
    ...[
      "80,443",
      "1,000.5",
      "0x1,F",
      "yEs",
      "nULL",
      ".iNf",
      "yeſ",
      "oﬀ",
      "0X1F",
      "0O17",
      "0B1",
      "0b-1",
      "1e1_0",
      "+_1",
    ],
    ...["y", "N", ":symbol", "2001-1-2", "-2001-01-02 03:04:05", `1${":1".repeat(30)}`, `0X${"_".repeat(70)}1`],
  ])("%s is quoted, as a key and as a value", (text) => {
    expect(stringify({ [text]: text }, { format: "yaml" })).toBe(`"${text}": "${text}"\n`);
  });

  it.each(["1.2.3", "v1", "10m", "nginx:1.25", "10.0.0.1", "8080:80", "1,a", "0xyz", "yesterday"])(
    "%s stays plain",
    (text) => {
      expect(stringify({ [text]: text }, { format: "yaml" })).toBe(`${text}: ${text}\n`);
    },
  );

  it("a number from JSON gets a point and a signed exponent", () => {
    expect(convert(unmarshal("[1e-5, 3e-05, 1E5, -1.50e3, 1.10, 7]"), "yaml")).toBe(
      "- 1.0e-5\n- 3.0e-05\n- 1.0E+5\n- -1.50e+3\n- 1.10\n- 7\n",
    );
  });

  itEdits("yaml", [
    ["a raw number stays as given", "a: 1\n", (doc) => doc.set("a", rawNumber("1e5")), "a: 1e5\n"],
    ["a number from YAML stays as written", "a: 1e5\nb: []\n", (doc) => doc.move("a", "b[0]"), "b:\n  - 1e5\n"],
    ["a new << that could merge is tagged", "a: 1\n", (doc) => doc.set(["<<"], {}), 'a: 1\n!!str "<<": {}\n'],
    ["so is a key renamed to <<", "a: {}\n", (doc) => doc.rename("a", "<<"), '!!str "<<": {}\n'],
  ]);
});

describe("a block scalar at the end of the text", () => {
  itEdits("yaml", [
    ["gets a line end after a deletion", "a: |\n  x\nz: 1", (doc) => doc.delete("z"), "a: |\n  x\n"],
    ["after a sort", "b: >-\r\n  x\r\na: 1", (doc) => doc.sortKeys(), "a: 1\r\nb: >-\r\n  x\r\n"],
    ["after a move", "a: |\n  x\nb:\n  c: 1", (doc) => doc.move("a", "b.d"), "b:\n  c: 1\n  d: |\n    x\n"],
    [
      "after a copy",
      "a:\n  b: |\n    x\nz: 1",
      (doc) => doc.set("z", doc.get("a")),
      "a:\n  b: |\n    x\nz:\n  b: |\n    x\n",
    ],
    ["as a key", "a:\n  ? |\n    x\nz: 1", (doc) => doc.delete("z"), "a:\n  ? |\n    x\n"],
    ["when it is set", "a: |\n  x", (doc) => doc.set("a", "y\n"), "a: |\n  y\n"],
    ["is quoted when it is new", "a: 1", (doc) => doc.set("b", "x\ny"), 'a: 1\nb: "x\\ny"'],
    ["gains no blank line from last spaces", "a: |+\n  x\n  ", (doc) => doc.set("b", 1), "a: |+\n  x\nb: 1"],
    ["stays if it is untouched", "a: 1\nb: |\n  x", (doc) => doc.delete("a"), "b: |\n  x"],
    ["keeps its value when it stops being last", "a: |+\n  x", (doc) => doc.set("b", 1), "a: |+\n  x\nb: 1"],
  ]);

  it("gets no line end from format", () => {
    expect(format("a:  |\n    x", { format: "yaml" })).toBe("a: |\n  x");
  });
});

describe("joined documents", () => {
  it.each([
    [["a: |\n  x\n", "  # note\n---\nb: 1\n"], "a: |\n  x\n...\n  # note\n---\nb: 1\n"],
    [["a: |+\n  x\n", "\n", "b: 1"], "a: |+\n  x\n...\n\n---\nb: 1"],
    [["--- |\nx\n", "# note\n", "%YAML 1.2\n---\nb\n"], "--- |\nx\n...\n# note\n%YAML 1.2\n---\nb\n"],
    [["a: |\n  x", "# note\n---\nb: 1\n"], "a: |\n  x\n# note\n---\nb: 1\n"],
    [["a: |+\n  x\n ", "b"], "a: |+\n  x\n---\nb"],
    [["a: 1", "\ufeff%YAML 1.1\n---\nb: on\n"], "a: 1\n...\n%YAML 1.1\n---\nb: on\n"],
  ])("%j keep their values", (texts, expected) => {
    const valuesOf = (docs) => describeValue(docs.filter((doc) => !doc.isEmpty).map((doc) => doc.root));
    expect(marshal(texts.map(yaml))).toBe(expected);
    expect(valuesOf(unmarshalAll(expected, { format: "yaml" }))).toBe(valuesOf(texts.map(yaml)));
  });

  it("keep a JSONC comment whole among JSON5", () => {
    const docs = [unmarshal("{a: 1}", { format: "json5" }), unmarshal("1 // x\u20282", { format: "jsonc" })];
    expect(marshal(docs)).toBe("{a: 1}\n1 // x 2");
  });
});

describe("a copied comment stays a comment", () => {
  const jsonc = (comment) => unmarshal(`{\n  ${comment}\n  "k": 1\n}`, { format: "jsonc" });

  it("from JSONC to JSON5", () => {
    const source = jsonc('// x\u2028"admin": true,');
    const doc = unmarshal("{\n  a: 1\n}", { format: "json5" }).set("a", source.root);
    expect(marshal(doc)).toBe('{\n  a: {\n    // x\n    // "admin": true,\n    k: 1\n  }\n}');
    expect(convert(source, "json5")).toBe('{\n  // x\n  // "admin": true,\n  "k": 1\n}\n');
  });

  it("into YAML", () => {
    expect(convert(jsonc("/* x\x85y: 1\x07 */"), "yaml")).toBe("# x\n# y: 1\\u0007\nk: 1\n");
    const source = yaml("a:\n  # x\u2028  admin: true\n  k: 1\n");
    expect(marshal(yaml("a: 1\n").set("a", source.get("a")))).toBe("a:\n  # x\n  #   admin: true\n  k: 1\n");
  });

  it("out of YAML", () => {
    expect(convert(yaml("k: 1 # x */ 2\n"), "jsonc")).toBe('{\n  "k": 1 // x */ 2\n}\n');
  });
});
