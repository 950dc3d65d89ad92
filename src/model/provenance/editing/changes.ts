/**
 * The steps that edits are made of, and the only code that writes a slot of a document. Each keeps holders and anchors
 * true, and records its undo. Inside a transaction, live changes may come between a step and its undo. So an undo first
 * checks that it still applies, and the transaction's snapshot puts the rest right.
 */
import type { Journal } from "../../../base/journal.js";
import { itemAt, knownItems } from "../../values/arrays/array-items.js";
import { ensureRecord } from "../../values/arrays/array-record.js";
import { toSlot } from "../../values/conversion/to-value.js";
import { type JsonHash, JsonLink } from "../../values/json-hash.js";
import type { JsonMap } from "../../values/json-map.js";
import { isJsonMap } from "../../values/map-class.js";
import type { MemberSite } from "../../values/sites.js";
import { copySlot, type Held, NO_NODE, type Site, type Slot } from "../../values/slot.js";
import { type Container, isContainer, type JsonValue } from "../../values/types.js";
import { hold, holderOf, lastRootOf, release, rootAt } from "../holders.js";
import { findChange, noteStored, replaceStretch, splitChange } from "../matching/array-changes.js";
import { forgetPairing, pairsIn, removedBy, slotFor } from "../matching/live-arrays.js";
import { ensureProvenance, provenanceOf, type Root } from "../provenance.js";
import { contentOf, fillContainer, type KeyedSlot, refuseFrozen } from "../slots/container-content.js";
import { anchorOf, noteOf, placeOf } from "../slots/note.js";
import { AssignSuccession } from "../succession/set-succession.js";

/** What a slot has apart from its place. */
type SlotContent = Pick<Slot, "value" | "note">;

/** Updates holders and the anchor index for a slot that is new, or has a new value or anchor. */
export function admit(site: Site, journal: Journal): void {
  if (!isContainer(site.slot.value) && !anchorOf(site.slot)) return;
  hold(site, journal);
  rootAt(site)?.anchors.notice(site);
}

function setItem(array: JsonValue[], index: number, value: JsonValue, journal: Journal): void {
  const old = array[index] as JsonValue;
  if (Object.is(old, value)) return;
  if (Object.isFrozen(array)) refuseFrozen();
  array[index] = value;
  journal.record(() => Reflect.set(array, index, old));
}

/** Splices the known items of an array, and not the array itself. */
function spliceKnown(
  array: JsonValue[],
  start: number,
  count: number,
  items: readonly Slot[],
  journal: Journal,
): Slot[] {
  const known = knownItems(array) as Slot[];
  const removed = replaceStretch(known, start, count, items);
  journal.record(() => replaceStretch(known, start, items.length, removed));
  return removed;
}

/**
 * Settles an array: brings its known items in step with what the program did to it directly, and returns them. A path
 * edit does this first, so that its index leads to the right slot:
 *
 *     - a # one     array.shift()        - c # two
 *     - b # two     doc.set([0], "c")
 *
 * With an `index`, a long array may be settled only as far as it matters for that item.
 */
export function settledItems(array: JsonValue[], index: number | undefined, journal: Journal): Slot[] {
  const record = ensureRecord(array);
  const known = knownItems(array) ?? [];
  if (record.parsed || !record.items) journal.assign(record, { parsed: undefined, items: known });
  forgetPairing(array);
  journal.record(() => forgetPairing(array));
  const change = findChange(known, array, index);
  if (!change) return known;

  const root = lastRootOf(array);
  const assigning = new AssignSuccession(root, journal);
  const assign = (old: Held, slot: Slot): Slot => assigning.succeedMember(old, { slot, holder: array });
  const gone = new Set<Slot>();
  const newcomers: MemberSite[] = [];
  for (const step of splitChange(change, known, array, index)) {
    const items = pairsIn(array, step, removedBy(step, known)).map(({ value, old }, at) => {
      // A moved item is removed in one step and inserted in a later one, and gets its slot back.
      const pair = { value, old: old ?? [...gone].find((item) => Object.is(item.value, value)) };
      return slotFor(pair, array, step.start + at, assign);
    });
    for (const item of spliceKnown(array, step.start, step.removed, items, journal)) gone.add(item);
    for (const [at, slot] of items.entries())
      if (!gone.delete(slot)) newcomers.push({ slot, holder: array, step: step.start + at });
  }
  for (const item of gone) release(item, array, journal);
  for (const { slot, step } of newcomers) {
    if (Array.isArray(slot.value) && Object.isFrozen(slot.value)) slot.value = toSlot(slot.value, [step]).value;
    setItem(array, Number(step), slot.value, journal);
  }
  for (const site of newcomers) admit(site, journal);
  // Some known items may have changed places, and with them the homes of anchors.
  if (newcomers.length < change.added) root?.anchors.noticeOrder(array);
  return known;
}

