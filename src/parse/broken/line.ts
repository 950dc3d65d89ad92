import { breakAt, lineEnd, lineStart, skipSpaces, skipSpacesBack } from "../lines.js";

const COMMENT_OR_BLANK = /^(?:$|#|\/[/*])/;

/** A line of a text. Its content runs from `start` to `end`, without the white space around it. */
export class Line {
  /** Where the line starts, with its indentation. */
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

  /** The line right above. */
  before(): Line | undefined {
    // An offset of 1 is after a byte order mark, or after an empty first line.
    if (this.from <= 1) return undefined;
    const isCrLf = this.text.startsWith("\r\n", this.from - 2);
    return new Line(this.text, this.from - (isCrLf ? 2 : 1));
  }

  /** The line right below. */
  after(): Line | undefined {
    return this.to < this.text.length ? new Line(this.text, this.to) : undefined;
  }

  /** The nearest line above with more than a comment. */
  previous(): Line | undefined {
    return this.nearest("before");
  }

  /** The nearest line below with more than a comment. */
  next(): Line | undefined {
    return this.nearest("after");
  }

  /** The lines that follow for as long as they are indented further than `column`. */
  deeperLines(column = this.indent): Line[] {
    const lines: Line[] = [];
    for (let line = this.next(); line && line.indent > column; line = line.next()) lines.push(line);
    return lines;
  }

  private nearest(step: "before" | "after"): Line | undefined {
    let isInComment = false;
    for (let line = this[step](); line; line = line[step]()) {
      const { content } = line;
      // The later lines of a block comment are known by their stars.
      isInComment = content.startsWith("*") ? isInComment || content.endsWith("*/") : content.startsWith("/*");
      if (!isInComment && !line.isCommentOrBlank) return line;
    }
    return undefined;
  }
}

/** The line that holds `offset`. If that is blank, as at the end of a text, the nearest line above with content. */
export function lineAtOrAbove(text: string, offset: number): Line {
  const line = new Line(text, offset);
  return line.content === "" ? (line.previous() ?? line) : line;
}

/** The given lines, each once. */
export function distinctLines(lines: readonly (Line | undefined)[]): Line[] {
  const known = lines.filter((line) => line !== undefined);
  return known.filter((line, index) => known.findIndex(({ from }) => from === line.from) === index);
}
