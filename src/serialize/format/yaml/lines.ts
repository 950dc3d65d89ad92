/** Goes through a stream line by line, and gives each line its indentation and its end. */
import { BOM, breakAt, isBreak, lineEnd, skipSpaces, skipSpacesBack, spaces } from "../../../parse/lines.js";
import type { FormatSettings } from "../settings.js";
import { SpanSet } from "../span-set.js";
import type { Columns } from "./columns.js";
import { CommentColumns } from "./comment-columns.js";
import { type Extent, type IndentLevel, OUTSIDE } from "./parts.js";

const LIKE_A_MARKER = /^(?:---|\.\.\.|%)/;
const LEADING_MARKER = /^(?:---|\.\.\.)(?!\S)/;
const WHITE_SPACE = /\s*/y;

export class LineFormatter {
  /** The chain of members before the current line, outermost first. */
  private readonly levels: IndentLevel[] = [];
  /** The brackets that are open, each with the new indentation of its line. */
  private readonly brackets: [Extent, number][] = [];
  private readonly comments: CommentColumns;
  /** The gaps whose line breaks have been chosen anew, with their indentation. */
  private readonly rewritten: SpanSet;
  /** The last scalar or kept text that has started, which the current line may continue. */
  private scalar: Extent | undefined;
  private nextLevel = 0;
  private nextExtent = 0;
  /** True at the start and after a blank line, so that several blank lines become one. */
  private dropsBlankLine = true;
  private lastTextEnd = 0;

  constructor(
    private readonly text: string,
    private readonly columns: Columns,
    private readonly settings: FormatSettings,
  ) {
    this.comments = new CommentColumns(this.levels, settings);
    this.rewritten = new SpanSet(columns.gaps.rewritten);
  }

  run(): void {
    const { text, rewritten } = this;
    for (let start = Number(text.startsWith(BOM)); start < text.length; ) {
      const end = lineEnd(text, start);
      const next = end + breakAt(text, end).length;
      const first = skipSpaces(text, start);
      const scalar = this.scalar && start <= this.scalar.to && start > this.scalar.from ? this.scalar : undefined;
      const isBlank = first === end && !scalar;
      // A line that starts in a rewritten gap has got its indentation from that.
      const hasOwnStart = !rewritten.overlaps(start - 1, start);
      const isDropped = isBlank && hasOwnStart && (this.dropsBlankLine || this.isBlankAtEnd(start));
      if (isDropped) this.replace(start, next, "");
      else {
        const indent = scalar || isBlank || !hasOwnStart ? 0 : this.indentOf(start, first);
        if (scalar) this.continueScalar(scalar, start, first, end);
        else if (hasOwnStart) this.replace(start, first, spaces(indent));
        this.pass(end, indent);
        if (!rewritten.overlaps(end, end + 1)) this.endLine(start, first, end, next);
      }
      this.dropsBlankLine = isBlank;
      if (first < end) this.lastTextEnd = end;
      if (first < end && (scalar || text[first] !== "#")) this.comments.passContent();
      if (this.settings.style.reflows && first === start && !scalar) this.passMarker(text.slice(start, end));
      start = next;
    }
  }

  /** Takes in the members and scalars that start before `end`. */
  private pass(end: number, indent: number): void {
    const { levels, extents } = this.columns;
    for (let level = levels[this.nextLevel]; level && level.from < end; level = levels[++this.nextLevel]) {
      while (this.levels.length > 0 && (this.levels.at(-1) as IndentLevel).to <= level.from) this.levels.pop();
      this.levels.push(level);
    }
    for (let extent = extents[this.nextExtent]; extent && extent.from < end; extent = extents[++this.nextExtent]) {
      if (extent.type !== "brackets") this.scalar = extent.to > extent.from ? extent : this.scalar;
      else if (extent.to > end) this.brackets.push([extent, Math.max(indent, extent.level.column)]);
    }
  }

