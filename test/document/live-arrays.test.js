import assert from "node:assert/strict";
import { describe, expect, it } from "vitest";
import { JsonMap, marshal, unmarshal } from "../../src/index.js";
import { setEach } from "../../src/query/index.js";
import { itEdits } from "../support/edits.js";
import { forSeeds } from "../support/random.js";

const yaml = (text) => unmarshal(text, { format: "yaml" });
const lines = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join("");
const records = (count) => unmarshal(JSON.stringify(Array.from({ length: count }, (_, id) => ({ id }))));

describe("a live array", () => {
  const LISTS = "a:\n  # one\n  - k: 1 # 1\n  - [2] # two\nb:\n  # three\n  - k: 3\n";
  const MOVED = "a:\n  - [2] # two\nb:\n  # three\n  - k: 3\n  # one\n  - k: 1 # 1\n";
  itEdits("yaml", [
    [
      "gives a pushed map nothing of a removed one",
      "- k: a\n# b\n- k: b\n",
      (doc) => doc.root.splice(1, 1, { k: "c" }),
      "- k: a\n- k: c\n",
    ],
    [
      "but a changed copy all",
      "# a\n\n# b\n- k: b\n  t: !T x\n",
      (doc) => doc.root.fill({ k: "c", t: "x" }),
      "# a\n\n# b\n- k: c\n  t: !T x\n",
    ],
    ["sends comments along to another", LISTS, (doc) => doc.get("b").push(doc.get("a").shift()), MOVED],
    ["whichever comes first", LISTS, (doc) => [doc.get("b").push(doc.get("a[0]")), doc.get("a").shift()], MOVED],
    ["and to a path edit", LISTS, (doc) => doc.append("b", doc.get("a").shift()), MOVED],
    [
      "with a path edit in between",
      LISTS,
      (doc) => {
        const item = doc.get("a").shift();
        doc.set("a[0][0]", 5).set("a[0][0]", 2).get("b").push(item);
      },
      MOVED,
    ],
    [
      "in place of another item",
      LISTS,
      (doc) => doc.get("b").fill(doc.get("a").pop()),
      "a:\n  # one\n  - k: 1 # 1\nb:\n  - [2] # two\n",
    ],
    [
      "from an anchored item",
      "a:\n  - &x {k: 1} # c\n  - 2\nb: []\n",
      (doc) => doc.get("b").push(doc.get("a").shift()),
      "a:\n  - 2\nb:\n  - {k: 1} # c\n",
    ],
    [
      "but not if they were kept",
      "a:\n  - 0\n  - [1] # c\nb: []\n",
      (doc) => {
        const item = doc.get("a[1]");
        doc.delete("a[1]", { keepComments: true });
        doc.get("b").push(item);
      },
      "a:\n  - 0\n  # c\nb:\n  - [1]\n",
    ],
  ]);
});

describe("one place holds", () => {
  it.each([0, 1, 64, 65, 999])("for holder %i of a thousand", { tags: "slow" }, (index) => {
    const [doc, tags] = [records(1000), ["a"]];
    for (const record of doc.root) record.set("tags", tags);
    expect(doc.get([index, "tags"])).toBe(tags);
    doc.append([index, "tags"], "b");
    const changed = JSON.parse(marshal(doc)).filter((record) => record.tags.length > 1);
    expect(changed).toEqual([{ id: index, tags: ["a", "b"] }]);
  });

  it("after the first holder has let go", () => {
    const [doc, map] = [records(3), new JsonMap([["k", 1]])];
    for (const record of doc.root) record.set("m", map);
    doc.get("[0]").clear();
    expect(doc.set("[1].m.k", 2).toObject()).toEqual([{}, { id: 1, m: { k: 2 } }, { id: 2, m: { k: 1 } }]);
  });

  // Up to 128 items, every edit looks at all.
  describe.each([4, 128, 129, 500])("for a map that stands twice among %i items", (count) => {
    it.each([
      ["at its old index", 2, (doc, path) => doc.set(path, -1)],
      ["at its new index", 1, (doc, path) => doc.set(path, -1)],
      ["in a query", 2, (doc) => setEach(doc, "$[2].id", -1)],
    ])("%s", (_, index, edit) => {
      const doc = records(count).set("[0].id", 0.5);
      doc.root[1] = doc.root[2];
      edit(doc, [index, "id"]);
      expect(JSON.parse(marshal(doc)).slice(1, 3)).toEqual([1, 2].map((at) => ({ id: at === index ? -1 : 2 })));
    });
  });
});

