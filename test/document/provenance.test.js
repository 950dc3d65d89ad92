import { describe, expect, it } from "vitest";
import { diff, JsonMap, marshal, parse, rawNumber, stringify, unmarshal } from "../../src/index.js";
import { itEdits } from "../support/edits.js";
import { errorOf } from "../support/helpers.js";

const yaml = (text) => unmarshal(text, { format: "yaml" });

function rollBack(target, change) {
  const attempt = () =>
    target.transaction(() => {
      change();
      throw new Error("stop");
    });
  expect(attempt).toThrow("stop");
}

describe("one place", () => {
  const DEV = "dev:\n  db:\n    host: a\n";
  const BOTH = `${DEV}prod:\n  db:\n    host: b\n`;
  const all = () => true;
  itEdits("yaml", [
    ["filter", DEV, (doc) => doc.set("prod", doc.get("dev").filter(all)).set("prod.db.host", "b"), BOTH],
    ["union", DEV, (doc) => doc.set("prod", new JsonMap().union(doc.get("dev"))).set("prod.db.host", "b"), BOTH],
    ["a plain object", DEV, (doc) => doc.set("prod", { db: doc.get("dev.db") }).set("prod.db.host", "b"), BOTH],
    [
      "a live set, edited there",
      DEV,
      (doc) => [doc.root.set("prod", doc.get("dev")), doc.set("prod.db.host", "b")],
      BOTH,
    ],
    [
      "a live set, edited at its first place",
      "dev:\n  db:\n    host: b\n",
      (doc) => [doc.root.set("prod", doc.get("dev").filter(all)), doc.set("dev.db.host", "a")],
      BOTH,
    ],
    [
      "a pushed item",
      "a: {k: 1}\nl: []\n",
      (doc) => [doc.get("l").push(doc.get("a")), doc.set("l[0].k", 2)],
      "a: {k: 1}\nl:\n  - {k: 2}\n",
    ],
    [
      "one new map twice",
      "",
      (doc) => {
        const map = new JsonMap([["k", 1]]);
        doc.set("l", [map, map]).set("l[0].k", 2);
      },
      "l:\n  - k: 2\n  - k: 1\n",
    ],
  ]);

  it("two documents share nothing, and a template stays as it is", () => {
    const template = JsonMap.from({ db: { host: "a" } });
    const docs = [yaml(""), yaml("")].map((doc, index) => doc.set("x", template.get("db")).set("x.host", index));
    expect([...docs.map(marshal), stringify(template)]).toEqual([
      "x:\n  host: 0\n",
      "x:\n  host: 1\n",
      '{"db":{"host":"a"}}',
    ]);
  });

  it("a map takes nothing from one document to the next", () => {
    const settings = JsonMap.from({ role: "a" });
    const docs = [yaml("x:\n  role: !Ref b # one\n"), yaml("x:\n  role: c # two\n")].map((doc) =>
      doc.set("x", settings),
    );
    expect(docs.map(marshal)).toEqual(["x:\n  role: !Ref a # one\n", "x:\n  role: a # two\n"]);
  });

  it("the parts of a filtered map stay live when it replaces its source", () => {
    const doc = yaml("m:\n  a: {k: 1}\n  b: 2\n");
    const a = doc.get("m.a");
    doc.set(
      "m",
      doc.get("m").filter((_, key) => key === "a"),
    );
    doc.set("m.a.k", 2);
    a.set("j", 3);
    expect(marshal(doc)).toBe("m:\n  a: {k: 2, j: 3}\n");
  });

  it("a deleted map stays live in a document with anchors", () => {
    const doc = yaml("a: &a 1\nm: {x: *a}\n");
    const map = doc.get("m");
    doc.delete("m");
    doc.set("n", map).set("a", 2);
    map.set("k", 3);
    expect(marshal(doc)).toBe('a: &a 2\n"n": {x: *a, k: 3}\n');
  });
});

