import { BOM, isBreak, lineBreakOf, skipSpaces, spaces } from "../parse/lines.js";
import type { Outline } from "../parse/outline.js";
import type { Span } from "../parse/spans.js";
import { editPieces, editsFrom, type Piece, pieceText, type TextEdit } from "./text-edits.js";

/** Gives the indentation that a line has in its new place. */
export type Reindent = (indent: string) => string;

/** Looks at the finished text and returns the corrections it needs. */
type FinalCheck = (text: string) => TextEdit[];

/** A stretch of the source, and its offset in the output. */
export interface KeptSpan extends Span {
  readonly offset: number;
}

/** Copying from another place or text: how its lines are re-indented, and where the cursor goes back to afterwards. */
interface Relocation {
  readonly reindent: Reindent;
  readonly outline: Outline;
  readonly cursor: number;
}

/**
 * The text being written, as stretches of the source and new text between them. The host is the document whose text
 * this becomes. A cursor moves through the source, and what it passes is either kept or left out.
 */
export class Output {
  /** The text that the cursor is in: the host's, or that of a subtree being brought in. */
  outline: Outline;
  cursor: number;
  length = 0;
  pieces: Piece[] = [];
  /** The broken nodes of the host whose text was replaced. */
  readonly mended: number[] = [];
  private readonly reviews: FinalCheck[] = [];
  private lineBreak: string | undefined;
  private readonly relocations: Relocation[] = [];
  /** While relocating, the indentation of a line whose first character is yet to come. */
  private openIndent: string | undefined;
  /** The last line as `lineIndent` last saw it, when the output was `end` long. */
  private seenLine = { end: 0, indent: "", hasText: false };

  constructor(readonly host: Outline) {
    this.outline = host;
    this.cursor = host.from;
  }

  get eol(): string {
    this.lineBreak ??= lineBreakOf(this.host.skeleton);
    return this.lineBreak;
  }

  get isRelocating(): boolean {
    return this.relocations.length > 0;
  }

  /** Copies the source from the cursor up to `offset`. */
  keepTo(offset: number): void {
    const from = this.cursor;
    if (offset <= from) return;
    this.cursor = offset;
    if (this.isRelocating) {
      this.write(this.outline.source.slice(from, offset));
      return;
    }
    const last = this.pieces.at(-1);
    if (typeof last === "object" && last.to === from) last.to = offset;
    else this.pieces.push({ from, to: offset });
    this.length += offset - from;
  }

  /** Leaves out a stretch of the source. */
  cut({ from, to }: Span): void {
    this.keepTo(from);
    this.cursor = to;
  }

  /** Writes `text` in place of a stretch of the source. */
  replace(from: number, to: number, text: string): void {
    this.keepTo(from);
    this.write(text);
    this.cursor = to;
  }

  write(text: string): void {
    if (!this.isRelocating) {
      this.emit(text);
      return;
    }
    text.split(/\r\n?|\n/).forEach((line, index, lines) => {
      if (index > 0) this.breakLine(lines[index - 1] as string);
      const start = this.openIndent === undefined ? 0 : skipSpaces(line, 0);
      if (this.openIndent !== undefined) this.openIndent += line.slice(0, start);
      if (start < line.length) this.closeIndent();
      this.emit(line.slice(start));
    });
  }

  newLine(indent: string): void {
    this.write(this.eol + indent);
  }

  /** Goes to another place or text. Until `leave`, all that is written is re-indented and gets the host's line breaks. */
  enter(outline: Outline, cursor: number, reindent: Reindent): void {
    const startsLine = this.openIndent === undefined && this.currentLine(1) === "";
    this.closeIndent();
    this.relocations.push({ outline: this.outline, cursor: this.cursor, reindent });
    Object.assign(this, { outline, cursor, openIndent: startsLine ? "" : undefined });
  }

  leave(): void {
    this.mark();
    const { outline, cursor } = this.relocations.pop() as Relocation;
    Object.assign(this, { outline, cursor, openIndent: undefined });
  }

