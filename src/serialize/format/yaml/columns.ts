/** The new column of everything in a YAML document that indentation depends on. */
import { breakAt, columnOf, indentBefore, lineEnd, skipSpaces } from "../../../parse/lines.js";
import { Kind, NO_NODE } from "../../../parse/nodes.js";
import type { YamlOutline } from "../../../parse/yaml/outline.js";
import type { FormatSettings } from "../settings.js";
import type { SpanSet } from "../span-set.js";
import { endAfterBlankLine } from "./document-ends.js";
import { FlowLayout, type FlowSink } from "./flow.js";
import { Gaps } from "./gaps.js";
import { Heads } from "./heads.js";
import { type Extent, type IndentLevel, OUTSIDE } from "./parts.js";
import { requoting } from "./quotes.js";

/** The offsets of the nodes and members that have a comment such as `# prettier-ignore` above them. */
function ignoredStarts(text: string, mark: string | undefined): Set<number> {
  if (mark === undefined || !text.includes(mark)) return new Set();
  const marks = text.matchAll(new RegExp(`^\ufeff?[ \\t-]*#[ \\t]*${mark}[ \\t]*[\\r\\n]\\s*(?:---\\s+)?`, "gm"));
  return new Set([...marks].map(({ 0: found, index }) => index + found.length));
}

export class Columns {
  /** This and `extents` are in source order. */
  readonly levels: IndentLevel[] = [];
  readonly extents: Extent[] = [];
  readonly gaps: Gaps;
  /** In a style that reflows, the ends of documents before which a blank line may stay. */
  readonly endsAfterBlankLine = new Set<number | undefined>();
  private readonly step: number;
  private readonly ignored: ReadonlySet<number>;
  /** Chooses the line breaks of the current document. Undefined unless the style reflows. */
  private heads: Heads | undefined;

  constructor(
    private readonly text: string,
    private readonly settings: FormatSettings,
    /** The lines with faults. The collections around them keep their columns. */
    private readonly broken: SpanSet,
  ) {
    this.gaps = new Gaps(text, settings.eol);
    this.step = settings.step.length;
    this.ignored = ignoredStarts(text, settings.style.ignoreMark);
  }

  add(outline: YamlOutline): void {
    const { root } = outline;
    if (root === NO_NODE) return;
    this.heads = this.settings.style.reflows ? new Heads(outline, this.gaps, this.settings, this.ignored) : undefined;
    if (!this.isBroken(outline, root)) this.heads?.root(root);
    this.visit(outline, root, OUTSIDE, 0);
    if (this.heads) this.endsAfterBlankLine.add(endAfterBlankLine(outline, this.text));
  }

  /** `column` is where the node starts in the new text, which matters only to a style that reflows. */
  private visit(outline: YamlOutline, node: number, level: IndentLevel, column: number): void {
    const from = outline.outerStart(node);
    if (this.isBroken(outline, node)) {
      if (outline.isBlock(node)) this.visitBlock(outline, node, level);
      else this.keep(outline, from, node, level, 0);
      return;
    }
    if (!this.heads) this.tightenIndicator(outline, node);
    if (this.ignored.has(from) && outline.kind(node) !== Kind.Empty) {
      const shift = outline.isBlock(node) ? level.innerColumn - columnOf(this.text, from) : shiftOf(level);
      this.keep(outline, from, node, level, shift);
      return;
    }
    const contentColumn = this.heads?.properties(node, column, level.innerColumn) ?? column;
    if (outline.isBlock(node)) this.visitBlock(outline, node, level);
    else if (outline.isCollection(node)) this.visitFlow(outline, node, level, contentColumn);
    else this.addScalar(outline, node, level, level.innerColumn);
  }

  private visitFlow(outline: YamlOutline, node: number, level: IndentLevel, column: number): void {
    if (!this.heads?.widths.of(node).isRegular) {
      this.keepBreaks(outline, node, level);
      return;
    }
    const sink: FlowSink = {
      addScalar: (scalar, margin) => this.addScalar(outline, scalar, level, margin),
      keepsIgnored: (from, last) => {
        if (this.ignored.has(from)) this.keep(outline, from, last, level, Math.max(shiftOf(level), 0));
        return this.ignored.has(from);
      },
    };
    new FlowLayout(this.heads, sink, this.settings).collection(node, { column, margin: level.innerColumn, suffix: 0 });
  }

  /** Records a flow collection, or a node inside one, whose line breaks stay as they are. */
  private keepBreaks(outline: YamlOutline, node: number, level: IndentLevel): void {
    const type = outline.isCollection(node) ? "brackets" : "scalar";
    if (outline.kind(node) !== Kind.Pair)
      this.extents.push({ type, from: outline.start(node), to: outline.end(node), level });
    for (let child = node + 1; child < outline.after(node); child = outline.after(child)) {
      this.tightenIndicator(outline, child);
      this.keepBreaks(outline, child, level);
    }
  }

