import { describe, expect, it } from "vitest";
import { diff, marshal, unmarshal } from "../../src/index.js";
import { itEdits } from "../support/edits.js";
import { errorOf } from "../support/helpers.js";

const yaml = (text) => unmarshal(text, { format: "yaml" });

function rollBack(doc, change) {
  const attempt = () =>
    doc.transaction(() => {
      change();
      throw new Error("stop");
    });
  expect(attempt).toThrow("stop");
}

describe("an anchor is where the text has it", () => {
  itEdits("yaml", [
    [
      "after an array is reversed",
      "l:\n- x: &a 1\n- z: *a\nk: &k 1\n",
      (doc) => [doc.set("k", 2), doc.get("l").reverse(), doc.set("l[0].z", 5)],
      "l:\n- z: &a 5\n- x: *a\nk: &k 2\n",
    ],
    [
      "after an array is reversed around the edited item",
      "- &a q\n- {b: *a}\n- r\n",
      (doc) => [doc.set("[0]", "p"), doc.root.reverse(), doc.setAlias("[1].c", "a")],
      "- r\n- {b: &a p, c: *a}\n- *a\n",
    ],
    [
      "after an item is pushed into an earlier array",
      "m: []\nx: &a 1\nl:\n- z: *a\n",
      (doc) => [doc.set("x", 2), doc.get("m").push(doc.get("l").pop()), doc.set("m[0].z", 5)],
      "m:\n- z: &a 5\nx: *a\nl: []\n",
    ],
    [
      "after the value around it has moved to its alias",
      "a: &o {i: &i 1}\nb: *i\nc: *o\n",
      (doc) => [doc.set("a.i", 2), doc.delete("a"), doc.set("b", 3)],
      "b: &i 3\nc: &o {i: *i}\n",
    ],
    [
      "among many aliases",
      `z: &a 1\nl: [${"*a, ".repeat(20)}0]\n`,
      (doc) => doc.set("z", 2).sortKeys().set("l[0]", 3),
      `l: [&a 3, ${"*a, ".repeat(19)}0]\nz: *a\n`,
    ],
    [
      "for an alias of an empty value that is followed",
      "a: &x\nb: *x\n",
      (doc) => doc.append("b", 1, { aliases: "follow" }),
      "a: &x\n  - 1\nb: *x\n",
    ],
    [
      "for a key that is an alias, when the anchor is renamed",
      "h: &h a\nr:\n  *h : 1\n",
      (doc) => doc.setAnchor("h", "n").set("h", "b"),
      "h: &n b\nr:\n  *n : 1\n",
    ],
  ]);

  it("an alias cannot stand inside a later anchor of its name", () => {
    const doc = yaml("a: &x 1\nm: &x {k: 2}\n");
    expect(errorOf(() => doc.setAlias("m.k", "x")).code).toBe("INVALID_ALIAS");
  });
});

describe("only what the text shows as an alias follows an anchor", () => {
  itEdits("yaml", [
    [
      "a copy behind a second anchor of the name",
      "a: &x 1\nm: {b: *x}\nc: &x 2\n",
      (doc) => doc.copy("m", "e").set("a", 5),
      "a: &x 5\nm: {b: *x}\nc: &x 2\ne: {b: 1}\n",
    ],
    [
      "a merge that is copied into brackets",
      "a: &x {k: 1}\nm:\n  <<: *x\nl: [0]\n",
      (doc) => doc.copy("m", "l[1]").set("a.k", 2),
      "a: &x {k: 2}\nm:\n  <<: *x\nl: [0, {<<: *x}]\n",
    ],
    [
      "a patch whose value brings anchors",
      "a: 1\n",
      (doc) =>
        doc.patch([
          { op: "add", path: "/b", value: yaml("p: &x 1\nq: *x\n") },
          { op: "replace", path: "/b/p", value: 2 },
        ]),
      "a: 1\nb:\n  p: &x 2\n  q: 1\n",
    ],
    [
      "a key that a patch removes from an alias and adds again",
      "a: &x {p: 1, q: 2}\nb: *x\n",
      (doc) =>
        doc.patch([
          { op: "remove", path: "/b/p" },
          { op: "add", path: "/b/p", value: 3 },
        ]),
      "a: &x {p: 1, q: 2}\nb: {q: 2, p: 3}\n",
    ],
    [
      "a merge whose base becomes a list",
      "a: &x {k: 1}\nb: {<<: *x}\n",
      (doc) => doc.set("a", [{ j: 2 }]),
      "a: &x\n  - j: 2\nb: {<<: {k: 1}}\n",
    ],
    [
      "an alias set to its value in another spelling",
      "a: &x q\nb: *x\n",
      (doc) => doc.set("b", yaml("'q'")),
      "a: &x q\nb: 'q'\n",
    ],
    [
      "a live value of another document, once it is edited",
      "a: 1\n",
      (doc) => [doc.root.set("b", yaml("m: {p: &x 1, q: *x}\n").get("m")), doc.set("b.r", 2)],
      "a: 1\nb: {p: &x 1, q: *x, r: 2}\n",
    ],
  ]);
});

