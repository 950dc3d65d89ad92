/** Which values a tag can stand on. */

import { valuesOf } from "../../values/arrays/pushed-objects.js";
import type { Slot } from "../../values/slot.js";
import { isContainer, isMap } from "../../values/types.js";
import { CORE_TAG, type Tag } from "../provenance.js";

const BASE64 = /^(?:[A-Za-z\d+/]{4})*(?:[A-Za-z\d+/]{2}==|[A-Za-z\d+/]{3}=)?$/;

const isListOfPairs = ({ value }: Slot): boolean =>
  Array.isArray(value) && valuesOf(value).every((item) => isMap(item) && item.size === 1);

/** The core tags that ordoc does not interpret, each with a test for the values that other readers accept under it. */
const OTHER_CORE_TAGS: Record<string, (slot: Slot) => boolean> = {
  binary: ({ value }) => typeof value === "string" && BASE64.test(value.replace(/\s/g, "")),
  timestamp: ({ value }) => typeof value === "string" && /^\d{4}-\d\d?-\d\d?(?:[Tt\s]|$)/.test(value),
  set: ({ value }) => isMap(value) && value.every((child) => child === null),
  omap: isListOfPairs,
  pairs: isListOfPairs,
  merge: () => false,
};

/** The core type that a value has without a tag. */
function coreTypeOf({ value, note }: Slot): string {
  if (isContainer(value)) return isMap(value) ? "map" : "seq";
  if (value === null) return "null";
  if (typeof value === "string") return "str";
  if (typeof value === "boolean") return "bool";
  if (note?.spelling !== undefined) return /^-?\d+$/.test(note.spelling) ? "int" : "float";
  return typeof value === "bigint" || Number.isSafeInteger(value) ? "int" : "float";
}

/** What `coreTypeOf` can give. */
const VALUE_TYPES = ["null", "bool", "int", "float", "str", "map", "seq"];

/** The core type that a tag names; empty for a custom tag. */
const typeNamedBy = ({ name }: Tag): string => (name.startsWith(CORE_TAG) ? name.slice(CORE_TAG.length) : "");

/** Whether a tag only names a type that a value can have without one, as `!!str` does. */
export const isRedundant = (tag: Tag): boolean => tag.name === "!" || VALUE_TYPES.includes(typeNamedBy(tag));

/** Whether the value still reads as itself under the tag. A custom tag would turn a number into text. */
export function canHaveTag(slot: Slot, tag: Tag): boolean {
  const type = typeNamedBy(tag);
  const own = coreTypeOf(slot);
  if (Object.hasOwn(OTHER_CORE_TAGS, type)) return OTHER_CORE_TAGS[type]?.(slot) === true;
  if (VALUE_TYPES.includes(type)) {
    return type === own || (type === "float" && own === "int" && typeof slot.value === "number");
  }
  return isContainer(slot.value) || own === "str";
}

/**
 * Whether a new value takes the tag of the one it replaces. This is stricter than `canHaveTag`: a scalar takes a core
 * tag only if that names its own type, or is a `!!binary` or `!!timestamp` that fits.
 */
export function inheritsTag(slot: Slot, tag: Tag): boolean {
  if (isContainer(slot.value) || !tag.name.startsWith(CORE_TAG)) return canHaveTag(slot, tag);
  const type = typeNamedBy(tag);
  return type === "binary" || type === "timestamp" ? canHaveTag(slot, tag) : type === coreTypeOf(slot);
}
