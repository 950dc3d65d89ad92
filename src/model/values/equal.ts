import { valuesOf } from "./arrays/pushed-objects.js";
import { equalScalars, isContainer, type JsonValue } from "./types.js";

/** `ordered` counts key order; `unordered` does not. */
export type Equality = "ordered" | "unordered";

export function equalValues(a: JsonValue, b: JsonValue, equality: Equality = "ordered"): boolean {
  if (!isContainer(a) || !isContainer(b)) return equalScalars(a, b);
  if (a === b) return true;
  if (Array.isArray(a) || Array.isArray(b)) {
    if (!Array.isArray(a) || !Array.isArray(b) || a.length !== b.length) return false;
    const left = valuesOf(a);
    const right = valuesOf(b);
    for (let index = 0; index < left.length; index++) {
      if (!equalValues(left[index] ?? null, right[index] ?? null, equality)) return false;
    }
    return true;
  }
  if (a.size !== b.size) return false;
  for (let left = a.first, right = b.first; left && right; left = left.next, right = right.next) {
    const other = equality === "ordered" ? right : b.entry(left.key);
    if (other?.key !== left.key || !equalValues(left.value, other.value, equality)) return false;
  }
  return true;
}
