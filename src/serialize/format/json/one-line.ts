/**
 * How long each collection would be on one line, written as `[1, 2]` and `{ "a": 1 }`, and which need several lines.
 */
import { hasBreak } from "../../../parse/lines.js";
import type { FormatStyle } from "../styles.js";
import { isPrintableAscii } from "../text-width.js";
import type { FormatScope } from "./scope.js";
import type { JsonStretch } from "./stretch.js";
import { Blank, JsonToken, type Tokens } from "./tokens.js";

const NUMBER_START = "+-.0123456789";

/** The new text of a blank in a collection that is on one line. */
export function oneLineBlank(tokens: Tokens, stretch: JsonStretch, blank: number, style: FormatStyle): string {
  if (stretch.isEmptyCollection) return "";
  if (stretch.followsOpening) return blank > stretch.first || tokens.isBrace(stretch.previous) ? " " : "";
  if (stretch.precedesClosing) return blank < stretch.next || tokens.isBrace(stretch.next) ? " " : "";
  if (blank !== stretch.punctuatedBlank(style)) return " ";
  return stretch.followsKey ? ": " : ", ";
}

/** A collection while it is measured. */
class MeasuredCollection {
  size = 0;
  hasBlankLine = false;
  needsLines = false;
  /** This and `isTable` are always false for a map. */
  hasOnlyNumbers: boolean;
  /** Whether all its members are maps of several entries, or all arrays of several items. */
  isTable: boolean;
  private firstRow: MeasuredCollection | undefined = undefined;

  constructor(
    readonly bracket: number,
    readonly isMap: boolean,
    readonly start: number,
  ) {
    this.hasOnlyNumbers = !isMap;
    this.isTable = !isMap;
  }

  addMember(inner: MeasuredCollection | undefined, isNumber: boolean): void {
    this.size++;
    this.hasOnlyNumbers &&= isNumber;
    this.firstRow ??= inner;
    this.isTable &&= inner !== undefined && inner.size > 1 && inner.isMap === this.firstRow?.isMap;
    this.needsLines ||= inner?.needsLines === true;
  }
}

/** Measures all collections, as `eachStretch` shows it the stretches of a text. */
export class OneLineWidths {
  /**
   * By token. A key or scalar has its own width, and an opening bracket that of its collection on one line with the
   * comma after it. That is infinite if it cannot be on one line.
   */
  readonly widths: Float64Array;
  /** By opening bracket, whether it is an array of numbers that may share lines. */
  readonly isFilled: Uint8Array;
  private readonly open: MeasuredCollection[] = [];
  /** The collection that the last token has closed. */
  private closed: MeasuredCollection | undefined = undefined;
  /** The column that the next token would have if the whole text were on one line. */
  private column = 0;
  /**
   * Whether tables, and maps with a line break after their `{`, go over several lines even if they would fit on one.
   */
  private readonly keepsSpread: boolean;

  constructor(
    private readonly tokens: Tokens,
    private readonly scope: FormatScope,
    private readonly style: FormatStyle,
  ) {
    this.widths = new Float64Array(tokens.count);
    this.isFilled = new Uint8Array(tokens.count);
    this.keepsSpread = style.oneLine === "unlessSpread";
  }

  pass(stretch: JsonStretch): void {
    const { tokens, closed } = this;
    const measure = this.open[this.open.length - 1];
    if (closed) (this.widths[closed.bracket] as number) += this.suffixWidth(stretch);
    this.closed = undefined;
    if (measure && stretch.followsValue) {
      const isNumber =
        measure.hasOnlyNumbers && NUMBER_START.includes(tokens.source.charAt(tokens.from(stretch.previous)));
      measure.addMember(closed, isNumber);
    }
    if (measure) this.addStretch(stretch, measure);
    this.addToken(stretch.next, measure);
  }

  /** What must fit on a line after a value: its comma, and the comments before that. */
  suffixWidth(stretch: JsonStretch): number {
    const { style, tokens } = this;
    let width = stretch.punctuation(style).length;
    for (let comment = stretch.punctuatedBlank(style) - 1; comment >= stretch.first; comment--)
      width += 1 + style.widthOf(tokens.text(comment));
    return width;
  }

  private addToken(token: number, measure: MeasuredCollection | undefined): void {
    const { tokens } = this;
    const type = tokens.type(token);
    if (type === JsonToken.Open) this.open.push(new MeasuredCollection(token, tokens.isBrace(token), this.column));
    if (type === JsonToken.Open || type === JsonToken.Close) this.column++;
    else {
      const text = this.scope.spelling(token) ?? tokens.text(token);
      const isPlain = isPrintableAscii(text);
      this.widths[token] = isPlain ? text.length : this.style.widthOf(text);
      this.column += this.widths[token];
      if (measure && !isPlain && hasBreak(text)) measure.needsLines = true;
    }
    if (type === JsonToken.Close) this.close(this.open.pop() as MeasuredCollection);
  }

  private addStretch(stretch: JsonStretch, measure: MeasuredCollection): void {
    const { tokens, style } = this;
    if (!this.scope.includes(stretch)) {
      this.column += stretch.to - stretch.from;
      measure.needsLines ||= stretch.has(Blank.Break);
      return;
    }
    if (stretch.hasComments && this.commentsNeedLines(stretch)) measure.needsLines = true;
    else {
      for (let blank = stretch.first; blank <= stretch.next; blank++) {
        this.column += oneLineBlank(tokens, stretch, blank, style).length;
        if (blank < stretch.next) this.column += style.widthOf(tokens.text(blank));
      }
    }
    const endsInLineComment = stretch.hasComments && stretch.punctuatedBlank(style) < stretch.afterTrailing;
    if (endsInLineComment) measure.hasOnlyNumbers = false;
    const opensMap = measure.isMap && stretch.followsOpening && !stretch.precedesClosing;
    if (this.keepsSpread && opensMap && stretch.has(Blank.Break)) measure.needsLines = true;
    if (stretch.has(Blank.BlankLine) && stretch.isBetweenMembers) measure.hasBlankLine = true;
  }

  private commentsNeedLines(stretch: JsonStretch): boolean {
    const { tokens } = this;
    if (this.style.comments === "inPlace") return true;
    if (stretch.someComment((comment) => tokens.isLineComment(comment) || tokens.spansLines(comment))) return true;
    if (stretch.isEmptyCollection) return stretch.next - stretch.first > 1;
    const endsLine = (comment: number): boolean => tokens.follows(comment + 1, Blank.Break) || stretch.precedesClosing;
    return stretch.someComment((comment) => tokens.follows(comment, Blank.Break) && endsLine(comment));
  }

  private close(measure: MeasuredCollection): void {
    const { bracket, isMap, size } = measure;
    const isFilled = this.style.fillsNumbers && measure.hasOnlyNumbers && size > 1;
    // Prettier drops the blank lines of an array that fits on one line, unless its numbers are filled into lines.
    const dropsBlankLines = this.keepsSpread && !isMap && !isFilled;
    measure.needsLines ||=
      (measure.hasBlankLine && !dropsBlankLines) || (this.keepsSpread && measure.isTable && size > 1);
    this.widths[bracket] = measure.needsLines ? Infinity : this.column - measure.start;
    this.isFilled[bracket] = Number(isFilled);
    this.closed = measure;
  }
}
