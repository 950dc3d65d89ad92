/** What a repair is, and the repairs and words that JSON and YAML share. */
import type { ErrorCode } from "../../base/errors.js";
import type { Line } from "../broken/line.js";
import { isOpening, type LineToken } from "../broken/line-tokens.js";
import type { Fault } from "../source-text.js";
import { deletion, type Patch } from "./patched-text.js";

/** What users are told about a repair. */
export interface Words {
  readonly code: ErrorCode;
  readonly message: string;
  /** The place that the message is about, if a parser gave it. */
  readonly at?: number;
  readonly isOpenQuote?: true;
  /** The message only says that something is wrong, so a parser's own message for the line should replace it. */
  readonly isVague?: true;
}

/** A change that may make a broken text readable. */
export interface Repair {
  readonly patches: readonly Patch[];
  /** The stretch of text that is blamed, and the words for it. */
  readonly fault: Fault & Words & { readonly end: number };
}

export const OPEN_QUOTE: Words = {
  code: "INVALID_STRING",
  message: "The line ends inside a string; close it",
  isOpenQuote: true,
};

export const NO_COLON: Words = { code: "UNEXPECTED_TOKEN", message: 'A key needs a ":" after it' };

export const openBracket = (closers: string): Words => ({
  code: "UNEXPECTED_TOKEN",
  message: `A bracket on this line is not closed; add "${closers}"`,
});

const MAX_LINE_LENGTH = 4096;

/** Whether the line may have been typed by hand. Looking for repairs in a longer one is not worth the time. */
export const isShortLine = (line: Line): boolean => line.end - line.start <= MAX_LINE_LENGTH;

export const faultOn = (line: Line, words: Words): Repair["fault"] => ({ ...words, offset: line.start, end: line.end });

/** A repair that blames the whole line. */
export const lineRepair = (line: Line, words: Words, patches: readonly Patch[]): Repair => ({
  patches,
  fault: faultOn(line, words),
});

export const withoutLine = (line: Line, fault: Repair["fault"]): Repair => ({
  patches: [deletion(line.from, line.to)],
  fault,
});

/** A repair that puts `text` in place of a stretch, and blames only that stretch. */
export const stretchRepair = (from: number, to: number, text: string, words: Words): Repair => ({
  patches: [{ from, to, text }],
  fault: { ...words, offset: from, end: to },
});

/** Leaves out the commas of a line that follow another comma or an opening bracket. */
export function withoutSpareCommas(tokens: readonly LineToken[], words: Words): Repair[] {
  const commas = tokens.filter(({ type }, index) => {
    const before = tokens[index - 1];
    return type === "," && before !== undefined && (before.type === "," || isOpening(before));
  });
  const [first] = commas;
  if (!first) return [];
  const patches = commas.map(({ start, end }) => deletion(start, end));
  return [{ patches, fault: { ...words, offset: first.start, end: (commas.at(-1) ?? first).end } }];
}
