/** @module-tag slow */
import { describe, expect, it } from "vitest";
import * as ordoc from "../../src/index.js";
import { runSequence } from "../support/model/sequence.js";
import { createRandom, forSeeds } from "../support/random.js";

describe("edits do what an independent model predicts", () => {
  it.each([
    ["yaml", 250],
    ["json", 25],
    ["jsonc", 25],
    ["json5", 25],
  ])("in %s", (format, count) => {
    forSeeds(count, (random) => runSequence(ordoc, format, random, 5));
  });

  it.each([
    ["loses tags", (text) => text.replace(/ ![st]\b/, ""), /the tag/],
    ["respells numbers", (text) => text.replace("2.50", "2.5"), /the spelling/],
    ["loses comments", (text) => text.replace(/ # c\d+z/, ""), /is lost/],
  ])("and the model catches a writer that %s", (_, spoil, message) => {
    const spoilt = { ...ordoc, marshal: (doc) => spoil(ordoc.marshal(doc)) };
    const failures = Array.from({ length: 20 }, (_, seed) => {
      try {
        return void runSequence(spoilt, "yaml", createRandom(seed), 1);
      } catch (error) {
        return error.message.split("\n")[0];
      }
    });
    expect(failures.join("\n")).toMatch(message);
  });
});
