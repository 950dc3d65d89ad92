/** Plans for collections that get a new layout. */

import { type KeptByMember, originOf } from "../../model/provenance/provenance.js";
import type { Container } from "../../model/values/types.js";
import { Kind } from "../../parse/nodes.js";
import type { Outline } from "../../parse/outline.js";
import type { Format } from "../../parse/settings.js";
import { commentTextsIn, translateComments } from "../comments/syntax.js";
import { arrange } from "./arrange.js";
import {
  dropLeadingBlanks,
  dropTrailingBlanks,
  type Gap,
  holdsText,
  inlineGap,
  isBlankText,
  lineGap,
  withoutComma,
} from "./gap.js";
import { layoutOf } from "./layout.js";
import type { Member } from "./members.js";
import type { Placement, Plan, Spacing } from "./plan.js";

/** Comments that no member owns, and "" for blank lines: a list before each member, and one after the last. */
export type LooseLines = readonly (readonly string[])[];

function linesIn(gap: Gap, outline: Outline, format: Format): string[] {
  const { head, lines, lead } = withoutComma(gap);
  const commentsOf = (text: string): string[] =>
    translateComments(commentTextsIn({ skeleton: text, format: outline.format }, 0, text.length), format);
  return [
    ...commentsOf(head),
    ...lines.flatMap((line) => (isBlankText(line) ? [""] : commentsOf(line))),
    ...commentsOf(lead),
  ];
}

/** The loose lines that a parsed container brings along when it is printed in another style or format. */
export function looseLinesOf(container: Container, members: readonly Member[], format: Format): LooseLines {
  const origin = originOf(container);
  const outline = origin?.source as Outline;
  if (!origin || outline.kind(origin.node) === Kind.Pair) return [];
  if (format === "json" || outline.format === "json") return [];
  // An emptied block collection leaves its comments where they were.
  if (members.length === 0 && outline.isBlock(origin.node)) return [];
  const { cells, gaps } = layoutOf(outline, origin.node);
  if (cells.length === 0) return [...members.map(() => []), linesIn(gaps[0] as Gap, outline, format)];
  // Merge keys are not printed, so their comments stay as if they had been deleted with `keepComments`.
  const merges = cells.map(({ node }) => node).filter((node) => outline.isMerge(node));
  const kept: KeptByMember | undefined = merges.length > 0 ? new Map(origin.keptComments) : origin.keptComments;
  for (const node of merges) kept?.set(node, { place: { source: outline, node, parent: origin.node } });
  const { placements, closing } = arrange(
    members,
    outline,
    origin.node,
    { eol: "\n", indent: "", closeIndent: "", space: "" },
    kept,
  );
  return [...placements.map(({ gap }) => gap), closing].map((gap, index) => {
    const lines = linesIn(gap, outline, format);
    if (index === placements.length) return dropTrailingBlanks(lines);
    return index === 0 ? dropLeadingBlanks(lines) : lines;
  });
}

export const hasLooseComments = (loose: LooseLines): boolean => loose.some((lines) => !lines.every(isBlankText));

/** A member on each line. */
export function planLines(
  members: readonly Member[],
  spacing: Spacing,
  loose: LooseLines,
  trailingComma = false,
): Plan {
  const { eol, indent, closeIndent } = spacing;
  const gapAt = (index: number, lead: string): Gap =>
    lineGap(
      eol,
      lead,
      (loose[index] ?? []).map((line) => (line && indent + line) + eol),
    );
  const placements = members.map((member, index) => ({ gap: gapAt(index, indent), member }));
  return { placements, closing: gapAt(members.length, closeIndent), trailingComma, spacing, isReordering: false };
}

/** All members on one line. */
export function planInline(members: readonly Member[], spacing: Spacing, padding: string): Plan {
  const [edge, between] = [inlineGap(members.length > 0 ? padding : ""), inlineGap(spacing.space)];
  const placements = members.map((member, index) => ({ gap: index === 0 ? edge : between, member }));
  return { placements, closing: edge, trailingComma: false, spacing, isReordering: false };
}

export const isOnOneLine = ({ placements, closing }: Plan): boolean =>
  !closing.breaks && placements.every(({ gap }) => !gap.breaks);

/** Gives a collection on one line a line for each member, as comments need. */
export function spreadOverLines(plan: Plan): Plan {
  const { eol, indent, closeIndent } = plan.spacing;
  const placements = plan.placements.map((placement) => ({ ...placement, gap: lineGap(eol, indent) }));
  return { ...plan, placements, closing: lineGap(eol, closeIndent) };
}

export function withOpening(plan: Plan, open: (gap: Gap) => Gap): Plan {
  const placements = plan.placements.map(
    (placement, index): Placement => (index === 0 ? { ...placement, gap: open(placement.gap) } : placement),
  );
  return { ...plan, placements };
}

/** Fills empty brackets, keeping the comments that are between them. */
export function withInnerComments(plan: Plan, inner: Gap): Plan {
  if (!holdsText(inner) && isBlankText(inner.lead)) return plan;
  const { eol, indent } = plan.spacing;
  const lines = isBlankText(inner.lead) ? inner.lines : [...inner.lines, inner.lead + eol];
  return withOpening(plan, (gap) =>
    gap.breaks ? { ...lineGap(eol, indent, lines), head: inner.head.trimEnd() } : inner,
  );
}
