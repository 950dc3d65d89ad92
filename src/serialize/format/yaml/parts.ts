import type { Span } from "../../text-edits.js";

/** A member of a block collection. */
export interface IndentLevel extends Span {
  readonly oldColumn: number;
  readonly column: number;
  /** Of a value below it, and of the comments that end it. */
  readonly innerColumn: number;
  readonly isTop: boolean;
  /** False where an indented comment could become a part of the value. */
  readonly takesComments: boolean;
  /** The comments before this offset stand where its value would. */
  readonly vacantUntil: number;
}

/** A scalar, a pair of brackets, or text that is kept as it is. */
export interface Extent extends Span {
  readonly type: "scalar" | "block" | "brackets" | "kept";
  /** The member that it lies in. */
  readonly level: IndentLevel;
  /** The old and new indentation of lines that must keep their distances. */
  readonly content?: [number, number];
  /** The column of all further lines of a scalar, if they do not just move with its member. */
  readonly margin?: number | undefined;
  /** Whether a line end must not be added where the text ends with it. */
  readonly needsOpenEnd?: boolean;
}

export const OUTSIDE: IndentLevel = {
  from: 0,
  to: Number.POSITIVE_INFINITY,
  oldColumn: -1,
  column: -1,
  innerColumn: 0,
  isTop: false,
  takesComments: false,
  vacantUntil: 0,
};
