/**
 * The steps that path edits are made of. Each records its undo. Inside a transaction, live changes come between a step
 * and its undo, so an undo makes no assumptions; the transaction's snapshot puts the rest right.
 */

import { OrdocError } from "../../../base/errors.js";
import type { Journal } from "../../../base/journal.js";
import { ensureRecord } from "../../values/array-record.js";
import { isInStep, knownItems } from "../../values/items.js";
import { JsonLink } from "../../values/json-hash.js";
import type { JsonMap } from "../../values/json-map.js";
import { isJsonMap } from "../../values/map-class.js";
import { convertItem } from "../../values/pushed.js";
import type { MemberSite } from "../../values/sites.js";
import { type Held, NO_NODE, type Slot } from "../../values/slot.js";
import { toSlot } from "../../values/to-value.js";
import type { JsonValue } from "../../values/types.js";
import { hold, holderOf, release, rootOf } from "../holders.js";
import { reconcile } from "../matching/live-arrays.js";
import { type Note, noteOf } from "../note.js";
import { type Provenance, provenanceOf } from "../provenance.js";
import { assignedItem, Succession } from "./succession.js";

/** What the steps need of a document. */
export interface Scope {
  readonly journal: Journal;
  /** The provenance of any container, to make others from. */
  readonly provenance: Provenance;
}

function refuseFrozen(): never {
  throw new OrdocError("INVALID_VALUE", "The array is frozen or sealed and cannot be changed; set a copy in its place");
}

function setItem(array: JsonValue[], index: number, value: JsonValue, { journal }: Scope): void {
  const old = array[index] as JsonValue;
  if (Object.is(old, value)) return;
  if (Object.isFrozen(array)) refuseFrozen();
  array[index] = value;
  journal.record(() => Reflect.set(array, index, old));
}

/** Stores an item that came by the array's own methods as a value. */
function settleItem(array: JsonValue[], index: number, item: Slot, scope: Scope): void {
  if (Array.isArray(item.value) && Object.isFrozen(item.value)) item.value = toSlot(item.value, [index]).value;
  setItem(array, index, item.value, scope);
  hold(item.value, array, scope.provenance, scope.journal);
}

/** The items, brought in step with what was done to the array directly, for a change at or below `index`. */
export function settledItems(array: JsonValue[], index: number, scope: Scope): Slot[] {
  const { journal } = scope;
  const record = ensureRecord(array);
  const known = knownItems(array) ?? [];
  if (record.parsed || !record.items) journal.assign(record, { parsed: undefined, items: known });
  // A look at both ends also finds a reversal around `index`, which changes where anchors stand.
  if ([index, 0, known.length - 1].every((at) => isInStep(array, known, at))) {
    const { length } = known;
    if (length < array.length) journal.record(() => known.splice(length));
    for (let at = length; at < array.length; at++) {
      const item = convertItem(array, at);
      known.push(item);
      settleItem(array, at, item, scope);
      rootOf(array, false)?.anchors.notice({ slot: item, holder: array, index: at });
    }
    return known;
  }
  const succession = new Succession(scope.provenance, journal, "item");
  const assign = (slot: Slot, incoming: Slot, isCertain: boolean): Slot =>
    assignedItem({ slot, holder: array }, incoming, isCertain, succession);
  const items = [...reconcile(array, assign)];
  const staying = new Set(items);
  for (const item of known) if (!staying.has(item)) release(item, array, journal);
  const earlier = new Set(known);
  items.forEach((item, at) => {
    if (!earlier.has(item)) settleItem(array, at, item, scope);
  });
  journal.assign(record, { items });
  rootOf(array, false)?.anchors.noticeOrder(array);
  return items;
}

/** Like `settledItems`, for a change to any of them. */
export function allSettledItems(array: JsonValue[], scope: Scope): Slot[] {
  const changed = knownItems(array)?.findIndex((item, index) => !Object.is(item.value, array[index])) ?? 0;
  return settledItems(array, Math.max(changed, 0), scope);
}

/** Gives a slot another value and note, and returns it. An inherited entry gets a slot of its own. */
export function write(
  { slot, holder }: Held,
  index: number,
  value: JsonValue,
  note: Note | undefined,
  scope: Scope,
): Slot {
  const { journal } = scope;
  if (Array.isArray(holder)) {
    const items = settledItems(holder, index, scope);
    setItem(holder, items[index] === slot ? index : items.indexOf(slot), value, scope);
    const heir = heirOf({ slot, holder });
    heir?.storage.markStale();
    if (heir) journal.record(() => heir.storage.markStale());
  } else if (holder && slot instanceof JsonLink && noteOf(slot).inherited) {
    const { hash } = holder;
    const override = hash.store(slot, value, note);
    journal.record(() => {
      if (hash.find(override.key) === override) hash.drop(override);
      putBack(holder, slot);
    });
    return override;
  } else if (holder) {
    const { hash } = holder;
    const notify = (): void => (slot instanceof JsonLink ? hash.touch() : hash.markStale());
    journal.record(notify);
    notify();
  }
  journal.assign(slot, { value, note });
  return slot;
}

