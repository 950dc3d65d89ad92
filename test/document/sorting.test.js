import { describe, expect, it } from "vitest";
import { marshal, unmarshal } from "../../src/index.js";
import { setEach } from "../../src/query/index.js";
import { itEdits } from "../support/edits.js";
import { errorOf } from "../support/helpers.js";

const yaml = (text) => unmarshal(text, { format: "yaml" });
const mapOf = (keys) => yaml(`{${keys.split(" ").join(", ")}}`);
const keysOf = (doc) => [...doc.root.keys()].join(" ");
const SORTED = { sorted: true };

describe("set with sorted", () => {
  it.each([
    ["first", "b c", "a", "a b c"],
    ["last", "a b", "c", "a b c"],
    ["by code unit where several orders fit", "a z", "M", "M a z"],
    ["by code unit", "B Z a z", "M", "B M Z a z"],
    ["without regard to case", "a JSONStream z", "Md", "a JSONStream Md z"],
    ["as npm orders punctuation", "a_b a-b a-d", "a_c", "a_b a_c a-b a-d"],
    ["without case, but with punctuation by code unit", "a-b a_b B", "a-c", "a-b a-c a_b B"],
    ["with numbers by size", "v2 v9 v10", "v11", "v2 v9 v10 v11"],
    ["past keys that are kept in front", "name version a b d", "aa", "name version a aa b d"],
    ["first, but past such keys", "name version b c d", "a", "name version a b c d"],
    ["before keys that were added at the end", "a c e g b", "h", "a c e g h b"],
    ["past a stray", "a z b c e", "d", "a z b c d e"],
    ["nowhere if it is there", "z m a", "z", "z m a"],
  ])("places a key %s", (_, keys, key, expected) => {
    expect(keysOf(mapOf(keys).set([key], 1, SORTED))).toBe(expected);
  });

  const adding = (path) => (doc) => doc.set(path, 2, SORTED);
  const BASE = "x: &x {k: 1, m: 1}\ny:\n";

  itEdits("yaml", [
    ["into an empty map", "m: {}\n", adding("m.a"), "m:\n  a: 2\n"],
    ["into an empty document", "", adding("m.a"), "m:\n  a: 2\n"],
    ["a missing parent", "a: 1\nz: 1\n", adding("m.p.o"), "a: 1\nm:\n  p:\n    o: 2\nz: 1\n"],
    ["a missing list", "a: 1\nz: 1\n", adding("m.-"), "a: 1\nm:\n  - 2\nz: 1\n"],
    ["an item stays at its index", "[3, 1]\n", adding("-"), "[3, 1, 2]\n"],
    [
      "between commented entries",
      "a: 1 # one\n  # more\n# about z\nz: 1\n",
      adding("m"),
      "a: 1 # one\n  # more\nm: 2\n# about z\nz: 1\n",
    ],
    [
      "above the first entry's comment",
      "m:\n  # about b\n  b: 1\n",
      adding("m.a"),
      "m:\n  a: 2\n  # about b\n  b: 1\n",
    ],
    ["below the header", "# Title\n\n# about b\nb: 1\n", adding("a"), "# Title\n\na: 2\n# about b\nb: 1\n"],
    ["first in an item", "- b: 1 # one\n", adding("[0].a"), "- a: 2\n  b: 1 # one\n"],
    ["first after a merge", `${BASE}  <<: *x\n  b: 1\n`, adding("y.a"), `${BASE}  <<: *x\n  a: 2\n  b: 1\n`],
    ["among own keys only", `${BASE}  <<: *x\n  b: 1\n`, adding("y.l"), `${BASE}  <<: *x\n  b: 1\n  l: 2\n`],
    ["beside a merge alone", `${BASE}  <<: *x\n`, adding("y.a"), `${BASE}  <<: *x\n  a: 2\n`],
    ["an override", `${BASE}  <<: *x\n  b: 1\n  z: 1\n`, adding("y.k"), `${BASE}  <<: *x\n  b: 1\n  k: 2\n  z: 1\n`],
    [
      "an override stays behind the merge",
      `${BASE}  l: 1\n  <<: *x\n  # last\n  z: 1\n`,
      adding("y.k"),
      `${BASE}  l: 1\n  <<: *x\n  k: 2\n  # last\n  z: 1\n`,
    ],
    [
      "a copy that goes before an anchor has no alias of it",
      "b: &b 1\nc: [*b]\n",
      (doc) => doc.set("a.l", doc.get("c"), SORTED),
      "a:\n  l: [1]\nb: &b 1\nc: [*b]\n",
    ],
    [
      "each match of a query",
      "- {a: 1, z: 1}\n- {x: 1}\n",
      (doc) => setEach(doc, "$[*].m", 2, SORTED),
      "- {a: 1, m: 2, z: 1}\n- {m: 2, x: 1}\n",
    ],
  ]);

  itEdits("jsonc", [
    [
      "comments stay with their entries",
      '{\n  // about b\n  "b": 1 // one\n}\n',
      (doc) => doc.set("a", 2, SORTED).set("c", 3, SORTED),
      '{\n  "a": 2,\n  // about b\n  "b": 1, // one\n  "c": 3\n}\n',
    ],
  ]);

  it("keeps a new key out of a template's conditions", () => {
    const text = "a: 1\n{{- if .b }}\nb: 1\n{{- end }}\nz: 1\n";
    const doc = unmarshal(text, { filename: "t.yaml" }).set("c", 2, { after: "b" }).set("d", 3, SORTED);
    expect(marshal(doc)).toBe("a: 1\nd: 3\n{{- if .b }}\nb: 1\nc: 2\n{{- end }}\nz: 1\n");
  });

  it.each(["before", "after"])("refuses %s as well, even for an equal value", (side) => {
    const doc = yaml("a: 1\nb: 1\n");
    const error = errorOf(() => doc.set("b", 1, { sorted: true, [side]: "a" }));
    expect(error).toMatchObject({ code: "INVALID_ARGUMENT", path: ["b"] });
    expect(marshal(doc)).toBe("a: 1\nb: 1\n");
  });
});

