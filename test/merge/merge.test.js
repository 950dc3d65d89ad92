import { describe, expect, it } from "vitest";
import { JsonMap, marshal, unmarshal } from "../../src/index.js";
import { merge } from "../../src/merge/index.js";
import { errorOf } from "../support/helpers.js";

const yaml = (text, options) => unmarshal(text, { filename: "a.yaml", ...options });
const as = (format, text) => unmarshal(text, { format });

/** Each row is a name, the two texts, the result and any options. Merging again must change nothing. */
function examples(rows) {
  it.each(rows)("%s", (...[, text, overlayText, expected, options]) => {
    const [doc, overlay] = [yaml(text), yaml(overlayText)];
    expect(merge(doc, overlay, options)).toBe(doc);
    expect(marshal(doc)).toBe(expected);
    expect(marshal(overlay)).toBe(overlayText);
    if (options?.lists === "append") return;
    expect(marshal(merge(doc, overlay, options))).toBe(expected);
    expect(marshal(merge(yaml(expected), overlay, options))).toBe(expected);
  });
}

const [APPEND, UNIQUE, MATCH] = ["append", "unique", "match"].map((lists) => ({ lists }));
const KEEP = { existing: "keep" };
const DELETE = { nulls: "delete" };

describe("maps and values", () => {
  examples([
    ["at depth", "a:\n  b:\n    c: 1 # one\n    d: 1\n", "a: {b: {c: 2}}\n", "a:\n  b:\n    c: 2 # one\n    d: 1\n"],
    ["a map against a scalar", "a: 1\nb: {c: 1}\n", "a: {x: 1}\nb: 2\n", "a: {x: 1}\nb: 2\n"],
    ["an empty map", "a: {x: 1}\nb: 1\n", "a: {}\nb: {}\n", "a: {x: 1}\nb: {}\n"],
    ["a root scalar", "a: 1\n", "x\n", "x\n"],
    [
      "tags",
      "a: !Ref x\nb: x\nc: !T {x: 1}\n",
      "a: x\nb: !Ref x\nc: {z: 1}\n",
      "a: x\nb: !Ref x\nc: !T {x: 1, z: 1}\n",
    ],
    ["a map's tag", "a:\n  x: 1\n", "a: !T\n  z: 1\n", "a: !T\n  x: 1\n  z: 1\n"],
    ["spelling", "a: 1\nb: 1.1\nc: x\n", "a: 0x1F\nb: 1.10\nc: 'z'\n", "a: 0x1F\nb: 1.10\nc: 'z'\n"],
    [
      "equal values",
      "a: 'x'\nb: ~\nc: [ 'x',True ]\n",
      "a: x\nb: null\nc:\n- x\n- true\n",
      "a: 'x'\nb: ~\nc: [ 'x',True ]\n",
    ],
    ["quotes that change the type elsewhere", "a: 'yes'\nb: no\n", "a: yes\nb: 'no'\n", "a: yes\nb: 'no'\n"],
    ["keys of other types", "1: a\n", "1: b\n2: c\n'3': d\non: e\n", '1: b\n2: c\n"3": d\non: e\n'],
    ["__proto__", "a: 1\n", "__proto__: {b: 1}\nconstructor: 2\n", "a: 1\n__proto__: {b: 1}\nconstructor: 2\n"],
    ["line ends", "a: 1\r\n", "b: |\n  x\n", "a: 1\r\nb: |\r\n  x\r\n"],
  ]);
});

