import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { convert, format, marshal, stringify, unmarshal, unmarshalAll } from "../../src/index.js";
import { editFile } from "../../src/node/index.js";
import { errorOf, folderWith } from "../support/helpers.js";

const open = (text) => unmarshal(text, { filename: "a.yaml" });
const yaml = (text) => unmarshal(text, { format: "yaml", lenient: true });

const CHART = `{{- if .on }}
meta:
  labels:
    {{- include "labels" . | nindent 6 }}
  {{- if .note }}
  note: a
  {{- end }}
spec:
  {{- if .public }}
  type: Open
  {{- else }}
  type: Closed
  zone: b
  {{- end }}
  ports:
    - 80
    {{- range .more }}
    - {{ . }}
    {{- end }}
  size: 1
{{- end }}
`;

describe("an edit of a template", () => {
  it.each([
    [(doc) => doc.set("meta.id", 1), "6 }}\n", "6 }}\n  id: 1\n"],
    [(doc) => doc.get("meta").set("id", 1), "6 }}\n", "6 }}\n  id: 1\n"],
    [(doc) => doc.mergePatch({ meta: { id: 1 } }), "6 }}\n", "6 }}\n  id: 1\n"],
    [(doc) => doc.set("meta.id", 1, { after: "note" }), "note: a\n", "note: a\n  id: 1\n"],
    [(doc) => doc.set("meta.labels.id", 1), "labels:\n", "labels:\n      id: 1\n"],
    [(doc) => doc.set("kind", "Pod"), "size: 1\n", "size: 1\nkind: Pod\n"],
    [(doc) => doc.set("spec.zone", "c"), "zone: b", "zone: c"],
    [(doc) => doc.delete("meta.note"), "  note: a\n", ""],
    [(doc) => doc.rename("meta", "data"), "meta:", "data:"],
    [(doc) => doc.append("spec.ports", 81), "    {{- end }}\n", "    {{- end }}\n    - 81\n"],
    [(doc) => doc.copy("spec.ports[1]", "spec.port"), "size: 1\n", "size: 1\n  port: {{ . }}\n"],
    [(doc) => doc.setComments("meta", { beside: "hi" }), "meta:", "meta: # hi"],
    [(doc) => doc.set("spec.size", "a@b.c@ }} %"), "size: 1", "size: a@b.c@ }} %"],
    [(doc) => doc.set("spec.size", yaml("{{ .size }}")), "size: 1", "size: {{ .size }}"],
    [(doc) => doc.set("spec.size", yaml('"{{ .size }}"')), "size: 1", 'size: "{{ .size }}"'],
    [(doc) => doc.set("spec.size", unmarshal("{{ .size }}", { format: "yaml" })), "size: 1", "size: {{ .size }}"],
    [(doc) => doc.mergePatch(yaml("spec:\n  {{ k }}: 2\n")), "size: 1\n", "size: 1\n  {{ k }}: 2\n"],
  ])("is made: %s", (edit, from, to) => {
    const doc = open(CHART);
    edit(doc);
    expect(marshal(doc)).toBe(CHART.replace(from, to));
  });

  it.each([
    [(doc) => doc.set("spec.type", "Closed"), /several branches.* 10 and 12/],
    [(doc) => doc.delete("spec.type"), /several branches/],
    [(doc) => doc.patch([{ op: "replace", path: "/spec/type", value: "x" }]), /several branches/],
    [(doc) => doc.sortKeys("spec"), /across a directive/],
    [(doc) => doc.move("meta.note", "note"), /across a directive/],
    [(doc) => doc.move("spec.ports[0]", "spec.ports[1]"), /across a directive/],
    [(doc) => doc.delete("meta.labels"), /this directive/],
    [(doc) => doc.set("meta.labels", 1), /this directive/],
    [(doc) => doc.set("spec.ports", [1, 2]), /this directive/],
    [(doc) => doc.update({ meta: 1 }), /directive|branches/],
    [(doc) => doc.copy("meta", "again"), /directive/],
    [(doc) => doc.set("spec.size", "{{ .secret }}"), /holds "\{\{"/],
    [(doc) => doc.set("more", { list: ["a\n<% b"] }), /holds "<%"/],
    [(doc) => doc.set(["{% key"], 1), /holds "\{%"/],
    [(doc) => doc.rename("meta", "{#"), /holds "\{#"/],
    [(doc) => doc.setComments("spec.size", { above: "{{ .secret }}" }), /holds/],
    [(doc) => doc.set("more", unmarshal('"{{ .secret }}"')), /holds/],
    [(doc) => doc.set("more", yaml('a: "{{ .secret }}"').root), /holds/],
    [(doc) => doc.set("more", yaml("a: 1 # {{ .secret }}").root), /holds/],
  ])("is refused, and changes nothing: %s", (edit, message) => {
    const doc = open(CHART);
    expect(errorOf(() => edit(doc))).toMatchObject({ code: "TEMPLATE", message: expect.stringMatching(message) });
    expect(marshal(doc)).toBe(CHART);
  });

  it.each([
    [(doc) => doc.get("spec").set("type", "x"), /several branches/],
    [(doc) => doc.get("spec").delete("type"), /several branches/],
    [(doc) => doc.get("spec.ports").reverse(), /across a directive/],
    [(doc) => doc.get("spec.ports").push("{{ .secret }}"), /holds/],
    [(doc) => doc.root.set("{{ .secret }}", 1), /holds/],
  ])("of a live value is refused when it is written: %s", (edit, message) => {
    const doc = open(CHART);
    edit(doc);
    expect(errorOf(() => marshal(doc)).message).toMatch(message);
  });

  it.each([
    ["m:\n  # why\n  {% if a %}\n  b: 1\n  {% endif %}\n", "m.c", "endif %}\n", "endif %}\n  c: 1\n"],
    ["m:\n  # why\n{% if a %}\n  b: 1\n{% endif %}\n", "m.c", "m:\n", "m:\n  c: 1\n"],
    ["# top\n{% if a %}\nb: 1\n{% else %}\nd: 1\n{% endif %}\n", "c", "# top\n", "# top\nc: 1\n"],
    ["a: 1\nb:\n  {{- if x }}\n  d: 1\n  {{- end -}}\n", "c", "a: 1\n", "a: 1\nc: 1\n"],
    ["l:\n- a\n{{- toYaml . | nindent 0 }}\n", "c", "}}\n", "}}\nc: 1\n"],
    ["t: |\n{{ .text | indent 2 }}\n", "c", "}}\n", "}}\nc: 1\n"],
  ])("finds the place for a key in %j", (text, path, from, to) => {
    expect(marshal(open(text).set(path, 1))).toBe(text.replace(from, to));
  });

  it("is refused beside a branch that could not be read with the first", () => {
    const doc = open("k:\n{{ if a }}\n  x: 1\n{{ else }}\n  {}\n{{ end }}\nz: 1\n");
    for (const path of ["k.x", "k.w"]) expect(errorOf(() => doc.set(path, 2)).message).toMatch(/lines 2 and 4/);
    expect(marshal(doc.set("z", 2))).toContain("z: 2");
  });

  it.each([
    ["- {% if a %}k: v{% endif %}\n", (doc) => doc.set([0, "{% if a %}k"], 1)],
    ['["b"{{ if c }}, "d"{{ end }}]\n', (doc) => doc.delete([0])],
    ["a: |\n  {{ if b }}\n  c\n  {{ end }}\nd: {{ e }}!\n", (doc) => doc.set("a", "x")],
  ])("cannot take a bound from the block in %j", (text, edit) => {
    expect(errorOf(() => edit(open(text))).code).toBe("TEMPLATE");
  });

  it("refuses Maven's delimiters only in Maven's files", () => {
    expect(errorOf(() => open("v: @version@\n").set("w", "x @name@")).code).toBe("TEMPLATE");
  });

  it("is saved after a live change", async () => {
    const path = join(folderWith({ "a.yaml": CHART }), "a.yaml");
    await editFile(path, (doc) => void doc.get("meta").set("id", 1));
    expect(readFileSync(path, "utf8")).toBe(CHART.replace("6 }}\n", "6 }}\n  id: 1\n"));
  });

  it("cannot part the documents of one condition", () => {
    const docs = unmarshalAll("a: 1\n{{ if x }}\n---\nb: 1\n{{ end }}\n---\nc: 1\n", { filename: "a.yaml" });
    expect(errorOf(() => marshal([docs[0], docs[2]])).code).toBe("TEMPLATE");
    expect(marshal(docs.slice(0, 2))).toBe("a: 1\n{{ if x }}\n---\nb: 1\n{{ end }}\n");
  });
});

