/** Jobs on a value and all that is below it. */
import { withinEngineLimits } from "../../base/errors.js";
import type { Undo } from "../../base/journal.js";
import { itemsOf, knownItems } from "./arrays/array-items.js";
import { arrayOf, keeperOf, recordOf } from "./arrays/array-record.js";
import { isValue, liveItem, valuesOf } from "./arrays/pushed-objects.js";
import { isJsonMap, newMap } from "./map-class.js";
import type { Slot } from "./slot.js";
import { type Container, isContainer, isMap, type JsonValue } from "./types.js";

/** Whether a map is unread and its text has no anchor or alias, so that nothing can have changed or reach into it. */
export const isSealed = (container: Container): boolean =>
  !Array.isArray(container) && container.isUnread && !container.keeper?.hasReferences(container);

/** Visits each container once, in document order, and also the maps that are merged with `<<`. */
export function eachContainer(root: unknown, visit: (container: Container) => void, skipsSealed = false): void {
  const seen = new Set<unknown>();
  const pending = [root];
  while (pending.length > 0) {
    const container = pending.pop();
    if (!(isJsonMap(container) || Array.isArray(container)) || seen.has(container)) continue;
    seen.add(container);
    visit(container);
    if (Array.isArray(container)) {
      const views = recordOf(container)?.views;
      for (let index = container.length - 1; index >= 0; index--) {
        pending.push(views?.get(container[index])?.value ?? container[index]);
      }
    } else if (!(skipsSealed && isSealed(container))) {
      for (const link of container.hash.links().reverse())
        if (!(skipsSealed && link.isDeferred)) pending.push(link.value);
      for (const merge of container.hash.merges) pending.push(merge.value);
    }
  }
}

/** Like `eachContainer`, but builds nothing: it stays out of sealed maps and skips deferred entries. */
export const eachBuiltContainer = (root: unknown, visit: (container: Container) => void): void =>
  eachContainer(root, visit, true);

export function someBuiltContainer(root: Container, test: (container: Container) => boolean): boolean {
  let found = false;
  eachBuiltContainer(root, (container) => (found ||= test(container)));
  return found;
}

/** Whether `target` is `value` or lies anywhere below it. */
export const isOrContains = (value: JsonValue, target: Container): boolean =>
  isContainer(value) && someBuiltContainer(value, (container) => container === target);

/** Sets `nestedIn` of the maps in `value`, which `holder`, a container without a keeper, has taken. */
export function markNested(value: JsonValue, holder: Container): void {
  if (isMap(value)) value.nestedIn ??= holder;
  if (!isContainer(value) || keeperOf(value)) return;
  const nestChildren = (container: Container): void => {
    if (keeperOf(container)) return;
    for (const child of container.values()) if (isJsonMap(child)) child.nestedIn ??= container;
  };
  eachBuiltContainer(value, nestChildren);
}

/** How many levels of collections a value has. */
export function depthOf(root: JsonValue): number {
  const depths = new Map<Container, number>();
  const measure = (value: JsonValue): number => {
    if (!isContainer(value)) return 0;
    let depth = depths.get(value) ?? 0;
    if (depth > 0) return depth;
    for (const child of Array.isArray(value) ? valuesOf(value) : value.values())
      depth = Math.max(depth, measure(child));
    depths.set(value, depth + 1);
    return depth + 1;
  };
  return isContainer(root) ? withinEngineLimits(() => measure(root)) : 0;
}

/** A new container of the same kind and keys, with a slot from `change` for each of this one's. */
export function mapSlots(container: Container, change: (slot: Slot) => Slot): Container {
  if (Array.isArray(container)) return arrayOf(itemsOf(container).map(change));
  const map = newMap();
  for (const link of container.hash.links()) map.hash.append(link.key, change(link));
  return map;
}

/** A deep copy. One of a parsed value keeps its comments and spelling. */
export function copyValue<Value extends JsonValue>(value: Value): Value {
  if (!isContainer(value)) return value;
  const keeper = keeperOf(value);
  if (keeper) return keeper.copy(value);
  const copy = mapSlots(value, (slot) => ({ value: copyValue(slot.value), node: slot.node, note: slot.note }));
  for (const child of copy.values()) if (isMap(child)) child.nestedIn = copy;
  return copy as Value;
}

function saveArray(array: JsonValue[]): Undo {
  const values = array.slice();
  // A pushed object is changed through its view, which the snapshot must reach.
  for (const [index, item] of values.entries()) if (!isValue(item)) liveItem(array, index);
  const record = recordOf(array);
  const parsed = record?.parsed;
  const items = knownItems(array)?.slice();
  const states = items?.map((item) => ({ ...item }));
  return () => {
    if (Object.isExtensible(array)) Object.assign(array, values, { length: values.length });
    for (const [index, item] of items?.entries() ?? []) Object.assign(item, states?.[index]);
    Object.assign(recordOf(array) ?? {}, { parsed, items });
  };
}

/** A snapshot of `root` and every container below it. */
export function saveAll(root: JsonValue): Undo {
  const undos: Undo[] = [];
  eachContainer(root, (container) => {
    const restore = Array.isArray(container) ? saveArray(container) : container.hash.save();
    undos.push(keeperOf(container)?.save(container, restore) ?? restore);
  });
  return () => {
    for (const undo of undos) undo();
  };
}
