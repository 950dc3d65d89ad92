import { describe, expect, it } from "vitest";
import { marshal, parse, unmarshal, unmarshalAll } from "../../src/index.js";
import { errorOf } from "../support/helpers.js";

const open = (text, options) => unmarshalAll(text, { filename: "a.yaml", ...options });
const valuesOf = (text, options) => JSON.parse(JSON.stringify(open(text, options)));
const warningsOf = (text) =>
  open(text).flatMap((doc) => doc.diagnostics.map(({ code, severity, position }) => [code, severity, position.line]));

const UNITY =
  "%YAML 1.1\n%TAG !u! tag:example.com,2000:\n--- !u!1 &1\nA: 1\n--- !u!4 &2 stripped\nB: 0000e000\nC: 'one\n\n'\n";

describe("templates", () => {
  it.each([
    ["a: {{ x }}\nb: [{{ y }}, {c: {{ z }}}]\n", { a: "{{ x }}", b: ["{{ y }}", { c: "{{ z }}" }] }],
    ["{{ k }}-a: {{{ v }}}\n", { "{{ k }}-a": "{{{ v }}}" }],
    ['a: "{{ printf "%s\\n" .x }}\\t"\n', { a: '{{ printf "%s\\n" .x }}\t' }],
    ["a: '{{ x | default('}}') }}'\n", { a: "{{ x | default('}}') }}" }],
    ['a: {{ {"b": {"c": 1}} | f }}x\n', { a: '{{ {"b": {"c": 1}} | f }}x' }],
    ["a: {{ f(1,\n2) }}!\nb: 1\n", { a: "{{ f(1, 2) }}!", b: 1 }],
    ["a: {% if x %}1{% else %}2{% endif %}\n", { a: "{% if x %}1{% else %}2{% endif %}" }],
    ['a: [{{ range . }}"b: c", {{ end }}]\n', { a: ['{{ range . }}"b: c", {{ end }}'] }],
    ['a: ["b"{{ if c }}, "d"{{ end }}]\n', { a: ["b"] }],
    ["a: {{ end }}x\n", { a: "{{ end }}x" }],
    ["pool:\n  {{ pool }}\n", { pool: "{{ pool }}" }],
    ["a: [\n  {{ x }}!,\n  {{ y }}\n]\n", { a: ["{{ x }}!", "{{ y }}"] }],
    ['{{ include "x" . }}\n', '{{ include "x" . }}'],
    ["v: @project.version@\nl: [@a@]\n", { v: "@project.version@", l: ["@a@"] }],
    ['h: <%= a ? "b" : "c" %>\n<% l.each do |x| %>\nk: 1\n<% end %>\n', { h: '<%= a ? "b" : "c" %>', k: 1 }],
    ["{{#if a}}\nx: 1\n{{else}}\ny: 2\n{{/if}}\n{{!-- a }} b --}}\n", { x: 1, y: 2 }],
    ['l:\n  {{- include "l" . | nindent 2 }}\nm:{{ toYaml . | nindent 2 }}\n', { l: null, m: null }],
    ['l: {{- include "l" . | nindent 2 }}\n  a: 1\n', { l: { a: 1 } }],
    ["a:{% if x %} &n{% endif %}\n  b: 1\nc: *n\n", { a: { b: 1 }, c: { b: 1 } }],
    ["l:\n  {% if a %}- x{% endif %}\n  - y {# why #}\n", { l: ["x", "y"] }],
    ["{{ if a -}} s: {{- else -}} t: {{- end }}\n  u: 1\n", { s: { u: 1 } }],
    ["{% set m = {\n  'a': 1,\n} %}\n{{/* it's\n: x */}}\na: 1\n", { a: 1 }],
    ["{% macro m() %}\nnot: yaml: here\n{% endmacro %}\n{% comment %}\nb: 1\n{% endcomment %}\na: 1\n", { a: 1 }],
    ["k:\n{{ if a }}\n  x: 1\n{{ else }}\n  {}\n{{ end }}\n", { k: { x: 1 } }],
    [
      "a: |\n  {{ x }}\n{{ y | indent 2 }}\n  z\n  {{- if b }}\nc: 1\n{{- end }}\n",
      { a: "{{ x }}\n{{ y | indent 2 }}\nz\n", c: 1 },
    ],
    [
      "{# c #}\na: >\n  {% if b %}\n    c\n  {% else %} d\n  {% endif %}\n",
      { a: "{% if b %}\n  c\n{% else %} d {% endif %}\n" },
    ],
    ["a: &{{ n }} {{ x }}!\nb: &{{ m }} 2\nc: *{{ n }}\n", { a: "{{ x }}!", b: 2, c: "{{ x }}!" }],
    ["\ufeff{{ if a }}\r\nb: 1\r\n\t{{ end }}\r\n", { b: 1 }],
  ])("reads %j", (text, value) => {
    expect(valuesOf(text)).toEqual([value]);
    expect(marshal(open(text))).toBe(text);
    expect(warningsOf(text)).toEqual([["NONSTANDARD", "warning", expect.any(Number)]]);
  });

  it("lets a condition span documents", () => {
    expect(valuesOf("{{- if a }}\n---\na: 1\n---\nb: 2\n{{- end }}\n")).toEqual([{ a: 1 }, { b: 2 }]);
  });

  it("reads valid YAML as the standard does, but for a bare placeholder", () => {
    const valid = `a: \${{ x }}\nb: "{{ f(\\"y\\") }}"\nc: {{d: 1}: 2}\ne: <%= f %>\n`;
    expect(valuesOf(valid)).toEqual(valuesOf(valid, { lenient: false }));
    expect(warningsOf(valid)).toEqual([]);
    expect(valuesOf(`${valid}g: {{h}}\n`)).toEqual([{ ...valuesOf(valid)[0], g: "{{h}}" }]);
    expect(valuesOf("g: {{h}}\n", { lenient: false })).toEqual([{ g: { "{h}": null } }]);
  });

  it("counts a key as repeated only within one branch", () => {
    const branches = "{% if a %}\nk: 1\n{% else %}\nk: 2\n{% endif %}\n";
    expect(valuesOf(branches, { duplicateKeys: "error" })).toEqual([{ k: 2 }]);
    expect(errorOf(() => open(`${branches}j: 1\nj: 2\n`, { duplicateKeys: "error" })).code).toBe("DUPLICATE_KEY");
  });

  it("is known by its name or its start, and to parse", () => {
    for (const filename of ["init.sls", "a.yml.j2", "notes"])
      expect(parse("{% set a = 1 %}\nb: {{ a }}\n", { filename }).get("b")).toBe("{{ a }}");
    expect(errorOf(() => parse('{{"a": 1}}', { filename: "notes" })).code).toBe("UNEXPECTED_TOKEN");
  });

  it("lists only the real faults of a tolerant read", () => {
    const [doc] = open("{{ if a }}\nb: {{ c }}!\nd: *e\n{{ end }}\n", { tolerant: true });
    expect(doc.diagnostics.map(({ code }) => code)).toEqual(["NONSTANDARD", "INVALID_ALIAS"]);
    expect(doc.get("b")).toBe("{{ c }}!");
    expect(open("a: *b\nc: {{ d }}\n", { tolerant: true })[0].get("c")).toBe("{{ d }}");
  });
});

