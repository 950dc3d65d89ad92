import { eachBuiltContainer, isSealed } from "../../values/deep-operations.js";
import { isDeferredSlot } from "../../values/json-hash.js";
import type { Slot } from "../../values/slot.js";
import type { Container } from "../../values/types.js";
import { itemsNow } from "../matching/live-arrays.js";
import { anchorOf } from "./note.js";

/**
 * The slots through which a container holds values, in the order of the text. Merges are included. Inherited entries
 * are not, and nor are entries whose value has not been built yet.
 */
export function ownSlots(container: Container): readonly Slot[] {
  if (Array.isArray(container)) return itemsNow(container, (_, given) => given);
  if (isSealed(container)) return [];
  return [...container.hash.writtenSlots()].filter((slot) => !isDeferredSlot(slot));
}

/** The slots at and below `slot` that are bound to an anchor, also those behind aliases. */
export function boundSlotsIn(slot: Slot): Slot[] {
  const found = anchorOf(slot) ? [slot] : [];
  const search = (container: Container): void => {
    for (const inner of ownSlots(container)) if (anchorOf(inner)) found.push(inner);
  };
  eachBuiltContainer(slot.value, search);
  return found;
}
