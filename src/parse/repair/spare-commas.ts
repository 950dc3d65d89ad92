import type { Words } from "./faults.js";
import { isOpening, type LineToken } from "./line-tokens.js";
import type { Repair } from "./search.js";

/** Leaves out the commas of a line that follow another comma or an opening bracket. */
export function withoutSpareCommas(tokens: readonly LineToken[], words: Words): Repair[] {
  const commas = tokens.filter(({ type }, index) => {
    const before = tokens[index - 1];
    return type === "," && before !== undefined && (before.type === "," || isOpening(before));
  });
  const [first] = commas;
  if (!first) return [];
  const patches = commas.map(({ start, end }) => ({ from: start, to: end, text: "" }));
  return [{ patches, fault: { ...words, offset: first.start, end: (commas.at(-1) ?? first).end } }];
}
