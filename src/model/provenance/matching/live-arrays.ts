/** Anyone may change an array directly. This works out which item is which afterwards, and changes nothing. */
import { isAsKnown, knownItems } from "../../values/items.js";
import { convertItem } from "../../values/pushed.js";
import type { Slot } from "../../values/slot.js";
import type { JsonValue } from "../../values/types.js";
import { matchItems } from "./matcher.js";

/** Makes the slot of an item that took the place of `old`. `isCertain` if it is known to be a version of that. */
export type Assign = (old: Slot, incoming: Slot, isCertain: boolean) => Slot;

/** The array's items now. Those that are still there keep their slots. */
export function reconcile(array: JsonValue[], assign: Assign): readonly Slot[] {
  const known = knownItems(array) ?? [];
  if (isAsKnown(array, known)) return known;
  const items = Array.from(array, (_, index) => convertItem(array, index));
  const matches = matchItems(
    known.map((item) => item.value),
    items.map((item) => item.value),
  );
  return items.map((item, index) => {
    const match = matches[index];
    const old = match && match.likeness !== "nearby" ? known[match.oldIndex] : undefined;
    if (!old) return item;
    return Object.is(old.value, array[index]) ? old : assign(old, item, match?.likeness === "same");
  });
}