describe("new keys", () => {
  examples([
    ["follow their key", "{a: 1, b: 1, c: 1}", "{a: 1, x: 1, z: 1, c: 1}", "{a: 1, x: 1, z: 1, b: 1, c: 1}"],
    ["in a file of another order", "{c: 1, b: 1, a: 1}", "{b: 1, x: 1, c: 1}", "{c: 1, b: 1, x: 1, a: 1}"],
    ["at the overlay's ends", "{a: 1, b: 1, c: 1}", "{w: 1, b: 1, z: 1}", "{a: 1, w: 1, b: 1, c: 1, z: 1}"],
    ["bring a blank line", "a: 1\nb: 1\n\nc: 1\n", "a: 1\n\n# x\nx: 1\nb: 1\n", "a: 1\n\n# x\nx: 1\nb: 1\n\nc: 1\n"],
    ["but not to a map without any", "a: 1\nb: 1\n", "a: 1\n\nx: 1\n", "a: 1\nb: 1\nx: 1\n"],
  ]);

  it("does not take the order of an object's integer keys for a choice", () => {
    expect(marshal(merge(yaml("a: 1\n"), { a: 1, 5: 1 }))).toBe('a: 1\n"5": 1\n');
  });
});

describe("comments", () => {
  examples([
    ["the overlay's win, side by side", "z: 0\n# a\nb: 1 # c\n", "z: 0\nb: 2 # d\n", "z: 0\n# a\nb: 2 # d\n"],
    ["on a map", "m: # a\n  b: 1\n", "m: # c\n  d: 1\n", "m: # c\n  b: 1\n  d: 1\n"],
    ["the top one goes with its key", "a: 1\n", "# why\nb: 2\n", "a: 1\n# why\nb: 2\n"],
    ["but replaces none", "a: 1\n# mine\nb: 1\n", "# Production\nb: 2\n", "a: 1\n# mine\nb: 2\n"],
    ["and is not repeated", "# Licence\na: 1\n", "# Licence\nb: 2\n", "# Licence\na: 1\nb: 2\n"],
    ["a header that is set apart", "a: 1\n", "# Production\n\nb: 2\n", "a: 1\nb: 2\n"],
    ["one that comes to the top", "a: 1\nb: 1\n", "b: 1\n# why\na: 2\n", "# why\na: 2\nb: 1\n"],
    ["one that comes above a dash", "l: []\n", "l:\n  -\n    # why\n    a: 1\n", "l:\n  # why\n  - a: 1\n"],
    ["a line for another program", "a: 1\n", "#cloud-config\nb: 2\n", "a: 1\nb: 2\n"],
  ]);
});

describe("blanks and nulls", () => {
  examples([
    ...["", "# nothing\n", "---\n", "{}\n"].map((empty) => [
      `the overlay ${JSON.stringify(empty)}`,
      "[1]",
      empty,
      "[1]",
    ]),
    ["blank keys", "a: {b: 1}\nc: 1\n", "a:\n  # b: 2\nc:\nd:\n", "a: {b: 1}\nc: 1\n"],
    ["blank keys delete nothing", "a: 1\n", "a:\n", "a: 1\n", DELETE],
    ["blank keys inside a new value", "a: 1\n", "volumes:\n  data:\n", "a: 1\nvolumes:\n  data:\n", DELETE],
    ["the members of a set", "!!set {a: null}\n", "!!set {b}\n", "!!set {a: null, b: null}\n"],
    ["a tag alone", "a: 1\n", "a: !reset\n", "a: !reset\n"],
    ["null is a value", "a: {b: 1}\n", "a: null\nc: ~\n", "a: null\nc: ~\n"],
    ["null deletes", "a: 1 # x\nb: {c: 1, d: 1}\n", "a: null\nb: {c: ~}\ne: null\n", "b: {d: 1}\n", DELETE],
    ["in a new map, but in no list", "a: 1\n", "b: {c: null, l: [{d: null}]}\n", "a: 1\nb: {l: [{d: null}]}\n", DELETE],
    ["an empty document", "", "# top\na: &x 1\nb: *x\n", "# top\na: &x 1\nb: *x\n"],
    ["one with a comment", "# mine\n", "# top\na: 1\n", "# mine\n# top\na: 1\n"],
    ["one with a marker", "---\n", "a: 1\n", "---\na: 1\n", KEEP],
  ]);
});

