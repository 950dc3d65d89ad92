/**
 * Lays JSON out anew by rewriting what lies between its tokens. Comments cut such a stretch into blanks, one of which
 * gets the comma or colon:
 *
 *     [1 // one               [
 *     ,2,                       1, // one
 *                      →        2,
 *     3]
 *                               3
 *                             ]
 */
import type { Outline } from "../../../parse/outline.js";
import type { TextEdit } from "../../text-edits.js";
import type { FormatSettings } from "../settings.js";
import { LayoutEdits } from "./layout-edits.js";
import { OneLineWidths, oneLineBlank } from "./one-line.js";
import { FormatScope } from "./scope.js";
import { eachStretch, JsonStretch, stretchAfter } from "./stretch.js";
import { Blank, JsonToken, Tokens } from "./tokens.js";

/** A collection that is open, or the text around the outermost. */
interface OpenBracket {
  readonly isOneLine: boolean;
  /** Whether it is an array of numbers with as many on each line as fit. */
  readonly isFilled: boolean;
  /** How many steps its members are indented. */
  readonly depth: number;
}

const enum Space {
  None,
  One,
  NewLine,
}

class JsonFormatter {
  private readonly enclosing: OpenBracket[] = [];
  private current: OpenBracket = { isOneLine: false, isFilled: false, depth: 0 };
  /** Whether comments have put the next value on a line below its key, a step further in. */
  private hangs = false;
  private readonly isMinifying: boolean;
  private readonly movesComments: boolean;
  private readonly scope: FormatScope;
  /** Undefined if the settings put no collection on one line. */
  private readonly oneLine: OneLineWidths | undefined;

  constructor(
    private readonly tokens: Tokens,
    private readonly out: LayoutEdits,
    private readonly settings: FormatSettings,
  ) {
    const { step, width, style } = settings;
    this.isMinifying = step === "";
    this.movesComments = style.comments === "withMember";
    this.scope = new FormatScope(tokens, settings);
    const joinsLines = width > 0 && !this.isMinifying && style.oneLine !== "never";
    this.oneLine = joinsLines ? new OneLineWidths(tokens, this.scope, style) : undefined;
    if (this.oneLine) eachStretch(tokens, this.oneLine);
  }

  /** Writes a stretch and the token after it. */
  pass(stretch: JsonStretch): void {
    const { tokens, out } = this;
    const { next } = stretch;
    this.hangs = false;
    if (!this.scope.includes(stretch)) this.skip(stretch);
    else this.layOut(stretch.hasComments ? this.withoutKeyComments(stretch) : stretch);
    const type = tokens.type(next);
    if (type === JsonToken.Open) this.open(next);
    else if (type === JsonToken.Close) this.current = this.enclosing.pop() as OpenBracket;
    const spelling = this.scope.spelling(next);
    if (spelling !== undefined) out.replace(tokens.from(next), tokens.to(next), spelling);
    out.column += type === JsonToken.Open || type === JsonToken.Close ? 1 : (this.oneLine?.widths[next] ?? 0);
  }

  private get depth(): number {
    return this.current.depth + Number(this.hangs);
  }

  /** Leaves a stretch that is out of scope as it is, except perhaps for the indentation at its end. */
  private skip(stretch: JsonStretch): void {
    const { from, to } = stretch;
    const indent = this.scope.freeIndent(stretch);
    this.hangs = stretch.followsKey && stretch.hasComments && stretch.has(Blank.Break);
    this.out.write(from, to, this.tokens.source.slice(from, to));
    if (indent !== undefined) this.out.indent(to - indent.length, to, this.depth - Number(stretch.precedesClosing));
  }

  private open(bracket: number): void {
    const length = this.oneLine?.widths[bracket] ?? Infinity;
    const fits = length < Infinity && this.out.column + length <= this.settings.width;
    const isFilled = this.oneLine?.isFilled[bracket] === 1;
    this.enclosing.push(this.current);
    this.current = { isOneLine: fits || this.current.isOneLine, isFilled, depth: this.depth + 1 };
  }

  /** Moves the comments that end the line of a key to lines above it. Returns the rest of the stretch. */
  private withoutKeyComments(stretch: JsonStretch): JsonStretch {
    const { previous: key, first, afterTrailing, next } = stretch;
    const isValueBelowKey = stretch.followsKey && stretch.has(Blank.Break);
    if (!this.movesComments || this.current.isOneLine || !isValueBelowKey) return stretch;
    for (let comment = first; comment < afterTrailing; comment++)
      this.out.insertLine(this.tokens.from(key), this.commentText(comment), this.depth);
    return new JsonStretch(this.tokens, key, afterTrailing, next);
  }

  private layOut(stretch: JsonStretch): void {
    const { tokens, out } = this;
    const { style } = this.settings;
    const punctuated = stretch.punctuatedBlank(style);
    const lineStarter = this.lineStartingBlank(stretch);
    for (let blank = stretch.first; blank <= stretch.next; blank++) {
      if (this.current.isOneLine)
        out.space(stretch.blankStart(blank), tokens.from(blank), oneLineBlank(tokens, stretch, blank, style));
      else this.layOutBlank(stretch, blank, blank === punctuated, blank === lineStarter);
      if (blank < stretch.next) out.write(tokens.from(blank), tokens.to(blank), this.commentText(blank));
    }
  }