describe("true state", () => {
  itEdits("yaml", [
    [
      "a second detach",
      "x: &x {k: 1}\na: &a {in: *x}\nb: *a\n",
      (doc) => doc.set("b.j", 1, { aliases: "detach" }).set("b.in.k", 2, { aliases: "detach" }).set("b.in.k", 3),
      "x: &x {k: 1}\na: &a {in: *x}\nb: {in: {k: 3}, j: 1}\n",
    ],
    ["an anchor that has moved", "z: &n 5\na: *n\n", (doc) => doc.sortKeys().set("a", 6), "a: &n 6\nz: *n\n"],
    ["and its old place", "z: &n 5\na: *n\n", (doc) => doc.sortKeys().set("z", 6), "a: &n 5\nz: 6\n"],
    [
      "written-out aliases are apart",
      "a: &a [1]\nb: *a\nc: *a\n",
      (doc) => [doc.root.set("a", 0), doc.append("b", 2)],
      "a: &a 0\nb: [1, 2]\nc: [1]\n",
    ],
    ["a dropped tag stays dropped", "a: !Ref x\n", (doc) => doc.set("a", 1).set("a", "z"), "a: z\n"],
    [
      "a replaced map keeps its aliases",
      "a: &a {k: 1}\nm: {x: *a, z: 1}\n",
      (doc) => doc.set("m", { x: { k: 1 }, z: 2 }).set("a.k", 3),
      "a: &a {k: 3}\nm: {x: *a, z: 2}\n",
    ],
    [
      "a map's rollback reaches aliases outside it",
      "m: {a: &a 1}\nb: *a\n",
      (doc) => [rollBack(doc.get("m"), () => doc.get("m").set("a", 2)), doc.set("m.a", 3)],
      "m: {a: &a 3}\nb: *a\n",
    ],
    [
      "an unread map with an anchor is changed through its alias",
      "m:\n  in:\n    a: &a {k: 1}\nb: *a\n",
      (doc) => doc.get("b").set("k", 2),
      "m:\n  in:\n    a: &a {k: 2}\nb: *a\n",
    ],
  ]);

  it("a new map is live after a rollback and a second try", () => {
    const doc = unmarshal("{}");
    const map = new JsonMap();
    rollBack(doc, () => doc.set("a", { map }));
    doc.set("b", map);
    map.set("k", 1);
    expect(marshal(doc)).toBe('{"b": {"k": 1}}');
  });

  it("a rollback takes a map back from another document", () => {
    const [doc, other] = [unmarshal('{"a":{"k":1}}'), unmarshal("{}")];
    const map = doc.get("a");
    rollBack(doc, () => [doc.delete("a"), other.set("a", map)]);
    doc.set("a.k", 2);
    expect([doc.get("a.k"), other.get("a.k")]).toEqual([2, 1]);
  });

  it("a pushed object is followed, and live when it is read", () => {
    const doc = unmarshal("[]");
    const item = { a: 1 };
    doc.root.push(item);
    doc.get("[0]").set("b", 2);
    item.a = 3;
    expect(marshal(doc)).toBe('[{"a": 3, "b": 2}]');
  });

  it("a spread map or document is refused by every writer", () => {
    const doc = unmarshal('{"a":{"p":1}}');
    const writers = [(value) => doc.set("b", value), (value) => doc.root.set("b", value), stringify];
    for (const write of writers) {
      for (const spread of [{ ...doc.get("a") }, { ...doc }])
        expect(errorOf(() => write(spread)).code).toBe("INVALID_VALUE");
    }
  });

  it("a loop that deletes overrides meets each key once", () => {
    const map = yaml("a: &a {x: 1, w: 1}\nb: {x: 2, <<: *a, z: 3}\n").get("b");
    const met = [];
    for (const key of map.keys()) {
      met.push(key);
      if (key === "x") map.delete(key);
    }
    expect(met).toEqual(["x", "w", "z"]);
  });
});

