/** @module-tag slow */
import { expect, it } from "vitest";
import { fastPath } from "../../src/parse/json/fast/machine.js";
import { Rewriter } from "../../src/stream/rewriting/rewriter.js";
import { withFastPath } from "../support/both-scanners.js";
import { applyRules, GONE, KeyClash } from "../support/plain-rules.js";
import { forSeeds, splitRandomly } from "../support/random.js";

const KEYS = ["a", "b", "A", "ab", "a_b", "é", "É"];
const STEPS = [...KEYS, "0", "*", "*", "*", "**", "**", "a*", "*b", "*_*", "{a,b}", "{1,é}", "a{,b}"];
const SCALARS = [0, 1, true, null, "a", "a longer text with é😀 and \n in it"];

const listOf = (count, make) => Array.from({ length: count }, make);

function randomValue(random, depth) {
  if (depth === 0 || random.chance(0.15)) return random.pick(SCALARS);
  const values = listOf(random.below(5), () => randomValue(random, depth - 1));
  return random.chance(0.3) ? values : Object.fromEntries(values.map((value) => [random.pick(KEYS), value]));
}

function randomRule(random) {
  const pattern = (least) => listOf(least + random.below(3), () => random.pick(STEPS));
  const verb = random.pick([
    { set: { a: 0 } },
    { delete: true },
    { delete: true },
    { add: { b: 7, n: [8] } },
    { rename: "ab" },
    { rename: (key) => `${key}b` },
    { update: (value, path) => [value, path] },
    { update: (value) => (value?.constructor === Object ? { ...value, z: Object.keys(value) } : value), plain: true },
    { keep: listOf(random.below(4), () => pattern(1)) },
    { keep: listOf(random.below(4), () => pattern(0)) },
  ]);
  const condition = random.pick([
    {},
    {},
    {},
    { where: { a: random.pick(SCALARS) } },
    { where: (_, path) => path.length % 2 === 0 },
    { where: (value) => JSON.stringify(value).length % 3 > 0 },
  ]);
  const needsParent = verb.rename || (verb.delete && !condition.where);
  return { path: pattern(needsParent ? 1 : 0), ignoreCase: random.chance(0.3), ...verb, ...condition };
}

/** The lines that a plain implementation gives, or "clash". */
function expectedLines(rules, values) {
  try {
    const results = values.map((value) => applyRules(rules, value));
    return results.filter((result) => result !== GONE).map((result) => JSON.stringify(result));
  } catch (error) {
    if (error instanceof KeyClash) return "clash";
    throw error;
  }
}

function streamed(rules, chunks, lines) {
  const rewriter = new Rewriter(rules, { lines });
  try {
    return chunks.map((chunk) => rewriter.write(chunk, false)).join("") + rewriter.write("", true);
  } catch (error) {
    if (error.code === "KEY_EXISTS" || error.code === "INVALID_PATH") return { code: error.code };
    throw error;
  }
}

it("streamed rules give what a plain implementation gives, in any chunking and with either scanner", () => {
  const seen = { changed: 0, clashes: 0, dropped: 0 };
  forSeeds(2500, (random) => {
    const lines = random.chance(0.3);
    const values = listOf(lines ? 1 + random.below(3) : 1, () => randomValue(random, 3));
    const indent = lines ? 0 : random.pick([0, 2]);
    const text = values
      .map((value) => `${JSON.stringify(value, null, indent)}\n`)
      .join("")
      .replaceAll('"b"', () => random.pick(['"b"', '"\\u0062"']));
    const rules = listOf(1 + random.below(3), () => randomRule(random));
    const [whole, ...others] = [false, true].flatMap((isFast) =>
      [[text], splitRandomly(Buffer.from(text), random, random.pick([3, 60]))].map((chunks) =>
        withFastPath({ fastPath }, isFast, () => streamed(rules, chunks, lines)),
      ),
    );
    for (const other of others) expect(other).toEqual(whole);

    const expected = expectedLines(rules, values);
    if (expected === "clash") {
      seen.clashes++;
      // A clash is never met inside a value that a rule replaces.
      if (!rules.some((rule) => rule.set || rule.add)) expect(whole).toEqual({ code: "KEY_EXISTS" });
    } else if (!lines && expected.length === 0) expect(whole).toEqual({ code: "INVALID_PATH" });
    else {
      const outputs = lines ? whole.split("\n").slice(0, -1) : [whole];
      expect(outputs.map((output) => JSON.stringify(JSON.parse(output)))).toEqual(expected);
      seen.changed += Number(whole !== text);
      seen.dropped += Number(expected.length < values.length);
    }
  });
  expect(Math.min(seen.changed / 50, seen.clashes, seen.dropped)).toBeGreaterThan(10);
});
