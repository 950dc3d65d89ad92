/** Comments, tags and anchors: what must not pass from an item to another that merely takes its place. */

import type { Held, Slot } from "../values/slot.js";
import { NO_NODE } from "../values/slot.js";
import { type Container, isContainer, type JsonValue } from "../values/types.js";
import { eachContainer } from "../values/walk.js";
import { type Match, matchItems } from "./matching/matcher.js";
import { tagOf } from "./meaning.js";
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

/** A scalar's tag, where it says that it has one or none. */
function tagLabel(held: Held): string | undefined {
  const tag = isContainer(held.slot.value) ? undefined : tagOf(held);
  return tag === null ? "" : tag?.name;
}

/** `matchItems` for slots, in which equal scalars are told apart by their tags. */
export function matchSlots(olds: readonly Held[], news: readonly Held[]): (Match | undefined)[] {
  const valuesIn = (items: readonly Held[]): JsonValue[] => items.map(({ slot }) => slot.value);
  const before = olds.map(tagLabel);
  const labels = before.some(Boolean) ? { before, now: news.map(tagLabel) } : undefined;
  return matchItems(valuesIn(olds), valuesIn(news), labels);
}

/** For each new item, the old one whose place in the text it takes. An unlike one will do if it has no marks. */
export function findPredecessors<Old extends Held>(
  olds: readonly Old[],
  news: readonly Held[],
): (Predecessor<Old> | undefined)[] {
  return matchSlots(olds, news).map((match) => {
    const old = match && olds[match.oldIndex];
    if (!old) return undefined;
    const isKin = match.likeness === "same" || match.likeness === "alike";
    return isKin || !mayHaveMarks(old) ? { old, isCertain: match.likeness === "same" } : undefined;
  });
}
