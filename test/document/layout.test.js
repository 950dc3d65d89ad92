import { describe, expect, it } from "vitest";
import { marshal, unmarshal, unmarshalAll } from "../../src/index.js";
import { generateDocument } from "../support/generate.js";
import { errorOf } from "../support/helpers.js";
import { allPaths, applyEdits, assertTruth } from "../support/laws.js";
import { forSeeds } from "../support/random.js";

const open = (format) => (text) => unmarshal(text, { format });
const [yaml, json, jsonc] = ["yaml", "json", "jsonc"].map(open);

describe("the header", () => {
  it.each([
    ["yaml", "", "# new\n"],
    ["yaml", "k: 1", "# new\n\nk: 1"],
    ["yaml", "\ufeffk: 1\r\n", "\ufeff# new\r\n\r\nk: 1\r\n"],
    ["yaml", "# old\nk: 1\n", "# new\nk: 1\n"],
    ["yaml", "# old\n# too\n\n# off: 1\n\n# about\nk: 1\n", "# new\n\n# off: 1\n\n# about\nk: 1\n"],
    ["yaml", "# old\n---\nk: 1\n", "# new\n---\nk: 1\n"],
    ["yaml", "%YAML 1.2\n---\nk: 1\n", "%YAML 1.2\n---\n# new\n\nk: 1\n"],
    ["yaml", "--- !t &a\nk: 1\n", "--- !t &a\n# new\n\nk: 1\n"],
    ["yaml", "--- [1]\n", "---\n# new\n\n[1]\n"],
    ["yaml", "#cloud-config\nk: 1\n", "#cloud-config\n# new\n\nk: 1\n"],
    ["yaml", "#!/usr/bin/env run\n# old\nk: 1\n", "#!/usr/bin/env run\n# new\nk: 1\n"],
    ["yaml", "## template: jinja\n#cloud-config\n# old\n", "## template: jinja\n#cloud-config\n# new\n"],
    ["yaml", "---\n# old\n", "---\n# new\n"],
    ["jsonc", "{}", "// new\n{}"],
    ["jsonc", "/* old\n * too */ {}", "// new\n{}"],
  ])("in the %s %j is set and read back", (format, text, expected) => {
    const doc = open(format)(text).setComments("", { above: "new" });
    expect(marshal(doc)).toBe(expected);
    expect(applyEdits(text, doc.edits())).toBe(expected);
    for (const read of [doc, open(format)(expected)]) expect(read.comments("")).toEqual({ above: "new" });
  });

  it("is removed with the blank line below it", () => {
    expect(marshal(yaml("# old\n\nk: 1\n").setComments("", { above: null }))).toBe("k: 1\n");
  });

  it("keeps the bytes of the lines that stay", () => {
    const doc = yaml("#schema: s.json\nk: 1\n");
    doc.setComments("", { above: `${doc.comments("").above}\n\nmore` });
    expect(marshal(doc)).toBe("#schema: s.json\n#\n# more\nk: 1\n");
  });

  it.each(["", "# old\n"])("stays apart from the comment of the first entry in %j", (text) => {
    const doc = yaml(text).setComments("", { above: "top" }).set("k", 1).setComments("k", { above: "about" });
    expect(marshal(doc)).toBe("# top\n\n# about\nk: 1\n");
  });

  it("stays in its document", () => {
    const docs = unmarshalAll("a: 1\n---\nb: 2\n", { format: "yaml" });
    docs[1].setComments("", { above: "second" });
    expect(marshal(docs)).toBe("a: 1\n---\n# second\n\nb: 2\n");
    const page = unmarshal("Text\n", { filename: "a.md" }).setComments("", { above: "top" });
    expect(marshal(page)).toBe("---\n# top\n---\nText\n");
  });

  it("is written once when the root is written anew", () => {
    expect(marshal(yaml("# top\n\na: 1\n").setTag("", "!t"))).toBe("# top\n\n!t\na: 1\n");
    expect(marshal(yaml("# top\n\na: 1\n").setStyle("", "flow"))).toBe("# top\n\n{a: 1}\n");
  });

  it("goes along with its document, and is undone with a transaction", () => {
    const item = yaml("# old\nk: 1\n").setComments("", { above: "new" });
    expect(marshal(yaml("- a\n").append("", item))).toBe("- a\n# new\n- k: 1\n");
    const failing = (doc) => doc.setComments("", { above: "lost" }).requireAs("k", "string");
    expect(errorOf(() => item.transaction(failing)).code).toBe("WRONG_TYPE");
    expect(item.comments("").above).toBe("new");
  });

  it("is refused in strict JSON", () => {
    expect(errorOf(() => json("{}").setComments("", { above: "x" })).code).toBe("COMMENT_NOT_ALLOWED");
  });
});