  /** The column that `column` of the current source has in the output. */
  placed(column: number): number {
    return this.isRelocating ? this.reindented(spaces(column)).length : column;
  }

  /** The offset at which the next character will stand. */
  mark(): number {
    if (this.openIndent) this.closeIndent();
    return this.length;
  }

  /** The skeleton of what is written of the last line; at most its last `reach` characters. */
  currentLine(reach: number = Number.POSITIVE_INFINITY): string {
    let line = "";
    for (let index = this.pieces.length - 1; index >= 0 && line.length < reach; index--) {
      const text = pieceText(this.pieces[index] as Piece, this.host.skeleton);
      let start = text.length;
      while (start > 0 && !isBreak(text[start - 1]) && line.length + text.length - start < reach) start--;
      line = text.slice(start) + line;
      if (start > 0) break;
    }
    return line.startsWith(BOM) ? line.slice(1) : line;
  }

  /** The indentation of the last line. Reads only what was written since the last call, as a line may be long. */
  lineIndent(): string {
    const added = this.length - this.seenLine.end;
    const tail = this.currentLine(added);
    const line = tail.length < added ? { end: 0, indent: "", hasText: false } : this.seenLine;
    if (!line.hasText) {
      const width = skipSpaces(tail, 0);
      line.indent += tail.slice(0, width);
      line.hasText = width < tail.length;
    }
    line.end = this.length;
    this.seenLine = line;
    return line.indent;
  }

  /** Puts lines above the one being written, at its indentation. */
  insertAbove(lines: readonly string[]): void {
    const line = this.currentLine();
    const indent = line.slice(0, skipSpaces(line, 0));
    const text = lines.map((inserted) => indent + inserted + this.eol).join("");
    const edit = { offset: this.length - line.length, length: 0, text };
    this.review(() => [edit]);
  }

  /** Adds a check that runs in `finish`. Its offsets are those of the output before any correction. */
  review(review: FinalCheck): void {
    this.reviews.push(review);
  }

  finish(): this {
    this.keepTo(this.host.textEnd);
    const text = this.reviews.length > 0 ? this.toString() : "";
    const corrections = this.reviews.flatMap((review) => review(text)).sort((a, b) => a.offset - b.offset);
    this.correct(corrections);
    return this;
  }

  /** Applies sorted edits to the finished text. */
  correct(edits: readonly TextEdit[]): void {
    // An empty text has no piece for an edit to lie in.
    if (edits.length > 0) this.pieces = editPieces(this.pieces.length > 0 ? this.pieces : [""], edits);
  }

  toString(): string {
    return this.pieces.map((piece) => pieceText(piece, this.host.text)).join("");
  }

  edits(): TextEdit[] {
    return editsFrom(this.pieces, this.host.text, { from: this.host.from, to: this.host.textEnd });
  }

  keptSpans(): KeptSpan[] {
    const spans: KeptSpan[] = [];
    let offset = 0;
    for (const piece of this.pieces) {
      if (typeof piece !== "string") spans.push({ ...piece, offset });
      offset += typeof piece === "string" ? piece.length : piece.to - piece.from;
    }
    return spans;
  }

  private breakLine(previous: string): void {
    if (this.openIndent) this.closeIndent();
    this.emit(this.eol);
    // In JSON5 a string goes on after a backslash, and white space there is content.
    this.openIndent = this.outline.format === "json5" && previous.endsWith("\\") ? undefined : "";
  }

  private reindented(indent: string): string {
    return this.relocations.reduceRight((inner, { reindent }) => reindent(inner), indent);
  }

  private closeIndent(): void {
    if (this.openIndent !== undefined) this.emit(this.reindented(this.openIndent));
    this.openIndent = undefined;
  }

  private emit(text: string): void {
    if (text === "") return;
    this.pieces.push(text);
    this.length += text.length;
  }
}
