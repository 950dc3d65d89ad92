import { invalidArgument } from "../../base/errors.js";
import { compareKeys } from "../../model/collections/key-options.js";
import type { KeyComparator, SortOptions } from "./options.js";

/** The name in `order` that stands for all keys that it does not name. */
const OTHERS = "*";

/** The order that the options of `sortKeys` ask for. Keys that are equal in it keep their own, since the sort is stable. */
export function keyComparator({ compare, order }: SortOptions): KeyComparator {
  if (compare !== undefined && typeof compare !== "function") throw invalidArgument("compare", "a function", compare);
  if (order === undefined) return compare ?? compareKeys;
  if (!Array.isArray(order)) throw invalidArgument("order", "an array of keys", order);
  const ranks = new Map<string, number>();
  for (const key of [...order, OTHERS]) {
    if (typeof key !== "string") throw invalidArgument("A key in order", "a string", key);
    if (!ranks.has(key)) ranks.set(key, ranks.size);
  }
  const rankOf = (key: string): number => ranks.get(ranks.has(key) ? key : OTHERS) as number;
  return (a, b, path) => rankOf(a) - rankOf(b) || (compare?.(a, b, path) ?? 0);
}
