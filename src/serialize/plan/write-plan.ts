/** Writes the gaps, commas and comments of a plan, and leaves the members themselves to the format. */
import { indentBefore } from "../../parse/lines.js";
import { type Remarks, replaceBeside, writeBeside } from "../comments/owned.js";
import { commentTextsIn, translateComments } from "../comments/syntax.js";
import type { Output } from "../output.js";
import { type Frame, TOP } from "./frame.js";
import { type Gap, isBlank, lineGap } from "./gap.js";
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
        const above = placement.kept ? [...placement.kept, ...remarks.above] : remarks.above;
        const indent = this.writeOpening(placement.gap, index, above, undefined, false);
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

  /** Writes the gap and the new comments before a member, and returns its indentation if it starts a line. */
  private writeOpening(
    planned: Gap,
    index: number,
    above: readonly string[],
    ownIndent: string | undefined,
    needsLine: boolean,
  ): string | undefined {
    const { frame } = this;
    const { spacing } = this.plan;
    const mustBreak = needsLine || above.length > 0 || this.needsBreak;
    if (!planned.breaks && !mustBreak) {
      this.out.write(planned.head);
      return undefined;
    }
    let gap = planned.breaks ? planned : lineGap(spacing.eol, spacing.indent);
    const isUnderHeader = index === 0 && frame.parent === TOP && !frame.isFlow && gap.lines.length > 0;
    if (isUnderHeader && above.length > 0 && !isBlank(gap.lines.at(-1)))
      gap = { ...gap, lines: [...gap.lines, spacing.eol] };
    // In a template, a directive may stand before a member on its line.
    const keepsLead = gap.bare || (this.out.outline.structure && !isBlank(gap.lead));
    const lead = keepsLead ? gap.lead : (ownIndent ?? (frame.isFlow ? gap.lead : spacing.indent));
    this.writeGap(gap, lead);
    const indent = gap.bare?.lead ?? lead;
    for (const comment of above) this.out.write(comment + spacing.eol + indent);
    return indent;
  }

  private openCell({ gap, member, kept = [] }: Placement, cell: Cell, index: number): void {
    const { out } = this;
    const given = member.note.above;
    const hasOwnAbove = given === undefined && cell.hasCommentsAbove;
    // A member that comes to share its line with a dash leaves its comments above that line.
    const hoists = hasOwnAbove && !gap.breaks && !this.frame.isFlow && this.plan.isReordering;
    if (hoists) out.insertAbove(commentTextsIn(out.outline, cell.from, cell.start));
    const from = given === undefined && !hoists ? cell.from : cell.start;
    const above = [...kept, ...translateComments(given ?? [], out.host.format)];
    this.writeOpening(gap, index, above, indentBefore(out.outline.skeleton, from), hasOwnAbove && !hoists);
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