describe("sortKeys with order", () => {
  const backwards = (a, b) => (a < b ? 1 : -1);

  it.each([
    [{ order: ["c", "missing", "a"] }, "c a x b z"],
    [{ order: ["c", "*", "x"] }, "c a b z x"],
    [{ order: ["*", "a"] }, "x b c z a"],
    [{ order: ["b", "a", "b"] }, "b a x c z"],
    [{ order: [] }, "x a b c z"],
    [{ order: ["a", "*", "z"], compare: backwards }, "a x c b z"],
  ])("%j gives %s", (options, expected) => {
    expect(keysOf(mapOf("x a b c z").sortKeys([], options))).toBe(expected);
  });

  itEdits("yaml", [
    [
      "at every depth, with comments",
      "l:\n  - z: 1\n    a: 2\n    # who\n    name: b # two\n  - name: a\nname: top\n",
      (doc) => doc.sortKeys([], { order: ["name"], deep: true }),
      "name: top\nl:\n  # who\n  - name: b # two\n    z: 1\n    a: 2\n  - name: a\n",
    ],
    [
      "behind a merge",
      "x: &x {k: 1}\nm:\n  <<: *x\n  z: 1\n  name: 1\n",
      (doc) => doc.sortKeys("m", { order: ["name", "k"] }),
      "x: &x {k: 1}\nm:\n  <<: *x\n  name: 1\n  z: 1\n",
    ],
  ]);

  it.each([["a,b"], [[1]], [null]])("refuses the order %j", (order) => {
    expect(errorOf(() => mapOf("b a").sortKeys([], { order })).code).toBe("INVALID_ARGUMENT");
  });
});
