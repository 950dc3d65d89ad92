// Templates of JSON, and those of ytt.
import { describe, expect, it } from "vitest";
import { format, marshal, unmarshal, unmarshalAll } from "../../src/index.js";
import { errorOf } from "../support/helpers.js";
import { expectEdit, expectRefusal } from "../support/template-edits.js";

const yaml = (text) => unmarshal(text, { format: "yaml", lenient: true });
const plain = (doc) => JSON.parse(JSON.stringify(doc));

describe("a template of JSON", () => {
  const filename = "config.json.j2";
  const text = `{
  "size": {{ size }},
{% if named %}
  "name": "{{ name | default("a") }}-web",
{% endif %}
  "tags": []
}
`;

  it.each([
    [text, { size: "{{ size }}", name: '{{ name | default("a") }}-web', tags: [] }],
    ['<% a = 1 %>\n{"a":<%= a %>,\t"b":[<%= b %>]}', { a: "<%= a %>", b: ["<%= b %>"] }],
    ['{"a": {% if b %}1{% else %}2{% endif %}}', { a: "{% if b %}1{% else %}2{% endif %}" }],
    ['{\n{% if a %}\n"a": 1\n{% else %}\n"b": 2\n{% endif %}\n}', { a: 1, b: 2 }],
    ["[\n{% if a %}\n{{ a }}\n{% else %}\n{{ b }}\n{% endif %}\n]", ["{{ a }}", "{{ b }}"]],
  ])("is read: %j", (input, value) => {
    const doc = unmarshal(input, { filename });
    expect([plain(doc), marshal(doc)]).toEqual([value, input]);
  });

  it.each([
    [(doc) => doc.set("size", "big"), "{{ size }}", '"big"'],
    [(doc) => doc.set("size", "a\nb\n"), "{{ size }}", '"a\\nb\\n"'],
    [(doc) => doc.set("size", yaml("{{ other }}")), "{{ size }}", "{{ other }}"],
    [(doc) => doc.rename("size", "count"), '"size"', '"count"'],
    [(doc) => doc.append("tags", "a"), "[]", '[\n    "a"\n  ]'],
    [(doc) => doc.set("on", yaml("a: 0x10 # why\nb: c")), "[]", '[],\n  "on": {\n    "a": 16,\n    "b": "c"\n  }'],
    [(doc) => doc.delete("size"), '  "size": {{ size }},\n', ""],
  ])("takes JSON: %s", (edit, from, to) => expectEdit(text, edit, text.replace(from, to), filename));

  it("keeps its commas right under every condition", () => {
    expectRefusal(text, (doc) => doc.delete("tags"), /comma/, 7, filename);
  });

  it.each([
    [(doc) => doc.setComments("size", { above: "why" }), "COMMENT_NOT_ALLOWED"],
    [(doc) => doc.set("size", Number.NaN), "INVALID_VALUE"],
    [(doc) => doc.setTag("size", "!a"), "TEMPLATE"],
    [(doc) => doc.set("size", "{{ secret }}"), "TEMPLATE"],
  ])("takes nothing else: %s", (edit, code) => {
    expect(errorOf(() => edit(unmarshal(text, { filename }))).code).toBe(code);
  });

  it("has no entries if it is one generated value", () => {
    const generated = "<% box = {} %>\n<%= box.to_json %>\n";
    expectRefusal(generated, (doc) => doc.set("a", 1), /written by this action/, 2, "a.json.erb");
  });

  it.each([
    ['[\n  "a"{% if x %},\n  "b"{% endif %}\n]\n', 2],
    ['{% set a = 1 %}\n{\n  "a": "{% if a %}", "b": "{% endif %}"\n}\n', 3],
    ['{\n  "a": {{ a }}\n  "b": 1\n}\n', 3],
  ])("is refused as a template if it cannot be followed: %j", (input, line) => {
    const error = errorOf(() => unmarshal(input, { filename }));
    expect(error).toMatchObject({ code: "TEMPLATE", message: expect.stringMatching(/template/), position: { line } });
    const tolerated = unmarshal(input, { filename, tolerant: true });
    expect([marshal(tolerated), tolerated.diagnostics.some(({ code }) => code === "TEMPLATE")]).toEqual([input, true]);
  });

  it("is plain JSON if all its actions are in strings", () => {
    expect(unmarshal('{"a": "{{ a }}"}', { filename }).format).toBe("json");
  });
});

describe("a template of ytt", () => {
  const text = `#@ load("@ytt:data", "data")
---
port: #@ data.values.port
#@ if hot:
fan: 2
#@ end
#@overlay/match missing_ok=True
size: 1
note: |
  #@ end
hosts:
#@ for host in hosts:
- #@ host
#@ end
`;

  it("has its expressions as values", () => {
    const values = { port: "#@ data.values.port", fan: 2, size: 1, note: "#@ end\n", hosts: ["#@ host"] };
    expect(plain(unmarshal(text, { filename: "a.yml" }))).toEqual(values);
  });

  it.each([
    [(doc) => doc.set("port", 80), "#@ data.values.port", "80"],
    [(doc) => doc.delete("fan"), "fan: 2\n", ""],
    [(doc) => doc.delete("size"), "#@overlay/match missing_ok=True\nsize: 1\n", ""],
    [(doc) => doc.append("hosts", "{{ a }}"), "host\n#@ end\n", 'host\n#@ end\n- "{{ a }}"\n'],
    [(doc) => doc.setComments("fan", { above: "why", beside: "so" }), "fan: 2", "#! why\nfan: 2 #! so"],
  ])("takes %s", (edit, from, to) => expectEdit(text, edit, text.replace(from, to)));

  it.each([
    [(doc) => doc.sortKeys(), /across a directive/, 9],
    [(doc) => doc.delete("hosts"), /this directive/, 12],
    [(doc) => doc.set("port.a", 1), /written by this action/, 3],
    [(doc) => doc.setComments("size", { above: null }), /annotation/, 8],
  ])("refuses %s", (edit, message, line) => expectRefusal(text, edit, message, line));

  it("is formatted, but not sorted", () => {
    expect(format(text.replace("fan: 2", "fan:   2"), { filename: "a.yml" })).toBe(text);
    expect(errorOf(() => format(text, { filename: "a.yml", sortKeys: true })).code).toBe("TEMPLATE");
  });

  it.each(["#@param a\na: 1\n", "#@ see the manual\na: 1\n", "a: |\n  #@ end\n", "a: 1 # like b: #@ c\n"])(
    "is not seen in %j",
    (input) => expect(unmarshal(input, { filename: "a.yml" }).diagnostics).toEqual([]),
  );
});

it("gives back the indentation of a broken document that follows an end marker", () => {
  const text = "  a: 1\nb: c: d\n... {% endif %}\n e: 1\nf: |\n  x\n{{ x\n";
  expect(marshal(unmarshalAll(text, { format: "yaml", lenient: true, tolerant: true }))).toBe(text);
});
