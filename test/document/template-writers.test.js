// Edits beside directives that write entries, and in loops.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { editFile } from "../../src/node/index.js";
import { folderWith } from "../support/helpers.js";
import { expectEdit, expectRefusal } from "../support/template-edits.js";

const INCLUDE = '{{- include "more" . | nindent 2 }}';
const PADDED = '{{- include "more" . | indent 2 }}';
const GUARDED = "  {{- with .more }}\n  {{- toYaml . | nindent 2 }}\n  {{- end }}\n";
const CALL = '{{- template "more" . }}\n';

describe("a directive that writes", () => {
  it.each([
    [`box:\n  a: 1\n${CALL}`, (doc) => doc.set("z", 1), `z: 1\nbox:\n  a: 1\n${CALL}`],
    [`box:\n  a: 1\n${CALL}`, (doc) => doc.set("box.z", 1), `box:\n  a: 1\n  z: 1\n${CALL}`],
    [`box:\n  a: 1\n${CALL}`, (doc) => doc.rename("box", "top"), `top:\n  a: 1\n${CALL}`],
    [`l:\n  - a\n${GUARDED}z: 1\n`, (doc) => doc.append("l", "b"), `l:\n  - a\n${GUARDED}  - b\nz: 1\n`],
    [`l:\n  - a\n${GUARDED}`, (doc) => doc.get("l").push("b"), `l:\n  - a\n${GUARDED}  - b\n`],
    [`l:\n  - a\n${GUARDED}`, (doc) => doc.update({ l: ["a", "b"] }), `l:\n  - a\n${GUARDED}  - b\n`],
    [`l:\n  - a\n${GUARDED}`, (doc) => doc.set("l", [{ b: 1 }, 2]), `l:\n  - b: 1\n  - 2\n${GUARDED}`],
    [`l:\n${GUARDED}  - a\n`, (doc) => doc.insert("l[0]", "b"), `l:\n  - b\n${GUARDED}  - a\n`],
    [`l:\n${GUARDED}`, (doc) => doc.append("l", "b"), `l:\n${GUARDED}  - b\n`],
    [`m:\n${GUARDED}`, (doc) => doc.set("m.a", 1), `m:\n  a: 1\n${GUARDED}`],
    [`m:\n  ${PADDED}\n`, (doc) => doc.set("m.a", 1), `m:\n  a: 1\n  ${PADDED}\n`],
    [`m:\n  ${PADDED}\n`, (doc) => doc.set("m.a", "b\nc"), `m:\n  a: "b\\nc"\n  ${PADDED}\n`],
    ["m:\n<%= indent(render(x), 4) %>\n", (doc) => doc.set("m.a", 1), "m:\n    a: 1\n<%= indent(render(x), 4) %>\n"],
  ])("in %j allows %s", (text, edit, expected) => expectEdit(text, edit, expected));

  it.each([
    [`box:\n  a: 1\n${CALL}`, (doc) => doc.set("z", 1, { after: "box" }), /cut off/, 3],
    [`z: 1\nbox:\n  a: 1\n${CALL}`, (doc) => doc.delete("box"), /cut off/, 4],
    [`l:\n  - a\n${CALL}`, (doc) => doc.append("l", "b"), /more items/, 3],
    [`l:\n{{- if .a }}\n  ${INCLUDE}\nz: 1\n{{- end }}\n`, (doc) => doc.append("l", "b"), /more items/, 3],
    [
      "m:\n  {{- if .x }}\n    {{ toYaml .x | indent 2 }}\n  {{- end }}\n",
      (doc) => doc.set("m.a", 1),
      /spaces before/,
      3,
    ],
    ['<%= render "all" %>\n', (doc) => doc.set("a", 1), /written by this action/, 1],
    [`m:\n  ${CALL}`, (doc) => doc.set("m.a", 1), /how far it indents/, 2],
    [`m:\n  a: 1\n  ${INCLUDE}\n`, (doc) => doc.set("m", {}), /cut off/, 3],
    [`m:\n  ${INCLUDE}\n`, (doc) => doc.set("m", "a\nb\n"), /cut off/, 2],
    ["t: |\n{{ .text | indent 2 }}\n", (doc) => doc.set("t", "a\nb\n"), /cut off|read back/, 2],
  ])("in %j refuses %s", (text, edit, message, line) => expectRefusal(text, edit, message, line));

  it("belongs to a list at the column of its key only if its name says so", () => {
    const list = (name) => `ports:\n- 80\n{{- with .${name} }}\n{{- toYaml . | nindent 0 }}\n{{- end }}\n`;
    const append = (doc) => doc.append("ports", 81);
    expectEdit(list("extraPorts"), append, `${list("extraPorts")}- 81\n`);
    expectRefusal(list("extraSpec"), append, /may write/, 4);
  });

  it("keeps a new key of the root out of a condition that it is outside of", () => {
    const rest = "{% if a %}\nb: 1\n{% endif %}\n{% include 'more' %}\n";
    expectEdit(rest, (doc) => doc.set("z", 1), `z: 1\n${rest}`, "a.yml.j2");
    const resource = `${CALL}{{- if .a }}\nkind: Pod\n{{- end }}\n`;
    expectEdit(resource, (doc) => doc.set("z", 1), resource.replace("Pod\n", "Pod\nz: 1\n"));
  });
});

