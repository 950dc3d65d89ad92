/**
 * Cuts the text of a collection into members and the lines between them. Every byte but the commas has one place:
 *
 *     { // note       open       `{ // note`
 *       // why        a line, which the member below it owns
 *       "a": 1,       a member   `"a": 1`, with a line break and two spaces before it
 *     }               close      a line break, and `}`
 */
import { breakAt, columnOf, hasBreak, lineBreakOf, lineEnd, skipSpaces, spaces } from "../../../parse/lines.js";
import { Kind, NO_NODE } from "../../../parse/nodes.js";
import type { Outline } from "../../../parse/outline.js";
import { type Cell, layoutOf, splitLines, type GapLine as TextLine } from "../../../serialize/plan/layout.js";
import { isBlankRoot, type ParsedValue } from "./data.js";

/** A map entry, an array item or a whole document. `node` is its value. */
export interface InputMember extends ParsedValue {
  readonly role: "block" | "flow" | "document";
  /** Its index among the members. */
  readonly index: number;
  readonly key: string | undefined;
  /** The white space before it, with its line break. In comma-first style the comma is here too. */
  readonly before: string;
  /** Where its text starts, including any comments before it on its line. */
  readonly from: number;
  /** Where its key, its dash or else its value starts. */
  readonly start: number;
  /**
   * Where its text ends, after the comment beside it. A block collection includes the comments that are indented below
   * it.
   */
  to: number;
  /** The offset of the comma after it on its line, or -1. */
  readonly comma: number;
  /** The comments that are indented below a value of one line in a block, as if they were its entries. */
  linesBelow: readonly InputLine[];
}

/** A comment, a blank line, or a line such as `---`. */
export interface InputLine {
  readonly role: "line";
  /** Its line break. */
  readonly before: string;
  readonly text: string;
  readonly owner: InputMember | undefined;
  readonly isBelowOwner: boolean;
}

export type InputEntry = InputMember | InputLine;

export interface InputCollection {
  /**
   * Undefined without members. Between brackets it is `spread` if the first member starts a line, and otherwise
   * `inline`.
   */
  readonly style: "block" | "spread" | "inline" | undefined;
  readonly entries: readonly InputEntry[];
  readonly members: readonly InputMember[];
  /** What the lines of its members start with. */
  readonly indent: string | undefined;
  /**
   * The text from the opening bracket to the end of its line. For a document, it includes all that comes before the
   * bracket.
   */
  readonly open: string;
  readonly beforeClose: string;
  readonly close: string;
  readonly hasTrailingComma: boolean;
}

export function collectionOf(members: readonly InputMember[]): InputCollection {
  const style = members.length > 0 ? "block" : undefined;
  return {
    style,
    entries: members,
    members,
    indent: "",
    open: "",
    beforeClose: "",
    close: "",
    hasTrailingComma: false,
  };
}

export const isBlankLine = (entry: InputEntry | undefined): boolean =>
  entry?.role === "line" && entry.text.trim() === "";

export const isComment = (entry: InputEntry | undefined): entry is InputLine =>
  entry?.role === "line" && !isBlankLine(entry);

/** The line break that ends at `offset`. The first line of a text has the text's usual one. */
function breakBefore(text: string, offset: number): string {
  if (text.startsWith("\r\n", offset - 2) && offset >= 2) return "\r\n";
  return breakAt(text, offset - 1) || lineBreakOf(text);
}

/**
 * A document as a member. Its last line break is left out, and it gets one before it instead, as every line in a merge
 * does.
 */
export function documentMember(outline: Outline, index: number): InputMember {
  const { text, from, to, root } = outline;
  const lastBreak = to > from ? breakAt(text, to - breakBefore(text, to).length) : "";
  const before = to > from ? breakBefore(text, from) : "";
  const bounds = { from, start: from, to: to - lastBreak.length, comma: -1, linesBelow: [] };
  return { role: "document", outline, node: root, index, key: undefined, before, ...bounds };
}

/** Where a value's text starts. White space that holds a line break, and so perhaps a comment, counts as part of it. */
export function valueStart({ outline, node, start, role }: InputMember): number {
  if (role === "document") return start;
  const headEnd = Math.max(outline.headEnd(node), start);
  const first = outline.start(node);
  return outline.headEnd(node) >= 0 && hasBreak(outline.text.slice(headEnd, first)) ? headEnd : first;
}

/** Whether a member is a YAML document whose value is `{}` or `[]` on a line of its own. */
function isEmptyYamlDocument({ outline, node, role }: InputMember): boolean {
  if (role !== "document" || node === NO_NODE || outline.format !== "yaml") return false;
  const line = outline.text.slice(
    outline.source.lineStart(outline.start(node)),
    lineEnd(outline.text, outline.end(node)),
  );
  return line === "{}" || line === "[]";
}

class Cutter {
  private readonly entries: InputEntry[] = [];
  private readonly members: InputMember[] = [];
  private readonly outline: Outline;
  private readonly isFlow: boolean;
  /** The line of a YAML document's `{}`, which goes when the other side adds members. */
  private readonly bracketsLine: number | undefined;
  private lastCell: Cell | undefined;
  private open = "";

  constructor(private readonly holder: InputMember) {
    this.outline = holder.outline;
    this.bracketsLine = isEmptyYamlDocument(holder) ? holder.outline.start(holder.node) : undefined;
    this.isFlow = !isBlankRoot(holder) && !holder.outline.isBlock(holder.node) && this.bracketsLine === undefined;
  }

