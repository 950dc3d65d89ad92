import { describe, expect, it } from "vitest";
import * as ordoc from "../../src/index.js";
import { generateDocument } from "../support/generate.js";
import { insertLines, judgeTry, keepsValues, valuesOf } from "../support/half-typed.js";
import { errorOf } from "../support/helpers.js";
import { createRandom, runs } from "../support/random.js";
import { contentLines, keepsFinished, treeOf, typeLine } from "../support/typing.js";

const { marshal, stringify, unmarshal, unmarshalAll } = ordoc;
const read = (text, format = "yaml") => unmarshal(text, { format, tolerant: true });
const linesOf = (doc) => doc.diagnostics.map(({ position }) => position.line);

describe.each(["\n", "\r\n"])("a broken line costs only itself, with %j", (lineBreak) => {
  function check(format, source, json, ...lines) {
    const text = source.replaceAll("\n", lineBreak);
    const doc = read(text, format);
    expect([stringify(doc), linesOf(doc), marshal(doc)]).toEqual([json, lines, text]);
  }

  it.each([
    ["a:\n  x: 1\n  im\n  w: 2\nd: 3\n", '{"a":{"x":1,"im":null,"w":2},"d":3}', [3]],
    ["a:\n  i\n  w: 2\n", '{"a":{"i":null,"w":2}}', [2]],
    ["a:\n  x: 1\nim\n  w: 2\n", '{"a":{"x":1,"w":2}}', [3]],
    ["a:\n- 1\nim\n- 2\n", '{"a":[1,2]}', [3]],
    ["a: on\nports\n  - 80\n", '{"a":"on","ports":[80]}', [2]],
    ["- id: 1\n  x: 1\n- id\n  x: 2\n", '[{"id":1,"x":1},{"id":null,"x":2}]', [3]],
    ["steps:\n  - na\n    run: x\n", '{"steps":[{"na":null,"run":"x"}]}', [2]],
    ["steps:\n- na\n  run: x\nb: 1\n", '{"steps":[{"na":null,"run":"x"}],"b":1}', [2]],
    ['steps:\n  - "na\n    run: x\n', '{"steps":[{"na":null,"run":"x"}]}', [2]],
    ["- na\n  run: x\n", '[{"na":null,"run":"x"}]', [1]],
    ["s:\n- a: 1\n c:\n- a: 3\n", '{"s":[{"a":1,"c":null},{"a":3}]}', [3]],
    ["t:\n  s:\n  - a: 1\n    b: 2\n   c:\n  - a: 3\n", '{"t":{"s":[{"a":1,"b":2,"c":null},{"a":3}]}}', [5]],
    ["s:\n- 1\n c:\n- 3\n", '{"s":[1],"c":[3]}', [3]],
    ["a:\n  im\n  - k: 1\n", '{"a":[{"k":1}]}', [2]],
    ["name: a\nname\nb: 1\n", '{"name":"a","b":1}', [2]],
    ['a: "abc\nb: 1\n', '{"a":"abc","b":1}', [1]],
    ['a:\n  "k\n  b: "x"\n', '{"a":{"k":null,"b":"x"}}', [2]],
    ["a: 'it''s\nb: 'x'\n", '{"a":"it\'s","b":"x"}', [1]],
    ['a: [1, {b: "c\nd: 1\n', '{"a":[1,{"b":"c"}],"d":1}', [1]],
    ["a: &x [1 # c\nb: *x\n", '{"a":[1],"b":[1]}', [1]],
    ["a: [\n  1,\n  2\nb: 1\n", '{"a":[1,2],"b":1}', [1]],
    ['s:\n  a: [\n  "v",\n  "q"\n  ]\np: 1\n', '{"s":{"a":["v","q"]},"p":1}', [3]],
    ["a:\n  x: 1\n   w: 2\n  z: 3\nd: 3\n", '{"a":{"x":1,"w":2,"z":3},"d":3}', [3]],
    ["a:\n    w: 2\n  x: 1\n", '{"a":{"w":2,"x":1}}', [2]],
    ["a:\n  x: 1\n   b:\n    c: 1\n  z: 3\n", '{"a":{"x":1,"b":{"c":1},"z":3}}', [3]],
    ["a:\n  x: 1\n\tw: 2\n  z: 3\n", '{"a":{"x":1,"w":2,"z":3}}', [3]],
    ["- a\n- b\n  w: [\n- c\n", '["a","b","c"]', [3]],
    ["a: |\n  one\nim: [\n  two: {\nb: 1\n", '{"a":"one\\ntwo: {\\n","b":1}', [3]],
    ["a: b: c\nd: 1\n", '{"a":"b: c","d":1}', [1]],
    ['a: 1\nb: "x\n  c: 1\n', '{"a":1,"b":{"c":1}}', [2]],
    ["a: |\n    one\nb: c: d\n  e: 1\n", '{"a":"one\\n","b":{"e":1}}', [3]],
    ["\ufeffim\na: 1\n", '{"im":null,"a":1}', [1]],
    ["[k]: 1\nim\nb: 2\n", '{"[k]":1,"im":null,"b":2}', [2]],
    ['a: "x\nim\nb: [1\nc: *none\nd: 1\n', '{"a":"x","im":null,"b":[1],"c":"*none","d":1}', [1, 2, 3, 4]],
    ["a: &\n  x: 1\nb: 3\n", '{"a":{"x":1},"b":3}', [1]],
    ["k:\n  y: 1\na: &\n  x: 1\n", '{"k":{"y":1},"a":{"x":1}}', [3]],
    ["a: !!\n- 1\nb: 3\n", '{"a":[1],"b":3}', [1]],
    ["- &\n  x: 1\n- 2\n", '[{"x":1},2]', [1]],
    ["a: & [1]\n& b: 2\nc: !! 3\n", '{"a":[1],"b":2,"c":3}', [1, 2, 3]],
    ["a: & |\n  x\nb: [& c]\n", '{"a":"x\\n","b":["c"]}', [1, 3]],
    ["a: &\nb: 1\n", '{"a":"&","b":1}', [1]],
    ["a: *\n  x: 1\n", '{"a":{"x":1}}', [1]],
    ["en\n  a: 1\n", '{"en":{"a":1}}', [1]],
    ["a:\n  lab\n    x: 1\n", '{"a":{"lab":{"x":1}}}', [2]],
    ["a:\n  x: 1\n\nim\n  w: 2\n", '{"a":{"x":1},"im":{"w":2}}', [4]],
    ["a:\n  x: 1\nim\n  w: 2\n  x: 3\n", '{"a":{"x":1},"im":{"w":2,"x":3}}', [3]],
    ["a:\n  x: 1\nim\n  - 2\n", '{"a":{"x":1},"im":[2]}', [3]],
    ["l:\n- 1\na:\n  im\n  - k: 2\n", '{"l":[1],"a":{"im":[{"k":2}]}}', [4]],
    ["- a: 1\n- na\n  run: x\n", '[{"a":1},{"na":null,"run":"x"}]', [2]],
    ["- a\n- na\n    x: 1\n    y: 2\n", '["a",{"na":{"x":1,"y":2}}]', [2]],
    ["k: 1\na: [\n  1,\n  2\nb: 1\n", '{"k":1,"a":[1,2],"b":1}', [2]],
    ["run:\n  cd a\n  echo a: b\nb: 1\n", '{"run":{"cd a":null,"echo a":"b"},"b":1}', [2]],
    ["run:\n  cd a\n  echo a: b\n  cd c\n  cd d\nb: 1\n", '{"run":"cd a cd c cd d","b":1}', [3]],
    [
      "run:\n  cd a\n  a: b\n  cd c\n  cd d\n  e: f\nb: 1\n",
      '{"run":"cd a\\na: b\\ncd c\\ncd d\\ne: f\\n","b":1}',
      [1],
    ],
    ["a:\n  im\n  x: 1\n  port\nb: 1\n", '{"a":{"im":null,"x":1,"port":null},"b":1}', [2, 4]],
    ["a: ![an image](url)\nb: 1\n", '{"a":"![an image](url)","b":1}', [1]],
    ["a: &x 1\nb: [*x, *]\n", '{"a":1,"b":[1,"*"]}', [2]],
    ["ru\n  cd a\n  echo a: b\n  echo c: d\nb: 1\n", '{"ru":"cd a\\necho a: b\\necho c: d\\n","b":1}', [1]],
    ["a:\n  im\n  x: 1\n  port\n  y: 2\n", '{"a":{"im":null,"x":1,"port":null,"y":2}}', [2, 4]],
    ["a:\n  x y: 1\n  im\n  z w: 2\n  po\nb: 1\n", '{"a":{"x y":1,"im":null,"z w":2,"po":null},"b":1}', [3, 5]],
  ])("YAML %j", (text, json, lines) => check("yaml", text, json, ...lines));

  it.each([
    ['{"a": {"x": [1,\n  "w": 2},\n "d": 3}', '{"a":{"x":[1],"w":2},"d":3}', [1]],
    ['{\n  "im\n  "b": 1\n}', '{"im":null,"b":1}', [2]],
    ['{\n  "a": 1\n  "im\n}', '{"a":1,"im":null}', [3]],
    ['{\n  "a":\n  "b": 1\n}', '{"a":null,"b":1}', [2]],
    ['{\n  "a": 1,\n  "a": tr\n  "b": 2\n}', '{"a":1,"b":2}', [3]],
    ['{\n  "a": 1,\n  "a"\n  "b": 2\n}', '{"a":1,"b":2}', [3]],
    ['{\n  "a": {\n    "k": {\n    "x": 1\n  },\n  "b": 1\n}', '{"a":{"k":{},"x":1},"b":1}', [3]],
    ['{\n  "a": {\n    "x": 1\n  "b": 1\n}', '{"a":{"x":1},"b":1}', [2]],
    ['{\n  "a"\n    "x": 1\n  },\n  "b": 1\n}', '{"a":{"x":1},"b":1}', [2]],
    ['{\n  "a": {\n    "x": 1,\n    },\n    "y": 2\n  },\n  "b": 1\n}', '{"a":{"x":1,"y":2},"b":1}', [4]],
    ['{\n  "t": ["x" "y"],\n  "b": 1\n}', '{"t":["x","y"],"b":1}', [2]],
    ['{\n  "a": {\n    "x": 1,\n    "y', '{"a":{"x":1,"y":null}}', [4]],
    ['{\n  "a": {\n  "b": tr\n  "c": {\n  "d": 1\n}', '{"a":{},"b":"tr","c":{},"d":1}', [2, 3, 4]],
    ['{\n  "a": 1,\n  "a\n  "b": 2\n}', '{"a":1,"b":2}', [3]],
    ['{\n  "a":\n    1,\n    2,\n    3\n  ],\n  "b": 2\n}', '{"a":[1,2,3],"b":2}', [2]],
    ['{\n  "a":\n    {\n      "x": 1\n    }\n  ],\n  "b": 2\n}', '{"a":[{"x":1}],"b":2}', [2]],
    ['{\n  "a": [\n    "x": 1,\n    "y": 2\n  }],\n  "b": 2\n}', '{"a":[{"x":1,"y":2}],"b":2}', [2]],
    ['{\n  "k": {\n    "a\n    ],\n    "b": 2\n  }\n}', '{"k":{"a":[],"b":2}}', [3]],
  ])("JSON %j", (text, json, lines) => {
    check("json", text, json, ...lines);
    check("jsonc", text, json, ...lines);
  });

  it.each([
    ['{\n  "a": {\n  /* x\n   * y', '{"a":{}}', [3]],
    ['{\n  /\n   * x y\n   */\n  "a": 1\n}', '{"a":1}', [2]],
    ['{\n  "a":\n  /*\n   * x y\n   */\n  "b": 1\n}', '{"a":null,"b":1}', [2]],
  ])("JSONC %j", (text, json, lines) => check("jsonc", text, json, ...lines));

  it("JSON5", () =>
    check("json5", "{\n  a: 0x10,\n  im\n  b: 'x\n  c: 1,\n}", '{"a":16,"im":null,"b":"x","c":1}', 3, 4));
});

