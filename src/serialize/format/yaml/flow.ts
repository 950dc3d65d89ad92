/** Puts a flow collection on one line if it fits, and else each member on its own, with a comma after it. */
import { Kind } from "../../../parse/nodes.js";
import type { YamlOutline } from "../../../parse/yaml/outline.js";
import type { FormatSettings } from "../settings.js";
import { commentCount, type GapComments, type Gaps, onOwnLines, withoutFirstBlank, withoutLastBlank } from "./gaps.js";
import type { Heads } from "./heads.js";
import { isLeftOut, keyColon, type Widths } from "./widths.js";

/** Is told of the scalars and members in a flow collection, in source order. */
export interface FlowSink {
  /** `margin` is the column of its further lines. */
  addScalar(node: number, margin: number): void;
  /** Returns true if the member from `from` to the end of `node` is to stay as it is. */
  keepsIgnored(from: number, node: number): boolean;
}

/** Where a value is written. */
interface FlowPosition {
  /** The column of its first character. */
  readonly column: number;
  /** The column of its further lines. */
  readonly margin: number;
  /** The width of what must fit after it. */
  readonly suffix: number;
}

/** The column of the members of a collection that was found to fit on its line. */
const ALWAYS_FITS = -Infinity;

export class FlowLayout {
  private readonly outline: YamlOutline;
  private readonly gaps: Gaps;
  private readonly widths: Widths;
  private readonly step: number;

  constructor(
    private readonly heads: Heads,
    private readonly sink: FlowSink,
    settings: FormatSettings,
  ) {
    this.outline = heads.outline;
    this.gaps = heads.gaps;
    this.widths = heads.widths;
    this.step = settings.step.length;
  }

  collection(node: number, { column, margin, suffix }: FlowPosition): void {
    const { outline, gaps, widths } = this;
    const children = outline.children(node);
    const isEmpty = children.length === 0;
    const isOneLine = widths.of(node).breaks !== "own" && (isEmpty || widths.fits(node, column, suffix));
    const inner = margin + this.step;
    const place = { column: isOneLine ? ALWAYS_FITS : inner, margin: inner, suffix: 1 };
    const padding = outline.isMap(node) && !isEmpty ? " " : "";
    let at = outline.start(node) + 1;
    const commentsUpTo = (end: number): GapComments => gaps.commentsIn(Math.max(at, widths.movedCommentEnd), end);
    for (const child of children) {
      const start = this.firstToken(node, child);
      const isFirst = child === children[0];
      if (isOneLine) gaps.rewrite(at, start, isFirst ? padding : ", ");
      else if (isFirst) gaps.rewrite(at, start, gaps.lines(onOwnLines(commentsUpTo(start)), inner));
      else gaps.rewrite(at, start, `,${gaps.lines(commentsUpTo(start), inner)}`);
      if (this.sink.keepsIgnored(start, child)) at = outline.end(child);
      else at = outline.isMap(node) ? this.entry(child, place) : this.value(child, place);
    }
    const end = outline.end(node) - 1;
    if (isOneLine) gaps.rewrite(at, end, padding);
    else if (isEmpty) gaps.rewrite(at, end, gaps.lines(withoutLastBlank(onOwnLines(commentsUpTo(end))), inner, margin));
    else gaps.rewrite(at, end, `,${gaps.lines(withoutLastBlank(commentsUpTo(end)), inner, margin)}`);
  }

  /** Where a member starts, after any `?`. */
  private firstToken(parent: number, value: number): number {
    const { outline } = this;
    if (outline.isMap(parent)) return outline.outerStart(outline.keyOf(value));
    return outline.outerStart(outline.kind(value) === Kind.Pair ? value + 1 : value);
  }

  /** Lays out an entry, and returns where its last token ends. A key without a value loses its colon. */
  private entry(value: number, place: FlowPosition): number {
    const { outline, gaps, widths } = this;
    const key = outline.keyOf(value);
    const keyEnd = this.value(key, place);
    if (isLeftOut(outline, value)) return keyEnd;
    const margin = place.margin + this.step;
    const column = place.column + widths.ofKey(key);
    const comments = withoutFirstBlank(gaps.commentsIn(keyEnd, outline.outerStart(value)));
    const isBeside = commentCount(comments) === 0 && widths.fitsBesideKey(value, column, place.suffix);
    const space = isBeside ? " " : gaps.lines(comments, margin);
    gaps.rewrite(keyEnd, outline.outerStart(value), keyColon(outline, key) + space);
    return this.value(value, { column: isBeside ? column : margin, margin, suffix: place.suffix });
  }

  /** Lays out a key or value, and returns where its last token ends. */
  private value(node: number, place: FlowPosition): number {
    const { outline } = this;
    if (outline.kind(node) === Kind.Pair) return this.entry(outline.after(node + 1), place);
    const column = this.heads.properties(node, place.column, place.margin);
    if (outline.isCollection(node)) this.collection(node, { ...place, column });
    else this.sink.addScalar(node, place.margin);
    return outline.end(node);
  }
}
