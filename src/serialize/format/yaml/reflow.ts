/**
 * Chooses the line breaks before a value and within brackets:
 *
 *     a:                    a: 1
 *       1                   b:
 *     b: [1,2,3]      →       [
 *                               1,
 *                               ...
 */
import { hasBreak, lineEnd, skipSpaces } from "../../../parse/lines.js";
import { Kind } from "../../../parse/nodes.js";
import { ABSENT } from "../../../parse/yaml/details.js";
import type { YamlOutline } from "../../../parse/yaml/outline.js";
import type { FormatSettings } from "../settings.js";
import type { Level } from "./columns.js";
import { countOf, type GapComments, type Gaps, lowered, NO_COMMENTS, raised, withoutFirstBlank } from "./gaps.js";
import { requoting } from "./quotes.js";
import { colonAfter, hasProperties, isAbsent, isSimpleKey, propertiesOf, Widths } from "./widths.js";

/** Told of the nodes within a flow collection, in source order. */
export interface FlowSink {
  /** `margin` is the column of its further lines. */
  addScalar(node: number, margin: number): void;
  /** Returns true if the member from `from` to the end of `node` is to stay as it is. */
  keepsIgnored(from: number, node: number): boolean;
}

/** Where a value is written. */
interface Place {
  /** Of its first character. */
  readonly column: number;
  /** Of its further lines. */
  readonly margin: number;
  /** The width of what must fit after it. */
  readonly suffix: number;
}

/** The column of the members of a collection that was found to fit on its line. */
const ALWAYS_FITS = -Infinity;
const SPACE_BEFORE_COMMENT = /\s*[\r\n]([ \t]*)#/y;

export class Reflow {
  private readonly widths: Widths;
  /** Where the content of a flow collection starts whose first comment has gone to the line of its key. */
  private afterMovedComment = 0;

  constructor(
    private readonly outline: YamlOutline,
    private readonly gaps: Gaps,
    private readonly settings: FormatSettings,
    private readonly ignored: ReadonlySet<number>,
  ) {
    this.widths = new Widths(outline, settings);
  }

  /** Whether the entry of a block map is written as `key: value`. A `?` that is not needed goes. */
  isImplicit(map: number, value: number): boolean {
    const { outline } = this;
    const key = outline.keyOf(value);
    if (outline.indicatorEnd(key) === ABSENT) return true;
    const colonEnd = Math.max(outline.indicatorEnd(value), outline.end(key));
    const gaps =
      outline.text.slice(outline.indicatorEnd(key), outline.outerStart(key)) +
      outline.text.slice(outline.end(key), colonEnd);
    return isSimpleKey(outline, key) && !gaps.includes("#") && outline.tagOf(map) !== "!!set";
  }

  /** Lays out an implicit entry up to its value, and returns the column at which that starts. */
  entry(value: number, level: Level): number {
    const { outline, gaps } = this;
    const key = outline.keyOf(value);
    if (outline.indicatorEnd(key) !== ABSENT) gaps.rewrite(level.from, outline.outerStart(key), "");
    const colonEnd = Math.max(outline.indicatorEnd(value), outline.end(key));
    const isSimple = isSimpleKey(outline, key);
    if (isSimple) gaps.rewrite(outline.end(key), colonEnd, colonAfter(outline, key));
    if (isAbsent(outline, value)) return level.innerColumn;

    const start = outline.outerStart(value);
    const comments = withoutFirstBlank(this.headComments(value, colonEnd));
    const column = level.column + (isSimple ? this.widths.ofKey(key) : colonEnd - level.from + 1);
    const isBeside = countOf(comments) === 0 && this.staysBesideKey(value, column, level);
    gaps.rewrite(colonEnd, start, isBeside ? " " : gaps.lines(comments, level.innerColumn));
    return isBeside ? column : level.innerColumn;
  }

