import type { Advice } from "../base/advice.js";
import {
  amend,
  type Diagnostic,
  type ErrorCode,
  type ErrorDetails,
  OrdocError,
  type Position,
} from "../base/errors.js";
import type { PathStep } from "../base/path.js";
import { BOM, isBreak, skipSpaces } from "./lines.js";
import type { Encoding } from "./settings.js";
import type { Skeleton } from "./skeleton.js";

/** Something wrong with a text, before its line and column are worked out. */
export interface Fault {
  readonly code: ErrorCode;
  readonly message: string;
  readonly offset: number;
  readonly end?: number;
  /** Where the broken text starts, if that is before `offset`. */
  readonly from?: number;
  readonly path?: readonly PathStep[];
  /** What the message ends in. */
  readonly advice?: Advice | undefined;
}

const EXCERPT_REACH = 40;

/** Up to this length, looking for the start of a line costs less than an index of all lines. */
const SHORT_LINE = 200;

/** Replaces characters that would steer a terminal with visible ones of the same length. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\ud800-\udfff\u2028\u2029\u202a-\u202e\u2066-\u2069\ufeff]/gu, (char) => {
    if (char === "\t" || char === "\ufeff") return " ";
    return char < " " ? String.fromCharCode(0x2400 + char.charCodeAt(0)) : "?";
  });
}

/** The line around `offset`, and a caret under it. */
export function excerptAt(text: string, offset: number): string {
  let [start, end] = [offset, offset];
  while (start > 0 && offset - start < EXCERPT_REACH && !isBreak(text[start - 1])) start--;
  while (end < text.length && end - offset < EXCERPT_REACH && !isBreak(text[end])) end++;
  const before = (start > 0 && !isBreak(text[start - 1]) ? "…" : "") + printable(text.slice(start, offset));
  const after = printable(text.slice(offset, end)) + (end < text.length && !isBreak(text[end]) ? "…" : "");
  return `${before}${after}\n${" ".repeat([...before].length)}^`;
}

/** An input text, which turns offsets into positions and faults into errors. */
export class SourceText {
  private lineStarts: number[] | undefined;

  constructor(
    /**
     * The text, except that characters beyond ASCII may be replaced, unit for unit. It serves to look at layout and
     * never needs decoding. Once `text` has been read, it is the text.
     */
    public skeleton: Skeleton,
    readonly encoding: Encoding = "utf-8",
    readonly filename?: string,
    /** The first byte that is not UTF-8. From its offset on, the text has stand-ins for raw bytes. */
    readonly badByte?: Fault,
  ) {}

  get text(): string {
    return this.skeleton as string;
  }

  slice(from: number, to: number): string {
    return this.skeleton.slice(from, to);
  }

  position(offset: number): Position {
    const starts = this.indexLines();
    let [low, high] = [0, starts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >>> 1;
      if ((starts[middle] as number) <= offset) low = middle;
      else high = middle - 1;
    }
    return { offset, line: low + 1, column: offset - (starts[low] as number) + 1 };
  }

  /** The offset where the line holding `offset` starts, after a byte order mark. Cheap however long the line is. */
  lineStart(offset: number): number {
    const text = this.skeleton;
    let start = offset;
    while (start > 0 && !isBreak(text.charAt(start - 1))) {
      const isLong = this.lineStarts !== undefined || offset - start >= SHORT_LINE;
      start = isLong ? start - this.position(start).column + 1 : start - 1;
    }
    return start === 0 && offset > 0 && text.startsWith(BOM) ? 1 : start;
  }

  /** The indentation of the line holding `offset`. */
  lineIndent(offset: number): string {
    const start = this.lineStart(offset);
    return this.skeleton.slice(start, skipSpaces(this.skeleton, start));
  }

  error({ code, message, offset, path, advice }: Fault): OrdocError {
    return new OrdocError(code, message, { ...this.detailsAt(offset), path, advice });
  }

  /** The same error, placed at `offset`. */
  locate(error: OrdocError, offset: number): OrdocError {
    return amend(error, this.detailsAt(offset));
  }

  diagnostic({ code, message, offset, end, path }: Fault, severity: Diagnostic["severity"]): Diagnostic {
    const position = this.position(offset);
    const range = { start: position, end: this.position(Math.min(end ?? offset + 1, this.skeleton.length)) };
    return { code, severity, message, position, range, ...(path && { path }) };
  }

  private detailsAt(offset: number): ErrorDetails {
    return { position: this.position(offset), excerpt: excerptAt(this.text, offset), filename: this.filename };
  }

  private indexLines(): number[] {
    if (this.lineStarts) return this.lineStarts;
    const starts = [0];
    const text = String(this.skeleton);
    for (const lineBreak = /\r\n?|\n/g; lineBreak.test(text); ) starts.push(lineBreak.lastIndex);
    this.lineStarts = starts;
    return starts;
  }
}
