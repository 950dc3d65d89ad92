import { describe, expect, it } from "vitest";
import { marshal, unmarshal } from "../../src/index.js";
import { generateDocument } from "../support/generate.js";
import { valuesOf } from "../support/half-typed.js";
import { errorOf } from "../support/helpers.js";
import { applyEdits } from "../support/laws.js";
import { createRandom, runs } from "../support/random.js";

const read = (text, format = "yaml") => unmarshal(text, { format, tolerant: true });

function edited(text, format, edit) {
  const doc = read(text, format);
  expect(doc.diagnostics).not.toEqual([]);
  edit(doc);
  expect(applyEdits(text, doc.edits())).toBe(marshal(doc));
  return marshal(doc);
}

describe.each(["\n", "\r\n"])("set replaces a broken value, with %j", (lineBreak) => {
  function check(format, around, broken, value, mended) {
    const textWith = (text) => around.replace("VALUE", text).replaceAll("\n", lineBreak);
    expect(edited(textWith(broken), format, (doc) => doc.set("a", value))).toBe(textWith(mended));
  }

  it.each([
    ["Check: then test # why", "Check: then test", '"Check: then test" # why'],
    ["x: y", 5, "5"],
    ["x: y", "two\nlines\n", "|\n  two\n  lines"],
    ["Use when: asked\n  or told", "Use when: asked or told", '"Use when: asked or told"'],
    ['"sho', "sho", '"sho"'],
    ["'it's'", "it's", "'it''s'"],
    ['"C:\\dir"', "C:\\dir", '"C:\\\\dir"'],
    ["@home", "@home", '"@home"'],
    ["*.js", "*.js", '"*.js"'],
    ["*nowhere", 1, "1"],
    ['!Ref "x', "x", '!Ref "x"'],
    ["[1, 0x2 # why", [1, 2], "[1, 0x2] # why"],
    ["[[1], {k: 2}", [[1], { k: 2 }, 3], "[[1], {k: 2}, 3]"],
    ["[1,, 2]", [1, 2], "[1, 2]"],
    ["{k: 1", "text", "text"],
  ])("in YAML: %j", (broken, value, mended) => {
    check("yaml", "# top\nz: 0\na: VALUE\nb: 1\n", broken, value, mended);
  });

  it.each([
    ["auto,", "auto", '"auto",'],
    ["True,", true, "true,"],
    ["two words, // why", "two words", '"two words", // why'],
    ["http://host/a,", "http://host/a", '"http://host/a",'],
    ["'x',", "x", '"x",'],
    ['"x,', "x", '"x",'],
    ['"x', "x", '"x",'],
    ['x",', "x", '"x",'],
    ['"say "hi" now",', 'say "hi" now', '"say \\"hi\\" now",'],
    ['"C:\\dir",', "C:\\dir", '"C:\\\\dir",'],
    ["01,", 1, "1,"],
    [",", null, "null,"],
    ["", { k: 1 }, '{\n    "k": 1\n  },'],
    ["[1, 2.0,", [1, 2], "[1, 2.0],"],
    ["[1 2],", [1, 2], "[1, 2],"],
    ["[\n    1, // one\n    2,", [1, 2], "[\n    1, // one\n    2\n  ],"],
  ])("in JSON: %j", (broken, value, mended) => {
    check("jsonc", '{\n  "z": 0,\n  "a": VALUE\n  "b": 1\n}\n', broken, value, mended);
  });
});

it.each([
  ["json", '{"z": 0, "a":}', "a", 1, '{"z": 0, "a": 1}'],
  ["json", '{"z":0,"a":}', "a", 1, '{"z":0,"a":1}'],
  ["json", '[["ok", foo]]', "[0][1]", "foo", '[["ok", "foo"]]'],
  ["json", '{"a": ["open]}', "a", 5, '{"a": 5}'],
  ["json", "[1, 2", "", [1, 2], "[1, 2]"],
  ["json5", "{a: foo, b: 'x'}", "a", "foo", "{a: 'foo', b: 'x'}"],
  ["yaml", "- - ok\n  - @x\n", "[0][1]", "@x", '- - ok\n  - "@x"\n'],
  ["yaml", "a: &n x: y\nb: *n\n", "a", "x: y", 'a: &n "x: y"\nb: *n\n'],
])("set mends %s %j", (format, text, path, value, mended) => {
  expect(edited(text, format, (doc) => doc.set(path, value))).toBe(mended);
});

it("set mends front matter", () => {
  const doc = unmarshal("---\nabout: a: b\n---\nText: c: d\n", { filename: "post.md", tolerant: true });
  expect(marshal(doc.set("about", doc.get("about")))).toBe('---\nabout: "a: b"\n---\nText: c: d\n');
  expect(doc.source("about")).toBe('"a: b"');
});

it("an open list is closed by setting the very list, and stays live", () => {
  const doc = read("a: [1, 2\nb: 1\n");
  const list = doc.get("a");
  doc.set("a", list);
  list.push(3);
  expect(marshal(doc)).toBe("a: [1, 2, 3]\nb: 1\n");
});

