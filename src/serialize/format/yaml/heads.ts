/**
 * Chooses the line breaks in the head of a value, which is all from its key or dash to its content:
 *
 *     a:                        a: 1
 *       1                       b:
 *     b: [a long list]    →       [a long list]
 *     c:                        c: &x
 *       &x                        d: 1
 *       d: 1
 */
import { hasBreak, lineEnd, skipSpaces } from "../../../parse/lines.js";
import { Kind } from "../../../parse/nodes.js";
import { ABSENT } from "../../../parse/yaml/details.js";
import type { YamlOutline } from "../../../parse/yaml/outline.js";
import type { FormatSettings } from "../settings.js";
import {
  commentCount,
  type GapComments,
  type Gaps,
  NO_COMMENTS,
  onOwnLines,
  withFirstRaised,
  withoutFirstBlank,
} from "./gaps.js";
import type { IndentLevel } from "./parts.js";
import { hasProperties, isLeftOut, isSimpleKey, keyColon, propertiesText, Widths } from "./widths.js";

const COMMENT_BELOW = /\s*[\r\n]([ \t]*)#/y;

export class Heads {
  readonly widths: Widths;

  constructor(
    readonly outline: YamlOutline,
    readonly gaps: Gaps,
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
  entry(value: number, level: IndentLevel): number {
    const { outline, gaps } = this;
    const key = outline.keyOf(value);
    if (outline.indicatorEnd(key) !== ABSENT) gaps.rewrite(level.from, outline.outerStart(key), "");
    const colonEnd = Math.max(outline.indicatorEnd(value), outline.end(key));
    const isSimple = isSimpleKey(outline, key);
    if (isSimple) gaps.rewrite(outline.end(key), colonEnd, keyColon(outline, key));
    if (isLeftOut(outline, value)) return level.innerColumn;

    const start = outline.outerStart(value);
    const comments = withoutFirstBlank(this.headComments(value, colonEnd));
    const column = level.column + (isSimple ? this.widths.ofKey(key) : colonEnd - level.from + 1);
    const isBeside = commentCount(comments) === 0 && this.staysBesideKey(value, column, level);
    gaps.rewrite(colonEnd, start, isBeside ? " " : gaps.lines(comments, level.innerColumn));
    return isBeside ? column : level.innerColumn;
  }

  /** Lays out what lies between a `-`, `?` or `:` and its value. */
  item(value: number, level: IndentLevel): void {
    const { outline, gaps } = this;
    if (outline.indicatorEnd(value) === ABSENT || isLeftOut(outline, value)) return;
    const [from, to] = [outline.indicatorEnd(value), outline.outerStart(value)];
    const comments = gaps.commentsIn(from, to);
    gaps.rewrite(
      from,
      to,
      commentCount(comments) === 0 ? " " : gaps.lines(withFirstRaised(comments), level.innerColumn),
    );
  }

  /** Moves a root that starts on the line of its `---` to the next line. Only a comment stays there. */
  root(value: number): void {
    const { outline, gaps } = this;
    const from = outline.indicatorEnd(value);
    if (!outline.isBlock(value) && !isLeftOut(outline, value)) this.spaceComment(value, false);
    if (from === ABSENT) return;
    const to = outline.outerStart(value);
    if (isLeftOut(outline, value) || hasBreak(outline.text.slice(from, to))) gaps.spaceComment(from);
    else gaps.rewrite(from, to, gaps.lines(NO_COMMENTS, 0));
  }

  /** Lays out a node's tag and anchor, up to its content. Returns the column at which that starts. */
  properties(node: number, column: number, margin: number): number {
    const { outline, gaps } = this;
    if (!hasProperties(outline, node)) return column;
    const [start, end] = [outline.outerStart(node), outline.headEnd(node)];
    const properties = propertiesText(outline, node);
    if (!properties.includes(" #")) gaps.rewrite(start, end, properties);
    if (outline.kind(node) === Kind.Empty) return column;
    const comments = gaps.commentsIn(end, outline.start(node));
    const count = commentCount(comments);
    if (count === 0 && !outline.isBlock(node)) {
      gaps.rewrite(end, outline.start(node), " ");
      return column + this.widths.ofProperties(node);
    }
    const isBeside = count === 1 && !this.ignored.has(outline.start(node));
    const placed = isBeside ? withFirstRaised(comments) : onOwnLines(comments);
    gaps.rewrite(end, outline.start(node), gaps.lines(placed, margin));
    return margin;
  }

  /**
   * Leaves one space before the comment after a value, or two after a dash, tag or anchor that has no value, as
   * prettier does.
   */
  spaceComment(value: number, followsKey: boolean): void {
    const { outline } = this;
    if (outline.kind(value) !== Kind.Empty)
      this.gaps.spaceComment(outline.blockScalarOf(value)?.headerEnd ?? outline.end(value));
    else if (outline.headEnd(value) !== ABSENT)
      this.gaps.spaceComment(outline.headEnd(value), followsKey && isLeftOut(outline, value) ? " " : "  ");
  }

  /** The comments between a colon and its value. A comment right after the bracket in `key: [ # c` moves there too. */
  private headComments(value: number, colonEnd: number): GapComments {
    const { outline } = this;
    const { text } = outline;
    const comments = this.gaps.commentsIn(colonEnd, outline.outerStart(value));
    const start = outline.start(value);
    if (!this.isFlow(value) || skipSpaces(text, colonEnd) !== start) return comments;
    const commentStart = skipSpaces(text, start + 1);
    if (text[commentStart] !== "#" || !this.widths.of(value).isRegular) return comments;
    const commentEnd = lineEnd(text, commentStart);
    this.widths.moveComment(value, commentEnd);
    return { trailing: text.slice(commentStart, commentEnd).trimEnd(), rows: [] };
  }

  private isFlow(node: number): boolean {
    return this.outline.isCollection(node) && !this.outline.isBlock(node);
  }

  private staysBesideKey(value: number, column: number, level: IndentLevel): boolean {
    const { outline } = this;
    const { text } = outline;
    if (outline.isBlock(value) || !level.takesComments) return this.widths.fitsBesideKey(value, column, 0);
    // Comments that are indented below a value line up with it, unless it is an empty collection that they may fill.
    COMMENT_BELOW.lastIndex = lineEnd(text, outline.end(value));
    if ((COMMENT_BELOW.exec(text)?.[1]?.length ?? 0) > level.oldColumn)
      return this.isFlow(value) && !outline.hasChildren(value);
    // Before a comment, a collection opens beside its key whether it fits or not.
    const endsInComment = text[skipSpaces(text, outline.end(value))] === "#";
    if (endsInComment && this.isFlow(value) && outline.hasChildren(value))
      return column + this.widths.ofProperties(value) < this.settings.width;
    return this.widths.fitsBesideKey(value, column, 0);
  }
}
