import { describe, expect, it } from "vitest";
import { unmarshal, unmarshalAll } from "../../src/index.js";
import { FIXTURES } from "../support/fixtures.js";
import { generateDocument } from "../support/generate.js";
import { valuesOf } from "../support/half-typed.js";
import { allPaths, withLog } from "../support/laws.js";
import { mutate } from "../support/mutate.js";
import { forSeeds } from "../support/random.js";
import { generateTemplate } from "../support/templates.js";
import { assertAsElsewhere, assertCovered } from "../support/tokens.js";

const textOf = (text, { start, end }) => text.slice(start.offset, end.offset);

/** Marks stand for themselves, and other tokens have their type in front. */
const listed = (doc, text) =>
  doc
    .tokens()
    .map(({ type, range }) => (type === "punctuation" ? textOf(text, range) : `${type}(${textOf(text, range)})`))
    .join(" ");

describe.each(["\n", "\r\n", "\r"])("tokens with %j", (lineBreak) => {
  function check(options, source, expected) {
    const text = source.replaceAll("\n", lineBreak);
    const docs = unmarshalAll(text, options);
    expect(docs.map((doc) => listed(doc, text)).join(" / ")).toBe(expected.replaceAll("\n", lineBreak));
  }

  it.each([
    [
      "json",
      '\ufeff{"a": [1, true, null, "//"]}',
      '{ key("a") : [ number(1) , boolean(true) , null(null) , string("//") ] }',
    ],
    ["json", '{"a": 1}\n[12345678901234567890]\n', '{ key("a") : number(1) } / [ number(12345678901234567890) ]'],
    ["jsonc", "// a \n[/* b\n c */ 1,]", "comment(// a) [ comment(/* b\n c */) number(1) , ]"],
    ["jsonc", "// only\n", "comment(// only)"],
    [
      "json5",
      "{a:\xa0'b', // c\u2028null: -Infinity}",
      "{ key(a) : string('b') , comment(// c) key(null) : number(-Infinity) }",
    ],
    ["yaml", "", ""],
    [
      "yaml",
      "\ufeffa: &x !t b#c # d\n1: *x\ne:\n",
      "key(a) : anchor(&x) tag(!t) string(b#c) comment(# d) key(1) : alias(*x) key(e) :",
    ],
    [
      "yaml",
      "- !!str 1\n- !!int '1'\n- ~\n- no",
      "- tag(!!str) string(1) - tag(!!int) number('1') - null(~) - string(no)",
    ],
    ["yaml", "a: |+ # c\n  # one\n  two\n\nb: >\n", "key(a) : |+ comment(# c) string(# one\n  two) key(b) : >"],
    ["yaml", "a: one\n  two\n", "key(a) : string(one\n  two)"],
    ["yaml", "? [a, b: 1]\n: c\n? |\n  d\n", "? [ string(a) , key(b) : number(1) ] : string(c) ? | key(d)"],
    [
      "yaml",
      '{&k a, "b":1, *k : !<x,y> c}',
      '{ anchor(&k) key(a) , key("b") : number(1) , alias(*k) : tag(!<x,y>) string(c) }',
    ],
    [
      "yaml",
      "%YAML 1.1 # c\n--- no\n...\n---\n# d\n",
      "directive(%YAML 1.1) comment(# c) --- boolean(no) ... / --- comment(# d)",
    ],
  ])("of %s %j", (format, text, expected) => check({ format }, text, expected));

  it.each([
    ["json", '{\n  "a": tr\n  "b\n}', '{ key("a") : string(tr) key("b) }'],
    ["jsonc", '{"a": 1} "x // y" z // c', '{ key("a") : number(1) } invalid("x // y") invalid(z) comment(// c)'],
    ["jsonc", "[1, /* open\n", "[ number(1) , comment(/* open)"],
    [
      "yaml",
      'a: "x\nim\nb: *no\nc: [1 # d\n',
      'key(a) : string("x) key(im) key(b) : alias(*no) key(c) : [ number(1) comment(# d)',
    ],
    ["yaml", "- a\nk: 'x # y' # c\n- b\n", "- string(a) invalid(k) : invalid('x # y') comment(# c) - string(b)"],
  ])("of broken %s %j", (format, text, expected) => check({ format, tolerant: true }, text, expected));

  it.each([
    ["a.md", "---yaml\na: 1\n---\n\n# Title\n---\n", "---yaml key(a) : number(1) --- body(# Title\n---)"],
    ["a.md", "---\n...", "--- ..."],
    ["a.md", "\ufeff... no front matter\n", "body(... no front matter)"],
    ["a.json", '[NaN, "a\tb"]', '[ number(NaN) , string("a\tb") ]'],
    ["a.yaml", "a: [ # c\n1]\n", "key(a) : [ comment(# c) number(1) ]"],
    ["a.yaml", "--- !u!1 &2 stripped\na: 1\n", "--- tag(!u!1) anchor(&2) directive(stripped) key(a) : number(1)"],
    [
      "a.yaml",
      '{{- if "#" }}\n{{ k }}: x-{{ y }} z # {{ c }} d\n{{ end }}\n',
      'template({{- if "#" }}) template({{ k }}) : string(x-) template({{ y }}) string(z) comment(#) template({{ c }}) comment(d) template({{ end }})',
    ],
    ["a.yaml", "a: #@ data.values.a\n", "key(a) : template(#@ data.values.a)"],
    ["a.json.j2", '{"a": {{ a }}}', '{ key("a") : template({{ a }}) }'],
  ])("of the file %s %j", (filename, text, expected) => check({ filename }, text, expected));
});

