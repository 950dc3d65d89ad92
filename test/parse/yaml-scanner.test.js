import { describe, expect, it } from "vitest";
import { parse } from "../../src/index.js";
import { SourceText } from "../../src/parse/source-text.js";
import { readPiece } from "../../src/parse/yaml/adapter/read-piece.js";
import * as reading from "../../src/parse/yaml/read.js";
import { fixture } from "../support/fixtures.js";
import { forSeeds } from "../support/random.js";
import { createDifferential } from "../support/yaml-differential.js";
import { randomYaml } from "../support/yaml-texts.js";

const { isScanned, checkScanner, checkStandIns } = createDifferential({ SourceText, readPiece, ...reading });
const SAMPLES = [fixture("service.yaml")];

describe("the scanner reads as the adapter does", () => {
  it.each([
    fixture("service.yaml"),
    "",
    "\ufeff# only\r",
    "a:\n- b: 1\n  c:\n-\n  - - d\n? e\n: - f\n? g\n",
    "a: [b, {c: d, e, 'f':}, g: h, [], ]\ni: {\n  \"j\":1, # c\n\n  k: !t &l\n}\n",
    "a: b\n  c\n\n  d # c\ne: 'f''\n\n  g'\nh: \"\\x41\\u00e9\\U0001F600\\\n  i \n  \\tj\"\n",
    "a: |\n\n  b\n   \nc: >2-\n   d\n  e\n  f\n\n  g\nh: |+ # c\n  i\n\n# c\nj: |\n",
    "a: &a !!map\n  &k b: ! c\nd: {<<: [*a, {}], *k : !<x:y> e}\nf:\n  !t\n  &g\n  - *a\n",
    "%YAML 1.1\n%TAG !e! tag:e,\n--- !e!a b\n... # c\n# c\n---\n---\n- c\n...\n# c\n",
    "a:\tb\t# c\r\n\t\r\nc:\r- |\r  d\r",
    "a: *nowhere\nb: c\0\n",
  ])("%j, by itself", (text) => {
    expect(isScanned(text)).toBe(true);
    checkScanner(text);
  });

  it.each([
    ["a tab on the last line", "\t\t"],
    ["a tab on the last line, where a value is due", "---\n\t"],
    ["a tab on a blank line after an empty value", "a:\n\t\nb: 2\n"],
    ["a comment to the left of a value", "a:\n#c\n  b\nc: 1\n"],
    ["a key that is too long", `${"k".repeat(1025)}: 1\n`],
    ["U+0000 at the end of a line", "a:\0"],
  ])("with %s", (_, text) => checkScanner(text));

  it("or declines, whatever the text", { tags: "slow" }, () => {
    const counts = { scanned: 0, declined: 0 };
    forSeeds(1200, (random) => {
      const text = randomYaml(random, SAMPLES);
      const isAccepted = isScanned(text);
      counts[isAccepted ? "scanned" : "declined"]++;
      if (isAccepted) checkScanner(text);
    });
    expect(Math.min(counts.scanned, counts.declined)).toBeGreaterThan(250);
  });
});

describe("stand-ins change neither the outline nor the first fault", () => {
  it("of any text", { tags: "slow" }, () => forSeeds(300, (random) => checkStandIns(randomYaml(random, SAMPLES))));

  it.each([
    ["a run longer than a key may be", `a: ${"x".repeat(1100)}\nb: 1\nc: 2\n[d]: 3\n`],
    ["an escaped last quote before a run", 'a: "b\\"\nc: first\nd: second\ne: third\nf: fourth\n'],
    ["dashes after a run's last comma", "[[first, second,\nthird,--- ,], ? a]"],
    ["a run that hides a key's line break", "a: [ first, second\n  , third] : b\n"],
    ["a fault after a comment and an empty item", "- - first item\n\n  # c\n  -\n {}\n"],
    ["entries within a declined scalar", "- |1+\n   a: first\n   b: second\n   c: third\n   d: fourth\n     \n- e\n"],
  ])("of %s", { tags: "slow" }, (_, text) => checkStandIns(text));
});

it("a comment may start a line in a flow map, with or without the scanner", () => {
  for (const key of ["b", "[b]"]) expect(parse(`{${key}: 1\n# c\n}`, { format: "yaml" }).get(key)).toBe(1);
});