describe("a file that is no template", () => {
  it("takes strings with delimiters, as text", () => {
    const doc = open(`a: "{{ x }}"\nb: \${{ y }}\n`).set("b", `\${{ z }}`).set("c", "{{ w }}");
    expect(marshal(doc)).toBe(`a: "{{ x }}"\nb: \${{ z }}\nc: "{{ w }}"\n`);
  });

  it("takes a placeholder from a document, but no directive", () => {
    const doc = open('a: "x"\nb: [1]\n').set("a", yaml("{{ p }}-x")).append("b", yaml('{{ f "q, r" }}'));
    expect(marshal(doc)).toBe('a: {{ p }}-x\nb: [1, {{ f "q, r" }}]\n');
    expect(errorOf(() => marshal(doc.set("c", open(CHART).get("meta")))).code).toBe("TEMPLATE");
  });
});

it("a template is neither formatted nor converted, but its values are printed", () => {
  expect(errorOf(() => format(CHART, { filename: "a.yaml" })).message).toMatch(/template, which cannot be formatted/);
  for (const target of ["json", "yaml"]) {
    const error = errorOf(() => convert(open(CHART), target, { onLoss() {} }));
    expect(error.message).toMatch(/template, which cannot be converted/);
  }
  expect(stringify(open(CHART).get("spec.ports"), { format: "yaml" })).toBe("- 80\n- {{ . }}\n");
});
