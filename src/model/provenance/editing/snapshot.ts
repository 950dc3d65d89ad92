/** The part of a transaction's snapshot that saves holders, tags and anchors. `saveAll` saves the content. */
import { UNRECORDED, type Undo } from "../../../base/journal.js";
import { isJsonMap } from "../../values/map-class.js";
import { newSlot, type Slot } from "../../values/slot.js";
import { type Container, isContainer, isMap } from "../../values/types.js";
import { otherUses, roleOf } from "../anchors/anchor-index.js";
import { borrowersOf, holderOf, isContainerHolder, lastRootOf, release } from "../holders.js";
import { forgetPairing } from "../matching/live-arrays.js";
import { type AnchorUse, ensureProvenance, type Root } from "../provenance.js";
import { anchorOf, noteOf } from "../slots/note.js";
import { ownSlots } from "../slots/own-slots.js";
import { storeInSlot } from "./changes.js";
import { giveCopies } from "./sharing.js";

/** A snapshot of the anchor that has its home in a slot, and of its aliases, which may lie outside the transaction. */
export function saveAnchor(slot: Slot, holder: Container | undefined): Undo[] {
  const anchor = anchorOf(slot);
  if (!anchor?.root || roleOf({ slot, holder }) !== "home") return [];
  const { name, value } = anchor;
  const saveUse = (use: AnchorUse): Undo => {
    const note = noteOf(use.slot);
    return () => {
      const isThere = !Array.isArray(use.holder) || ownSlots(use.holder).includes(use.slot);
      if (use.slot.note !== note && isThere) storeInSlot(use, { value, note }, UNRECORDED);
    };
  };
  return [() => Object.assign(anchor, { name, value }), ...otherUses(anchor, slot).map(saveUse)];
}

/**
 * Call before a rollback takes a container back. Each other document that has taken it since gets a copy, except in the
 * `known` borrowers, which had it before the transaction.
 */
function recall(container: Container, root: Root | undefined, known: readonly Container[]): void {
  for (const holder of [holderOf(container), ...borrowersOf(container)]) {
    if (!isContainerHolder(holder) || known.includes(holder)) continue;
    const other = lastRootOf(holder);
    if (other && other !== root) giveCopies(holder, container, undefined, UNRECORDED);
  }
}

export function saveProvenance(container: Container, restoreContent: Undo): Undo {
  const provenance = ensureProvenance(container);
  const { reader, node, holder, item, tag, isTakenOver } = provenance;
  const keptComments = provenance.keptComments && new Map(provenance.keptComments);
  const nestedIn = isMap(container) ? container.nestedIn : undefined;
  const slots = ownSlots(container);
  const children = new Set(slots.map((slot) => slot.value).filter(isContainer));
  const anchors = slots.flatMap((slot) => saveAnchor(slot, container));
  const root = lastRootOf(container);
  const borrowers = provenance.borrowers?.slice();
  const lent = [...borrowersOf(container)];
  return () => {
    if (provenance.holder !== holder || provenance.borrowers) recall(container, root, lent);
    // The containers that came in during the transaction must be released. An array is read as it is, since a pushed
    // item may be something that cannot be converted.
    const values = Array.isArray(container) ? container.slice() : container.storage.links().map((link) => link.value);
    restoreContent();
    if (Array.isArray(container)) forgetPairing(container);
    for (const value of values) {
      const isNewcomer = (Array.isArray(value) || isJsonMap(value)) && !children.has(value);
      if (isNewcomer) release(newSlot(value), container, UNRECORDED);
    }
    Object.assign(provenance, { reader, node, holder, borrowers, item, tag, keptComments, isTakenOver });
    if (isMap(container)) container.nestedIn = nestedIn;
    for (const undo of anchors) undo();
    root?.anchors.forget();
  };
}
