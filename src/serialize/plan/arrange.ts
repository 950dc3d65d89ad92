/** Decides which gap goes before each member once a collection's members have changed. */

import { breakAt, indentBefore, lineEnd } from "../../parse/lines.js";
import { NO_NODE } from "../../parse/nodes.js";
import type { Outline } from "../../parse/outline.js";
import { remarksOf } from "../comments/owned.js";
import {
  dropLeadingBlanks,
  dropTrailingBlanks,
  type Gap,
  hasText,
  inlineGap,
  isBlank,
  joinLines,
  lineGap,
  withoutComma,
} from "./gap.js";
import { type Cell, type Layout, layoutOf } from "./layout.js";
import type { Member } from "./members.js";

export interface Placement {
  readonly gap: Gap;
  readonly member: Member;
  /** The member's text in the source; without it the member is printed. */
  readonly cell?: Cell | undefined;
}

/** What new gaps are made of. */
export interface Spacing {
  readonly eol: string;
  /** Before a member that starts a line. */
  readonly indent: string;
  /** Before a closing bracket that starts a line. */
  readonly closeIndent: string;
  /** After a comma on one line. */
  readonly space: string;
}

export interface Plan {
  readonly placements: readonly Placement[];
  readonly closing: Gap;
  readonly trailingComma: boolean;
  readonly spacing: Spacing;
  /** Whether members only changed places. */
  readonly isReordering: boolean;
}

/** The parsed members that keep a place in the text; a sort deals them out among these places anew. */
function settledMembers(members: readonly Member[]): Set<Member> {
  const parsed = members.filter(({ node }) => node !== NO_NODE);
  const limits = new Array<number>(parsed.length + 1).fill(Number.POSITIVE_INFINITY);
  for (let index = parsed.length - 1; index >= 0; index--) {
    const { node, note } = parsed[index] as Member;
    limits[index] = note?.moved ? (limits[index + 1] as number) : node;
  }
  let previous = NO_NODE;
  const isSettled = ({ node, note }: Member, index: number): boolean => {
    if (note?.moved && !(previous < node && node < (limits[index] as number))) return false;
    previous = node;
    return true;
  };
  return new Set(parsed.filter(isSettled));
}

class Arranger {
  private readonly layout: Layout;
  private readonly isFlow: boolean;
  /** Whether every pair of members has a blank line between them. */
  private readonly isSpaced: boolean;

  constructor(
    private readonly outline: Outline,
    private readonly node: number,
    private readonly spacing: Spacing,
    private readonly keptComments: ReadonlySet<number> | undefined,
  ) {
    this.layout = layoutOf(outline, node);
    this.isFlow = !outline.isBlock(node);
    const between = this.layout.gaps.slice(1, -1);
    this.isSpaced = between.length > 0 && between.every((gap) => isBlank(gap.lines[0]));
  }

  plan(members: readonly Member[]): Plan {
    const { cells, byNode } = this.layout;
    const settled = settledMembers(members);
    const places = [...settled].map(({ node }) => (byNode.get(node) as Cell).index).sort((a, b) => a - b);
    const placements: Placement[] = [];
    let [taken, previous] = [0, -1];
    let gap: Gap | undefined;
    for (const member of members) {
      const place = places[taken];
      const isSettled = settled.has(member);
      const cell = byNode.get(member.node);
      // The gap of the next place goes before the first member that belongs with that place.
      if (!gap && (isSettled || placements.length === 0 || (member.note?.joinsNext && place !== undefined))) {
        gap = place === undefined ? this.gap(0) : this.gapBetween(previous, place, places.length);
        placements.push({ gap: placements.length === 0 ? withoutComma(gap) : gap, member, cell });
      } else placements.push({ gap: this.separator(gap ? (place ?? 0) : previous + 1, cell), member, cell });
      if (isSettled) [taken, previous, gap] = [taken + 1, place as number, undefined];
    }
    const trailingComma = (cells.at(-1) as Cell).comma >= 0 || this.gap(cells.length).bare !== undefined;
    const closing = members.length === 0 ? this.emptied() : this.gapToEnd(previous);
    const isReordering = settled.size === cells.length && members.length === cells.length;
    return { placements, closing, trailingComma, spacing: this.spacing, isReordering };
  }

  private gap(index: number): Gap {
    return this.layout.gaps[index] as Gap;
  }

  /** The free lines from gap `first` to gap `last`, with the kept comments of the members between them. */
  private linesOf(first: number, last: number): string[] {
    const { outline, node: parent, spacing } = this;
    const lines: string[] = [];
    for (let index = first; index <= last; index++) {
      joinLines(lines, withoutComma(this.gap(index)).lines);
      const node = index < last ? (this.layout.cells[index] as Cell).node : NO_NODE;
      if (!this.keptComments?.has(node)) continue;
      const { above, beside, below } = remarksOf({ source: outline, node, parent }, undefined, outline.format);
      for (const comment of [...above, ...beside, ...below]) lines.push(spacing.indent + comment + spacing.eol);
    }
    return lines;
  }

