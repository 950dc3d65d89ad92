import assert from "node:assert/strict";
import { it } from "vitest";
import { marshal, unmarshal } from "../../src/index.js";
import { forSeeds } from "../support/random.js";

const SPACES = ["", " ", "\n", "\n  ", "\r\n\t", "\r", "\n\n  ", "  \n", "  "];

it("cutting members out of strict JSON gives what planning the same text as JSONC does", { tags: "slow" }, () => {
  forSeeds(1000, (random) => {
    const usual = `,${random.pick(SPACES)}`;
    const keys = [..."abcde"].slice(random.below(4));
    const gap = (index) =>
      index === 0 ? "" : random.chance(0.9) ? usual : `${random.pick(SPACES)},${random.pick(SPACES)}`;
    const entries = keys.map((key, index) => `${gap(index)}"${key}":[1]`);
    const opening = random.chance(0.7) ? usual.slice(1) : random.pick(SPACES);
    const text = `{${opening}${entries.join("")}${random.pick(SPACES)}}`;
    const deleted = keys.filter(() => random.chance(0.4));
    const changed = random.pick(keys);
    const [strict, lenient] = ["json", "jsonc"].map((format) => {
      const doc = unmarshal(text, { format }).set([changed, 0], 2);
      for (const key of deleted) doc.delete(key);
      return marshal(doc);
    });
    assert.equal(strict, lenient, JSON.stringify([text, deleted]));
  });
});
