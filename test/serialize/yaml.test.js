import { load } from "js-yaml";
import { describe, expect, it } from "vitest";
import { parse as parseWithYaml } from "yaml";
import { marshal, stringify, unmarshal } from "../../src/index.js";
import { itEdits } from "../support/edits.js";
import { AWKWARD_STRINGS } from "../support/generate.js";
import { errorOf } from "../support/helpers.js";

const yaml = (text) => unmarshal(text, { format: "yaml" });
const LONG = "k".repeat(1100);

describe("layout", () => {
  itEdits("yaml", [
    [
      "the next item's comment is not this one's",
      "- a: 1\n- b: 2 # c\n  d: 3\n",
      (doc) => doc.set([0, "x"], 1),
      "- a: 1\n  x: 1\n- b: 2 # c\n  d: 3\n",
    ],
    [
      "a scalar becomes a map under its comment",
      "a: 1  # c\nb: 2\n",
      (doc) => doc.set("a", { x: [1] }),
      "a:  # c\n  x:\n    - 1\nb: 2\n",
    ],
    ["a map becomes a scalar", "a: # c\n  x: 1 # d\nb: 2\n", (doc) => doc.set("a", 1), "a: 1 # c\nb: 2\n"],
    [
      "empty brackets fill in block style",
      "a: [] # c\nb: {x: {}}\n",
      (doc) => doc.append("a", 1).set("b.x.y", 1),
      'a: # c\n  - 1\nb: {x: {"y": 1}}\n',
    ],
    [
      "an empty value is room for a collection",
      "a:\nb:\n",
      (doc) => doc.set("a.x", 1).append("b", 2),
      "a:\n  x: 1\nb:\n  - 2\n",
    ],
    ["an emptied root keeps its header once", "# h\na:\n", (doc) => doc.root.clear(), "# h\n{}\n"],
    ["deeper comments below go with their entry", "a: {}\n  # x: 1\nb: 2\n", (doc) => doc.delete("a"), "b: 2\n"],
    [
      "a comment set apart stays",
      "a: 1\n\n# part two\n\nb: 2\nc: 3\n",
      (doc) => doc.root.moveToBack("a"),
      "# part two\n\nb: 2\nc: 3\na: 1\n",
    ],
    [
      "sorting lifts a comment above the dash",
      "- z: 1\n  # c\n  a: 2\n",
      (doc) => doc.sortKeys([0]),
      "# c\n- a: 2\n  z: 1\n",
    ],
    ["dash spacing is copied", "-   a: 1\n", (doc) => doc.append([], { a: 2, b: 3 }), "-   a: 1\n-   a: 2\n    b: 3\n"],
    ["an explicit key gets a value", "? a\n? b\n", (doc) => doc.set("a", [1]), "? a\n:\n  - 1\n? b\n"],
    ["an empty flow key gets a value", "{ ? }", (doc) => doc.set([""], 1), "{ ? : 1 }"],
    ["a long key becomes explicit", "a: 1\n", (doc) => doc.rename("a", LONG), `? ${LONG}\n: 1\n`],
    ["a bare pair gets braces", "[a: 1]", (doc) => doc.set([0, "b"], 2), "[{a: 1, b: 2}]"],
    ["a tab before root brackets goes", "\t{}\n", (doc) => doc.set("a", 1), "a: 1\n"],
    ["a document after a marker", "--- # c\n...\n", (doc) => doc.set("a", 1), "--- # c\na: 1\n...\n"],
    [
      "status codes stay bare among their like",
      "200: a\n",
      (doc) => doc.set([404], "b").set("on", 1),
      '200: a\n404: b\n"on": 1\n',
    ],
    [
      "a subtree takes the file's indentation",
      "a:\n    b: 1\n",
      (doc) => doc.set("c", yaml("x: # c\n  y:\n  - 0x1F\n").root),
      "a:\n    b: 1\nc:\n    x: # c\n        y:\n            - 0x1F\n",
    ],
    [
      "a comment is kept apart from the header",
      "# h\na: 1\n",
      (doc) => doc.setComments("a", { above: "x", beside: "y\nz" }),
      "# h\n\n# x\na: 1 # y\n     # z\n",
    ],
    [
      "a moved comment is not also left behind",
      "a:\n- 1 # c\nb: []\n",
      (doc) => doc.move("a[0]", "b[0]").set("a", [2]),
      "a:\n- 2\nb:\n- 1 # c\n",
    ],
    ["mixed line ends stay", "a: 1\r\nb: 2\nc: 3\r", (doc) => doc.delete("b"), "a: 1\r\nc: 3\r"],
  ]);
});

