/** @module-tag slow */
/** Inputs at and just past each fixed number of validation. */
import { expect, it } from "vitest";
import { marshal, unmarshal } from "../../src/index.js";
import { validate } from "../../src/schema/index.js";
import { fits, messages } from "./support.js";

const listOf = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const closed = (keys) => ({
  properties: Object.fromEntries(keys.map((key) => [key, {}])),
  additionalProperties: false,
});

/** The items with their defaults. One that has a twin with the default cannot take it, since items must differ. */
function filled(items) {
  const doc = unmarshal(JSON.stringify(items));
  const schema = { uniqueItems: true, items: { properties: { on: { default: true } } } };
  expect(validate(doc, schema, { defaults: true })).toEqual([]);
  return JSON.parse(marshal(doc));
}

it.each([50, 51, 200])("a default that fails in one of %i places is added to all others", (count) => {
  const items = listOf(count, (id) => ({ id }));
  const twin = { id: 7, on: true };
  expect(filled([...items, twin])).toEqual([...items.map(({ id }) => (id === 7 ? { id } : { id, on: true })), twin]);
});

it.each([
  [50, { id: "last", on: true }],
  [51, { id: "last" }],
])("a default is given up once it has failed in more than 50 places: %i", (count, last) => {
  const twins = listOf(count, (id) => [{ id }, { id, on: true }]).flat();
  expect(filled([...twins, { id: "last" }])).toEqual([...twins, last]);
});

it.each([
  [12, '"k10" or "k11"'],
  [13, '"k10", "k11" or 1 more'],
])("a message lists 12 keys: %i", (count, ending) => {
  expect(messages("other: 1", closed(listOf(count, (index) => `k${index}`)))[0].slice(-ending.length)).toBe(ending);
});

it.each([
  [40, "38 or 39, not"],
  [41, "38, 39 or 1 more, not"],
])("a message lists 40 choices, and all are allowed: %i", (count, ending) => {
  const schema = { enum: listOf(count, (index) => index) };
  expect([messages("-1", schema)[0], fits(`${count - 1}`, schema)]).toEqual([expect.stringContaining(ending), true]);
});

it("a message shows 64 characters of a choice, and marks a cut", () => {
  const choice = (last) => [...Array(30).fill(1), last];
  expect(messages("0", { const: choice(22) })[0]).toContain(`be [${"1,".repeat(30)}22], not`);
  expect(messages("0", { const: choice(333) })[0]).toContain(`be [${"1,".repeat(30)}333…, not`);
});

it.each([
  [40, `"${"a".repeat(40)}"`],
  [41, "the schema's pattern"],
])("a message shows a pattern of 40 characters: %i", (length, shown) => {
  expect(messages("b", { anyOf: [{ type: "string", pattern: "a".repeat(length) }, { type: "null" }] })[0]).toContain(
    `matches ${shown}`,
  );
});

it.each([
  ["one in 5 characters", "abcde", "xbcde", "xxcde"],
  ["3 at most", "abcdefghijklmnopqrst", "xxxdefghijklmnopqrst", "xxxxefghijklmnopqrst"],
  ["or all after the first 3", "timeout", "tim", "ti"],
])("a key is guessed from one with mistakes in %s", (_, key, near, far) => {
  const guesses = (typed) => messages(`${typed}: 1`, closed([key]))[0].includes("did you mean");
  expect([guesses(near), guesses(far)]).toEqual([true, false]);
});

it.each([8, 9])("a schema is remembered with 8 sets of options: %i", (count) => {
  const schema = { $ref: "urn:x:other" };
  const sets = listOf(count, (index) => ({ schemas: { "urn:x:other": { const: index } } }));
  const twice = [...sets, ...sets].map((options) => validate(unmarshal("0"), schema, options).length);
  expect(twice).toEqual(listOf(2 * count, (index) => (index % count === 0 ? 0 : 1)));
});