describe("lists", () => {
  examples([
    ["replace", "l:\n  - a # one\n  - b # two\n", "l: [b, c]\n", "l:\n  - b # two\n  - c\n"],
    ["append", "- a # one\n", "- a # two\n- !T b\n", "- a # one\n- a # two\n- !T b\n", APPEND],
    ["append the same maps", "- {a: 1} # one\n", "- {a: 1}\n", "- {a: 1} # one\n- {a: 1}\n", APPEND],
    ["not to a list with a tag", "l: !If [a, b, c]\n", "l: [d]\n", "l: [d]\n", APPEND],
    ["nor with the same tag", "l: !If [a, b, c]\n", "l: !If [a, b, d]\n", "l: !If [a, b, d]\n", UNIQUE],
    ["a map with another tag replaces too", "m: !A {x: 1}\n", "m: !B {y: 1}\n", "m: !B {y: 1}\n"],
    ["unique", "[a, a, {x: 1, z: 2}]", "[b, b, 'a', {z: 2, x: 1}]", "[a, a, {x: 1, z: 2}, b]", UNIQUE],
    ["unique sees tags and types", "[a, 1]", "[!Ref a, '1']", "[a, 1, !Ref a, '1']", UNIQUE],
    ["unique sees the spelling of dates", "[2024-01-01]", "[2024-1-1]", "[2024-01-01, 2024-1-1]", UNIQUE],
    [
      "match, with comments and inner lists",
      "- name: a # one\n- name: b\n  l: [1]\n",
      "- x\n# two\n- name: b\n  l: [1, 2]\n- name: c\n",
      "- name: a # one\n# two\n- name: b\n  l: [1, 2]\n- x\n- name: c\n",
      MATCH,
    ],
    [
      "by id or key",
      "[{id: 1}, {key: k}]",
      "[{key: k, v: 1}, {id: 1, v: 2}]",
      "[{id: 1, v: 2}, {key: k, v: 1}]",
      MATCH,
    ],
    ["by the name that both have", "[{name: a}]", "[{name: a, id: 1}]", "[{name: a, id: 1}]", MATCH],
    ["the id decides", "[{id: 1, name: a}]", "[{id: 1, name: b}]", "[{id: 1, name: b}]", MATCH],
    ["another name", "[{name: a, key: k}]", "[{name: b, key: k}]", "[{name: a, key: k}, {name: b, key: k}]", MATCH],
    ["a name with a tag", "[{name: a}]", "[{name: !Ref a}]", "[{name: a}, {name: !Ref a}]", MATCH],
    ["likeness is no name", "[{a: 1, b: 1, c: 1}]", "[{a: 1, b: 1}]", "[{a: 1, b: 1, c: 1}, {a: 1, b: 1}]", MATCH],
    ["a repeated name", "[{id: 1}, {id: 1}]", "[{id: 1, v: 1}]", "[{id: 1}, {id: 1}, {id: 1, v: 1}]", MATCH],
    ["nulls in a new list", "{}", "{l: [{id: 1, v: ~}, {v: ~}]}", "l: [{id: 1}, {v: ~}]", { ...MATCH, ...DELETE }],
    ["nulls", "[{id: 1, v: 1}]", "[{id: 1, v: ~}, {id: 2, v: ~}]", "[{id: 1}, {id: 2}]", { ...MATCH, ...DELETE }],
    [
      "all keys of matchBy",
      "[{port: 53}, {port: 53, via: udp}]",
      "[{port: 53, via: udp, v: 1}, {port: 53, v: 2}]",
      "[{port: 53, v: 2}, {port: 53, via: udp, v: 1}]",
      { matchBy: ["port", "via"] },
    ],
    ["and no others", "[{name: a}]", "[{name: a, v: 1}]", "[{name: a}, {name: a, v: 1}]", { matchBy: "port" }],
  ]);
});