  run(): InputCollection {
    const { outline, holder, isFlow, members, entries } = this;
    const { text } = outline;
    const layout =
      isFlow || (!isBlankRoot(holder) && outline.hasChildren(holder.node)) ? layoutOf(outline, holder.node) : undefined;
    const isTop = holder.role === "document" && !isFlow;
    let at = isTop || !layout ? holder.from : layout.start;
    for (const cell of layout?.cells ?? []) {
      this.addMember(splitLines(outline, at, cell.start), cell, isTop && cell.index === 0);
      at = cell.end;
    }
    const end = isFlow ? outline.end(holder.node) - 1 : holder.to;
    const lines = splitLines(outline, at, Math.max(at, end));
    let [beforeClose, close] = ["", ""];
    if (isFlow) {
      beforeClose = this.passGap(lines, end, false);
      close = text.slice(end, holder.role === "document" ? holder.to : end + 1);
    } else if (layout) this.addLines(lines.slice(this.finishLast(lines, lines.length)), undefined);
    else if (holder.before !== "")
      this.addLines(
        lines.filter(({ from }) => from !== this.bracketsLine),
        undefined,
      );
    const hasTrailingComma = isFlow && lines.some(({ comma }) => comma >= 0);
    return { entries, members, open: this.open, beforeClose, close, hasTrailingComma, ...this.styleAndIndent() };
  }

  private styleAndIndent(): Pick<InputCollection, "style" | "indent"> {
    const { text, source } = this.outline;
    const [first] = this.members;
    if (!first) return { style: undefined, indent: undefined };
    if (!this.isFlow) return { style: "block", indent: spaces(columnOf(text, first.start)) };
    return { style: hasBreak(first.before) ? "spread" : "inline", indent: source.lineIndent(first.start) };
  }

  private addMember(lines: readonly TextLine[], cell: Cell, isTop: boolean): void {
    const { outline, holder } = this;
    const { node, index, start, to, comma } = cell;
    const last = lines.at(-1) as TextLine;
    const firstOnLine = last.firstComment >= 0 ? last.firstComment : start;
    const from = lines.length === 1 && !isTop ? cell.from : firstOnLine;
    const key = outline.isMap(holder.node) ? outline.keyText(outline.keyOf(node)) : undefined;
    const role = this.isFlow ? "flow" : "block";
    const member = {
      role,
      outline,
      node,
      index,
      key,
      before: "",
      from,
      start,
      to,
      comma,
      linesBelow: [],
    } satisfies InputMember;
    member.before = this.passGap(lines, from, isTop, { member, cell });
    this.entries.push(member);
    this.members.push(member);
    this.lastCell = cell;
  }

  /**
   * Adds the lines up to the next member or the closing bracket as entries, and returns the white space before that
   * member or bracket. `isTop` is set before the first member of a document without brackets, where no line is shared
   * with a key.
   */
  private passGap(lines: readonly TextLine[], to: number, isTop: boolean, next?: NextMember): string {
    const { text } = this.outline;
    const [first, last] = [lines[0] as TextLine, lines.at(-1) as TextLine];
    const isInline = lines.length === 1 && !isTop;
    if (this.isFlow && !this.lastCell) {
      const lead = this.holder.role === "document" ? this.holder.before : "";
      this.open = lead + text.slice(valueStart(this.holder), isInline ? first.from : first.to);
    }
    if (isInline) return text.slice(this.lastCell?.to ?? first.from, to);
    this.addLines(lines.slice(isTop ? 0 : this.finishLast(lines, lines.length - 1), -1), next);
    return breakBefore(text, last.from) + text.slice(last.from, to);
  }

  /** Sets where the last member ends, and tells how many of the first `count` lines after its value are part of it. */
  private finishLast(lines: readonly TextLine[], count: number): number {
    const { text } = this.outline;
    const member = this.members.at(-1);
    if (!member) return 1;
    let end = 1;
    const column = this.isFlow ? Number.POSITIVE_INFINITY : columnOf(text, member.start);
    for (let index = 1; index < count; index++) {
      const { from, to, firstComment } = lines[index] as TextLine;
      if (firstComment - from > column) end = index + 1;
      else if (skipSpaces(text, from) < to) break;
    }
    const taken = this.outline.isBlock(member.node) ? end : 1;
    member.to = (lines[taken - 1] as TextLine).to;
    member.linesBelow = lines.slice(taken, end).map((line) => this.toLine(line, undefined, false));
    return taken;
  }

  private toLine({ from, to, comma }: TextLine, owner: InputMember | undefined, isBelowOwner: boolean): InputLine {
    const { text } = this.outline;
    const own = this.isFlow && comma >= 0 ? text.slice(from, comma) + text.slice(comma + 1, to) : text.slice(from, to);
    return { role: "line", before: breakBefore(text, from), text: own, owner, isBelowOwner };
  }

  private addLines(lines: readonly TextLine[], next: NextMember | undefined): void {
    for (const line of lines) {
      const isBelowOwner = line.to <= (this.lastCell?.to ?? -1);
      const ownerBelow = next && line.to > next.cell.from ? next.member : undefined;
      const owner = isBelowOwner ? this.members.at(-1) : ownerBelow;
      this.entries.push(this.toLine(line, owner, isBelowOwner));
    }
  }
}

interface NextMember {
  readonly member: InputMember;
  readonly cell: Cell;
}

/**
 * Whether a member's value can be cut into entries. The map in YAML's `[a: 1]` cannot, since it has no room for a
 * second key.
 */
export function canBeCut(member: InputMember): boolean {
  const { outline, node, role } = member;
  if (role === "document" && isBlankRoot(member)) return true;
  return node !== NO_NODE && outline.isCollection(node) && outline.kind(node) !== Kind.Pair;
}

export const cutIntoEntries = (holder: InputMember): InputCollection => new Cutter(holder).run();

/** The text of a member, starting with a line break. */
export const wholeText = ({ outline, from, to }: InputMember): string => `\n${outline.text.slice(from, to)}`;
