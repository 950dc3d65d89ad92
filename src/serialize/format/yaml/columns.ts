/** The new column of everything in a YAML document that indentation depends on. */
import { breakAt, columnOf, indentBefore, lineEnd, skipSpaces } from "../../../parse/lines.js";
import { Kind, NO_NODE } from "../../../parse/nodes.js";
import type { YamlOutline } from "../../../parse/yaml/outline.js";
import type { Span } from "../../text-edits.js";
import type { FormatSettings } from "../settings.js";
import type { SpanSet } from "../span-set.js";
import { endAfterBlankLine } from "./document-ends.js";
import { Gaps } from "./gaps.js";
import { type FlowSink, Reflow } from "./reflow.js";

/** A member of a block collection. */
export interface Level extends Span {
  readonly oldColumn: number;
  readonly column: number;
  /** Of a value below it, and of the comments that end it. */
  readonly innerColumn: number;
  readonly isTop: boolean;
  /** False where an indented comment could become a part of the value. */
  readonly takesComments: boolean;
  /** The comments before this offset stand where its value would. */
  readonly vacantUntil: number;
}

/** A scalar, a pair of brackets, or text that is kept as it is. */
export interface Extent extends Span {
  readonly type: "scalar" | "block" | "brackets" | "kept";
  /** The member that it lies in. */
  readonly level: Level;
  /** The old and new indentation of lines that must keep their distances. */
  readonly content?: [number, number];
  /** The column of all further lines of a scalar, if they do not just move with its member. */
  readonly margin?: number | undefined;
  /** Whether a line end must not be added where the text ends with it. */
  readonly needsOpenEnd?: boolean;
}

export const OUTSIDE: Level = {
  from: 0,
  to: Number.POSITIVE_INFINITY,
  oldColumn: -1,
  column: -1,
  innerColumn: 0,
  isTop: false,
  takesComments: false,
  vacantUntil: 0,
};

/** Where the nodes and members start that have a comment with the mark above them. */
function ignoredStarts(text: string, mark: string | undefined): Set<number> {
  if (mark === undefined || !text.includes(mark)) return new Set();
  const marks = text.matchAll(new RegExp(`^\ufeff?[ \\t-]*#[ \\t]*${mark}[ \\t]*[\\r\\n]\\s*(?:---\\s+)?`, "gm"));
  return new Set([...marks].map(({ 0: found, index }) => index + found.length));
}

export class Columns {
  /** Both in source order. */
  readonly levels: Level[] = [];
  readonly extents: Extent[] = [];
  readonly gaps: Gaps;
  /** The ends of documents that a style that reflows keeps a blank line before. */
  readonly endsAfterBlankLine = new Set<number | undefined>();
  private readonly step: number;
  private readonly ignored: ReadonlySet<number>;
  private reflow: Reflow | undefined;

  constructor(
    private readonly text: string,
    private readonly settings: FormatSettings,
    /** The collections around these keep their columns. */
    private readonly broken: SpanSet,
  ) {
    this.gaps = new Gaps(text, settings.eol);
    this.step = settings.step.length;
    this.ignored = ignoredStarts(text, settings.style.ignoreMark);
  }

  add(outline: YamlOutline): void {
    const { root } = outline;
    if (root === NO_NODE) return;
    this.reflow = this.settings.style.reflows ? new Reflow(outline, this.gaps, this.settings, this.ignored) : undefined;
    if (!this.isBroken(outline, root)) this.reflow?.root(root);
    this.visit(outline, root, OUTSIDE, 0);
    if (this.reflow) this.endsAfterBlankLine.add(endAfterBlankLine(outline, this.text));
  }

  /** `column` is where the node starts in the new text, which matters only to a style that reflows. */
  private visit(outline: YamlOutline, node: number, level: Level, column: number): void {
    const { reflow } = this;
    const [from, to] = [outline.outerStart(node), outline.end(node)];
    const isBlock = outline.isBlock(node);
    const isBroken = this.isBroken(outline, node);
    if (!reflow && !isBroken) this.tightenIndicator(outline, node);
    if (isBroken && !isBlock) return this.keep(from, to, level, 0);
    if (this.ignored.has(from) && outline.kind(node) !== Kind.Empty) return this.keepValue(outline, node, level);
    const contentColumn = (!isBroken && reflow?.properties(node, column, level.innerColumn)) || column;
    if (isBlock) return this.visitBlock(outline, node, level);
    if (!outline.isCollection(node)) return this.addScalar(outline, node, level, level.innerColumn);
    const sink: FlowSink = {
      addScalar: (scalar, margin) => this.addScalar(outline, scalar, level, margin),
      keepsIgnored: (start, last) => {
        if (this.ignored.has(start))
          this.keep(start, outline.end(last), level, Math.max(level.column - level.oldColumn, 0));
        return this.ignored.has(start);
      },
    };
    if (!reflow?.flow(node, contentColumn, level.innerColumn, sink)) this.keepBreaks(outline, node, level);
  }

  /** Takes in a node in or with brackets, whose line breaks stay. */
  private keepBreaks(outline: YamlOutline, node: number, level: Level): void {
    const [from, to] = [outline.start(node), outline.end(node)];
    if (!outline.isCollection(node)) return void this.extents.push({ type: "scalar", from, to, level });
    if (outline.kind(node) !== Kind.Pair) this.extents.push({ type: "brackets", from, to, level });
    for (let child = node + 1; child < outline.after(node); child = outline.after(child)) {
      this.tightenIndicator(outline, child);
      this.keepBreaks(outline, child, level);
    }
  }

