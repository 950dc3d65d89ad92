/** Comments, tags and anchors: what must not pass from an item to another that merely takes its place. */
import { matchItems } from "../values/likeness.js";
import type { Held, Slot } from "../values/slot.js";
import { NO_NODE } from "../values/slot.js";
import { type Container, isContainer, type JsonValue } from "../values/types.js";
import { eachContainer } from "../values/walk.js";
import { noteOf } from "./note.js";
import { ownSlots } from "./own-slots.js";
import { originOf, placeOf, provenanceOf } from "./provenance.js";
import type { Place } from "./source.js";

export const mayHaveMarksAt = (place: Place | undefined): boolean =>
  place !== undefined && place.parent !== NO_NODE && place.source.mayHaveMarks(place.node, place.parent);

function hasNotedMarks(slot: Slot): boolean {
  const { above, beside, tag, anchor, from } = noteOf(slot);
  return Boolean(above?.length || beside?.length || tag || anchor) || mayHaveMarksAt(from);
}

function mayHaveMarks(held: Held): boolean {
  let found = hasNotedMarks(held.slot) || mayHaveMarksAt(placeOf(held));
  const search = (container: Container): void => {
    const origin = originOf(container);
    found ||= Boolean(provenanceOf(container)?.tag) || ownSlots(container).some(hasNotedMarks);
    if (container === held.slot.value && origin) found ||= origin.source.mayHaveMarks(origin.node, NO_NODE);
  };
  if (!found && isContainer(held.slot.value)) eachContainer(held.slot.value, search, true);
  return found;
}

export interface Predecessor<Old> {
  readonly old: Old;
  /** Whether the new item is known to be a version of the old one, so that a changed value may keep its tag. */
  readonly isCertain: boolean;
}

/** For each new item, the old one whose place in the text it takes. An unlike one will do if it has no marks. */
export function findPredecessors<Old extends Held>(
  olds: readonly Old[],
  values: readonly JsonValue[],
): (Predecessor<Old> | undefined)[] {
  const before = olds.map(({ slot }) => slot.value);
  return matchItems(before, values).map((match) => {
    const old = match && olds[match.oldIndex];
    if (!old) return undefined;
    const isKin = match.likeness === "same" || match.likeness === "alike";
    return isKin || !mayHaveMarks(old) ? { old, isCertain: match.likeness === "same" } : undefined;
  });
}