/** The map that merges the value of a slot: directly, or as an item of its list after `<<`. */
export function mergingMapOf({ slot, holder }: Held): JsonMap | undefined {
  if (!Array.isArray(holder)) return slot instanceof JsonLink ? undefined : holder;
  const outer = holderOf(holder);
  return isJsonMap(outer) && outer.storage.merges.some((merge) => merge.value === holder) ? outer : undefined;
}

function dropIfThere(hash: JsonHash, link: JsonLink): void {
  if (hash.find(link.key) === link) hash.drop(link);
}

/** Undoes the removal of a link. It goes before its old neighbour if that is still there, or else to the back. */
function putBack(map: JsonMap, link: JsonLink): void {
  const hash = map.storage;
  const { next } = link;
  if (!hash.find(link.key)) hash.attach(link, next && hash.find(next.key) === next ? next : undefined);
}

/**
 * Stores a value and a note, and leaves holders and the anchor index alone. That is enough for an alias that follows
 * its anchor, since it holds nothing and keeps its place among the uses. Anything else needs `overwriteSlot`.
 */
export function storeInSlot({ slot, holder, step }: Site, { value, note }: SlotContent, journal: Journal): Slot {
  if (Array.isArray(holder)) {
    const index = Number(step);
    const items = settledItems(holder, index, journal);
    const at = items[index] === slot ? index : items.indexOf(slot);
    setItem(holder, at, value, journal);
    journal.assign(slot, { value });
    noteStored(items, at);
  } else if (holder && slot instanceof JsonLink && noteOf(slot).inherited) {
    const { hash } = holder;
    const override = hash.store(slot, value, note);
    journal.record(() => {
      dropIfThere(hash, override);
      putBack(holder, slot);
    });
    return override;
  }
  const heir = mergingMapOf({ slot, holder })?.storage;
  const hash = isJsonMap(holder) ? holder.storage : undefined;
  const notify = (): void => (heir ? heir.markStale() : hash?.touch());
  journal.record(notify);
  notify();
  journal.assign(slot, { value, note });
  return slot;
}

/** Gives a slot another value and note, and returns it. An inherited entry gets a slot of its own. */
export function overwriteSlot(site: Site, content: SlotContent, journal: Journal): Slot {
  const before = copySlot(site.slot);
  const slot = storeInSlot(site, content, journal);
  const isSameBinding = slot === site.slot && noteOf(before).anchor === noteOf(slot).anchor;
  if (isSameBinding && Object.is(before.value, slot.value)) return slot;
  release(before, site.holder ?? (slot as Root), journal);
  admit({ ...site, slot }, journal);
  return slot;
}

export function addEntry(map: JsonMap, key: string, slot: Slot, before: JsonLink | undefined, journal: Journal): void {
  const { hash } = map;
  const link = hash.append(key, slot, before);
  journal.record(() => dropIfThere(hash, link));
  admit({ slot: link, holder: map, step: key }, journal);
}

function spliceItems(array: JsonValue[], index: number, count: number, added: readonly Slot[], journal: Journal): void {
  if (!Object.isExtensible(array)) refuseFrozen();
  settledItems(array, index, journal);
  spliceKnown(array, index, count, added, journal);
  const values = array.splice(index, count, ...added.map((item) => item.value));
  journal.record(() => {
    if (Object.isExtensible(array)) array.splice(index, added.length, ...values);
  });
}

