/** Words for what a repaired line lacked. */
import type { ErrorCode } from "../../base/errors.js";
import type { Fault } from "../source-text.js";
import type { Line } from "./line.js";
import type { Repair } from "./search.js";

export interface Words {
  readonly code: ErrorCode;
  readonly message: string;
  /** The place that the message is about, if a parser gave it. */
  readonly at?: number;
  readonly isOpenQuote?: true;
  /** The message only says that something is wrong, so a parser's own message for the line should replace it. */
  readonly isVague?: true;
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

export const faultOn = (line: Line, words: Words): Repair["fault"] => ({ ...words, offset: line.start, end: line.end });

/** The fault of a repair as users get it, at the place that its message is about. */
export function reportedFault({ fault: { at, ...fault } }: Repair): Fault {
  if (at === undefined) return fault;
  return { ...fault, from: Math.min(fault.offset, at), offset: at, end: Math.max(fault.end, at + 1) };
}