describe("scalars", () => {
  itEdits("yaml", [
    ["folded stays folded", "a: >- # c\n    x\n", (doc) => doc.set("a", "p\nq"), "a: >- # c\n    p\n\n    q\n"],
    ["single quotes give way to escapes", "a: 'x'\n", (doc) => doc.set("a", "\x07"), 'a: "\\u0007"\n'],
    ["the file's usual quotes", "a: 'x'\n", (doc) => doc.set("b", "no"), "a: 'x'\nb: 'no'\n"],
    ["a block would swallow the comment", "a: 1\n  # c\n", (doc) => doc.set("a", "x\ny\n"), 'a: "x\\ny\\n"\n  # c\n'],
    [
      "a comment is kept out of a moved block",
      "b: 1\n\n   # c\n\na: |\n x\n",
      (doc) => doc.sortKeys(),
      "a: |\n x\n\n# c\n\nb: 1\n",
    ],
    [
      "blank lines are kept out of a keeping block",
      "b: 1\n\na: |+\n x\n",
      (doc) => doc.sortKeys(),
      "a: |+\n x\nb: 1\n",
    ],
    [
      "a number tag stays only on its own kind",
      "[!!int 1, !!int 1, !!float 1.5]",
      (doc) => doc.set([0], 2).set([1], 1e21).set([2], 2),
      "[!!int 2, 1.0e+21, 2.0]",
    ],
    [
      "an item keeps a number tag as a path edit would",
      "[!!int 1, !!int 1, !!float 1.5]",
      (doc) => doc.update([2, 1e21, 2]),
      "[!!int 2, 1.0e+21, 2.0]",
    ],
    ["and a custom one", "- !Ref a\n- !!str 1\n- !Ref b\n", (doc) => doc.update(["x", 2, 3]), "- !Ref x\n- 2\n- 3\n"],
    [
      "tags stay while they are true",
      "- !Ref a\n- !!str 1\n- !Ref b\n",
      (doc) => doc.set([0], "x").set([1], 2).set([2], 3),
      "- !Ref x\n- 2\n- 3\n",
    ],
  ]);

  it("every string reads back in YAML 1.1 and 1.2, as a value and as a key", () => {
    for (const text of [...AWKWARD_STRINGS, "y", "Off", "1_000", "0b1", ".5", "2001-01-01", "=", "1:2:3.5"]) {
      const value = { [text]: [text] };
      for (const written of [stringify(value, { format: "yaml" }), marshal(yaml("{a: 1}").update(value))]) {
        expect(parseWithYaml(written, { version: "1.1" }), written).toEqual(value);
        expect(load(written), written).toEqual(value);
      }
    }
  });
});

describe("anchors", () => {
  const MERGE = "a: &a\n  x: 1\nb:\n  <<: *a\n  y: 2\n";
  itEdits("yaml", [
    ["a path edit reaches aliases", "a: &a [1]\nb: [*a]\n", (doc) => doc.set("a", 2), "a: &a 2\nb: [*a]\n"],
    ["a live scalar edit does not", "a: &a 1\nb: *a\n", (doc) => doc.root.set("a", 2), "a: &a 2\nb: 1\n"],
    [
      "merges follow their base",
      MERGE,
      (doc) => doc.get("a").pushFront("w", 0),
      "a: &a\n  w: 0\n  x: 1\nb:\n  <<: *a\n  y: 2\n",
    ],
    ["merges follow a replaced base", MERGE, (doc) => doc.set("a", { z: 1 }), "a: &a\n  z: 1\nb:\n  <<: *a\n  y: 2\n"],
    ["deleting an override inherits again", MERGE, (doc) => doc.set("b.x", 5).delete("b.x"), MERGE],
    [
      "a deleted anchor moves to its first use",
      "a: &a\n  x: 1 # c\nb: *a\nc: *a\n",
      (doc) => [doc.delete("a"), doc.set("b.x", 2)],
      "b: &a\n  x: 2 # c\nc: *a\n",
    ],
    [
      "an alias moved into its anchor is written out",
      "a: &a\nb: [*a]\n",
      (doc) => doc.move("b", "a.b"),
      "a: &a\n  b: [null]\n",
    ],
    [
      "follow edits the anchor",
      "a: &a [1]\nb: *a\n",
      (doc) => doc.append("b", 2, { aliases: "follow" }),
      "a: &a [1, 2]\nb: *a\n",
    ],
    [
      "a copy does not take the anchor",
      "a:\n  x: &x 1\nb: *x\n",
      (doc) => doc.set("c", doc.get("a"), { before: "a" }),
      "c:\n  x: 1\na:\n  x: &x 1\nb: *x\n",
    ],
    ["an alias key follows its anchor", "a: &a k\n*a : 1\n", (doc) => doc.set("a", "j"), "a: &a j\n*a : 1\n"],
    ["unless its key is taken", "a: &a k\n*a : 1\n", (doc) => doc.set("a", "a"), "a: &a a\nk : 1\n"],
    [
      "update drops a merge that has too much",
      MERGE,
      (doc) => doc.update({ a: { x: 1 }, b: { y: 2 } }),
      "a: &a\n  x: 1\nb:\n  y: 2\n",
    ],
    [
      "a patch changes only what it names",
      "a: &a [1]\nb: *a\n",
      (doc) => doc.patch([{ op: "add", path: "/a/-", value: 2 }]),
      "a: &a [1, 2]\nb: [1]\n",
    ],
  ]);

  it("refuses to edit through an alias or to delete an inherited key", () => {
    const doc = yaml("a: &base {x: [1]}\nb: {<<: *base}\n");
    expect(errorOf(() => doc.append("b.x", 2))).toMatchObject({
      code: "THROUGH_ALIAS",
      message: expect.stringContaining("&base"),
    });
    expect(errorOf(() => doc.delete("b.x"))).toMatchObject({ code: "INHERITED_KEY", path: ["b", "x"] });
    errorOf(() => doc.insert("b.x[5]", 2, { aliases: "detach" }));
    expect(doc.edits()).toEqual([]);
  });
});