it.each([
  ["yaml", "a: 1\n---\nim\nb: 2\n---\nc: [\n", ['{"a":1}', '{"im":null,"b":2}', '{"c":[]}'], [[], [3], [6]]],
  ["yaml", "a: 1\n--\nb: 2\n", ['{"a":1}', '{"b":2}'], [[], [2]]],
  ["yaml", "a: 1\n-\na: 2\n", ['{"a":1}', '{"a":2}'], [[], [2]]],
  ["yaml", "a: 1\n-\nb: 2\n", ['{"a":1,"b":2}'], [[2]]],
  ["json", '{"a": 1}\n{"b": [2\n{"c": 3}\n', ['{"a":1}', '{"b":[2]}', '{"c":3}'], [[], [2], []]],
])("each %s document has its own faults", (format, text, values, lines) => {
  const docs = unmarshalAll(text, { format, tolerant: true });
  expect([docs.map((doc) => stringify(doc)), docs.map(linesOf), marshal(docs)]).toEqual([values, lines, text]);
});

it.each([
  ["a: 1\nim\n", "UNEXPECTED_TOKEN", 'needs a ":"'],
  ['a: "x\nb: 1\n', "INVALID_STRING", "close it"],
  ["a: [{\nb: 1\n", "UNEXPECTED_TOKEN", 'add "}]"'],
  ["a: 1\n b: 1\n", "BAD_INDENT", "indentation"],
  ["a:\n\tb: 1\n", "TAB_INDENT", "tab"],
  ["a: 1\nb:\xa01\nc: 1\n", "UNEXPECTED_TOKEN", "no-break space"],
  ["a: @x\n", "INVALID_STRING", "quotes"],
])("%j is explained", (text, code, words) => {
  expect(read(text).diagnostics).toMatchObject([{ code, message: expect.stringContaining(words) }]);
});

