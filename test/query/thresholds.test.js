/** Inputs at and just past each fixed number of queries. */
import { expect, it } from "vitest";
import { query } from "../../src/query/index.js";
import { errorOf } from "../support/helpers.js";

const values = (subject, path) => query(subject, path).map(({ value }) => value);
const refusal = (words) => ({ code: "INVALID_PATH", message: expect.stringContaining(words) });

it("a query may be nested 100 levels deep", () => {
  const nested = (depth) => `$[?${"(".repeat(depth - 1)}@ > 1${")".repeat(depth - 1)}]`;
  expect(values([1, 2], nested(100))).toEqual([2]);
  expect(errorOf(() => query([1, 2], nested(101)))).toMatchObject(refusal("100 levels"));
});

it("parts that stand side by side do not count as nested", () => {
  expect(values([1, 2], `$[?${Array(101).fill("(@ > 1)").join(" && ")}]`)).toEqual([2]);
});

it.each(["a{N}", "a{1,N}", "a{N,}"])("a pattern may repeat a part 1,000 times: %s", (pattern) => {
  const texts = ["a".repeat(1000), "b"];
  const path = (count) => `$[?match(@, '${pattern.replace("N", count)}')]`;
  expect(values(texts, path(1000))).toEqual([texts[0]]);
  expect(errorOf(() => query(texts, path(1001)))).toMatchObject(refusal("1000 times"));
});

it("repeats within repeats count together", () => {
  const texts = ["a".repeat(1000)];
  expect(values(texts, "$[?match(@, '(a{10}){100}')]")).toEqual(texts);
  expect(errorOf(() => query(texts, "$[?match(@, '(a{10}){101}')]"))).toMatchObject(refusal("1000 times"));
});
