/** The items of an array as slots. Anyone may have changed it directly, and these functions change nothing. */

import { addToList } from "../../base/add-to-list.js";
import { recordOf } from "./array-record.js";
import { convertItem } from "./pushed.js";
import type { Slot } from "./slot.js";
import type { JsonValue } from "./types.js";

/** The items as they were parsed, or as the last path edit left them. */
export function knownItems(array: readonly JsonValue[]): Slot[] | undefined {
  const record = recordOf(array);
  if (record?.parsed) record.items ??= record.keeper?.parsedItems(record.parsed);
  return record?.items;
}

const isSameItem = (item: Slot | undefined, value: unknown): boolean =>
  item !== undefined && Object.is(item.value, value);

export const isAsKnown = (array: readonly JsonValue[], known: readonly Slot[]): boolean =>
  known.length === array.length && known.every((item, index) => isSameItem(item, array[index]));

/** The array's items now. Those that are still there keep their slots. */
export function itemsOf(array: JsonValue[]): readonly Slot[] {
  const keeper = recordOf(array)?.keeper;
  if (keeper) return keeper.items(array);
  // Without provenance only spellings are at stake, and equal numbers take theirs in turn.
  const known = new Map<unknown, Slot[]>();
  for (const item of knownItems(array)?.toReversed() ?? []) addToList(known, item.value, item);
  return Array.from(array, (value, index) => {
    const item = known.get(value)?.pop();
    return item && isSameItem(item, value) ? item : convertItem(array, index);
  });
}

/** A quick sign that, at `index`, nothing but `push` has changed the array since its items were `known`. */
export function isInStep(array: readonly JsonValue[], known: readonly Slot[], index: number): boolean {
  const last = known.length - 1;
  if (known.length > array.length) return false;
  const places = known.length === array.length ? [index] : [0, last, index];
  return places.every((at) => at < 0 || at > last || isSameItem(known[at], array[at]));
}

/** One of `itemsOf`. O(1) unless the array was changed directly, other than by `push`. */
export function itemAt(array: JsonValue[], index: number): Slot | undefined {
  if (index < 0 || index >= array.length) return undefined;
  const known = knownItems(array) ?? [];
  return isInStep(array, known, index) ? (known[index] ?? convertItem(array, index)) : itemsOf(array)[index];
}