it.each([
  ['{{ if a }}\na: "{{ x }} b\nc: 1\n{{ end }}\n', '{"a":"{{ x }} b","c":1}', [2]],
  ["a: {{ x }}\nim\nc: 1\n", '{"a":"{{ x }}","im":null,"c":1}', [2]],
])("the template %j keeps its placeholders", (text, json, lines) => {
  const doc = unmarshal(text, { filename: "a.yaml", tolerant: true });
  const errors = doc.diagnostics.filter(({ severity }) => severity === "error");
  expect([stringify(doc), errors.map(({ position }) => position.line)]).toEqual([json, lines]);
});

it.each([
  ["yaml", "a: 1\nb: [1, 2,, 3]\n", '{"a":1,"b":[1,2,3]}', ["2:10"]],
  ["yaml", "a: [\n 1,\n 2,,\n 3\n ]\n", '{"a":[1,2,3]}', ["3:4"]],
  ["yaml", 'a: "x" y\nb: [1]]\n', '{"a":"\\"x\\" y","b":"[1]]"}', ["1:8", "2:7"]],
  ["yaml", "a:\n  \tb: 1\n", '{"a":{"b":1}}', ["2:3"]],
  ["json", '{\n  "a": 1,,\n  "b": tru,\n  "c": 3\n}', '{"a":1,"b":"tru","c":3}', ["2:10", "3:8"]],
  ["json", '{"a":1,,\n"b":2}', '{"a":1,"b":2}', ["1:8"]],
  ["json", '{\n  "a": 1;\n  "b": ,\n  "c": 3\n}', '{"a":"1;","b":null,"c":3}', ["2:9", "3:8"]],
  ["json", '{\n  "a" 1 2,\n  "c": 3\n}', '{"c":3}', ["2:7"]],
])("the parser's message keeps its place in %s %j", (format, text, json, places) => {
  const doc = read(text, format);
  const found = doc.diagnostics.map(({ position }) => `${position.line}:${position.column}`);
  expect([stringify(doc), found]).toEqual([json, places]);
});