describe.each(FIXTURES)("the tokens of $name", ({ text, format }) => {
  it("have the ranges that locate gives", () => {
    for (const doc of unmarshalAll(text, { format })) {
      const keys = doc.tokens().filter(({ type }) => type === "key");
      for (const { key } of allPaths(doc.root).map((path) => doc.locate(path)))
        if (key) expect(keys).toContainEqual({ type: "key", range: key });
    }
  });

  it("are the same from bytes", () => {
    const tokensOf = (input) => unmarshalAll(input, { format }).map((doc) => doc.tokens());
    expect(tokensOf(Buffer.from(text))).toEqual(tokensOf(text));
    expect(tokensOf(Buffer.from(`\ufeff${text.replace(/^\ufeff/, "")}`, "utf16le"))).toEqual(
      tokensOf(`\ufeff${text.replace(/^\ufeff/, "")}`),
    );
  });

  it("cover every prefix", { tags: "slow" }, () => {
    for (let length = 0; length <= text.length; length++)
      assertCovered(unmarshalAll(text.slice(0, length), { format, tolerant: true }), text.slice(0, length));
  });
});

it("tokens count UTF-16 units in large UTF-8, which is not decoded at first", () => {
  const text = JSON.stringify(Array(3000).fill({ "é😀": "ü" }));
  assertAsElsewhere([unmarshal(Buffer.from(text))], text, "json");
});

it("the check of coverage notices a token that is missing or twice there", () => {
  const tokens = unmarshal("[1]").tokens();
  for (const wrong of [tokens.slice(1), tokens.slice(0, -1), [tokens[0], ...tokens]])
    expect(() => assertCovered([{ tokens: () => wrong }], "[1]")).toThrow();
});

it("tokens and anchors speak of the input text", () => {
  const doc = unmarshal("a: &x 1 # c\nb: *x\n", { format: "yaml" });
  const before = [doc.tokens(), doc.anchors()];
  doc.rename("a", "z").setAnchor("z", "y").set("c", 2).delete("b");
  expect([doc.tokens(), doc.anchors()]).toEqual(before);
});