  private layOutBlank(stretch: JsonStretch, blank: number, isPunctuated: boolean, startsLine: boolean): void {
    const [from, to] = [stretch.blankStart(blank), this.tokens.from(blank)];
    const isDropped = this.isMinifying && stretch.precedesClosing;
    const punctuation = isPunctuated && !isDropped ? stretch.punctuation(this.settings.style) : "";
    const space = this.spaceFor(stretch, blank, startsLine);
    if (space === Space.NewLine) {
      this.hangs = stretch.followsKey;
      const depth = this.depth - Number(blank === stretch.next && stretch.precedesClosing);
      this.out.newLine(from, to, punctuation, this.keepsBlankLine(stretch, blank), depth);
    } else this.out.space(from, to, space === Space.One ? `${punctuation} ` : punctuation);
  }

  /** The blank that starts a line even if it had no line break, or -1. */
  private lineStartingBlank(stretch: JsonStretch): number {
    const { tokens } = this;
    if (stretch.startsText) return -1;
    if (!stretch.hasComments) return stretch.followsKey ? -1 : stretch.next;
    if (stretch.followsKey) {
      const endsLine = (comment: number): boolean =>
        tokens.spansLines(comment) || tokens.follows(comment + 1, Blank.Break);
      return this.movesComments && stretch.someComment(endsLine) ? stretch.afterTrailing : -1;
    }
    if (this.movesComments) return stretch.afterTrailing;
    if (stretch.endsText || stretch.precedesClosing) return stretch.next;
    // Block comments after the comma that share a line with the next member go along with it.
    let blank = stretch.next;
    while (blank > stretch.first && !tokens.follows(blank, Blank.Break | Blank.Comma)) blank--;
    return blank;
  }

  private spaceFor(stretch: JsonStretch, blank: number, startsLine: boolean): Space {
    const breaks = this.tokens.follows(blank, Blank.Break);
    const isLast = blank === stretch.next;
    if (blank === stretch.first && stretch.startsText) return Space.None;
    if (isLast && stretch.endsText) return this.isMinifying && !breaks ? Space.None : Space.NewLine;

    if (stretch.hasComments) {
      const mayJoinKey = this.movesComments && stretch.followsKey && blank === stretch.first;
      if (breaks && !mayJoinKey) return Space.NewLine;
    } else if (stretch.isEmptyCollection) return Space.None;
    // Between two values of JSON Lines.
    else if (this.enclosing.length === 0) return Space.NewLine;

    if (this.isMinifying) return Space.None;
    const spreadsEmpty = stretch.isEmptyCollection && this.movesComments;
    if (spreadsEmpty || (stretch.precedesClosing && isLast)) return Space.NewLine;
    return startsLine && !this.sharesLine(stretch) ? Space.NewLine : Space.One;
  }

  /** Whether the next number of a filled array fits on the line. */
  private sharesLine(stretch: JsonStretch): boolean {
    const { tokens, oneLine } = this;
    const { style, width } = this.settings;
    const isBetweenNumbers = this.current.isFilled && stretch.isBetweenMembers;
    if (!oneLine || !isBetweenNumbers || stretch.has(Blank.BlankLine)) return false;
    let length = ", ".length + (oneLine.widths[stretch.next] as number);
    for (let comment = stretch.afterTrailing; comment < stretch.next; comment++)
      length += style.widthOf(tokens.text(comment)) + 1;
    return this.out.column + length + oneLine.suffixWidth(stretchAfter(tokens, stretch.next) as JsonStretch) <= width;
  }

  /** One blank line stays, except at the edge of a collection, before a value, or at the end of the text. */
  private keepsBlankLine(stretch: JsonStretch, blank: number): boolean {
    if (!this.tokens.follows(blank, Blank.BlankLine) || this.isMinifying || !this.settings.style.keepsBlankLines)
      return false;
    const opens = stretch.followsOpening || (stretch.followsKey && this.movesComments);
    const closes = stretch.followsKey || stretch.precedesClosing || stretch.endsText;
    return !(blank === stretch.first && opens) && !(blank === stretch.next && closes);
  }

  /** A block comment gets the new line ends, and its stars are lined up again. */
  private commentText(comment: number): string {
    const { step, eol } = this.settings;
    const text = this.tokens.text(comment);
    if (this.tokens.isLineComment(comment)) return this.movesComments ? text.trimEnd() : text;
    const [first, ...rest] = text.split(/\r\n?|\n/);
    const hasStars = rest.every((line) => line.trimStart().startsWith("*"));
    const lines = hasStars ? rest.map((line) => `${step.repeat(this.depth)} ${line.trimStart()}`) : rest;
    return [first, ...lines].join(eol);
  }
}

export function formatJson(outlines: readonly Outline[], settings: FormatSettings): TextEdit[] {
  const tokens = new Tokens(outlines, settings.style);
  const out = new LayoutEdits(tokens.source, settings);
  eachStretch(tokens, new JsonFormatter(tokens, out, settings));
  return out.edits;
}
