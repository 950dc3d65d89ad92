// Edits whose text would be fine as YAML, but not once the template's engine has run.
import { describe, expect, it } from "vitest";
import { marshal, unmarshal, unmarshalAll } from "../../src/index.js";
import { errorOf } from "../support/helpers.js";

const open = (text, filename = "a.yaml") => unmarshal(text, { filename });

describe("a template that is valid YAML by accident", () => {
  it.each([
    ['u: <%= "a #{b}" %>\n', { u: '<%= "a #{b}" %>' }],
    ['u: x-{{ .a | default "b #c" }}\n', { u: 'x-{{ .a | default "b #c" }}' }],
    ["l: [<%= f(1, 2) %>]\n", { l: ["<%= f(1, 2) %>"] }],
    ["l:\n  - a\n    {{- if .x }}\n  - b\n    {{- end }}\n", { l: ["a", "b"] }],
    ["n: {{ n }}\na: 1{% if x %}\nb: 2{% endif %}\n", { n: "{{ n }}", a: 1, b: 2 }],
    ['a: {{ printf "x }} # z" }}\n', { a: '{{ printf "x }} # z" }}' }],
    ["a: x-{{ .b -}}\n", { a: "x-{{ .b -}}" }],
    ["a: <%= b -%>\n", { a: "<%= b -%>" }],
    ["a: |-\n  {{- .b | nindent 2 -}}\n", { a: "{{- .b | nindent 2 -}}" }],
    ["a: <%= b.to_json %>\n", { a: "<%= b.to_json %>" }],
    ["<% if a %>\n<%= b %>\n<% end %>\n", null],
  ])("%j is read as one", (text, value) => {
    expect(JSON.parse(JSON.stringify(open(text)))).toEqual(value);
    expect(open(text).diagnostics.map(({ code }) => code)).toEqual(["NONSTANDARD"]);
  });

  // biome-ignore lint/suspicious/noTemplateCurlyInString: a pipeline's expression
  it.each(["if: ${{ a #b }}\n", "a: x{% if b %}y{% endif %}\n", 'a: "{{ b }}"\n', "a: <%= b %>\n"])(
    "%j is no template",
    (text) => expect(open(text).diagnostics).toEqual([]),
  );

  it("is none for trimming in a block scalar, which Ansible expands after it has read the YAML", () => {
    const doc = open("msg: >-\n  {%- if a -%}b{%- endif -%}\n");
    expect(marshal(doc.set("when", "{{ c }}"))).toBe('msg: >-\n  {%- if a -%}b{%- endif -%}\nwhen: "{{ c }}"\n');
  });

  it("is known by its name", () => {
    expect(errorOf(() => open('a: "{{ b }}"\n', "a.yaml.j2").set("c", "{{ 6*7 }}")).code).toBe("TEMPLATE");
  });
});

it.each([
  ["n: {{ n }}\n#{% if x %}\nb: 2\n#{% endif %}\nc: 1\n", (doc) => doc.delete("b")],
  ["n: {{ n }}\n# {% set v = 5 %}\nb: 2\nc: {{ v }}\n", (doc) => doc.delete("b")],
  ["a:\n  b: |\n    {{ s | indent(4) }}\nq: {{ n }}\n", (doc) => doc.move("a", "x.a")],
  ["a:\n  b: |\n    {{ s | indent(4) }}\nq: {{ n }}\n", (doc) => doc.copy("a.b", "b")],
  ['m: {{- include "l" . | nindent 2 }}\n  {{- include "c" . | nindent 2 }}\nn: 1\n', (doc) => doc.set("m", "x")],
])("%j refuses %s", (text, edit) => {
  const doc = open(text);
  expect([errorOf(() => edit(doc)).code, marshal(doc)]).toEqual(["TEMPLATE", text]);
});

it.each([
  ["{% for u in us %}\n- {{ u }}\n{% endfor %}\n", "-", "{% for u in us %}\n- {{ u }}\n{% endfor %}\n- 1\n"],
  ["{% for u in us %}\n{{ u }}: 2\n{% endfor %}\n", "z", "z: 1\n{% for u in us %}\n{{ u }}: 2\n{% endfor %}\n"],
  ["{{- range .a }}\n---\nk: 2\n{{- end }}\n", "z", "{{- range .a }}\n---\nk: 2\nz: 1\n{{- end }}\n"],
  ["b: 2\n{% load_yaml as d %}\nk: 2\n{% endload %}\n", "z", "b: 2\nz: 1\n{% load_yaml as d %}\nk: 2\n{% endload %}\n"],
])("in %j, a new member is written once for each document", (text, key, expected) => {
  expect(marshal(open(text).set([key], 1))).toBe(expected);
});

describe("a definition", () => {
  const definition = '{{- define "x" -}}\n- a\n{{- end }}\n';

  it("is no part of the document around it", () => {
    expect(marshal(open(`${definition}- b\n`).set([0], "c"))).toBe(`${definition}- c\n`);
  });

  it("is read if there is nothing else", () => {
    expect(open(definition).root).toEqual(["a"]);
  });
});

it("a key in a branch that cannot be read with the first is not taken to be missing", () => {
  const doc = open("m:\n  a: 1\n{{ if x }}\n  b: 1\nc: 1\n{{ else }}\n  d: 1\n{{ end }}\n");
  for (const edit of [() => doc.delete("m.d"), () => doc.set("m.d", 2)])
    expect(errorOf(edit)).toMatchObject({ code: "TEMPLATE", position: { line: 6 } });
});

it("a list of documents cannot lose one end of a condition", () => {
  const text = "{{- if .a }}\n---\nkind: A\n{{- end }}\n{{- if .b }}\n---\nkind: B\n{{- end }}\n";
  for (const doc of unmarshalAll(text, { filename: "a.yaml" }))
    expect(errorOf(() => marshal([doc])).code).toBe("TEMPLATE");
});

it("a forgotten quote does not take the next entries for its text", () => {
  const error = errorOf(() => open("a: 1\ntitle: 'Hello\ndraft: true\nsummary: the users'\n"));
  expect(error.position.line).toBe(2);
});

it.each([
  ["a: 1\nb: {{ .n }\n", [2, 4], '"}}"'],
  ["a: {{ .m }}\nb: {{ .n\n\nc: 1\n", [2, 4], '"}}"'],
  ["a: 1\n{% if x }\nb: 2\n", [2, 1], '"%}"'],
  ["a: {{ .n }}\nb: [1,, 2]\n", [2, 7], ","],
])("the fault in %j is at %j", (text, place, words) => {
  const { position, reason } = errorOf(() => open(text));
  expect([position.line, position.column]).toEqual(place);
  expect(reason).toContain(words);
});
