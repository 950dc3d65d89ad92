import type { FormatStyle } from "../styles.js";
import { Blank, JsonToken, type Tokens } from "./tokens.js";

/**
 * All that lies between two tokens that are not comments. The comments cut it into blanks of white space and
 * punctuation. A blank has the number of the token after it, so the blanks run from `first` to `next`.
 */
export class JsonStretch {
  constructor(
    private readonly tokens: Tokens,
    readonly previous: number,
    /** The first comment, or else `next`. */
    readonly first: number,
    readonly next: number,
  ) {}

  get from(): number {
    return this.tokens.to(this.previous);
  }

  get to(): number {
    return this.tokens.from(this.next);
  }

  get hasComments(): boolean {
    return this.first < this.next;
  }

  get startsText(): boolean {
    return this.previous === 0;
  }

  get endsText(): boolean {
    return this.tokens.type(this.next) === JsonToken.Edge;
  }

  get followsKey(): boolean {
    return this.tokens.type(this.previous) === JsonToken.Key;
  }

  get followsOpening(): boolean {
    return this.tokens.type(this.previous) === JsonToken.Open;
  }

  get followsValue(): boolean {
    const type = this.tokens.type(this.previous);
    return type === JsonToken.Scalar || type === JsonToken.Close;
  }

  get precedesClosing(): boolean {
    return this.tokens.type(this.next) === JsonToken.Close;
  }

  get isBetweenMembers(): boolean {
    return this.followsValue && !this.precedesClosing && !this.endsText;
  }

  get isEmptyCollection(): boolean {
    return this.followsOpening && this.precedesClosing;
  }

  /** The first blank that has any of the flags in `what`, or -1. */
  find(what: Blank): number {
    for (let blank = this.first; blank <= this.next; blank++) if (this.tokens.follows(blank, what)) return blank;
    return -1;
  }

  has(what: Blank): boolean {
    return this.find(what) >= 0;
  }

  someComment(test: (comment: number) => boolean): boolean {
    for (let comment = this.first; comment < this.next; comment++) if (test(comment)) return true;
    return false;
  }

  blankStart(blank: number): number {
    return this.tokens.to(blank === this.first ? this.previous : blank - 1);
  }

  /**
   * The blank after the trailing comments, which are those on the line of the previous token. If the next token is on
   * that line too, only the comments before the comma or colon are trailing.
   */
  get afterTrailing(): number {
    if (!this.hasComments || this.startsText || this.followsOpening) return this.first;
    const lineEnd = this.find(Blank.Break);
    if (lineEnd >= 0) return lineEnd;
    if (!this.followsKey && !this.isBetweenMembers) return this.next;
    return Math.max(this.find(Blank.Comma | Blank.Colon), this.first);
  }

  /** The blank that gets the comma or colon. It is never after a line comment, which would swallow it. */
  punctuatedBlank(style: FormatStyle): number {
    if (!this.hasComments || style.comments === "inPlace") return this.first;
    const blank = this.afterTrailing;
    return blank > this.first && this.tokens.isLineComment(blank - 1) ? blank - 1 : blank;
  }

  /** The comma or colon, in a collection over several lines. */
  punctuation({ trailingComma }: FormatStyle): string {
    if (this.followsKey) return ":";
    const isTrailing = this.followsValue && this.precedesClosing;
    if (isTrailing && trailingComma !== "kept") return trailingComma === "always" ? "," : "";
    return this.has(Blank.Comma) ? "," : "";
  }
}

/** The stretch after a token, unless that ends the text. */
export function stretchAfter(tokens: Tokens, previous: number): JsonStretch | undefined {
  if (previous === tokens.count - 1) return undefined;
  let next = previous + 1;
  while (tokens.type(next) === JsonToken.Comment) next++;
  return new JsonStretch(tokens, previous, previous + 1, next);
}

/** Shows the visitor every stretch of the text, in order. */
export function eachStretch(tokens: Tokens, visitor: { pass(stretch: JsonStretch): void }): void {
  for (let stretch = stretchAfter(tokens, 0); stretch; stretch = stretchAfter(tokens, stretch.next))
    visitor.pass(stretch);
}
