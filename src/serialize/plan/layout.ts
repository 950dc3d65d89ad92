import { BOM, breakAt, columnOf, indentBefore, isBreak, lineEnd, skipSpaces } from "../../parse/lines.js";
import type { Outline } from "../../parse/outline.js";
import { commentEndAt } from "../comments/syntax.js";
import { type Gap, inlineGap, isBlank } from "./gap.js";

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

/** A collection's text from `start` to `end`, inside any brackets: a gap, then a cell and a gap for each member. */
export interface Layout {
  readonly start: number;
  readonly end: number;
  readonly cells: readonly Cell[];
  readonly gaps: readonly Gap[];
  readonly byNode: ReadonlyMap<number, Cell>;
}

/** One line of the text between tokens. A block comment makes it longer. */
interface Line {
  readonly from: number;
  to: number;
  comma: number;
  /** The first comment after the comma, and the end of the last. */
  firstComment: number;
  lastCommentEnd: number;
}

function splitLines(outline: Outline, from: number, limit: number, most: number = Number.POSITIVE_INFINITY): Line[] {
  const { text } = outline;
  const lineAt = (start: number): Line => ({ from: start, to: limit, comma: -1, firstComment: -1, lastCommentEnd: -1 });
  let line = lineAt(from);
  const lines = [line];
  for (let at = from; at < limit; ) {
    const end = commentEndAt(outline, at);
    if (end >= 0) {
      if (line.firstComment < 0) line.firstComment = at;
      at = line.lastCommentEnd = end;
    } else if (isBreak(text[at])) {
      line.to = at;
      if (lines.length === most) break;
      at += breakAt(text, at).length;
      line = lineAt(at);
      lines.push(line);
    } else if (text[at++] === ",") Object.assign(line, { comma: at - 1, firstComment: -1 });
  }
  return lines;
}

const isCommentLine = (text: string, line: Line): boolean =>
  line.comma < 0 && line.firstComment === skipSpaces(text, line.from);

function toGap(text: string, lines: readonly Line[], to: number, startsLine: boolean): Gap {
  const build = (cut: (line: Line, end: number) => string): Gap => {
    const [first, last] = [lines[0] as Line, lines.at(-1) as Line];
    if (first === last && !startsLine) return inlineGap(cut(first, to));
    const whole = lines.slice(startsLine ? 0 : 1, -1).map((line) => cut(line, line.to) + breakAt(text, line.to));
    const [head, eol] = startsLine ? ["", ""] : [cut(first, first.to), breakAt(text, first.to)];
    return { breaks: true, head, eol, lines: whole, lead: cut(last, to) };
  };
  const gap = build(({ from }, end) => text.slice(from, end));
  if (lines.every((line) => line.comma < 0)) return gap;
  const bare = build(({ from, comma }, end) =>
    comma < 0 ? text.slice(from, end) : text.slice(from, comma) + text.slice(skipSpaces(text, comma + 1), end),
  );
  return { ...gap, bare };
}

type Tail = Pick<Cell, "to" | "comma" | "endsInComment">;

/** What a member owns after its end: its comma, the comment on its line, and deeper comment lines below. */
function tailOf(outline: Outline, start: number, end: number, limit: number, isFlow: boolean, isLast: boolean): Tail {
  const { text } = outline;
  let [line] = splitLines(outline, end, limit, 1) as [Line];
  const { comma } = line;
  if (isFlow && line.to === limit) {
    const to = Math.max(end, comma + 1, isLast || comma < 0 ? line.lastCommentEnd : -1);
    return { to, comma, endsInComment: to === line.lastCommentEnd && !text.startsWith("*/", to - 2) };
  }
  const owned = { to: line.to, comma, endsInComment: line.lastCommentEnd >= 0 };
  const column = isFlow ? (indentBefore(text, start)?.length ?? Number.POSITIVE_INFINITY) : columnOf(text, start);
  for (let below = owned; line.to < limit; ) {
    [line] = splitLines(outline, line.to + breakAt(text, line.to).length, limit, 1) as [Line];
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
function floorOf(outline: Outline, node: number): [number, boolean] {
  if (!outline.isBlock(node)) return [outline.start(node) + 1, false];
  const headEnd = outline.headEnd(node);
  if (headEnd < 0) return [outline.from + Number(outline.text[outline.from] === BOM), true];
  const isCompact = skipSpaces(outline.text, headEnd) === outline.start(node);
  return [isCompact ? headEnd : lineEnd(outline.text, headEnd), false];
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
  const { text } = outline;
  const isFlow = !outline.isBlock(node);
  const children = outline.children(node);
  const limit = isFlow ? outline.end(node) - 1 : outline.to;
  const [layoutStart, startsLine] = floorOf(outline, node);
  const cells: Cell[] = [];
  const gaps: Gap[] = [];
  let at = layoutStart;
  children.forEach((child, index) => {
    const [start, end, next] = [outline.memberStart(child, node), outline.end(child), children[index + 1]];
    const lines = splitLines(outline, at, start);
    const isTop = index === 0 && startsLine;
    let top = lines.length - 1;
    if ((lines[top] as Line).comma < 0)
      while (top > (isTop ? 0 : 1) && isCommentLine(text, lines[top - 1] as Line)) top--;
    const isHeader = index === 0 && node === outline.root && !isFlow && isBlank(text.slice(at, lines[top]?.from));
    if (isHeader) top = lines.length - 1;
    const { firstComment } = lines[top] as Line;
    const from = firstComment < 0 ? start : firstComment;
    gaps.push(toGap(text, lines.slice(0, top + 1), from, isTop));
    const tail = tailOf(
      outline,
      start,
      end,
      next === undefined ? limit : outline.memberStart(next, node),
      isFlow,
      !next,
    );
    cells.push({ node: child, index, from, start, end, hasCommentsAbove: top < lines.length - 1, ...tail });
    at = tail.to;
  });
  const end = isFlow ? limit : at;
  gaps.push(toGap(text, splitLines(outline, at, end), end, false));
  return { start: layoutStart, end, cells, gaps, byNode: new Map(cells.map((cell) => [cell.node, cell])) };
}

const layouts = new WeakMap<Outline, Map<number, Layout>>();

/** The layout of a collection with brackets or in block style. */
export function layoutOf(outline: Outline, node: number): Layout {
  const known = layouts.get(outline) ?? new Map<number, Layout>();
  const layout = known.get(node) ?? readLayout(outline, node);
  layouts.set(outline, known.set(node, layout));
  return layout;
}
