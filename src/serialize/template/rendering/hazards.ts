/** What an edit would break only once the engine has run, which reading the new text back cannot show. */
import { isSaltName } from "../../../parse/detect-format.js";
import { countBefore } from "../../../parse/spans.js";
import type { BlockBranch } from "../../../parse/yaml/template/blocks.js";
import { MARKS_ONLY, type TrimOptions, trimOptionsFor } from "../../../parse/yaml/template/trimming.js";
import { strayAnnotation } from "./annotations.js";
import { misalignedEntries, newMisalignments } from "./columns.js";
import { newOddCommas } from "./commas.js";
import { disturbedContinuation } from "./continued-values.js";
import { joinedEntries, newJoins } from "./joined-text.js";
import { newRepeats } from "./loops.js";
import type { Hazard, Origins, TemplateView } from "./template-view.js";

/**
 * Gives a test of whether, under `options`, the template is sure to be rendered wrongly whenever the text at an offset
 * is rendered.
 */
function breakageUnder(view: TemplateView, options: TrimOptions): (offset: number) => boolean {
  const { outline, structure } = view;
  const misaligned = misalignedEntries(view, options).filter(({ isCertain }) => isCertain);
  const faults = [...joinedEntries(view, options), ...misaligned.map(({ offset }) => offset)];
  // Salt trims nothing by default, so a fault in any branch is proof enough that these options are not in use.
  if (faults.length > 0 && options !== MARKS_ONLY && isSaltName(outline.source.filename ?? "")) return () => true;
  const broken = new Set(faults.map((offset) => structure.branchAt(offset)));
  const isBroken = (branch: BlockBranch | undefined): boolean =>
    broken.has(branch) || (branch !== undefined && isBroken(branch.outer));
  return (offset) => isBroken(structure.branchAt(offset));
}

/**
 * The first new hazard under any options that the engine may have. Options under which that part of the template was
 * broken before the edit cannot be the ones in use, so their hazards do not count, unless it was broken under all.
 */
function trimmingHazard(before: TemplateView, after: TemplateView, origins: Origins): Hazard | undefined {
  const candidates = trimOptionsFor(before.template.allActions);
  const hazards = candidates.map((options) => [
    ...newJoins(before, after, options),
    ...newMisalignments(before, after, origins, options),
  ]);
  if (hazards.every((list) => list.length === 0)) return undefined;
  const breakages = candidates.map((options) => breakageUnder(before, options));
  const matters = ({ offset }: Hazard, index: number): boolean => {
    const oldOffset = before.directives[countBefore(after.directives, offset) - 1]?.to ?? 0;
    const wasBroken = breakages.map((isBrokenAt) => isBrokenAt(oldOffset));
    return !wasBroken[index] || wasBroken.every(Boolean);
  };
  return hazards.flatMap((list, index) => list.filter((hazard) => matters(hazard, index)))[0];
}

/** The first hazard that an edit has brought about. Both views must have the same directives. */
export function findHazard(before: TemplateView, after: TemplateView, origins: Origins): Hazard | undefined {
  return (
    disturbedContinuation(before, after, origins) ??
    strayAnnotation(before, after, origins) ??
    newRepeats(before, after)[0] ??
    newOddCommas(before, after)[0] ??
    trimmingHazard(before, after, origins)
  );
}
