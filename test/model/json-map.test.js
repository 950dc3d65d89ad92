import assert from "node:assert/strict";
import { once } from "node:events";
import { inspect } from "node:util";
import { deserialize, serialize } from "node:v8";
import { Worker } from "node:worker_threads";
import { BSON } from "bson";
import { describe, expect, it } from "vitest";
import { JsonMap, OrderedMap, OrderedSet, parse, rawNumber, stringify, unmarshal } from "../../src/index.js";
import { errorOf } from "../support/helpers.js";

const TEXT = '{"b":1,"10":[{"z":true,"1":null}],"2":"x"}';

describe("JsonMap", () => {
  it("narrows by key or path", () => {
    const map = parse('{"a":{"n":1.5,"list":[7]},"a.n":"literal","big":12345678901234567890,"nothing":null}');
    expect([map.getAs("a.n", "string"), map.getAs("/a/n", "number"), map.getAs("a.list[0]", "integer")]).toEqual([
      "literal",
      1.5,
      7,
    ]);
    expect([map.getAs(["a", "n"], "integer"), map.getAs("a[", "map"), map.getAs("big", "number")]).toEqual([
      undefined,
      undefined,
      undefined,
    ]);
    expect([map.requireAs("nothing", "null"), map.requireAs("big", (value) => value > 0)]).toEqual([
      null,
      12345678901234567890n,
    ]);
    expect(errorOf(() => map.requireAs("a.list", "map"))).toMatchObject({ code: "WRONG_TYPE", path: ["a", "list"] });
    expect(errorOf(() => map.getAs("a", "toString")).code).toBe("INVALID_ARGUMENT");
  });

  it("converts what it is given", () => {
    const map = new JsonMap().set("a", {
      date: new Date(0),
      map: new Map([[2, new Set([1])]]),
      exact: [rawNumber("1.10")],
    });
    expect(stringify(map)).toBe('{"a":{"date":"1970-01-01T00:00:00.000Z","map":{"2":[1]},"exact":[1.10]}}');
    expect(map.getAs("a.exact[0]", "number")).toBe(1.1);
  });

  it("refuses what it cannot hold, and names it", () => {
    const map = new JsonMap();
    const loop = { list: [] };
    loop.list.push(loop);
    const codes = [undefined, () => 1, { a: [Symbol("s")] }, /x/, new Array(1), loop, [map], new Map([[{}, 1]])].map(
      (value) => errorOf(() => map.set("k", value)).code,
    );
    expect(codes).toEqual([...Array(5).fill("INVALID_VALUE"), "CYCLE", "CYCLE", "INVALID_KEY"]);
    expect(errorOf(() => map.set("k", { a: [undefined] })).path).toEqual(["k", "a", 0]);
    expect(errorOf(() => map.set(10, 1))).toMatchObject({
      code: "INVALID_KEY",
      message: expect.stringContaining("10"),
    });
    expect(errorOf(() => rawNumber("1,5")).code).toBe("INVALID_NUMBER");
    expect(map.size).toBe(0);
  });

  it("clones, compares and rolls back deeply", () => {
    const map = parse(TEXT);
    const copy = map.clone();
    copy.get("10")[0].reverse();
    expect([map.equals(copy), map.equals(copy, { ignoreOrder: true })]).toEqual([false, true]);
    errorOf(() => map.transaction(() => [map.get("10")[0].clear(), map.get("10").push(1), map.getOrThrow("?")]));
    expect(stringify(map)).toBe(TEXT);
  });

  it("never touches a prototype", () => {
    const doc = unmarshal('{"__proto__":{"a":1}}').set("__proto__.b", 2).set("constructor.prototype.c", 3);
    doc.patch([{ op: "add", path: "/__proto__/d", value: 4 }]).mergePatch(JSON.parse('{"__proto__":{"e":5}}'));
    const object = doc.root.toObject();
    expect([Object.getPrototypeOf(object), Object.keys(Object.prototype)]).toEqual([Object.prototype, []]);
    for (const value of [object, doc])
      expect(JSON.stringify(value)).toBe('{"__proto__":{"a":1,"b":2,"d":4,"e":5},"constructor":{"prototype":{"c":3}}}');
  });
});

describe("JavaScript's habits", () => {
  it("JSON.stringify keeps order and never rounds", () => {
    expect(JSON.stringify([parse(TEXT), new OrderedSet("ba")])).toBe(`[${TEXT},["b","a"]]`);
    const big = () => JSON.stringify(parse('{"id":[12345678901234567890]}'));
    if (JSON.rawJSON) expect(big()).toBe('{"id":[12345678901234567890]}');
    else expect(errorOf(big).code).toBe("INVALID_VALUE");
  });

  it("stringify takes ordered collections", () => {
    expect(
      stringify(
        new OrderedMap([
          [10, new OrderedSet("ba")],
          [2, 1n],
        ]),
      ),
    ).toBe('{"10":["b","a"],"2":1}');
  });

  it("console.log shows the content", () => {
    expect(inspect(parse('{"b":{"1":2}}'))).toBe("JsonMap(1) { 'b' => JsonMap(1) { '1' => 2 } }");
    expect(inspect(new OrderedSet([1]))).toBe("OrderedSet(1) { 1 }");
  });

  it("order survives structuredClone, a worker, v8.serialize and bson by way of toMap", async () => {
    const native = parse(TEXT).toMap();
    const echo =
      'const { parentPort, workerData } = require("node:worker_threads"); parentPort.postMessage(workerData);';
    const [echoed] = await once(new Worker(echo, { eval: true, workerData: native }), "message");
    for (const copy of [structuredClone(native), deserialize(serialize(native)), echoed])
      expect(stringify(JsonMap.from(copy))).toBe(TEXT);
    expect(Buffer.from(BSON.serialize(native)).toString("latin1")).toMatch(/b\0.*10\0.*z\0.*1\0.*2\0/s);
  });

  it.each([
    ["value", () => parse('{"a":{"b":1}}'), () => parse('{"a":{"b":2}}')],
    ["order", () => parse('{"a":1,"b":1}'), () => parse('{"b":1,"a":1}')],
    ["OrderedMap", () => new OrderedMap([[1, 1]]), () => new OrderedMap([[1, 2]])],
    ["OrderedSet", () => new OrderedSet("ab"), () => new OrderedSet("ba")],
  ])("deep equality tells collections apart: %s", (_, one, other) => {
    expect(one()).not.toEqual(other());
    assert.notDeepStrictEqual(one(), other());
    expect(one()).toEqual(one().clone());
    assert.deepStrictEqual(one(), one().clone());
  });
});
