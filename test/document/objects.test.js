import { describe, expect, it } from "vitest";
import { diff, marshal, unmarshal } from "../../src/index.js";
import { setEach } from "../../src/query/index.js";
import { itEdits } from "../support/edits.js";
import { errorOf } from "../support/helpers.js";

const yaml = (text) => unmarshal(text, { format: "yaml" });

/** An edit that changes the plain object and saves it. */
const saving =
  (change, options, copy = (object) => object) =>
  (doc) => {
    const object = copy(doc.toObject());
    change(object);
    doc.update(object, options);
  };

/** Removes the first item, and returns the one that is first then. */
const dropFirst = (list) => list.shift() && list[0];

/** The cases `[name, input, change, expected]`, on the objects that were handed out and on a clone of them. */
const withAndWithoutIdentity = (cases, options) =>
  cases.flatMap(([name, input, change, expected]) => [
    [name, input, saving(change, options), expected],
    [`${name}, in a clone`, input, saving(change, options, structuredClone), expected],
  ]);

const withIdentity = (cases) => cases.map(([name, input, change, expected]) => [name, input, saving(change), expected]);

describe("toObject", () => {
  it.each([
    ["k: [1, {j: 0x10}]\n", { k: [1, { j: 16 }] }],
    ["- 12345678901234567890\n", [12345678901234567890n]],
    ["text\n", "text"],
    ["# only a comment\n", null],
    ["m: {<<: {a: 1, b: 1}, b: 2}\n", { m: { a: 1, b: 2 } }],
    ["m: {a: 1, a: 2}\n", { m: { a: 2 } }],
  ])("of %j, which update takes back without a change", (text, expected) => {
    const doc = yaml(text);
    expect(doc.toObject()).toStrictEqual(expected);
    expect(marshal(doc.update(doc.toObject()))).toBe(text);
  });

  it("gives each alias an object of its own, and __proto__ as a key", () => {
    const object = yaml("a: &a {__proto__: {k: 1}}\nb: *a\n").toObject();
    expect(object.a).not.toBe(object.b);
    expect(Reflect.ownKeys(object.b)).toEqual(["__proto__"]);
  });

  it("shows earlier edits", () => {
    const doc = yaml("l: [1]\nm: {k: 1}\n").set("m.k", 2);
    doc.get("l").push({ j: 3 });
    expect(doc.toObject()).toEqual({ l: [1, { j: 3 }], m: { k: 2 } });
  });
});

