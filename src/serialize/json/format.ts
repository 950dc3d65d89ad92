/**
 * Lays JSON out anew by rewriting only what lies between its tokens. Comments cut such a stretch into blanks, and the
 * comma or colon always goes into the first of them:
 *
 *     [1 // one               [
 *     ,2,                       1, // one
 *                      →        2,
 *     3]
 *                               3
 *                             ]
 */
import { BOM, hasBreak } from "../../parse/lines.js";
import type { Outline } from "../../parse/outline.js";
import type { FormatSettings } from "../format-settings.js";
import type { Span, TextEdit } from "../text-edits.js";
import { type Atom, atomsOf, BLANK_LINE } from "./atoms.js";
import { columnAfter, oneLineGap, oneLineLengths } from "./one-line.js";

/** All that lies between two tokens, either of which may be the edge of the text. */
interface Stretch {
  readonly previous: Atom | undefined;
  readonly comments: readonly Atom[];
  readonly next: Atom | undefined;
}

/** White space and punctuation. A stretch has one blank before each comment, and one before its next token. */
interface Blank {
  readonly from: number;
  readonly text: string;
  readonly isFirst: boolean;
  readonly isLast: boolean;
  /** Whether it has a line break, or must have one because it follows a line comment. */
  readonly breaks: boolean;
}

function blanksOf(source: string, { previous, comments, next }: Stretch): Blank[] {
  const blanks: Blank[] = [];
  let from = previous?.to ?? Number(source.startsWith(BOM));
  let followsLineComment = false;
  for (let index = 0; index <= comments.length; index++) {
    const comment = comments[index];
    const text = source.slice(from, comment?.from ?? next?.from ?? source.length);
    blanks.push({ from, text, isFirst: index === 0, isLast: !comment, breaks: followsLineComment || hasBreak(text) });
    if (!comment) break;
    from = comment.to;
    followsLineComment = source.startsWith("//", comment.from);
  }
  return blanks;
}

/**
 * The blank in which the next token's line starts; none for a value, which stays beside its key. Block comments after
 * the comma that share a line with the next member go along with it.
 */
function lineStartingBlank({ previous, next }: Stretch, blanks: readonly Blank[]): Blank | undefined {
  if (!previous || previous.type === "key") return undefined;
  if (!next || next.type === "close") return blanks.at(-1);
  const comma = blanks.find(({ text }) => text.includes(","));
  return blanks.findLast((blank) => blank.breaks || blank === comma || blank.isFirst);
}

class JsonFormatter {
  readonly edits: TextEdit[] = [];
  private depth = 0;
  /** The depth of the outermost open collection that is on one line. */
  private oneLineDepth = Infinity;
  /** Of the new text. It is followed only while some collection may fit on a line. */
  private column = 0;
  private readonly isMinifying: boolean;
  private readonly range: Span;
  private readonly lengths: ReadonlyMap<Atom, number>;

  constructor(
    private readonly text: string,
    atoms: readonly Atom[],
    private readonly settings: FormatSettings,
  ) {
    this.isMinifying = settings.step === "";
    this.range = settings.range ?? { from: 0, to: text.length };
    this.lengths = settings.width > 0 && !this.isMinifying ? oneLineLengths(text, atoms, this.range) : new Map();
  }

  pass(stretch: Stretch): void {
    const { previous, next } = stretch;
    const editCount = this.edits.length;
    if (previous?.type === "open") this.open(previous);
    if (previous && next && this.depth >= this.oneLineDepth) this.join(previous, next);
    else this.layOut(stretch);
    // A comma can move past comments, so a stretch is changed whole or not at all.
    const isInRange = (previous?.from ?? 0) >= this.range.from && (next?.to ?? this.text.length) <= this.range.to;
    if (!isInRange) this.edits.length = editCount;
    if (next && this.lengths.size > 0) this.advance(stretch, next, editCount);
  }

  private open(bracket: Atom): void {
    this.depth++;
    const length = this.lengths.get(bracket);
    const bracketColumn = this.column - 1;
    const fits = length !== undefined && bracketColumn + length <= this.settings.width;
    if (fits) this.oneLineDepth = Math.min(this.oneLineDepth, this.depth);
  }

