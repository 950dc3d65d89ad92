/** Writes the gaps, commas and comments of a plan, and leaves the members themselves to the format. */
import { indentBefore } from "../../parse/lines.js";
import { NO_NODE } from "../../parse/nodes.js";
import { type Remarks, replaceBeside, writeBeside } from "../comments/owned.js";
import { commentTextsIn, translateComments } from "../comments/syntax.js";
import type { Output } from "../output.js";
import { type Frame, TOP } from "./frame.js";
import { dropTrailingBlanks, type Gap, isBlankText, lineGap } from "./gap.js";
import type { Cell } from "./layout.js";
import type { Member } from "./members.js";
import type { Placement, Plan } from "./plan.js";

export interface MemberWriter {
  readonly out: Output;
  /** Writes a member whose text is at the cursor. */
  writeMember(member: Member, index: number, frame: Frame): void;
  /** Prints a member anew. `indent` is that of its line if it starts one. */
  printMember(member: Member, index: number, frame: Frame, indent: string | undefined, beside: readonly string[]): void;
  remarksOf(member: Member): Remarks;
}

export class PlanWriter {
  private readonly out: Output;
  /** Whether the last thing written is a comment that ends its line. */
  private needsBreak = false;

  constructor(
    private readonly writer: MemberWriter,
    private readonly plan: Plan,
    private readonly frame: Frame,
  ) {
    this.out = writer.out;
  }

  /** Writing recurses through here, so the work around a member is in methods of its own, off the stack. */
  write(): void {
    for (let index = 0; index < this.plan.placements.length; index++) {
      const placement = this.plan.placements[index] as Placement;
      if (placement.cell) {
        this.openCell(placement, placement.cell, index);
        this.writer.writeMember(placement.member, index, this.frame);
        this.closeCell(placement.member, placement.cell, index);
      } else {
        const remarks = this.writer.remarksOf(placement.member);
        const indent = this.openPrinted(placement, remarks, index);
        this.writer.printMember(placement.member, index, this.frame, indent, remarks.beside);
        this.closePrinted(remarks, index, indent);
      }
    }
    this.writeClosing();
  }

  private wantsComma(index: number): boolean {
    const { placements, closing, trailingComma } = this.plan;
    const next = placements[index + 1];
    return this.frame.isFlow && (next !== undefined || trailingComma) && !(next?.gap ?? closing).bare;
  }

  /**
   * Writes the gap and the new comments `above` a member, and returns its indentation if it starts a line. A member
   * with a cell may have an indentation of its own, and parsed comments above it that are copied next.
   */
  private writeOpening(
    { gap: planned, member }: Placement,
    index: number,
    above: readonly string[],
    ownIndent?: string,
    hasOwnAbove = false,
  ): string | undefined {
    const { frame } = this;
    const { spacing } = this.plan;
    const mustBreak = hasOwnAbove || above.length > 0 || this.needsBreak;
    if (!planned.breaks && !mustBreak) {
      this.out.write(planned.head);
      return undefined;
    }
    let gap = planned.breaks ? planned : lineGap(spacing.eol, spacing.indent);
    gap = this.withBlankLineFor(member, gap);
    const isUnderHeader = index === 0 && frame.parent === TOP && !frame.isFlow && gap.lines.length > 0;
    const hasComments = above.length > 0 || (hasOwnAbove && member.note.blankAbove === false);
    // Without a blank line, the first member's comments would become a part of the header.
    if (isUnderHeader && hasComments && !isBlankText(gap.lines.at(-1)))
      gap = { ...gap, lines: [...gap.lines, spacing.eol] };
    // In a template, a directive may stand before a member on its line.
    const keepsLead = gap.bare || (this.out.outline.structure && !isBlankText(gap.lead));
    const lead = keepsLead ? gap.lead : (ownIndent ?? (frame.isFlow ? gap.lead : spacing.indent));
    this.writeGap(gap, lead);
    const indent = gap.bare?.lead ?? lead;
    for (const comment of above) this.out.write(comment + spacing.eol + indent);
    return indent;
  }

