/** Which items of an array, or documents of a stream, are the same in two versions. */
import { matchIdentical, UNMATCHED } from "../../../base/matching.js";
import {
  featuresOf,
  fingerprint,
  haveOtherNames,
  NAMING_KEYS,
  nameIn,
  shareOf,
} from "../../../model/provenance/matching/likeness.js";
import { matchItems } from "../../../model/provenance/matching/matcher.js";
import { valueAt } from "../../../model/values/sites.js";
import { type Held, newSlot, unheld } from "../../../model/values/slot.js";
import { isContainer, type JsonValue } from "../../../model/values/types.js";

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

export const matchValues = (olds: readonly JsonValue[], news: readonly JsonValue[]): number[] =>
  matchItems(olds.map(toHeld), news.map(toHeld), { isIdentityKnown: false });

/** By name. The matcher does the rest, for which it sees the documents that are matched as equal. */
export function matchDocuments(olds: readonly JsonValue[], news: readonly JsonValue[]): number[] {
  const [before, now] = [[...olds], [...news]];
  const namings: Naming[] = [nameOfDocument, (doc) => resourceName(doc, KIND_AND_NAME)];
  for (const nameOf of namings) {
    const namesIn = (docs: readonly JsonValue[]): unknown[] => uniqueOnly(docs.map(nameOf));
    for (const [index, oldIndex] of matchIdentical(namesIn(before), namesIn(now)).entries()) {
      if (oldIndex !== UNMATCHED) before[oldIndex] = now[index] = [];
    }
  }
  return matchValues(before, now);
}

/** A name that is missing or repeated becomes something that equals nothing. */
function uniqueOnly(names: readonly (string | undefined)[]): unknown[] {
  const counts = new Map<string | undefined, number>();
  for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1);
  return names.map((name) => (name !== undefined && counts.get(name) === 1 ? name : {}));
}

/** Whether the matcher may have paired an item with the one that took its place. */
export function mayBeAnother(old: JsonValue, item: JsonValue, nameOf: Naming): boolean {
  if (!isContainer(old) || !isContainer(item)) return false;
  const [oldName, name] = [nameOf(old), nameOf(item)];
  if (name !== undefined && name === oldName) return false;
  const features = featuresOf(old);
  const isRenamed = haveOtherNames(old, item) || (name !== undefined && oldName !== undefined);
  const share = shareOf(features, featuresOf(item));
  return isRenamed ? share <= 0.5 : share === 0 && features.size > 1;
}