describe("setBlankAbove", () => {
  it.each([
    ["yaml", "a: 1\n\n\nb: 2\n", "b", true, "a: 1\n\n\nb: 2\n"],
    ["yaml", "a: 1\n\n\nb: 2\n", "b", false, "a: 1\nb: 2\n"],
    ["yaml", "- a\r\n# why\r\n- b\r\n", [1], true, "- a\r\n\r\n# why\r\n- b\r\n"],
    ["yaml", "a:\n  b: 1\n", "a.b", true, "a:\n\n  b: 1\n"],
    ["yaml", "a: 1\n", "a", true, "a: 1\n"],
    ["yaml", "# top\na: 1\n", "a", true, "# top\n\na: 1\n"],
    ["yaml", "# top\n\n# about\na: 1\n", "a", false, "# top\n\n# about\na: 1\n"],
    ["yaml", "a: |+\n  x\nb: 1\n", "b", true, "a: |+\n  x\nb: 1\n"],
    ["json", '{\n  "a": 1,\n  "b": 2\n}', "b", true, '{\n  "a": 1,\n\n  "b": 2\n}'],
    ["json", "[1, 2]", [1], true, "[\n  1,\n\n  2\n]"],
    ["json", "[1, 2]", [1], false, "[1, 2]"],
  ])("in the %s %j at %j, %j", (format, text, path, isBlank, expected) => {
    expect(marshal(open(format)(text).setBlankAbove(path, isBlank))).toBe(expected);
  });

  it("holds for a new entry, whatever its siblings have", () => {
    expect(marshal(yaml("a: 1\n\nb: 2\n").set("c", 3).setBlankAbove("c", false))).toBe("a: 1\n\nb: 2\nc: 3\n");
    expect(marshal(yaml("").set("", { a: 1, b: 2 }).setBlankAbove("b", true).set("b", 3))).toBe("a: 1\n\nb: 3\n");
  });

  it.each([
    ["", true, "INVALID_PATH"],
    ["x", true, "NOT_FOUND"],
    ["b.k", true, "INHERITED_KEY"],
    ["a", "yes", "INVALID_ARGUMENT"],
  ])("refuses %j, %j", (path, isBlank, code) => {
    expect(errorOf(() => yaml("a: &a {k: 1}\nb: {<<: *a}\n").setBlankAbove(path, isBlank)).code).toBe(code);
  });
});