export function addItem(array: JsonValue[], index: number, slot: Slot, journal: Journal): void {
  spliceItems(array, index, 0, [slot], journal);
  admit({ slot, holder: array, step: index }, journal);
}

/** Takes a slot out of its holder. */
export function removeSlot({ slot, holder, step }: MemberSite, journal: Journal): void {
  if (Array.isArray(holder)) spliceItems(holder, Number(step), 1, [], journal);
  else {
    const link = slot as JsonLink;
    holder.hash.drop(link);
    journal.record(() => putBack(holder, link));
  }
  release(slot, holder, journal);
}

/**
 * Removes a slot whose value `put` stores elsewhere. `put` runs first, while the indexes that it has are still right.
 */
export function relocate(site: MemberSite, put: () => void, journal: Journal): void {
  release(site.slot, site.holder, journal);
  put();
  removeSlot(site, journal);
}

/** Replaces all the members of a container at once. */
export function setContent(container: Container, content: readonly KeyedSlot[], journal: Journal): void {
  if (Array.isArray(container)) settledItems(container, undefined, journal);
  const isHeldHere = (slot: Slot): boolean => isContainer(slot.value) && !anchorOf(slot);
  const before = contentOf(container).map(({ slot }) => copySlot(slot));
  const earlier = new Set(before.filter(isHeldHere).map(({ value }) => value));
  fillContainer(container, content, journal);
  const slots = contentOf(container).map(({ slot }) => slot);
  const newcomers = slots.filter((slot) => !(isHeldHere(slot) && earlier.delete(slot.value)));
  for (const slot of before) if (earlier.has(slot.value)) release(slot, container, journal);
  for (const slot of newcomers) hold({ slot, holder: container }, journal);
  for (const slot of Array.isArray(container) ? slots : []) {
    const provenance = isHeldHere(slot) ? provenanceOf(slot.value as Container) : undefined;
    if (provenance?.holder === container && provenance.item?.slot !== slot)
      journal.assign(provenance, { item: { slot, holder: container } });
  }
  lastRootOf(container)?.anchors.noticeOrder(container);
}

/** Leaves the comments of a member in the text. Call it before the member is removed. */
export function keepComments(site: MemberSite, journal: Journal): void {
  const { slot, holder } = site;
  const provenance = ensureProvenance(holder);
  const { above, beside } = noteOf(slot);
  const key = slot.node === NO_NODE ? slot : slot.node;
  const next = Array.isArray(holder) ? itemAt(holder, Number(site.step) + 1) : (slot as JsonLink).next;
  if (!provenance.keptComments) journal.assign(provenance, { keptComments: new Map() });
  provenance.keptComments?.set(key, { place: placeOf(site), above, beside, next });
  journal.record(() => provenance.keptComments?.delete(key));
  // The comments stay here, so they must not also go along if the value is pushed into another array.
  if (isContainer(slot.value)) journal.assign(ensureProvenance(slot.value), { item: undefined });
}

export function renameEntry(map: JsonMap, link: JsonLink, key: string, journal: Journal): void {
  const old = link.key;
  map.rename(old, key);
  journal.record(() => {
    const hash = map.storage;
    if (hash.find(link.key) === link && !hash.find(old)) hash.rename(link, old);
  });
}

/** Runs a change to the order of a map's entries. */
export function reorderEntries(map: JsonMap, change: () => void, journal: Journal): void {
  journal.record(map.hash.save());
  change();
}

/** Puts an entry before another, or at the back. O(1) in a map without merges. */
export function moveEntry(map: JsonMap, link: JsonLink, before: JsonLink | undefined, journal: Journal): JsonLink {
  const { hash } = map;
  if (hash.merges.length > 0) journal.record(hash.save());
  const moved = hash.move(link, before);
  if (moved === link) return link;
  journal.record(() => {
    dropIfThere(hash, moved);
    putBack(map, link);
  });
  return moved;
}
