/** @module-tag slow */
import { describe, expect, it } from "vitest";
import * as ordoc from "../../src/index.js";
import { merge3 } from "../../src/merge/index.js";
import { generateDocument } from "../support/generate.js";
import { editedBlindly, haveSameData, holdMergeLaws, twoEdits } from "../support/merges.js";
import { forSeeds } from "../support/random.js";

describe.each(["yaml", "json", "jsonc", "json5"])("a three-way merge of %s", (format) => {
  it("gives the other side's bytes where one side is unchanged", () => {
    forSeeds(40, (random) => {
      const { text: base } = generateDocument(random, format, true);
      const changed = editedBlindly(ordoc, base, format, random);
      for (const sides of [
        [base, changed],
        [changed, base],
        [changed, changed],
      ])
        expect(merge3(base, ...sides, { format })).toEqual({ text: changed, conflicts: [] });
    });
  });

  it("makes two edits of different entries as one document would", () => {
    let compared = 0;
    forSeeds(500, (random) => {
      const versions = twoEdits(ordoc, generateDocument(random, format).text, format, random);
      if (!versions) return;
      const { text, conflicts } = merge3(versions.base, versions.ours, versions.theirs, { format });
      expect(conflicts).toEqual([]);
      expect(haveSameData(text, versions.both, format)).toBe(true);
      if (versions.mayRearrange) return;
      expect(text).toBe(versions.both);
      compared++;
    });
    expect(compared).toBeGreaterThan(20);
  });

  it("gives the same data and conflicts with the sides swapped, and a valid text on either side of the markers", () => {
    let withConflicts = 0;
    forSeeds(120, (random) => {
      const { text: base } = generateDocument(random, format, random.chance(0.4));
      const [ours, theirs] = [0, 1].map(() => editedBlindly(ordoc, base, format, random));
      withConflicts += Math.sign(holdMergeLaws(merge3, { base, ours, theirs }, format).conflicts.length);
    });
    expect(withConflicts).toBeGreaterThan(3);
  });
});
