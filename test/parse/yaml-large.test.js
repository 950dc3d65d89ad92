import { describe, expect, it, vi } from "vitest";
import { marshal, parse, unmarshal, unmarshalAll } from "../../src/index.js";
import { errorOf } from "../support/helpers.js";

// Small limits show that little goes to `yaml`, and spare these tests the seconds that the real ones take.
vi.mock("../../src/parse/yaml/limits.js", async (original) => ({
  ...(await original()),
  MAX_TOKENS: 2000,
  MAX_FAULTS: 100,
  maxDocuments: () => 3000,
  maxCollections: () => 20_000,
  maxNodes: () => 100_000,
}));

const YAML = { format: "yaml" };
const TOLERANT = { format: "yaml", tolerant: true };
const COUNT = 2000;
const PADDING = "x".repeat(140);
const repeat = (write) => Array.from({ length: COUNT }, (_, index) => write(index)).join("");
const entries = (prefix, indent = "") => repeat((index) => `${indent}${prefix}${index}: [${PADDING}]\n`);
const items = repeat((index) => `{"id": ${index}, "x": "${PADDING}"},`);
const limit = (word) => ({ code: "MAX_BYTES", message: expect.stringContaining(word) });

describe("a large file with one rare construct opens and takes an edit", () => {
  it.each([
    ["at the start", `[k]: 0\n${entries("a")}z: 1\n`, ["z"]],
    ["in the middle", `${entries("a")}[k]: 1\n${entries("b")}`, ["[k]"]],
    ["at the end", `${entries("a")}: 1\n`, [""]],
    ["above all else", `%RESERVED\n---\ntop: !a%21\n${entries("a", "  ")}  z: 1\n`, ["top", "z"]],
    ["on one line", `[${items}{[k]: 1},${items}]`, [COUNT, "[k]"]],
    ["before one line", `[k]: [${items}1]`, ["[k]", COUNT]],
  ])("%s", (_, text, path) => {
    const doc = unmarshal(text, YAML);
    expect(doc.get(path)).toBe(1);
    expect(doc.set(path, 7).edits()).toMatchObject([{ text: "7" }]);
  });

  it("among many documents", () => {
    const docs = unmarshalAll(`[k]: 1\n...\n${repeat((index) => `---\n${index}: ${PADDING}\n`)}`, YAML);
    expect([docs.length, marshal(docs[0]), docs[COUNT].get([`${COUNT - 1}`])]).toEqual([
      COUNT + 1,
      "[k]: 1\n...\n",
      PADDING,
    ]);
  });
});

describe("a fault in a large file is reported at its line", () => {
  it.each([
    ["z: a: b", "INVALID_YAML"],
    ['z: "open', "INVALID_YAML"],
    ["\tz: 1", "TAB_INDENT"],
    ["z: @a", "INVALID_STRING"],
    ["z: *none", "INVALID_ALIAS"],
  ])("%j", (line, code) => {
    const error = errorOf(() => parse(`${entries("a")}${line}\n${entries("b")}`, YAML));
    expect(error).toMatchObject({ code, position: { line: COUNT + 1 } });
  });

  it("and tolerant reading keeps the rest", () => {
    const doc = unmarshal(`${entries("a")}z: @a\n${entries("b")}`, TOLERANT);
    expect([doc.root.size, doc.diagnostics.map(({ position }) => position.line)]).toEqual([2 * COUNT + 1, [COUNT + 1]]);
  });

  it("even if all that follows is broken too", () => {
    const text = `a: 1\n${repeat((index) => `k${index}: @${PADDING}\n`)}`;
    expect(errorOf(() => parse(text, YAML))).toMatchObject({ code: "INVALID_STRING", position: { line: 2 } });
    expect(errorOf(() => unmarshal(text, TOLERANT))).toMatchObject(limit("tokens"));
  });
});

it.each([
  ["tokens", repeat((index) => `[${index}]: 1\n`), YAML],
  ["tokens", `[k]: "${"\\n".repeat(3000)}"`, YAML],
  ["documents", "---\n".repeat(3001), YAML],
  ["maps and arrays", `[${"[],".repeat(20_000)}]`, YAML],
  ["keys and values", `[${"1,".repeat(100_000)}]`, YAML],
  ["faults", "--- *none\n".repeat(101), TOLERANT],
])("too many %s are refused", (word, text, options) => {
  expect(errorOf(() => unmarshalAll(text, options))).toMatchObject(limit(word));
});