  /** Lays out what lies between a `-`, `?` or `:` and its value. */
  item(value: number, level: Level): void {
    const { outline, gaps } = this;
    if (outline.indicatorEnd(value) === ABSENT || isAbsent(outline, value)) return;
    const [from, to] = [outline.indicatorEnd(value), outline.outerStart(value)];
    const comments = gaps.commentsIn(from, to);
    gaps.rewrite(from, to, countOf(comments) === 0 ? " " : gaps.lines(raised(comments), level.innerColumn));
  }

  /** Nothing but a comment stays on the line of a `---`. */
  root(value: number): void {
    const { outline, gaps } = this;
    const from = outline.indicatorEnd(value);
    if (from === ABSENT) return;
    const to = outline.outerStart(value);
    if (isAbsent(outline, value) || hasBreak(outline.text.slice(from, to))) gaps.spaceComment(from);
    else gaps.rewrite(from, to, gaps.lines(NO_COMMENTS, 0));
  }

  /** Lays out a node's tag and anchor, up to its content. Returns the column at which that starts. */
  properties(node: number, column: number, margin: number): number {
    const { outline, gaps } = this;
    if (!hasProperties(outline, node)) return column;
    const [start, end] = [outline.outerStart(node), outline.headEnd(node)];
    const properties = propertiesOf(outline, node);
    if (!properties.includes(" #")) gaps.rewrite(start, end, properties);
    if (outline.kind(node) === Kind.Empty) return column;
    const comments = gaps.commentsIn(end, outline.start(node));
    const count = countOf(comments);
    if (count === 0 && !outline.isBlock(node)) {
      gaps.rewrite(end, outline.start(node), " ");
      return column + this.widths.ofProperties(node);
    }
    const isBeside = count === 1 && !this.ignored.has(outline.start(node));
    const placed = isBeside ? raised(comments) : lowered(comments);
    gaps.rewrite(end, outline.start(node), gaps.lines(placed, margin));
    return margin;
  }

  requote(node: number): void {
    for (const edit of requoting(this.outline, node)) this.gaps.edits.push(edit);
  }

  /** Leaves one space before the comment after a value, or two where a value would go between them. */
  spaceComment(value: number, followsKey: boolean): void {
    const { outline } = this;
    if (outline.kind(value) !== Kind.Empty)
      this.gaps.spaceComment(outline.blockScalarOf(value)?.headerEnd ?? outline.end(value));
    else if (outline.headEnd(value) !== ABSENT)
      this.gaps.spaceComment(outline.headEnd(value), followsKey && isAbsent(outline, value) ? " " : "  ");
  }

  /** Lays out a flow collection, unless it is of a rare kind, whose line breaks stay. */
  flow(node: number, column: number, margin: number, sink: FlowSink): boolean {
    if (!this.widths.of(node).isRegular) return false;
    this.collection(node, { column, margin, suffix: 0 }, sink);
    return true;
  }

  /** The comments between a colon and its value. One right after an opening bracket there joins them. */
  private headComments(value: number, colonEnd: number): GapComments {
    const { outline } = this;
    const { text } = outline;
    const comments = this.gaps.commentsIn(colonEnd, outline.outerStart(value));
    const start = outline.start(value);
    if (!this.isFlow(value) || skipSpaces(text, colonEnd) !== start) return comments;
    const commentStart = skipSpaces(text, start + 1);
    if (text[commentStart] !== "#" || !this.widths.of(value).isRegular) return comments;
    this.afterMovedComment = lineEnd(text, commentStart);
    this.widths.skipComment(value, this.afterMovedComment);
    return { trailing: text.slice(commentStart, this.afterMovedComment).trimEnd(), rows: [] };
  }

  private isFlow(node: number): boolean {
    return this.outline.isCollection(node) && !this.outline.isBlock(node);
  }