describe("meaning in transit", () => {
  const JOB = "job:\n  # why\n  on: yes\n  mode: 0600 # owner\n  id: !Ref X\n";
  itEdits("yaml", [
    [
      "filter",
      JOB,
      (doc) =>
        doc.set("job", 0).set(
          "job",
          yaml(JOB)
            .get("job")
            .filter(() => true),
        ),
      JOB,
    ],
    ["update", "job: {}\n", (doc) => doc.update(yaml(JOB)), JOB],
    [
      "mergePatch over equal values",
      'job:\n  on: "yes"\n  mode: 600\n  id: X\n',
      (doc) => doc.mergePatch(yaml(JOB)),
      JOB,
    ],
    ["a diff", "job: 1\n", (doc) => doc.patch(diff(doc, yaml(JOB))), JOB],
    [
      "a diff of tags alone",
      "a: !Ref X\nb: Y1\n",
      (doc) => doc.patch(diff(doc, yaml("a: X\nb: !Sub Y1\n"))),
      "a: X\nb: !Sub Y1\n",
    ],
    ["an overlay's first comment", "a: 1\n", (doc) => doc.mergePatch(yaml("# new\nb: 2\n")), "a: 1\n# new\nb: 2\n"],
    ["a parsed patch", "a: 1\n", (doc) => doc.patch(yaml("- {op: add, path: /b, value: !Ref X}")), "a: 1\nb: !Ref X\n"],
    ["JSON says nothing of tags", "a: !Ref X\n", (doc) => doc.mergePatch(unmarshal('{"a":"Z"}')), "a: !Ref Z\n"],
    ["but a JSON document has none", "a: !Ref X\n", (doc) => doc.set("a", unmarshal('"X"')), "a: X\n"],
    ["a document's comment", "a: 1 # old\n", (doc) => doc.set("a", yaml("0x2 # new")), "a: 0x2 # new\n"],
    ["a document in a live set", "a: 1\n", (doc) => doc.root.set("b", { c: yaml("'x'") }), "a: 1\nb:\n  c: 'x'\n"],
    [
      "an alias that a patch leaves behind",
      "a: &a {v: !Ref X}\nb: *a\n",
      (doc) => doc.update({ a: { v: 1 }, b: { v: "X" } }),
      "a: &a {v: 1}\nb: {v: !Ref X}\n",
    ],
    ["an unlike item", "l:\n- !Ref A # a\n- b\n", (doc) => doc.set("l", ["x", "b"]), "l:\n- !Ref x # a\n- b\n"],
    ["an alike item", "- pkg==1.0 # pinned\n", (doc) => doc.update(["pkg==1.1"]), "- pkg==1.1 # pinned\n"],
    ["an assigned item", "- !Ref A # a\n", (doc) => doc.root.fill("x"), "- !Ref x # a\n"],
    [
      "anchors go to another document",
      "a: 1\n",
      (doc) => doc.set("b", yaml("x: &x [1]\nz: *x\n")).append("b.x", 2),
      "a: 1\nb:\n  x: &x [1, 2]\n  z: *x\n",
    ],
  ]);

  it("digits beyond a double count", () => {
    const [a, b] = ["0.1", "0.10000000000000000001"].map((text) => unmarshal(`[${text}]`));
    expect(errorOf(() => a.patch([{ op: "test", path: "/0", value: rawNumber(b.source("[0]")) }])).code).toBe(
      "TEST_FAILED",
    );
    expect(diff(b, [0.1])).toEqual([]);
    expect(marshal(a.patch(diff(a, b)))).toBe(marshal(b));
  });

  it("a document keeps its big integers and spelling as a value", () => {
    const value = unmarshal('{"id":12345678901234567890,"n":1.0}');
    expect(unmarshal("{}").set("x", value).get("x.id")).toBe(12345678901234567890n);
    expect(stringify({ value })).toBe('{"value":{"id":12345678901234567890,"n":1.0}}');
  });

  it("stringify keeps what YAML means", () => {
    expect(stringify(yaml(JOB).get("job"), { format: "yaml" })).toBe("on: yes\nmode: 0600\nid: !Ref X\n");
    expect(stringify(parse(JOB, { format: "yaml" }).get("job"), { format: "yaml" })).toBe(
      '"on": "yes"\nmode: 600\nid: X\n',
    );
  });
});

