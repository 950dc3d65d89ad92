import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { marshal } from "../../src/index.js";
import { readDocument } from "../../src/node/index.js";
import { validate } from "../../src/schema/index.js";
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

describe.each(["https://schemas.invalid/lint.json", "#/definitions/none", "#none"])("the unknown $ref %s", ($ref) => {
  const lint = { $ref };
  const schema = { additionalProperties: false, properties: { name: { type: "string" }, linter: lint } };

  it("does no harm where the document does not reach it", () => {
    expect(["name: a", "name: 1"].map((text) => messages(text, schema).length)).toEqual([0, 1]);
    expect(messages("linter: !Ref a", schema, { skipTagged: true })).toEqual([]);
    expect(messages("1", { if: { type: "string" }, else: true, anyOf: [true, lint] }, { defaults: true })).toEqual([]);
  });

  it("does no harm in a branch that is ruled out, whatever the order of the keys and the other faults", () => {
    const branches = [
      { properties: { x: lint, k: { const: 1 } } },
      { properties: { k: { const: 2 }, y: { type: "string" } } },
    ];
    expect(messages("{x: 1, k: 2}", { oneOf: branches })).toEqual([]);
    expect(messages("{x: 1, k: 2, y: 1}", { oneOf: branches })).toEqual(["y must be a string, not the number 1"]);
  });

  it("is an error in a shared schema that a branch which is ruled out has reached first", () => {
    const shared = { $ref: "#/$defs/shared" };
    const anyOf = [{ allOf: [shared, { required: ["k"] }] }, shared];
    expect(errorOf(() => messages("x: 1", { anyOf, $defs: { shared: { properties: { x: lint } } } })).code).toBe(
      "INVALID_SCHEMA",
    );
  });

  it("is not reached by a key that is only like its own", () => {
    expect(messages("{lintre: {}, name: 1}", schema)).toEqual([
      'lintre is not a known key; did you mean "linter"?',
      "name must be a string, not the number 1",
    ]);
  });

  it.each([
    ["linter: {}", schema],
    ["{name: 1, linter: {}}", schema],
    ["1", { anyOf: [{ type: "string" }, lint] }],
    ["1", { oneOf: [{}, lint] }],
    ["1", { not: lint }],
    ["1", { if: lint, else: {} }],
    ["[1]", { contains: lint }],
    ["a: 1", { propertyNames: lint }],
    ["null", { nullable: true, allOf: [lint] }],
    ["a: 1", { $schema: LATEST, anyOf: [true, lint], unevaluatedProperties: true }],
  ])("is an error where %s reaches it in %j", (text, reaching) => {
    expect(errorOf(() => messages(text, reaching))).toMatchObject({
      code: "INVALID_SCHEMA",
      message: expect.stringContaining("leads nowhere"),
    });
  });

  it("takes the defaults back when it is reached", () => {
    const doc = yaml("linter: 1\n");
    const withDefault = { properties: { name: { default: "a" }, linter: lint } };
    expect(errorOf(() => validate(doc, withDefault, { defaults: true })).code).toBe("INVALID_SCHEMA");
    expect(marshal(doc)).toBe("linter: 1\n");
  });
});

it.each([
  [LATEST, "#a", "{$anchor: a, type: integer}", "{$anchor: a, type: string}"],
  [LATEST, "#a", "{$dynamicAnchor: a, type: integer}", "{$dynamicAnchor: a, type: string}"],
  [LATEST, "urn:x:a", "{$id: 'urn:x:a', type: integer}", "{$id: 'urn:x:a', type: string}"],
  [DRAFT_7, "#a", "{$id: '#a', type: integer}", "{$id: '#a', type: string}"],
])("in %s, %s under an unknown keyword counts only if there is no other", ($schema, name, stray, real) => {
  const schema = `$schema: ${$schema}\n$ref: "${name}"\nx-old: [${stray}]\n`;
  expect(["1", "a"].map((text) => fits(text, schema))).toEqual([true, false]);
  expect(["1", "a"].map((text) => fits(text, `${schema}$defs: {a: {allOf: [${real}]}}`))).toEqual([false, true]);
});

it("takes an $anchor in draft 7 only if no $id has its name", () => {
  const stray = "$ref: '#a'\ndefinitions:\n  stray: {$anchor: a, type: integer}\n";
  expect([fits("1", stray), fits("1", `${stray}  real: {$id: '#a', type: string}`)]).toEqual([true, false]);
});

it("prefers a given schema to an $id under an unknown keyword", () => {
  const schema = { $ref: "urn:x:a", "x-old": { $id: "urn:x:a", type: "integer" } };
  expect(fits("a", schema, { schemas: { "urn:x:a": { type: "string" } } })).toBe(true);
});