it.each([
  ['{"a": "x, "b": 2}', '{"a":"x","b":2}', 6],
  ['{"a": 1, "}', '{"a":1,"":null}', 9],
  ['{"a: 1, "b": 2}', '{"a":1,"b":2}', 1],
  ['{ "a": "x }\n', '{"a":"x"}', 7],
  ['["a, b, "c", "d"]', '["a, b","c","d"]', 1],
  ['{"a": {"b": "x}, "c": "http://y"}', '{"a":{"b":"x"},"c":"http://y"}', 12],
  ['{"a": x y", "b": 2}', '{"a":"x y","b":2}', 6],
  ['{"a": 1, b": 2}', '{"a":1,"b":2}', 9],
  ['{"a": "x, y', '{"a":"x, y"}', 6],
  ['{\n "k": {"a": "x, "b": 2},\n "c": 1\n}', '{"k":{"a":"x","b":2},"c":1}', 14],
])("a quote that is missing within the line %j is one fault", (text, json, offset) => {
  const doc = read(text, "json");
  const offsets = doc.diagnostics.map(({ position }) => position.offset);
  expect([stringify(doc), offsets, marshal(doc)]).toEqual([json, [offset], text]);
});

it("a bad escape is not taken for a missing quote", () => {
  expect(read('{"a": "\\q"}', "json").diagnostics).toMatchObject([{ message: expect.stringContaining("escape") }]);
});

