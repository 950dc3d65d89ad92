/**
 * One container can be in several places: through an alias or a merge, or because a live change put it there, as it can
 * with a `Map`. A path edit must change only one place, so it first gives the places separate copies. After
 * `doc.root.set("b", doc.get("a"))`, both keys have the very same map:
 *
 *     a: {x: 1}     doc.get("b").set("x", 2)     a: {x: 2}     doc.set("b.x", 2)     a: {x: 1}
 *     b: {x: 1}                                  b: {x: 2}     instead               b: {x: 2}
 */
import type { Journal } from "../../../base/journal.js";
import type { JsonLink } from "../../values/json-hash.js";
import type { JsonMap } from "../../values/json-map.js";
import type { Held, Site, Slot } from "../../values/slot.js";
import { type Container, isContainer } from "../../values/types.js";
import { roleOf } from "../anchors/anchor-index.js";
import { positionAtStart } from "../anchors/order.js";
import { copyInPlace, copyOf } from "../copy.js";
import { borrowersOf, claim, holderOf, holdsDirectly, isContainerHolder, ownerAt, rootAt, rootOf } from "../holders.js";
import { type AnchorBinding, provenanceOf, type Root } from "../provenance.js";
import { amendNote, anchorOf, noteOf } from "../slots/note.js";
import { ownSlots } from "../slots/own-slots.js";
import { ownEntry } from "../slots/tag-and-spelling.js";
import { overwriteSlot, setContent, settledItems } from "./changes.js";

const giveCopy = (site: Site, journal: Journal): Slot =>
  overwriteSlot(site, { value: copyInPlace(site, rootAt(site)), note: site.slot.note }, journal);

/** Gives each slot of `holder` that has `value`, except `keeping`, a copy of its own. */
export function giveCopies(holder: Container, value: Container, keeping: Slot | undefined, journal: Journal): void {
  const slots = Array.isArray(holder) ? settledItems(holder, undefined, journal) : ownSlots(holder);
  slots.forEach((slot, step) => {
    if (slot.value === value && slot !== keeping && !anchorOf(slot)) giveCopy({ slot, holder, step }, journal);
  });
}

function isHeldInDocument(value: Container): boolean {
  const holder = holderOf(value);
  return (!isContainerHolder(holder) || holdsDirectly(holder, value)) && rootOf(value) !== undefined;
}

/**
 * Makes sure that no other place has the container at `site`, aliases aside. The place that holds it keeps the
 * original, and the borrowers get copies.
 */
export function unshare(site: Site, journal: Journal): void {
  const { value } = site.slot;
  if (!isContainer(value)) return;
  const owner = ownerAt(site);
  if (holderOf(value) !== owner && isHeldInDocument(value)) {
    giveCopy(site, journal);
    return;
  }
  if (provenanceOf(value)?.holder !== owner) claim(value, owner, journal);
  const provenance = provenanceOf(value);
  if (!provenance?.borrowers) return;
  for (const borrower of [...borrowersOf(value)]) giveCopies(borrower, value, site.slot, journal);
  journal.assign(provenance, { borrowers: undefined });
}

/** The anchor that a slot has its value from, as an alias or through a merge; undefined if it is written here. */
export function aliasBehind(held: Held): AnchorBinding | undefined {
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

/** Gives an alias, or an inherited entry, a copy of its container as its own. */
export function detach(site: Site, journal: Journal): Site {
  const note = noteOf(site.slot).inherited ? ownEntry(site).note : amendNote(site.slot, { anchor: undefined });
  return { ...site, slot: overwriteSlot(site, { value: copyInPlace(site, rootAt(site)), note }, journal) };
}

/** Makes the inherited entries of a map its own, in their places, and ends its merges. */
export function dissolveMerges(map: JsonMap, root: Root): void {
  // The copies may come before the map's own entries, so they must not have aliases of the anchors in those.
  const destination = { root, position: positionAtStart(map) };
  const content = map.hash.links().map((link) => {
    const copy = (): Slot => ({ ...ownEntry({ slot: link, holder: map }), value: copyOf(link.value, destination) });
    return { key: link.key, slot: noteOf(link).inherited ? copy() : link };
  });
  setContent(map, content, root.journal);
}
