import { describe, expect, it } from "vitest";
import { JsonMap, OrderedMap, OrderedSet } from "../../src/index.js";
import { errorOf } from "../support/helpers.js";
import { forSeeds } from "../support/random.js";

const mapOf = (keys, options) =>
  new OrderedMap(
    [...keys].map((key, index) => [key, index]),
    options,
  );
const keysOf = (map) => [...map.keys()].join("");

function expectSame(map, model) {
  const [forwards, backwards] = [[], []];
  for (let entry = map.first; entry; entry = entry.next) forwards.push([entry.key, entry.value]);
  for (let entry = map.last; entry; entry = entry.prev) backwards.unshift([entry.key, entry.value]);
  const looked = model.map(([key]) => [key, map.get(key)]);
  expect(JSON.stringify([forwards, backwards, [...map], looked, map.size])).toBe(
    JSON.stringify([model, model, model, model, model.length]),
  );
}

/** For each method, the arguments it takes and the array of entries that results; undefined if it must throw. */
function modelOperations(model, key, value, mark) {
  const has = (wanted) => model.some(([other]) => other === wanted);
  const rest = model.filter(([other]) => other !== key);
  const updated = model.map((entry) => (entry[0] === key ? [key, value] : entry));
  const own = model.find(([other]) => other === key);
  const beside = (entry, shift) => {
    if (!entry || !has(mark)) return undefined;
    return key === mark
      ? model.map((old) => (old === own ? entry : old))
      : rest.toSpliced(rest.findIndex(([other]) => other === mark) + shift, 0, entry);
  };
  return {
    set: [[key, value], own ? updated : [...model, [key, value]]],
    setFront: [[key, value], own ? updated : [[key, value], ...model]],
    push: [
      [key, value],
      [...rest, [key, value]],
    ],
    pushFront: [
      [key, value],
      [[key, value], ...rest],
    ],
    setBefore: [[key, value, mark], beside([key, value], 0)],
    setAfter: [[key, value, mark], beside([key, value], 1)],
    moveBefore: [[key, mark], beside(own, 0)],
    moveAfter: [[key, mark], beside(own, 1)],
    moveToFront: [[key], own && [own, ...rest]],
    moveToBack: [[key], own && [...rest, own]],
    rename: [
      [key, mark],
      own && (key === mark || !has(mark)) ? model.map((old) => (old === own ? [mark, own[1]] : old)) : undefined,
    ],
    delete: [[key], rest],
    pop: [[], model.slice(0, -1)],
    popFront: [[], model.slice(1)],
    reverse: [[], model.toReversed()],
    sortKeys: [[], model.toSorted(([a], [b]) => (a < b ? -1 : 1))],
    ...(value % 20 === 0 && { clear: [[], []] }),
  };
}

describe("random operations match an array model, linked both ways", () => {
  it.each([
    ["OrderedMap", () => new OrderedMap()],
    ["JsonMap", () => new JsonMap()],
    ["colliding hashes", () => new OrderedMap([], { hash: (key) => key.charCodeAt(0) % 3, equals: (a, b) => a === b })],
  ])("%s", (_, create) => {
    forSeeds(60, (random) => {
      const map = create();
      let model = [];
      for (let step = 1; step < 120; step++) {
        const [key, mark] = [0, 1].map(() => random.pick([..."abcdefghijklmnopqrst"]));
        const [name, [args, result]] = random.pick(Object.entries(modelOperations(model, key, step, mark)));
        const { version } = map;
        if (result) map[name](...args);
        else errorOf(() => map[name](...args));
        expect(map.version > version, name).toBe(JSON.stringify(result ?? model) !== JSON.stringify(model));
        model = result ?? model;
        expectSame(map, model);
      }
    });
  });

  it("a sorted map", { tags: "slow" }, () => {
    forSeeds(30, (random) => {
      const map = new OrderedMap([], { compare: (a, b) => b - a });
      const model = new Map();
      for (let step = 0; step < 100; step++) {
        const [key, other] = [random.below(30), random.below(30)];
        if (model.has(key) && !model.has(other)) {
          map.rename(key, other);
          model.set(other, model.get(key)).delete(key);
        } else for (const both of [map, model]) both[step % 3 === 0 ? "delete" : "set"](key, step);
        expectSame(
          map,
          [...model].sort(([a], [b]) => b - a),
        );
      }
    });
  });
});

