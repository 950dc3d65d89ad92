/** Writes the gaps, commas and comments of a plan, and leaves the members themselves to the format. */
import { indentBefore } from "../parse/lines.js";
import type { Plan, Step } from "./arrange.js";
import { commentTextsIn, toComments } from "./comments.js";
import { type Frame, TOP } from "./frame.js";
import { type Gap, isBlank, lineGap } from "./gap.js";
import type { Cell } from "./layout.js";
import type { Member } from "./members.js";
import type { Output } from "./output.js";
import { NO_REMARKS, type Remarks, replaceBeside, writeBeside } from "./remarks.js";

export interface MemberWriter {
  readonly out: Output;
  /** Writes a member whose text is at the cursor. */
  writeMember(member: Member, index: number, frame: Frame): void;
  /** Prints a member anew. `indent` is that of its line if it starts one. */
  printMember(member: Member, index: number, frame: Frame, indent: string | undefined, beside: readonly string[]): void;
  remarksOf(member: Member): Remarks;
}

class PlanWriter {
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

  write(): void {
    const { steps, closing, spacing, trailingComma } = this.plan;
    steps.forEach((step, index) => {
      const next = steps[index + 1];
      const wantsComma = this.frame.isFlow && (!!next || trailingComma) && !(next?.gap ?? closing).bare;
      this.writeStep(step, index, wantsComma);
    });
    if (this.frame.isFlow)
      this.writeGap(this.needsBreak && !closing.breaks ? lineGap(spacing.eol, spacing.closeIndent) : closing);
    else if (closing.breaks) this.out.write((closing.eol + closing.lines.join("")).replace(/(?:\r\n?|\n)$/, ""));
  }

  private writeStep({ gap: planned, member, cell }: Step, index: number, wantsComma: boolean): void {
    const { out, frame } = this;
    const { spacing, isReordering } = this.plan;
    const { text } = out.outline;
    const remarks = cell ? NO_REMARKS : this.writer.remarksOf(member);
    const given = cell && member.note?.above;
    let above = typeof given === "string" ? toComments(given, out.host.format) : remarks.above;
    let from = given === undefined ? cell?.from : cell?.start;
    let hasAbove = above.length > 0 || (cell?.hasCommentsAbove === true && given === undefined);
    if (hasAbove && !planned.breaks && !frame.isFlow && isReordering && cell && given === undefined) {
      // The member now shares its line with a dash, so its comments go above that line.
      out.insertAbove(commentTextsIn(out.outline, cell.from, cell.start));
      [above, from, hasAbove] = [[], cell.start, false];
    }
    let gap = !planned.breaks && (hasAbove || this.needsBreak) ? lineGap(spacing.eol, spacing.indent) : planned;
    const isUnderHeader = index === 0 && frame.parent === TOP && !frame.isFlow && gap.lines.length > 0;
    if (isUnderHeader && above.length > 0 && !isBlank(gap.lines.at(-1)))
      gap = { ...gap, lines: [...gap.lines, spacing.eol] };
    const usualLead = frame.isFlow ? gap.lead : spacing.indent;
    const lead = gap.bare ? gap.lead : ((from === undefined ? undefined : indentBefore(text, from)) ?? usualLead);
    this.writeGap(gap, lead);
    const indent = gap.bare?.lead ?? lead;
    for (const comment of above) out.write(comment + spacing.eol + indent);
    if (cell) this.writeCell(member, index, { ...cell, from: from as number }, wantsComma);
    else this.printMember(member, index, gap.breaks ? indent : undefined, remarks, wantsComma);
  }

  private writeGap(gap: Gap, lead: string = gap.lead): void {
    this.out.write(gap.breaks ? gap.head + gap.eol + gap.lines.join("") + lead : gap.head);
  }

  private writeCell(member: Member, index: number, cell: Cell, wantsComma: boolean): void {
    const { out, frame } = this;
    out.cursor = cell.from;
    out.keepTo(cell.start);
    this.writer.writeMember(member, index, frame);
    out.keepTo(cell.end);
    const beside = frame.isFlow ? member.note?.beside : undefined;
    if (wantsComma && cell.comma < 0) out.write(",");
    else if (cell.comma >= 0 && !wantsComma) out.replace(cell.comma, cell.comma + 1, "");
    else if (beside !== undefined) out.keepTo(cell.comma + 1);
    if (beside !== undefined) replaceBeside(out, cell.to, beside);
    out.keepTo(cell.to);
    this.needsBreak = cell.endsInComment || typeof beside === "string";
  }

  private printMember(
    member: Member,
    index: number,
    indent: string | undefined,
    remarks: Remarks,
    wantsComma: boolean,
  ): void {
    const { out, frame } = this;
    this.writer.printMember(member, index, frame, indent, remarks.beside);
    if (wantsComma) out.write(",");
    if (frame.isFlow) writeBeside(out, remarks.beside);
    for (const comment of remarks.below) out.newLine(`${indent ?? this.plan.spacing.indent} ${comment}`);
    this.needsBreak = remarks.beside.length + remarks.below.length > 0;
  }
}

export function writePlan(writer: MemberWriter, plan: Plan, frame: Frame): void {
  new PlanWriter(writer, plan, frame).write();
}
