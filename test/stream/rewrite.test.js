import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { setImmediate as tick } from "node:timers/promises";
import { describe, expect, it } from "vitest";
import { JsonMap, marshal, parse, unmarshal } from "../../src/index.js";
import { rawNumber, rewrite, rewriteResponse } from "../../src/stream/index.js";
import { Rewriter } from "../../src/stream/rewriting/rewriter.js";
import { errorOf } from "../support/helpers.js";
import { describe as describeValue } from "../support/judges.js";
import { allPaths } from "../support/laws.js";
import { forSeeds, splitRandomly } from "../support/random.js";

async function run(chunks, rules, options) {
  let text = "";
  const collect = async (source) => {
    for await (const chunk of source) text += Buffer.from(chunk);
  };
  const error = await pipeline(
    Readable.from([chunks].flat().map((chunk) => Buffer.from(chunk))),
    rewrite(rules, options),
    collect,
  ).catch((thrown) => thrown);
  return error ? { text, error } : text;
}

it.each([
  ['{ "a" : 1.0 ,\n "b" : 2 }', [{ path: "b", set: rawNumber("2.50") }], '{ "a" : 1.0 ,\n "b" : 2.50 }'],
  ['{\n  "p": 1,\n  "a": 2,\n  "\\u0070": 3\n}', [{ path: "**.p", delete: true }], '{\n  "a": 2\n}'],
  ["[\n  1,\n  2\n]", [{ path: "*", delete: true }], "[]"],
  [
    '{\n  "a": 1,\n  "c": 1\n}',
    [
      { path: "", add: { c: 2, b: [3] } },
      { path: "a", rename: "z" },
    ],
    '{\n  "z": 1,\n  "c": 2,\n  "b": [3]\n}',
  ],
  [
    '{"u": {"n": 1.0, "p": "s"}}',
    [
      { path: "u", update: (user, path) => user.set("seen", [...path, ...user.keys()]) },
      { path: "**.p", delete: true },
    ],
    '{"u": {"n": 1.0, "seen": ["u", "n"]}}',
  ],
  ['\ufeff["é😀"]', [], '\ufeff["é😀"]'],
])("rewrites %j", async (input, rules, expected) => {
  expect(await run(input, rules)).toBe(expected);
  expect(
    await run(
      [...Buffer.from(input)].map((byte) => Buffer.of(byte)),
      rules,
    ),
  ).toBe(expected);
});

it("gives the values that the same edits give on a Document, for any chunking", { tags: "slow" }, () => {
  const matches = (pattern, path) => {
    if (pattern[0] === "**")
      return matches(pattern.slice(1), path) || (path.length > 0 && matches(pattern, path.slice(1)));
    return pattern.length === 0 || path.length === 0
      ? pattern.length === path.length
      : ["*", String(path[0])].includes(pattern[0]) && matches(pattern.slice(1), path.slice(1));
  };
  forSeeds(1500, (random) => {
    const build = (depth) => {
      if (depth === 0 || random.chance(0.2))
        return random.pick([1, true, "a fairly long string with é😀 and \n in it"]);
      const values = Array.from({ length: random.below(4) }, () => build(depth - 1));
      return random.chance(0.4) ? values : Object.fromEntries(values.map((value) => [random.pick([..."abc"]), value]));
    };
    const text = JSON.stringify(build(3), null, random.pick([0, 2]));
    const rules = Array.from({ length: 1 + random.below(3) }, () => ({
      path: Array.from({ length: 1 + random.below(2) }, () => random.pick(["a", "b", "0", "*", "**"])),
      ...random.pick([{ set: { a: 0 } }, { delete: true }, { update: (value) => [value] }, { add: { b: 7, n: [8] } }]),
    })).concat(random.chance(0.3) ? [{ path: ["**", "c"], rename: "z" }] : []);

    // Later and deeper paths go first, so that every path still means what it did in the input.
    const doc = unmarshal(text);
    for (const path of allPaths(parse(text)).reverse()) {
      const own = rules.filter((rule) => matches(rule.path, path));
      for (const { set, update, add } of own) {
        if (set || update) doc.set(path, set ?? update(doc.get(path)));
        else if (add && doc.get(path) instanceof JsonMap) doc.get(path).setAll(Object.entries(structuredClone(add)));
      }
      if (path.length > 0 && own.some((rule) => rule.delete)) doc.delete(path);
      else if (own.some((rule) => rule.rename)) doc.rename(path, "z");
    }
    const [whole, split] = [[text], splitRandomly(Buffer.from(text), random)].map((chunks) => {
      const rewriter = new Rewriter(rules, {});
      return chunks.map((chunk) => rewriter.write(chunk, false)).join("") + rewriter.write("", true);
    });
    expect(split).toBe(whole);
    expect(describeValue(parse(whole))).toBe(describeValue(parse(marshal(doc))));
  });
});

