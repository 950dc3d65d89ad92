/** Arrays are plain and anyone may change them. These functions keep track of which item is which. */
import { matchEqual, matchReplaced } from "../../base/matching.js";
import { type ArrayRecord, attachRecord, newSlot, recordOf, type Slot, store } from "../provenance/origin.js";
import { toValue } from "./to-value.js";
import type { JsonValue } from "./types.js";

function knownItems(record: ArrayRecord | undefined): Slot[] {
  if (record?.items || !record?.origin || !record.parsed) return record?.items ?? [];
  const nodes = record.origin.source.children(record.origin.node);
  return record.parsed.map((value, index) => ({ value, node: nodes[index] as number, note: undefined }));
}

/** The array's items now: containers are recognised by identity, scalars by value, the rest by position. */
export function itemsOf(array: readonly JsonValue[]): Slot[] {
  const known = knownItems(recordOf(array));
  const before = known.map((item) => item.value);
  return matchReplaced(matchEqual(before, array), known.length).map((match, index) => {
    const old = known[match];
    if (old && Object.is(old.value, array[index])) return old;
    const item = old ? { ...old } : newSlot(null);
    store(item, toValue(array[index], [index]));
    return item;
  });
}

/** Declares the array's items, and makes the array hold their values. */
export function setItems(array: JsonValue[], items: Slot[]): Slot[] {
  const record = recordOf(array) ?? attachRecord(array, { origin: undefined, parsed: undefined, items });
  record.items = items;
  record.parsed = undefined;
  items.forEach((item, index) => {
    if (!Object.is(array[index], item.value)) array[index] = item.value;
  });
  if (array.length > items.length) array.length = items.length;
  return items;
}

/** The items, to be changed in step with the array at `index`. O(1) unless the array was changed directly, other than by `push`. */
export function trackedItems(array: JsonValue[], index: number): Slot[] {
  const items = recordOf(array)?.items;
  if (
    items &&
    items.length > 0 &&
    items.length < array.length &&
    Object.is(items.at(-1)?.value, array[items.length - 1])
  ) {
    // Items were pushed, which is common enough between path edits to be worth catching up with cheaply.
    while (items.length < array.length) items.push(newSlot(toValue(array[items.length], [items.length])));
  }
  const inStep = items?.length === array.length && Object.is(items[index]?.value, array[index]);
  return items && inStep ? items : setItems(array, itemsOf(array));
}

export function insertItem(array: JsonValue[], index: number, item: Slot): void {
  trackedItems(array, index).splice(index, 0, item);
  array.splice(index, 0, item.value);
}

export function removeItem(array: JsonValue[], index: number): void {
  trackedItems(array, index).splice(index, 1);
  array.splice(index, 1);
}