  private join(previous: Atom, next: Atom): void {
    this.replace(previous.to, this.text.slice(previous.to, next.from), oneLineGap(this.text, previous, next));
    if (next.type !== "close") return;
    if (this.depth === this.oneLineDepth) this.oneLineDepth = Infinity;
    this.depth--;
  }

  /** Moves the column to the end of `next`, over the edits from `firstEdit` on. */
  private advance({ previous }: Stretch, next: Atom, firstEdit: number): void {
    let from = previous?.to ?? Number(this.text.startsWith(BOM));
    for (const { offset, length, text } of this.edits.slice(firstEdit)) {
      this.column = columnAfter(this.column, this.text.slice(from, offset) + text);
      from = offset + length;
    }
    this.column = columnAfter(this.column, this.text.slice(from, next.to));
  }

  private layOut(stretch: Stretch): void {
    const { comments, next } = stretch;
    const blanks = blanksOf(this.text, stretch);
    const lineStarter = lineStartingBlank(stretch, blanks);
    for (const [index, blank] of blanks.entries()) {
      if (blank.isLast && next?.type === "close") this.depth--;
      const punctuation = blank.isFirst ? this.punctuationFor(stretch, blanks) : "";
      const space = this.spaceFor(stretch, blank, blank === lineStarter);
      this.replace(blank.from, blank.text, punctuation + space);
      const comment = comments[index];
      if (comment) this.realign(comment);
    }
  }

  private punctuationFor({ previous, next }: Stretch, blanks: readonly Blank[]): string {
    if (previous?.type === "key") return ":";
    if (this.isMinifying && next?.type === "close") return "";
    return blanks.some(({ text }) => text.includes(",")) ? "," : "";
  }

  private spaceFor(stretch: Stretch, blank: Blank, startsLine: boolean): string {
    const { previous, comments, next } = stretch;
    const { eol } = this.settings;
    const isTextStart = blank.isFirst && !previous;
    if (isTextStart) return "";
    const isTextEnd = blank.isLast && !next;
    if (isTextEnd) return this.isMinifying && !blank.breaks ? "" : eol;

    if (comments.length > 0) {
      if (blank.breaks) return this.newLine(stretch, blank);
    } else if (next?.type === "close") {
      const isEmptyCollection = previous?.type === "open";
      if (isEmptyCollection) return "";
    } else if (this.depth === 0) {
      // Between two values of JSON Lines.
      return eol;
    }
    if (this.isMinifying) return "";
    return startsLine ? this.newLine(stretch, blank) : " ";
  }

  /** A line break and indentation. One blank line stays, except at the edge of a collection or before a value. */
  private newLine({ previous, next }: Stretch, blank: Blank): string {
    const { step, eol } = this.settings;
    const followsKey = previous?.type === "key";
    const followsOpening = blank.isFirst && previous?.type === "open";
    const precedesEnd = blank.isLast && (followsKey || next?.type === "close");
    const keepsBlankLine = !this.isMinifying && !followsOpening && !precedesEnd && BLANK_LINE.test(blank.text);
    const indent = step.repeat(followsKey ? this.depth + 1 : this.depth);
    return (keepsBlankLine ? eol : "") + eol + indent;
  }

  /** Gives a block comment the new line ends, and lines its stars up again. */
  private realign({ from, to }: Atom): void {
    const { step, eol } = this.settings;
    const comment = this.text.slice(from, to);
    const [first, ...rest] = comment.split(/\r\n?|\n/);
    const hasStars = rest.every((line) => line.trimStart().startsWith("*"));
    const lines = hasStars ? rest.map((line) => `${step.repeat(this.depth)} ${line.trimStart()}`) : rest;
    this.replace(from, comment, [first, ...lines].join(eol));
  }

  private replace(offset: number, old: string, text: string): void {
    if (old !== text) this.edits.push({ offset, length: old.length, text });
  }
}

export function formatJson([outline]: readonly Outline[], settings: FormatSettings): TextEdit[] {
  if (!outline) return [];
  const atoms = atomsOf(outline);
  const formatter = new JsonFormatter(outline.text, atoms, settings);
  let previous: Atom | undefined;
  let comments: Atom[] = [];
  for (const next of [...atoms, undefined]) {
    if (next?.type === "comment") {
      comments.push(next);
      continue;
    }
    formatter.pass({ previous, comments, next });
    previous = next;
    comments = [];
  }
  return formatter.edits;
}
