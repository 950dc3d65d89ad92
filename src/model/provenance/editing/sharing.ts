/**
 * One container can be in several places: through an alias or a merge, or because a live change put it there, as it
 * can with a `Map`. A path edit that is to change one of them parts it from the others first.
 */

import type { JsonLink } from "../../values/json-hash.js";
import type { JsonMap } from "../../values/json-map.js";
import type { Held, Site } from "../../values/slot.js";
import { type Container, isContainer } from "../../values/types.js";
import { roleOf } from "../anchors/anchor-index.js";
import { InheritingHash } from "../anchors/inheriting-hash.js";
import { positionOf, startOf } from "../anchors/order.js";
import { copyOf } from "../copy.js";
import { borrowersOf, claim, holderOf, isContainerHolder, release, rootOf } from "../holders.js";
import { ownEntry } from "../meaning.js";
import { type Anchor, amendNote, anchorOf, noteOf } from "../note.js";
import { ownSlots } from "../own-slots.js";
import { provenanceOf } from "../provenance.js";
import type { Root } from "../root.js";
import { type Scope, write } from "./changes.js";

/** The copy keeps the aliases and merges that the text shows in its place. */
function giveCopy(held: Held, index: number, scope: Scope): void {
  const { slot, holder } = held;
  const root = holder && rootOf(holder, false);
  const copy = copyOf(slot.value, root && { root, position: positionOf(holder, slot) });
  write(held, index, copy, noteOf(slot), scope);
  claim(copy, holder, scope.provenance, scope.journal);
  root?.anchors.notice(held);
}

/** Gives each slot of `holder` that has `value`, except `keeping`, a copy of its own. */
export function giveCopies(holder: Container, value: Container, keeping: Held["slot"] | undefined, scope: Scope): void {
  ownSlots(holder).forEach((slot, index) => {
    if (slot.value === value && slot !== keeping && !anchorOf(slot)) giveCopy({ slot, holder }, index, scope);
  });
}

function isHeldInDocument(value: Container): boolean {
  const holder = holderOf(value);
  const isStillThere = !isContainerHolder(holder) || ownSlots(holder).some((slot) => slot.value === value);
  return isStillThere && rootOf(value) !== undefined;
}

/** Makes sure that no other place, aliases aside, has the container at `site`. Its holder keeps the original. */
export function unshare(site: Site, root: Root): void {
  const { slot, holder } = site;
  const { value } = slot;
  if (!isContainer(value)) return;
  const owner = anchorOf(slot) ?? holder ?? root;
  if (holderOf(value) !== owner && isHeldInDocument(value)) {
    release(slot, owner, root.journal);
    giveCopy(site, Number(site.step), root);
    claim(slot.value, owner, root.provenance, root.journal);
    return;
  }
  if (provenanceOf(value)?.holder !== owner) claim(value, owner, root.provenance, root.journal);
  const provenance = provenanceOf(value);
  if (!provenance?.borrowers) return;
  for (const borrower of new Set(borrowersOf(value))) giveCopies(borrower, value, slot, root);
  root.journal.assign(provenance, { borrowers: undefined });
}

/** The anchor that a slot has its value from, as an alias or through a merge; undefined if it is written here. */
export function aliasBehind(held: Held): Anchor | undefined {
  const { slot, holder } = held;
  const { inherited } = noteOf(slot);
  if (!inherited) return roleOf(held) === "alias" ? anchorOf(slot) : undefined;
  const { merge, base } = inherited;
  const list = Array.isArray(merge.value) ? merge.value : undefined;
  const item = list && ownSlots(list).find(({ value }) => value === base);
  const inBase = base.hash.find((slot as JsonLink).key);
  return (
    (inBase && aliasBehind({ slot: inBase, holder: base })) ??
    (item && aliasBehind({ slot: item, holder: list })) ??
    aliasBehind({ slot: merge, holder })
  );
}

/** Gives an alias, or an inherited entry, a copy of its value as its own. */
export function detach(site: Site, root: Root): Site {
  const { slot, holder } = site;
  const value = copyOf(slot.value, { root, position: positionOf(holder, slot) });
  const note = noteOf(slot).inherited ? ownEntry(site).note : amendNote(slot, { anchor: undefined });
  const own = write(site, Number(site.step), value, note, root);
  claim(value, holder, root.provenance, root.journal);
  root.anchors.notice({ slot: own, holder, index: Number(site.step) });
  return { ...site, slot: own };
}

/** Makes the inherited entries of a map its own, in their places, and ends its merges. */
export function dissolveMerges(map: JsonMap, root: Root): void {
  const { hash } = map;
  if (!(hash instanceof InheritingHash)) return;
  root.journal.record(hash.save());
  const inherited = hash.links().filter((link) => noteOf(link).inherited);
  // The copies come before an anchor that the map's own entries have.
  const destination = { root, position: startOf(map) };
  const copies = inherited.map((slot) => ({
    ...ownEntry({ slot, holder: map }),
    value: copyOf(slot.value, destination),
  }));
  hash.dropMerges();
  inherited.forEach((link, index) => {
    Object.assign(link, copies[index]);
    claim(link.value, map, root.provenance, root.journal);
  });
  root.anchors.noticeOrder(map);
}
