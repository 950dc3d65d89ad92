/** Values that know their parent. A path is built from that only when it is needed, so a deep search stays linear. */
import type { PathStep } from "../base/path.js";
import { liveItem } from "../model/values/arrays/pushed-objects.js";
import { isContainer, type JsonValue } from "../model/values/types.js";

export interface Found {
  readonly value: JsonValue;
  /** Undefined where the search started. */
  readonly parent: Found | undefined;
  readonly step: PathStep;
}

export const startAt = (value: JsonValue): Found => ({ value, parent: undefined, step: "" });

export function childrenOf(parent: Found): Found[] {
  const { value: holder } = parent;
  if (!isContainer(holder)) return [];
  if (!Array.isArray(holder)) return holder.map((value, step) => ({ value, parent, step }));
  return Array.from(holder, (_, step) => ({ value: liveItem(holder, step), parent, step }));
}

/** The entry of a map for a string, and the item of an array for a number. */
export function childOf(parent: Found, step: PathStep): Found | undefined {
  const { value: holder } = parent;
  if (!isContainer(holder)) return undefined;
  if (Array.isArray(holder)) {
    const exists = typeof step === "number" && step >= 0 && step < holder.length;
    return exists ? { value: liveItem(holder, step), parent, step } : undefined;
  }
  const value = typeof step === "string" ? holder.get(step) : undefined;
  return value === undefined ? undefined : { value, parent, step };
}

export function pathOf(found: Found): PathStep[] {
  const steps: PathStep[] = [];
  for (let at = found; at.parent; at = at.parent) steps.push(at.step);
  return steps.reverse();
}