it("other faults stay as they are", () => {
  const doc = read('a: x: y\nim\nb: "open\nc: @z\n').set("b", "open");
  expect(marshal(doc)).toBe('a: x: y\nim\nb: "open"\nc: @z\n');
  expect(marshal(doc.set("a", 1))).toBe('a: 1\nim\nb: "open"\nc: @z\n');
  expect(marshal(read('{\n  "a": foo, "b": bar\n}', "json").set("a", "foo"))).toBe('{\n  "a": "foo", "b": bar\n}');
});

it.each([
  ["update", (doc, changes) => doc.update({ ...doc.toObject(), ...changes })],
  ["a live map", ({ root }, changes) => [...root].map(([key, value]) => root.set(key, changes[key] ?? value))],
])("%s replaces only the broken values that the program changed", (_, store) => {
  const text = "a: x: y\nc: @z\nb: [1, 2\n";
  expect(edited(text, "yaml", (doc) => store(doc, {}))).toBe(text);
  expect(edited(text, "yaml", (doc) => store(doc, { c: "z" }))).toBe(text.replace("@", ""));
});

it("a transaction that fails takes the mending back", () => {
  const doc = read("a: x: y\n");
  expect(() => doc.transaction(() => doc.set("a", "x: y").requireAs("b", "map"))).toThrow();
  expect(marshal(doc)).toBe("a: x: y\n");
});

it.each([
  ["an alias whose anchor may be elsewhere", "yaml", "a: *base\n"],
  ["a guess that lacks a line", "yaml", "a: x: y\n  z\nb: 1\n"],
  ["a list around the broken value", "json", '{"a": [foo, 1]}'],
])("setting the value that it has leaves alone %s", (_, format, text) => {
  expect(edited(text, format, (doc) => doc.set("a", doc.toObject().a))).toBe(text);
});

it.each([
  ["json", '{"a": [1, 2, "b": 1}', "a"],
  ["json", '{"a": foo bar, "b": 1}', "a"],
  ["json", '{"a": [\n    1,\n    2, "b": 1}', "a"],
  ["json", '{\n  "a"\n}', "a"],
  ["json", "[\n  [1", "[0]"],
  ["yaml", '{ a: "open }\n', "a"],
  ["yaml", '{\n  a: {z: 1,\n    b: "open,}\n  }\n', "a.b"],
  ["yaml", "a: [1, 2,\n,  3]\nb: 1\n", "a"],
  ["yaml", '- x\n- ">\n  y\n- z\n', "[0]"],
  ["yaml", '"a:\nb: 1\n', ["a:"]],
  ["yaml", "b: [1, 2\na: @z\n", "a"],
  ["yaml", "a: x\n  y: z\n", "a"],
  ["yaml", "a:\n  k: @x\n  im\n", "a"],
])("set is refused where it would not end the fault, or might cost other text: %s %j", (format, text, path) => {
  const doc = read(text, format);
  expect([errorOf(() => doc.set(path, 5)).code, marshal(doc)]).toEqual(["BROKEN_SOURCE", text]);
});

const DAMAGE = {
  yaml: ['"open', "'open", "@x", "a: b", "[1, 2", "{k: 1", '"C:\\dir"', '"a" b'],
  json: ['"open', "word", "two words", "", "[1, 2", '{"k": 1', '"C:\\dir"', "1.2.3"],
};

function scalarPaths(value, path = []) {
  if (value === null || typeof value !== "object") return path.length > 0 ? [path] : [];
  return [...value.entries()].flatMap(([step, inner]) => scalarPaths(inner, [...path, step]));
}

it.each(["yaml", "json", "jsonc"])(
  "a damaged value of %s is set right, as other parsers read it",
  { tags: "slow" },
  (format) => {
    const { seed, numRuns } = runs(300);
    const random = createRandom(seed);
    let [tries, mended] = [0, 0];
    for (let run = 0; run < numRuns; run++) {
      const { text } = generateDocument(random, format);
      const sound = unmarshal(text, { format });
      const path = random.pick(scalarPaths(sound.root));
      const place = path && sound.locate(path)?.value;
      if (!place || place.start.offset === place.end.offset || place.start.line !== place.end.line) continue;
      const textWith = (value) => text.slice(0, place.start.offset) + value + text.slice(place.end.offset);
      const damaged = textWith(random.pick(DAMAGE[format] ?? DAMAGE.json));
      const doc = read(damaged, format);
      // Where reading lost the neighbours, the path means something else.
      const others = (each) => JSON.stringify(unmarshal(JSON.stringify(each)).set(path, 0));
      if (valuesOf(damaged, format) || !doc.has(path) || others(doc) !== others(sound)) continue;
      // An open bracket may be read as closed by that of its parent, which is then the broken one.
      if (valuesOf(doc.source(path), format)) continue;
      tries++;
      try {
        doc.set(path, "mended");
      } catch (error) {
        expect([error.code, marshal(doc)]).toEqual(["BROKEN_SOURCE", damaged]);
        continue;
      }
      mended++;
      expect(valuesOf(marshal(doc), format), damaged).toEqual(valuesOf(textWith('"mended"'), format));
    }
    expect(tries).toBeGreaterThan(numRuns / 4);
    expect(mended / tries).toBeGreaterThan(0.9);
  },
);