describe("iteration", () => {
  it("sees deletes, adds and clears as a Map does", () => {
    forSeeds(200, (random) => {
      const maps = [new Map(mapOf("abcde")), mapOf("abcde")];
      const iterators = maps.map((map) => map.entries());
      for (let step = 0; step < 20; step++) {
        const [name, key] = [
          random.pick(["set", "set", "delete", "delete", "has", "has", "clear"]),
          random.pick([..."abcdefg"]),
        ];
        for (const map of maps) map[name](key, step);
        if (random.chance(0.5)) expect(iterators[1].next()).toEqual(iterators[0].next());
      }
    });
  });

  it("runs backwards and from a key", () => {
    const map = mapOf("abcd");
    expect([...map.keys({ reverse: true })]).toEqual([..."dcba"]);
    expect([...map.values({ from: "c" })]).toEqual([2, 3]);
    expect([...map.keys({ from: "b", reverse: true })]).toEqual([..."ba"]);
  });

  const visits = (change) => {
    const map = mapOf("abcd");
    let seen = "";
    for (const key of map.keys()) {
      seen += key;
      if (seen === "ab") change(map);
    }
    return seen;
  };

  it("takes a move as a delete and an add", () => {
    expect(visits((map) => map.moveToBack("b"))).toBe("abcdb");
    expect(visits((map) => map.moveToFront("b"))).toBe("abcd");
    expect(visits((map) => map.moveToFront("d"))).toBe("abc");
  });

  it("restarts after a sort that changes the order", () => {
    expect(visits((map) => map.reverse())).toBe("abdcba");
    expect(visits((map) => map.sortKeys())).toBe("abcd");
  });
});