it("a fault at the very end of a repaired text is kept", () => {
  const text = '{\n"a": [1]';
  expect(read(text, "json").diagnostics).toMatchObject([{ position: { offset: text.length } }]);
});

it("positions are those of the text as it is", () => {
  const text = 'im\na: ["x\nb:\n   c: 1\n  d: 22\n';
  const doc = read(text);
  expect(doc.locate("b.d").value.start.offset).toBe(text.indexOf("22"));
  expect([doc.source("a"), doc.pathAt(text.indexOf("1"))]).toEqual(['["x', ["b", "c"]]);
});

describe("edits", () => {
  it("work beside a broken line, and not on it", () => {
    const text = "a:\n  x: 1\n  im\n  w: 2\nd:\n  e: 3\n";
    const doc = read(text).set("a.x", 7).set("a.w", 8).set("d.f", 9);
    expect(marshal(doc)).toBe("a:\n  x: 7\n  im\n  w: 8\nd:\n  e: 3\n  f: 9\n");
    for (const edit of [() => doc.set("a.im", 1), () => doc.rename("a.im", "k"), () => doc.delete("a.w")])
      expect(errorOf(edit).code).toBe("BROKEN_SOURCE");
  });

  it.each([
    ["yaml", 'a:\n  x: 1\nport: "8\n  y: 2\nb: 1\n'],
    ["yaml", "a:\n  x:\n    y: 1\n port: 8\n    z: 2\nb: 1\n"],
    ["json", '{"b": 1}, "port": 8}'],
    ["json", '{\n  "port" 1 2,\n  "b": 1\n}'],
  ])("never repeat a key of %s %j", (format, text) => {
    expect(errorOf(() => read(text, format).set("port", 2)).code).toBe("BROKEN_SOURCE");
    expect(errorOf(() => read(text, format).rename("b", "port")).code).toBe("BROKEN_SOURCE");
  });

  it("leave the lines below a key without a colon alone", () => {
    expect(errorOf(() => read("a: 1\nports\n  - 80\n").set("ports", 1)).code).toBe("BROKEN_SOURCE");
  });

  it("do not take the style of a broken key", () => {
    expect(marshal(read('{\n  im\n  "a": {}\n}', "json").set("a.k", 1))).toContain('"k": 1');
  });

  it("may add a key that another map, a comment or a block scalar has", () => {
    const text = "a:\n  k: 1\nb:\n  im\n  port: 1\n  # port: 2\n  s: |\n    port: 3\n";
    expect(marshal(read(text).set("a.port", 4))).toBe(text.replace("b:", "  port: 4\nb:"));
  });
});

it("a text with more broken lines than are repaired is still read", () => {
  const text = Array.from({ length: 150 }, (_, index) => `k${index}: @\n`).join("");
  const doc = read(text);
  expect([doc.root.size, doc.diagnostics.length, marshal(doc)]).toEqual([150, 150, text]);
});

it("a half-typed key with lines below it is a repeated key like any other", () => {
  const doc = read('{\n  "build": 1,\n  "build\n    "x": 1\n  }\n}', "json");
  expect(stringify(doc)).toBe('{"build":{"x":1}}');
  expect(doc.diagnostics.map(({ code }) => code)).toContain("DUPLICATE_KEY");
});

it("a half-typed marker makes no second document where only one can be read", () => {
  expect(stringify(read("a: 1\n--\nb: 2\n"))).toBe('{"a":1,"--":null,"b":2}');
});

it.each([
  ["a: &\n  x: 1\nb: 3\n", "a.x", "a: &\n  x: 2\nb: 3\n"],
  ["ru\n  cd a\n  echo a: b\n  echo c: d\nb: 1\n", "b", "ru\n  cd a\n  echo a: b\n  echo c: d\nb: 2\n"],
])("an edit leaves the unfinished head of a value in %j as it is", (text, path, expected) => {
  expect(marshal(read(text).set(path, 2))).toBe(expected);
});