describe('existing: "keep"', () => {
  examples([
    [
      "adds at depth",
      "m: # a\n  b: 9 # c\n",
      "m: !T # d\n  b: 1 # e\n  f: 1 # g\n",
      "m: # a\n  b: 9 # c\n  f: 1 # g\n",
      KEEP,
    ],
    ["keeps all kinds", "a: 9\nb:\nl: [9]\n", "a: {x: 1}\nb: {x: 1}\nl: [1]\n", "a: 9\nb:\nl: [9]\n", KEEP],
    ["deletes nothing", "a: 9\n", "a: null\nb: null\n", "a: 9\n", { ...KEEP, ...DELETE }],
    ["in items", "[{id: 1, v: 9}]", "[{id: 1, v: 1, w: 1}, 2]", "[{id: 1, v: 9, w: 1}, 2]", { ...KEEP, ...MATCH }],
  ]);
});

describe("aliases", () => {
  const text = "b: &b\n  x: 1\nw: *b\nj:\n  <<: *b\n";
  examples([
    ["stay where they are true", text, "w: {x: 1}\nj: {x: 1}\nk: 1\n", `${text}k: 1\n`],
    ["a change of the anchor", text, "b: {x: 2}\n", "b: &b\n  x: 2\nw:\n  x: 1\nj:\n  <<: *b\n  x: 1\n"],
    ["a new key at the anchor", text, "b: {z: 2}\n", "b: &b\n  x: 1\n  z: 2\nw:\n  x: 1\nj:\n  x: 1\n"],
    ["through them", text, "w: {x: 2}\nj: {x: 3}\n", "b: &b\n  x: 1\nw:\n  x: 2\nj:\n  <<: *b\n  x: 3\n"],
    ["deleting an inherited key", text, "j: {x: null, z: 1}\n", "b: &b\n  x: 1\nw: *b\nj:\n  z: 1\n", DELETE],
    ["a list", "a: &a [1]\nb: *a\n", "a: [2]\n", "a: &a [1, 2]\nb: [1]\n", UNIQUE],
    ["an item", "[&a {id: 1}, [*a]]", "[{id: 1, v: 1}]", "[&a {id: 1, v: 1}, [{id: 1}]]", MATCH],
    ["those of the overlay", "a: &b 0\nc: *b\n", text, "a: &b 0\nc: *b\nb:\n  x: 1\nw:\n  x: 1\nj:\n  x: 1\n"],
  ]);
});

describe("overlays of other kinds", () => {
  it("gives JSON the layout of the document", () => {
    const doc = merge(yaml("a: 'x' # c\n"), as("json", '{"a": "z", "b": {"l": [1.50]}}'));
    expect(marshal(doc)).toBe("a: 'z' # c\nb:\n  l:\n    - 1.50\n");
  });

  it.each([
    ["json", '{\n  "a": ["x"],\n  "b": 31\n}'],
    ["jsonc", '{\n  "a": ["x"],\n  // above\n  "b": 31 // beside\n}'],
  ])("lays YAML over %s", (format, expected) => {
    const overlay = yaml("a: [!Ref x]\n# above\nb: 0x1F # beside\n");
    expect(marshal(merge(as(format, '{\n  "a": ["x"]\n}'), overlay, UNIQUE))).toBe(expected);
  });

  it("takes objects, arrays and maps, and keeps no hold of them", () => {
    const inner = new JsonMap([["c", 1]]);
    const doc = merge(yaml("a: 1\n"), new JsonMap([["b", inner]]));
    inner.set("c", 2);
    expect(marshal(merge(doc, { a: undefined, b: { d: 1 } }))).toBe("a: 1\nb:\n  c: 1\n  d: 1\n");
    expect(marshal(merge(merge(yaml("[1]"), [2], APPEND), {}))).toBe("[1, 2]");
  });

  it("shares nothing with an overlay document", () => {
    const overlay = yaml("b: {l: [1]}\n");
    merge(yaml("a: 1\n"), overlay).get("b.l").push(2);
    expect(marshal(overlay)).toBe("b: {l: [1]}\n");
  });

  it("takes the document itself, or a part of it", () => {
    const doc = yaml("l: [{a: 1}]\nprod:\n  v: 2 # two\nv: 1\n");
    merge(merge(doc, doc, APPEND), doc.get("prod"));
    expect(marshal(doc)).toBe("l: [{a: 1}, {a: 1}]\nprod:\n  v: 2 # two\nv: 2 # two\n");
  });
});

