import type { Outline } from "../outline.js";
import type { PatchedText } from "./patched-text.js";
import type { Repair } from "./search.js";

/**
 * The children of a collection in a repaired text, without the entries on broken lines that repeat a key. On the way
 * to `names`, the typed `name` must not take the place of the entry with that key.
 */
export function keptChildren(
  outline: Outline,
  node: number,
  patched: PatchedText,
  repairs: readonly Repair[],
  keyText: (key: number) => string,
): number[] {
  const children = outline.children(node);
  if (!outline.isMap(node)) return children;
  const isHalfTyped = (child: number): boolean => {
    const start = patched.originalStart(outline.start(outline.keyOf(child)));
    const end = patched.originalEnd(outline.end(child));
    // The fault of a broken scalar may start after its key.
    const latest = outline.isCollection(child) ? start : end;
    return repairs.some(({ fault }) => fault.offset <= latest && start < fault.end && end <= fault.end);
  };
  const halfTyped = new Set(children.filter(isHalfTyped));
  if (halfTyped.size === 0) return children;
  const keyOf = (child: number): string => keyText(outline.keyOf(child));
  const keys = new Set(children.filter((child) => !halfTyped.has(child)).map(keyOf));
  return children.filter((child) => {
    if (!halfTyped.has(child)) return true;
    const isRepeat = keys.has(keyOf(child));
    keys.add(keyOf(child));
    return !isRepeat;
  });
}
