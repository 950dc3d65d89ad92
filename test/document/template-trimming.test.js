// Edits beside actions that eat white space.
import { describe, expect, it } from "vitest";
import { marshal, unmarshal } from "../../src/index.js";
import { errorOf } from "../support/helpers.js";
import { expectEdit, expectRefusal } from "../support/template-edits.js";

const addOwner = (doc) => doc.set("owner", "ann");

describe("a new key", () => {
  it.each([
    ["{{ .name -}}", "a.yaml"],
    ["x-{{ .name -}}", "a.yaml"],
    ["{{ name ~}}", "a.yaml.hbs"],
    ["<%= name -%>", "a.yml"],
    ["a{% if b %}c{% endif %}", "a.yml.j2"],
    ["a{# why #}", "a.yml.j2"],
    ["|-\n  {{- .text | nindent 2 -}}", "a.yaml"],
    ["\n{% if a %}\n  b: 1\n{%- endif %}", "a.yml.j2"],
  ])("goes before the value %j, which eats its line end", (value, filename) => {
    const last = `name: ${value}\n`.replace(" \n", "\n");
    expectEdit(`size: 1\n${last}`, addOwner, `size: 1\nowner: ann\n${last}`, filename);
    expectEdit(last, addOwner, `owner: ann\n${last}`, filename);
  });

  it.each([
    ["{{ .name }}", "a.yaml"],
    ["{{ .name -}}.local", "a.yaml"],
    ["a{% if b %}c{% endif +%}", "a.yml.j2"],
    ["<%= name %>", "a.yml.erb"],
  ])("comes last after %j", (value, filename) => {
    expectEdit(`name: ${value}\n`, addOwner, `name: ${value}\nowner: ann\n`, filename);
  });

  it("takes the place after a dash", () => {
    expectEdit("- name: {{ .a -}}\n", (doc) => doc.set("[0].id", 1), "- id: 1\n  name: {{ .a -}}\n");
  });

  it("has the same place by every route, and in the document too", () => {
    const text = "a: 1\nb: {{ .b -}}\n";
    const routes = [
      (doc) => doc.set("c", 1).set("d", 2),
      (doc) => doc.root.set("c", 1).set("d", 2),
      (doc) => doc.update({ ...doc.toObject(), c: 1, d: 2 }),
      (doc) => doc.mergePatch({ c: 1, d: 2 }),
    ];
    for (const route of routes) expectEdit(text, route, "a: 1\nc: 1\nd: 2\nb: {{ .b -}}\n");
    expect([...routes[0](unmarshal(text, { filename: "a.yaml" })).root.keys()]).toEqual(["a", "c", "d", "b"]);
  });

  it("does not give a block scalar the line end that the template takes from it", () => {
    const text = "{{- if .a }}\nt: |\n  x\n{{- end -}}\n";
    expectEdit(text, addOwner, text.replace("t: |", "owner: ann\nt: |"));
  });

  it("comes before a member that shares its line with a condition, if that may eat the line end", () => {
    const text = "m:\n  {% if a +%}b: 1{% endif +%}\n";
    expectEdit(text, (doc) => doc.set("m.c", 1), `${text}  c: 1\n`, "a.sls");
    const eating = text.replace("endif +", "endif ");
    expectEdit(eating, (doc) => doc.set("m.c", 1), eating.replace("m:\n", "m:\n  c: 1\n"), "a.sls");
  });
});