describe("tags, anchors and aliases", () => {
  itEdits("yaml", [
    ["a tag on a collection", "a:\n  - x\n", (doc) => doc.setTag("a", "!Join"), "a: !Join\n  - x\n"],
    [
      "a tag reaches aliases",
      "a: &a x\nb: *a\n",
      (doc) => doc.setTag("a", "!T").copy("b", "c"),
      "a: &a !T x\nb: *a\nc: !T x\n",
    ],
    ["text stays text without its tag", "a: !T 12\n", (doc) => doc.setTag("a", null), 'a: "12"\n'],
    ["a renamed anchor", "a: &a [1]\nb: [*a]\n", (doc) => doc.setAnchor("a", "z"), "a: &z [1]\nb: [*z]\n"],
    [
      "a new alias follows",
      "a:\n  k: 1\n",
      (doc) => doc.setAnchor("a", "x").setAlias("b.c", "x").set("a.k", 2),
      "a: &x\n  k: 2\nb:\n  c: *x\n",
    ],
    [
      "a copy before the anchor",
      "l: []\na: &a 1\nm: {x: *a}\n",
      (doc) => doc.copy("m", "l[0]"),
      "l:\n  - {x: 1}\na: &a 1\nm: {x: *a}\n",
    ],
  ]);

  const TEXT = "first: 0\na: &a {k: 1}\nb: *a\nc: {<<: *a}\nl: [1]\n";
  it.each([
    ["INVALID_ARGUMENT", ["a"], (doc) => doc.setTag("a", "Ref")],
    ["INVALID_ARGUMENT", ["a"], (doc) => doc.setTag("a", "!a b")],
    ["INVALID_ARGUMENT", ["a"], (doc) => doc.setTag("a", "!e!x")],
    ["WRONG_TYPE", ["first"], (doc) => doc.setTag("first", "!Ref")],
    ["WRONG_TYPE", ["a"], (doc) => doc.setTag("a", "!!seq")],
    ["INVALID_ALIAS", ["b"], (doc) => doc.setTag("b", "!T")],
    ["INHERITED_KEY", ["c", "k"], (doc) => doc.setAnchor("c.k", "k")],
    ["NOT_FOUND", ["x"], (doc) => doc.setAnchor("x", "k")],
    ["INVALID_ALIAS", ["l"], (doc) => doc.setAnchor("l", "a")],
    ["INVALID_ALIAS", ["l"], (doc) => doc.setAnchor("l", "x: y")],
    ["INVALID_ALIAS", ["l"], (doc) => doc.setAlias("l", "none")],
    ["INVALID_ALIAS", ["first"], (doc) => doc.setAlias("first", "a")],
    ["INVALID_ALIAS", ["a", "k"], (doc) => doc.setAlias("a.k", "a")],
    ["KEY_EXISTS", ["l"], (doc) => doc.copy("a", "l")],
    ["INVALID_VALUE", ["l"], (doc) => [Object.freeze(doc.get("l")), doc.append("l", 2)]],
    ["INVALID_VALUE", ["l", 0], (doc) => [Object.freeze(doc.get("l")), doc.move("first", "l[0]")]],
    ["INVALID_VALUE", [], (doc) => [Object.freeze(doc.get("l")), doc.mergePatch({ first: 1, l: [2] })]],
  ])("an impossible one is %s at %j, and changes nothing", (code, path, edit) => {
    const doc = yaml(TEXT);
    expect(errorOf(() => edit(doc))).toMatchObject({ code, path });
    expect(marshal(doc)).toBe(TEXT);
  });
});