/** The map that merges the value of a slot: directly, or as an item of its list after `<<`. */
export function heirOf({ slot, holder }: Held): JsonMap | undefined {
  if (!Array.isArray(holder)) return slot instanceof JsonLink ? undefined : holder;
  const outer = holderOf(holder);
  return isJsonMap(outer) && outer.storage.merges.some((merge) => merge.value === holder) ? outer : undefined;
}

function putBack(map: JsonMap, link: JsonLink): void {
  const hash = map.storage;
  const { next } = link;
  if (!hash.find(link.key)) hash.attach(link, next && hash.find(next.key) === next ? next : undefined);
}

export function addEntry(map: JsonMap, key: string, slot: Slot, before: JsonLink | undefined, scope: Scope): JsonLink {
  const { hash } = map;
  const link = hash.append(key, slot, before);
  scope.journal.record(() => {
    if (hash.find(link.key) === link) hash.drop(link);
  });
  return link;
}

function splice(array: JsonValue[], index: number, count: number, added: readonly Slot[], scope: Scope): void {
  if (!Object.isExtensible(array)) refuseFrozen();
  const items = settledItems(array, index, scope);
  const removed = items.splice(index, count, ...added);
  const values = array.splice(index, count, ...added.map((item) => item.value));
  scope.journal.record(() => {
    items.splice(index, added.length, ...removed);
    if (Object.isExtensible(array)) array.splice(index, added.length, ...values);
  });
}

export const addItem = (array: JsonValue[], index: number, item: Slot, scope: Scope): void =>
  splice(array, index, 0, [item], scope);

/** Makes `items` the array's items. Those of its present items that are left out are released. */
export function setItems(array: JsonValue[], items: Slot[], scope: Scope): void {
  const known = allSettledItems(array, scope);
  if (known.length === items.length && known.every((item, index) => item === items[index])) return;
  if (!Object.isExtensible(array)) refuseFrozen();
  const staying = new Set(items);
  for (const item of known) if (!staying.has(item)) release(item, array, scope.journal);
  const fill = (values: readonly JsonValue[]): void => {
    if (Object.isExtensible(array)) Object.assign(array, values, { length: values.length });
  };
  const values = array.slice();
  scope.journal.record(() => fill(values));
  scope.journal.assign(ensureRecord(array), { items });
  fill(items.map((item) => item.value));
}

/** Takes a slot out of its holder, and releases its value. */
export function remove({ slot, holder, step }: MemberSite, scope: Scope): void {
  if (Array.isArray(holder)) splice(holder, Number(step), 1, [], scope);
  else {
    const link = slot as JsonLink;
    holder.hash.drop(link);
    scope.journal.record(() => putBack(holder, link));
  }
  release(slot, holder, scope.journal);
}

/** Leaves the comments of a removed member in the text. */
export function keepComments({ slot, holder }: MemberSite, scope: Scope): void {
  const provenance = provenanceOf(holder);
  const { node } = slot;
  if (!provenance || node === NO_NODE) return;
  if (!provenance.keptComments) scope.journal.assign(provenance, { keptComments: new Set() });
  provenance.keptComments?.add(node);
  scope.journal.record(() => provenance.keptComments?.delete(node));
}

export function rename(map: JsonMap, link: JsonLink, key: string, scope: Scope): void {
  const old = link.key;
  map.rename(old, key);
  scope.journal.record(() => {
    const hash = map.storage;
    if (hash.find(link.key) === link && !hash.find(old)) hash.rename(link, old);
  });
}

/** Runs a change to the order of a map's entries. */
export function reorder(map: JsonMap, change: () => void, scope: Scope): void {
  scope.journal.record(map.hash.save());
  change();
}

/** Puts an entry before another, or at the back. O(1) in a map without merges. */
export function moveEntry(map: JsonMap, link: JsonLink, before: JsonLink | undefined, scope: Scope): JsonLink {
  const { hash } = map;
  if (hash.merges.length > 0) scope.journal.record(hash.save());
  const moved = hash.move(link, before);
  if (moved === link) return link;
  scope.journal.record(() => {
    if (hash.find(moved.key) === moved) hash.drop(moved);
    putBack(map, link);
  });
  return moved;
}
