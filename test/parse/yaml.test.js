import { describe, expect, it } from "vitest";
import { marshal, parse, stringify, unmarshal, unmarshalAll } from "../../src/index.js";
import * as withoutYaml from "../../src/json.js";
import { fixture } from "../support/fixtures.js";
import { errorOf } from "../support/helpers.js";

const YAML = { format: "yaml" };

it.each([
  [
    "[0x1F, 0o17, 0750, 1e3, 1_000, no, ~, 12:30, 2001-01-01, 12345678901234567890]",
    '[31,15,750,1000,"1_000","no",null,"12:30","2001-01-01",12345678901234567890]',
  ],
  ["%YAML 1.1\n---\non: [0750, 1_000, no, 1:30, 0b11, 2001-01-01]", '{"on":[488,1000,false,90,3,"2001-01-01"]}'],
  ['[!!str 1, !!int "2", !Ref 3, ! 4, !!binary AA==, !!null ""]', '["1",2,"3","4","AA==",null]'],
  ["200: a\n0x10: b\n? [x, y]\n: c\n~: d", '{"200":"a","0x10":"b","[x, y]":"c","~":"d"}'],
  ["a: &a {x: 1, y: 1}\nb: {z: 0, <<: [*a, {w: 2, x: 2}], y: 3}", '{"a":{"x":1,"y":1},"b":{"z":0,"x":1,"w":2,"y":3}}'],
  ["a: 1\n<<: {m: 1}\na: 2", '{"a":2,"m":1}'],
  ['"<<": {a: 1}\nb: {<<: 5}', '{"<<":{"a":1},"b":{"<<":5}}'],
  ["\ufeff- a\r- |\r  b\r", '["a","b\\n"]'],
  ["? a\n! <<: {}", '{"a":null,"<<":{}}'],
])("reads %j", (text, json) => {
  const doc = unmarshal(text, YAML);
  expect([stringify(doc.root), marshal(doc)]).toEqual([json, text]);
});

it("parse makes merged keys the map's own", () => {
  const map = parse("z: 1\n<<: {b: 2, a: 3}", YAML);
  map.delete("b");
  expect(stringify(map.sortKeys())).toBe('{"a":3,"z":1}');
});

it("reports tags and spelling", () => {
  const [doc] = unmarshalAll(fixture("service.yaml"), YAML);
  expect([
    doc.tag("routes[1].queue"),
    doc.tag("routes"),
    doc.source("routes[0].timeout"),
    doc.source("routes[0].stops"),
  ]).toEqual(["!Ref", undefined, "2.50", '[quay, "mill lane", 0x1F]']);
});

describe("streams", () => {
  it.each([
    ["a\n---\nb\n", ["a\n", "---\nb\n"]],
    ["a\n...\n# c\n%YAML 1.2\n---\nb", ["a\n...\n", "# c\n%YAML 1.2\n---\nb"]],
    ["...\na\n---\n", ["...\na\n", "---\n"]],
    ["# only\n", ["# only\n"]],
  ])("%j splits between its documents", (text, parts) => expect(unmarshalAll(text, YAML).map(marshal)).toEqual(parts));

  it("get the markers they need when documents are added, removed or reordered", () => {
    const [first, second] = unmarshalAll("\ufeffa: 1\r\n---\r\nb: 2", YAML);
    const added = unmarshal("%YAML 1.1\n---\nc: 3\n", YAML);
    expect(marshal([second, first, added])).toBe(
      "\ufeff---\r\nb: 2\r\n---\r\na: 1\r\n...\r\n%YAML 1.1\r\n---\r\nc: 3\r\n",
    );
  });
});

it.each([
  ["a:\n\tb: 1", "TAB_INDENT", 2, 1],
  ["a: *nowhere", "INVALID_ALIAS", 1, 4],
  ["&a [*a]", "INVALID_ALIAS", 1, 5],
  ["a: 1\n---\nb: 2", "MULTIPLE_DOCUMENTS", 2, 1],
  ['a: "\\q"', "INVALID_STRING", 1, 5],
  ['a: "C:\\"\nb: "c"\n', "INVALID_STRING", 1, 8],
  ["a: 'it''\nb: 'c'\n", "INVALID_STRING", 1, 8],
  ["? a\n- dropped\n", "INVALID_YAML", 2, 1],
  ["%YAML 1.2\n%YAML 1.2\n---\n", "INVALID_YAML", 2, 1],
  ["a:\xa01\nb: 2", "UNEXPECTED_TOKEN", 1, 3],
  ["a\0: 1", "UNEXPECTED_TOKEN", 1, 2],
])("%j is %s", (text, code, line, column) => {
  expect(errorOf(() => parse(text, YAML))).toMatchObject({ code, position: { line, column } });
});

it("ordoc/json says where YAML is", () => {
  expect(errorOf(() => withoutYaml.parse("a", YAML)).message).toContain('use "ordoc"');
});

it("an entry without a key must line up with the others", () => {
  const error = errorOf(() => parse("a:\n  b: 1\n    : [x]\nd: 2\n", { format: "yaml" }));
  expect([error.code, error.position.line]).toEqual(["BAD_INDENT", 3]);
  expect(parse("a:\n  b: 1\n  : 2\n", { format: "yaml" }).get("a").get("")).toBe(2);
});