  private visitBlock(outline: YamlOutline, node: number, outer: Level): void {
    const [oldColumn, column] = [outline.column(node), this.columnOf(outline, node, outer)];
    const isMap = outline.isMap(node);
    for (const value of outline.children(node)) {
      const [from, to] = [outline.memberStart(value), outline.end(value)];
      const isEntry = isMap && (this.reflow?.isImplicit(node, value) ?? true);
      const isIgnored = this.ignored.has(from);
      const level: Level = {
        from,
        to,
        oldColumn,
        column,
        innerColumn: column + (isEntry ? this.step : 2),
        isTop: outer === OUTSIDE,
        takesComments: !isIgnored && outline.kind(value) !== Kind.BlockScalar,
        vacantUntil: vacantUntil(outline, value),
      };
      this.levels.push(level);
      if (isIgnored) this.keep(from, to, level, shiftOfIgnored(outline, value, level, isEntry));
      else if (this.broken.touches(from, outline.isBlock(value) ? lineEnd(outline.text, from) : to))
        this.keep(from, to, level, 0);
      else this.visitMember(outline, value, level, isMap, isEntry);
    }
  }

  private visitMember(outline: YamlOutline, value: number, level: Level, isMap: boolean, isEntry: boolean): void {
    const { reflow } = this;
    if (isMap) this.visitKey(outline, outline.keyOf(value), level, isEntry);
    const headReflow = this.isBroken(outline, value) ? undefined : reflow;
    if (!isEntry) headReflow?.item(value, level);
    this.visit(outline, value, level, (isEntry && headReflow?.entry(value, level)) || level.innerColumn);
    if (!outline.isBlock(value)) reflow?.spaceComment(value, isEntry);
  }

  private visitKey(outline: YamlOutline, key: number, level: Level, isEntry: boolean): void {
    const { reflow } = this;
    if (!isEntry) reflow?.item(key, level);
    // The text of a collection is the key.
    if (reflow && outline.isCollection(key))
      this.keep(outline.start(key), outline.end(key), level, level.column - level.oldColumn);
    else this.visit(outline, key, level, level.column);
  }

  /** Leaves one space after an indicator. */
  private tightenIndicator(outline: YamlOutline, node: number): void {
    const [from, to] = [outline.indicatorEnd(node), outline.outerStart(node)];
    if (from >= 0 && to - from > 1 && skipSpaces(outline.text, from) === to) this.gaps.replace(from, to, " ");
  }

  private isBroken(outline: YamlOutline, node: number): boolean {
    return this.broken.touches(outline.outerStart(node), outline.end(node));
  }

  private columnOf(outline: YamlOutline, node: number, level: Level): number {
    const old = outline.column(node);
    if (this.isBroken(outline, node)) return old;
    if (level === OUTSIDE) return this.settings.range ? old : 0;
    if (this.reflow) return level.innerColumn;
    if (indentBefore(outline.text, outline.start(node)) === undefined) return level.column + 2;
    return old === level.oldColumn ? level.column : level.column + this.step;
  }

  private addScalar(outline: YamlOutline, node: number, level: Level, margin: number): void {
    const [from, to] = [outline.start(node), outline.end(node)];
    const block = outline.blockScalarOf(node);
    if (!block) {
      this.reflow?.requote(node);
      this.extents.push({ type: "scalar", from, to, level, margin: this.reflow && margin });
      return;
    }
    const header = outline.text.slice(from, block.headerEnd);
    const isFixed = (level === OUTSIDE && !this.reflow) || /\d/.test(header) || !/\S/.test(outline.keyText(node));
    const indent = isFixed ? block.indent + level.column - level.oldColumn : Math.max(level.column, 0) + this.step;
    const needsOpenEnd = !(this.reflow && header.includes("-"));
    this.extents.push({ type: "block", from, to, level, content: [block.indent, indent], needsOpenEnd });
  }

  private keepValue(outline: YamlOutline, node: number, level: Level): void {
    const from = outline.outerStart(node);
    const shift = outline.isBlock(node)
      ? level.innerColumn - columnOf(outline.text, from)
      : level.column - level.oldColumn;
    this.keep(from, outline.end(node), level, shift);
  }

  /** Keeps the text as it is, but for its further lines being moved by `shift`. */
  private keep(from: number, to: number, level: Level, shift: number): void {
    this.extents.push({ type: "kept", from, to, level, content: [0, shift] });
  }
}

/** Lines below a key are still within it when only the key moves left, unless a header counts their indentation. */
function shiftOfIgnored(outline: YamlOutline, value: number, level: Level, isEntry: boolean): number {
  const shift = level.column - level.oldColumn;
  const mayStay = shift < 0 && isEntry && !/[|>][-+]?\d/.test(outline.text.slice(level.from, outline.end(value)));
  return mayStay ? 0 : shift;
}

function vacantUntil(outline: YamlOutline, value: number): number {
  if (outline.isBlock(value)) return 0;
  const { text } = outline;
  const commentStart = skipSpaces(text, Math.max(outline.headEnd(value), 0));
  if (text[commentStart] === "#") {
    // Comments that line up below one on the key's line go on with that.
    const end = lineEnd(text, commentStart);
    const below = skipSpaces(text, end + breakAt(text, end).length);
    if (text[below] === "#" && columnOf(text, below) === columnOf(text, commentStart)) return 0;
  }
  return outline.kind(value) === Kind.Empty ? outline.envelope.bodyEnd : outline.start(value);
}
