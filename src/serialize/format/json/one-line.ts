/** How long each collection would be on one line, written as `[1, 2]` and `{ "a": 1 }`, and which must not be. */
import { hasBreak } from "../../../parse/lines.js";
import type { FormatStyle } from "../styles.js";
import type { Atom } from "./atoms.js";
import type { Scope } from "./scope.js";
import { eachStretch, isLineComment, type Stretch } from "./stretch.js";

export interface Shape {
  /** On one line, with the comma after it. Infinite if it cannot be on one line. */
  length: number;
  /** In an array of numbers that may share lines, the last of them. */
  readonly lastFilled: Atom | undefined;
}

/** The blank at `index` of a stretch in a collection on one line. */
export function oneLineBlank(stretch: Stretch, index: number, style: FormatStyle): string {
  if (stretch.isEmptyCollection) return "";
  if (stretch.followsOpening && index === 0) return stretch.previous?.text === "{" ? " " : "";
  if (stretch.precedesClosing && index === stretch.comments.length) return stretch.next?.text === "}" ? " " : "";
  const isPunctuated = !stretch.precedesClosing && index === stretch.punctuatedBlank(style);
  return isPunctuated ? `${stretch.punctuation(style)} ` : " ";
}

/** What must fit on a line after a value: its comma, and the comments before that. */
function suffixWidth(stretch: Stretch, style: FormatStyle): number {
  let width = stretch.punctuation(style).length;
  for (let index = stretch.punctuatedBlank(style); index > 0; index--)
    width += 1 + style.widthOf(stretch.comments[index - 1]?.text ?? "");
  return width;
}

function commentsNeedLines(stretch: Stretch, style: FormatStyle): boolean {
  const { comments, blanks } = stretch;
  if (style.comments === "inPlace" || comments.some((comment) => isLineComment(comment) || hasBreak(comment.text)))
    return true;
  if (stretch.isEmptyCollection) return comments.length > 1;
  const endsLine = (index: number): boolean => blanks[index + 1]?.breaks || stretch.precedesClosing;
  return comments.some((_, index) => blanks[index]?.breaks && endsLine(index));
}

/** A collection while it is measured. */
class Measure {
  size = 0;
  last: Atom | undefined;
  hasOnlyNumbers = true;
  /** The opening bracket of all members, if each is a collection of several; "" if they are not. */
  rowBracket: string | undefined;
  hasBlankLine = false;
  needsLines = false;

  constructor(
    readonly bracket: Atom,
    readonly start: number,
  ) {}

  addMember(last: Atom, inner: Measure | undefined): void {
    this.size++;
    this.last = last;
    this.hasOnlyNumbers &&= this.bracket.text === "[" && /^[+-]?[\d.]/.test(last.text);
    const bracket = inner && inner.size > 1 ? inner.bracket.text : "";
    this.rowBracket = (this.rowBracket ?? bracket) === bracket ? bracket : "";
    this.needsLines ||= inner?.needsLines === true;
  }

  get isTable(): boolean {
    return this.bracket.text === "[" && this.size > 1 && this.rowBracket !== "";
  }
}

/** By opening bracket. */
export function shapesOf(source: string, atoms: readonly Atom[], scope: Scope, style: FormatStyle): Map<Atom, Shape> {
  const shapes = new Map<Atom, Shape>();
  const open: Measure[] = [];
  const keepsSpread = style.oneLine === "unlessSpread";
  // As if the whole text were on one line.
  let column = 0;
  let closed: { measure: Measure; shape: Shape } | undefined;

  const measureStretch = (stretch: Stretch, measure: Measure): void => {
    if (!scope.includes(stretch)) {
      column += stretch.to - stretch.from;
      measure.needsLines ||= stretch.breaks;
      return;
    }
    for (let index = 0; index < stretch.blanks.length; index++) column += oneLineBlank(stretch, index, style).length;
    for (const comment of stretch.comments) column += style.widthOf(comment.text);
    if (stretch.comments.length > 0) {
      measure.needsLines ||= commentsNeedLines(stretch, style);
      measure.hasOnlyNumbers &&= stretch.punctuatedBlank(style) === stretch.trailingCount;
    }
    const isMap = measure.bracket.text === "{";
    if (keepsSpread && isMap && stretch.followsOpening && !stretch.precedesClosing)
      measure.needsLines ||= stretch.breaks;
    if (stretch.isBetweenMembers && stretch.hasBlankLine) measure.hasBlankLine = true;
  };

  const close = (measure: Measure): void => {
    const { bracket, hasBlankLine, hasOnlyNumbers, size, isTable } = measure;
    const isFilled = style.fillsNumbers && hasOnlyNumbers && size > 1;
    const yieldsBlankLines = keepsSpread && bracket.text === "[" && !isFilled;
    measure.needsLines ||= (hasBlankLine && !yieldsBlankLines) || (keepsSpread && isTable);
    const length = measure.needsLines ? Infinity : column - measure.start;
    closed = { measure, shape: { length, lastFilled: isFilled ? measure.last : undefined } };
    shapes.set(bracket, closed.shape);
  };

  eachStretch(source, atoms, (stretch) => {
    const { previous, next } = stretch;
    const measure = open.at(-1);
    if (closed) closed.shape.length += suffixWidth(stretch, style);
    if (previous && stretch.followsValue) measure?.addMember(previous, closed?.measure);
    closed = undefined;
    if (measure) measureStretch(stretch, measure);
    if (!next) return;
    if (next.type === "open") open.push(new Measure(next, column));
    const text = scope.textOf(next);
    column += style.widthOf(text);
    if (measure && hasBreak(text)) measure.needsLines = true;
    if (next.type === "close") close(open.pop() as Measure);
  });
  return shapes;
}
