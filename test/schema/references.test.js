import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { readDocument } from "../../src/node/index.js";
import { errorOf, folderWith } from "../support/helpers.js";
import { fits, messages, yaml } from "./support.js";

const DRAFT_4 = "http://json-schema.org/draft-04/schema#";
const DRAFT_7 = "http://json-schema.org/draft-07/schema#";
const LATEST = "https://json-schema.org/draft/2020-12/schema";

it("lets each schema keep its own draft", () => {
  const old = { $schema: DRAFT_4, id: "urn:example:old", minimum: 1, exclusiveMinimum: true };
  const pair = { $schema: LATEST, $id: "urn:example:pair", prefixItems: [{ $ref: "urn:example:old" }], items: false };
  const given = [{ $schema: DRAFT_7, $ref: "urn:example:pair" }, { schemas: [old, pair] }];
  const bundled = [{ ...pair, $defs: { old: { ...old, $id: old.id } } }];
  for (const rest of [given, bundled]) {
    expect(["[2]", "[1]", "[2, 2]"].map((text) => fits(text, ...rest))).toEqual([true, false, false]);
  }
});

it("takes the draft of an OpenAPI description from its version", () => {
  const api = yaml("{openapi: 3.0.3, components: {schemas: {N: {minimum: 0, exclusiveMinimum: true}}}}");
  const schema = { $ref: "api.yaml#/components/schemas/N" };
  expect(["1", "0"].map((text) => fits(text, schema, { schemas: { "api.yaml": api } }))).toEqual([true, false]);
});

it("resolves $dynamicRef to the outermost anchor", () => {
  const list = yaml(`
    $schema: ${LATEST}
    $id: urn:example:list
    items: {$dynamicRef: "#item"}
    $defs: {item: {$dynamicAnchor: item, type: [string, integer]}}`);
  const texts = { $schema: LATEST, $ref: "urn:example:list", $defs: { a: { $dynamicAnchor: "item", type: "string" } } };
  expect([fits("[1]", list), fits("[[]]", list)]).toEqual([true, false]);
  expect(["[a]", "[1]"].map((text) => fits(text, texts, { schemas: [list] }))).toEqual([true, false]);
});

it("ignores keywords beside $ref only if the draft option asks for an old draft", () => {
  const schema = { $ref: "#/definitions/any", maximum: 1, definitions: { any: {} } };
  expect([undefined, "4", "7", "2020-12"].map((draft) => fits("2", schema, { draft }))).toEqual([
    false,
    true,
    true,
    false,
  ]);
  expect(fits("2", { $schema: DRAFT_7, ...schema }, { draft: "7" })).toBe(false);
});

it("resolves each local file from its own folder", async () => {
  const folder = folderWith({ "leaf.json": '{"$id": "leaf.json", "type": "string"}' });
  mkdirSync(join(folder, "sub"));
  writeFileSync(join(folder, "sub/leaf.json"), '{"type": "integer"}');
  const main = "$id: https://schemas.invalid/v1/main.json\nitems: [$ref: ../leaf.json, $ref: leaf.json]";
  writeFileSync(join(folder, "sub/main.yaml"), main);
  const schema = await readDocument(join(folder, "sub/main.yaml"));
  expect(["[a, 1]", "[1, 1]", "[a, a]"].map((text) => fits(text, schema))).toEqual([true, false, false]);
});

it.each([
  ["properties:\n  a: {type: strng}", ["properties", "a", "type"], 2, 'did you mean "string"'],
  ["allOf:\n  - {}\n  - minimum: '1'", ["allOf", 1, "minimum"], 3, "must be a number"],
  ["items:\n  pattern: (", ["items", "pattern"], 2, "not a regular expression"],
  ["patternProperties:\n  '[': {}", ["patternProperties", "["], 2, "not a regular expression"],
  ["not:\n  $ref: '#/definitions/none'", ["not", "$ref"], 2, "leads nowhere"],
  ["$ref: '#/parts/a'\nparts:\n  a: {required: a}", ["parts", "a", "required"], 3, "must be an array"],
  ["$ref: '#/title'\ntitle: a", ["title"], 2, "must be an object or a boolean"],
  ["title: a\n$schema: urn:example:mine", ["$schema"], 2, "unknown draft"],
  ["allOf:\n  - $ref: '#'", [], 1, "refers to itself"],
])("names the place of the fault in %j", (schema, path, line, words) => {
  expect(errorOf(() => messages("1", schema))).toMatchObject({
    code: "INVALID_SCHEMA",
    path,
    position: { line },
    message: expect.stringContaining(words),
  });
});

it("names the file of a fault in a referenced schema", async () => {
  const folder = folderWith({
    "a.json": '{"$ref": "b.yaml"}',
    "b.yaml": "\ntype: 1",
    "c.json": '{"$ref": "d.json"}',
    "d.json": "{\n]",
  });
  for (const [main, broken] of [
    ["a.json", "b.yaml"],
    ["c.json", "d.json"],
  ]) {
    const schema = await readDocument(join(folder, main));
    expect(errorOf(() => messages("1", schema))).toMatchObject({
      code: "INVALID_SCHEMA",
      filename: join(folder, broken),
      position: { line: 2 },
    });
  }
});

it("takes slips that leave the meaning clear", () => {
  const schema = {
    $schema: DRAFT_4,
    required: [],
    enum: [1, 1],
    $ref: "#/definitions/List<a b>",
    definitions: { "List<a b>": {} },
  };
  expect(["1", "2"].map((text) => fits(text, schema))).toEqual([true, false]);
});

it.each([{ draft: "5" }, { schemas: "a.json" }, null])("refuses the options %j", (options) => {
  expect(errorOf(() => messages("1", {}, options)).code).toBe("INVALID_ARGUMENT");
});
