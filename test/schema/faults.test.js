/** What a fault tells a program, besides its message. */
import { expect, it } from "vitest";
import { unmarshal } from "../../src/index.js";
import { decode, validate } from "../../src/schema/index.js";
import { errorOf } from "../support/helpers.js";
import { yaml } from "./support.js";

const LATEST = "$schema: https://json-schema.org/draft/2020-12/schema";
const textOf = (text, { start, end }) => text.slice(start.offset, end.offset);

it.each([
  ["type: string", "1", "type"],
  ["enum: [2, 3]", "1", "enum"],
  ["const: 2", "1", "const"],
  ["exclusiveMinimum: 1", "1", "exclusiveMinimum"],
  ["minLength: 2", "😀", "minLength"],
  ["format: int32", "12345678901234567890", "format"],
  ["{format: date, formatMinimum: '2020-01-01'}", "'2019-12-31'", "formatMinimum"],
  ["required: [a]", "{}", "required"],
  ["required: [name]", "nmae: 1", "required"],
  ["additionalProperties: false", "a: 1", "additionalProperties"],
  ["dependencies: {a: [b]}", "a: 1", "dependencies"],
  [`{${LATEST}, dependentRequired: {a: [b]}}`, "a: 1", "dependentRequired"],
  [`{${LATEST}, unevaluatedProperties: false}`, "a: 1", "unevaluatedProperties"],
  ["propertyNames: {enum: [b]}", "a: 1", "propertyNames"],
  ["{items: [{}], additionalItems: false}", "[1, 2]", "additionalItems"],
  [`{${LATEST}, prefixItems: [{}], items: false}`, "[1, 2]", "items"],
  ["contains: {type: string}", "[1]", "contains"],
  [`{${LATEST}, contains: {}, minContains: 2}`, "[1]", "minContains"],
  [`{${LATEST}, contains: {}, maxContains: 1}`, "[1, 2]", "maxContains"],
  ["not: {}", "1", "not"],
  ["properties: {a: false}", "a: 1", "not"],
  ["oneOf: [{}, {}]", "1", "oneOf"],
  ["oneOf: [const: 2, const: 3]", "1", "const"],
  ["anyOf: [const: 2, type: string]", "1", "anyOf"],
  ["anyOf: [{type: integer, minimum: 2}, type: string]", "1", "minimum"],
  ["anyOf: [required: [a], required: [b]]", "{}", "required"],
])("%s faults %s with its keyword", (schema, text, keyword) => {
  expect(validate(yaml(text), yaml(schema)).map((fault) => fault.keyword)).toEqual([keyword]);
});

const LONG = "a-key-that-is-longer-than-a-message-would-ever-care-to-show-in-full";

it.each([
  ["{properties: {port: {}}, additionalProperties: false}", "prot: 1", "port"],
  ["required: [name]", "nmae: 1", "name"],
  [`required: [${LONG}]`, `x${LONG}: 1`, LONG],
  ["items: {enum: [fast, safe]}", "[fsat]", "fast"],
  ["items: {oneOf: [const: fast, const: safe]}", "[sfae]", "safe"],
  ["propertyNames: {enum: [color]}", "colr: 1", "color"],
  ["propertyNames: {anyOf: [enum: [color], pattern: ^x-]}", "colr: 1", "color"],
])("under %s, the suggestion mends %s", (schema, text, expected) => {
  const [{ range, message, suggestion }] = validate(yaml(text), yaml(schema));
  expect([suggestion, message.includes("did you mean")]).toEqual([expected, true]);
  const mended = text.slice(0, range.start.offset) + suggestion + text.slice(range.end.offset);
  expect(validate(yaml(mended), yaml(schema))).toEqual([]);
});

it.each([
  ["additionalProperties: false", "a: 1"],
  ["enum: [fast, safe]", "other"],
  ["required: [a]", "{}"],
])("under %s, %s has no suggestion", (schema, text) => {
  expect(validate(yaml(text), yaml(schema))[0]).not.toHaveProperty("suggestion");
});

it.each([
  ["a:\n  first: 1\n  second: 2\n", "first"],
  ["a: &x !t\n  'first':\n    - 1\n", "'first'"],
  ["a: {\n  first: 1 }\n", "{"],
  ["a: {}\n", "{"],
  ["b: &b {first: 1}\na: *b\n", "*b"],
  ["b: &b {first: 1}\na:\n  <<: *b\n", "<<"],
])("a missing key in %j underlines %s", (text, token) => {
  const faults = validate(yaml(text), { properties: { a: { required: ["id"] } } });
  expect(faults.map(({ range }) => textOf(text, range))).toEqual([token]);
});

it("underlines the first token of the map around a new map that lacks a key", () => {
  const text = '{\n"b": 1\n}';
  const [{ range }] = validate(unmarshal(text).set("a", {}), { properties: { a: { required: ["id"] } } });
  expect(textOf(text, range)).toBe("{");
});

const server = {
  type: "object",
  required: ["port"],
  properties: { port: { type: "integer" }, mode: { enum: ["live"] }, name: { type: "string" } },
};

it.each([
  ["yaml", "name: a\nport\n", []],
  ["yaml", 'port: 1\nmode: "li\n', []],
  ["yaml", "port: *\n", []],
  ["yaml", "name: 1\nport\n", ["name"]],
  ["yaml", "name: a\nport:\n", ["port"]],
  ["json", '{"port": }', []],
  ["json", '{"port"}', []],
  ["json", '{"port": -, "mode": "dead"}', ["mode"]],
  ["json", "", []],
])("in the half-typed %s %j, the schema faults %j", (format, text, keys) => {
  expect(validate(unmarshal(text, { format, tolerant: true }), server).map(({ path }) => path[0])).toEqual(keys);
});

it("checks a value that has replaced a broken one", () => {
  expect(validate(unmarshal('{"port": }', { tolerant: true }).set("port", "x"), server)).toHaveLength(1);
});

it("does not decode a value that is not typed yet", () => {
  expect(errorOf(() => decode(yaml("name: a\nport\n", { tolerant: true }), server))).toMatchObject({
    code: "SCHEMA_VIOLATION",
    path: ["port"],
  });
});

it("gives a fault for each of many maps that lack a key under a condition", { tags: "slow" }, () => {
  const schema = yaml("items: {if: {properties: {k: {const: 1}}}, then: {required: [x]}}");
  expect(validate(unmarshal(JSON.stringify(Array(20_000).fill({}))), schema)).toHaveLength(20_000);
});

it("a mistyped key that is refused has the keyword that refuses it, even if the right one is required", () => {
  const schema = { properties: { port: {} }, additionalProperties: false, required: ["port"] };
  expect(validate(unmarshal('{"prot": 1}'), schema)).toMatchObject([
    { keyword: "additionalProperties", path: ["prot"], suggestion: "port" },
  ]);
});

it.each([
  ["yaml", "port: ["],
  ["json", '{"port": ['],
  ["json", '{"port": {'],
])("a bracket that was just typed in %s is no second fault: %s", (format, text) => {
  const schema = { properties: { port: { minItems: 2, required: ["a"] } } };
  expect(validate(unmarshal(text, { format, tolerant: true }), schema)).toEqual([]);
});
