import { breakAt, lineEnd, lineStart, skipSpaces, skipSpacesBack } from "../lines.js";
import type { Patch } from "./patched-text.js";

const COMMENT_OR_BLANK = /^(?:$|#|\/[/*])/;

/** A line of a text. Its content runs from `start` to `end`, without the white space around it. */
export class Line {
  readonly from: number;
  readonly start: number;
  readonly end: number;
  /** Where the next line starts. */
  readonly to: number;

  constructor(
    readonly text: string,
    offset: number,
  ) {
    const end = lineEnd(text, offset);
    this.from = lineStart(text, end);
    this.start = skipSpaces(text, this.from);
    this.end = Math.max(skipSpacesBack(text, end), this.start);
    this.to = end + breakAt(text, end).length;
  }

  get indent(): number {
    return this.start - this.from;
  }

  get content(): string {
    return this.text.slice(this.start, this.end);
  }

  get isCommentOrBlank(): boolean {
    return COMMENT_OR_BLANK.test(this.content);
  }

  get removal(): Patch {
    return { from: this.from, to: this.to, text: "" };
  }

  /** The nearest line above with more than a comment. */
  previous(): Line | undefined {
    // An offset of 1 is after a byte order mark, or after an empty first line.
    for (let line: Line = this; line.from > 1; ) {
      const isCrLf = this.text.startsWith("\r\n", line.from - 2);
      line = new Line(this.text, line.from - (isCrLf ? 2 : 1));
      if (!line.isCommentOrBlank) return line;
    }
    return undefined;
  }

  /** The nearest line below with more than a comment. */
  next(): Line | undefined {
    for (let line: Line = this; line.to < this.text.length; ) {
      line = new Line(this.text, line.to);
      if (!line.isCommentOrBlank) return line;
    }
    return undefined;
  }

  /** The lines that follow for as long as they are indented further than this one. */
  deeperLines(): Line[] {
    const lines: Line[] = [];
    for (let line = this.next(); line && line.indent > this.indent; line = line.next()) lines.push(line);
    return lines;
  }
}

/** The given lines, each once. */
export function distinct(lines: readonly (Line | undefined)[]): Line[] {
  const known = lines.filter((line) => line !== undefined);
  return known.filter((line, index) => known.findIndex(({ from }) => from === line.from) === index);
}
