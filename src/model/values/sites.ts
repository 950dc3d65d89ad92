/** Maps and arrays seen alike, as slots that steps lead to. */
import { type PathStep, toIndex } from "../../base/path.js";
import { itemAt, itemsOf } from "./arrays/array-items.js";
import { liveItem } from "./arrays/pushed-objects.js";
import type { Site } from "./slot.js";
import { type Container, isContainer, type JsonValue } from "./types.js";

export interface MemberSite extends Site {
  readonly holder: Container;
}

export function sitesIn(holder: Container): MemberSite[] {
  if (Array.isArray(holder)) return itemsOf(holder).map((slot, step) => ({ slot, holder, step }));
  return holder.hash.links().map((slot) => ({ slot, holder, step: slot.key }));
}

export function siteIn(holder: JsonValue, step: PathStep): MemberSite | undefined {
  if (!isContainer(holder)) return undefined;
  const slot = Array.isArray(holder) ? itemAt(holder, toIndex(step)) : holder.hash.find(String(step));
  return slot && { slot, holder, step };
}

/** The live value at `steps`. */
export function valueAt(root: JsonValue, steps: readonly PathStep[]): JsonValue | undefined {
  let value: JsonValue | undefined = root;
  for (const step of steps) {
    if (!isContainer(value)) return undefined;
    if (Array.isArray(value)) {
      const index = toIndex(step);
      value = index >= 0 && index < value.length ? liveItem(value, index) : undefined;
    } else value = value.get(String(step));
  }
  return value;
}

/**
 * The steps of an existing path, with a number for each index and a string for each key, whatever they were given as.
 */
export function exactSteps(root: JsonValue, steps: readonly PathStep[]): PathStep[] {
  let value: JsonValue | undefined = root;
  return steps.map((step) => {
    const exact = Array.isArray(value) ? toIndex(step) : String(step);
    value = valueAt(value ?? null, [step]);
    return exact;
  });
}
