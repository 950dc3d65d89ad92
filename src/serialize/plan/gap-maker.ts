import type { KeptByMember } from "../../model/provenance/provenance.js";
import { breakAt, indentBefore, lineEnd } from "../../parse/lines.js";
import { NO_NODE } from "../../parse/nodes.js";
import type { Outline } from "../../parse/outline.js";
import { commentsLeftBy } from "../comments/owned.js";
import {
  dropLeadingBlanks,
  dropTrailingBlanks,
  type Gap,
  holdsText,
  inlineGap,
  isBlankText,
  joinLines,
  lineGap,
  withoutComma,
} from "./gap.js";
import type { Cell, Layout } from "./layout.js";
import type { Spacing } from "./plan.js";

/** In comma-first style, where `model` starts its line with a comma, gives `gap` that comma too. */
function withLeadingComma(gap: Gap, model: Gap): Gap {
  const isCommaFirst = model.bare !== undefined && model.bare.lead !== model.lead;
  return isCommaFirst ? { ...gap, lead: model.lead, bare: gap } : gap;
}

/**
 * Makes the gaps of a changed collection out of those it was parsed with. Gap `n` lies before the member at position
 * `n`. `previous` is the last position that is still filled, or -1.
 */
export class GapMaker {
  private readonly isFlow: boolean;
  /** Whether every pair of members has a blank line between them. */
  private readonly isSpaced: boolean;

  constructor(
    private readonly outline: Outline,
    node: number,
    private readonly layout: Layout,
    private readonly spacing: Spacing,
    private readonly keptComments: KeptByMember | undefined,
  ) {
    this.isFlow = !outline.isBlock(node);
    const inner = layout.gaps.slice(1, -1);
    this.isSpaced = inner.length > 0 && inner.every((gap) => isBlankText(gap.lines[0]));
  }

  parsed(index: number): Gap {
    return this.layout.gaps[index] as Gap;
  }

  /** One gap for all that lay between two positions. `filledCount` is how many positions are still filled. */
  between(previous: number, position: number, filledCount: number): Gap {
    if (position === previous + 1) return this.parsed(position);
    return previous < 0 ? this.opening(position, filledCount) : this.merged(previous + 1, position);
  }

  /** The gap after the last member. Free comments among the deleted members at the end stay. */
  closing(previous: number): Gap {
    const end = this.layout.cells.length;
    // Gap 0 is already written, before the first member.
    const first = this.parsed(Math.max(previous + 1, 1));
    const last = this.parsed(end);
    if (first === last && !this.keptComments) return last;

    const writtenCount = previous < 0 ? this.parsed(0).lines.length : 0;
    let lines = this.freeLines(previous + 1, end).slice(writtenCount);
    const freed = lines.slice(0, lines.length - last.lines.length);
    if (!holdsText(last) && !this.keepsBlankAtEnd(freed)) lines = [...dropTrailingBlanks(freed), ...last.lines];
    if (!last.breaks && lines.length === 0) return last;

    const lead = last.breaks ? withoutComma(last).lead : this.spacing.closeIndent;
    return lineGap(first.eol || last.eol || this.spacing.eol, lead, lines);
  }

  /** All that is left when no member is: the free comments. */
  emptied(): Gap {
    const first = this.parsed(0);
    const all = this.freeLines(0, this.layout.cells.length);
    const lines = dropLeadingBlanks(dropTrailingBlanks(all));
    if (lines.length === 0 && isBlankText(first.head)) return inlineGap("");
    const gap = lineGap(first.eol || this.spacing.eol, this.spacing.closeIndent, lines);
    return { ...gap, head: first.head.trimEnd() };
  }

