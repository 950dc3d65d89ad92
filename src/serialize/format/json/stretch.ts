/** What lies between two tokens, and whose comments those in it are. */
import { BOM, hasBreak } from "../../../parse/lines.js";
import type { FormatStyle } from "../styles.js";
import type { Atom } from "./atoms.js";

export const BLANK_LINE = /(?:\r\n|\r(?!\n)|\n)[ \t]*[\r\n]/;

/** White space and punctuation. */
export interface Blank {
  readonly from: number;
  readonly text: string;
  /** Whether it has a line break, or must have one because it follows a line comment. */
  readonly breaks: boolean;
}

export const isLineComment = ({ text }: Atom): boolean => text.startsWith("//");

/** All that lies between two tokens, either of which may be the edge of the text. */
export class Stretch {
  readonly from: number;
  readonly to: number;
  /** One before each comment, and one before the next token. */
  readonly blanks: Blank[] = [];

  constructor(
    source: string,
    readonly previous: Atom | undefined,
    readonly comments: readonly Atom[],
    readonly next: Atom | undefined,
  ) {
    this.from = previous?.to ?? Number(source.startsWith(BOM));
    this.to = next?.from ?? source.length;
    let before: Atom | undefined;
    for (let index = 0; index <= comments.length; index++) {
      const from = before?.to ?? this.from;
      const text = source.slice(from, comments[index]?.from ?? this.to);
      this.blanks.push({ from, text, breaks: hasBreak(text) || (before !== undefined && isLineComment(before)) });
      before = comments[index];
    }
  }

  get followsKey(): boolean {
    return this.previous?.type === "key";
  }

  get followsOpening(): boolean {
    return this.previous?.type === "open";
  }

  get followsValue(): boolean {
    return this.previous?.type === "scalar" || this.previous?.type === "close";
  }

  get precedesClosing(): boolean {
    return this.next?.type === "close";
  }

  get isBetweenMembers(): boolean {
    return this.followsValue && this.next !== undefined && !this.precedesClosing;
  }

  get isEmptyCollection(): boolean {
    return this.followsOpening && this.precedesClosing;
  }

  get breaks(): boolean {
    return this.blanks.some(({ breaks }) => breaks);
  }

  get hasComma(): boolean {
    return this.blanks.some(({ text }) => text.includes(","));
  }

  get hasBlankLine(): boolean {
    return this.blanks.some(({ text }) => BLANK_LINE.test(text));
  }

  /**
   * How many of the comments belong to the token before them: those on its line. If the next token is there too, the
   * punctuation parts them.
   */
  get trailingCount(): number {
    if (this.comments.length === 0 || !this.previous || this.followsOpening) return 0;
    const lineEnd = this.blanks.findIndex(({ breaks }) => breaks);
    if (lineEnd >= 0) return lineEnd;
    return this.followsKey || this.isBetweenMembers ? this.blankWith(/[,:]/) : this.comments.length;
  }

  /** The index of the blank that gets the comma or colon. It goes before any line comment. */
  punctuatedBlank(style: FormatStyle): number {
    if (style.comments === "inPlace") return 0;
    const count = this.trailingCount;
    const last = this.comments[count - 1];
    return last && isLineComment(last) ? count - 1 : count;
  }

  /** The comma or colon, in a collection over several lines. */
  punctuation({ trailingComma }: FormatStyle): string {
    if (this.followsKey) return ":";
    const isTrailing = this.followsValue && this.precedesClosing;
    if (isTrailing && trailingComma !== "kept") return trailingComma === "always" ? "," : "";
    return this.hasComma ? "," : "";
  }

  private blankWith(pattern: RegExp): number {
    return Math.max(
      this.blanks.findIndex(({ text }) => pattern.test(text)),
      0,
    );
  }
}

const NO_COMMENTS: readonly Atom[] = [];

export function eachStretch(source: string, atoms: readonly Atom[], visit: (stretch: Stretch) => void): void {
  let previous = -1;
  for (let index = 0; index <= atoms.length; index++) {
    if (atoms[index]?.type === "comment") continue;
    const comments = index === previous + 1 ? NO_COMMENTS : atoms.slice(previous + 1, index);
    visit(new Stretch(source, previous < 0 ? undefined : atoms[previous], comments, atoms[index]));
    previous = index;
  }
}