describe("a setting of the engine", () => {
  const box = "box:\n  {% if a %}\n  - b\n  {% endif %}\n";
  const addFirst = (doc) => doc.insert("box[0]", "x");

  it("counts if the template works under it", () => {
    expectRefusal(box, addFirst, /out of line/, 3, "a.yml.j2");
  });

  it("must leave the later lines of a value to the right of its key", () => {
    const text = "box:\n    {% if a %}\n    b: { c: 1 }\n    {% endif %}\n";
    expectRefusal(text, (doc) => doc.setComments("box.b.c", { beside: "hi" }), /out of line/, 3, "a.yml.j2");
  });

  it("leaves no place beside an entry whose column depends on a condition", () => {
    const text = "l:\n{% if a %}\n  {% set b = 1 %}\n{% endif %}\n  - c\n";
    expectRefusal(text, (doc) => doc.insert("l[0]", "x"), /out of line/, 1, "a.yml.j2");
  });

  it("does not count if it breaks the template anyway", () => {
    expectEdit(`${box}z: 1\n`, addFirst, `${box.replace("box:\n", "box:\n  - x\n")}z: 1\n`, "a.yml.j2");
  });

  it("may be Erubi's, which drops the line of a statement", () => {
    const text = "box:\n  <% if a -%>\n  b: 1\n  <% end -%>\nz: 1\n";
    expectEdit(text, (doc) => doc.set("box.c", 1), text.replace("box:\n", "box:\n  c: 1\n"), "a.yml.erb");
  });

  it("is met by an empty line where an item has no other place", () => {
    const text = "urls:\n  - a{% if q %}?x{% endif %}\n";
    expectEdit(text, (doc) => doc.append("urls", "b"), `${text}\n  - b\n`, "a.yml.j2");
  });

  it("is ruled out for Salt by a fault in any branch", () => {
    const text = "l:\n{%- for a in b %}\n  - {{ a }}\n{%- endfor %}\n";
    expectEdit(text, (doc) => doc.append("l", "c"), `${text}  - c\n`, "a.sls");
    expectEdit(text, (doc) => doc.append("l", "c"), `${text}\n  - c\n`, "a.yml.j2");
  });
});

it("a string of several lines is quoted where a block scalar would lose its line end", () => {
  const text = "{{- if .a }}\nt: x\n{{- end -}}\n";
  expectEdit(text, (doc) => doc.set("t", "a\nb\n"), text.replace("x", '"a\\nb\\n"'));
});

it.each([
  ["b: 1\na: {{ .a -}}\n", (doc) => doc.sortKeys(), /join two lines/, 1],
  ["b: 1\na: {{ .a -}}\n", (doc) => doc.set("c", 1, { after: "a" }), /join two lines/, 2],
  ["b: 1\na: {{ .a -}}\n", (doc) => doc.setComments("a", { beside: "hi" }), /join two lines/, 2],
  ["l:\n{{ with .l -}}\n{{ toYaml . | indent 2 }}\n{{ end -}}\n", (doc) => doc.append("l", 1), /out of line/, 4],
  ["{%- include 'a' %}\n\n- b\n", (doc) => doc.insert([0], 1), /join two lines|may write/, 1],
  ["a: 1\n{{- if .b }}\nb: 1\n{{- end -}}\nc: 1\n", (doc) => doc.set("z", 1, { after: "a" }), /join two lines/, 5],
  ["- {{ .a -}}\n", (doc) => doc.append([], 1), /join two lines/, 1],
  ["{{- if .a }}\nt: |\n  x\nb: 1\n{{- end -}}\n", (doc) => doc.delete("b"), /line end/, 3],
  ["{{- if .a }}\na: x\n  {{- .suffix }}\n{{- end }}\n", (doc) => doc.set("a", "y"), /join two lines/, 3],
])("%j refuses %s", (text, edit, message, line) => expectRefusal(text, edit, message, line));

it("a change to a live value is refused when it is written", () => {
  const doc = unmarshal("l:\n  - {{ .a -}}\n", { filename: "a.yaml" });
  doc.get("l").push(1);
  expect(errorOf(() => marshal(doc)).code).toBe("TEMPLATE");
});

it("trimming that the template already relies on stays", () => {
  const text = '{{ include "header" . -}}\nkind: A\nname: {{ .a -}} {{- .b }}\n';
  expectEdit(text, (doc) => doc.set("kind", "B").rename("name", "id"), text.replace("A", "B").replace("name", "id"));
});

it("quotes a string of several lines if the spaces of a statement would push a comment into its block", () => {
  const text = "l:\n  <%- if a -%>\n  - a\n  - b\n  <% end -%>\n  # note\n  - c\nz: 1\n";
  expectEdit(text, (doc) => doc.set("l[1]", "x\ny\n"), text.replace("- b", '- "x\\ny\\n"'), "a.yml.erb");
});

it("quotes a string of several lines under a key that only some branches push to the right", () => {
  const text = "m:\n  <% if a %>\n<%= indent(render(b), 2) %>\n  <%- end -%>\n  k: 1\n";
  expectEdit(text, (doc) => doc.set("m.k", "x\ny\n"), text.replace("k: 1", 'k: "x\\ny\\n"'), "a.yml.erb");
});

it("sees Helm in a block scalar that ends in a trimming end", () => {
  const text = "run: |-\n  {{ if .Values.hot -}}\n  cool\n  {{ end -}}\n";
  expectEdit(text, (doc) => doc.set("z", 1), `z: 1\n${text}`);
});
