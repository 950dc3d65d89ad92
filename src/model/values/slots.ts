/** Maps and arrays seen alike, as keyed slots. */

import { withinEngineLimits } from "../../base/errors.js";
import { type PathStep, toIndex } from "../../base/path.js";
import { isDeferred } from "../provenance/deferred-link.js";
import { exactValue, originOf, recordOf, type Slot } from "../provenance/origin.js";
import { itemsOf, trackedItems } from "./items.js";
import { JsonMap } from "./json-map.js";
import { cycleError, nonFiniteError } from "./to-value.js";
import { type Container, isContainer, type JsonValue, type RawNumber } from "./types.js";

export function slotsOf(container: Container): [PathStep, Slot][] {
  if (Array.isArray(container)) return itemsOf(container).map((item, index) => [index, item]);
  return container.hash.links().map((link) => [link.key, link]);
}

export function slotAt(container: Container, step: PathStep): Slot | undefined {
  if (!Array.isArray(container)) return container.hash.find(String(step));
  const index = toIndex(step);
  return index >= 0 && index < container.length ? trackedItems(container, index)[index] : undefined;
}

/** The value at a step, with its spelling if it is a number. */
export function exactAt(container: Container, step: PathStep): JsonValue | RawNumber | undefined {
  const slot = slotAt(container, step);
  return slot && exactValue(slot, originOf(container));
}

export function valueAt(root: JsonValue, steps: readonly PathStep[]): JsonValue | undefined {
  let value: JsonValue | undefined = root;
  for (const step of steps) {
    if (!isContainer(value)) return undefined;
    const item: unknown = Array.isArray(value) ? value[toIndex(step)] : undefined;
    const isReady = item !== undefined && (typeof item !== "object" || item instanceof JsonMap || Array.isArray(item));
    value = isReady ? (item as JsonValue) : slotAt(value, step)?.value;
  }
  return value;
}

/** Visits each container once, in document order, merge sources included. */
export function eachContainer(root: unknown, visit: (container: Container) => void, skipUnread = false): void {
  const seen = new Set<unknown>();
  const pending = [root];
  while (pending.length > 0) {
    const container = pending.pop();
    if (!(container instanceof JsonMap || Array.isArray(container)) || seen.has(container)) continue;
    seen.add(container);
    visit(container);
    if (Array.isArray(container)) {
      for (let index = container.length - 1; index >= 0; index--) pending.push(container[index]);
    } else if (!(skipUnread && container.isUnread)) {
      for (let link = container.hash.last; link; link = link.prev)
        if (!(skipUnread && isDeferred(link))) pending.push(link.value);
      for (const merge of container.hash.merges) pending.push(merge.value);
    }
  }
}

export function contains(value: unknown, target: Container): boolean {
  let found = false;
  const check = (container: Container): void => {
    found ||= container === target;
  };
  if (typeof value === "object") eachContainer(value, check, true);
  return found;
}

/** Refuses a value that would contain its own holder, or that the holder's format cannot spell. */
export function checkFits(
  value: JsonValue | RawNumber,
  holder: Container | undefined,
  holdsNonFinite: boolean,
  path: readonly PathStep[],
): void {
  if (holder && contains(value, holder)) throw cycleError(path);
  if (holdsNonFinite) return;
  const check = (item: unknown): void => {
    if (typeof item === "number" && !Number.isFinite(item)) throw nonFiniteError(item, path);
  };
  const checkAll = (container: Container): void => {
    if (!Array.isArray(container) && container.isUnread && !container.origin?.source.holdsNonFinite) return;
    for (const [, slot] of slotsOf(container)) {
      if (typeof slot.value === "number" && !Number.isFinite(slot.value)) check(exactValue(slot, originOf(container)));
    }
  };
  if (typeof value === "object") eachContainer(value, checkAll, true);
  else check(value);
}

/** How many levels of collections a value has. */
export function depthOf(root: JsonValue): number {
  const depths = new Map<Container, number>();
  const measure = (value: JsonValue): number => {
    if (!isContainer(value)) return 0;
    let depth = depths.get(value) ?? 0;
    if (depth > 0) return depth;
    for (const [, slot] of slotsOf(value)) depth = Math.max(depth, measure(slot.value));
    depths.set(value, depth + 1);
    return depth + 1;
  };
  return withinEngineLimits(() => measure(root));
}

/** Returns a function that puts back one container's own content. */
export function saveContainer(container: Container): () => void {
  const origin = originOf(container);
  const keptComments = origin?.keptComments && new Set(origin.keptComments);
  const restore = Array.isArray(container) ? saveArray(container) : container.hash.save();
  return () => {
    restore();
    if (origin) origin.keptComments = keptComments;
  };
}

function saveArray(array: JsonValue[]): () => void {
  const values = array.slice();
  const parsed = recordOf(array)?.parsed;
  const items = recordOf(array)?.items?.map((item) => ({ ...item }));
  return () => {
    if (!Object.isFrozen(array)) Object.assign(array, values, { length: values.length });
    Object.assign(recordOf(array) ?? {}, { parsed, items });
  };
}

/** Returns a function that puts back every container below `root`. */
export function saveAll(root: JsonValue): () => void {
  const restores: (() => void)[] = [];
  eachContainer(root, (container) => restores.push(saveContainer(container)));
  return () => {
    for (const restore of restores) restore();
  };
}
