import { describe, expect, it } from "vitest";
import { diff, JsonMap, marshal, parse, stringify, unmarshal } from "../../src/index.js";
import { errorOf } from "../support/helpers.js";

const TEXT = '{"a": {"b": 1.0}, "list": [1, 2], "none": null}';

it.each([
  ["WRONG_TYPE", ["a", "b", "c"], (doc) => doc.set("a.b.c", 1)],
  ["WRONG_TYPE", ["none", "c"], (doc) => doc.set("none.c", 1)],
  ["WRONG_TYPE", ["a"], (doc) => doc.append("a", 1)],
  ["WRONG_TYPE", ["list"], (doc) => doc.sortKeys("list")],
  ["KEY_EXISTS", ["list"], (doc) => doc.rename("a", "list")],
  ["KEY_EXISTS", ["a", "b"], (doc) => doc.move("list", "a.b")],
  ["OUT_OF_RANGE", ["list", 3], (doc) => doc.set("list[3]", 1)],
  ["OUT_OF_RANGE", ["list", 9], (doc) => doc.move("a", "list[9]")],
  ["CYCLE", ["a", "c"], (doc) => doc.move("a", "a.c")],
  ["NOT_FOUND", ["a", "x"], (doc) => doc.set("a.c", 1, { before: "x" })],
  ["NOT_FOUND", ["x"], (doc) => doc.rename("x", "y")],
  ["INVALID_VALUE", ["x", "y"], (doc) => doc.set("x.y", [Number.NaN])],
  ["INVALID_VALUE", ["b"], (doc) => doc.get("a").set("b", Infinity)],
  ["INVALID_VALUE", ["z", 0], (doc) => doc.update({ a: 2, z: [undefined] })],
  ["INVALID_PATH", [], (doc) => doc.delete("")],
  ["COMMENT_NOT_ALLOWED", ["a"], (doc) => doc.setComments("a", { above: "x" })],
])("an impossible edit is %s at %j, and changes nothing", (code, path, edit) => {
  const doc = unmarshal(TEXT);
  expect(errorOf(() => edit(doc))).toMatchObject({ code, path });
  expect(marshal(doc)).toBe(TEXT);
});

it("what was pushed into an array is checked when it is written", () => {
  const doc = unmarshal(TEXT);
  doc.get("list").push({ x: () => 1 });
  expect(errorOf(() => marshal(doc))).toMatchObject({ code: "INVALID_VALUE", path: ["list", 2, "x"] });
  doc.get("list")[2] = doc.root;
  expect(errorOf(() => marshal(doc)).code).toBe("CYCLE");
});

it("set copies a value that has a place, and keeps a new or deleted one live", () => {
  const doc = unmarshal(TEXT);
  const [fresh, list] = [new JsonMap(), doc.get("list")];
  doc.set("copy", doc.get("a")).set("copy.b", 2).set("fresh", fresh).set("again", fresh).delete("list");
  doc.set("moved", list);
  fresh.set("x", 1);
  list.push({ y: 1 });
  doc.set("moved[2].y", 2);
  expect(marshal(doc)).toBe(
    '{"a": {"b": 1.0}, "none": null, "copy": {"b": 2.0}, "fresh": {"x": 1}, "again": {}, "moved": [1, 2, {"y": 2}]}',
  );
});

it("a frozen array is copied", () => {
  const doc = unmarshal("{}");
  doc.root.set("a", Object.freeze([1]));
  expect(marshal(doc.append("a", 2))).toBe('{"a": [1, 2]}');
});

it("a transaction undoes path edits and live changes, and values stay live", () => {
  const doc = unmarshal(TEXT);
  const list = doc.get("list");
  errorOf(() =>
    doc.transaction(() => [doc.delete("list[0]"), list.push(9), doc.get("a").clear(), doc.set("", 1), doc.set("x", 1)]),
  );
  expect(marshal(doc)).toBe(TEXT);
  list.pop();
  expect(doc.source("list")).toBe("[1]");
});

it("comments are read without their markers", () => {
  const doc = unmarshal('{\n  // loose\n\n  /* one\n   * two */\n  // three\n  "a": 1, // beside\n  "b": 2\n}', {
    format: "jsonc",
  });
  expect(["a", "b", "c"].map((key) => doc.comments(key))).toEqual([
    { above: "one\ntwo\nthree", beside: "beside" },
    {},
    undefined,
  ]);
  expect(doc.setComments("a", doc.comments("a")).edits()).toEqual([]);
});

it("many edits of one wide collection come out right", () => {
  const numbers = Array.from({ length: 4000 }, (_, index) => index);
  const doc = unmarshal(numbers.map((number) => `k${number}: ${number} # ${number}\n`).join(""), { format: "yaml" });
  for (const number of numbers) if (number % 2) doc.delete(`k${number}`);
  doc.root.reverse();
  expect(marshal(doc)).toBe(
    numbers
      .filter((number) => number % 2 === 0)
      .reverse()
      .map((number) => `k${number}: ${number} # ${number}\n`)
      .join(""),
  );
});

describe("patches", () => {
  it("apply every operation in place", () => {
    const doc = unmarshal("a: 1.0 # one\nlist:\n- x\n- {}\n- {}\n", { format: "yaml" });
    doc.patch([
      { op: "test", path: "/a", value: 1 },
      { op: "copy", from: "/a", path: "/b" },
      { op: "move", from: "/list/0", path: "/list/1/k" },
      { op: "move", from: "/a", path: "/list/0" },
      { op: "remove", path: "/list/1" },
    ]);
    expect(marshal(doc)).toBe("list:\n- 1.0 # one\n- k: x\nb: 1.0 # one\n");
  });

  it.each([
    ["INVALID_PATCH", { op: "frob", path: "" }],
    ["INVALID_PATCH", { op: "add", path: "a", value: 1 }],
    ["INVALID_PATCH", { op: "add", path: "/x" }],
    ["NOT_FOUND", { op: "add", path: "/x/y", value: 1 }],
    ["TEST_FAILED", { op: "test", path: "/list", value: [] }],
  ])("are all or nothing: %s for %j", (code, last) => {
    const doc = unmarshal(TEXT);
    const first = [
      { op: "remove", path: "/a" },
      { op: "move", from: "/none", path: "/n" },
      { op: "move", from: "/list/0", path: "/list/1" },
      { op: "replace", path: "/list/0", value: 5 },
      { op: "add", path: "/z", value: 5 },
    ];
    expect(errorOf(() => doc.patch([...first, last]))).toMatchObject({
      code,
      message: expect.stringContaining("Operation 5"),
    });
    expect(marshal(doc)).toBe(TEXT);
  });

  it("merge", () => {
    const doc = unmarshal(TEXT).mergePatch({ a: { c: { d: null, e: 1 } }, none: null, list: [2] });
    expect(marshal(doc)).toBe('{"a": {"b": 1.0, "c": {"e": 1}}, "list": [2]}');
  });

  it("from diff are small", () => {
    expect(stringify(diff(parse('{"a/b":[1,2,{"x":1}],"o":1}'), { "a/b": [0, 1, 2, { x: 2 }] }))).toBe(
      '[{"op":"remove","path":"/o"},{"op":"add","path":"/a~1b/0","value":0},{"op":"replace","path":"/a~1b/3/x","value":2}]',
    );
  });
});
