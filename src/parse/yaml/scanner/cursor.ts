import { Char, endsLine, isBlankCode, isSpaceOrTab } from "../chars.js";
import type { NodeSink } from "../sink.js";
import { afterLine, type Stream } from "../stream.js";

/** What the scanner throws at text that is invalid, or that it is not sure of. It has no stack trace to pay for. */
export const DECLINED: unique symbol = Symbol("declined");

/** Runs a scan, and tells whether it was declined. */
export function isDeclined(scan: () => void): boolean {
  try {
    scan();
    return false;
  } catch (error) {
    if (error === DECLINED) return true;
    throw error;
  }
}

/** The indentation of a document marker, and of the end of the text. Both end every block. */
export const NO_CONTENT = -1;

export const NO_TAG_HANDLES: ReadonlyMap<string, string> = new Map();

/** The scanner's place in the text, and its moves over white space, comments and lines. */
export class Cursor {
  readonly text: string;
  readonly codes: Uint16Array;
  at = 0;
  /** The start and the indentation of the line that `nextLine` or `enterLine` came to. */
  lineStart = 0;
  indent = 0;
  /** The least indentation of the comment lines that were passed on the way. */
  commentIndent = 0;
  /** Whether one of the blank or comment lines on the way had a tab in its indentation. */
  passedTab = false;
  /** Whether the last scalar has a line break or an escape. */
  needsDecoding = false;
  /** Whether the last scalar has a line break. */
  spansLines = false;
  tagHandles = NO_TAG_HANDLES;

  constructor(
    stream: Stream,
    readonly sink: NodeSink,
  ) {
    this.text = stream.text;
    this.codes = stream.codes;
  }

  codeAt(offset: number): number {
    return this.codes[offset] as number;
  }

  get code(): number {
    return this.codeAt(this.at);
  }

  get column(): number {
    return this.at - this.lineStart;
  }

  /** Whether `code` is here with white space after it, as a block indicator must be. */
  atIndicator(code: Char): boolean {
    return this.code === code && isBlankCode(this.codeAt(this.at + 1));
  }

  /** Whether `---` or `...` is at `offset`, which starts a line. */
  isMarker(offset: number): boolean {
    const code = this.codeAt(offset);
    if (code !== Char.Dash && code !== Char.Dot) return false;
    return this.codeAt(offset + 1) === code && this.codeAt(offset + 2) === code && isBlankCode(this.codeAt(offset + 3));
  }

  afterSpaces(offset: number): number {
    const { codes } = this;
    let at = offset;
    while (codes[at] === Char.Space) at++;
    return at;
  }

  afterSpacesAndTabs(offset: number): number {
    let at = offset;
    while (isSpaceOrTab(this.codeAt(at))) at++;
    return at;
  }

  afterLine(offset: number): number {
    return this.codeAt(offset) === Char.LineFeed ? offset + 1 : afterLine(this.text, offset);
  }

  /** Whether nothing but white space and a comment is left on this line. */
  atLineEnd(): boolean {
    const at = this.afterSpacesAndTabs(this.at);
    const code = this.codeAt(at);
    return endsLine(code) || (code === Char.Hash && isSpaceOrTab(this.codeAt(at - 1)));
  }

  /** Leaves a line that must have no more content, for the next one that has some. */
  nextLine(): void {
    if (this.code !== Char.LineFeed && !this.atLineEnd()) throw DECLINED;
    this.enterLine(this.afterLine(this.at));
  }

  /** Moves to the first content on or after the line that starts at `offset`. */
  enterLine(offset: number): void {
    let lineStart = offset;
    let at = this.afterSpaces(lineStart);
    this.commentIndent = this.text.length;
    this.passedTab = false;
    while (this.codeAt(at) <= Char.Hash) {
      const first = this.afterSpacesAndTabs(at);
      const code = this.codeAt(first);
      if (code === Char.Hash) this.commentIndent = Math.min(this.commentIndent, at - lineStart);
      else if (code !== Char.LineFeed && code !== Char.Return) break;
      if (first > at) this.passedTab = true;
      lineStart = this.afterLine(first);
      at = this.afterSpaces(lineStart);
    }
    this.at = at;
    this.lineStart = lineStart;
    const isOver = at === this.text.length || (at === lineStart && this.isMarker(at));
    this.indent = isOver ? NO_CONTENT : at - lineStart;
  }
}
