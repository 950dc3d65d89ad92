/** What the matcher compares of two values. */

import { valuesOf } from "../../values/arrays/pushed-objects.js";
import { timeOf } from "../../values/scalars/dates.js";
import { isContainer, isFilled, isMap, type JsonValue } from "../../values/types.js";

/** A string that is the same for values that are equal apart from key order and the spelling of dates. */
export function fingerprint(value: JsonValue): string {
  if (typeof value === "string") {
    const time = timeOf(value);
    return time === undefined ? JSON.stringify(value) : `@${time}`;
  }
  if (!isContainer(value)) return Object.is(value, -0) ? "-0" : String(value);
  if (Array.isArray(value)) return `[${valuesOf(value).map(fingerprint)}]`;
  return `{${value.map((child, key) => `${JSON.stringify(key)}:${fingerprint(child)}`).sort()}}`;
}

/** The keys whose value says which item of a list a map is. */
export const NAMING_KEYS = ["id", "name", "key"];

/** The scalar that a map has under `key`, in a form to compare. */
export function nameIn(item: JsonValue, key: string): string | undefined {
  const name = isMap(item) ? item.get(key) : undefined;
  return name === undefined || isContainer(name) ? undefined : fingerprint(name);
}

/** Whether two maps have one of the `NAMING_KEYS` in common, with different values. */
export function haveOtherNames(a: JsonValue, b: JsonValue): boolean {
  return NAMING_KEYS.some((key) => {
    const [left, right] = [nameIn(a, key), nameIn(b, key)];
    return left !== undefined && right !== undefined && left !== right;
  });
}

/** A map's first entry, if its value is a string. In a map without a naming key, that most often serves as its name. */
export function headingOf(item: JsonValue): string | undefined {
  const entry = isMap(item) ? item.first : undefined;
  return typeof entry?.value === "string" ? JSON.stringify([entry.key, entry.value]) : undefined;
}

function addScalars(value: JsonValue, prefix: string, features: Set<string>): Set<string> {
  if (!isContainer(value) || !isFilled(value)) features.add(prefix + fingerprint(value));
  else if (Array.isArray(value)) for (const item of valuesOf(value)) addScalars(item, prefix, features);
  else for (const [key, child] of value) addScalars(child, `${prefix}${JSON.stringify(key)}:`, features);
  return features;
}

/** A value's content in parts: each scalar of a collection with the keys that lead to it, or each word of a string. */
export function featuresOf(value: JsonValue): Set<string> {
  if (isContainer(value)) return addScalars(value, Array.isArray(value) ? "[" : "{", new Set());
  return new Set(typeof value === "string" ? value.match(/[\p{L}\p{N}]+/gu) : []);
}

/** The share of the larger set that both sets have, from 0 to 1. */
export function shareOf(a: ReadonlySet<string>, b: ReadonlySet<string>): number {
  let count = 0;
  for (const feature of a) if (b.has(feature)) count++;
  return count / Math.max(a.size, b.size, 1);
}