describe("what other readers accept", () => {
  it.each([
    ['en:\n  help: "one\\\ntwo\n\nthree"\n  id: 1\n', [{ en: { help: "onetwo\nthree", id: 1 } }], [2]],
    ['s:\n  a: [ # ]\n  "]",\n  b\n  c\n  ]\nt: {\nu: 1\n}\n', [{ s: { a: ["]", "b c"] }, t: { u: 1 } }], [2]],
    [`a: 1\n${"k".repeat(1100)}: 2\n`, [{ a: 1, ["k".repeat(1100)]: 2 }], [2]],
    ["%YAML:1.0\nwidth: 8\n", [{ width: 8 }], [1]],
    [UNITY, [{ A: 1 }, { B: "0000e000", C: "one\n" }], [5, 5, 7]],
    ["t: |\n  \"open\nu: 'x\ny'\n", [{ t: '"open\n', u: "x y" }], [3]],
  ])("reads case %#, with a warning for each kind", (text, values, lines) => {
    expect(valuesOf(text)).toEqual(values);
    expect(marshal(open(text))).toBe(text);
    expect(warningsOf(text)).toEqual(lines.map((line) => ["NONSTANDARD", "warning", line]));
    expect(errorOf(() => open(text, { lenient: false })).advice).toEqual({ option: "lenient", value: true });
  });

  it("edits a later Unity object", () => {
    const docs = unmarshalAll(UNITY, { filename: "a.unity" });
    expect([docs[1].tag([]), docs[1].set("B", 5).source("B")]).toEqual(["!u!4", "5"]);
    expect(marshal(docs)).toBe(UNITY.replace("0000e000", "5"));
  });

  it("indents what it copies from lines with too little indentation", () => {
    const [doc] = open('s:\n  a: [\n  x\n  ]\n  b: "p\nq"\n');
    const copy = unmarshal("", { format: "yaml" }).set("t", doc.get("s"));
    expect(marshal(copy)).toBe('t:\n  a:\n    - x\n  b: "p\n    q"\n');
  });

  it("merges under a tagged key in every mode", () => {
    const doc = unmarshal("a: &a {x: 1}\nb:\n  !!merge <<: *a\nc:\n  !!str <<: *a\n", { format: "yaml" });
    expect([doc.get("b.x"), doc.has("c.x")]).toEqual([1, false]);
    expect(marshal(doc.set("b.z", 2))).toContain("b:\n  !!merge <<: *a\n  z: 2\n");
  });
});

describe("faults", () => {
  it.each([
    ['a: "x\nb: "y"\n', 1],
    ['a: "x\ny"\nb: "z\nc: "w"\n', 3],
    ['{{ if a }}\nb: {{ c }}!\nd: "x\ne: "y"\n{{ end }}\n', 3],
    ['k:\n{{ if a }}\n  x: 1\n{{ else }}\n  y: "a\n{{ end }}\nz: "1"\n', 5],
    ["{% set a = [\n] %}\nb:\n\tc: 1\n", 4],
    ["a: [1,\nb: [2]\n", 2],
    ['a: {{ b\nc: "{{ d("}}") }}"\n', 1],
  ])("reports the real one in %j, and advises nothing that would fail", (text, line) => {
    const { position, excerpt } = errorOf(() => open(text));
    expect(position.line).toBe(line);
    expect(excerpt).toContain(text.split("\n")[line - 1].trim());
    expect(errorOf(() => open(text, { lenient: false })).advice).toBeUndefined();
  });

  it("says that a text is a template when it is read strictly", () => {
    const { reason, advice } = errorOf(() => unmarshal("{{ if a }}\nb: 1\n{{ end }}\n", { format: "yaml" }));
    expect(reason).toBe("This is a template, which is not standard YAML; read it with the lenient option");
    expect(advice).toEqual({ option: "lenient", value: true });
  });

  it.each(["{{ `", "<% ", "{{/* ", "{% if a %}\n"])("gives up on %j without end", { tags: "slow" }, (piece) => {
    expect(errorOf(() => open(`a: b: ${piece.repeat(3000)}`)).position.line).toBe(1);
  });
});