  /** One gap for all that lay between two places whose members in between are gone. */
  private gapBetween(previous: number, place: number, placeCount: number): Gap {
    const [first, last] = [this.gap(previous + 1), this.gap(place)];
    if (first === last) return first;
    let lines = this.linesOf(previous + 1, place);
    if (previous < 0) {
      const added = lines.slice(first.lines.length);
      const isOwnBlank = this.isSpaced && placeCount > 1 && !this.layout.cells[place]?.hasCommentsAbove;
      const keepsHeaderApart = first.lines.length > 0 && !isBlank(first.lines.at(-1)) && !isOwnBlank;
      lines = keepsHeaderApart ? lines : [...first.lines, ...dropLeadingBlanks(added)];
      return first.breaks ? { ...first, lines } : lines.length > 0 ? this.breaking(last, lines) : first;
    }
    const shape = last.breaks ? last : this.layout.gaps.slice(previous + 1, place).find((gap) => gap.breaks);
    if (!shape && lines.length === 0) return first;
    const merged = { ...this.breaking(shape ?? first, lines), eol: first.eol || shape?.eol || this.spacing.eol };
    return this.withLeadingComma(merged, shape ?? first);
  }

  private gapToEnd(previous: number): Gap {
    const end = this.layout.cells.length;
    const [first, last] = [this.gap(Math.max(previous + 1, 1)), this.gap(end)];
    if (first === last && !this.keptComments) return last;
    const before = this.linesOf(previous + 1, end).slice(previous < 0 ? this.gap(0).lines.length : 0);
    const free = before.slice(0, before.length - last.lines.length);
    const lines = hasText(last) || this.keepsBlankAtEnd(free) ? before : [...dropTrailingBlanks(free), ...last.lines];
    if (!last.breaks && lines.length === 0) return last;
    const lead = last.breaks ? withoutComma(last).lead : this.spacing.closeIndent;
    return lineGap(first.eol || last.eol || this.spacing.eol, lead, lines);
  }

  /** A comment that was set apart must not end up directly above whatever follows a block collection. */
  private keepsBlankAtEnd(lines: readonly string[]): boolean {
    const { text, to } = this.outline;
    const next = this.layout.end + breakAt(text, this.layout.end).length;
    return !this.isFlow && !lines.every(isBlank) && next < to && !isBlank(text.slice(next, lineEnd(text, next)));
  }

  private emptied(): Gap {
    const first = this.gap(0);
    const lines = dropLeadingBlanks(dropTrailingBlanks(this.linesOf(0, this.layout.cells.length)));
    if (lines.length === 0 && isBlank(first.head)) return inlineGap("");
    return { ...lineGap(first.eol || this.spacing.eol, this.spacing.closeIndent, lines), head: first.head.trimEnd() };
  }

  private breaking(shape: Gap, lines: readonly string[]): Gap {
    return lineGap(shape.eol || this.spacing.eol, shape.breaks ? this.leadOf(shape) : this.spacing.indent, lines);
  }

  private leadOf(gap: Gap): string {
    return withoutComma(gap).lead;
  }

  /** Keeps comma-first style. */
  private withLeadingComma(gap: Gap, model: Gap): Gap {
    return model.bare && model.bare.lead !== model.lead ? { ...gap, lead: model.lead, bare: gap } : gap;
  }

  /** A new gap to go before `next`, where a member is added in gap number `split`. */
  private separator(split: number, next: Cell | undefined): Gap {
    const { text } = this.outline;
    const { cells } = this.layout;
    const index = Math.min(Math.max(split, 1), cells.length - 1);
    const model = this.gap(index);
    if (this.isFlow && !model.breaks) return inlineGap(index > 0 ? model.head : this.spacing.space);
    const neighbour = cells[Math.max(split - 1, 0)] as Cell;
    const eol = breakAt(text, neighbour.to) || model.eol || this.spacing.eol;
    const indent = (this.isFlow && indentBefore(text, neighbour.start)) || this.spacing.indent;
    // Without a blank line, a deeper comment above `next` would pass to the member before it.
    const hasDeepComment = !this.isFlow && next && (indentBefore(text, next.from)?.length ?? 0) > indent.length;
    const gap = lineGap(eol, model.bare ? this.leadOf(model) : indent, this.isSpaced || hasDeepComment ? [eol] : []);
    return this.withLeadingComma(gap, model);
  }
}

/** Plans the text of a parsed collection that had members, for the members it has now. */
export function arrange(
  members: readonly Member[],
  outline: Outline,
  node: number,
  spacing: Spacing,
  keptComments: ReadonlySet<number> | undefined,
): Plan {
  return new Arranger(outline, node, spacing, keptComments).plan(members);
}