describe("what a program left alone keeps its text", () => {
  const STEPS = "- run: lint # fast\n  as: !Ref Bot\n- run: test # slow\n  as: !Ref Ci\n";
  itEdits(
    "yaml",
    withAndWithoutIdentity([
      ["a tag beside a change", "- q: a\n  id: !Ref Q\n", (o) => (o[0].q = "b"), "- q: b\n  id: !Ref Q\n"],
      ["a spelling beside a change", "- f: a\n  m: 0600\n", (o) => (o[0].f = "b"), "- f: b\n  m: 0600\n"],
      ["an item in its place", "- 25 # mail\n- !Ref a\n", (o) => o.splice(0, 2, 587, "x"), "- 587 # mail\n- !Ref x\n"],
      ["a filter", STEPS, (o) => o.shift(), "- run: test # slow\n  as: !Ref Ci\n"],
      [
        "a map that is known by its name",
        "- {v: 1, name: a} # a\n- {v: 2, name: b} # b\n",
        (o) => Object.assign(dropFirst(o), { v: 3 }),
        "- {v: 3, name: b} # b\n",
      ],
      [
        "or by most of its content",
        "- {x: 1, v: 1, z: 1} # a\n- {x: 2, v: 2, z: 2} # b\n",
        (o) => Object.assign(dropFirst(o), { x: 3 }),
        "- {x: 3, v: 2, z: 2} # b\n",
      ],
      [
        "or by its first entry",
        STEPS,
        (o) => Object.assign(dropFirst(o), { as: "Me" }),
        "- run: test # slow\n  as: !Ref Me\n",
      ],
      [
        "a string that is known by its words",
        "- tools/lint@v3 # pinned\n",
        (o) => o.splice(0, 1, "first", "tools/lint@v4"),
        "- first\n- tools/lint@v4 # pinned\n",
      ],
      [
        "a renamed pair beside a new one",
        "- name: a # c\n  value: !Ref A\n",
        (o) => o.splice(0, 1, { ...o[0], name: "b" }, { name: "c", value: "C" }),
        "- name: b # c\n  value: !Ref A\n- name: c\n  value: C\n",
      ],
      [
        "but not beside one that is as much like it",
        "- {name: a, v: 1} # c\n",
        (o) => o.splice(0, 1, { name: "b", v: 1 }, { name: "c", v: 1 }),
        "- {name: b, v: 1}\n- {name: c, v: 1}\n",
      ],
      ["two items for one are both new", "- !Ref a # a\n", (o) => o.splice(0, 1, "x", "z"), "- x\n- z\n"],
      ["undefined", "a: 1\nb: {c: 2}\n", (o) => Object.assign(o, { a: undefined, z: undefined }), "b: {c: 2}\n"],
      [
        "keys like integers",
        "z: 1\n9: a\n3: b\n",
        (o) => Object.assign(o, { 5: "c", w: 2 }),
        "z: 1\n9: a\n3: b\n5: c\nw: 2\n",
      ],
      ["a set", "s: !!set {a}\n", (o) => (o.s.b = null), "s: !!set {a, b: null}\n"],
    ]),
  );

  itEdits("yaml", [
    [
      "a new key where the object has it",
      "b: 1\nd: 1\n",
      (doc) => doc.update({ b: 1, c: 2, d: 1 }),
      "b: 1\nc: 2\nd: 1\n",
    ],
    [
      "but last if the order is another",
      "b: 1\nd: 1\n",
      (doc) => doc.update({ d: 1, c: 2, b: 1 }),
      "b: 1\nd: 1\nc: 2\n",
    ],
    ["keys like integers in set", "r: {9: a, 3: b}\n", (doc) => doc.set("r", { 9: "a", 3: "c" }), "r: {9: a, 3: c}\n"],
    ["undefined in set", "a: 1\n", (doc) => doc.set("b", { c: 1, d: undefined }), "a: 1\nb:\n  c: 1\n"],
  ]);

  it.each([
    ["2031-05-06", "2031-05-06T00:00:00Z"],
    ["2031-5-6 7:08:09.25 -2", "2031-05-06T09:08:09.250Z"],
    ["'2031-05-06T07:08:09+05:30'", "2031-05-06T01:38:09Z"],
    ["2031-05-06T07:08:09", "2031-05-06T07:08:09"],
  ])("%s is the date %s by every route, and no other", (written, time) => {
    const [text, at] = [`at: ${written}\n`, new Date(time)];
    expect([yaml(text).update({ at }), yaml(text).set("at", at)].map(marshal)).toEqual([text, text]);
    expect(diff(yaml(text), { at })).toEqual([]);
    const later = new Date(at.getTime() + 1);
    expect(yaml(text).update({ at: later }).get("at")).toBe(later.toISOString());
  });

  it("a repeated key hides no change", () => {
    expect(
      unmarshal('{"m":{"a":1,"a":1}}')
        .update({ m: { a: 1, b: 2 } })
        .get("m.b"),
    ).toBe(2);
  });

  it("the document's maps, arrays and cursors stay live", () => {
    const doc = yaml("m: {a: 1, b: 2}\nl: [1]\n");
    const [map, list] = [doc.get("m"), doc.get("l")];
    const cursor = map.entry("b");
    doc.update({ m: { b: 3 }, l: [1, 2] });
    map.set("c", cursor.value);
    list.shift();
    expect(marshal(doc)).toBe("m: {b: 3, c: 3}\nl: [2]\n");
  });
});