describe("OrderedMap", () => {
  it("finds positions", () => {
    const map = mapOf("abc");
    expect(["a", "c", "x"].map((key) => map.indexOf(key))).toEqual([0, 2, -1]);
    expect([0, 2, -1, -3, 3, -4].map((index) => map.at(index)?.key)).toEqual([
      "a",
      "c",
      "c",
      "a",
      undefined,
      undefined,
    ]);
    expect([map.entry("b").prev.key, map.pop(), map.popFront()]).toEqual(["a", ["c", 2], ["a", 0]]);
  });

  it("has the access helpers", () => {
    const map = new OrderedMap([["u", undefined]]);
    expect([map.getOr("u", 1), map.getOr("x", 1), map.getOrInsert("a", 2), map.getOrInsert("a", 3)]).toEqual([
      undefined,
      1,
      2,
      2,
    ]);
    expect(map.getOrInsertComputed("b", (key) => key + key)).toBe("bb");
    expect(map.update("a", (count) => count + 1).take("a")).toBe(3);
    expect(keysOf(map)).toBe("ub");
    expect(errorOf(() => map.getOrThrow("gone"))).toMatchObject({
      code: "NOT_FOUND",
      message: expect.stringContaining('"gone"'),
    });
  });

  it("derives new maps in order", () => {
    const map = mapOf("cabd");
    const isSmall = (value) => value !== 2;
    const derived = [map.filter(isSmall), ...map.partition(isSmall), map.takeWhile(isSmall), map.dropWhile(isSmall)];
    expect(derived.map(keysOf)).toEqual(["cad", "cad", "b", "ca", "bd"]);
    expect([map.union(mapOf("za")), map.intersection(new Set("dc")), map.difference(mapOf("a"))].map(keysOf)).toEqual([
      "cabdz",
      "cd",
      "cbd",
    ]);
    expect([map.map((value, key) => key + value), [...map.mapValues(String).values()]]).toEqual([
      ["c0", "a1", "b2", "d3"],
      [..."0123"],
    ]);
    expect([map.reduce((text, _, key) => text + key, ">"), map.find((value) => value > 1)]).toEqual([">cabd", 2]);
    expect([map.some(isSmall), map.every(isSmall), map.isSubsetOf(mapOf("ca")), map.isSupersetOf(mapOf("ca"))]).toEqual(
      [true, false, false, true],
    );
  });

  it("compares with or without order", () => {
    const map = mapOf("ab");
    const reversed = map.clone().reverse();
    expect([
      map.equals(new Map(map)),
      map.equals(reversed),
      map.equals(reversed, { ignoreOrder: true }),
      map.equals(mapOf("ba"), { ignoreOrder: true }),
    ]).toEqual([true, false, true, false]);
  });

  it("treats NaN and -0 as Map does, and sorts numbers by size", () => {
    expect([...mapOf([10, -0, 9, 0]).sortKeys().keys()]).toEqual([0, 9, 10]);
    expect(mapOf([Number.NaN]).has(Number.NaN)).toBe(true);
  });

  it("sorts stably, and not at all if the comparator throws", () => {
    const map = mapOf("dcba");
    expect(keysOf(map.sort(([, a], [, b]) => (a % 2) - (b % 2)))).toBe("dbca");
    let calls = 0;
    expect(() => map.sortKeys(() => (calls++ < 2 ? -1 : JSON.parse("")))).toThrow(SyntaxError);
    expect(keysOf(map)).toBe("dbca");
  });

  it("compares keys by content when asked, in copies too", () => {
    const map = new OrderedMap([[[1, 2], "x"]], {
      hash: (key) => key.length,
      equals: (a, b) => String(a) === String(b),
    });
    expect([map.get([1, 2]), map.clone().get([1, 2]), map.get([2, 1])]).toEqual(["x", "x", undefined]);
    expect(errorOf(() => new OrderedMap([], { hash: String })).message).toContain("equals");
  });

  it("refuses moves in a sorted map", () => {
    const map = mapOf("ba", { compare: (a, b) => a.localeCompare(b) });
    for (const move of [() => map.moveToFront("b"), () => map.push("z", 1), () => map.reverse()])
      expect(errorOf(move).code).toBe("SORTED_MAP");
    expect(keysOf(map)).toBe("ab");
  });

  it("rolls a failed transaction back", () => {
    const map = mapOf("abc");
    const fail = () => map.set("a", 9).rename("b", "z").moveToFront("c").set("n", 1).getOrThrow("?");
    errorOf(() => map.transaction(fail));
    expectSame(map, [...mapOf("abc")]);
    expect([map.has("z"), map.transaction(() => map.take("c")), map.size]).toEqual([false, 2, 2]);
    expect(errorOf(() => map.transaction(async () => map.clear())).code).toBe("INVALID_ARGUMENT");
    expect(map.size).toBe(2);
  });
});

describe("OrderedSet", () => {
  const text = (set) => [...set].join("");

  it("keeps and changes order", () => {
    const set = new OrderedSet("cab").add("c").push("a").pushFront("z").moveAfter("z", "c").moveToBack("c");
    expect([text(set), set.first, set.last, set.at(1), set.indexOf("a"), set.size]).toEqual([
      "zbac",
      "z",
      "c",
      "b",
      2,
      4,
    ]);
    expect([
      text(set.clone().sort()),
      text(set.reverse().moveBefore("z", "b").moveToFront("a")),
      set.pop(),
      set.popFront(),
    ]).toEqual(["abcz", "aczb", "b", "a"]);
  });

  it("does set algebra", () => {
    const set = new OrderedSet("cab");
    expect([set.union("da"), set.intersection(new Set("bc")), set.difference(new Set("a"))].map(text)).toEqual([
      "cabd",
      "cb",
      "cb",
    ]);
    expect([
      set.equals("cab"),
      set.equals("abc"),
      set.equals("abc", { ignoreOrder: true }),
      set.isSubsetOf(new Set("ab")),
    ]).toEqual([true, false, true, false]);
  });
});