describe("templates and broken texts", () => {
  const labels = 'labels: {{- include "l" . | nindent 2 }}\n';
  examples([
    ["in a condition", "{{- if .x }}\nb: 1\n{{- end }}\n", "b: {{ .b }}\n", "{{- if .x }}\nb: {{ .b }}\n{{- end }}\n"],
    ["below an action", labels, "labels: {tier: web}\n", `${labels}  tier: web\n`],
  ]);

  it("edits the sound part of a broken document, and no other", () => {
    const doc = yaml("a: [1, 2\nb: 1\n", { tolerant: true });
    expect(errorOf(() => merge(doc, { a: [3], b: 3 }, APPEND)).code).toBe("BROKEN_SOURCE");
    expect(marshal(doc)).toBe("a: [1, 2\nb: 1\n");
    expect(marshal(merge(doc, { b: 2 }))).toBe("a: [1, 2\nb: 2\n");
  });

  it("names the document for a key in several branches", () => {
    const doc = yaml("{{- if .x }}\nb: 1\n{{- else }}\nb: 2\n{{- end }}\n");
    expect(errorOf(() => merge(doc, { b: 3 }))).toMatchObject({ code: "TEMPLATE", filename: "a.yaml" });
  });
});

describe("bad input", () => {
  const overlay = (text, options) => yaml(text, { filename: "over.yaml", ...options });
  const cycle = { a: 2 };
  cycle.b = cycle;

  it.each([
    ["INVALID_VALUE", overlay("a: 2\nb: .inf\n"), { filename: "over.yaml", path: ["b"], position: { line: 2 } }],
    ["UNEXPECTED_TOKEN", overlay("a: [2\n", { tolerant: true }), { filename: "over.yaml" }],
    ["TEMPLATE", overlay("{{ if .x }}\na: 2\n{{ end }}\n"), { filename: "over.yaml" }],
    ["INVALID_VALUE", { a: 2, b: () => 1 }, { path: ["b"] }],
    ["CYCLE", cycle, {}],
    ["INVALID_ARGUMENT", "a: 2", {}],
    ["INVALID_ARGUMENT", [overlay("a: 2\n")], {}],
    ["INVALID_ARGUMENT", undefined, {}],
  ])("%s names the overlay, and changes nothing", (code, given, details) => {
    const doc = as("json", '{"a": 1}');
    expect(errorOf(() => merge(doc, given))).toMatchObject({
      code,
      reason: expect.stringMatching(/overlay/),
      ...details,
    });
    expect(marshal(doc)).toBe('{"a": 1}');
  });

  it.each([
    [/The document/, {}, {}],
    [/The options/, yaml(""), null],
    [/lists must be one of/, yaml(""), { lists: "merge" }],
    [/nulls must be one of/, yaml(""), { nulls: true }],
    [/existing must be one of/, yaml(""), { existing: "skip" }],
    [/matchBy must be/, yaml(""), { matchBy: [] }],
    [/matchBy goes with/, yaml(""), { matchBy: "a", lists: "append" }],
  ])("%s", (reason, doc, options) => {
    const error = errorOf(() => merge(doc, {}, options));
    expect(error).toMatchObject({ code: "INVALID_ARGUMENT", reason: expect.stringMatching(reason) });
  });
});
