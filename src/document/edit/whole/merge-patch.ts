/** JSON Merge Patch (RFC 7386): keys that it does not name stay, and null deletes. */

import type { Steps } from "../../../base/path.js";
import { copyOf } from "../../../model/provenance/copy.js";
import { removeSlot } from "../../../model/provenance/editing/changes.js";
import { unshare } from "../../../model/provenance/editing/sharing.js";
import { lastRootOf } from "../../../model/provenance/holders.js";
import { ensureProvenance } from "../../../model/provenance/provenance.js";
import { amendNote } from "../../../model/provenance/slots/note.js";
import { tagOf } from "../../../model/provenance/slots/tag-and-spelling.js";
import { toSlot } from "../../../model/values/conversion/to-value.js";
import { eachBuiltContainer } from "../../../model/values/deep-operations.js";
import { JsonMap } from "../../../model/values/json-map.js";
import { type MemberSite, siteIn, sitesIn } from "../../../model/values/sites.js";
import { type Held, NO_NODE, newSlot, type Site, type Slot, unheld } from "../../../model/values/slot.js";
import { isMap, type JsonValue } from "../../../model/values/types.js";
import { carryAsOwn } from "../../extract.js";
import type { Tree } from "../../tree.js";
import { commentsAboveFirstEntry } from "../comments/incoming.js";
import { Editor } from "../editor.js";
import { fromPatch } from "./patch.js";
import { updateAt } from "./update.js";

/** A patch's entry as a slot. The first takes the patch's header as its comment, unless the document has that too. */
function withHeader(entry: Held, tree: Tree): Slot {
  const carried = carryAsOwn(entry);
  const above = commentsAboveFirstEntry(entry);
  const isKnown = above.every((comment) => tree.outline.text.includes(comment));
  return isKnown ? carried : { ...carried, note: amendNote(carried, { above }) };
}

/**
 * A patch without its deletions, in its own layout, for a place where there is nothing to delete. A list's items are
 * data, except those for which `isPatch` holds.
 */
export function withoutDeletions(
  patch: JsonValue,
  deletes: (entry: Site) => boolean,
  isPatch?: (item: Site) => boolean,
): JsonValue {
  const deletionsIn = (value: JsonValue): MemberSite[] => {
    if (isMap(value))
      return sitesIn(value).flatMap((entry) => (deletes(entry) ? entry : deletionsIn(entry.slot.value)));
    const items = isPatch && Array.isArray(value) ? sitesIn(value).filter(isPatch) : [];
    return items.flatMap((item) => deletionsIn(item.slot.value));
  };
  if (deletionsIn(patch).length === 0) return patch;
  const copy = copyOf(patch);
  for (const { holder, step } of deletionsIn(copy)) (holder as JsonMap).delete(String(step));
  return copy;
}

/** The slot for `map`, the result of merging `patch` into another map. A patch can add a tag, but not remove one. */
export function mergedSlot(map: JsonMap, patch: Slot): Slot {
  const tag = tagOf(unheld(patch));
  if (tag) ensureProvenance(map).tag = tag;
  return { value: map, node: NO_NODE, note: amendNote(patch, { tag: undefined }) };
}

const isNull = ({ slot }: Site): boolean => slot.value === null;

/** What `patch` makes of `old`, as a value for `update`. What it leaves alone is the old value itself. */
function patched(old: JsonValue | undefined, patch: Slot, tree: Tree): Slot {
  const { value } = patch;
  if (!isMap(value) || !isMap(old)) return { ...patch, value: withoutDeletions(value, isNull) };
  const map = new JsonMap();
  for (const key of new Set([...old.keys(), ...value.keys()])) {
    const entry = siteIn(value, key);
    if (!entry) map.hash.append(key, newSlot(old.getOrThrow(key)));
    else if (entry.slot.value !== null) map.hash.append(key, patched(old.get(key), withHeader(entry, tree), tree));
  }
  return mergedSlot(map, patch);
}

/**
 * Goes down to the maps that change, so that a small patch need not look at the keys that it does not name. Where
 * merges, anchors, tags or comments are involved, `update` takes over.
 */
function mergePatchAt(tree: Tree, steps: Steps, site: Site, patch: Slot): void {
  const { root } = tree;
  const { value } = patch;
  const old = site.slot.value;
  const bringsTagOrComments = tagOf(unheld(patch)) || root.newComments?.(site, unheld(patch));
  const isPlainMap = isMap(old) && old.hash.merges.length === 0 && !root.anchors.isInUse;
  if (!isMap(value) || !isPlainMap || bringsTagOrComments) {
    updateAt(tree, steps, site, unheld(patched(old, patch, tree)));
    return;
  }
  unshare(site, root.journal);
  const map = site.slot.value as JsonMap;
  for (const entry of sitesIn(value)) {
    const own = siteIn(map, entry.step);
    const path = [...steps, entry.step];
    const slot = withHeader(entry, tree);
    if (own && slot.value === null) removeSlot(own, root.journal);
    else if (own) mergePatchAt(tree, path, own, slot);
    else if (slot.value !== null) {
      new Editor(tree).insert(path, { slot: patched(undefined, slot, tree), isCopied: true }, {});
    }
  }
}

export function applyMergePatch(tree: Tree, input: unknown): void {
  const patch = fromPatch(unheld(toSlot(input, [], "lend")));
  // The patch may be a part of the document, and so change while it is applied.
  let isFromTree = false;
  eachBuiltContainer(patch.value, (container) => (isFromTree ||= lastRootOf(container) === tree.root));
  mergePatchAt(tree, [], tree.root.site, isFromTree ? { ...patch, value: copyOf(patch.value) } : patch);
}