describe("an object is followed", () => {
  itEdits(
    "yaml",
    withIdentity([
      [
        "through a reorder in which all changes",
        "- v: 1 # one\n- v: 2 # two\n",
        (o) => o.reverse().map((item) => Object.assign(item, { v: item.v + 5 })),
        "- v: 7 # two\n- v: 6 # one\n",
      ],
      ["among equal ones", "- {} # one\n- {} # two\n", (o) => o.shift(), "- {} # two\n"],
      [
        "to a new key, with its anchor",
        "a: &a # c\n  k: 0x1\nb: *a\n",
        (o) => Object.assign(o, { z: o.a, a: undefined }),
        "z: &a # c\n  k: 0x1\nb: *a\n",
      ],
      [
        "to another list, with its merge",
        "d: &d {r: 1}\na:\n  # why\n  - <<: *d\n    k: !Ref K\nb: []\n",
        (o) => o.b.push(Object.assign(o.a.pop(), { j: 2 })),
        "d: &d {r: 1}\na: []\nb:\n  # why\n  - <<: *d\n    k: !Ref K\n    j: 2\n",
      ],
      [
        "into a new parent",
        "z: 1\n# why\na:\n  k: 0x1\n",
        (o) => Object.assign(o, { outer: { inner: o.a }, a: undefined }),
        "z: 1\nouter:\n  # why\n  inner:\n    k: 0x1\n",
      ],
      [
        "to another parent, with the anchors and aliases in it",
        "g: &g\n  a: &a {x: 1}\n  b: *a\n  c: {<<: *a}\n",
        (o) => Object.assign(o, { top: { g: o.g }, g: undefined }),
        "top:\n  g: &g\n    a: &a {x: 1}\n    b: *a\n    c: {<<: *a}\n",
      ],
      [
        "to a second place, which leaves the anchor at the first",
        "g:\n  a: &a [1]\n",
        (o) => (o.h = o.g),
        "g:\n  a: &a [1]\nh:\n  a: [1]\n",
      ],
      [
        "in a swap",
        "a:\n  k: !Ref A # a\nb:\n  k: 'B' # b\n",
        (o) => Object.assign(o, { a: o.b, b: o.a }),
        "a:\n  k: 'B' # b\nb:\n  k: !Ref A # a\n",
      ],
      [
        "from an anchor that is written in a merge",
        "m:\n  <<: &x !t {k: 1}\na: *x\n",
        (o) => (o.m.b = o.a),
        "m:\n  <<: &x !t {k: 1}\n  b: !t {k: 1}\na: *x\n",
      ],
      ["and a new one is another item", "- k: a\n# old\n- k: b\n", (o) => (o[1] = { k: "c" }), "- k: a\n- k: c\n"],
      [
        "even if it is much like one that went elsewhere",
        "- {name: a, x: 1, z: 1} # a\n- b\n",
        (o) => o.push({ ...o.shift(), name: "c" }),
        "- b\n- name: c\n  x: 1\n  z: 1\n",
      ],
    ]),
  );

  it("through any number of updates", () => {
    const doc = yaml("- v: 1 # one\n- v: 2 # two\n");
    const list = doc.toObject();
    doc.update(list.reverse());
    for (const item of list.reverse()) item.v *= 10;
    expect(marshal(doc.update(list))).toBe("- v: 10 # one\n- v: 20 # two\n");
  });

  it("out of the document and back in", () => {
    const doc = yaml("l:\n  - 0\n  # why\n  - v: !Ref x # c\nm: []\n");
    const object = doc.toObject();
    const item = object.l.pop();
    doc.update(object);
    object.m.push(item);
    expect(marshal(doc.update(object))).toBe("l:\n  - 0\nm:\n  # why\n  - v: !Ref x # c\n");
  });

  it("to the root", () => {
    const doc = yaml("app:\n  a: &a {x: 1}\n  b: *a\n");
    expect(marshal(doc.update(doc.toObject().app))).toBe("a: &a {x: 1}\nb: *a\n");
  });

  it("in one place, of two that a push has given its map", () => {
    const doc = yaml("l: [{k: 1}]\nm: []\n");
    doc.get("m").push(doc.get("l[0]"));
    saving((o) => (o.l[0].k = 2))(doc);
    expect(doc.toObject()).toEqual({ l: [{ k: 2 }], m: [{ k: 1 }] });
  });

  it("by diff, which gives moves that any reader of patches can apply", () => {
    const doc = yaml("l:\n  - a # 1\n  - b # 2\n  - c # 3\nm: {k: 0x1}\n");
    const object = doc.toObject();
    const patch = diff(doc, { l: object.l.reverse(), z: object.m });
    expect(patch).toEqual([
      { op: "move", from: "/m", path: "/z" },
      { op: "move", from: "/l/2", path: "/l/0" },
      { op: "move", from: "/l/2", path: "/l/1" },
    ]);
    expect(marshal(doc.patch(patch))).toBe("l:\n  - c # 3\n  - b # 2\n  - a # 1\nz: {k: 0x1}\n");
  });
});