  private visitBlock(outline: YamlOutline, node: number, outer: IndentLevel): void {
    const [oldColumn, column] = [outline.column(node), this.blockColumn(outline, node, outer)];
    const isMap = outline.isMap(node);
    for (const value of outline.children(node)) {
      const [from, to] = [outline.memberStart(value), outline.end(value)];
      // An entry is written `key: value`. Other members start with an indicator and a space, which take two columns.
      const isEntry = isMap && (this.heads?.isImplicit(node, value) ?? true);
      const isIgnored = this.ignored.has(from);
      const level: IndentLevel = {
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
      if (isIgnored) this.keep(outline, from, value, level, shiftOfIgnored(outline, value, level, isEntry));
      else if (this.broken.touches(from, outline.isBlock(value) ? lineEnd(outline.text, from) : to))
        this.keep(outline, from, value, level, 0);
      else this.visitMember(outline, value, level, isMap, isEntry);
    }
  }

  private visitMember(outline: YamlOutline, value: number, level: IndentLevel, isMap: boolean, isEntry: boolean): void {
    const { heads } = this;
    if (isMap) this.visitKey(outline, outline.keyOf(value), level, isEntry);
    const ownHeads = this.isBroken(outline, value) ? undefined : heads;
    if (!isEntry) ownHeads?.item(value, level);
    this.visit(outline, value, level, (isEntry && ownHeads?.entry(value, level)) || level.innerColumn);
    if (!outline.isBlock(value)) heads?.spaceComment(value, isEntry);
  }

  private visitKey(outline: YamlOutline, key: number, level: IndentLevel, isEntry: boolean): void {
    const { heads } = this;
    if (!isEntry) heads?.item(key, level);
    // A collection that is a key is known by its text, so laying it out anew would change the key.
    if (heads && outline.isCollection(key)) this.keep(outline, outline.start(key), key, level, shiftOf(level));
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

  /**
   * The new column of a block collection's members. A list that was not indented below its key stays so, unless the
   * style reflows.
   */
  private blockColumn(outline: YamlOutline, node: number, level: IndentLevel): number {
    const old = outline.column(node);
    if (this.isBroken(outline, node)) return old;
    if (level === OUTSIDE) return this.settings.range ? old : 0;
    if (this.heads) return level.innerColumn;
    if (indentBefore(outline.text, outline.start(node)) === undefined) return level.column + 2;
    return old === level.oldColumn ? level.column : level.column + this.step;
  }

  private addScalar(outline: YamlOutline, node: number, level: IndentLevel, margin: number): void {
    const [from, to] = [outline.start(node), outline.end(node)];
    const block = outline.blockScalarOf(node);
    if (!block) {
      for (const edit of requoting(outline, node, this.settings.style)) this.gaps.edits.push(edit);
      this.extents.push({ type: "scalar", from, to, level, margin: this.heads && margin });
      return;
    }
    const header = outline.text.slice(from, block.headerEnd);
    // The content just moves with its member if the header states its indentation, or if it is all white space.
    const isFixed = (level === OUTSIDE && !this.heads) || /\d/.test(header) || !/\S/.test(outline.keyText(node));
    const indent = isFixed ? block.indent + shiftOf(level) : Math.max(level.column, 0) + this.step;
    const needsOpenEnd = !(this.heads && header.includes("-"));
    this.extents.push({ type: "block", from, to, level, content: [block.indent, indent], needsOpenEnd });
  }

  /** Keeps the text from `from` to the end of `node` as it is, but for its further lines being moved by `shift`. */
  private keep(outline: YamlOutline, from: number, node: number, level: IndentLevel, shift: number): void {
    const needsOpenEnd = outline.kind(outline.after(node) - 1) === Kind.BlockScalar;
    this.extents.push({ type: "kept", from, to: outline.end(node), level, content: [0, shift], needsOpenEnd });
  }
}

const shiftOf = ({ column, oldColumn }: IndentLevel): number => column - oldColumn;

/**
 * How far the further lines of an ignored member move. If its key moves left they can stay, since they are still inside
 * it, unless a block scalar's header such as `|2` counts their indentation from the key.
 */
function shiftOfIgnored(outline: YamlOutline, value: number, level: IndentLevel, isEntry: boolean): number {
  const shift = shiftOf(level);
  const mayStay = shift < 0 && isEntry && !/[|>][-+]?\d/.test(outline.text.slice(level.from, outline.end(value)));
  return mayStay ? 0 : shift;
}

function vacantUntil(outline: YamlOutline, value: number): number {
  if (outline.isBlock(value)) return 0;
  const { text } = outline;
  const commentStart = skipSpaces(text, Math.max(outline.headEnd(value), 0));
  if (text[commentStart] === "#") {
    // Comments that line up below one on the key's line continue that comment, and do not stand for the value.
    const end = lineEnd(text, commentStart);
    const below = skipSpaces(text, end + breakAt(text, end).length);
    if (text[below] === "#" && columnOf(text, below) === columnOf(text, commentStart)) return 0;
  }
  return outline.kind(value) === Kind.Empty ? outline.envelope.bodyEnd : outline.start(value);
}