describe("a directive that dumps a value", () => {
  const dump = (head, action, end) => `m:\n${head}\n  ${action}\n${end}\n`;
  const go = (head) => dump(`{{- ${head} }}`, "{{- toYaml $.Values.m | nindent 2 }}", "{{- end }}");
  const jinja = (head) => dump(`{% ${head} %}`, "{{ m | to_nice_yaml | indent(2) }}", "{% endif %}");
  const add = (doc) => doc.set("m.a", 1);

  it.each([
    go("if .Values.m"),
    go("if and .Values.on .Values.m"),
    go("if not (empty .Values.m)"),
    jinja("if m is defined and m"),
    dump("<% unless @m.empty? %>", "<%= indent(to_yaml(@m), 2) %>", "<% end %>"),
  ])("takes an entry beside it if the value cannot be empty: %j", (text) => {
    expectEdit(text, add, text.replace("m:\n", "m:\n  a: 1\n"));
  });

  it.each([go("if .Values.on"), go("if or .Values.on .Values.m"), go("if not .Values.m"), jinja("if m is defined")])(
    "takes none if it can: %j",
    (text) => expectRefusal(text, add, /whole value.*condition/, 3),
  );

  it("takes one if it has one already", () => {
    const text = "m:\n  b: 1\n  {{- toYaml .m | nindent 2 }}\n";
    expectEdit(text, add, text.replace("1\n", "1\n  a: 1\n"));
  });

  it("takes none if it is the whole file", () => {
    expectRefusal("<% m = {} %>\n<%= m.to_yaml %>\n", (doc) => doc.set("a", 1), /whole value/, 2, "a.yml.erb");
  });
});

describe("an action beside its key", () => {
  const head = `labels: ${INCLUDE} # all\n`;
  const text = `${head}port: 1\n`;

  it.each([
    (doc) => doc.set("labels.tier", "web"),
    (doc) => doc.insert("labels.tier", "web"),
    (doc) => doc.mergePatch({ labels: { tier: "web" } }),
    (doc) => doc.patch([{ op: "add", path: "/labels/tier", value: "web" }]),
    (doc) => doc.set("labels.tier", "db").get("labels").set("tier", "web"),
  ])("takes an entry below it: %s", (edit) => expectEdit(text, edit, `${head}  tier: web\nport: 1\n`));

  it("takes items, and loses them again", () => {
    expectEdit(text, (doc) => doc.append("labels", 1).append("labels", 2), `${head}  - 1\n  - 2\nport: 1\n`);
    expectEdit(text, (doc) => doc.append("labels", 1).delete("labels[0]"), text);
  });

  it("is replaced by a new value", () => {
    expectEdit(text, (doc) => doc.set("labels", { a: 1 }), "labels: # all\n  a: 1\nport: 1\n");
  });

  it.each([
    [text, (doc) => doc.sortKeys("labels"), /written by this action/],
    [text, (doc) => doc.transaction(() => doc.set("labels.a", 1).copy("labels", "more")), /this directive/],
    ["m: {{- toYaml .m | nindent 2 }}\n", (doc) => doc.set("m.a", 1), /whole value/],
    ["m: {{ toJson .m }}\n", (doc) => doc.set("m.a", 1), /change the data/],
    ["m: {{ toJson .m }}\n", (doc) => doc.append("m", 1), /change the data/],
    ['m: {{ include "m" . | nindent 2 -}}\n', (doc) => doc.set("m.a", 1), /join two lines/],
  ])("in %j refuses %s", (input, edit, message) => expectRefusal(input, edit, message, 1));
});

describe("the last written member beside a directive", () => {
  it.each([
    [`m:\n  ${INCLUDE}\n  a: 1\nz: 1\n`, "m.a", "  a: 1\n"],
    [`m:\n  a: 1\n  ${INCLUDE}\nz: 1\n`, "m.a", "  a: 1\n"],
    [`m: ${INCLUDE}\n  a: 1\nz: 1\n`, "m.a", "  a: 1\n"],
    [`m:\n  ${INCLUDE}\n  - x\n`, "m[0]", "  - x\n"],
    [`- a: 1\n  ${INCLUDE}\n`, "[0].a", " a: 1"],
    ['a: 1\n{{- include "more" . | nindent 0 }}\n', "a", "a: 1\n"],
  ])("is deleted from %j", async (text, path, removed) => {
    const expected = text.replace(removed, "");
    expectEdit(text, (doc) => doc.delete(path), expected);
    const file = join(folderWith({ "a.yaml": text }), "a.yaml");
    await editFile(file, (doc) => void doc.delete(path));
    expect(readFileSync(file, "utf8")).toBe(expected);
  });
});

describe("a loop", () => {
  const users = "{% for u in us %}\nuser-{{ u }}: 1\n{% endfor %}\n";
  const hosts = 'l: [{% for h in hs %}"{{ h }}"{% if not loop.last %},{% endif %}{% endfor %}]\n';

  it.each([
    [users, (doc) => doc.delete(["user-{{ u }}"]), /would repeat/],
    [users, (doc) => doc.set("a", 1, { after: "user-{{ u }}" }), /would repeat/],
    [users, (doc) => doc.rename(["user-{{ u }}"], "user"), /would repeat/],
    [hosts, (doc) => doc.append("l", "b"), /comma/],
    ["l: [{{ hs | join(', ') }}]\n", (doc) => doc.append("l", "b"), /comma/],
  ])("in %j refuses %s", (text, edit, message) => expectRefusal(text, edit, message, 1, "a.sls"));

  it("between brackets takes an item before it, since YAML allows a last comma", () => {
    expectEdit(hosts, (doc) => doc.insert("l[0]", "b"), hosts.replace("[", "[b, "), "a.sls");
  });
});
