import { expect, it } from "vitest";
import { fits, messages } from "./support.js";

const LATEST = "$schema: https://json-schema.org/draft/2020-12/schema";

it.each([
  ["multipleOf: 0.01", ["19.99", "0.07", "1e21", "12345678901234567891", "x"], ["19.991", "1e-7", ".inf"]],
  ["multipleOf: 2", ["12345678901234567890", "-4"], ["12345678901234567891", "2.5"]],
  ["const: 12345678901234567890", ["12345678901234567890"], ["12345678901234567891"]],
  ["enum: [1e20, 0, {a: [1]}]", ["100000000000000000000", "-0.0", "{a: [1.0]}"], ["100000000000000000001", "'0'"]],
  ["maximum: 9223372036854775807", ["9223372036854775807"], ["9223372036854775808"]],
  ["exclusiveMinimum: 9007199254740992", ["9007199254740993"], ["9007199254740992"]],
  ["type: string", ["a"], ["12345678901234567890"]],
  ["format: int32", ["1"], ["12345678901234567890", "2147483648"]],
  ["maxLength: 9223372036854775807", ["a"], []],
  ["required: [constructor, toString]", ["{constructor: 1, toString: 1}"], ["{}", "{constructor: 1}"]],
  ["properties: {constructor: {type: string}, __proto__: {type: string}}", ["{}"], ["constructor: 1", "__proto__: 1"]],
  ["dependencies: {toString: [valueOf]}", ["{}", "{toString: 1, valueOf: 1}"], ["toString: 1"]],
  ["const: {constructor: {a: 1}}", ["constructor: {a: 1}"], ["{toString: 1}", "{valueOf: 1}"]],
  [`{${LATEST}, anyOf: [{properties: {a: true}}], unevaluatedProperties: false}`, ["a: 1"], ["constructor: 1"]],
  [String.raw`pattern: '^\p{L}+\_\-\@$'`, ["é_-@"], ["p{L}_-@"]],
  [String.raw`pattern: '^[\w-.\p{Lu}\#]{2}{x}]$'`, ["'É-{x}]'", "'#.{x}]'"], ["'é-{x}]'"]],
  [String.raw`pattern: '(?i)\A(?P<a>\pL)\z'`, ["é"], ["'1'", "ab"]],
  [String.raw`patternProperties: {'(?i)^a\Z': false}`, ["b: 1"], ["A: 1"]],
  ["{type: string, nullable: true}", ["null", "a"], ["1"]],
  ["{type: string, nullable: false}", ["a"], ["null"]],
  ["{enum: [a], type: string, nullable: true}", ["a"], ["null"]],
  ["items: {nullable: true, allOf: [{type: object}]}", ["[null, {}]"], ["[1]"]],
  ["{type: string, const: a, nullable: true}", ["a"], ["null"]],
  ["{type: string, not: {type: 'null'}, nullable: true}", ["a"], ["null"]],
  ["{type: string, not: {type: string}, nullable: true}", ["null"], ["a"]],
  ["{nullable: true, allOf: [{type: string, enum: [a]}]}", ["a"], ["null"]],
  ["{nullable: true, oneOf: [type: string, type: integer]}", ["null", "a"], ["[]"]],
  ["{nullable: true, anyOf: [const: a, const: b]}", ["a"], ["null"]],
  ["{nullable: true, if: {type: string}, else: {const: 1}}", ["a", "1"], ["null"]],
  ["{nullable: true, items: {type: string}}", ["null"], ["[null]"]],
  ["{minLength: 2, maxLength: 2}", ["😀😀", "1"], ["😀", "abc"]],
  ["{format: date, formatExclusiveMaximum: '2020-01-02'}", ["'2020-01-01'", "1"], ["'2020-01-02'", "soon"]],
  ["format: constructor", ["a"], []],
  ["{type: 'null', nullable: false}", ["null"], ["1"]],
])("%s", (schema, valid, invalid) => {
  expect(valid.filter((text) => !fits(text, schema))).toEqual([]);
  expect(invalid.filter((text) => fits(text, schema))).toEqual([]);
});

it("reads the bounds of draft 4", () => {
  const schema = { minimum: 1, exclusiveMinimum: true, maximum: 2, exclusiveMaximum: false };
  expect(["1", "2"].map((text) => messages(text, schema, { draft: "4" }))).toEqual([
    ["the root must be > 1, not the number 1"],
    [],
  ]);
});

it("checks a value as deep as a document may be, under nested choices", () => {
  const branch = (key) => ({ type: "array", items: { $ref: "#" }, [key]: 5 });
  const schema = { anyOf: [branch("maxItems"), branch("maxLength"), { type: "integer" }] };
  const nested = (leaf) => "[".repeat(500) + leaf + "]".repeat(500);
  expect(messages(nested("1"), schema)).toEqual([]);
  expect(messages(nested("x"), schema)).toHaveLength(1);
});
