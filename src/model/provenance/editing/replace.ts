/**
 * Stores the value of a setter in a slot. If that slot is an anchor's home, the route decides about the aliases:
 *
 *     a: &x 1     doc.set("a", 2)     a: &x 2     doc.root.set("a", 2)     a: &x 2
 *     b: *x                           b: *x                                b: 1
 */
import type { Journal } from "../../../base/journal.js";
import { eachBuiltContainer } from "../../values/deep-operations.js";
import { equalValues } from "../../values/equal.js";
import { JsonLink } from "../../values/json-hash.js";
import { type Held, type Site, type Slot, unheld } from "../../values/slot.js";
import { areSameKind, type Container, isContainer, isMap, type JsonValue } from "../../values/types.js";
import { otherUses, roleOf } from "../anchors/anchor-index.js";
import { canBeMergedFor } from "../anchors/inheriting-hash.js";
import { copyOf } from "../copy.js";
import { rootAt, rootOf } from "../holders.js";
import type { AnchorBinding, AnchorUse, Root } from "../provenance.js";
import { amendNote, anchorOf, isOverBrokenText, type Note, withNote } from "../slots/note.js";
import { ownSlots } from "../slots/own-slots.js";
import { aliasNote, keyTextOf } from "../slots/tag-and-spelling.js";
import { SetSuccession } from "../succession/set-succession.js";
import { mergingMapOf, overwriteSlot, renameEntry, storeInSlot } from "./changes.js";

/** Writes an alias out: it gets `value` as its own, by default a copy of what it has. */
function unbind(alias: Site, journal: Journal, value = copyOf(alias.slot.value)): void {
  overwriteSlot(alias, { value, note: amendNote(alias.slot, { anchor: undefined }) }, journal);
}

/** Gives aliases the new value, tag and style of their home. One after `<<` is written out if that cannot be merged. */
export function updateAliases(home: Held, aliases: readonly AnchorUse[], journal: Journal): void {
  const { value } = home.slot;
  for (const alias of aliases) {
    if (mergingMapOf(alias) && !canBeMergedFor(value, alias.slot.value)) unbind(alias, journal);
    else storeInSlot(alias, { value, note: amendNote(alias.slot, aliasNote(home)) }, journal);
  }
}

/** Writes out the aliases of `anchor` inside its own new value, which would otherwise contain itself. */
function unbindInside(value: JsonValue, anchor: AnchorBinding, journal: Journal): void {
  const aliases: Site[] = [];
  const search = (holder: Container): void =>
    ownSlots(holder).forEach((slot, step) => {
      if (anchorOf(slot) === anchor) aliases.push({ slot, holder, step });
    });
  eachBuiltContainer(value, search);
  for (const alias of aliases) unbind(alias, journal);
}

/**
 * Renames the entries whose key is an alias of an anchor that has changed from `old` to `key`. If the new text is not
 * known, or the map has that key already, an entry keeps its old key, and the writer spells that out.
 */
export function renameAliasKeys(
  keys: readonly AnchorUse[],
  old: string | undefined,
  key: string | undefined,
  journal: Journal,
): void {
  if (key === undefined) return;
  for (const { slot, holder } of keys) {
    const hasOldText = slot instanceof JsonLink && slot.key === old;
    if (hasOldText && isMap(holder) && !holder.has(key)) renameEntry(holder, slot, key, journal);
  }
}

/**
 * A path edit has adopted its value, and aliases follow it. A live change may share its value, and aliases follow only
 * if that is equal to the old one.
 */
type EditRoute = "path" | "live";

/** Stores `next` in the home of an anchor by calling `store`, and then has the aliases follow or writes them out. */
function replaceHome(site: Site, next: Slot, route: EditRoute, store: (note: Note) => Slot, journal: Journal): Slot {
  const old = site.slot.value;
  const anchor = anchorOf(site.slot) as AnchorBinding;
  const { anchors, source } = anchor.root as Root;
  // A live change can bring a container that another place holds, which then cannot be the anchor's.
  const isHeldElsewhere = route === "live" && isContainer(next.value) && rootOf(next.value);
  const keepsAnchor = !isHeldElsewhere;
  const reachesAliases = keepsAnchor && (route === "path" || equalValues(old, next.value));
  if (keepsAnchor) unbindInside(next.value, anchor, journal);
  const aliases = otherUses(anchor, site.slot);
  const keys = anchors.aliasKeysOf(anchor);
  const oldKey = keyTextOf(site, source);
  if (keepsAnchor) journal.assign(anchor, { value: next.value });
  const home = { ...site, slot: store(amendNote(next, { anchor: keepsAnchor ? anchor : undefined })) };
  if (reachesAliases) {
    updateAliases(home, aliases, journal);
    renameAliasKeys(keys, oldKey, keyTextOf(home, source), journal);
  } else {
    // A new value of another kind took no part of the old one. So the first alias can have the old value itself and not
    // a copy, which keeps the anchors inside it.
    const [first, ...others] = aliases;
    for (const alias of others) unbind(alias, journal);
    if (first) unbind(first, journal, areSameKind(old, next.value) ? undefined : old);
  }
  return home.slot;
}

/** Puts `incoming` in place of the value at `site`, and returns the slot that has it now. */
export function replaceValue(site: Site, incoming: Slot, route: EditRoute, journal: Journal): Slot {
  const anchor = anchorOf(site.slot);
  const role = roleOf(site);
  const succession = new SetSuccession(rootAt(site), journal);
  const successor = succession.succeed(site, unheld(incoming));
  const next = isOverBrokenText(site) ? withNote(successor, { mends: true }) : successor;
  const { homes } = succession;
  const store = (note: Note | undefined): Slot => {
    const innerUses = [...homes.keys()].flatMap((inner) => otherUses(inner, site.slot));
    for (const [inner, home] of homes) journal.assign(inner, { value: home.slot.value });
    const slot = overwriteSlot(site, { value: next.value, note }, journal);
    // Anchors inside the old value have new values now. Their aliases outside it keep the old ones, written out.
    for (const use of innerUses) if (use.holder && rootOf(use.holder)) unbind(use, journal);
    return slot;
  };
  if (role === "home") return replaceHome(site, next, route, store, journal);
  const formerAnchor = role === "alias" && equalValues(site.slot.value, next.value) ? anchor : undefined;
  return store(anchor ? amendNote(next, { anchor: undefined, formerAnchor }) : next.note);
}
