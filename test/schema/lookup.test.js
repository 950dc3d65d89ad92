import { describe, expect, it } from "vitest";
import { marshal, unmarshal } from "../../src/index.js";
import { schemasAt } from "../../src/schema/index.js";
import { errorOf } from "../support/helpers.js";
import { messages, yaml } from "./support.js";

const LATEST = "$schema: https://json-schema.org/draft/2020-12/schema";

const titles = (schema, text, path, options) =>
  schemasAt(yaml(text, { tolerant: true }), yaml(schema), path, options).flatMap(({ title }) => title ?? []);

/** The keys or values that a schema offers at the "|" in a text. */
function offered(schema, marked, format = "yaml") {
  const doc = unmarshal(marked.replace("|", ""), { format, tolerant: true });
  const { path, expects } = doc.contextAt(marked.indexOf("|"));
  const wordsOf = (found) =>
    expects === "key" ? Object.keys(found.properties ?? {}) : (found.enum ?? found.const ?? []);
  return schemasAt(doc, yaml(schema), path).flatMap(wordsOf);
}

it("gives plain copies, nearest first, without the keywords that it has followed", () => {
  const schema = {
    properties: { a: { title: "a", $ref: "#/$defs/alias", allOf: [{ minimum: 1 }, true] } },
    $defs: { alias: { $ref: "#/$defs/level" }, level: { enum: [2, 1], "x-unit": "m" } },
  };
  const expected = [{ title: "a" }, { enum: [2, 1], "x-unit": "m" }, { minimum: 1 }, {}];
  const found = schemasAt(yaml(""), schema, "a");
  expect(found).toStrictEqual(expected);
  found[1].enum.sort();
  expect(schemasAt(yaml(""), schema, "a")).toStrictEqual(expected);
  expect(messages("a: 3", schema)).toEqual(["a must be 2 or 1, not the number 3"]);
});

describe("members", () => {
  const schema = `
    ${LATEST}
    properties:
      port: {title: named}
      gone: false
      pair: {prefixItems: [title: first], items: {title: rest, properties: {id: {title: id}}}}
      map: {properties: {"0": {title: zero}}}
      rest: {allOf: [{properties: {a: {title: a}}, prefixItems: [title: a]}], unevaluatedProperties: {title: key}, unevaluatedItems: {title: item}}
    patternProperties: {"^p.*t$": {title: patterned}}
    additionalProperties: {title: other}`;

  it.each([
    ["", ["port"], ["named", "patterned"]],
    ["", "pit", ["patterned"]],
    ["", "constructor", ["other"]],
    ["", "__proto__", ["other"]],
    ["", "gone", []],
    ["", "port.deeper", []],
    ["", "pair[0]", ["first"]],
    ["", ["pair", 4e9, "id"], ["id"]],
    ["pair: []", "/pair/0", ["first"]],
    ["pair: [1]", "pair.-", ["rest"]],
    ["pair: [1]", ["pair", -1], []],
    ["pair: text", "pair[1].id", ["id"]],
    ["map: {}", ["map", 0], ["zero"]],
    ["", "rest.a", ["a"]],
    ["", "rest.b", ["key"]],
    ["", "rest[0]", ["a"]],
    ["", "rest[1]", ["item"]],
  ])("in %j, %j has %j", (text, path, expected) => expect(titles(schema, text, path)).toEqual(expected));
});

describe.each(["oneOf", "anyOf"])("%s", (keyword) => {
  const shape = (kind, extra) =>
    `{additionalProperties: false, required: [kind, ${extra}], properties: {kind: {const: ${kind}}, size: {title: ${kind}}, ${extra}: {type: integer}}}`;
  const schema = `items: {${keyword}: [${shape("disc", "hole")}, ${shape("box", "depth")}]}`;

  it.each([
    ["- kind: box", ["box"]],
    ["- {}", ["disc", "box"]],
    ["", ["disc", "box"]],
    ["- hole: 1", ["disc"]],
    ["- kind:", ["disc", "box"]],
    ['- kind: "bo', ["disc", "box"]],
    ["- kind: oval", ["disc", "box"]],
    ["- kind: box\n  depth: deep", ["box"]],
    ["- kind: box\n  hole: 1", ["box"]],
    ["- kind: box\n- kind: disc", ["box"]],
  ])("%j leaves %j", (text, expected) => expect(titles(schema, text, [0, "size"])).toEqual(expected));

  it.each([
    ["- kind: |", ["disc", "box"]],
    ["- kind: b|", ["disc", "box"]],
    ["- kind: box|", ["disc", "box"]],
    ["- kind: disc|\n  depth: 1", ["box"]],
    ["- kind: box\n  |", ["kind", "size", "depth"]],
    ["- kind: box\n  ho|", ["kind", "size", "depth"]],
  ])("%j offers %j", (text, expected) => expect(offered(schema, text)).toEqual(expected));

  it.each([
    ['[{"kind": |', ["disc", "box"]],
    ['[{"kind": "d|}]', ["disc", "box"]],
    ['[{"kind": "box", "|"}]', ["kind", "size", "depth"]],
    ['[{"kind": "box", "ho|', ["kind", "size", "depth"]],
  ])("the JSON %j offers %j", (text, expected) => expect(offered(schema, text, "json")).toEqual(expected));
});

