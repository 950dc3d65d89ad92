import { join } from "node:path";
import { expect, it } from "vitest";
import { marshal, unmarshal } from "../../src/index.js";
import { readDocument } from "../../src/node/index.js";
import { decode, validate } from "../../src/schema/index.js";
import { errorOf, folderWith } from "../support/helpers.js";
import { yaml } from "./support.js";

const summary = (diagnostics) =>
  diagnostics.map(({ position, message }) => `${position.line}:${position.column} ${message}`);

it("gives every fault in source order, at its value or key", () => {
  const schema = yaml(`
    x-vendor: true
    additionalProperties: false
    required: [name]
    properties:
      mode: {anyOf: [{enum: [fast, safe]}, {type: "null"}]}
      ports: {items: {type: integer, maximum: 65535}}
      mail: {format: email, pattern: '\\_?@'}`);
  const diagnostics = validate(yaml("ports: [80, 70000, x]\nnmae: a\nmode: slow\nmail: a@\n"), schema);
  expect(summary(diagnostics)).toEqual([
    "1:13 ports[1] must be <= 65535, not the number 70000",
    '1:20 ports[2] must be an integer, not the string "x"',
    '2:1 nmae is not a known key; did you mean "name"?',
    '3:7 mode must be "fast", "safe" or null, not the string "slow"',
    '4:7 mail must match format "email", not the string "a@"',
  ]);
  expect(diagnostics[0]).toMatchObject({
    code: "SCHEMA_VIOLATION",
    severity: "error",
    path: ["ports", 1],
    range: { end: { column: 18 } },
  });
});

it.each([
  ["http://json-schema.org/draft-07/schema#", 0],
  ["https://json-schema.org/draft/2019-09/schema", 1],
  ["https://json-schema.org/draft/2020-12/schema", 2],
])("%s chooses the keywords", ($schema, count) => {
  const schema = { $schema, dependentRequired: { a: ["b"] }, properties: { a: { prefixItems: [false] } } };
  expect(validate(unmarshal('{"a":[1]}'), schema)).toHaveLength(count);
});

it("takes a bigint for an integer, and tells close ones apart", () => {
  const schema = { uniqueItems: true, items: { type: "integer" } };
  expect(decode(unmarshal("[12345678901234567890,12345678901234567891]"), schema)).toEqual([
    12345678901234567890n,
    12345678901234567891n,
  ]);
  expect(validate(unmarshal("[12345678901234567890,12345678901234567890]"), schema)).toHaveLength(1);
});

it("fills defaults in as edits, unless decode fails", () => {
  const schema = { required: ["name"], properties: { log: { default: {}, properties: { level: { default: "no" } } } } };
  const [good, bad] = [yaml("name: a # c\n"), yaml("x: 1\n")];
  expect(decode(good, schema, { defaults: true })).toEqual({ name: "a", log: { level: "no" } });
  expect(errorOf(() => decode(bad, schema, { defaults: true }))).toMatchObject({
    code: "SCHEMA_VIOLATION",
    diagnostics: { length: 1 },
  });
  expect([good, bad].map(marshal)).toEqual(['name: a # c\nlog:\n  level: "no"\n', "x: 1\n"]);
});

it("compiles a schema once", () => {
  let reads = 0;
  const schema = { toJSON: () => ({ minimum: reads++ }) };
  for (const text of ["1", "2"]) validate(unmarshal(text), schema, { schemas: [] });
  expect(reads).toBe(1);
});

it("resolves $ref from given schemas and local files", async () => {
  expect(
    validate(unmarshal("1"), { $ref: "urn:example:text" }, { schemas: { "urn:example:text": { type: "string" } } }),
  ).toHaveLength(1);
  const folder = folderWith({
    "plain.json": '{"$ref": "parts.yaml#/definitions/a"}',
    "named.json": '{"$id": "https://schemas.invalid/named.json", "$ref": "parts.yaml#/definitions/a"}',
    "parts.yaml": "definitions:\n  a: {$ref: leaf.json}\n",
    "leaf.json": '{"type": "string"}',
  });
  for (const name of ["plain.json", "named.json"])
    expect(validate(unmarshal("1"), await readDocument(join(folder, name)))).toHaveLength(1);
});

it.each([
  [{ properties: { a: { type: "text" } } }, "properties/a/type"],
  [{ pattern: "(" }, '"pattern"'],
  [{ $ref: "https://schemas.invalid/a.json" }, '"$ref"'],
  [{ $schema: "http://json-schema.org/draft-03/schema#" }, '"$schema"'],
  [[], "object"],
])("refuses the schema %j", (schema, words) => {
  expect(errorOf(() => validate(unmarshal("1"), schema))).toMatchObject({
    code: "INVALID_SCHEMA",
    message: expect.stringContaining(words),
  });
});
