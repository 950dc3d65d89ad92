/** Where the entries of a map stand once it has been given new content. */
import { addToList } from "../../../base/add-to-list.js";
import { hasHoistedKeys, isIndexKey } from "../../values/conversion/to-value.js";
import type { JsonMap } from "../../values/json-map.js";
import type { MemberSite } from "../../values/sites.js";
import type { Slot } from "../../values/slot.js";
import { type KeyedSlot, keyless } from "../slots/container-content.js";
import { noteOf } from "../slots/note.js";

/** The merges that stay in a map. */
export interface KeptMerges {
  /** The new slot for each old merge. */
  readonly slots: ReadonlyMap<Slot, Slot>;
  /** A map of the entries that they give after the edit. */
  readonly inherited: JsonMap;
}

/**
 * If the given map has the old keys in their old order, its new keys go where it has them. If it has another order,
 * `set` takes that, while `update` leaves the old keys in place and adds the new ones at the back:
 *
 *     old  b d     given  a b c d     gives  a b c d
 *                  given  d c b       gives  d c b  by set,  b d c  by update
 */
export class KeyOrder {
  /** Whether the given map has the old keys in their old order. */
  private readonly isInOldOrder: boolean = true;
  /** For a slot of the old map, the new keys that the given map has right before it. */
  private readonly keysBefore = new Map<Slot, string[]>();

  constructor(
    private readonly old: JsonMap,
    private readonly given: JsonMap,
    private readonly partners: ReadonlyMap<Slot, MemberSite>,
  ) {
    const ranks = new Map(old.hash.links().map((link, rank) => [link, rank]));
    const matchedKeys = new Set([...partners.values()].map(({ step }) => step));
    let lastRank = -1;
    let waiting: string[] = [];
    for (const key of given.keys()) {
      if (hasHoistedKeys(given) && isIndexKey(key)) continue;
      if (!matchedKeys.has(key)) waiting.push(key);
      // A renamed key says nothing of order, since renaming a property moves it to the end of its object.
      const link = old.hash.find(key);
      if (!link) continue;
      const rank = ranks.get(link) ?? 0;
      this.isInOldOrder &&= rank > lastRank;
      lastRank = rank;
      const { inherited } = noteOf(link);
      for (const slot of inherited ? [link, inherited.merge] : [link]) {
        for (const newKey of waiting) addToList(this.keysBefore, slot, newKey);
      }
      waiting = [];
    }
  }

  /** Orders the new `entries`, which are by given key. With `countsOrder`, the given order wins over the old one. */
  arrange(entries: ReadonlyMap<string, Slot>, merges: KeptMerges | undefined, countsOrder: boolean): KeyedSlot[] {
    if (countsOrder && !this.isInOldOrder) return this.inGivenOrder(entries, merges);
    const { hash } = this.old;
    const unplaced = new Map(entries);
    const content: KeyedSlot[] = [];
    const place = (key: string): void => {
      const slot = unplaced.get(key);
      if (slot) content.push({ key, slot });
      unplaced.delete(key);
    };
    for (const slot of merges ? hash.writtenSlots() : hash.links()) {
      // A new key that overrides an inherited one waits until the end, where a path edit would add it too.
      const newKeys = (this.isInOldOrder && this.keysBefore.get(slot)) || [];
      for (const key of newKeys) if (!merges?.inherited.has(key)) place(key);
      const merge = merges?.slots.get(slot);
      const partner = this.partners.get(slot);
      if (merge) content.push(keyless(merge));
      else if (partner) place(String(partner.step));
    }
    for (const key of this.given.keys()) place(key);
    return content;
  }

  /** The given order, with the merges before the first key that they give, so that an override comes after them. */
  private inGivenOrder(entries: ReadonlyMap<string, Slot>, merges: KeptMerges | undefined): KeyedSlot[] {
    const keys = [...this.given.keys()];
    const own = keys.flatMap((key) => (entries.has(key) ? [{ key, slot: entries.get(key) as Slot }] : []));
    if (!merges) return own;
    const first = keys.findIndex((key) => merges.inherited.has(key));
    const mergeSlots = [...merges.slots.values()].map(keyless);
    return (own as KeyedSlot[]).toSpliced(Math.max(first, 0), 0, ...mergeSlots);
  }
}
