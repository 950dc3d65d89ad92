/** Storing what a setter's value makes of the old one, and what that means for the aliases of the anchors in it. */
import type { Journal } from "../../../base/journal.js";
import { equalValues } from "../../values/equal.js";
import { JsonLink } from "../../values/json-hash.js";
import { type Held, type Site, type Slot, unheld } from "../../values/slot.js";
import { areSameKind, type Container, isContainer, isMap, type JsonValue } from "../../values/types.js";
import { eachContainer } from "../../values/walk.js";
import { roleOf } from "../anchors/anchor-index.js";
import { canBeMergedFor } from "../anchors/inheriting-hash.js";
import { copyOf } from "../copy.js";
import { rootAt, rootOf } from "../holders.js";
import { aliasNote, keyTextOf } from "../meaning.js";
import { amendNote, anchorOf, noteOf } from "../note.js";
import { ownSlots } from "../own-slots.js";
import type { Anchor, Use } from "../provenance.js";
import { heirOf, rename, repoint, write } from "./changes.js";
import { Setting } from "./setting.js";

/** Gives an alias `value`, by default a copy of the one it has, as its own. */
function unbind(alias: Site, journal: Journal, value = copyOf(alias.slot.value)): void {
  write(alias, { value, note: amendNote(alias.slot, { anchor: undefined }) }, journal);
}

/** Makes aliases agree with their home, whose value or tag has changed. */
export function updateAliases(home: Held, aliases: readonly Use[], journal: Journal): void {
  const { value } = home.slot;
  for (const alias of aliases) {
    if (heirOf(alias) && !canBeMergedFor(value, alias.slot.value)) unbind(alias, journal);
    else repoint(alias, { value, note: amendNote(alias.slot, aliasNote(home)) }, journal);
  }
}

/** An alias inside the anchor's new value keeps the old one, or the value would contain itself. */
function unbindInside(value: JsonValue, anchor: Anchor, journal: Journal): void {
  const aliases: Site[] = [];
  const search = (holder: Container): void =>
    ownSlots(holder).forEach((slot, step) => {
      if (anchorOf(slot) === anchor) aliases.push({ slot, holder, step });
    });
  eachContainer(value, search, true);
  for (const alias of aliases) unbind(alias, journal);
}

/** A key that is an alias takes the anchor's new text. Where it cannot, it keeps the old one and is written out. */
export function renameAliasKeys(
  keys: readonly Use[],
  old: string | undefined,
  key: string | undefined,
  journal: Journal,
): void {
  if (key === undefined) return;
  for (const { slot, holder } of keys) {
    const hasOldText = slot instanceof JsonLink && slot.key === old;
    if (hasOldText && isMap(holder) && !holder.has(key)) rename(holder, slot, key, journal);
  }
}

/**
 * Puts `incoming` in place of the value at `site`, and returns the slot that has it now. A path edit has adopted the
 * value, and reaches the aliases of the slot's anchor. A live change shares it, and leaves them the old one. So do both
 * for the anchors further inside.
 */
export function replace(site: Site, incoming: Slot, route: "path" | "live", journal: Journal): Slot {
  const root = rootAt(site);
  const old = site.slot.value;
  const anchor = anchorOf(site.slot);
  const role = roleOf(site);
  const setting = new Setting(root, journal);
  const next = setting.succeed(site, unheld(incoming));
  const isEqual = anchor !== undefined && equalValues(old, next.value);
  // A live change can bring a container that another place holds, which then cannot be the anchor's.
  const isHeldElsewhere = route === "live" && isContainer(next.value) && rootOf(next.value) !== undefined;
  const own = role === "home" ? anchor : undefined;
  const formerAnchor = role === "alias" && isEqual ? anchor : undefined;
  const note = anchor ? amendNote(next, { anchor: isHeldElsewhere ? undefined : own, formerAnchor }) : next.note;
  const { homes } = setting;
  if (own && !isHeldElsewhere) unbindInside(next.value, own, journal);

  const usesOf = (one: Anchor): Use[] => one.root?.anchors.usesOf(one).filter(({ slot }) => slot !== site.slot) ?? [];
  const aliases = own ? usesOf(own) : [];
  const innerUses = [...homes.keys()].flatMap(usesOf);
  const keys = own?.root?.anchors.aliasKeysOf(own) ?? [];
  const oldKey = root && keys.length > 0 ? keyTextOf(site, root.source) : undefined;
  if (own && !isHeldElsewhere) journal.assign(own, { value: next.value });
  for (const [inner, home] of homes) journal.assign(inner, { value: home.slot.value });
  const home = { ...site, slot: write(site, { value: next.value, note }, journal) };

  if (!isHeldElsewhere && (route === "path" || isEqual)) {
    updateAliases(home, aliases, journal);
    if (root && oldKey !== undefined) renameAliasKeys(keys, oldKey, keyTextOf(home, root.source), journal);
  } else {
    // A value of another kind took nothing over, so the first alias can have the old one, with the anchors in it.
    const [first, ...others] = aliases;
    for (const alias of others) unbind(alias, journal);
    if (first) unbind(first, journal, areSameKind(old, next.value) ? undefined : old);
  }
  for (const use of innerUses) if (use.holder && rootOf(use.holder) && noteOf(use.slot).anchor) unbind(use, journal);
  return home.slot;
}
