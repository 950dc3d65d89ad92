import { describe, expect, it } from "vitest";
import { convert, format, marshal, parse, unmarshal, unmarshalAll } from "../../src/index.js";
import { errorOf } from "../support/helpers.js";
import { applyEdits } from "../support/laws.js";

const post = { filename: "post.md" };
const BODY = "\n# Heading\n\nNote: prose, [unclosed\n\n---\n\tmore {{ x\n\0";

function edited(text, edit, options = post) {
  const doc = unmarshal(text, options);
  expect(marshal(doc)).toBe(text);
  edit(doc);
  expect(applyEdits(text, doc.edits())).toBe(marshal(doc));
  return marshal(doc);
}

describe("front matter", () => {
  it.each([
    ["---\n", "---\n"],
    ["\ufeff--- \n", "---\t\n"],
    ["\n\n---\n", "...\n"],
    ["---yaml\n", "---\n"],
  ])("stands between %j and %j", (open, close) => {
    const text = `${open}b: 1 # one\na: 2\n${close}${BODY}`;
    expect([...parse(text, post).keys()]).toEqual(["b", "a"]);
    expect(edited(text, (doc) => doc.set("c", "x\ny\n").sortKeys())).toBe(
      `${open}a: 2\nb: 1 # one\nc: |\n  x\n  y\n${close}${BODY}`,
    );
  });

  it.each(["report.qmd", "notes.Rmd", "rule.mdc"])("is found in %s", (filename) => {
    expect(parse("---\ntitle: Pears\n---\nNote: ripe: soon\n", { filename }).get("title")).toBe("Pears");
  });

  it("is chosen by name or by option", () => {
    const text = "---\na: 1\n---\nb: 2\n";
    for (const options of [{ filename: "A.MDX" }, { filename: "a.markdown" }, { frontMatter: true }])
      expect(unmarshalAll(text, options)).toHaveLength(1);
    for (const options of [
      { ...post, frontMatter: false },
      { ...post, format: "yaml" },
    ])
      expect(unmarshalAll(text, options)).toHaveLength(2);
    expect(errorOf(() => parse(text, { frontMatter: true, format: "json" })).code).toBe("INVALID_ARGUMENT");
  });

  it.each([
    ["# Pears\n", "---\na: 1\n---\n# Pears\n"],
    ["", "---\na: 1\n---\n"],
    ["\ufeffx\r\n", "\ufeff---\r\na: 1\r\n---\r\nx\r\n"],
    ["----\nx: 1\n---\n", "---\na: 1\n---\n----\nx: 1\n---\n"],
    ["---\n---", "---\na: 1\n---"],
    ["---\n# draft\n---\n# Pears", "---\n# draft\na: 1\n---\n# Pears"],
  ])("is empty in %j until an edit", (text, expected) => {
    expect(unmarshal(text, post).isEmpty).toBe(true);
    expect(edited(text, (doc) => doc.set("a", 1))).toBe(expected);
  });

  it("is all that format, convert and a copy look at", () => {
    const text = `---\na:\n      - 1   \n---\n${BODY}  \n\n\n`;
    expect(format(text, post)).toBe(`---\na:\n  - 1\n---\n${BODY}  \n\n\n`);
    expect(format(BODY, post)).toBe(BODY);
    expect(convert(unmarshal(text, post), "json", { indent: 0 })).toBe('{"a":[1]}\n');
    expect(convert(unmarshal(text, post), "yaml")).toBe("a:\n  - 1\n");
    expect(marshal(unmarshal("x: 1\n", { format: "yaml" }).set("x", unmarshal("---\n[1]\n---\n# Pears\n", post)))).toBe(
      "x: [1]\n",
    );
    expect(unmarshal(text, post).pathAt(text.indexOf("Heading"))).toBeUndefined();
  });

  it("cannot be closed by a value", () => {
    for (const value of ["---", "a\n---\nb\n", { "---": "...\n" }]) {
      const text = edited("---\na: 1\n---\nbody", (doc) => doc.set([], value));
      expect(text.split(/^(?:---|\.\.\.)/m)).toHaveLength(3);
      expect(JSON.stringify(parse(text, post))).toBe(JSON.stringify(value));
    }
  });

  it.each([
    ['+++\ntitle = "a"\n+++\n', /TOML/, 1],
    ['{\n  "title": "a"\n}\n', /JSON/, 1],
    ["---js\n{ a: 1 }\n---\n", /script/, 1],
    ["---\na: 1\n\nprose\n", /never ends/, 1],
    ["---\na: 1\n--- prose\n---\n", /alone on its line/, 3],
    ['---\na: 1\nb: "x\n---\n', /./, 3],
  ])("%j is refused", (text, words, line) => {
    const error = errorOf(() => unmarshal(text, post));
    expect(error.message).toMatch(words);
    expect([error.filename, error.position.line]).toEqual(["post.md", line]);
  });
});