  private staysBesideKey(value: number, column: number, level: Level): boolean {
    const { outline } = this;
    const { text } = outline;
    if (outline.isBlock(value) || !level.takesComments) return this.widths.fitsBesideKey(value, column, 0);
    // Comments that are indented below a value line up with it, unless it is an empty collection that they may fill.
    SPACE_BEFORE_COMMENT.lastIndex = lineEnd(text, outline.end(value));
    if ((SPACE_BEFORE_COMMENT.exec(text)?.[1]?.length ?? 0) > level.oldColumn)
      return this.isFlow(value) && !outline.hasChildren(value);
    // Before a comment, a collection opens beside its key whether it fits or not.
    const endsInComment = text[skipSpaces(text, outline.end(value))] === "#";
    if (endsInComment && this.isFlow(value) && outline.hasChildren(value))
      return column + this.widths.ofProperties(value) < this.settings.width;
    return this.widths.fitsBesideKey(value, column, 0);
  }

  private collection(node: number, { column, margin, suffix }: Place, sink: FlowSink): void {
    const { outline, gaps, widths } = this;
    const children = outline.children(node);
    const isOneLine = widths.of(node).breaks !== "own" && (children.length === 0 || widths.fits(node, column, suffix));
    const inner = margin + this.settings.step.length;
    const place = { column: isOneLine ? ALWAYS_FITS : inner, margin: inner, suffix: 1 };
    const padding = outline.isMap(node) && children.length > 0 ? " " : "";
    let at = outline.start(node) + 1;
    const commentsUpTo = (end: number): GapComments => gaps.commentsIn(Math.max(at, this.afterMovedComment), end);
    for (const child of children) {
      const start = this.firstToken(node, child);
      const isFirst = child === children[0];
      if (isOneLine) gaps.rewrite(at, start, isFirst ? padding : ", ");
      else if (isFirst) gaps.rewrite(at, start, gaps.lines(lowered(commentsUpTo(start)), inner));
      else gaps.rewrite(at, start, `,${gaps.lines(commentsUpTo(start), inner)}`);
      if (!sink.keepsIgnored(start, child)) this.member(node, child, place, sink);
      at = isAbsent(outline, child) ? outline.end(outline.keyOf(child)) : outline.end(child);
    }
    const end = outline.end(node) - 1;
    if (isOneLine) return gaps.rewrite(at, end, padding);
    const { trailing, rows } = children.length === 0 ? lowered(commentsUpTo(end)) : commentsUpTo(end);
    const last = { trailing, rows: rows.at(-1) === "" ? rows.slice(0, -1) : rows };
    gaps.rewrite(at, end, (children.length === 0 ? "" : ",") + gaps.lines(last, inner, margin));
  }

  /** Where a member of a flow collection starts, after any `?`. */
  private firstToken(parent: number, value: number): number {
    const { outline } = this;
    if (outline.isMap(parent)) return outline.outerStart(outline.keyOf(value));
    return outline.outerStart(outline.kind(value) === Kind.Pair ? value + 1 : value);
  }

  private member(parent: number, value: number, place: Place, sink: FlowSink): void {
    const { outline, gaps, widths } = this;
    if (!outline.isMap(parent)) return this.flowNode(value, place, sink);
    const key = outline.keyOf(value);
    this.flowNode(key, place, sink);
    if (isAbsent(outline, value)) return;
    const margin = place.margin + this.settings.step.length;
    const column = place.column + widths.ofKey(key);
    const comments = withoutFirstBlank(gaps.commentsIn(outline.end(key), outline.outerStart(value)));
    const isBeside = countOf(comments) === 0 && widths.fitsBesideKey(value, column, place.suffix);
    const space = isBeside ? " " : gaps.lines(comments, margin);
    gaps.rewrite(outline.end(key), outline.outerStart(value), colonAfter(outline, key) + space);
    this.flowNode(value, { column: isBeside ? column : margin, margin, suffix: place.suffix }, sink);
  }

  private flowNode(node: number, place: Place, sink: FlowSink): void {
    const { outline } = this;
    if (outline.kind(node) === Kind.Pair) return this.member(node, outline.after(node + 1), place, sink);
    const column = this.properties(node, place.column, place.margin);
    if (outline.isCollection(node)) this.collection(node, { ...place, column }, sink);
    else sink.addScalar(node, place.margin);
  }
}
