/** Provenance's share of a transaction's snapshot. */
import { Journal, type Undo } from "../../../base/journal.js";
import { isJsonMap } from "../../values/map-class.js";
import { newSlot, type Slot } from "../../values/slot.js";
import { type Container, isContainer, isMap } from "../../values/types.js";
import { roleOf } from "../anchors/anchor-index.js";
import type { Use } from "../anchors/uses.js";
import { borrowersOf, holderOf, isContainerHolder, release, rootOf } from "../holders.js";
import { anchorOf, noteOf } from "../note.js";
import { ownSlots } from "../own-slots.js";
import type { Provenance } from "../provenance.js";
import type { Root } from "../root.js";
import { write } from "./changes.js";
import { giveCopies } from "./sharing.js";

/** A snapshot of the anchor that has its home in a slot, and of its aliases, which may lie outside the transaction. */
export function saveAnchor(slot: Slot, holder: Container | undefined, provenance: Provenance): Undo[] {
  const anchor = anchorOf(slot);
  if (!anchor?.root || roleOf({ slot, holder }) !== "home") return [];
  const { name, value } = anchor;
  const scope = { journal: new Journal(), provenance };
  const saveUse = (use: Use): Undo => {
    const note = noteOf(use.slot);
    return () => {
      const isThere = !Array.isArray(use.holder) || ownSlots(use.holder).includes(use.slot);
      if (use.slot.note !== note && isThere) write(use, use.index, value, note, scope);
    };
  };
  const aliases = anchor.root.anchors.usesOf(anchor).filter((use) => use.slot !== slot);
  return [() => Object.assign(anchor, { name, value }), ...aliases.map(saveUse)];
}

/** A container that went into another document leaves a copy there before it is put back. */
function recall(
  container: Container,
  provenance: Provenance,
  root: Root | undefined,
  known: readonly Container[],
): void {
  for (const holder of [holderOf(container), ...borrowersOf(container)]) {
    if (!isContainerHolder(holder) || known.includes(holder)) continue;
    const other = rootOf(holder, false);
    if (other && other !== root) giveCopies(holder, container, undefined, { journal: new Journal(), provenance });
  }
}

export function saveProvenance(container: Container, provenance: Provenance, restoreContent: Undo): Undo {
  const { reader, node, holder, borrowers, tag, isTakenOver } = provenance;
  const keptComments = provenance.keptComments && new Set(provenance.keptComments);
  const nestedIn = isMap(container) ? container.nestedIn : undefined;
  const slots = ownSlots(container);
  const children = new Set(slots.map((slot) => slot.value).filter(isContainer));
  const anchors = slots.flatMap((slot) => saveAnchor(slot, container, provenance));
  const root = rootOf(container, false);
  const lent = borrowersOf(container);
  return () => {
    if (provenance.holder !== holder || provenance.borrowers !== borrowers) recall(container, provenance, root, lent);
    // What came in is free again. A pushed item may not even be a value, so arrays are not converted here.
    for (const value of Array.isArray(container) ? container : container.storage.links().map((link) => link.value)) {
      const isNewcomer = (Array.isArray(value) || isJsonMap(value)) && !children.has(value);
      if (isNewcomer) release(newSlot(value), container, new Journal());
    }
    restoreContent();
    Object.assign(provenance, { reader, node, holder, borrowers, tag, keptComments, isTakenOver });
    if (isMap(container)) container.nestedIn = nestedIn;
    for (const undo of anchors) undo();
    root?.anchors.forget();
  };
}
