import { BOM, breakAt, columnOf, indentBefore, isBreak, lineEnd, skipSpaces } from "../../parse/lines.js";
import type { Outline } from "../../parse/outline.js";
import type { Skeleton } from "../../parse/skeleton.js";
import { commentEndAt } from "../comments/syntax.js";
import { perOutline } from "../habits.js";
import { type Gap, inlineGap, isBlankText, lineGap } from "./gap.js";

/** A member of a parsed collection with all that it owns. `from` <= `start` <= `end` <= `to`. */
export interface Cell {
  readonly node: number;
  readonly index: number;
  /** Its first comment, or `start`. */
  readonly from: number;
  readonly start: number;
  readonly end: number;
  /** After its comma and comments; never past a line's end. */
  readonly to: number;
  /** The offset of the comma on its last line, or -1. */
  readonly comma: number;
  /** Whether nothing may follow it on its last line. */
  readonly endsInComment: boolean;
  readonly hasCommentsAbove: boolean;
}

/** Finds a cell by its node. Nodes rise with the text, so a search spares each collection a map. */
class CellFinder {
  constructor(private readonly cells: readonly Cell[]) {}

  get(node: number): Cell | undefined {
    let low = 0;
    let high = this.cells.length - 1;
    while (low <= high) {
      const middle = (low + high) >>> 1;
      const cell = this.cells[middle] as Cell;
      if (cell.node === node) return cell;
      if (cell.node < node) low = middle + 1;
      else high = middle - 1;
    }
    return undefined;
  }
}

/** A collection's text from `start` to `end`, inside any brackets: a gap, then a cell and a gap for each member. */
export interface Layout {
  readonly start: number;
  readonly end: number;
  readonly cells: readonly Cell[];
  readonly gaps: readonly Gap[];
  readonly byNode: CellFinder;
}

/** One line of the text between two members. A line break inside a block comment does not end it. */
export interface GapLine {
  readonly from: number;
  to: number;
  comma: number;
  /** The start of the first comment after any comma, and the end of the line's last comment; -1 for none. */
  firstComment: number;
  lastCommentEnd: number;
}

/** The line that starts at `from`, cut off at `limit`. */
function readGapLine(outline: Outline, from: number, limit: number): GapLine {
  const text = outline.skeleton;
  const line = { from, to: limit, comma: -1, firstComment: -1, lastCommentEnd: -1 };
  for (let at = from; at < limit; at++) {
    const char = text.charAt(at);
    if (char === " ") continue;
    if (isBreak(char)) {
      line.to = at;
      break;
    }
    if (char === ",") {
      line.comma = at;
      line.firstComment = -1;
      continue;
    }
    // A directive is no comment, so nobody owns it.
    const directiveEnd = outline.structure?.template.directiveEndAt(at);
    if (directiveEnd !== undefined) {
      at = directiveEnd - 1;
      continue;
    }
    const commentEnd = commentEndAt(outline, at);
    if (commentEnd < 0) continue;
    if (line.firstComment < 0) line.firstComment = at;
    line.lastCommentEnd = commentEnd;
    at = commentEnd - 1;
  }
  return line;
}

const lineAfter = (outline: Outline, line: GapLine, limit: number): GapLine =>
  readGapLine(outline, line.to + breakAt(outline.skeleton, line.to).length, limit);

export function splitLines(outline: Outline, from: number, limit: number): GapLine[] {
  let line = readGapLine(outline, from, limit);
  const lines = [line];
  while (line.to < limit) {
    line = lineAfter(outline, line, limit);
    lines.push(line);
  }
  return lines;
}

const isCommentLine = (text: Skeleton, line: GapLine): boolean =>
  line.comma < 0 && line.firstComment === skipSpaces(text, line.from);

/** The text of a line up to `end`. */
type Cut = (text: Skeleton, line: GapLine, end: number) => string;

const cutWhole: Cut = (text, { from }, end) => text.slice(from, end);

const cutWithoutComma: Cut = (text, { from, comma }, end) =>
  comma < 0 ? text.slice(from, end) : text.slice(from, comma) + text.slice(skipSpaces(text, comma + 1), end);

function cutGap(text: Skeleton, lines: readonly GapLine[], to: number, startsLine: boolean, cut: Cut): Gap {
  const first = lines[0] as GapLine;
  const lead = cut(text, lines[lines.length - 1] as GapLine, to);
  if (lines.length === 1 && !startsLine) return inlineGap(lead);
  const whole: string[] = [];
  for (let index = startsLine ? 0 : 1; index < lines.length - 1; index++) {
    const line = lines[index] as GapLine;
    whole.push(cut(text, line, line.to) + breakAt(text, line.to));
  }
  if (startsLine) return lineGap("", lead, whole);
  return { breaks: true, head: cut(text, first, first.to), eol: breakAt(text, first.to), lines: whole, lead };
}

function toGap(text: Skeleton, lines: readonly GapLine[], to: number, startsLine: boolean): Gap {
  const gap = cutGap(text, lines, to, startsLine, cutWhole);
  const hasComma = lines.some((line) => line.comma >= 0);
  return hasComma ? { ...gap, bare: cutGap(text, lines, to, startsLine, cutWithoutComma) } : gap;
}

type Tail = Pick<Cell, "to" | "comma" | "endsInComment">;

