/** Reads and rewrites the text between two YAML tokens, for a style that chooses line breaks anew. */
import { skipSpaces, spaces } from "../../../parse/lines.js";
import type { Span } from "../../../parse/spans.js";
import { EditList } from "../edit-list.js";

/** The comments in a gap. */
export interface GapComments {
  /** On the line of the token before the gap. */
  readonly trailing: string | undefined;
  /** The lines between the two tokens: a comment, or "" for blank lines. */
  readonly rows: readonly string[];
}

export const NO_COMMENTS: GapComments = { trailing: undefined, rows: [] };

export const commentCount = ({ trailing, rows }: GapComments): number =>
  Number(trailing !== undefined) + rows.filter((row) => row !== "").length;

export const withoutFirstBlank = ({ trailing, rows }: GapComments): GapComments => ({
  trailing,
  rows: rows[0] === "" ? rows.slice(1) : rows,
});

export const withoutLastBlank = ({ trailing, rows }: GapComments): GapComments => ({
  trailing,
  rows: rows.at(-1) === "" ? rows.slice(0, -1) : rows,
});

/**
 * Moves the first comment up to the line of the token before it. Code of ytt (`#@`) stays, since there it would be a
 * value.
 */
export function withFirstRaised(comments: GapComments): GapComments {
  if (comments.trailing !== undefined) return comments;
  const [trailing, ...rows] = withoutFirstBlank(comments).rows;
  return trailing?.startsWith("#@") ? withoutFirstBlank(comments) : { trailing, rows };
}

/** Moves the trailing comment down to a line of its own. */
export const onOwnLines = ({ trailing, rows }: GapComments): GapComments =>
  withoutFirstBlank({ trailing: undefined, rows: trailing === undefined ? rows : [trailing, ...rows] });

function commentOn(line: string): string | undefined {
  const start = line.indexOf("#");
  return start < 0 ? undefined : line.slice(start).trimEnd();
}

/** Collects all edits of a YAML text. */
export class Gaps extends EditList {
  /** The gaps that have their new line breaks and indentation already, so that `LineFormatter` leaves them alone. */
  readonly rewritten: Span[] = [];

  constructor(
    text: string,
    private readonly eol: string,
  ) {
    super(text);
  }

  commentsIn(from: number, to: number): GapComments {
    if (skipSpaces(this.text, from) >= to) return NO_COMMENTS;
    const [first = "", ...lines] = this.text.slice(from, to).split(/\r\n?|\n/);
    const rows: string[] = [];
    for (const line of lines.slice(0, -1)) {
      const comment = commentOn(line);
      if (comment !== undefined) rows.push(comment);
      else if (line.trim() === "" && rows.at(-1) !== "") rows.push("");
    }
    return { trailing: commentOn(first), rows };
  }

  /** The text of a gap: the comments at `column`, and then a new line for a token at `nextColumn`. */
  lines({ trailing, rows }: GapComments, column: number, nextColumn = column): string {
    const lines = rows.map((row) => this.eol + (row && spaces(column) + row));
    return (trailing === undefined ? "" : ` ${trailing}`) + lines.join("") + this.eol + spaces(nextColumn);
  }

  /** Replaces all between two tokens, line breaks and indentation included. */
  rewrite(from: number, to: number, text: string): void {
    if (skipSpaces(this.text, from) < to) this.rewritten.push({ from, to });
    this.replace(from, to, text);
  }

  /** Sets the space before the comment that follows `end` on its line, if one does. */
  spaceComment(end: number, space = " "): void {
    const start = skipSpaces(this.text, end);
    if (this.text[start] === "#") this.replace(end, start, space);
  }
}
