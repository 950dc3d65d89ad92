/** Inputs at and just past each fixed number of the writers. */
import { describe, expect, it } from "vitest";
import { parse as parseYaml } from "yaml";
import { format, marshal, marshalBytes, parse, stringify, unmarshal } from "../../src/index.js";
import { errorOf } from "../support/helpers.js";

const YAML = { format: "yaml" };
const lines = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join("");
const range = (from, to) => Array.from({ length: to - from + 1 }, (_, index) => from + index);

it.each([6, 7, 8])("a key remembers 6 keys that followed it: %i", (count) => {
  const records = range(1, count).map((index) => ({ id: index, [`k${index}`]: 1, last: 2 }));
  expect(stringify([...records, ...records], { indent: 2 }).trimEnd()).toBe(
    JSON.stringify([...records, ...records], null, 2),
  );
});

it.each([4, 5])("arrays of numbers are printed at once down to 4 levels: %i", (depth) => {
  for (const number of ["1.5", "-0", "9007199254740993"]) {
    const text = `${"[".repeat(depth)}${number}${"]".repeat(depth)}`;
    expect(stringify(parse(text))).toBe(text);
  }
});

it("an indent may have 16 spaces", () => {
  expect(format("[1]", { indent: 16 })).toBe(`[\n${" ".repeat(16)}1\n]\n`);
  expect(errorOf(() => format("[1]", { indent: 17 })).code).toBe("INVALID_ARGUMENT");
});

it.each([15, 16, 17])("the layout of a collection is kept from 16 members on: %i", (count) => {
  const entry = (index) => `k${index}: 1 # c${index}\n`;
  const doc = unmarshal(lines(count, entry), YAML);
  for (const removed of [1, 2]) {
    doc.delete(`k${removed - 1}`);
    expect(marshal(doc)).toBe(lines(count - removed, (index) => entry(index + removed)));
  }
});

it.each([
  [1998, "'a b: c'"],
  [1999, '"a b: c"'],
])("habits are taken from the first 2,000 nodes: quotes after %i items", (count, written) => {
  const text = `${"- 1\n".repeat(count)}- 'x'\n`;
  expect(marshal(unmarshal(text, YAML).set([count + 1], "a b: c"))).toBe(`${text}- ${written}\n`);
});

it.each([
  [49, "z"],
  [50, '"z"'],
])("a new key is spelled like the last 50: a bare one before %i in quotes", (count, written) => {
  const text = `a: 1\n${lines(count, (index) => `"k${index}": 1\n`)}`;
  expect(marshal(unmarshal(text, YAML).set("z", 2))).toBe(`${text}${written}: 2\n`);
});

it("bytes are spliced in a shared buffer while input and output fit 256 KiB", () => {
  for (const size of range(2 ** 17 - 3, 2 ** 17 + 1)) {
    const text = (value) => `[${value},"${"x".repeat(size - 8)}é"]`;
    const bytes = marshalBytes(unmarshal(Buffer.from(text(1))).set([0], 22));
    // A later result must not show in an earlier one.
    marshalBytes(unmarshal(Buffer.from(text(3))).set([0], 4));
    expect(Buffer.from(text(22)).equals(bytes)).toBe(true);
  }
});

describe("YAML", () => {
  it.each([
    [1000, ""],
    [1001, "? "],
  ])("a new key of more than 1,000 characters is explicit: %i", (length, indicator) => {
    const key = "k".repeat(length);
    const text = marshal(unmarshal("a: 1\n", YAML).set([key], 2));
    expect([text.startsWith(`a: 1\n${indicator}k`), parseYaml(text)]).toEqual([true, { a: 1, [key]: 2 }]);
  });

  it.each([
    ["an anchor before it", `&${"a".repeat(40)} x: 1\n`],
    ["spaces after it", `x${" ".repeat(40)}: 1\n`],
    ["spaces after it in brackets", `{x${" ".repeat(40)}: 1}\n`],
  ])("a renamed key stays within 1,024 characters with %s", (_, text) => {
    for (const key of [958, 959, 960, 961, 985, 1000, 1001].map((length) => "k".repeat(length)))
      expect(parseYaml(marshal(unmarshal(text, YAML).rename("x", key)))).toEqual({ [key]: 1 });
  });

  it.each([15, 16])("a key of up to 15 digits goes without quotes beside others: %i", (length) => {
    const key = "9".repeat(length);
    expect(marshal(unmarshal("1: a\n", YAML).set([key], "b"))).toBe(`1: a\n${length > 15 ? `"${key}"` : key}: b\n`);
  });

  it.each([9, 10])("a block scalar can state an indentation of up to 9: %i", (indent) => {
    const text = marshal(unmarshal(`a: |\n${" ".repeat(indent)}old\n`, YAML).set("a", " x\ny\n"));
    expect([text.includes("|"), parseYaml(text)]).toEqual([indent === 9, { a: " x\ny\n" }]);
  });

  it.each([64, 65, 300])("a string that YAML 1.1 takes for a time is quoted at any length: %i", (length) => {
    const time = "2001-02-03T04:05:06.".padEnd(length, "7");
    expect(parseYaml(stringify(time, YAML), { version: "1.1" })).toBe(time);
  });

  it.each([
    ["0644", "0007"],
    ["00644", "0007"],
  ])("an octal number is padded to 4 digits at most: %s", (old, written) => {
    expect(marshal(unmarshal(`a: ${old}\n`, { ...YAML, yamlVersion: "1.1" }).set("a", 7))).toBe(`a: ${written}\n`);
  });

  it.each([20n, 21n])("base 60 is written with at most the 20 colons that are read: %s", (count) => {
    const options = { ...YAML, yamlVersion: "1.1" };
    const text = marshal(unmarshal("a: 1:30\n", options).set("a", 60n ** count));
    expect([text.includes(":00"), parse(text, options).get("a")]).toEqual([count === 20n, 60n ** count]);
  });

  it.each([
    [8, "14 and 16;"],
    [9, "14, 16 and others;"],
  ])("a refusal names the lines of 8 branches: %i", (count, ending) => {
    const text = `{{ if .a }}\na: 1\n${"{{ else if .b }}\na: 2\n".repeat(count - 1)}{{ end }}\n`;
    const { message } = errorOf(() => unmarshal(text, { ...YAML, lenient: true }).set("a", 3));
    expect(message).toContain(`at lines 2, 4, 6, 8, 10, 12, ${ending}`);
  });
});

it.each([20, 21])("a message names 20 steps of a path, and the error has them all: %i", (depth) => {
  const path = Array(depth).fill("a");
  const shown = `${path.slice(0, 20).join(".")}: `;
  const text = `${'{"a":'.repeat(depth)}{}${"}".repeat(depth)}`;
  const tooDeep = errorOf(() => unmarshal(text, { maxDepth: depth + 1 }).set(path, [[]]));
  expect(tooDeep).toMatchObject({ path, message: expect.stringContaining(`At ${shown}`) });
  const broken = errorOf(() => unmarshal(`${text}\n"k": 1`, { tolerant: true }).set([...path, "k"], 2));
  expect(broken).toMatchObject({ path, message: expect.stringContaining(`In ${shown}`) });
});
