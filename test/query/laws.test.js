/** @module-tag slow */
import { it } from "vitest";
import * as ordoc from "../../src/index.js";
import { deleteEach, setEach } from "../../src/query/index.js";
import { generateDocument } from "../support/generate.js";
import { readElsewhere } from "../support/judges.js";
import { assertTruth, withLog } from "../support/laws.js";
import { forSeeds } from "../support/random.js";

/** A copy with `change` applied to every value, the innermost first. */
function mapDeep(value, change) {
  if (Array.isArray(value)) return change(value.map((item) => mapDeep(item, change)));
  if (!(value instanceof Map)) return change(value);
  return change(new Map([...value].map(([key, child]) => [key, mapDeep(child, change)])));
}

const lengthen = (value) => (typeof value === "string" ? `${value}+` : value);
const dropFirst = (value) => (Array.isArray(value) ? value.slice(1) : value);

it.each([
  ["setEach changes", (doc) => setEach(doc, "$..*", lengthen), lengthen],
  ["deleteEach shortens", (doc) => deleteEach(doc, "$..[0]"), dropFirst],
])("%s each value once, however many aliases and merges reach it", (_, edit, change) => {
  forSeeds(100, (random) =>
    withLog((log) => {
      const { text } = generateDocument(random, "yaml", true);
      log(text);
      const [before] = readElsewhere(text, "yaml");
      if (typeof before === "string") return;
      const doc = ordoc.unmarshal(text, { format: "yaml" });
      edit(doc);
      const written = ordoc.marshal(doc);
      log("gives", written);
      assertTruth(ordoc, written, "yaml", [mapDeep(before, change)]);
    }),
  );
});