describe("a merge that gives no key", () => {
  itEdits("yaml", [
    [
      "stays where it was last",
      "a: &x {k: 1}\nm:\n  c: 1\n  <<: *x\n  b: 2\n",
      (doc) => doc.sortKeys("m").delete("a.k"),
      "a: &x {}\nm:\n  <<: *x\n  b: 2\n  c: 1\n",
    ],
    [
      "is sorted first",
      "a: &x {}\nm:\n  b: 1\n  <<: *x\n",
      (doc) => doc.sortKeys("m"),
      "a: &x {}\nm:\n  <<: *x\n  b: 1\n",
    ],
  ]);
});

describe("a patch takes a key out of a merge without aliases", () => {
  const remove = (doc) => doc.patch([{ op: "remove", path: "/a" }]);
  itEdits("yaml", [
    ["an inherited key", "<<: {a: 1, b: 2}\nc: 3\n", remove, "b: 2\nc: 3\n"],
    ["an override", "<<: {a: 1, b: 2}\na: 3\n", remove, "b: 2\n"],
    [
      "a key that is moved",
      "m: &x\n  <<: {a: 1, b: 2}\n",
      (doc) => doc.patch([{ op: "move", from: "/m/a", path: "/z" }]),
      "m: &x\n  b: 2\nz: 1\n",
    ],
  ]);
});

describe("a rollback", () => {
  it("frees the names of anchors", () => {
    const doc = yaml("a: 1\n");
    const add = () => doc.set("b", yaml("[&x 1, *x]"));
    rollBack(doc, add);
    expect(marshal(add())).toBe("a: 1\nb: [&x 1, *x]\n");
  });

  it("reaches a pushed object that nobody had read", () => {
    const doc = yaml("[0]");
    doc.root.push({ k: 1 });
    rollBack(doc, () => doc.get("[1]").set("k", 2));
    expect(marshal(doc)).toBe("[0, {k: 1}]");
  });
});

describe("tags and comments", () => {
  const TWINS = "- !a x # one\n- !b x # two\n";
  itEdits("yaml", [
    ["a new list keeps a tag from setTag", "a: [1]\n", (doc) => doc.setTag("a", "!u").set("a", [2]), "a: !u [2]\n"],
    ["an empty string outlives its tag", "a: !t\nb: 1\n", (doc) => doc.setTag("a", null), 'a: ""\nb: 1\n'],
    ["an equal value brings its comment", "a: 1\n", (doc) => doc.set("a", yaml("1 # why")), "a: 1 # why\n"],
    ["equal items differ by tag in update", TWINS, (doc) => doc.update(yaml("[!b x]")), "- !b x # two\n"],
    ["equal items differ by tag in set", TWINS, (doc) => doc.set("", [yaml("!b x")]), "- !b x # two\n"],
    ["equal items differ by tag in diff", TWINS, (doc) => doc.patch(diff(doc, yaml("[!b x]"))), "- !b x # two\n"],
  ]);

  it.each([
    ["[1]", "!!omap", "[{k: 1}]"],
    ["{k: 1}", "!!set", "{k: null}"],
    ["x", "!!binary", "eA=="],
  ])("%s cannot be %s, which other readers would reject", (unfit, tag, fit) => {
    expect(errorOf(() => yaml(`a: ${unfit}`).setTag("a", tag)).code).toBe("WRONG_TYPE");
    expect(marshal(yaml(`a: ${fit}`).setTag("a", tag))).toBe(`a: ${tag} ${fit}`);
  });

  it("a merge patch keeps the spelling of JSON5's numbers", () => {
    const json5 = (text) => unmarshal(text, { format: "json5" });
    expect(marshal(json5("{a: 1}").mergePatch(json5("{b: 0x1F}")))).toBe("{a: 1, b: 0x1F}");
  });

  it("a patch of a frozen array names the operation's path", () => {
    const doc = yaml("a: [1]\n");
    Object.freeze(doc.get("a"));
    const error = errorOf(() => doc.patch([{ op: "add", path: "/a/0", value: 2 }]));
    expect([error.code, error.path]).toEqual(["INVALID_VALUE", ["a", "0"]]);
  });
});

it("clearing a map frees the names of the anchors in its merges", () => {
  const doc = yaml("<<: [&a {k: &b 1}]\n");
  doc.root.clear();
  expect(marshal(doc.set("z", 2).setAnchor("z", "b"))).toBe("z: &b 2\n");
});

it("a list after << that lost its alias to a live change is still what its map inherits from", () => {
  const doc = unmarshal("b: &b\n  d: {}\nc: {<<: [*b]}\n", { format: "yaml" });
  doc.root.set("b", { e: 1 });
  doc.get("c.d");
  expect(marshal(doc.set("c.d.g", 1))).toBe("b: &b\n  e: 1\nc: {<<: [{d: {g: 1}}]}\n");
});

it("a value that holds its own destination has the keys in the order that it was given with", () => {
  const doc = unmarshal("a: &a {list: []}\nb: {<<: *a, own: 1}\n", { format: "yaml" });
  doc.append("b.list", doc.get("b"), { aliases: "detach" });
  expect(JSON.stringify(doc.get("b"))).toBe('{"own":1,"list":[{"list":[],"own":1}]}');
});

it("a patch that only reorders an anchored map leaves the order in its alias", () => {
  const doc = unmarshal("a: &a {x: 1, z: 2}\nb: *a\n", { format: "yaml" });
  doc.patch([{ op: "replace", path: "/a", value: { z: 2, x: 1 } }]);
  expect(marshal(doc)).toBe("a: &a {z: 2, x: 1}\nb: {x: 1, z: 2}\n");
});