  /** Adds or removes the blank lines at the end of a gap, as the next member asks. None is added at the very top. */
  private withBlankLineFor({ note: { blankAbove } }: Member, gap: Gap): Gap {
    if (blankAbove === undefined || blankAbove === isBlankText(gap.lines.at(-1))) return gap;
    if (!blankAbove) return { ...gap, lines: dropTrailingBlanks(gap.lines) };
    const startsText = gap.eol === "" && gap.lines.length === 0;
    return startsText ? gap : { ...gap, lines: [...gap.lines, this.plan.spacing.eol] };
  }

  /** Whether a member will share its line with a dash, as in `- a: 1`. Its comments must then go above that line. */
  private followsDash({ gap, member }: Placement): boolean {
    return !gap.breaks && !this.frame.isFlow && member.note.above === undefined;
  }

  private openPrinted(placement: Placement, remarks: Remarks, index: number): string | undefined {
    const { kept = [] } = placement;
    const hoists = remarks.above.length > 0 && this.frame.node === NO_NODE && this.followsDash(placement);
    if (hoists) this.out.insertAbove(remarks.above);
    return this.writeOpening(placement, index, hoists ? kept : [...kept, ...remarks.above]);
  }

  private openCell(placement: Placement, cell: Cell, index: number): void {
    const { out } = this;
    const { member, kept = [] } = placement;
    const given = member.note.above;
    const hasOwnAbove = given === undefined && cell.hasCommentsAbove;
    const hoists = hasOwnAbove && this.followsDash(placement) && (this.plan.isReordering || out.isRelocating);
    if (hoists) out.insertAbove(commentTextsIn(out.outline, cell.from, cell.start));
    const from = given === undefined && !hoists ? cell.from : cell.start;
    const above = [...kept, ...translateComments(given ?? [], out.host.format)];
    this.writeOpening(placement, index, above, indentBefore(out.outline.skeleton, from), hasOwnAbove && !hoists);
    out.cursor = from;
    out.keepTo(cell.start);
  }

  private closeCell(member: Member, cell: Cell, index: number): void {
    const { out } = this;
    const wantsComma = this.wantsComma(index);
    const given = this.frame.isFlow ? member.note.beside : undefined;
    const beside = given && translateComments(given, out.host.format);
    out.keepTo(cell.end);
    if (wantsComma && cell.comma < 0) out.write(",");
    else if (cell.comma >= 0 && !wantsComma) out.replace(cell.comma, cell.comma + 1, "");
    else if (beside !== undefined) out.keepTo(cell.comma + 1);
    if (beside !== undefined) replaceBeside(out, cell.to, beside);
    out.keepTo(cell.to);
    this.needsBreak = cell.endsInComment || Boolean(beside?.length);
  }

  private closePrinted({ beside, below }: Remarks, index: number, indent: string | undefined): void {
    const { out } = this;
    if (this.wantsComma(index)) out.write(",");
    if (this.frame.isFlow) writeBeside(out, beside);
    for (const comment of below) out.newLine(`${indent ?? this.plan.spacing.indent} ${comment}`);
    this.needsBreak = beside.length + below.length > 0;
  }

  private writeClosing(): void {
    const { closing, spacing } = this.plan;
    if (this.frame.isFlow) {
      this.writeGap(this.needsBreak && !closing.breaks ? lineGap(spacing.eol, spacing.closeIndent) : closing);
    } else if (closing.breaks) this.out.write((closing.eol + closing.lines.join("")).replace(/(?:\r\n?|\n)$/, ""));
  }

  private writeGap(gap: Gap, lead: string = gap.lead): void {
    const lines = gap.lines.length > 0 ? gap.lines.join("") : "";
    this.out.write(gap.breaks ? gap.head + gap.eol + lines + lead : gap.head);
  }
}