describe("a changed anchor", () => {
  const TEXT = "b: &b\n  x: 1\n  z: !Ref Z\nw: *b\nj:\n  <<: *b\n  k: 1\n";
  itEdits("yaml", [
    ...withAndWithoutIdentity(
      [
        ["reaches what was left alone", TEXT, (o) => (o.b.x = 2), TEXT.replace("x: 1", "x: 2")],
        [
          "with the keys that it gains and loses",
          TEXT,
          (o) => [Object.assign(o.b, { x: undefined, v: 3 }), Object.assign(o.j, { k: 2 })],
          "b: &b\n  z: !Ref Z\n  v: 3\nw: *b\nj:\n  <<: *b\n  k: 2\n",
        ],
        [
          "but not what was changed",
          "v: &v 1\nl: [*v, *v, *v]\n",
          (o) => Object.assign(o, { v: 2, l: [1, 3, 2] }),
          "v: &v 2\nl: [*v, 3, *v]\n",
        ],
        ["and keys that are its aliases", "h: &h a\nr: {*h : 1}\n", (o) => (o.h = "b"), "h: &h b\nr: {*h : 1}\n"],
      ],
      { aliases: "follow" },
    ),
    ...withAndWithoutIdentity([
      [
        "reaches nothing by default",
        TEXT,
        (o) => (o.b.x = 2),
        "b: &b\n  x: 2\n  z: !Ref Z\nw:\n  x: 1\n  z: !Ref Z\nj:\n  <<: *b\n  k: 1\n  x: 1\n",
      ],
      [
        "not even inside an anchor that has moved to its alias",
        "i: &i {k: 1}\no: &o [*i]\np: *o\n",
        (o) => [delete o.o, Object.assign(o.i, { k: 2 })],
        "i: &i {k: 2}\np: &o [{k: 1}]\n",
      ],
    ]),
  ]);
});

describe("aliases that have followed", () => {
  const FOLLOW = { aliases: "follow" };
  const TEXT = "b: &b {x: 1, z: 1}\nw: *b\nj: {<<: *b, k: 1}\n";

  it("go on following while the same object is saved again", () => {
    const doc = yaml(TEXT);
    const object = doc.toObject();
    for (const base of [
      { x: 2, z: 1 },
      { x: 2, z: 1 },
      { x: 3, v: 1 },
      { x: 3, v: 1 },
    ]) {
      object.b = base;
      object.j.k++;
      doc.update(structuredClone(object), FOLLOW);
    }
    expect(marshal(doc)).toBe("b: &b {x: 3, v: 1}\nw: *b\nj: {<<: *b, k: 5}\n");
  });

  it("can be given their old values in a new object", () => {
    const doc = yaml(TEXT);
    saving((o) => (o.b.x = 2), FOLLOW)(doc);
    saving((o) => [Object.assign(o.w, { x: 1 }), Object.assign(o.j, { x: 1 })], FOLLOW)(doc);
    expect(marshal(doc)).toBe("b: &b {x: 2, z: 1}\nw: {x: 1, z: 1}\nj: {<<: *b, k: 1, x: 1}\n");
  });

  it("are told from their anchor in a list that is reordered", () => {
    const doc = yaml("- &s {v: 1} # home\n- *s # alias\n");
    saving((o) => Object.assign(o.reverse()[1], { v: 2 }), FOLLOW)(doc);
    expect(marshal(doc)).toBe("- &s {v: 2} # alias\n- *s # home\n");
  });
});

