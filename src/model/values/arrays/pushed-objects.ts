/**
 * Plain objects that were pushed into an array. Reading one must not replace it, since the program may go on changing
 * the object, yet what `get` returns must be live. So a read makes a view: a `JsonMap` that stands for the object and
 * repeats each later change to it.
 *
 *     const o = { x: 1 };  doc.root.push(o);     - x: 3
 *     doc.get([0]).set("z", 2);                    z: 2
 *     o.x = 3;
 */

import { toSlot, toValue } from "../conversion/to-value.js";
import { isJsonMap } from "../map-class.js";
import { newSlot, type Slot } from "../slot.js";
import { isContainer, isMap, type JsonValue } from "../types.js";
import { ensureRecord, type PushedView, recordOf } from "./array-record.js";

/** Whether an item of an array is a value as it stands. */
export function isValue(item: unknown): item is JsonValue {
  if (typeof item === "object") return item === null || Array.isArray(item) || isJsonMap(item);
  return item !== undefined && typeof item !== "function" && typeof item !== "symbol";
}

/** Whether two conversions of one object are the same. */
function isSameState(a: JsonValue | undefined, b: JsonValue | undefined): boolean {
  if (Array.isArray(a) && Array.isArray(b) && a !== b) {
    return a.length === b.length && a.every((item, index) => isSameState(item, b[index]));
  }
  return isMap(a) && isMap(b) ? a.equals(b) : Object.is(a, b);
}

/**
 * Repeats in `view` the changes that led from `seen` to `now`, and leaves what was done to the view itself. New parts
 * are taken from `spare`, a second conversion of the object, because `now` must stay as it is for the next comparison.
 */
function catchUp(
  view: JsonValue | undefined,
  seen: JsonValue | undefined,
  now: JsonValue,
  spare: JsonValue,
): JsonValue {
  const areAllMaps = isMap(view) && isMap(seen) && isMap(now) && isMap(spare);
  if (!areAllMaps) return spare;
  for (const key of seen.keys()) if (!now.has(key)) view.delete(key);
  for (const link of spare.hash.links()) {
    const { key } = link;
    const current = now.getOrThrow(key);
    if (isSameState(seen.get(key), current)) continue;
    view.hash.setSlot(key, { ...link, value: catchUp(view.get(key), seen.get(key), current, link.value) });
  }
  const keys = [...now.keys()];
  const keptKeys = [...seen.keys()].filter((key) => now.has(key));
  const isReordered = keptKeys.some((key, index) => key !== keys[index]);
  if (isReordered) for (const key of keys) if (view.has(key)) view.moveToBack(key);
  return view;
}

function refreshView(view: PushedView, object: object, index: number): JsonValue {
  const now = toValue(object, [index]);
  if (!isSameState(view.seen, now)) view.value = catchUp(view.value, view.seen, now, toValue(object, [index]));
  view.seen = now;
  return view.value;
}

/** The item at `index` as a new slot. A pushed object gives its view if it has one, and is converted otherwise. */
export function convertItem(array: readonly JsonValue[], index: number): Slot {
  const item: unknown = array[index];
  if (isValue(item)) return newSlot(item);
  const view = recordOf(array)?.views?.get(item as object);
  return view ? newSlot(refreshView(view, item as object, index)) : toSlot(item, [index]);
}

/** The item at `index` for a caller to keep. A pushed object gets a view, so that each call gives the same value. */
export function liveItem(array: JsonValue[], index: number): JsonValue {
  const item: unknown = array[index];
  const { value } = convertItem(array, index);
  if (!isContainer(value)) return value;
  if (isMap(value)) value.nestedIn ??= array;
  if (value === item) return value;
  const record = ensureRecord(array);
  record.views ??= new WeakMap();
  const object = item as object;
  if (!record.views.has(object)) record.views.set(object, { value, seen: toValue(object, [index]) });
  return value;
}

/** The items, with pushed objects converted. If there are none, this is the array itself. */
export function valuesOf(array: JsonValue[]): JsonValue[] {
  const isReady = !array.includes(undefined as never) && array.every(isValue);
  return isReady ? array : Array.from(array, (_, index) => convertItem(array, index).value);
}