/** What a member owns after its end: its comma, the comment on its line, and deeper comment lines below. */
function tailOf(outline: Outline, start: number, end: number, limit: number, isFlow: boolean, isLast: boolean): Tail {
  const text = outline.skeleton;
  let line = readGapLine(outline, end, limit);
  const { comma } = line;
  if (isFlow && line.to === limit) {
    const to = Math.max(end, comma + 1, isLast || comma < 0 ? line.lastCommentEnd : -1);
    return { to, comma, endsInComment: to === line.lastCommentEnd && !text.startsWith("*/", to - 2) };
  }
  const owned = { to: line.to, comma, endsInComment: line.lastCommentEnd >= 0 };
  const column = isFlow ? (indentBefore(text, start)?.length ?? Number.POSITIVE_INFINITY) : columnOf(text, start);
  for (let below = owned; line.to < limit; ) {
    line = lineAfter(outline, line, limit);
    const holdsNext = line.to === limit && (isFlow || !isLast);
    // Between brackets indentation means little, so comments directly above the next member are that member's.
    if (holdsNext) return isFlow && !isLast ? owned : below;
    if (!isCommentLine(text, line) || line.firstComment - line.from <= column) return below;
    below = { to: line.to, comma, endsInComment: true };
    if (line.to === limit) return below;
  }
  return owned;
}

/** The offset after which a collection's first gap starts, and whether that is the start of a line. */
function layoutStartOf(outline: Outline, node: number): [number, boolean] {
  if (!outline.isBlock(node)) return [outline.start(node) + 1, false];
  const headEnd = outline.headEnd(node);
  if (headEnd < 0) return [outline.from + Number(outline.skeleton.charAt(outline.from) === BOM), true];
  const isCompact = skipSpaces(outline.skeleton, headEnd) === outline.start(node);
  return [isCompact ? headEnd : lineEnd(outline.skeleton, headEnd), false];
}

/**
 * Decides who owns each comment, for every operation. A member owns:
 *
 * - the comment at the end of its last line;
 * - the comment lines directly above it, and block comments before it on its line;
 * - the comment lines directly below it that are indented deeper than it is.
 *
 * Nobody owns blank lines, comments set apart by a blank line, the comment after an opening bracket, or the comments
 * at the very top of a document. Those are the gaps, which stay where they are.
 */
function readLayout(outline: Outline, node: number): Layout {
  const text = outline.skeleton;
  const isFlow = !outline.isBlock(node);
  const children = outline.children(node);
  const limit = isFlow ? outline.end(node) - 1 : outline.to;
  const [layoutStart, startsLine] = layoutStartOf(outline, node);
  const cells: Cell[] = [];
  const gaps: Gap[] = [];
  let at = layoutStart;
  children.forEach((child, index) => {
    const start = outline.memberStart(child, node);
    const end = outline.end(child);
    const next = children[index + 1];
    const lines = splitLines(outline, at, start);
    const isTop = index === 0 && startsLine;
    let top = lines.length - 1;
    if ((lines[top] as GapLine).comma < 0)
      while (top > (isTop ? 0 : 1) && isCommentLine(text, lines[top - 1] as GapLine)) top--;
    const isHeader =
      index === 0 && node === outline.root && !isFlow && isBlankText(text.slice(at, (lines[top] as GapLine).from));
    if (isHeader) top = lines.length - 1;
    const { firstComment } = lines[top] as GapLine;
    const from = firstComment < 0 ? start : firstComment;
    const hasCommentsAbove = top < lines.length - 1;
    gaps.push(toGap(text, hasCommentsAbove ? lines.slice(0, top + 1) : lines, from, isTop));
    const tailLimit = next === undefined ? limit : outline.memberStart(next, node);
    const reach = isFlow ? end : (outline.structure?.reachOf(child) ?? end);
    const { to, comma, endsInComment } = tailOf(outline, start, reach, tailLimit, isFlow, next === undefined);
    cells.push({ node: child, index, from, start, end, to, comma, endsInComment, hasCommentsAbove });
    at = to;
  });
  const end = isFlow ? limit : Math.max(at, outline.structure?.endOf(node) ?? at);
  const closing = toGap(text, splitLines(outline, at, end), end, false);
  // In a template, the directives that close a block may follow the last member.
  const hasClosers = !isFlow && end > at;
  gaps.push(hasClosers ? { ...closing, lines: [...closing.lines, closing.lead + closing.eol], lead: "" } : closing);
  return { start: layoutStart, end, cells, gaps, byNode: new CellFinder(cells) };
}

/** Reading a small collection again costs less than keeping the layouts of thousands of records alive. */
const MIN_KEPT_CELLS = 16;

interface KnownLayouts {
  readonly large: Map<number, Layout>;
  latest?: { readonly node: number; readonly layout: Layout };
}

const knownLayouts = /* @__PURE__ */ perOutline((): KnownLayouts => ({ large: new Map() }));

/** The layout of a collection with brackets or in block style. */
export function layoutOf(outline: Outline, node: number): Layout {
  const known = knownLayouts(outline);
  if (known.latest?.node === node) return known.latest.layout;
  const layout = known.large.get(node) ?? readLayout(outline, node);
  if (layout.cells.length >= MIN_KEPT_CELLS) known.large.set(node, layout);
  known.latest = { node, layout };
  return layout;
}