  /** Whether the blank line at `start` is to be dropped because it is at the end of a document. */
  private isBlankAtEnd(start: number): boolean {
    const { text } = this;
    WHITE_SPACE.lastIndex = start;
    const next = start + (WHITE_SPACE.exec(text)?.[0].length ?? 0);
    const isAtMarker =
      this.settings.style.reflows && isBreak(text[next - 1]) && LEADING_MARKER.test(text.slice(next, next + 4));
    return (next === text.length || isAtMarker) && !this.columns.endsAfterBlankLine.has(next);
  }

  /** A marker or directive ends all members. A blank line after it is dropped, except after a `---` with a comment. */
  private passMarker(line: string): void {
    if (!LEADING_MARKER.test(line) && !line.startsWith("%")) return;
    this.levels.length = 0;
    this.dropsBlankLine = !line.startsWith("---") || !line.includes("#");
  }

  private continueScalar({ level, content, margin }: Extent, start: number, first: number, end: number): void {
    const width = this.text.slice(start, first).search(/[^ ]|$/);
    const [old, now] = content ?? [level.oldColumn, level.column];
    const isEmpty = content ? start + width === end && width <= old : first === end;
    if (isEmpty) this.replace(start, end, "");
    else if (margin === undefined) this.replace(start, start + width, spaces(width + now - old));
    else this.replace(start, first, spaces(margin || Number(this.startsLikeMarker(first))));
  }

  private endLine(start: number, first: number, end: number, next: number): void {
    const { text, scalar } = this;
    const isHeader = scalar?.type === "block" && start <= scalar.from;
    const endsInScalar = scalar !== undefined && end <= scalar.to && !isHeader;
    // A line end after the last line of a block scalar would change its value in some readers.
    if (endsInScalar && scalar.needsOpenEnd && next === end) return;
    const trimmed = first === end ? end : skipSpacesBack(text, end);
    const keepsSpaces = endsInScalar && (scalar.margin === undefined || text[trimmed - 1] === "\\");
    this.replace(keepsSpaces ? end : trimmed, next, this.settings.eol);
  }

  private indentOf(start: number, first: number): number {
    const step = this.settings.step.length;
    const upcoming = this.columns.levels[this.nextLevel];
    if (upcoming?.from === first) return upcoming.column;
    while (this.brackets.length > 0 && (this.brackets.at(-1) as [Extent, number])[0].to <= first) this.brackets.pop();
    const [bracket, outer = 0] = this.brackets.at(-1) ?? [];
    const old = first - start;
    if (bracket) {
      const mayStayLevel = outer > bracket.level.column || old <= bracket.level.oldColumn;
      return first === bracket.to - 1 && mayStayLevel ? outer : outer + step;
    }
    if (this.text[first] === "#") return this.commentIndent(first, old, upcoming);
    const level = this.levels.findLast(({ to }) => to > first) ?? OUTSIDE;
    if (level !== OUTSIDE) return old > level.oldColumn ? level.column + step : level.column;
    return this.startsLikeMarker(first) ? old : 0;
  }

  /** Such text must stay indented, since at the start of a line it would be a marker or directive. */
  private startsLikeMarker(first: number): boolean {
    return LIKE_A_MARKER.test(this.text.slice(first, first + 3));
  }

  /** A comment must not become a part of the block scalar above it. */
  private commentIndent(first: number, old: number, upcoming: IndentLevel | undefined): number {
    const indent = this.comments.columnFor(first, old, upcoming);
    const { content, level = OUTSIDE, to = 0, type } = this.scalar ?? {};
    const followsBlock = type === "block" && this.lastTextEnd <= lineEnd(this.text, to);
    return followsBlock && content && indent >= content[1] ? Math.max(level.column, 0) : indent;
  }

  private replace(from: number, to: number, text: string): void {
    this.columns.gaps.replace(from, to, text);
  }
}
