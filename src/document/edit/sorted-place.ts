/** Where `set` with `sorted` puts a new key. */
import { OrdocError } from "../../base/errors.js";
import { longestRising } from "../../base/matching.js";
import type { Steps } from "../../base/path.js";
import { showPath } from "../../base/path.js";
import { firstIndexWhere } from "../../base/search.js";
import { compareKeys } from "../../model/collections/key-options.js";
import { originOf } from "../../model/provenance/provenance.js";
import { noteOf } from "../../model/provenance/slots/note.js";
import { JsonLink } from "../../model/values/json-hash.js";
import type { JsonMap } from "../../model/values/json-map.js";
import { NO_NODE, type Slot } from "../../model/values/slot.js";
import type { Outline } from "../../parse/outline.js";
import type { SetOptions } from "./options.js";

type Compare = (a: string, b: string) => number;

/** Those keys of a map that follow an order. Keys that are out of order may stand between them. */
interface SortedKeys {
  readonly keys: readonly string[];
  readonly compare: Compare;
}

/** A collator is slow to make, and most maps need none. The fixed locale gives one result on every machine. */
function collating(options: Intl.CollatorOptions): Compare {
  let collator: Intl.Collator | undefined;
  return (a, b) => {
    collator ??= new Intl.Collator("en", options);
    return collator.compare(a, b) || compareKeys(a, b);
  };
}

const ignoringCase: Compare = (a, b) => compareKeys(a.toLowerCase(), b.toLowerCase()) || compareKeys(a, b);

/** The orders that files are kept in: that of `sortKeys`, that of npm, without case, and with `v9` before `v10`. */
const ORDERS: readonly Compare[] = [
  compareKeys,
  /* @__PURE__ */ collating({}),
  ignoringCase,
  /* @__PURE__ */ collating({ numeric: true }),
];

const isSorted = (keys: readonly string[], compare: Compare): boolean =>
  keys.every((key, index) => index === 0 || compare(keys[index - 1] as string, key) < 0);

function keysInOrder(keys: readonly string[], compare: Compare): SortedKeys {
  const ranks = new Map(keys.toSorted(compare).map((key, rank) => [key, rank]));
  const indexes = longestRising(keys.map((key) => ranks.get(key) as number));
  return { keys: indexes.map((index) => keys[index] as string), compare };
}

/** The order that all these lists of keys are in, if there is one. */
export const commonOrder = (...lists: (readonly string[])[]): Compare | undefined =>
  ORDERS.find((compare) => lists.every((keys) => isSorted(keys, compare)));

/** The order that most keys follow, with those keys. In a tie, the first of `ORDERS` wins. */
function sortedAmong(keys: readonly string[]): SortedKeys {
  const exact = commonOrder(keys);
  if (exact) return { keys, compare: exact };
  const candidates = ORDERS.map((compare) => keysInOrder(keys, compare));
  return candidates.reduce((best, other) => (other.keys.length > best.keys.length ? other : best));
}

/** The entries in a template's condition or loop. A new entry counts if it was placed before or after one of those. */
function conditionalEntries(map: JsonMap): Set<JsonLink> {
  const conditional = new Set<JsonLink>();
  const origin = originOf(map);
  const structure = (origin?.source as Outline | undefined)?.structure;
  if (!origin || !structure) return conditional;
  let isInside = false;
  let joiningNext: JsonLink[] = [];
  for (const link of map.hash.links()) {
    const { joinsNext } = noteOf(link);
    if (link.node !== NO_NODE) {
      isInside = !structure.isUnconditional(link.node, origin.node);
      if (isInside) for (const entry of [...joiningNext, link]) conditional.add(entry);
      joiningNext = [];
    } else if (joinsNext || joiningNext.length > 0) joiningNext.push(link);
    else if (isInside && joinsNext === false) conditional.add(link);
  }
  return conditional;
}

/** The new key goes after the sorted key that precedes it, so `c` is not drawn to the front of `name a b d`. */
function placeAmong(map: JsonMap, slots: readonly Slot[], key: string): SetOptions {
  const conditional = conditionalEntries(map);
  const neighbours = slots.filter((slot): slot is JsonLink => slot instanceof JsonLink && !conditional.has(slot));
  const { keys, compare } = sortedAmong(neighbours.map((link) => link.key));
  const index = firstIndexWhere(keys.length, (at) => compare(keys[at] as string, key) > 0);
  return index > 0 ? { after: keys[index - 1] } : { before: keys[0] };
}

/** The `before` or `after` for a key that the map lacks. Only the map's own entries count. */
export const sortedPlace = (map: JsonMap, key: string): SetOptions =>
  placeAmong(map, [...map.hash.writtenSlots()], key);

/** The same for a new entry that overrides an inherited one. It stays after all merges, or Psych would let them win. */
export function sortedPlaceOfOverride(map: JsonMap, override: JsonLink): SetOptions {
  const others = [...map.hash.writtenSlots()].filter((slot) => slot !== override);
  const lastMerge = others.findLastIndex((slot) => !(slot instanceof JsonLink));
  return placeAmong(map, others.slice(lastMerge + 1), override.key);
}

export function refuseTwoPlaces(steps: Steps, { sorted, before, after }: SetOptions): void {
  if (!sorted || (before ?? after) === undefined) return;
  const reason = `Give ${showPath(steps)} one place: either sorted, or before or after a key`;
  throw new OrdocError("INVALID_ARGUMENT", reason, { path: steps });
}
