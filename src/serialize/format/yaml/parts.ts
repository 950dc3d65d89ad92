import type { Span } from "../../../parse/spans.js";

/** A member of a block collection, with the column at which it starts in the old text and in the new. */
export interface IndentLevel extends Span {
  readonly oldColumn: number;
  readonly column: number;
  /** The new column of a value on the lines below its key or dash, and of the comments at the member's end. */
  readonly innerColumn: number;
  /** Whether it is a member of the document's root. */
  readonly isTop: boolean;
  /** False where an indented comment could become a part of the value. */
  readonly takesComments: boolean;
  /** A comment before this offset stands in the place of the value, which is missing or comes after it. */
  readonly vacantUntil: number;
}

/** A scalar, a pair of brackets, or text that is kept as it is. */
export interface Extent extends Span {
  readonly type: "scalar" | "block" | "brackets" | "kept";
  /** The member that it lies in. */
  readonly level: IndentLevel;
  /** The old and new indentation of lines that must all move by the same amount, as those of a block scalar. */
  readonly content?: [number, number];
  /** The column of all further lines of a scalar, if they do not just move with its member. */
  readonly margin?: number | undefined;
  /** Whether adding a line end would change its value, if it is the last thing in a text that has none. */
  readonly needsOpenEnd?: boolean;
}

/** Stands for the member around the root, which has none. */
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
