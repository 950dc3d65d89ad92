import { Scanner } from "../../parse/json/scanner.js";
import type { Outline } from "../../parse/outline.js";
import type { JsonDialect } from "../../parse/settings.js";

/** A token that is kept as it is. Commas, colons and white space lie between atoms. */
export interface Atom {
  readonly type: "open" | "close" | "key" | "scalar" | "comment";
  readonly from: number;
  readonly to: number;
}

export function atomsOf({ text, format, settings }: Outline): Atom[] {
  const atoms: Atom[] = [];
  const scanner = new Scanner(
    {
      open: (_, from) => atoms.push({ type: "open", from, to: from + 1 }),
      close: (to) => atoms.push({ type: "close", from: to - 1, to }),
      key: (_, from, to) => atoms.push({ type: "key", from, to }),
      scalar: (_, from, to) => atoms.push({ type: "scalar", from, to }),
      comment: (from, to) => atoms.push({ type: "comment", from, to }),
    },
    { ...settings, format: format as JsonDialect },
  );
  scanner.writeChunk(text, true);
  return atoms;
}

export const BLANK_LINE = /(?:\r\n|\r(?!\n)|\n)[ \t]*[\r\n]/;