describe("setters", () => {
  const TEXT = "b: &b\n  x: 1\nj:\n  <<: *b # base\n  k: 1\n";
  const ADDED = `${TEXT}  t: 2\n`;
  itEdits("yaml", [
    ["set keeps a true merge", TEXT, (doc) => doc.set("j", { x: 1, k: 1, t: 2 }), ADDED],
    ["with an override", TEXT, (doc) => doc.set("j", { x: 2, k: 1 }), `${TEXT}  x: 2\n`],
    ["in another order", TEXT, (doc) => doc.set("j", { k: 1, x: 1 }), "b: &b\n  x: 1\nj:\n  k: 1\n  <<: *b # base\n"],
    ["but not one that gives too much", TEXT, (doc) => doc.set("j", { k: 2 }), "b: &b\n  x: 1\nj:\n  k: 2\n"],
    [
      "the merge goes on following",
      TEXT,
      (doc) => doc.set("j", { x: 1, k: 1, t: 2 }).set("b.x", 5),
      ADDED.replace("1", "5"),
    ],
    ["setEach with a union", TEXT, (doc) => setEach(doc, "$.j", (map) => map.union([["t", 2]])), ADDED],
    ["setEach with a clone", TEXT, (doc) => setEach(doc, "$.j", (map) => map.clone().set("t", 2)), ADDED],
    ["a scalar's tag stays behind", "a: !Ref X\n", (doc) => doc.set("a", { k: 1 }), "a:\n  k: 1\n"],
    ["also in a merge patch", "a: !Ref X\n", (doc) => doc.mergePatch({ a: [1] }), "a:\n  - 1\n"],
    ["an empty merge patch", "a: 1\n", (doc) => doc.mergePatch(yaml("# none\n")), "a: 1\n"],
    ["but a written null", "a: 1\n", (doc) => doc.mergePatch(yaml("null\n")), "null\n"],
  ]);

  it("the replaced map leaves as it was", () => {
    const doc = yaml("a:\n  k: 1 # c\n");
    const old = doc.get("a");
    expect(marshal(doc.set("a", { k: 2 }).set("b", old))).toBe("a:\n  k: 2 # c\nb:\n  k: 1 # c\n");
  });
});

describe("keepComments keeps a comment that was set", () => {
  const commentOut = (path) => (doc) => doc.setComments(path, { above: "gone" }).delete(path, { keepComments: true });
  const added = (path) => (doc) => commentOut(path)(doc.insert(path, 0));
  itEdits("yaml", [
    ["on a parsed entry", "a: 1\nb: 2 # old\nc: 3\n", commentOut("b"), "a: 1\n# gone\n# old\nc: 3\n"],
    ["on a new item", "l:\n  - a\n  - b\n", added("l[1]"), "l:\n  - a\n  # gone\n  - b\n"],
    ["on a new last entry", "m:\n  a: 1\nz: 1\n", added("m.b"), "m:\n  a: 1\n  # gone\nz: 1\n"],
    ["in a new map", "z: 1\n", (doc) => added("m.b")(doc.set("m.a", 1)), "z: 1\nm:\n  a: 1\n  # gone\n"],
    ["in brackets", "l: [a]\n", added("l[0]"), "l: [\n  # gone\n  a\n  ]\n"],
  ]);
});

describe("bad input", () => {
  const TEXT = '{"a": {"k": 1}, "l": [1, {"j": 2}]}';
  it.each([
    ["CYCLE", ["a", "me"], (o) => (o.a.me = o)],
    ["CYCLE", ["l", 2], (o) => o.l.push(o.l)],
    ["INVALID_VALUE", ["l", 1, "j"], (o) => (o.l[1].j = () => 2)],
    ["INVALID_VALUE", ["l", 0], (o) => (o.l[0] = undefined)],
    ["INVALID_VALUE", ["l", 0], (o) => delete o.l[0]],
    ["INVALID_VALUE", ["z", 0, "x"], (o) => (o.z = [{ x: Number.NaN }])],
  ])("is %s at %j, and changes nothing", (code, path, spoil) => {
    const doc = unmarshal(TEXT);
    expect(errorOf(() => saving((o) => [Object.assign(o.a, { k: 5 }), spoil(o)])(doc))).toMatchObject({ code, path });
    expect(marshal(doc)).toBe(TEXT);
  });

  it("so is an unknown choice for aliases", () => {
    expect(errorOf(() => unmarshal(TEXT).update({}, { aliases: true })).code).toBe("INVALID_ARGUMENT");
  });

  it.each(["json", "yaml"])(
    "%s takes an object of 512 levels by update and by set, and no deeper",
    { tags: "slow" },
    (format) => {
      const nested = (depth, leaf) => `${'{"a":['.repeat(depth / 2)}${leaf}${"]}".repeat(depth / 2)}`;
      const open = () => unmarshal(nested(512, 1), { format });
      const wanted = JSON.parse(nested(512, 2));
      expect([open().update(wanted), open().set("", wanted)].map(marshal)).toEqual([nested(512, 2), nested(512, 2)]);
      expect(errorOf(() => open().update(JSON.parse(nested(512, "[]")))).code).toBe("MAX_DEPTH");
    },
  );
});