describe("typing a line", () => {
  const WORKFLOW = `defaults: &shell
  shell: !!str bash # always
jobs:
  test:
    <<: *shell
    matrix: { node: [20, "22"] }
    steps:
      - name: 'Build: all'
        run: |
          npm ci
          echo built: yes
          echo done: yes
      - uses: cache
        with:
          path: dist
---
jobs: {}
`;
  const SETTINGS = `{
  "build": "tsc",
  "build:all": "tsc -b",
  "rules": [{
    "strict": true
  }],
  "files": [
    { "path": "a" },
    { "path": "b" }
  ]
}
`;

  it.each([
    ["yaml", WORKFLOW],
    ["json", SETTINGS],
  ])("of %s costs no other value at any step", { tags: "slow" }, (format, text) => {
    const file = { text, format, tree: treeOf(text, format) };
    const steps = contentLines(text).flatMap((line) =>
      [true, false].flatMap((end) => typeLine(ordoc, file, line, end)),
    );
    expect(steps.length).toBeGreaterThan(100);
    expect(steps.filter(({ keepsValues, diagnosticCount }) => !keepsValues || diagnosticCount > 2)).toEqual([]);
  });

  it("is judged wrong if the lines below it move up", () => {
    const tree = treeOf("key:\n  x: 1\n", "yaml");
    const judge = (text) => keepsFinished(tree, [read(text).root], ({ start }) => start === 0);
    expect(["ke: {x: 1}", "x: 1", "ke: {x: 2}"].map(judge)).toEqual([true, false, false]);
  });
});

it("the judge notices a value that is lost, changed or moved", () => {
  const before = { a: { x: 1 }, b: [1, 2] };
  const others = [
    { a: {}, b: [1, 2] },
    { a: { x: "1" }, b: [1, 2] },
    { a: {}, x: 1, b: [1, 2] },
    { a: { x: 1 }, b: [2, 1] },
  ];
  expect(others.map((after) => keepsValues(before, after, 1))).toEqual([false, false, false, false]);
  expect(keepsValues(before, { a: { x: 1, im: null }, b: [1, 2] }, 1)).toBe(true);
});

// Generated documents are small and oddly laid out, so more of their broken lines have two readings than in real files.
it.each(["yaml", "json", "jsonc", "json5"])(
  "a line typed into generated %s seldom costs another value",
  { tags: "slow" },
  (format) => {
    const { seed, numRuns } = runs(200);
    const random = createRandom(seed);
    const results = [];
    while (results.length < numRuns) {
      const { text } = generateDocument(random, format);
      const changed = insertLines(random, text, format);
      const before = valuesOf(text, format);
      if (!changed || !judgeTry(ordoc, before, { text, inserted: [] }, format).keepsValues) continue;
      expect(marshal(unmarshalAll(changed.text, { format, tolerant: true }))).toBe(changed.text);
      const result = judgeTry(ordoc, before, changed, format);
      if (!result.hasValidLine) results.push(result);
    }
    const right = results.filter((result) => result.keepsValues && result.diagnosticCount === 1);
    expect(right.length / results.length).toBeGreaterThan(0.9);
  },
);

it("an edit is refused if a broken line would read differently after it", () => {
  const text = "a:\n  b: 1\n    : [x]\nd:\n  - e: 2\n    f: 3\ng:xz\n";
  const doc = read(text);
  expect(errorOf(() => doc.set("a.b", { k: 1 })).code).toBe("BROKEN_SOURCE");
  expect(marshal(doc.set("d[0].e", 4))).toBe(text.replace("2", "4"));
});

it.each([
  ["[1 2,\n3 4]", "[1,2,3,4]", [1, 2]],
  ["[\n1 2 [3],\n4\n]", "[1,2,[3],4]", [2]],
  ['{"a":1 "b":2,\n"c":3 "d":4}', '{"a":1,"b":2,"c":3,"d":4}', [1, 2]],
])("a comma that is missing within a line of %j costs nothing", (text, value, lines) => {
  const doc = read(text, "json");
  expect([JSON.stringify(doc), linesOf(doc)]).toEqual([value, lines]);
});