describe("setStyle", () => {
  it.each([
    ["yaml", "k: it's # c\n", "single", "k: 'it''s' # c\n"],
    ["yaml", "k: !t &a 'x'\nm: *a\n", "plain", "k: !t &a x\nm: *a\n"],
    ["yaml", "k: 2024-03-01\n", "double", 'k: "2024-03-01"\n'],
    ["yaml", "k: |\n  a\n  b\n", "double", 'k: "a\\nb\\n"\n'],
    ["yaml", "k: |-\n  a\n  b\n", "single", "k: 'a\n\n  b'\n"],
    ["yaml", 'k: "a\\nb\\n" # c\n', "literal", "k: | # c\n  a\n  b\n"],
    ["yaml", "k: x", "literal", "k: |-\n  x\n"],
    ["yaml", `k: ${"word ".repeat(16)}end\n`, "folded", `k: >-\n  ${"word ".repeat(14)}word\n  word end\n`],
    ["yaml", "k:\n  'a': 0x1\n  on:\n    - |\n      x\n", "flow", `k: {'a': 0x1, on: ["x\\n"]}\n`],
    ["yaml", "k:\n  - a # one\n  - [b]\n", "flow", "k: [\n  a, # one\n  [b]\n  ]\n"],
    ["yaml", "k: [{a: 1}, b] # c\n", "block", "k: # c\n  - {a: 1}\n  - b\n"],
    ["yaml", "k: [\n  a\n  ]\n", "flow", "k: [\n  a\n  ]\n"],
    ["json", '{\n\t"k": [1.0, {"a": 2}]\n}', "block", '{\n\t"k": [\n\t\t1.0,\n\t\t{"a": 2}\n\t]\n}'],
    ["json", '{\n "k": {\n  "\\u0061": [\n   1\n  ]\n }\n}', "flow", '{\n "k": {"\\u0061": [1]}\n}'],
    ["json5", '{k: "a"}', "single", "{k: 'a'}"],
  ])("in the %s %j gives %s", (format, text, style, expected) => {
    const doc = open(format)(text).setStyle("k", style);
    expect(marshal(doc)).toBe(expected);
    expect(doc.style("k")).toBe(style);
  });

  it.each([
    ["yaml", 'k: "yes"', "plain", "WRONG_TYPE"],
    ["yaml", 'k: "2024-03-01"', "plain", "WRONG_TYPE"],
    ["yaml", '{k: "a,b"}', "plain", "WRONG_TYPE"],
    ["yaml", 'k: "\\0"', "single", "WRONG_TYPE"],
    ["yaml", 'k: ""', "literal", "WRONG_TYPE"],
    ["yaml", "{k: a}", "literal", "WRONG_TYPE"],
    ["yaml", "{k: [a]}", "block", "WRONG_TYPE"],
    ["yaml", "k: 1", "double", "WRONG_TYPE"],
    ["yaml", "k: a", "flow", "WRONG_TYPE"],
    ["yaml", "k: [a]", "plain", "WRONG_TYPE"],
    ["yaml", "k: []", "block", "WRONG_TYPE"],
    ["yaml", "k:\n  a: 1\n  a: 2\n", "flow", "WRONG_TYPE"],
    ["yaml", "k:\n  [a]: 1\n", "flow", "WRONG_TYPE"],
    ["yaml", "k:\n  - :day\n", "flow", "WRONG_TYPE"],
    ["yaml", "a: &a x\nk: *a", "single", "INVALID_ALIAS"],
    ["yaml", "k: a", "fancy", "INVALID_ARGUMENT"],
    ["yaml", "a: 1", "plain", "NOT_FOUND"],
    ["json", '{"k": "a"}', "single", "INVALID_ARGUMENT"],
    ["json", '{"k": "a"}', "plain", "WRONG_TYPE"],
    ["jsonc", '{"k": [[\n1 // c\n]]}', "flow", "WRONG_TYPE"],
  ])("in the %s %j refuses %s", (format, text, style, code) => {
    const doc = open(format)(text);
    expect(errorOf(() => doc.setStyle("k", style))).toMatchObject({ code, path: ["k"] });
    expect(marshal(doc)).toBe(text);
  });

  it("does not spread a record of JSON Lines", () => {
    const [record] = unmarshalAll('{"a":[1],"b":1}\n{}\n', { format: "json" });
    expect(errorOf(() => record.setStyle("a", "block")).code).toBe("INVALID_ARGUMENT");
    expect(errorOf(() => record.setBlankAbove("b", true)).code).toBe("INVALID_ARGUMENT");
  });

  it("takes the style that a value from another document has already", () => {
    expect(marshal(yaml("a: 1\n").set("a", yaml("yes")).setStyle("a", "plain"))).toBe("a: yes\n");
  });

  it("lasts through later edits, while it can hold the value", () => {
    const doc = yaml("a: x\nl: []\n").setStyle("a", "single").setStyle("l", "flow");
    doc.update({ a: "y", l: [{ k: 1 }] }).copy("a", "b");
    expect(marshal(doc)).toBe("a: 'y'\nl: [{k: 1}]\nb: 'y'\n");
    expect(marshal(doc.set("a", 1).set("b", yaml("y")))).toBe("a: 1\nl: [{k: 1}]\nb: y\n");
  });

  it("is read as marshal would write it", () => {
    const doc = yaml("a: &a 'x'\nb: *a\nl:\n  - |\n    x\n").set("c", "no").setStyle("l", "flow");
    expect(["b", "c", "l[0]", "", "d"].map((path) => doc.style(path))).toEqual([
      "single",
      "single",
      "double",
      "block",
      undefined,
    ]);
  });

  it.each(["yaml", "json", "jsonc", "json5"])(
    "in %s gives the style or refuses, and keeps values and comments",
    { tags: "slow" },
    (format) => {
      const styles = ["plain", "single", "double", "literal", "folded", "flow", "flow", "block", "block"];
      forSeeds(300, (random) => {
        const { text } = generateDocument(random, format);
        const doc = open(format)(text);
        const expected = [open(format)(text).root];
        for (let left = 6; left > 0; left--) {
          const [path, style] = [random.pick(allPaths(doc.root)), random.pick(styles)];
          const before = marshal(doc);
          const label = JSON.stringify([text, before, path, style]);
          try {
            doc.setStyle(path, style);
          } catch (error) {
            expect(error.code, label).toMatch(
              /^(?:WRONG_TYPE|INVALID_ARGUMENT|INVALID_ALIAS|THROUGH_ALIAS|INHERITED_KEY)$/,
            );
            expect(marshal(doc), label).toBe(before);
            continue;
          }
          expect(open(format)(marshal(doc)).style(path), label).toBe(style);
          if (path.length > 0) doc.setBlankAbove(path, random.chance(0.5));
          if (format !== "json" && random.chance(0.2))
            doc.setComments("", { above: [doc.comments("").above, "top"].join("\n") });
          assertTruth({ unmarshal, unmarshalAll }, marshal(doc), format, expected);
          const words = (written) => written.match(/\bc\d+z/g)?.sort();
          expect(words(marshal(doc)), label).toEqual(words(text));
        }
      });
    },
  );
});

