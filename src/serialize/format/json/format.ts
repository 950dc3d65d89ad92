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
import { hasBreak } from "../../../parse/lines.js";
import type { Outline } from "../../../parse/outline.js";
import type { TextEdit } from "../../text-edits.js";
import type { FormatSettings } from "../settings.js";
import { type Atom, atomsOf } from "./atoms.js";
import { oneLineBlank, type Shape, shapesOf } from "./one-line.js";
import { Scope } from "./scope.js";
import { BLANK_LINE, type Blank, eachStretch, isLineComment, Stretch } from "./stretch.js";

/** A collection that is open, or the text around the outermost. */
interface Frame {
  readonly isOneLine: boolean;
  /** How many steps its members are indented. */
  readonly depth: number;
  readonly lastFilled?: Atom | undefined;
}

class JsonFormatter {
  readonly edits: TextEdit[] = [];
  private readonly outerFrames: Frame[] = [];
  private frame: Frame = { isOneLine: false, depth: 0 };
  /** Whether comments have put the next value on a line below its key, a step further in. */
  private hangs = false;
  /** Of the new text. It is followed only while some collection may fit on a line. */
  private column = 0;
  private readonly isMinifying: boolean;
  private readonly scope: Scope;
  private readonly shapes: ReadonlyMap<Atom, Shape>;

  constructor(
    private readonly text: string,
    atoms: readonly Atom[],
    private readonly settings: FormatSettings,
  ) {
    const { step, width, style } = settings;
    this.isMinifying = step === "";
    this.scope = new Scope(text, atoms, settings);
    const joinsLines = width > 0 && !this.isMinifying && style.oneLine !== "never";
    this.shapes = joinsLines ? shapesOf(text, atoms, this.scope, style) : new Map();
  }

  pass(stretch: Stretch): void {
    const { next } = stretch;
    if (this.scope.includes(stretch)) this.layOut(this.withoutKeyComments(stretch));
    else this.skip(stretch);
    if (!next) return;
    if (next.type === "open") this.open(next);
    if (next.type === "close") this.frame = this.outerFrames.pop() as Frame;
    this.write(next.from, this.text.slice(next.from, next.to), this.scope.textOf(next));
  }

  private skip(stretch: Stretch): void {
    const { from, to } = stretch;
    const old = this.scope.freeIndent(stretch);
    this.hangs = stretch.followsKey && stretch.comments.length > 0 && stretch.breaks;
    this.advance(this.text.slice(from, to - (old?.length ?? 0)));
    const depth = this.depth - Number(stretch.precedesClosing);
    if (old !== undefined) this.write(to - old.length, old, this.settings.step.repeat(depth));
  }

  private open(bracket: Atom): void {
    const { length = Infinity, lastFilled } = this.shapes.get(bracket) ?? {};
    const fits = length < Infinity && this.column + length <= this.settings.width;
    this.outerFrames.push(this.frame);
    this.frame = { isOneLine: fits || this.frame.isOneLine, depth: this.depth + 1, lastFilled };
  }

  private get depth(): number {
    return this.frame.depth + Number(this.hangs);
  }

  /** Moves the comments that end the line of a key to lines above it. Returns the rest of the stretch. */
  private withoutKeyComments(stretch: Stretch): Stretch {
    const { previous: key, comments, next } = stretch;
    const { style, step, eol } = this.settings;
    const staysPut = style.comments === "inPlace" || this.frame.isOneLine || !stretch.followsKey;
    const count = staysPut || !stretch.breaks ? 0 : stretch.trailingCount;
    if (!key || count === 0) return stretch;
    this.hangs = false;
    const lines = comments.slice(0, count).map((comment) => this.realigned(comment) + eol + step.repeat(this.depth));
    const beforeKey = this.edits.findLastIndex(({ offset, length }) => offset + length <= key.from) + 1;
    this.edits.splice(beforeKey, 0, { offset: key.from, length: 0, text: lines.join("") });
    return new Stretch(this.text, key, comments.slice(count), next);
  }

  private layOut(stretch: Stretch): void {
    const { style } = this.settings;
    const { blanks, comments } = stretch;
    const punctuated = stretch.punctuatedBlank(style);
    const lineStarter = this.lineStartingBlank(stretch);
    this.hangs = false;
    for (let index = 0; index < blanks.length; index++) {
      const blank = blanks[index] as Blank;
      const punctuation = index === punctuated ? this.punctuationFor(stretch) : "";
      const text = this.frame.isOneLine
        ? oneLineBlank(stretch, index, style)
        : punctuation + this.spaceFor(stretch, index, index === lineStarter);
      this.write(blank.from, blank.text, text);
      const comment = comments[index];
      if (comment) this.write(comment.from, comment.text, this.realigned(comment));
    }
  }