describe.each(["yaml", "json", "jsonc", "json5"])("generated %s", (format) => {
  it("has the tokens and anchors that another parser finds", { tags: "slow" }, () => {
    forSeeds(200, (random) => {
      // JSON5 is judged on the texts that are JSONC too.
      const { text } = generateDocument(random, format === "json5" ? "jsonc" : format, format === "yaml");
      withLog((log) => {
        log(text);
        assertAsElsewhere(unmarshalAll(text, { format }), text, format);
      });
    });
  });

  it("is covered by its tokens however it is damaged", { tags: "slow" }, () => {
    forSeeds(500, (random) => {
      const text = mutate(generateDocument(random, format, format === "yaml").text, random);
      const docs = unmarshalAll(text, { format, tolerant: true, lenient: random.chance(0.5) });
      withLog((log) => {
        log(text);
        assertCovered(docs, text);
        const isValid = docs.every((doc) => doc.diagnostics.length === 0) && valuesOf(text, format);
        if (isValid) expect(docs.flatMap((doc) => doc.tokens()).map(({ type }) => type)).not.toContain("invalid");
      });
    });
  });
});

it("a generated template is covered by its tokens, whole or damaged", { tags: "slow" }, () => {
  forSeeds(60, (random) => {
    const { text: whole } = generateTemplate(random);
    const text = random.chance(0.5) ? whole : mutate(whole, random);
    withLog((log) => {
      log(text);
      assertCovered(unmarshalAll(text, { filename: "a.yaml", tolerant: true }), text);
    });
  });
});

describe("anchors", () => {
  const anchorsIn = (text, options = { format: "yaml", tolerant: true }) =>
    unmarshalAll(text, options)
      .flatMap((doc) => doc.anchors())
      .map(({ name, path, aliases }) => `${name} at /${path.join("/")} for ${aliases.map(({ start }) => start.line)}`);

  it("have ranges with their marks", () => {
    const text = "a: !t &long [1]\nb: [*long]\n";
    const [{ range, aliases }] = unmarshal(text, { format: "yaml" }).anchors();
    expect([range.start, textOf(text, range)]).toEqual([{ offset: 6, line: 1, column: 7 }, "&long"]);
    expect(aliases.map((alias) => textOf(text, alias))).toEqual(["*long"]);
  });

  it.each([
    ["a: &x 1\nb: *x\nc: &x 2\nd: *x\ne: *x\n", ["x at /a for 2", "x at /c for 4,5"]],
    [
      "&r\n&k a: &v\n  &j b: &e\nc: *k\n",
      ["r at / for ", "k at /a for 4", "v at /a for ", "j at /a/b for ", "e at /a/b for "],
    ],
    [
      "- 1\n- &m\n  a: [0, &i 1, &p k: 2]\n- &n",
      ["m at /1 for ", "i at /1/a/1 for ", "p at /1/a/2/k for ", "n at /2 for "],
    ],
    ["a:\n  <<: &d {k: &e 1}\nb:\n  <<: [*d]\n", ["d at /a for 4", "e at /a for "]],
    ["? [&x a]\n: *x\n", ["x at /[&x a] for 2"]],
    ["a: &x 1\n*x : 2\nb: '*x &y' # *x\nc: |\n  *x\n", ["x at /a for 2"]],
    ["&x a\n---\n- *x\n- &x b\n- *x\n", ["x at / for ", "x at /1 for 5"]],
    ["a: &x [1\nb: *x\nc: &\nd: *\ne: *y\n", ["x at /a for 2"]],
    ["a: &x\n  b: *x\n", ["x at /a for 2"]],
    ["- &x a\nk: *x\n- *x y\n", ["x at /0 for 2,3"]],
  ])("of %j", (text, expected) => expect(anchorsIn(text)).toEqual(expected));

  it("of a template, of front matter and of JSON", () => {
    const template = "{{ if *x }}\na: &x {{ b }}\n{{ end }}\nc: *x\n";
    expect(anchorsIn(template, { filename: "a.yaml" })).toEqual(["x at /a for 4"]);
    const conditional = "a:{% if b %} &x{% endif %}\n  k: 1\nc: *x\n";
    expect(anchorsIn(conditional, { filename: "a.yaml" })).toEqual(["x at /a for 3"]);
    expect(anchorsIn("---\na: &x 1\nb: *x\n---\n*x\n", { filename: "a.md" })).toEqual(["x at /a for 3"]);
    expect(anchorsIn('["&x"]', { format: "json" })).toEqual([]);
  });
});
