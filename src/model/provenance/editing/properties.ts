/** Giving a slot a tag or an anchor, or making it an alias. */
import { NO_NODE, type Site, type Slot } from "../../values/slot.js";
import { isContainer } from "../../values/types.js";
import { roleOf } from "../anchors/anchor-index.js";
import { claim, release } from "../holders.js";
import { type Anchor, amendNote, anchorOf, type Note, noteOf, type Tag } from "../note.js";
import { ensureProvenance } from "../provenance.js";
import type { Root } from "../root.js";
import { write } from "./changes.js";
import { aliasNote, updateAliases } from "./replace.js";

export function retag(site: Site, tag: Tag | null, root: Root): void {
  const { slot } = site;
  const anchor = roleOf(site) === "home" ? anchorOf(slot) : undefined;
  if (isContainer(slot.value)) root.journal.assign(ensureProvenance(slot.value, root.provenance), { tag });
  write(site, Number(site.step), slot.value, amendNote(slot, { tag: isContainer(slot.value) ? undefined : tag }), root);
  const aliases = anchor ? root.anchors.usesOf(anchor).filter((use) => use.slot !== slot) : [];
  updateAliases(site, aliases, root);
}

/** Makes the slot the home of a new anchor. */
export function bindAnchor(site: Site, anchor: Anchor, root: Root): void {
  const { slot } = site;
  anchor.value = slot.value;
  write(site, Number(site.step), slot.value, amendNote(slot, { anchor, formerAnchor: undefined }), root);
  claim(slot.value, anchor, root.provenance, root.journal);
  root.anchors.notice({ ...site, index: Number(site.step) });
}

/** A new slot that is an alias of `anchor`. */
export function aliasSlot(anchor: Anchor, root: Root): Slot {
  const home = root.anchors.homeOf(anchor);
  const note: Note = { ...(home && !home.isInKey && aliasNote(home)), anchor };
  return { value: anchor.value, node: NO_NODE, note };
}

/** Puts an alias in place of a value. The entry keeps its comments; an anchor that it had moves to its first alias. */
export function bindAlias(site: Site, alias: Slot, root: Root): void {
  const { slot, holder } = site;
  const { above, beside, from, moved, joinsNext, inherited } = noteOf(slot);
  if (holder && !inherited) release(slot, holder, root.journal);
  const stored = write(
    site,
    Number(site.step),
    alias.value,
    amendNote(alias, { above, beside, from, moved, joinsNext }),
    root,
  );
  root.anchors.notice({ slot: stored, holder, index: Number(site.step) });
}
