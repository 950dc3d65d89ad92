/** The kept comments of deleted members that were never in the text. Those of parsed members stay in their gaps. */

import { provenanceOf } from "../../model/provenance/provenance.js";
import type { Slot } from "../../model/values/slot.js";
import type { Container } from "../../model/values/types.js";
import type { Format } from "../../parse/settings.js";
import { commentsLeftBy } from "../comments/owned.js";
import { type Gap, lineGap } from "./gap.js";
import { isOnOneLine, spreadOverLines } from "./new-plan.js";
import type { Plan } from "./plan.js";

/** The kept comments by the slot that they stand before; under undefined, those at the end. */
function keptBySlot(container: Container, format: Format): Map<Slot | undefined, string[]> {
  const kept = provenanceOf(container)?.keptComments;
  const lines = new Map<Slot | undefined, string[]>();
  for (const [member, comments] of kept ?? []) {
    if (typeof member === "number") continue;
    // What stood before this member now stands before the next.
    const before = [...(lines.get(member) ?? []), ...commentsLeftBy(comments, format)];
    lines.delete(member);
    if (before.length > 0) lines.set(comments.next, [...before, ...(lines.get(comments.next) ?? [])]);
  }
  return lines;
}

export const keptWithoutCell = (container: Container, format: Format): string[] =>
  provenanceOf(container)?.keptComments ? [...keptBySlot(container, format).values()].flat() : [];

/** Adds the kept comments to a plan, each before the member that followed it. If that is gone too, they come last. */
export function withKeptComments(given: Plan, container: Container, format: Format, isFlow: boolean): Plan {
  const lines = provenanceOf(container)?.keptComments && keptBySlot(container, format);
  if (!lines?.size) return given;
  const plan = isFlow && isOnOneLine(given) ? spreadOverLines(given) : given;
  const placements = plan.placements.map((placement) => {
    const kept = lines.get(placement.member.slot);
    lines.delete(placement.member.slot);
    return { ...placement, kept };
  });
  const { eol, indent, closeIndent } = plan.spacing;
  const last = [...lines.values()].flat().map((comment) => indent + comment + eol);
  const gap: Gap = plan.closing.breaks ? plan.closing : lineGap(eol, closeIndent);
  return { ...plan, placements, closing: last.length > 0 ? { ...gap, lines: [...last, ...gap.lines] } : plan.closing };
}
