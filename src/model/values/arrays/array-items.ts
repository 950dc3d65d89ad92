/** The items of an array as slots. Anyone may have changed it directly, and these functions change nothing. */

import { addToList } from "../../../base/add-to-list.js";
import type { Slot } from "../slot.js";
import type { JsonValue } from "../types.js";
import { keeperOf, recordOf } from "./array-record.js";
import { convertItem } from "./pushed-objects.js";

/** The items as they were parsed, or as the last path edit left them. */
export function knownItems(array: JsonValue[]): Slot[] | undefined {
  const record = recordOf(array);
  if (record?.parsed) record.items ??= keeperOf(array)?.parsedItems(array, record.parsed);
  return record?.items;
}

/** The array's items as slots. An item that the array had at the last path edit keeps its slot. */
export function itemsOf(array: JsonValue[]): readonly Slot[] {
  const keeper = keeperOf(array);
  if (keeper) return keeper.items(array);
  // Without provenance a slot has only a number's spelling to keep, so equal values take the known slots in turn.
  const known = new Map<unknown, Slot[]>();
  for (const item of knownItems(array)?.toReversed() ?? []) addToList(known, item.value, item);
  return Array.from(array, (value, index) => {
    const item = known.get(value)?.pop();
    return item && Object.is(item.value, value) ? item : convertItem(array, index);
  });
}

/** The same as `itemsOf(array)[index]`, but most often in O(1). */
export function itemAt(array: JsonValue[], index: number): Slot | undefined {
  if (index < 0 || index >= array.length) return undefined;
  const keeper = keeperOf(array);
  if (keeper) return keeper.itemAt(array, index);
  const known = knownItems(array);
  if (!known) return convertItem(array, index);
  return Object.is(known[index]?.value, array[index]) ? known[index] : itemsOf(array)[index];
}
