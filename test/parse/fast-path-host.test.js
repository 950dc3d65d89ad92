// What the fast path asks of the engine. Each case needs a process of its own.
import { execFileSync } from "node:child_process";
import { expect, it } from "vitest";
import { ROOT } from "../support/helpers.js";

function run(script, ...flags) {
  const args = [...flags, "--input-type=module", "--eval", script];
  return JSON.parse(execFileSync(process.execPath, args, { cwd: ROOT, encoding: "utf8", stdio: "pipe" }));
}

const EDIT = `
  const { marshalBytes, unmarshal } = await import("ordoc/json");
  const textOf = (count, last) => JSON.stringify({ a: Array(count).fill("é😀"), last });
  const edits = (count) => [textOf(count, 1), new TextEncoder().encode(textOf(count, 1))].every(
    (input) => new TextDecoder().decode(marshalBytes(unmarshal(input).set("last", 2))) === textOf(count, 2),
  );`;

const WATCH = `
  const memories = [];
  WebAssembly.Instance = new Proxy(WebAssembly.Instance, {
    construct(target, args) {
      const instance = new target(...args);
      memories.push(new WeakRef(instance.exports.memory));
      return instance;
    },
  });`;

it.each([
  ["WebAssembly is missing", "delete globalThis.WebAssembly;", []],
  ["no instance can be made", "WebAssembly.Instance = function () { throw new RangeError(); };", []],
  ["the memory cannot grow enough for the text", "", ["--wasm-max-mem-pages=2"]],
  ["the memory cannot grow enough for the nodes", "", ["--wasm-max-mem-pages=12"]],
  ["there is no Buffer", "delete globalThis.Buffer;", []],
])("edits where %s", (_, setup, flags) => {
  expect(run(`${setup}${EDIT} console.log(edits(50_000));`, ...flags)).toBe(true);
});

it("compiles nothing for a small input", () => {
  expect(run(`${WATCH}${EDIT} console.log([edits(500), memories.length]);`)).toEqual([true, 0]);
});

it("lets go of memory that grew for a large input", () => {
  const script = `${WATCH}${EDIT}
    const results = [edits(500_000), memories.length];
    await new Promise((resolve) => setTimeout(resolve));
    gc();
    console.log([...results, memories[0].deref() === undefined, edits(5000), memories.length]);`;
  expect(run(script, "--expose-gc")).toEqual([true, 1, true, true, 2]);
});

it.each([5000, 30_000])("does not keep grown memory alive for inputs of %i items", (count) => {
  const script = `${WATCH}${EDIT}
    const results = [edits(2_000_000)];
    for (let round = 0; round < 3; round++) {
      await new Promise((resolve) => setTimeout(resolve));
      results.push(edits(${count}));
      gc();
    }
    console.log([...results, memories[0].deref() === undefined]);`;
  expect(run(script, "--expose-gc")).toEqual([true, true, true, true, true]);
});

it("keeps nothing of a large body once a response is rewritten", () => {
  const script = `
    const { rewriteText } = await import("ordoc/stream");
    const { Rewriter } = await import("./compiled/stream/rewriting/rewriter.js");
    const { RuleSet } = await import("./compiled/stream/rules/rule-set.js");
    const rules = [{ path: "**.refresh_token", delete: true }, { path: "0", update: (record) => record }];
    const lasting = new RuleSet(rules, {});
    const body = () => Buffer.from(JSON.stringify(Array(30_000).fill({ refresh_token: 1, a_rather_long_key: "x".repeat(1000) })));
    const used = () => (gc(), gc(), process.memoryUsage().heapUsed + process.memoryUsage().external);
    const before = used();
    const kept = [];
    for (const job of [() => rewriteText(body(), rules), () => new Rewriter(lasting, {}).writeBytes(body(), true)]) {
      job();
      for (let round = 0; round < 2; round++) await new Promise((resolve) => setTimeout(resolve, 20, gc()));
      kept.push(used() - before);
    }
    console.log([...kept.map((bytes) => bytes < 1e7), lasting.mayScan]);`;
  expect(run(script, "--expose-gc")).toEqual([true, true, true]);
});
