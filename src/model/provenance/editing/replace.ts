/** Replacing a value, and what that means for the aliases of its anchor. */
import { equalValues } from "../../values/equal.js";
import { JsonLink } from "../../values/json-hash.js";
import type { Held, Site, Slot } from "../../values/slot.js";
import { areSameKind, type Container, isContainer, isMap, type JsonValue } from "../../values/types.js";
import { eachContainer } from "../../values/walk.js";
import { roleOf } from "../anchors/anchor-index.js";
import { canBeMerged } from "../anchors/inheriting-hash.js";
import type { Use } from "../anchors/uses.js";
import { copyOf } from "../copy.js";
import { claim, hold, release, rootOf } from "../holders.js";
import { keyTextOf, styleOf, tagOf } from "../meaning.js";
import { type Anchor, amendNote, anchorOf, type Note, noteOf } from "../note.js";
import { ownSlots } from "../own-slots.js";
import type { Root } from "../root.js";
import { heirOf, rename, type Scope, write } from "./changes.js";
import { Succession } from "./succession.js";

export interface Replacing extends Scope {
  /** The document, if the slot is in one. */
  readonly root: Root | undefined;
  /** A path edit has adopted the value, and reaches aliases. A live change shares it, and leaves them the old one. */
  readonly isPathEdit: boolean;
  /** False where the new value is only guessed to be a version of the old one. */
  readonly isCertain?: boolean;
}

/** Gives an alias `value`, by default a copy, as its own. */
function unbind(use: Use, scope: Scope, value = copyOf(use.slot.value)): void {
  write(use, use.index, value, amendNote(use.slot, { anchor: undefined }), scope);
  claim(value, use.holder, scope.provenance, scope.journal);
}

/** What an alias has in common with its anchor's home, besides the value. */
export function aliasNote(home: Held): Note {
  const { value, note } = home.slot;
  return {
    spelling: note?.spelling,
    style: styleOf(home),
    tag: isContainer(value) ? undefined : (tagOf(home) ?? null),
  };
}

/** Makes the aliases of `anchor` agree with its home, whose value or tag has changed. */
export function updateAliases(home: Held, aliases: readonly Use[], scope: Scope): void {
  const { value } = home.slot;
  for (const use of aliases) {
    const heir = heirOf(use);
    // Psych does not merge an alias of a list, so no edit makes one.
    const canMerge = Array.isArray(use.slot.value) ? canBeMerged(value) : isMap(value);
    if (heir && !canMerge) unbind(use, scope);
    else write(use, use.index, value, amendNote(use.slot, aliasNote(home)), scope);
  }
}

/** An alias inside the anchor's new value keeps the old one, or the value would contain itself. */
function unbindInside(value: JsonValue, anchor: Anchor, scope: Scope): void {
  const uses: Use[] = [];
  const search = (holder: Container): void =>
    ownSlots(holder).forEach((slot, index) => {
      if (anchorOf(slot) === anchor) uses.push({ slot, holder, index, isInKey: false });
    });
  eachContainer(value, search, true);
  for (const use of uses) unbind(use, scope);
}

/** A key that is an alias takes the anchor's new text. Where it cannot, it keeps the old one and is written out. */
function renameAliasKeys(keys: readonly Use[], old: string | undefined, key: string | undefined, scope: Scope): void {
  for (const { slot, holder } of keys) {
    const canFollow =
      slot instanceof JsonLink && isMap(holder) && slot.key === old && key !== undefined && !holder.has(key);
    if (canFollow) rename(holder, slot, key, scope);
  }
}

function replaceAnchored(site: Site, next: Slot, anchor: Anchor, root: Root, scope: Scope): Held {
  unbindInside(next.value, anchor, scope);
  const aliases = root.anchors.usesOf(anchor).filter(({ slot }) => slot !== site.slot);
  const keys = root.anchors.aliasKeysOf(anchor);
  const oldKey = keyTextOf(site, root.source);
  scope.journal.assign(anchor, { value: next.value });
  const home = { ...site, slot: write(site, Number(site.step), next.value, amendNote(next, { anchor }), scope) };
  claim(next.value, anchor, scope.provenance, scope.journal);
  updateAliases(home, aliases, scope);
  renameAliasKeys(keys, oldKey, keyTextOf(home, root.source), scope);
  return home;
}

/** Gives each alias of an anchor that names another value now the old value as its own. */
function endAnchor(anchor: Anchor, keepsOriginal: boolean, scope: Scope): void {
  const [first, ...others] = anchor.root?.anchors.usesOf(anchor) ?? [];
  for (const use of others) unbind(use, scope);
  if (first) unbind(first, scope, keepsOriginal ? anchor.value : undefined);
  if (first && keepsOriginal) anchor.root?.anchors.notice(first);
}

/** Puts `incoming` in place of the value at `site`, and returns the slot that has it now. */
export function replace(site: Site, incoming: Slot, scope: Replacing): Slot {
  const { root, journal, provenance, isPathEdit } = scope;
  const { slot, holder } = site;
  const old = slot.value;
  const role = roleOf(site);
  const anchor = anchorOf(slot);
  const succession = new Succession(provenance, journal, "edit");
  const next = succession.succeed(site, incoming, scope.isCertain ?? true);
  const isEqual = anchor !== undefined && equalValues(old, next.value);
  // A live change can bring a container that another place holds, which then cannot be the anchor's.
  const isShared = !isPathEdit && isContainer(next.value) && rootOf(next.value) !== undefined;
  const home = role === "home" && !isShared ? anchor : undefined;
  let result: Held;
  if (home?.root && (isPathEdit || isEqual)) result = replaceAnchored(site, next, home, home.root, scope);
  else {
    const renewed = home?.root?.anchors.create(home.name);
    if (renewed) renewed.value = next.value;
    const formerAnchor = role === "alias" && isEqual ? anchor : undefined;
    const note = renewed || formerAnchor ? amendNote(next, { anchor: renewed, formerAnchor }) : noteOf(next);
    const owner = holder ?? root;
    if (owner && !noteOf(slot).inherited) release(slot, owner, journal);
    result = {
      holder,
      slot: write(site, Number(site.step), next.value, next.note || anchor ? note : undefined, scope),
    };
    if (holder && !isPathEdit) hold(next.value, holder, provenance, journal);
    if (isPathEdit || renewed || !holder) claim(next.value, renewed ?? owner, provenance, journal);
  }
  root?.anchors.notice({ slot: result.slot, holder: result.holder, index: Number(site.step) });
  if (anchor && role === "home" && anchorOf(result.slot) !== anchor)
    endAnchor(anchor, !areSameKind(old, next.value), scope);
  for (const ended of succession.renewed.keys()) endAnchor(ended, false, scope);
  return result.slot;
}