it("reads JSON Lines when asked", async () => {
  expect(await run('{"a":1,"b":2}\r\n\n{"b":3}', [{ path: "b", delete: true }], { lines: true })).toBe(
    '{"a":1}\r\n\n{}',
  );
});

it("sends nothing from a fault on", async () => {
  const { text, error } = await run(['{"a": 1,\n', '"b": tru', 'x, "c": 3}'], []);
  expect('{"a": 1,\n"b": '.startsWith(text)).toBe(true);
  expect(error).toMatchObject({ code: "UNEXPECTED_TOKEN", position: { line: 2, column: 6 } });
  expect((await run('{"a": [1', [])).error.code).toBe("UNEXPECTED_END");
  expect((await run('{"a":1,"b":2}', [{ path: "a", rename: "b" }])).error.code).toBe("KEY_EXISTS");
});

it("holds no long string, unless update wants it", async () => {
  const chunks = ['{"a":"', ...Array(100).fill("\\n".repeat(50)), '"}'];
  const outcomes = await Promise.all(
    [
      { path: "b", delete: true },
      { path: "a", set: 1 },
      { path: "a", delete: true },
      { path: "a", update: String },
    ].map((rule) => run(chunks, [rule], { maxBytes: 150 })),
  );
  expect(outcomes).toMatchObject([chunks.join(""), '{"a":1}', "{}", { error: { code: "MAX_BYTES" } }]);
});

it("refuses bad rules at once", () => {
  const rules = [
    { path: "a" },
    { path: "a", set: 1, delete: true },
    { path: "a", delete: false },
    { path: "a", add: 1 },
    { path: "", delete: true },
    { path: "a", set: undefined },
  ];
  expect(rules.map((rule) => errorOf(() => rewrite([rule])).code)).toEqual([
    ...Array(4).fill("INVALID_ARGUMENT"),
    "INVALID_PATH",
    "INVALID_VALUE",
  ]);
});

it("reads no further than its reader asks, and passes a cancel on", async () => {
  const source = { pulls: 0, reason: undefined };
  const input = new ReadableStream({
    pull: (controller) => controller.enqueue(Buffer.from(source.pulls++ === 0 ? "[" : "1,")),
    cancel: (reason) => Object.assign(source, { reason }),
  });
  const reader = input.pipeThrough(rewrite([])).getReader();
  await reader.read();
  await tick();
  expect(source.pulls).toBeLessThan(6);
  await reader.cancel("enough");
  await tick();
  expect(source.reason).toBe("enough");
});

describe("rewriteResponse", () => {
  const RULES = [{ path: "secret", delete: true }];
  const respond = (type, init, body = '{"secret":1}') =>
    new Response(body, { ...init, headers: { "content-type": type, ...init?.headers } });

  it("keeps the status and the headers that still hold", async () => {
    const headers = {
      etag: '"1"',
      "content-length": "12",
      "content-encoding": "gzip",
      "repr-digest": "x",
      "x-id": "7",
    };
    const response = rewriteResponse(
      respond("application/problem+json; charset=utf-8", { status: 404, statusText: "Gone", headers }),
      RULES,
    );
    expect([response.status, response.statusText, [...response.headers.keys()], await response.text()]).toEqual([
      404,
      "Gone",
      ["content-type", "x-id"],
      "{}",
    ]);
  });

  it("takes JSON Lines and empty bodies", async () => {
    expect(await rewriteResponse(respond("application/x-ndjson", {}, '{"secret":1}\n2\n'), RULES).text()).toBe(
      "{}\n2\n",
    );
    expect(await rewriteResponse(respond("application/json", {}, ""), RULES).text()).toBe("");
  });

  it("passes on what it cannot rewrite", () => {
    for (const response of [
      respond("text/html"),
      respond("video/mp4", { status: 206 }),
      respond("application/json", { status: 304 }, null),
    ]) {
      expect(rewriteResponse(response, RULES)).toBe(response);
    }
  });
});
