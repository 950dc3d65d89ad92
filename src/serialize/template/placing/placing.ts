/** Puts the new members of a collection at places where they are rendered once, always, and on lines of their own. */
import { NO_NODE } from "../../../parse/nodes.js";
import type { YamlOutline } from "../../../parse/yaml/outline.js";
import type { TemplateStructure } from "../../../parse/yaml/template/structure.js";
import { templateRefusal } from "../../guards/template-refusals.js";
import type { Frame } from "../../plan/frame.js";
import { type Gap, isBlankText } from "../../plan/gap.js";
import { type Cell, type Layout, layoutOf } from "../../plan/layout.js";
import type { Member } from "../../plan/members.js";
import type { Placement, Plan } from "../../plan/plan.js";
import type { Caution } from "../caution.js";
import { type InsertionPoint, InsertionPoints } from "./insertion-points.js";
import { takesLineAt } from "./trial-member.js";

/** Each trial reads the whole template. */
const MAX_TRIALS = 12;

/** Whether a member is new, and was not placed before or after a key by name. */
export const isUnplaced = ({ node, note }: Member): boolean => node === NO_NODE && note.joinsNext === undefined;

/** The placing of the new members of one collection: first among the members, then among the directives. */
export class Placing {
  private readonly layout: Layout;
  private readonly chosen = new Map<Member, InsertionPoint>();
  private placements: Placement[] = [];
  private closing: Gap | undefined;

  constructor(
    private readonly host: YamlOutline,
    private readonly structure: TemplateStructure,
    private readonly frame: Frame,
    private readonly caution: Caution,
  ) {
    this.layout = layoutOf(host, frame.node);
  }

  /**
   * Chooses a place for each new member, and returns all members in the order in which they are written. `replaced` is
   * the node of a deleted item whose place the new items at the end take.
   */
  ordered(members: readonly Member[], replaced = NO_NODE): Member[] {
    const places = new InsertionPoints(this.host, this.structure, this.frame.node);
    const cells = members.map(({ node }) => this.layout.byNode.get(node));
    const nextFrom = (index: number) => cells.slice(index).find(Boolean) ?? this.layout.byNode.get(replaced);
    const ordered = [...members];
    let previous: Cell | undefined;
    let place: InsertionPoint | undefined;
    for (const [index, member] of members.entries()) {
      if (cells[index]) [previous, place] = [cells[index], undefined];
      if (!isUnplaced(member)) continue;
      place ??= this.choose(this.frame.isMap ? places.forKey(previous) : places.forItem(previous, nextFrom(index)));
      this.chosen.set(member, place);
      if (this.frame.isMap && place.gap !== (previous ? previous.index + 1 : 0)) this.moveTo(place, member, ordered);
    }
    return ordered;
  }

  /**
   * Adjusts the plan for the `ordered` members, so that each new one stands on the chosen side of the directives in its
   * gap.
   */
  withLinesShifted(plan: Plan): Plan {
    this.placements = [...plan.placements];
    this.closing = plan.closing;
    const { placements } = this;
    let previous: Cell | undefined;
    for (let start = 0; start < placements.length; start++) {
      const { member, cell } = placements[start] as Placement;
      previous = cell ?? previous;
      const place = this.chosen.get(member);
      if (!place) continue;
      let end = start + 1;
      while (end < placements.length && this.chosen.has((placements[end] as Placement).member)) end++;
      const passed = this.structure.template.directivesIn(previous?.to ?? this.layout.start, place.offset);
      const texts = passed.map(({ from, to }) => this.host.text.slice(from, to));
      if (start === 0) this.putFirst(texts, end, plan);
      else if (texts.length > 0) this.putAfter(texts, start, end, plan);
      if (this.needsEmptyLine(place)) this.setLines(start, [...this.gapAt(start).lines, plan.spacing.eol], plan);
      start = end - 1;
    }
    return { ...plan, placements, closing: this.closing };
  }

  private choose(candidates: readonly InsertionPoint[]): InsertionPoint {
    const isSafe = (place: InsertionPoint): boolean => this.isSafe(place);
    const place =
      (this.caution.triesPlaces ? candidates.slice(0, MAX_TRIALS).find(isSafe) : undefined) ?? candidates[0];
    if (!place) throw this.noPlace();
    return place;
  }

  /**
   * No trial line fits between brackets, or before a key that follows a dash. Such a place passes, and the review
   * decides.
   */
  private isSafe({ gap, offset }: InsertionPoint): boolean {
    const { host, frame, layout } = this;
    return frame.isFlow || (gap === 0 && !layout.gaps[0]?.breaks) || takesLineAt(host, frame.node, offset);
  }

