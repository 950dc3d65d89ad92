import { lacksCloser } from "../../parse/broken/lacks-closer.js";
import type { Line } from "../../parse/broken/line.js";
import { Kind, NO_NODE } from "../../parse/nodes.js";
import type { Outline } from "../../parse/outline.js";
import { stepTo } from "../positions.js";
import { type CursorLevel, newLevel } from "./level.js";

interface LineStart {
  readonly levels: CursorLevel[];
  /** Set if the line goes on with a scalar that began above. */
  readonly scalarEnd?: number;
}

/** A collection on the way to the last node above the line, with its last member that starts above the line. */
interface Ancestor {
  readonly node: number;
  readonly level: CursorLevel;
  readonly child: number | undefined;
}

const columnAt = (outline: Outline, offset: number): number => offset - outline.source.lineStart(offset);

const lineIndentAt = (outline: Outline, offset: number): number => outline.source.lineIndent(offset).length;

const isTextless = (outline: Outline, node: number): boolean => outline.start(node) === outline.end(node);

function ancestorsAbove(outline: Outline, from: number): Ancestor[] {
  const ancestors: Ancestor[] = [];
  let node: number | undefined = outline.root;
  const opensAbove = (node: number): boolean =>
    node !== NO_NODE && outline.isCollection(node) && outline.start(node) < from;
  while (node !== undefined && opensAbove(node)) {
    const parent: number = node;
    const children = outline.children(parent);
    const index = children.findLastIndex((child) => outline.memberStart(child, parent) < from);
    const column = columnAt(outline, outline.start(parent));
    const level = newLevel({ isMap: outline.isMap(parent), isFlow: !outline.isBlock(parent), column });
    node = children[index];
    level.count = index + 1;
    if (node !== undefined) level.step = stepTo(outline, parent, node, index);
    ancestors.push({ node: parent, level, child: node });
  }
  return ancestors;
}

/** A bracket that is never closed holds the lines that are indented below it. That of a lone root holds all lines. */
function isFlowOpen(outline: Outline, node: number, from: number, column: number): boolean {
  if (outline.end(node) > from) return true;
  if (!lacksCloser(outline, node)) return false;
  return (node === outline.root && !outline.settings.many) || column > lineIndentAt(outline, outline.start(node));
}

/** Whether the member's value is still to come on the line at `from`. */
function isValueStillDue(outline: Outline, child: number, from: number, column: number): boolean {
  if (!isTextless(outline, child)) return outline.start(child) >= from;
  const isAfterColon = outline.text.slice(0, outline.start(child)).trimEnd().endsWith(":");
  return (
    isAfterColon &&
    !outline.text.startsWith(",", outline.end(child)) &&
    column > lineIndentAt(outline, outline.start(child))
  );
}

/** The block collections that a line with its content at `column` lies in. */
function blockLevels(outline: Outline, ancestors: readonly Ancestor[], line: Line, column: number): CursorLevel[] {
  const kept = ancestors.filter(({ level }, index) => !level.isFlow && (index === 0 || level.column <= column));
  const levels = kept.map(({ level }) => level);
  const { level, child } = kept.at(-1) ?? {};
  if (!level || child === undefined) return levels;
  const startsItem = column === line.indent && /^-(?:\s|$)/.test(line.content);
  const isDue = isTextless(outline, child) || outline.start(child) >= line.from;
  if (level.column >= column) {
    // A list may have the column of its key.
    if (level.isMap && startsItem && isDue) return levels;
    const isListAtKeyColumn = !level.isMap && levels.at(-2)?.column === level.column;
    if (isListAtKeyColumn && !startsItem && !isBeforeItem(line, column)) levels.pop();
  } else if (isDue) {
    const isList = outline.kind(child) === Kind.BlockArray && columnAt(outline, outline.start(child)) === column;
    return isList ? [...levels, newLevel({ isMap: false, isFlow: false, column })] : levels;
  } else {
    // Between two columns, the line most likely belongs to the deeper one.
    const inner = ancestors[kept.length]?.level;
    if (inner && !inner.isFlow) levels.push(inner);
  }
  (levels.at(-1) as CursorLevel).step = undefined;
  return levels;
}

/** Whether a line without a key stands before another item, and so most likely becomes an item too. */
function isBeforeItem(line: Line, column: number): boolean {
  const next = line.next();
  return next?.indent === column && /^-(?:\s|$)/.test(next.content) && !line.content.includes(":");
}

/** Where the scalar ends that a line at `from` continues, if any. A block scalar takes every line that is deep enough. */
function continuedScalarEnd(outline: Outline, ancestors: readonly Ancestor[], line: Line): number | undefined {
  const { level, child = outline.root } = ancestors.at(-1) ?? {};
  if (child === NO_NODE || outline.isCollection(child) || outline.start(child) >= line.from) return undefined;
  const isWithin = outline.end(child) > line.from;
  const isDeeper = !level || level.isFlow || line.indent > level.column;
  if (outline.kind(child) !== Kind.BlockScalar) return isWithin && isDeeper ? outline.end(child) : undefined;
  return isDeeper || (isWithin && line.content === "") ? line.to : undefined;
}

/** `column` is where the content of the line starts, or the cursor if that is before it. */
export function atLineStart(outline: Outline, line: Line, column: number): LineStart {
  const ancestors = ancestorsAbove(outline, line.from);
  const scalarEnd = continuedScalarEnd(outline, ancestors, line);
  if (scalarEnd !== undefined) return { levels: ancestors.map(({ level }) => level), scalarEnd };
  const closed = ancestors.findIndex(
    ({ node, level }) => level.isFlow && !isFlowOpen(outline, node, line.from, column),
  );
  const open = closed < 0 ? ancestors : ancestors.slice(0, closed);
  const last = open.at(-1);
  if (!last?.level.isFlow) return { levels: blockLevels(outline, ancestors, line, column) };
  if (last.child === undefined || !isValueStillDue(outline, last.child, line.from, column)) last.level.step = undefined;
  return { levels: open.map(({ level }) => level) };
}
