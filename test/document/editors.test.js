import { describe, expect, it } from "vitest";
import { TextDocument } from "vscode-languageserver-textdocument";
import { marshal, OrdocError, stringify, toLspEdits, unmarshal, unmarshalAll } from "../../src/index.js";
import { FIXTURES } from "../support/fixtures.js";
import { errorOf } from "../support/helpers.js";
import { allPaths, editBlindly } from "../support/laws.js";
import { forSeeds } from "../support/random.js";

const open = (text, format, options) =>
  [(format === "yaml" ? unmarshalAll : unmarshal)(text, { format, ...options })].flat();

describe.each(FIXTURES)("$name", ({ text, format }) => {
  const editor = TextDocument.create("file:///fixture", format, 1, text);

  it("has the positions of vscode-languageserver-textdocument, and pathAt finds them again", () => {
    for (const doc of open(text, format)) {
      for (const path of allPaths(doc.root)) {
        const { key, value } = doc.locate(path);
        for (const { offset, line, column } of [value.start, value.end])
          expect(editor.positionAt(offset)).toEqual({ line: line - 1, character: column - 1 });
        expect(text.slice(value.start.offset, value.end.offset)).toBe(doc.source(path));
        if (key) expect(doc.pathAt(key.start.offset).at(-1)).toBe(path.at(-1));
      }
    }
  });

  it("gives LSP edits that an editor applies to the same text", { tags: "slow" }, () => {
    forSeeds(100, (random) => {
      const docs = open(text, format);
      for (let count = 0; count < 3; count++) {
        try {
          editBlindly(random.pick(docs), random, () => {});
        } catch (error) {
          if (!(error instanceof OrdocError)) throw error;
        }
      }
      expect(TextDocument.applyEdits(editor, docs.flatMap(toLspEdits))).toBe(marshal(docs));
    });
  });

  it("survives every prefix when read tolerantly", { tags: "slow" }, () => {
    for (let length = 0; length <= text.length; length++) {
      const prefix = text.slice(0, length);
      const docs = open(prefix, format, { tolerant: true });
      for (const doc of docs) for (const path of allPaths(doc.root)) doc.locate(path);
      expect(marshal(docs)).toBe(prefix);
      if (docs.some((doc) => doc.diagnostics.length > 0)) errorOf(() => open(prefix, format));
      else expect(marshal(open(prefix, format))).toBe(prefix);
    }
  });
});

it("edits are as small as the change", () => {
  const editsOf = (edit) => {
    const doc = unmarshal('{\n  "a": "x y", // c\n  "b": 2,\n  "c": 3\n}', { format: "jsonc" });
    edit(doc);
    return doc.edits();
  };
  expect(editsOf((doc) => doc.set("a", "x z"))).toEqual([{ offset: 9, length: 5, text: '"x z"' }]);
  expect(editsOf((doc) => doc.delete("b"))).toEqual([{ offset: 23, length: 10, text: "" }]);
  expect(editsOf((doc) => doc.set("d", 4))).toEqual([{ offset: 39, length: 0, text: ',\n  "d": 4' }]);
});

it("locate and pathAt speak of the input text", () => {
  const doc = unmarshal('{"a": [1, 22]}').insert("a[0]", 0);
  expect([doc.locate("a[0]"), doc.locate("a[2]").value.start.offset]).toEqual([undefined, 10]);
  expect([0, 2, 9, 12, 99].map((offset) => doc.pathAt(offset))).toEqual([[], ["a"], ["a"], ["a", 1], undefined]);
});

describe("tolerant reading", () => {
  it.each([
    ['{"a": 1 "b": tru, "c": }', '{"a":1,"b":"tru","c":null}', 3],
    ['{"a": [1,, 2}', '{"a":[1,2]}', 2],
    ['{"a": "open\n, b: 2, /* c */}', '{"a":"open","b":2}', 4],
    ['{"a": {"b"', '{"a":{"b":null}}', 1],
  ])("%j gives %s", (text, json, count) => {
    const doc = unmarshal(text, { tolerant: true });
    expect([stringify(doc), doc.diagnostics.length]).toEqual([json, count]);
  });

  it.each([
    ["json", '{"good": {"a": 1}, "bad": {"b": 1 "c": }}'],
    ["yaml", "good: {a: 1}\nbad:\n  b: 1\n  c: *nowhere\n"],
  ])("allows edits of %s only away from the faults, or in place of a broken value", (format, text) => {
    const doc = unmarshal(text, { format, tolerant: true });
    for (const edit of [() => doc.set("bad.d", 1), () => doc.delete("bad"), () => doc.set("good.x", doc.get("bad"))]) {
      expect(errorOf(edit).code).toBe("BROKEN_SOURCE");
    }
    expect(marshal(doc.set("good.a", 2))).toBe(text.replace("1", "2"));
    expect(marshal(doc.set("bad.c", 3))).toBe(
      text.replace("1", "2").replace(/(c"?: )(\*nowhere)?/, (_, key) => `${key}3`),
    );
  });
});

it("gives LSP edits for a client that strips the byte order mark", () => {
  for (const text of ["\ufeffa: 1\nb: 2\n", "a: 1\nb: 2\n"]) {
    const doc = unmarshal(text, { format: "yaml" }).rename("a", "c").set("b", 3);
    const editor = TextDocument.create("file:///a.yaml", "yaml", 1, "a: 1\nb: 2\n");
    expect(TextDocument.applyEdits(editor, toLspEdits(doc, { stripBom: true }))).toBe("c: 1\nb: 3\n");
  }
});

it("an entry added before a loose comment is one insertion", () => {
  const doc = unmarshal("a: 1\n\n# loose\n\nc: 2\n", { format: "yaml" }).set("b", 1, { after: "a" });
  expect(doc.edits()).toEqual([{ offset: 4, length: 0, text: "\n\nb: 1" }]);
});

it("toLspEdits refuses what is not a document", () => {
  for (const given of [[{ offset: 0, length: 1, text: "" }], undefined])
    expect(errorOf(() => toLspEdits(given)).code).toBe("INVALID_ARGUMENT");
});