it("does not let a half-typed key rule out the closed branches", () => {
  const schema = "anyOf: [{properties: {id: {}, size: {}}, additionalProperties: false}, {properties: {other: {}}}]";
  expect(offered(schema, "id: 1\nsi|")).toEqual(["id", "size", "other"]);
  expect(offered(schema, '{"id": 1, "si|"}', "json")).toEqual(["id", "size", "other"]);
  expect(offered(schema, "id: 1\nsi: 1\n|")).toEqual(["other"]);
});

it("tells branches by the type of a map or an array, but not of a scalar", () => {
  const schema = "oneOf: [{title: s, type: string}, {title: a, type: array, minItems: 1}, {title: m, type: object}]";
  expect(["x", "[]", "{}"].map((text) => titles(schema, text, []))).toEqual([["s", "a", "m"], ["a"], ["m"]]);
});

it("keeps the branch with a mistake in it, though one that takes any key may yet fit", () => {
  const field = "{properties: {name: {title: name}, size: {type: integer}}}";
  for (const schema of [
    `oneOf: [{required: [link]}, ${field}]`,
    `{if: {required: [link]}, then: {}, else: ${field}}`,
  ]) {
    expect(titles(schema, "{name: a, size: big}", "name")).toEqual(["name"]);
    expect(titles(schema, "{name: a, size: big, link: b}", "name")).toEqual([]);
  }
});

it.each([
  ["via: tcp", ["then"]],
  ["via: file", ["else"]],
  ["via:", ["then", "else"]],
  ["{}", ["then", "else"]],
  ["via: tcp\nport: x", ["then"]],
])("if: %j leaves %j", (text, expected) => {
  for (const required of ["[]", "[via]"]) {
    const schema = `
      if: {required: ${required}, properties: {via: {const: tcp}}}
      then: {properties: {to: {title: then}, port: {type: integer}}}
      else: {properties: {to: {title: else}}}`;
    expect(titles(schema, text, "to")).toEqual(expected);
  }
});

it.each(["dependencies", "dependentSchemas"])("%s applies once its key is there", (keyword) => {
  const schema = `{${LATEST}, ${keyword}: {tls: {properties: {cert: {title: cert}}}}}`;
  expect(["tls: true", "tls:", "{}"].map((text) => titles(schema, text, "cert"))).toEqual([["cert"], ["cert"], []]);
});

it("takes the options of validate, and leaves the document alone", () => {
  const schemas = { "urn:x:a": { oneOf: ["a", "b"].map((title) => ({ title, properties: { k: { const: title } } })) } };
  const schema = "$ref: urn:x:a";
  expect(titles(schema, "k: !Ref a", [], { schemas })).toEqual(["a"]);
  expect(titles(schema, "k: !Ref a", [], { schemas, skipTagged: true })).toEqual(["a", "b"]);
  const doc = yaml("k: 1\n");
  schemasAt(doc, { properties: { n: { default: 1 } } }, "k.a[0]", { defaults: true });
  expect(marshal(doc)).toBe("k: 1\n");
});

it("leaves out a keyword that the draft lacks", () => {
  expect(schemasAt(yaml("1"), { title: "a", const: 1 }, [], { draft: "4" })).toEqual([{ title: "a" }]);
});

it("leaves a reference that leads nowhere as it is", () => {
  const lint = { title: "lint", $ref: "https://schemas.invalid/lint.json" };
  const schema = { anyOf: [{ properties: { name: { title: "name" }, lint } }] };
  const found = ["name", "lint", "lint.rules"].map((path) => schemasAt(yaml("lint: {}"), schema, path));
  expect(found).toEqual([[{ title: "name" }], [lint], []]);
});

it("follows a schema that holds itself", () => {
  expect(titles("{title: tree, items: {$ref: '#'}}", "[]", [0, 0, 0])).toEqual(["tree"]);
});

it.each([
  [{}, {}, [], "INVALID_ARGUMENT"],
  [yaml("1"), { type: "text" }, [], "INVALID_SCHEMA"],
  [yaml("1"), {}, "a[", "INVALID_PATH"],
])("refuses bad arguments %#", (doc, schema, path, code) => {
  expect(errorOf(() => schemasAt(doc, schema, path)).code).toBe(code);
});
