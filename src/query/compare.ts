/** The comparisons of a filter. */

import { isNumeric } from "../base/numeric.js";
import { valuesOf } from "../model/values/arrays/pushed-objects.js";
import { isMap, type JsonValue } from "../model/values/types.js";

/** One side of a comparison. It is undefined for a query that finds nothing. */
export type Comparable = JsonValue | undefined;

function areEqual(a: Comparable, b: Comparable): boolean {
  // Unlike `===`, `<=` and `>=` can compare a number with a bigint, and they do so exactly.
  if (isNumeric(a) && isNumeric(b)) return a <= b && a >= b;
  if (a === b) return true;
  if (Array.isArray(a) && Array.isArray(b) && a.length === b.length) {
    const others = valuesOf(b);
    return valuesOf(a).every((item, index) => areEqual(item, others[index]));
  }
  return isMap(a) && isMap(b) && a.size === b.size && a.every((value, key) => areEqual(value, b.get(key)));
}

/** Compares by code point, as the standard asks. JavaScript's `<` compares UTF-16 units. */
function comesBefore(a: string, b: string): boolean {
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  return (a.codePointAt(at) ?? -1) < (b.codePointAt(at) ?? -1);
}

function isLess(a: Comparable, b: Comparable): boolean {
  if (isNumeric(a) && isNumeric(b)) return a < b;
  return typeof a === "string" && typeof b === "string" && comesBefore(a, b);
}

/** Longer operators come first, so that the first one that fits is the right one. */
export const COMPARISONS: Readonly<Record<string, (a: Comparable, b: Comparable) => boolean>> = {
  "==": areEqual,
  "!=": (a, b) => !areEqual(a, b),
  "<=": (a, b) => isLess(a, b) || areEqual(a, b),
  ">=": (a, b) => isLess(b, a) || areEqual(a, b),
  "<": isLess,
  ">": (a, b) => isLess(b, a),
};