it("in a long array, reads and path edits between live changes see each item with its own comment", {
  tags: "slow",
}, () => {
  forSeeds(12, (random) => {
    const count = random.pick([127, 128, 129, 130, 131, 300]);
    const isMap = random.chance(0.5);
    const make = (id) => (isMap ? { id } : id);
    const doc = yaml(lines(count, (id) => `- ${isMap ? `{id: ${id}}` : id} # c${id}\n`));
    const list = doc.root;
    const comments = Array.from({ length: count }, (_, id) => `c${id}`);
    for (let step = 0; step < 30; step++) {
      const [at, to] = [random.below(list.length), random.below(list.length)];
      const change = random.pick([
        (items) => items.reverse(),
        (items) => items.splice(at, 1),
        (items) => items.splice(to, 0, ...items.splice(at, 1)),
        (items) => Object.assign(items, { [at]: items[to], [to]: items[at] }),
        (items) => items.push(items.shift()),
        (items) => items.unshift(items.pop()),
        (items) => items.shift(),
        (items) => items.pop(),
      ]);
      for (const items of [list, comments]) change(items);
      const index = random.pick([at, to]) % list.length;
      assert.equal(doc.comments([index]).beside, comments[index]);
      if (random.chance(0.7)) continue;
      comments[index] = `s${step}`;
      doc.setComments([index], { beside: comments[index] });
      doc.insert([index], make(count + step));
      comments.splice(index, 0, undefined);
    }
    const written = marshal(doc).split("\n").slice(0, -1);
    assert.deepEqual(
      written.map((line) => line.split(" # ")[1]),
      comments,
    );
  });
});

describe("just past the fixed numbers of matching", () => {
  // A feature leads to at most 8 old items.
  it.each([8, 9])("among %i items that are much alike, each changed one is found by what is its own", (count) => {
    const item = (id) => ({ kind: "k", zone: "z", host: `h${id}`, port: id, on: true });
    const doc = yaml(lines(count, (id) => `- ${JSON.stringify(item(id))} # c${id}\n`));
    const ids = [...Array(count).keys()].reverse();
    doc.update(ids.map((id) => ({ ...item(id), port: id + 100 })));
    expect(ids.map((_, index) => doc.comments([index]).beside)).toEqual(ids.map((id) => `c${id}`));
  });

  it.each([
    [8, "c0"],
    [9, undefined],
  ])("with %i old items that a new one is equally like, it gets the comment %s", (count, comment) => {
    const doc = yaml(lines(count, (id) => `- {v: ${id}, a: 1, b: 2} # c${id}\n`));
    expect(doc.update([{ v: -1, a: 1, b: 2 }]).comments([0]).beside).toBe(comment);
  });

  // Up to 16 uses of an anchor are compared with each other, and up to 16 anchors of one name are searched.
  it.each([15, 16, 17])("an anchor with %i aliases moves to the first of them", (count) => {
    const doc = yaml(`z: &a 1\nl: [${lines(count, (id) => `{k${id}: *a}, `)}]\n`).set("z", 2);
    doc.get("l").reverse();
    doc.set(`l[0].k${count - 1}`, 2).delete("z");
    doc.set(`l[0].k${count - 1}`, 3);
    expect(doc.toObject().l.flatMap(Object.values)).toEqual(Array(count).fill(3));
  });

  it.each([
    [16, "[*a]"],
    [17, "[16]"],
  ])("with %i anchors of one name, a copied alias is %s", (count, text) => {
    const doc = yaml(`${lines(count, (id) => `k${id}: &a ${id}\n`)}l: [*a]\n`);
    expect(doc.copy("l", "m").source("m")).toBe(text);
  });

  // A map is scanned up to 8 keys, and a text of more than 4,096 nodes shares its keys.
  it.each([8, 9, 2047, 2048, 2049])("a map of %i keys, one of them repeated, is updated by key", (count) => {
    const text = `{${lines(count, (id) => `"k${id}":${id},`)}"k0":-1}`;
    const wanted = { ...JSON.parse(text), k7: "new" };
    expect(marshal(unmarshal(text).update(wanted))).toBe(text.replace('"k7":7', '"k7":"new"'));
  });
});