  private needsEmptyLine(place: InsertionPoint): boolean {
    return this.caution.addsEmptyLine === true && !this.isSafe(place);
  }

  /** Moves a new key into the gap of its place, behind the new keys that are there already. */
  private moveTo({ gap }: InsertionPoint, member: Member, members: Member[]): void {
    members.splice(members.indexOf(member), 1);
    const isBefore = ({ node }: Member): boolean => (this.layout.byNode.get(node)?.index ?? gap) < gap;
    let index = members.findLastIndex(isBefore) + 1;
    while (members[index]?.node === NO_NODE && !members[index]?.note.joinsNext) index++;
    members.splice(index, 0, member);
  }

  private gapAt(index: number): Gap {
    return this.placements[index]?.gap ?? (this.closing as Gap);
  }

  private setLines(index: number, lines: readonly string[], { spacing }: Plan): void {
    const old = this.gapAt(index);
    const eol = index === 0 && old.breaks ? old.eol : old.eol || spacing.eol;
    const gap = { ...old, breaks: true, eol, lines, bare: old.bare && { ...old.bare, lines } };
    const placement = this.placements[index];
    if (placement) this.placements[index] = { ...placement, gap };
    else if (lines.length === 0 && !this.frame.isFlow) this.closing = { ...old, breaks: false, lines };
    else this.closing = gap;
  }

  /** How many of the `lines` it takes to hold the `directives`, which are given by their text. */
  private linesHolding(lines: readonly string[], directives: readonly string[]): number {
    let [line, at] = [0, 0];
    for (const directive of directives) {
      for (; line < lines.length && !lines[line]?.includes(directive, at); line++) at = 0;
      if (line === lines.length) throw this.noPlace();
      at = (lines[line] as string).indexOf(directive, at) + directive.length;
    }
    return directives.length > 0 ? line + 1 : 0;
  }

  /**
   * The new members before the index `end` open the collection. Splits the lines above its old first member, so that
   * only the `passed` directives stand before the new ones.
   */
  private putFirst(passed: readonly string[], end: number, plan: Plan): void {
    const { host, frame, structure, layout } = this;
    const first = this.gapAt(0);
    const following = this.gapAt(end).lines;
    const lines = [...first.lines, ...(following.every(isBlankText) ? [] : following)];
    const all = structure.template.directivesIn(layout.start, this.placements[end]?.cell?.start ?? layout.end);
    const next = all[passed.length];
    if (all.length === 0) return;
    const least = this.linesHolding(lines, passed);
    const nextText = next && host.text.slice(next.from, next.to);
    const nextLine = lines.findIndex((line, index) => index >= least && nextText && line.includes(nextText));
    const before = nextLine < 0 ? Math.max(first.lines.length, least) : nextLine;
    // Comments above a directive stay with it, unless they are the document's header.
    const isComment = (line: string, index: number): boolean => index >= least && line.trimStart().startsWith("#");
    const uncommented = lines.slice(0, before).findLastIndex((line, index) => !isComment(line, index)) + 1;
    const isHeader = frame.node === host.root && lines.slice(0, uncommented).every(isBlankText);
    const kept = isHeader || nextLine < 0 ? before : uncommented;
    if (kept === first.lines.length && isBlankText(first.lead)) return;
    this.setLines(0, lines.slice(0, kept), plan);
    this.setLines(end, lines.slice(kept), plan);
    if (isBlankText(first.lead)) return;
    // A directive on the line of the old first member stays before that.
    this.setLead(0, plan.spacing.indent);
    this.setLead(end, first.lead);
  }

  private setLead(index: number, lead: string): void {
    const placement = this.placements[index];
    if (placement) this.placements[index] = { ...placement, gap: { ...placement.gap, lead } };
  }

  /**
   * Moves the lines of the `passed` directives from behind the new members, which go from `start` to `end`, to before
   * them.
   */
  private putAfter(passed: readonly string[], start: number, end: number, plan: Plan): void {
    const { lines } = this.gapAt(end);
    const count = this.linesHolding(lines, passed);
    this.setLines(start, lines.slice(0, count), plan);
    this.setLines(end, lines.slice(count), plan);
  }

  private noPlace(): Error {
    const { host, layout, structure } = this;
    const offset = structure.template.directivesIn(layout.start, host.to)[0]?.from ?? layout.start;
    return templateRefusal(
      host,
      offset,
      "There is no place for the new entry outside this condition or loop; add it by hand",
    );
  }
}