describe("extract", () => {
  it.each([
    "k: 'Shop'\n",
    "k: 0x1F\n",
    "k: 2024-03-01\n",
    "k:\n",
    "k: !Ref Bucket # which\n",
    "k: >-\n  one\n  two\n",
    "k: |2\n   indented\n",
    "k: one\n  two\n",
    "k:\n  # about\n  a: [1,  2]\n",
  ])("takes %j to another file as it is written", (entry) => {
    expect(marshal(yaml("b: 2\n").set("k", yaml(`a: 1\n${entry}`).extract("k")))).toBe(`b: 2\n${entry}`);
  });

  it("is a document of its own, in the habits of its source", () => {
    const text = "a:\r\n    b:\r\n        c: &c 1\r\nd: [*c]\r\n";
    const doc = yaml(text);
    expect(marshal(doc.extract("a").set("e.f", 2))).toBe("b:\r\n    c: &c 1\r\ne:\r\n    f: 2\r\n");
    expect(marshal(doc.extract("d"))).toBe("[1]\r\n");
    expect(marshal(doc)).toBe(text);
    expect(marshal(jsonc('{\n\t"a": {\n\t\t"b": 1.0 // c\n\t}\n}').extract("a"))).toBe('{\n\t"b": 1.0 // c\n}\n');
  });

  it("has the value as it is now, and no later change", () => {
    const doc = yaml("a: [1]\n").append("a", 2);
    const extracted = doc.extract("a");
    doc.append("a", 3);
    expect(extracted.toObject()).toEqual([1, 2]);
    expect(marshal(doc.extract(""))).toBe("a: [1, 2, 3]\n");
  });

  it("refuses a path that is missing", () => {
    expect(errorOf(() => yaml("a: 1").extract("b"))).toMatchObject({ code: "NOT_FOUND", path: ["b"] });
  });
});

describe("in a template", () => {
  const template = (filename, text) => unmarshal(text, { filename });

  it.each([
    ["a.sls", "#!jinja|yaml\nk: {{ x }}\n", "#!jinja|yaml\n# top\n\nk: {{ x }}\n"],
    ["a.yml", "#@data/values\n---\nk: 1\n", "#! top\n\n#@data/values\n---\nk: 1\n"],
  ])("the header of %s leaves what the engine reads", (name, text, expected) => {
    expect(marshal(template(name, text).setComments("", { above: "top" }))).toBe(expected);
  });

  it.each([
    ["{{- if .x -}}\nk: 1\n{{- end }}\n", (doc) => doc.setComments("", { above: "top" })],
    ["k: {{ .x }}\n", (doc) => doc.setComments("", { above: "{{ .secret }}" })],
    ["k: {{ .x }}\n", (doc) => doc.setStyle("k", "double")],
    ["k:\n  - {{ .x }}\n", (doc) => doc.setStyle("k", "flow")],
    ["k:\n  - a\n  {{- toYaml .x | nindent 2 }}\n", (doc) => doc.setStyle("k", "flow")],
    ["a: 1{% if x %}0{% endif %}\n\nk: 1\n", (doc) => doc.setBlankAbove("k", false), "a.yml.j2"],
  ])("%j refuses a layout that would change what it renders", (text, edit, name = "a.yaml") => {
    const doc = template(name, text);
    expect(errorOf(() => edit(doc)).code).toBe("TEMPLATE");
    expect(marshal(doc)).toBe(text);
  });

  it("of JSON, new values are written like the old ones of JSON", () => {
    const doc = template("a.json.j2", String.raw`[{{ x }}, 1.0, 0.5, "\u00e9"]`);
    expect(marshal(doc.set([1], 2).set([2], 1).set([3], "😀"))).toBe(String.raw`[{{ x }}, 2.0, 1, "\ud83d\ude00"]`);
  });
});
