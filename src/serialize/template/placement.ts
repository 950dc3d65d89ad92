/** Keeps new members out of the conditions and loops that their collection is outside of. */
import { lineEnd } from "../../parse/lines.js";
import { NO_NODE } from "../../parse/nodes.js";
import type { Outline } from "../../parse/outline.js";
import type { TemplateStructure } from "../../parse/yaml/lenient/structure.js";
import type { Frame } from "../plan/frame.js";
import { type Gap, isBlank } from "../plan/gap.js";
import { type Cell, layoutOf } from "../plan/layout.js";
import type { Member } from "../plan/members.js";
import type { Placement, Plan } from "../plan/plan.js";
import { refusal } from "./refusals.js";

/** Whether a member is new, and was not placed before or after a key by name. */
const isUnplaced = ({ node, note }: Member): boolean => node === NO_NODE && note.joinsNext === undefined;

/** The members of a map, with each new one after the last one before it that is unconditional. */
export function withNewKeysOutside(members: readonly Member[], map: number, structure: TemplateStructure): Member[] {
  const ordered: Member[] = [];
  let conditional: Member[] = [];
  for (const member of members) {
    if (isUnplaced(member)) ordered.push(member);
    else if (member.node === NO_NODE ? conditional.length > 0 : !structure.isUnconditional(member.node, map)) {
      conditional.push(member);
    } else {
      for (const passed of conditional) ordered.push(passed);
      ordered.push(member);
      conditional = [];
    }
  }
  return ordered.concat(conditional);
}

/** How many of a gap's lines it takes to hold `count` lines with text. */
function linesHolding({ lines }: Gap, count: number): number {
  let taken = 0;
  for (let left = count; left > 0 && taken < lines.length; taken++) if (!isBlank(lines[taken])) left--;
  return taken;
}

/** Moves lines with directives between the gaps of a plan, so that they pass its new members. */
class GapShifter {
  private readonly placements: Placement[];
  private closing: Gap;

  constructor(
    private readonly plan: Plan,
    private readonly frame: Frame,
    private readonly outline: Outline,
    private readonly structure: TemplateStructure,
  ) {
    this.placements = [...plan.placements];
    this.closing = plan.closing;
  }

  shift(): Plan {
    const { placements } = this;
    for (let start = 0; start < placements.length; start++) {
      if (!isUnplaced((placements[start] as Placement).member)) continue;
      let end = start + 1;
      while (end < placements.length && !placements[end]?.cell) end++;
      const previous = placements[start - 1]?.cell;
      if (start === 0) this.putBeforeOpeners(end);
      else if (previous && !this.frame.isMap) this.putAfterClosers(previous, start, end);
      start = end;
    }
    return { ...this.plan, placements, closing: this.closing };
  }

  private gapAt(index: number): Gap {
    return this.placements[index]?.gap ?? this.closing;
  }

  private setLines(index: number, lines: readonly string[]): void {
    const old = this.gapAt(index);
    const eol = index === 0 ? old.eol : old.eol || this.plan.spacing.eol;
    const gap = { ...old, breaks: true, eol, lines, bare: old.bare && { ...old.bare, lines } };
    const placement = this.placements[index];
    if (placement) this.placements[index] = { ...placement, gap };
    else this.closing = gap;
  }

  /** The number of lines with text, in the parsed gaps from `first` on, that start before `offset`. */
  private textLinesBefore(first: number, offset: number): number {
    const { start, cells, gaps } = layoutOf(this.outline, this.frame.node);
    let count = 0;
    for (let index = first; index < gaps.length; index++) {
      const { head, eol, lines } = gaps[index] as Gap;
      let at = (cells[index - 1]?.to ?? start) + head.length + eol.length;
      for (const line of lines) {
        if (at >= offset) return count;
        if (!isBlank(line)) count++;
        at += line.length;
      }
      if (at >= offset) break;
    }
    return count;
  }

  /** The new members before `end` come first. The gap before them may open a block, or hold those of deleted members. */
  private putBeforeOpeners(end: number): void {
    const { outline, frame, structure } = this;
    const { start, cells } = layoutOf(outline, frame.node);
    const first = cells[0] as Cell;
    const block = structure.innerBlockAt(frame.node, first.start);
    if (block && block.from < start + this.gapAt(0).head.length) throw this.noPlace(block.from);
    const next = this.placements[end]?.cell;
    if (!block && !(next && structure.innerBlockAt(frame.node, next.start))) return;
    const { lines } = this.gapAt(0);
    const opening = outline.source.lineStart(block?.from ?? first.from);
    const before = linesHolding(this.gapAt(0), this.textLinesBefore(0, opening));
    if (before === lines.length) throw this.noPlace(block?.from ?? first.start);
    // Comments above the block stay with it, unless they are the document's header.
    const uncommented = lines.slice(0, before).findLastIndex((line) => !line.trimStart().startsWith("#")) + 1;
    const isHeader = frame.node === outline.root && lines.slice(0, uncommented).every(isBlank);
    const kept = isHeader ? before : uncommented;
    this.setLines(0, lines.slice(0, kept));
    const following = this.gapAt(end).lines;
    this.setLines(end, [...lines.slice(kept), ...(following.every(isBlank) ? [] : following)]);
  }

  /** The new items from `start` to `end` follow `previous`. They go after the blocks that end before the next item. */
  private putAfterClosers(previous: Cell, start: number, end: number): void {
    const { outline, frame, structure } = this;
    const limit = this.placements[end]?.cell?.start ?? Number.POSITIVE_INFINITY;
    const block = structure.innerBlockAt(frame.node, previous.start, limit);
    if (!block || block.to <= previous.to) return;
    if (lineEnd(outline.text, block.to) > layoutOf(outline, frame.node).end) throw this.noPlace(block.from);
    const { lines } = this.gapAt(end);
    const passed = linesHolding(this.gapAt(end), this.textLinesBefore(previous.index + 1, block.to));
    this.setLines(start, lines.slice(0, passed));
    if (passed === lines.length && end === this.placements.length && !frame.isFlow)
      this.closing = { ...this.closing, breaks: false, lines: [] };
    else this.setLines(end, lines.slice(passed));
  }

  private noPlace(offset: number): Error {
    return refusal(this.outline, offset, "There is no place for the new entry outside this condition or loop");
  }
}

export function withNewMembersOutside(plan: Plan, frame: Frame, outline: Outline, structure: TemplateStructure): Plan {
  return new GapShifter(plan, frame, outline, structure).shift();
}