describe("comments of a parsed value", () => {
  const INHERITS = yaml("b: &b\n  k: 2 # base\nm:\n  <<: *b\n");
  itEdits("yaml", [
    [
      "an inherited entry brings none to update",
      "k: 1 # own\n",
      (doc) => doc.update(INHERITS.get("m")),
      "k: 2 # own\n",
    ],
    ["nor to a merge patch", "k: 1 # own\n", (doc) => doc.mergePatch(INHERITS.get("m")), "k: 2 # own\n"],
    [
      "one above an item's first entry is not repeated above the item",
      "l:\n  - z\n",
      (doc) => doc.append("l", yaml("m:\n  # c\n  k: 1\n").get("m")).update(yaml(marshal(doc))),
      "l:\n  - z\n  # c\n  - k: 1\n",
    ],
    [
      "an update without a change parts no shared value",
      "a: {x: &x [1]}\n",
      (doc) => [doc.root.set("b", doc.get("a")), doc.update(yaml(marshal(doc)))],
      "a: {x: &x [1]}\nb: {x: *x}\n",
    ],
    [
      "but a path edit does, even one that is taken back",
      "a: [&x 1]\n",
      (doc) => [doc.root.set("b", doc.get("a")), doc.append("a", 2).delete("a[1]")],
      "a: [&x 1]\nb: [1]\n",
    ],
    [
      "an anchor that an update has moved can be edited at its new home",
      "d:\n  i: &i {k: 1}\n  <<: *i\nc: {i: *i}\n",
      (doc) => doc.update({ d: { z: 1 }, c: { i: { k: 1 } } }).set("c.i.k", 2),
      "d:\n  z: 1\nc: {i: &i {k: 2}}\n",
    ],
  ]);

  it("a comment that was set in JSON goes along in a merge patch", () => {
    const doc = unmarshal('{"l": [1]}', { format: "jsonc" }).setComments("l[0]", { beside: "c" });
    expect(marshal(doc.mergePatch(doc.get("l")))).toBe("[\n  1 // c\n]");
  });
});

describe("the arrays that update is given", () => {
  const texts = ['{"l": [[1, 2], [3]]}', '{"l": 0}', '{"l": [[9]]}', "{}", "[]", "0"];

  it.each(texts)("stay the caller's own, from %s", (text) => {
    const doc = unmarshal(text);
    const given = { l: [[1, 2], [3, 4], [5]] };
    const saved = marshal(doc.update(given));
    expect(JSON.parse(saved)).toEqual(given);

    given.l[1].push(6);
    given.l[2].push(6);
    given.l.push(7);
    expect(marshal(doc)).toBe(saved);

    doc.get("l[2]").push(8);
    doc.append("l[1]", 8).delete("l[0]");
    expect(given).toEqual({ l: [[1, 2], [3, 4, 6], [5, 6], 7] });
  });

  it.each(["[]", "0", "[[0]]"])("give each place its own copy of one array, from %s", (text) => {
    const twice = [1];
    const doc = unmarshal(text).update([twice, twice]);
    doc.get("[0]").push(2);
    expect([JSON.parse(marshal(doc)), twice]).toEqual([[[1, 2], [1]], [1]]);
  });

  it("are compared with what a live array holds now", () => {
    const doc = unmarshal('{"l": [[1, 2], [3]]}');
    doc.get("l[0]")[1] = 5;
    expect(marshal(doc.update({ l: [[1, 2], [3]] }))).toBe('{"l": [[1, 2], [3]]}');
  });
});
