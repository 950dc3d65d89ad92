/**
 * What an overlay makes of a document, as a value for `update`. Nothing is changed here, and what the overlay leaves
 * alone is the old value itself. So `update` keeps its text, and writes out the aliases that would no longer be true.
 */
import { mergedSlot, withoutDeletions } from "../../document/edit/whole/merge-patch.js";
import { ensureIdentity } from "../../model/provenance/identity.js";
import { AS_VALUES, type Strictness } from "../../model/provenance/matching/sameness.js";
import { CORE_TAG } from "../../model/provenance/provenance.js";
import { amendNote, noteOf, withNote } from "../../model/provenance/slots/note.js";
import { carry, containerTag, ownEntry, tagOf, writtenAt } from "../../model/provenance/slots/tag-and-spelling.js";
import { isRedundant } from "../../model/provenance/slots/tag-rules.js";
import { arrayOf } from "../../model/values/arrays/array-record.js";
import { stamp } from "../../model/values/conversion/stamp.js";
import { JsonMap } from "../../model/values/json-map.js";
import { type MemberSite, siteIn, sitesIn } from "../../model/values/sites.js";
import { type Held, NO_NODE, newSlot, type Slot, unheld } from "../../model/values/slot.js";
import { isMap, type JsonArray } from "../../model/values/types.js";
import { Kind } from "../../parse/nodes.js";
import type { Outline } from "../../parse/outline.js";
import { ItemNames, ItemSet } from "./items.js";
import { layeredKeys } from "./key-order.js";
import type { LayerRules } from "./options.js";
import { hasBlankAbove, setsEntriesApart, topCommentsFor } from "./surroundings.js";

/** Whether nothing is written for a value, not even `null` or a tag. In a `!!set`, that is how a member is written. */
export function isBlankValue(held: Held): boolean {
  const written = held.slot.value === null ? writtenAt(held) : undefined;
  if (written?.source.kind(written.node) !== Kind.Empty || tagOf(held)) return false;
  return !held.holder || containerTag(held.holder)?.name !== `${CORE_TAG}set`;
}

const untouched = ({ slot }: Held): Slot => newSlot(slot.value);

export class Layering {
  private readonly strictness: Strictness;
  private readonly names: ItemNames | undefined;

  constructor(
    private readonly outline: Outline,
    private readonly rules: LayerRules,
  ) {
    // Only YAML has tags, so elsewhere they tell no values apart.
    this.strictness = { ...AS_VALUES, isJsonEquality: outline.format !== "yaml" };
    this.names = rules.lists === "match" ? new ItemNames(rules.matchBy, this.strictness) : undefined;
  }

  /** The result of laying `given` over `old`. */
  over(old: Held, given: Slot): Slot {
    const [own, other] = [old.slot.value, given.value];
    const { keepsExisting } = this.rules;
    if (isMap(own) && isMap(other) && !this.haveOtherTags(old, given)) {
      // The identity tells `update` which item of a list this is.
      const map = stamp(this.mergeMaps(own, other), ensureIdentity(own));
      return keepsExisting ? newSlot(map) : mergedSlot(map, given);
    }
    if (Array.isArray(own) && Array.isArray(other) && this.joins(old, given)) {
      const value = this.joinLists(own, other);
      return keepsExisting ? newSlot(value) : { value, node: NO_NODE, note: amendNote(given, { tag: undefined }) };
    }
    return keepsExisting ? untouched(old) : this.whole(given);
  }

  /**
   * The result for a value that has nothing to be merged with: the value itself, without the nulls that stand for
   * deletions.
   */
  whole(given: Slot): Slot {
    if (!this.rules.deletesNulls) return given;
    const deletes = (entry: Held): boolean => this.deletes(entry);
    return { ...given, value: withoutDeletions(given.value, deletes, (item) => this.isNamed(item)) };
  }

  /**
   * Whether an item is merged by its name. Only in such an item does a null delete its key; in any other it is data.
   */
  private isNamed(item: Held): boolean {
    return this.names?.isNamed(item) ?? false;
  }

  private deletes(entry: Held): boolean {
    return this.rules.deletesNulls && entry.slot.value === null && !isBlankValue(entry);
  }

  /**
   * Whether two lists are joined. One with a tag, such as `!If [a, b, c]`, is a single value, which more items would
   * spoil.
   */
  private joins(old: Held, given: Slot): boolean {
    return this.rules.lists !== "replace" && this.tagsOf(old, given).length === 0;
  }

  /** Maps with different tags are of different types, so their keys must not be mixed. */
  private haveOtherTags(old: Held, given: Slot): boolean {
    return new Set(this.tagsOf(old, given)).size > 1;
  }

  private tagsOf(old: Held, given: Slot): string[] {
    const tags = this.outline.format === "yaml" ? [tagOf(old), tagOf(unheld(given))] : [];
    return tags.flatMap((tag) => (tag && !isRedundant(tag) ? [tag.name] : []));
  }

  private mergeMaps(old: JsonMap, overlay: JsonMap): JsonMap {
    const map = new JsonMap();
    const isSpaced = setsEntriesApart(old);
    for (const key of layeredKeys(old, overlay)) {
      const [own, entry] = [siteIn(old, key), siteIn(overlay, key)];
      const slot = this.mergeEntries(own, entry);
      const isSetApart = isSpaced && !own && entry && hasBlankAbove(entry);
      if (slot) map.hash.append(key, isSetApart ? withNote(slot, { blankAbove: true }) : slot);
    }
    return map;
  }

  /** Undefined if the result has no such entry. */
  private mergeEntries(old: Held | undefined, entry: Held | undefined): Slot | undefined {
    if (!entry || isBlankValue(entry)) return old && untouched(old);
    if (this.deletes(entry)) return old && this.rules.keepsExisting ? untouched(old) : undefined;
    const given = noteOf(entry.slot).inherited ? ownEntry(entry) : carry(entry);
    const above = topCommentsFor(entry, old, this.outline);
    const commented = above.length > 0 ? withNote(given, { above }) : given;
    return old ? this.over(old, commented) : this.whole(commented);
  }

  private joinLists(old: JsonArray, overlay: JsonArray): JsonArray {
    const [olds, news] = [sitesIn(old), sitesIn(overlay)];
    if (this.rules.lists === "append") return arrayOf([...olds.map(untouched), ...news.map(carry)]);
    const partners = this.names?.pair(olds, news) ?? new Map<MemberSite, MemberSite>();
    const slots = olds.map(untouched);
    const present = new ItemSet(this.strictness);
    const merged = new Set(partners.values());
    for (const own of olds) if (!merged.has(own)) present.add(own);
    for (const item of news) {
      const own = partners.get(item);
      if (own) slots[Number(own.step)] = this.over(own, carry(item));
      else {
        const slot = this.isNamed(item) ? this.whole(carry(item)) : carry(item);
        if (present.add(unheld(slot))) slots.push(slot);
      }
    }
    return arrayOf(slots);
  }
}
