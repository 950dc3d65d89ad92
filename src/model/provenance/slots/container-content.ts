/**
 * Reading and replacing all the members of a container at once. Replacing them here does not keep holders and anchors
 * true; for a container in a document, use `setContent` in `editing/changes.ts`.
 */
import { OrdocError } from "../../../base/errors.js";
import type { Journal } from "../../../base/journal.js";
import { itemsOf } from "../../values/arrays/array-items.js";
import { ensureRecord } from "../../values/arrays/array-record.js";
import { JsonLink } from "../../values/json-hash.js";
import { JsonMap } from "../../values/json-map.js";
import type { Slot } from "../../values/slot.js";
import type { Container, JsonValue } from "../../values/types.js";
import { InheritingHash, type MergeContext, STANDARD_MERGE_CONTEXT } from "../anchors/inheriting-hash.js";
import { forgetPairing } from "../matching/live-arrays.js";
import { noteOf } from "./note.js";

/** A slot with its key. The key is undefined for an array's item and for a map's merge. */
export interface KeyedSlot {
  readonly key: string | undefined;
  readonly slot: Slot;
}

export const keyless = (slot: Slot): KeyedSlot => ({ key: undefined, slot });

/** The slots as the text has them, in its order: with a map's merges, and without the entries that they give. */
export function contentOf(container: Container): KeyedSlot[] {
  const slots = Array.isArray(container) ? itemsOf(container) : [...container.hash.writtenSlots()];
  return slots.map((slot) => ({ key: slot instanceof JsonLink ? slot.key : undefined, slot }));
}

export const emptyLike = (container: Container): Container => (Array.isArray(container) ? [] : new JsonMap());

export function refuseFrozen(): never {
  throw new OrdocError("INVALID_VALUE", "The array is frozen or sealed and cannot be changed; set a copy in its place");
}

function fillArray(array: JsonValue[], content: readonly KeyedSlot[], journal: Journal): void {
  const items = content.map(({ slot }) => slot);
  const store = (values: readonly JsonValue[]): void => {
    forgetPairing(array);
    if (!Object.isFrozen(array)) Object.assign(array, values, { length: values.length });
  };
  const before = array.slice();
  const values = items.map((item) => item.value);
  const isResized = values.length !== before.length;
  const isChanged = values.some((value, index) => !Object.is(value, before[index]));
  const isForbidden = isResized ? !Object.isExtensible(array) : isChanged && Object.isFrozen(array);
  if (isForbidden) refuseFrozen();
  journal.record(() => (Object.isExtensible(array) || array.length === before.length) && store(before));
  journal.assign(ensureRecord(array), { parsed: undefined, items });
  store(values);
}

function fillMap(map: JsonMap, content: readonly KeyedSlot[], mergeContext: MergeContext, journal: Journal): void {
  const old = map.hash;
  const needsMerges = !(old instanceof InheritingHash) && content.some(({ key }) => key === undefined);
  const hash = needsMerges ? new InheritingHash(map, [], [], mergeContext) : old;
  if (journal.isRunning) journal.record(old.save());
  if (needsMerges) journal.assign(map, { hash });
  const links: JsonLink[] = [];
  const merges: Slot[] = [];
  const positions: number[] = [];
  for (const { key, slot } of content) {
    const { value, node, note } = slot;
    if (key === undefined) {
      merges.push({ value, node, note });
      positions.push(links.length);
      continue;
    }
    // An entry keeps its link, which the caller may have as a cursor.
    const link = hash.find(key);
    const isOwn = link !== undefined && !noteOf(link).inherited;
    links.push(isOwn ? Object.assign(link, { value, node, note }) : new JsonLink(key, value, node, note));
  }
  old.touch();
  journal.record(() => hash.touch());
  if (hash instanceof InheritingHash) hash.refill(links, merges, positions);
  else hash.becomeList(links);
}

/** Replaces the members of a container. `mergeContext` is needed only if a map gets its first merges. */
export function fillContainer<Target extends Container>(
  container: Target,
  content: readonly KeyedSlot[],
  journal: Journal,
  mergeContext: MergeContext = STANDARD_MERGE_CONTEXT,
): Target {
  if (Array.isArray(container)) fillArray(container, content, journal);
  else fillMap(container, content, mergeContext, journal);
  return container;
}
