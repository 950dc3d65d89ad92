import { expect, it } from "vitest";
import { marshal, unmarshal } from "../../src/index.js";
import { validate } from "../../src/schema/index.js";
import { fits, messages, yaml } from "./support.js";

const skipTagged = true;

it.each([
  "properties: {a: {type: integer}}",
  "properties: {a: {items: {type: integer}, maxItems: 1}}",
  "properties: {a: {oneOf: [{type: array}, {minItems: 1}]}}",
  "properties: {a: {not: {minItems: 1}}}",
  "not: {properties: {a: {minLength: 1}}}",
  "oneOf: [{properties: {a: {const: 1}}}, {properties: {a: {const: 2}}}]",
  "{if: {properties: {a: {const: 1}}}, then: {}, else: {required: [b]}}",
  "{if: {properties: {a: {type: array}}}, then: {required: [b]}}",
  "const: {a: 1}",
])("a tagged value fits %s only when it is skipped", (schema) => {
  expect(messages("a: !reference [x, y]", schema, { skipTagged })).toEqual([]);
  expect(fits("a: !reference [x, y]", schema)).toBe(false);
});

it("skips tagged items, aliases and roots, and nothing else", () => {
  const schema = { uniqueItems: true, type: "array", items: { type: "integer" } };
  expect(messages("[&a !Ref x, *a, !!str 1, z]", schema, { skipTagged })).toEqual([
    '[2] must be an integer, not the string "1"',
    '[3] must be an integer, not the string "z"',
  ]);
  expect(fits("!include other.yaml", schema, { skipTagged })).toBe(true);
});

it("still checks the key of a skipped value", () => {
  expect(fits("a: !Ref x", { additionalProperties: false }, { skipTagged })).toBe(false);
  expect(fits("{a: !Ref x, b: 1}", { not: { required: ["a", "b"] } }, { skipTagged })).toBe(false);
});

it("adds no default inside a skipped value, or from a branch that it leaves open", () => {
  const doc = yaml("a: !If {}\n");
  const schema = yaml(`
    properties: {a: {properties: {x: {default: 1}}}}
    if: {properties: {a: {const: 1}}}
    then: {properties: {y: {default: 1}}}
    else: {properties: {z: {default: 1}}}`);
  expect(validate(doc, schema, { skipTagged, defaults: true })).toEqual([]);
  expect(marshal(doc)).toBe("a: !If {}\n");
});

const service = yaml(`
  additionalProperties: false
  required: [port]
  properties:
    port: {type: integer}
    labels: {type: object, additionalProperties: false, required: [app], properties: {app: {type: string}, tier: {}}}
    hosts: {type: array, items: {format: hostname}}`);

const faultPaths = (doc) => validate(doc, service).map(({ path }) => path.join("."));
const template = (text) => unmarshal(text, { filename: "service.yaml" });

it.each([
  ["port: {{ .Values.port }}\nlabels: 1\n", ["labels"]],
  ["port: &p {{ .Values.port }}\nlabels: *p\n", []],
  ['port: {{ .Port }}\nhosts:\n  {{- range .Hosts }}\n  - "www.{{ . }}"\n  {{- end }}\n', []],
  ["port: 1\nlabels:\n  {{ .Key }}: 1\n", []],
  ["port: 1\nlabels:\n  {{- toYaml .Labels | nindent 2 }}\nhosts:\n", ["hosts"]],
  ['port: 1\nlabels:\n  {{- include "labels" . | nindent 2 }}\n  tier: a\n', []],
  ['labels:\n  tier: a\n  {{- include "labels" . | nindent 2 }}\n', [""]],
  ['labels:\n  tier: a\n{{ include "port" . }}\n', ["labels"]],
  ["{{- if .Port }}\nport: x\n{{- end }}\nprot: {{ .Port }}\n", ["port", "prot"]],
])("what the template %j fills in fits any schema", (text, paths) => {
  expect(faultPaths(template(text))).toEqual(paths);
});

it("checks a value that has replaced a placeholder", () => {
  expect(faultPaths(template("port: {{ .Values.port }}\n").set("port", "x"))).toEqual(["port"]);
});
