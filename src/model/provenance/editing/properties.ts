/** Giving a slot a tag, a style or an anchor, or making it an alias. */
import { NO_NODE, type Site, type Slot } from "../../values/slot.js";
import { isContainer } from "../../values/types.js";
import { roleOf } from "../anchors/anchor-index.js";
import { type AnchorBinding, ensureProvenance, type Root, type Tag } from "../provenance.js";
import { amendNote, anchorOf, type Note, noteOf, type Style } from "../slots/note.js";
import { aliasNote } from "../slots/tag-and-spelling.js";
import { overwriteSlot } from "./changes.js";
import { updateAliases } from "./replace.js";

/** Changes a slot's note. If the slot is an anchor's home, the aliases get its new tag and style too. */
function amendWithAliases(site: Site, changes: Note, { anchors, journal }: Root): void {
  const { slot } = site;
  const anchor = roleOf(site) === "home" ? anchorOf(slot) : undefined;
  overwriteSlot(site, { value: slot.value, note: amendNote(slot, changes) }, journal);
  const aliases = anchor ? anchors.usesOf(anchor).filter((use) => use.slot !== slot) : [];
  updateAliases(site, aliases, journal);
}

export function retag(site: Site, tag: Tag | null, root: Root): void {
  const { value } = site.slot;
  if (isContainer(value)) root.journal.assign(ensureProvenance(value), { tag });
  amendWithAliases(site, { tag: isContainer(value) ? undefined : tag }, root);
}

export const restyle = (site: Site, chosenStyle: Style, root: Root): void =>
  amendWithAliases(site, { chosenStyle }, root);

/** Makes the slot the home of a new anchor. */
export function bindAnchor(site: Site, anchor: AnchorBinding, { journal }: Root): void {
  const { slot } = site;
  anchor.value = slot.value;
  overwriteSlot(site, { value: slot.value, note: amendNote(slot, { anchor, formerAnchor: undefined }) }, journal);
}

/** A new slot that is an alias of `anchor`. */
export function aliasSlot(anchor: AnchorBinding, root: Root): Slot {
  const home = root.anchors.homeOf(anchor);
  const note: Note = { ...(home && !home.isInKey && aliasNote(home)), anchor };
  return { value: anchor.value, node: NO_NODE, note };
}

/** Puts an alias in place of a value. The entry keeps its comments; an anchor that it had moves to its first alias. */
export function bindAlias(site: Site, alias: Slot, { journal }: Root): void {
  const { above, beside, blankAbove, from, moved, joinsNext } = noteOf(site.slot);
  const note = amendNote(alias, { above, beside, blankAbove, from, moved, joinsNext });
  overwriteSlot(site, { value: alias.value, note }, journal);
}
