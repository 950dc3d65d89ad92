import { describe, expect, it } from "vitest";
import { JsonMap, marshal, rawNumber, unmarshal } from "../../src/index.js";
import { deleteEach, setEach } from "../../src/query/index.js";
import { errorOf } from "../support/helpers.js";

const yaml = (text) => unmarshal(text, { format: "yaml" });
const next = (number) => number + 1;
const SHARED = "a: &a {k: &k 1}\nb: *a\nc: {<<: *a}\nd: {k: *k}\n";

describe("setEach", () => {
  it.each([
    ["a: {k: 1}\nb: {}\nc:\nd: 1\ne: []\n", "$.*.k", 0, 3, "a: {k: 0}\nb:\n  k: 0\nc:\n  k: 0\nd: 1\ne: []\n"],
    ["a: {k: 1}\nb: {}\n", "$..k", 0, 1, "a: {k: 0}\nb: {}\n"],
    ["a: {}\n", "$.*.x.k", 0, 0, "a: {}\n"],
    ["[1, 2]", "$[0, 0, -2]", next, 1, "[2, 2]"],
    ["k: {k: 1}\n", "$..k", 0, 2, "k: 0\n"],
    ["a: [x, {b: z}]\n", "$..*", (old) => (typeof old === "string" ? `${old}${old}` : old), 4, "a: [xx, {b: zz}]\n"],
    ["[{}, {k: 1}]", "$[*].k", (old, path) => `${old}-${path.join("")}`, 2, "[{k: undefined-0k}, {k: 1-1k}]"],
    ["[1, 2]", "$[*]", rawNumber("1.50"), 2, "[1.50, 1.50]"],
    ["- 1\n- 2\n", "$[*]", yaml("!Ref X"), 2, "- !Ref X\n- !Ref X\n"],
    [SHARED, "$..k", next, 1, SHARED.replace("&k 1", "&k 2")],
    [SHARED, "$['d','c','b','a'].k", next, 1, SHARED.replace("&k 1", "&k 2")],
    [SHARED, "$['c','d'].k", next, 2, "a: &a {k: &k 1}\nb: *a\nc: {<<: *a, k: 2}\nd: {k: 2}\n"],
    ["a: &a {k: 1}\nb: {<<: *a}\n", "$.*.m", 0, 2, "a: &a {k: 1, m: 0}\nb: {<<: *a}\n"],
    ["a: &a {k: 1}\nb: {<<: *a}\n", "$.*.m", (_, path) => path[0], 2, "a: &a {k: 1, m: a}\nb: {<<: *a, m: b}\n"],
  ])("in %j at %s", (text, jsonPath, value, count, expected) => {
    const doc = yaml(text);
    expect([setEach(doc, jsonPath, value), marshal(doc)]).toEqual([count, expected]);
  });

  it("goes through aliases as the option says", () => {
    const text = "a: &a {k: 1}\nl: [*a, *a]\n";
    const edited = (aliases) => {
      const doc = yaml(text);
      setEach(doc, "$.l[*].k", next, { aliases });
      return marshal(doc);
    };
    expect(errorOf(() => edited(undefined)).code).toBe("THROUGH_ALIAS");
    expect(edited("follow")).toBe("a: &a {k: 2}\nl: [*a, *a]\n");
    expect(edited("detach")).toBe("a: &a {k: 1}\nl: [{k: 2}, {k: 2}]\n");
  });

  it("gives each place its own copy of the value as it was", () => {
    const doc = unmarshal('{"a":{},"b":{}}');
    setEach(doc, "$.*.x", doc.get("a"));
    setEach(doc, "$.*.y", new JsonMap());
    doc.get("a.y").set("z", 1);
    expect(JSON.parse(marshal(doc))).toEqual({ a: { x: {}, y: { z: 1 } }, b: { x: {}, y: {} } });
  });

  it("undoes everything if the function throws, its live changes too", () => {
    const doc = unmarshal('[{"a": 1}, {"a": 2}, {"a": 3}]');
    const change = (map, [index]) => {
      map.set("b", 0);
      if (index === 2) throw new Error("stop");
      return index === 0 ? map : null;
    };
    expect(() => setEach(doc, "$[*]", change)).toThrow("stop");
    expect(errorOf(() => setEach(doc, "$[*].a", (old) => (old < 3 ? 0 : undefined))).code).toBe("INVALID_VALUE");
    expect(marshal(doc)).toBe('[{"a": 1}, {"a": 2}, {"a": 3}]');
  });
});

describe("deleteEach", () => {
  it.each([
    ["- 1 # a\n- 2 # b\n- 1 # c\n- 3 # d\n", "$[?@ == 1]", 2, "- 2 # b\n- 3 # d\n"],
    ["- 1 # a\n- 1 # b\n- 1 # c\n", "$[2, 0, 0]", 2, "- 1 # b\n"],
    ["[[1, 2], [3, 4]]", "$..[0]", 3, "[[4]]"],
    ["a: {k: 1}\n", "$.*.x", 0, "a: {k: 1}\n"],
    [SHARED, "$..k", 2, "a: &a {}\nb: *a\nc: {<<: *a}\nd: {}\n"],
    ["[&a 1, *a, 2]", "$[?@ == 1]", 2, "[2]"],
    ["[&a [1], *a]", "$[0]", 1, "[&a [1]]"],
    ["a: &a [1, 2, 3]\nb: *a\n", "$.*[0]", 1, "a: &a [2, 3]\nb: *a\n"],
    ["a: &a {k: 1}\nb: {k: *a, m: 1}\n", "$.b..k", 1, "a: &a {k: 1}\nb: {m: 1}\n"],
  ])("in %j at %s", (text, jsonPath, count, expected) => {
    const doc = yaml(text);
    expect([deleteEach(doc, jsonPath), marshal(doc)]).toEqual([count, expected]);
  });

  it("can keep comments", () => {
    const doc = yaml("l:\n  # one\n  - 1\n  - 2\n");
    deleteEach(doc, "$.l[0]", { keepComments: true });
    expect(marshal(doc)).toBe("l:\n  # one\n  - 2\n");
  });

  it.each([
    ["x: {k: 1}\na: &a {k: 1}\nc: {<<: *a}\n", "$['x','c'].k", "INHERITED_KEY"],
    ["x: [1]\na: &a [1]\nb: *a\n", "$['x','b'][0]", "THROUGH_ALIAS"],
    ["a: 1\n", "$", "INVALID_PATH"],
  ])("leaves %j alone where %s is refused", (text, jsonPath, code) => {
    const doc = yaml(text);
    expect([errorOf(() => deleteEach(doc, jsonPath)).code, marshal(doc)]).toEqual([code, text]);
  });

  it("is undone by a transaction, and refuses a broken part", () => {
    const doc = unmarshal('{"a": [1, 2, 3], "b": [1 2, 3]}', { tolerant: true });
    const text = marshal(doc);
    expect(() => doc.transaction(() => deleteEach(doc, "$.a[:2]") && doc.requireAs("x", "map"))).toThrow("x");
    expect(errorOf(() => deleteEach(doc, "$.*[0]")).code).toBe("BROKEN_SOURCE");
    expect(marshal(doc)).toBe(text);
  });
});

it("a missing parent before - becomes a list", () => {
  expect(marshal(yaml("a:\n").set("a.-", 1).set("/b/-/c", 2))).toBe("a:\n  - 1\nb:\n  - c: 2\n");
});
