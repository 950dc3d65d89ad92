import { describe, expect, it } from "vitest";
import { fits, messages } from "./support.js";

const URIS = {
  4: "http://json-schema.org/draft-04/schema#",
  6: "http://json-schema.org/draft-06/schema#",
  7: "http://json-schema.org/draft-07/schema#",
  2019: "https://json-schema.org/draft/2019-09/schema",
  2020: "https://json-schema.org/draft/2020-12/schema",
};

const draftsWhere = (holds) =>
  Object.keys(URIS)
    .filter((draft) => holds(`$schema: "${URIS[draft]}"`))
    .map(Number);

it.each([
  ["const: 2", "1", [6, 7, 2019, 2020]],
  ["contains: {type: string}", "[1]", [6, 7, 2019, 2020]],
  ["propertyNames: {maxLength: 1}", "ab: 1", [6, 7, 2019, 2020]],
  ["if: {}, then: {type: string}", "1", [7, 2019, 2020]],
  ["if: {not: {}}, else: {type: string}", "1", [7, 2019, 2020]],
  ["contains: {}, minContains: 2", "[1]", [2019, 2020]],
  ["contains: {}, maxContains: 1", "[1, 2]", [2019, 2020]],
  ["dependencies: {a: [b]}", "a: 1", [4, 6, 7, 2019, 2020]],
  ["dependentRequired: {a: [b]}", "a: 1", [2019, 2020]],
  ["dependentSchemas: {a: {required: [b]}}", "a: 1", [2019, 2020]],
  ["unevaluatedProperties: false", "a: 1", [2019, 2020]],
  ["unevaluatedItems: false", "[1]", [2019, 2020]],
  ["contains: {}, unevaluatedItems: false", "[1]", [2019]],
  ["prefixItems: [type: string]", "[1]", [2020]],
  ["type: array, items: {$recursiveRef: '#'}", "[1]", [2019]],
  ["type: array, items: {$dynamicRef: '#'}", "[1]", [2020]],
])("%s refuses %s in the drafts %j", (keywords, text, drafts) => {
  expect(draftsWhere((draft) => !fits(text, `{${draft}, ${keywords}}`))).toEqual(drafts);
});

it("takes any value for a keyword that the draft lacks", () => {
  expect(messages("1", { $schema: URIS[6], if: "it rains" })).toEqual([]);
  expect(messages("1", { $schema: URIS[2020], $recursiveAnchor: true })).toEqual([]);
});

describe.each([
  "title: 1",
  "description: null",
  "examples: {a: 1}",
  "deprecated: since 2.0",
  "readOnly: 'true'",
  "writeOnly: 0",
  "$comment: [a]",
  "contentMediaType: 1",
  "contentSchema: text",
  "definitions: {unused: {type: text}}",
  "$defs: {note: text}",
])("the malformed %s", (annotation) => {
  it("changes no verdict in any draft", () => {
    const schemaIn = (draft) => `{${draft}, items: {type: string, ${annotation}}}`;
    const isRight = (draft) => fits("[a]", schemaIn(draft)) && !fits("[1]", schemaIn(draft));
    expect(draftsWhere(isRight)).toEqual([4, 6, 7, 2019, 2020]);
  });
});

it("still refuses a malformed schema for a key with the name of an annotation", () => {
  expect(() => messages("{}", "properties: {description: text}")).toThrow("#/properties/description must be");
});

it("finds a malformed annotation in a schema that is the document", () => {
  expect(messages("title: 1", { $ref: URIS[7] })).toEqual(["title must be a string, not the number 1"]);
});
