/** Which items of an array, or documents of a stream, are the same in two versions. */
import { matchIdentical, UNMATCHED, uniqueIndexes } from "../../../../base/matching.js";
import { isNumeric } from "../../../../base/numeric.js";
import {
  featuresOf,
  fingerprint,
  haveOtherNames,
  NAMING_KEYS,
  nameIn,
  shareOf,
} from "../../../../model/provenance/matching/likeness.js";
import { matchItems } from "../../../../model/provenance/matching/matcher.js";
import { equalValues } from "../../../../model/values/equal.js";
import { sitesIn, valueAt } from "../../../../model/values/sites.js";
import { type Held, newSlot, unheld } from "../../../../model/values/slot.js";
import { isContainer, isMap, type JsonValue } from "../../../../model/values/types.js";

/** Gives what an item is called, if it says so. */
export type Naming = (item: JsonValue) => string | undefined;

export const nameOfItem: Naming = (item) => {
  const key = NAMING_KEYS.find((one) => nameIn(item, one) !== undefined);
  return key && `${key}: ${nameIn(item, key)}`;
};

function resourceName(doc: JsonValue, paths: readonly string[][]): string | undefined {
  const [kind, name, ...more] = paths.map((path) => valueAt(doc, path));
  return typeof kind === "string" && typeof name === "string"
    ? fingerprint([kind, name, ...more.map((one) => one ?? null)])
    : undefined;
}

const KIND_AND_NAME = [["kind"], ["metadata", "name"]];

/** Two namespaces may each have a resource of one name. */
export const nameOfDocument: Naming = (doc) => resourceName(doc, [...KIND_AND_NAME, ["metadata", "namespace"]]);

const toHeld = (value: JsonValue): Held => unheld(newSlot(value));

/** The share of their words that two texts have in common. The same first word counts for a little more. */
function likenessOf(a: string, b: string): number {
  const [left, right] = [featuresOf(a), featuresOf(b)];
  const share = shareOf(left, right);
  return [...left][0] === [...right][0] ? share * 1.01 : share;
}

/** How far an item may have been pushed along by others that were added or deleted. */
const NEARBY = [-2, -1, 1, 2];

/**
 * Takes back a match where a changed item nearby is more alike. In `update`, a wrong guess from an item's place loses a
 * comment at worst, but here it would give the item another's edit:
 *
 *     before  node@3      cache@3
 *     now     checkout@4  node@4       `checkout@4` stands in the place of `node@3`, but is not it
 */
function withoutShifted(olds: readonly JsonValue[], news: readonly JsonValue[], matches: readonly number[]): number[] {
  const [before, now] = [olds.map(fingerprint), news.map(fingerprint)];
  const isEqual = (index: number): boolean => now[index] === before[matches[index] as number];
  const equalOlds = new Set(matches.filter((_, index) => isEqual(index)));
  const likeness = (oldIndex: number, index: number): number => likenessOf(before[oldIndex] ?? "", now[index] ?? "");
  return matches.map((oldIndex, index) => {
    if (oldIndex === UNMATCHED || isEqual(index)) return oldIndex;
    const name = nameOfItem(news[index] as JsonValue);
    if (name !== undefined && name === nameOfItem(olds[oldIndex] as JsonValue)) return oldIndex;
    const own = likeness(oldIndex, index);
    const hasRival = (step: number): boolean =>
      (!isEqual(index + step) && likeness(oldIndex, index + step) > own) ||
      (!equalOlds.has(oldIndex + step) && likeness(oldIndex + step, index) > own);
    return NEARBY.some(hasRival) ? UNMATCHED : oldIndex;
  });
}

/**
 * For each new item, the index of the old one that it is. Numbers in an array of a fixed length, such as a range or a
 * point, are matched by their places, unless they have only been reordered.
 */
export function matchValues(
  olds: readonly JsonValue[],
  news: readonly JsonValue[],
  { isFixedLength = false } = {},
): number[] {
  const areNumbers = isFixedLength && olds.every(isNumeric) && news.every(isNumeric);
  if (areNumbers && matchIdentical(olds, news).includes(UNMATCHED)) return [...news.keys()];
  return withoutShifted(olds, news, matchItems(olds.map(toHeld), news.map(toHeld), { isIdentityKnown: false }));
}

/**
 * Matches documents by their names first, and leaves the rest to `matchValues`. Two that have one name are both
 * replaced by the same empty array, which the matcher then pairs as the very same value.
 */
export function matchDocuments(olds: readonly JsonValue[], news: readonly JsonValue[]): number[] {
  const [before, now] = [[...olds], [...news]];
  const namings: Naming[] = [nameOfDocument, (doc) => resourceName(doc, KIND_AND_NAME)];
  for (const nameOf of namings) {
    const oldIndexes = uniqueIndexes(before.map(nameOf));
    for (const [name, index] of uniqueIndexes(now.map(nameOf))) {
      const oldIndex = oldIndexes.get(name) ?? UNMATCHED;
      if (name !== undefined && index !== UNMATCHED && oldIndex !== UNMATCHED) before[oldIndex] = now[index] = [];
    }
  }
  return matchValues(before, now);
}

/**
 * Whether `item`, which the matcher paired with `old`, may be another item that took its place. That is so if it has
 * another name and little in common with it, or if most of the old map's entries have changed.
 */
export function mayBeAnother(old: JsonValue, item: JsonValue, nameOf: Naming): boolean {
  if (!isContainer(old) || !isContainer(item)) return false;
  const [oldName, name] = [nameOf(old), nameOf(item)];
  if (name !== undefined && name === oldName) return false;
  const isRenamed = haveOtherNames(old, item) || (name !== undefined && oldName !== undefined);
  if (isRenamed && shareOf(featuresOf(old), featuresOf(item)) <= 0.5) return true;
  const members = sitesIn(old).map(({ step, slot }) => ({ before: slot.value, now: valueAt(item, [step]) }));
  const changed = members.filter(({ before, now }) => now === undefined || !equalValues(before, now, "unordered"));
  const hasNewKey = sitesIn(item).some(({ step }) => valueAt(old, [step]) === undefined);
  const keepsNothing = members.length > 0 && changed.length === members.length;
  return isMap(old) && ((keepsNothing && hasNewKey) || changed.length > Math.max(members.length / 2, 1));
}