  private punctuationFor(stretch: Stretch): string {
    return this.isMinifying && stretch.precedesClosing ? "" : stretch.punctuation(this.settings.style);
  }

  /** The index of a blank that starts a line even if it had no line break, or -1. */
  private lineStartingBlank(stretch: Stretch): number {
    const { previous, next, blanks, comments } = stretch;
    if (!previous) return -1;
    if (this.settings.style.comments === "withMember") {
      if (stretch.followsKey) return this.hangsBelowKey(stretch) ? stretch.trailingCount : -1;
      return stretch.trailingCount;
    }
    if (stretch.followsKey) return -1;
    if (!next || stretch.precedesClosing) return comments.length;
    // Block comments after the comma that share a line with the next member go along with it.
    const comma = blanks.find(({ text }) => text.includes(","));
    return blanks.findLastIndex((blank, index) => blank.breaks || blank === comma || index === 0);
  }

  private hangsBelowKey({ comments, blanks }: Stretch): boolean {
    return comments.some(({ text }, index) => hasBreak(text) || blanks[index + 1]?.breaks);
  }

  private spaceFor(stretch: Stretch, index: number, startsLine: boolean): string {
    const { previous, comments, next, blanks } = stretch;
    const { eol, style } = this.settings;
    const { breaks } = blanks[index] as Blank;
    const isLast = index === comments.length;
    if (index === 0 && !previous) return "";
    if (isLast && !next) return this.isMinifying && !breaks ? "" : eol;

    if (comments.length > 0) {
      const mayJoin = style.comments === "withMember" && stretch.followsKey && index === 0;
      if (breaks && !mayJoin) return this.newLine(stretch, index);
    } else if (stretch.isEmptyCollection) return "";
    // Between two values of JSON Lines.
    else if (this.outerFrames.length === 0) return eol;

    if (this.isMinifying) return "";
    const endsCollection =
      stretch.precedesClosing && (isLast || (stretch.followsOpening && style.comments === "withMember"));
    return endsCollection || (startsLine && !this.sharesLine(stretch)) ? this.newLine(stretch, index) : " ";
  }

  /** Whether the next number of a filled array fits on the line. */
  private sharesLine(stretch: Stretch): boolean {
    const { next, comments } = stretch;
    const { style, width } = this.settings;
    if (!this.frame.lastFilled || !next || !stretch.isBetweenMembers || stretch.hasBlankLine) return false;
    const leading = comments.slice(stretch.trailingCount).map(({ text }) => `${text} `);
    const hasComma = next !== this.frame.lastFilled || style.trailingComma === "always";
    return this.column + style.widthOf(`, ${leading.join("")}${next.text}`) + Number(hasComma) <= width;
  }

  /** A line break and indentation. One blank line stays, except at the edge of a collection or before a value. */
  private newLine(stretch: Stretch, index: number): string {
    const { step, eol, style } = this.settings;
    const isLast = index === stretch.comments.length;
    const opens = stretch.followsOpening || (stretch.followsKey && style.comments === "withMember");
    const isAtEdge = (index === 0 && opens) || (isLast && (stretch.followsKey || stretch.precedesClosing));
    const keepsBlankLine =
      style.keepsBlankLines && !this.isMinifying && !isAtEdge && BLANK_LINE.test(stretch.blanks[index]?.text ?? "");
    this.hangs = stretch.followsKey;
    return (keepsBlankLine ? eol : "") + eol + step.repeat(this.depth - Number(isLast && stretch.precedesClosing));
  }

  /** A block comment with the new line ends, and its stars lined up again. */
  private realigned(comment: Atom): string {
    const { step, eol, style } = this.settings;
    if (isLineComment(comment)) return style.comments === "inPlace" ? comment.text : comment.text.trimEnd();
    const [first, ...rest] = comment.text.split(/\r\n?|\n/);
    const hasStars = rest.every((line) => line.trimStart().startsWith("*"));
    const lines = hasStars ? rest.map((line) => `${step.repeat(this.depth)} ${line.trimStart()}`) : rest;
    return [first, ...lines].join(eol);
  }

  private write(offset: number, old: string, text: string): void {
    if (old !== text) this.edits.push({ offset, length: old.length, text });
    this.advance(text);
  }

  private advance(text: string): void {
    if (this.shapes.size === 0) return;
    const lineStart = Math.max(text.lastIndexOf("\n"), text.lastIndexOf("\r")) + 1;
    this.column = (lineStart > 0 ? 0 : this.column) + this.settings.style.widthOf(text.slice(lineStart));
  }
}

export function formatJson(outlines: readonly Outline[], settings: FormatSettings): TextEdit[] {
  const text = outlines[0]?.text ?? "";
  const atoms = atomsOf(outlines, settings.style);
  const formatter = new JsonFormatter(text, atoms, settings);
  eachStretch(text, atoms, (stretch) => formatter.pass(stretch));
  return formatter.edits;
}