  /** A new gap for a member that is added in gap number `split`. `cell` is the member's text, if it has any. */
  added(split: number, cell: Cell | undefined): Gap {
    const text = this.outline.skeleton;
    const { cells } = this.layout;
    // The nearest gap between two members shows the style. A single member has only the gap before it.
    const modelIndex = Math.min(Math.max(split, 1), cells.length - 1);
    const model = this.parsed(modelIndex);
    if (this.isFlow && !model.breaks) return inlineGap(modelIndex > 0 ? model.head : this.spacing.space);

    const neighbour = cells[Math.max(split - 1, 0)] as Cell;
    const eol = breakAt(text, neighbour.to) || model.eol || this.spacing.eol;
    const neighbourIndent = this.isFlow ? indentBefore(text, neighbour.start) : undefined;
    const indent = neighbourIndent || this.spacing.indent;
    const lead = model.bare ? model.bare.lead : indent;
    const needsBlankLine = this.isSpaced || this.hasDeepComment(cell, indent);
    return withLeadingComma(lineGap(eol, lead, needsBlankLine ? [eol] : []), model);
  }

  /** Without a blank line, a comment above `cell` that is deeper than `indent` would pass to the member before. */
  private hasDeepComment(cell: Cell | undefined, indent: string): boolean {
    if (this.isFlow || !cell) return false;
    const commentIndent = indentBefore(this.outline.skeleton, cell.from) ?? "";
    return commentIndent.length > indent.length;
  }

  /** The gap before the first member, when all before `position` are gone. */
  private opening(position: number, filledCount: number): Gap {
    const first = this.parsed(0);
    let lines = this.freeLines(0, position);
    // The blank line that comes to the top stays only to keep a header comment apart from the new first member.
    const endsInHeader = first.lines.length > 0 && !isBlankText(first.lines.at(-1));
    const isMembersBlank = this.isSpaced && filledCount > 1 && !this.layout.cells[position]?.hasCommentsAbove;
    if (!endsInHeader || isMembersBlank) {
      const freed = lines.slice(first.lines.length);
      lines = [...first.lines, ...dropLeadingBlanks(freed)];
    }
    if (first.breaks) return { ...first, lines };
    return lines.length > 0 ? this.breaking(this.parsed(position), lines) : first;
  }

  /** Gaps `from` to `to` as one, which breaks the line if any of them did. */
  private merged(from: number, to: number): Gap {
    const first = this.parsed(from);
    const last = this.parsed(to);
    const lines = this.freeLines(from, to);
    const withBreak = last.breaks ? last : this.layout.gaps.slice(from, to).find((gap) => gap.breaks);
    if (!withBreak && lines.length === 0) return first;
    const model = withBreak ?? first;
    const eol = first.eol || model.eol || this.spacing.eol;
    return withLeadingComma({ ...this.breaking(model, lines), eol }, model);
  }

  /** A gap that holds `lines` and starts a new line, indented like `model` if that starts one too. */
  private breaking(model: Gap, lines: readonly string[]): Gap {
    const lead = model.breaks ? withoutComma(model).lead : this.spacing.indent;
    return lineGap(model.eol || this.spacing.eol, lead, lines);
  }

  /** The lines of gaps `from` to `to`, with the kept comments of the deleted members between them. */
  private freeLines(from: number, to: number): string[] {
    const lines: string[] = [];
    for (let index = from; index <= to; index++) {
      joinLines(lines, withoutComma(this.parsed(index)).lines);
      const node = index < to ? (this.layout.cells[index] as Cell).node : NO_NODE;
      const kept = this.keptComments?.get(node);
      for (const comment of kept ? commentsLeftBy(kept, this.outline.format) : [])
        lines.push(this.spacing.indent + comment + this.spacing.eol);
    }
    return lines;
  }

  /** Whether a blank line must end `lines`, so that a free comment is not taken over by what follows the collection. */
  private keepsBlankAtEnd(lines: readonly string[]): boolean {
    if (this.isFlow || lines.every(isBlankText)) return false;
    const { skeleton: text, to } = this.outline;
    const nextLine = this.layout.end + breakAt(text, this.layout.end).length;
    return nextLine < to && !isBlankText(text.slice(nextLine, lineEnd(text, nextLine)));
  }
}
