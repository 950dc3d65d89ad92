/** Giving a slot a tag or an anchor, or making it an alias. */
import { NO_NODE, type Site, type Slot } from "../../values/slot.js";
import { isContainer } from "../../values/types.js";
import { roleOf } from "../anchors/anchor-index.js";
import { aliasNote } from "../meaning.js";
import { amendNote, anchorOf, type Note, noteOf } from "../note.js";
import { type Anchor, ensureProvenance, type Root, type Tag } from "../provenance.js";
import { write } from "./changes.js";
import { updateAliases } from "./replace.js";

export function retag(site: Site, tag: Tag | null, { anchors, journal }: Root): void {
  const { slot } = site;
  const { value } = slot;
  const anchor = roleOf(site) === "home" ? anchorOf(slot) : undefined;
  if (isContainer(value)) journal.assign(ensureProvenance(value), { tag });
  write(site, { value, note: amendNote(slot, { tag: isContainer(value) ? undefined : tag }) }, journal);
  const aliases = anchor ? anchors.usesOf(anchor).filter((use) => use.slot !== slot) : [];
  updateAliases(site, aliases, journal);
}

/** Makes the slot the home of a new anchor. */
export function bindAnchor(site: Site, anchor: Anchor, { journal }: Root): void {
  const { slot } = site;
  anchor.value = slot.value;
  write(site, { value: slot.value, note: amendNote(slot, { anchor, formerAnchor: undefined }) }, journal);
}

/** A new slot that is an alias of `anchor`. */
export function aliasSlot(anchor: Anchor, root: Root): Slot {
  const home = root.anchors.homeOf(anchor);
  const note: Note = { ...(home && !home.isInKey && aliasNote(home)), anchor };
  return { value: anchor.value, node: NO_NODE, note };
}

/** Puts an alias in place of a value. The entry keeps its comments; an anchor that it had moves to its first alias. */
export function bindAlias(site: Site, alias: Slot, { journal }: Root): void {
  const { above, beside, from, moved, joinsNext } = noteOf(site.slot);
  write(site, { value: alias.value, note: amendNote(alias, { above, beside, from, moved, joinsNext }) }, journal);
}
