import { hasHoistedKeys, isIndexKey } from "../../model/values/conversion/to-value.js";
import type { JsonMap } from "../../model/values/json-map.js";

/**
 * The keys of both maps. Old keys keep their order, and a new one goes after the key that it follows in the overlay.
 * Those that open the overlay go before the first key that both have, and those that close it go to the end.
 *
 *     old  a b c d      overlay  w b x c y      gives  a w b x c d y
 */
export function layeredKeys(old: JsonMap, overlay: JsonMap): Set<string> {
  const before = new Map<string, string[]>();
  const after = new Map<string, string[]>();
  let previous: string | undefined;
  let waiting: string[] = [];
  for (const key of overlay.keys()) {
    // JavaScript puts a plain object's index-like keys first, so their place says nothing. New ones go to the end.
    if (hasHoistedKeys(overlay) && isIndexKey(key)) continue;
    if (!old.has(key)) {
      waiting.push(key);
      continue;
    }
    if (previous === undefined) before.set(key, waiting);
    else after.set(previous, waiting);
    previous = key;
    waiting = [];
  }
  const placed = [...old.keys()].flatMap((key) => [...(before.get(key) ?? []), key, ...(after.get(key) ?? [])]);
  return new Set([...placed, ...overlay.keys()]);
}
