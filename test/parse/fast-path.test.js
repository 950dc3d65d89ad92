import assert from "node:assert/strict";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import * as ordoc from "../../src/index.js";
import { fastPath } from "../../src/parse/json/fast/machine.js";
import { scanWhole } from "../../src/parse/json/fast/scan.js";
import { Utf8Source } from "../../src/parse/json/fast/utf8-source.js";
import { SourceText } from "../../src/parse/source-text.js";
import { rewriteText } from "../../src/stream/index.js";
import { MatchState, parsePattern } from "../../src/stream/matching/patterns.js";
import { Rewriter } from "../../src/stream/rewriting/rewriter.js";
import { SelectWalker } from "../../src/stream/select.js";
import {
  checkBothScanners,
  outcomeOf,
  randomInput,
  randomJson,
  randomRules,
  withFastPath,
} from "../support/both-scanners.js";
import { allPaths, editBlindly } from "../support/laws.js";
import { createRandom, forSeeds, splitRandomly } from "../support/random.js";

const subject = { ...ordoc, fastPath, rewriteText, scanWhole, SourceText };
const { marshal, marshalBytes, unmarshal } = ordoc;
const decode = (bytes) => Buffer.from(bytes).toString();
const listOf = (item, count = 2000) => `[${Array(count).fill(item)}]`;

it("both scanners give the same outlines, rewrites and faults", { tags: "slow" }, () => {
  forSeeds(400, (random) => checkBothScanners(subject, random));
});

it("both scanners give the same streams, for any chunking", { tags: "slow" }, () => {
  forSeeds(400, (random) => {
    const lines = random.chance(0.3);
    const chunks = splitRandomly(randomInput(random, lines), random, random.pick([30, 300]));
    const rules = randomRules(random);
    const format = random.pick(["json", "json5"]);
    const writeAll = (write) => [...chunks.map((chunk) => write(chunk, false)), write("", true)];
    const rewrite = () => {
      const rewriter = new Rewriter(rules, { lines });
      const isText = typeof chunks[0] === "string";
      return writeAll((...args) => (isText ? rewriter.write(...args) : decode(rewriter.writeBytes(...args)))).join("");
    };
    const select = () => {
      const selector = new SelectWalker(MatchState.start([parsePattern(rules[0].path)]), {
        lines,
        format,
        paths: true,
      });
      return writeAll((...args) => [...selector.write(...args)].map(({ outline, path }) => [outline.text, path]));
    };
    for (const job of [rewrite, select]) {
      const [fast, slow] = [true, false].map((isOn) => withFastPath(subject, isOn, () => outcomeOf(job)));
      assert.deepEqual(fast, slow);
    }
  });
});

it("bytes that stay undecoded give what their text gives, through every edit and reader", { tags: "slow" }, () => {
  const readers = [
    (doc) => allPaths(doc.root).map((path) => [path, doc.source(path), doc.locate(path), doc.comments(path)]),
    (doc) => [doc.diagnostics, doc.pathAt(40), ordoc.stringify(doc), JSON.stringify(doc)],
    (doc) => [doc.edits(), ordoc.toLspEdits(doc)],
    (doc) => [marshal(doc), decode(marshalBytes([doc, doc])), ordoc.convert(doc, "yaml")],
  ];
  forSeeds(120, (random) => {
    const lines = (count) => Array.from({ length: count }, () => randomJson(random)).join("\n");
    const texts = [random.pick([1, 1, 2]), 1].map((count) => `${random.pick(["", "", "\ufeff"])}${lines(count)}\n`);
    const options = random.pick([{}, { filename: "a.json" }, { format: "jsonc" }, { format: "json5" }]);
    const seed = random.below(2 ** 30);
    const story = (toInput) => {
      const choices = createRandom(seed);
      const [docs, [donor]] = texts.map((text) => ordoc.unmarshalAll(toInput(text), options));
      const doc = choices.pick(docs);
      const edit = () => editBlindly(doc, choices, () => {}, choices.pick([doc, donor]));
      const steps = [edit, () => decode(marshalBytes(docs)), () => choices.pick(readers)(doc)];
      return [...steps, ...steps, ...steps].map(outcomeOf);
    };
    expect(withFastPath(subject, true, () => story(Buffer.from))).toEqual(
      withFastPath(subject, false, () => story(String)),
    );
  });
});

describe("large UTF-8", () => {
  const RECORD = '\n  {"é": "雪😀", "token": [1.0]}';

  /** Tells whether the whole of any UTF-8 was decoded, or none was opened for the fast path. */
  function watchDecoding() {
    const opened = vi.spyOn(Utf8Source, "of");
    const decoded = vi.spyOn(Utf8Source.prototype, "text", "get");
    onTestFinished(() => vi.restoreAllMocks());
    return () => decoded.mock.calls.length > 0 || !opened.mock.results.some(({ value }) => value);
  }

  it.each([{}, { filename: "a.json" }])(
    "is edited without being decoded, and its buffer may be reused (%j)",
    (options) => {
      const edit = (doc) => {
        doc.set([0, "ü"], { a: ["ö"] });
        doc.delete([1, "token"]);
        doc.rename([2, "é"], "e");
        doc.move([3], [9]);
        doc.set([4, "é"], 1);
        doc.sortKeys([5]);
        doc.set([6], doc.get([7]));
        return doc;
      };
      const expected = marshal(edit(unmarshal(listOf(RECORD), options)));
      const wasDecoded = watchDecoding();
      const bytes = Buffer.from(listOf(RECORD));
      const doc = unmarshal(bytes, options);
      bytes.fill(0);
      marshalBytes(doc).fill(0);
      expect(decode(marshalBytes(edit(doc))) === expected).toBe(true);
      expect(doc.locate([1999, "token"]).key.start).toMatchObject({ line: 2001, column: 16 });
      expect(wasDecoded()).toBe(false);
    },
  );

  it("is rewritten without being decoded", () => {
    const wasDecoded = watchDecoding();
    const output = rewriteText(Buffer.from(listOf(RECORD)), [{ path: "**.token", delete: true }]);
    expect([decode(output) === listOf('\n  {"é": "雪😀"}'), wasDecoded()]).toEqual([true, false]);
  });

  it("is rewritten by a function that parses large texts itself", () => {
    const update = () => ordoc.parse(listOf("[0]", 9000)).length;
    expect(
      decode(rewriteText(Buffer.from(`[{"a":1},${listOf(RECORD)},{"a":2}]`), [{ path: "*.a", update }])) ===
        `[{"a":9000},${listOf(RECORD)},{"a":9000}]`,
    ).toBe(true);
  });

  it("may be nested deeper than the call stack allows", () => {
    const nested = (inner) => "[".repeat(20_000) + inner + "]".repeat(20_000);
    const output = rewriteText(Buffer.from(nested('{"a":1}')), [{ path: "**.a", delete: true }], { maxDepth: 1e6 });
    expect(decode(output) === nested("{}")).toBe(true);
  });
});
