/**
 * Keeps provenance true while a container is changed through its own methods. These changes record no undo, since a
 * transaction takes a snapshot instead.
 */
import { UNRECORDED } from "../../base/journal.js";
import { isDeferredSlot, type JsonLink } from "../values/json-hash.js";
import type { Keeper } from "../values/keeper.js";
import type { JsonValue } from "../values/types.js";
import { copyOf } from "./copy.js";
import { admit } from "./editing/changes.js";
import { refuseNonFinite } from "./editing/non-finite.js";
import { replaceValue } from "./editing/replace.js";
import { saveProvenance } from "./editing/snapshot.js";
import { lastRootOf, release, rootOf } from "./holders.js";
import { type AssignItem, itemNow, itemsNow } from "./matching/live-arrays.js";
import { isNoChange } from "./matching/sameness.js";
import { toObject } from "./plain-objects.js";
import { ensureProvenance, originOf } from "./provenance.js";
import { amendNote, noteOf } from "./slots/note.js";
import { carry, containerTag } from "./slots/tag-and-spelling.js";
import { hasReferences } from "./source-outline.js";
import { forgetFollowing } from "./succession/alias-following.js";
import { PreviewSuccession } from "./succession/set-succession.js";

/** A read must store nothing, so it only previews what an item that was assigned directly will inherit. */
const previewIn =
  (array: JsonValue[]): AssignItem =>
  (old, slot) =>
    new PreviewSuccession(lastRootOf(array)).succeedMember(old, { slot, holder: array });

export const KEEPER: Keeper = {
  hasReferences(map) {
    const origin = originOf(map);
    return origin !== undefined && hasReferences(origin.source, origin.node);
  },

  parsedItems(array, values) {
    const origin = originOf(array);
    return origin?.reader.items(array, values, origin.node) ?? [];
  },

  items: (array) => itemsNow(array, previewIn(array)),

  itemAt: (array, index) => itemNow(array, index, previewIn(array)),

  check(map, key, incoming) {
    refuseNonFinite(incoming, [key], () => rootOf(map)?.source.holdsNonFinite ?? true);
  },

  assign(map, link, incoming, input) {
    const site = { slot: link, holder: map, step: link.key };
    return isNoChange(site, incoming, input) ? link : (replaceValue(site, incoming, "live", UNRECORDED) as JsonLink);
  },

  added: (map, link) => admit({ slot: link, holder: map, step: link.key }, UNRECORDED),

  removed(map, slot) {
    if (!isDeferredSlot(slot)) release(slot, map, UNRECORDED);
  },

  reordered(map, moved) {
    if (moved) moved.note = amendNote(moved, { moved: true, joinsNext: false });
    else for (const link of map.storage.links()) if (noteOf(link).moved) link.note = amendNote(link, { moved: false });
    const anchors = lastRootOf(map)?.anchors;
    if (moved) anchors?.notice({ slot: moved, holder: map, step: moved.key });
    else anchors?.noticeOrder(map);
  },

  carry: (holder, slot) => carry({ slot, holder }),

  lendTag(map, derived) {
    const tag = containerTag(map);
    if (tag) Object.assign(ensureProvenance(derived), { keeper: KEEPER, tag });
  },

  copy: (container) => copyOf(container),

  toObject(map) {
    const root = lastRootOf(map);
    if (root?.value === map) forgetFollowing(root);
    return toObject(map);
  },

  save: saveProvenance,
};
