import { UNRECORDED } from "../../base/journal.js";
import { itemsOf } from "../values/arrays/array-items.js";
import { arrayOf, ensureRecord } from "../values/arrays/array-record.js";
import { stamp, stampOf } from "../values/conversion/stamp.js";
import { markPrivate } from "../values/conversion/to-value.js";
import { isSealed, mapSlots } from "../values/deep-operations.js";
import { JsonMap } from "../values/json-map.js";
import { type Held, NO_NODE, type Slot } from "../values/slot.js";
import { type Container, isContainer, isMap, type JsonValue } from "../values/types.js";
import { roleOf } from "./anchors/anchor-index.js";
import { mergeContextOf } from "./anchors/inheriting-hash.js";
import { positionOf } from "./anchors/order.js";
import { claim, lastRootOf } from "./holders.js";
import { ensureIdentity } from "./identity.js";
import {
  type AnchorBinding,
  type Holder,
  Provenance,
  provenanceOf,
  type Root,
  type SlotPosition,
} from "./provenance.js";
import { contentOf, fillContainer } from "./slots/container-content.js";
import { amendNote, anchorOf, noteOf } from "./slots/note.js";
import { carry, ownEntry } from "./slots/tag-and-spelling.js";

/** Where in a document a value is going. */
export interface Destination {
  readonly root: Root;
  readonly position: SlotPosition;
  /** Whether the home of an anchor is leaving the document, so that the copy may take the anchor over. */
  readonly isFree?: (anchor: AnchorBinding) => boolean;
}

/** Whether an alias of `anchor` can stand at the destination. */
function isInReach(anchor: AnchorBinding, { root, position }: Destination): boolean {
  // With many anchors of one name, a search for each alias would take quadratic time, so those are written out.
  const isChecked = anchor.root === root && !root.anchors.isCommon(anchor.name);
  return isChecked && root.anchors.meantAt(anchor.name, position) === anchor;
}

class Copier {
  /** What the aliases of each anchor are bound to in the copy; null where they are written out. */
  private readonly targets = new Map<AnchorBinding, AnchorBinding | null>();

  constructor(private readonly destination: Destination | undefined) {}

  copyContainer(original: Container): Container {
    const provenance = provenanceOf(original);
    const isLeaving = provenance?.isTakenOver && lastRootOf(original) !== this.destination?.root;
    if (!provenance || isLeaving) return this.withoutLayout(original);
    const own = new Provenance(provenance.keeper, provenance.reader, provenance.node, undefined);
    if (provenance.tag !== undefined) own.tag = provenance.tag;
    if (provenance.keptComments) own.keptComments = new Map(provenance.keptComments);
    if (own.reader && isSealed(original)) return JsonMap.unread(own.reader, own.node, undefined, own);
    const copy = Array.isArray(original)
      ? arrayOf(itemsOf(original).map((slot) => this.copyMember({ slot, holder: original })))
      : this.copyMap(original);
    (Array.isArray(copy) ? ensureRecord(copy) : copy).ownProvenance = own;
    stamp(copy, own.reader ? stampOf(original) : ensureIdentity(original));
    return this.claimMembers(copy);
  }

  /**
   * Copies a container that has no layout, or a caller's map whose layout came from an entry that it replaced in some
   * document. The comments of that entry must not follow the map into another one.
   */
  private withoutLayout(original: Container): Container {
    const copy = mapSlots(original, (slot) => {
      const { isTakenOver, spelling } = noteOf(slot);
      const bare = { value: slot.value, node: NO_NODE, note: spelling === undefined ? undefined : { spelling } };
      const kept = isTakenOver ? bare : carry({ slot, holder: original });
      return { ...kept, value: this.copyAny(slot.value) };
    });
    if (this.destination) markPrivate(copy);
    return this.claimMembers(copy);
  }

  private copyAny(value: JsonValue): JsonValue {
    return isContainer(value) ? this.copyContainer(value) : value;
  }

  /** Makes a finished copy the holder of the containers in it. */
  private claimMembers(copy: Container): Container {
    for (const slot of Array.isArray(copy) ? itemsOf(copy) : copy.hash.writtenSlots()) {
      if (!anchorOf(slot)) this.give(slot.value, copy);
      const provenance = Array.isArray(copy) && isContainer(slot.value) ? provenanceOf(slot.value) : undefined;
      if (provenance?.holder === copy) provenance.item = { slot, holder: copy };
    }
    return copy;
  }

  private give(value: JsonValue, holder: Holder): void {
    if (!isContainer(value)) return;
    if (provenanceOf(value) || this.destination) claim(value, holder, UNRECORDED);
    else if (isMap(value)) value.nestedIn = holder as Container;
  }

  private copyMap(original: JsonMap): JsonMap {
    const copy = new JsonMap();
    const holder = original;
    const { hash } = original;
    const ownRule = mergeContextOf(original).laterWins;
    const laterWins = this.destination?.root.source.laterMergeWins ?? ownRule;
    // The destination may have the other rule for which of several merges gives a key.
    const wouldChange = hash.merges.length > 1 && laterWins !== ownRule;
    const keepsMerges =
      hash.merges.length > 0 && !wouldChange && hash.merges.every((slot) => this.canStayMerged({ slot, holder }));
    if (!keepsMerges) {
      for (const link of hash.links()) {
        const slot = noteOf(link).inherited ? ownEntry({ slot: link, holder }) : link;
        copy.hash.append(link.key, this.copyMember({ slot, holder }));
      }
      return copy;
    }
    const content = contentOf(original).map(({ key, slot }) => ({ key, slot: this.copyMember({ slot, holder }) }));
    return fillContainer(copy, content, UNRECORDED, { journal: this.destination?.root.journal, laterWins });
  }

  /** Whether the aliases of a merge stay aliases in the copy. If not, plain entries read better than `<<: {a: 1}`. */
  private canStayMerged(merge: Held): boolean {
    const { value } = merge.slot;
    const isList = Array.isArray(value) && roleOf(merge) !== "alias";
    const parts = isList ? itemsOf(value).map((slot) => ({ slot, holder: value })) : [merge];
    const canStay = (part: Held): boolean => {
      const anchor = anchorOf(part.slot);
      if (!anchor || roleOf(part) === "home") return true;
      return this.destination?.isFree?.(anchor) === true || this.targetOf(anchor) !== null;
    };
    return this.destination !== undefined && parts.every(canStay);
  }

  private copyMember(held: Held): Slot {
    const { slot } = held;
    const { node } = slot;
    const { anchor: named, formerAnchor } = noteOf(slot);
    if (!named && !formerAnchor) return { value: this.copyAny(slot.value), node, note: slot.note };
    const bound = (anchor: AnchorBinding | undefined): Slot => ({
      value: anchor ? anchor.value : this.copyAny(slot.value),
      node,
      note: amendNote(slot, { anchor, formerAnchor: undefined }),
    });
    const anchor = anchorOf(slot);
    if (!anchor || !this.destination) return bound(undefined);
    if (this.destination.isFree?.(anchor)) return bound(anchor);
    if (roleOf(held) === "home") return bound(this.renew(anchor, this.destination.root));
    return bound(this.targetOf(anchor) ?? undefined);
  }

  /** Makes a twin of an anchor in another document, if the name is free there. A copy within one document gets none. */
  private renew(anchor: AnchorBinding, root: Root): AnchorBinding | undefined {
    if (!root.takesAnchors || anchor.root === root || root.anchors.hasHad(anchor.name)) return undefined;
    const renewed = root.anchors.create(anchor.name);
    renewed.value = this.copyAny(anchor.value);
    this.give(renewed.value, renewed);
    this.targets.set(anchor, renewed);
    return renewed;
  }

  /** The anchor that an alias of `anchor` is bound to in the copy; null if the alias must be written out. */
  private targetOf(anchor: AnchorBinding): AnchorBinding | null {
    const known = this.targets.get(anchor);
    if (known !== undefined) return known;
    const target = this.destination && isInReach(anchor, this.destination) ? anchor : null;
    this.targets.set(anchor, target);
    return target;
  }
}

/**
 * A deep copy that keeps tags, spelling and comments. An alias or a merge stays one if its anchor comes before the
 * `destination`, or is copied along into another document. Without a destination, all are written out.
 *
 *     a: &x 1     b copied to c, at the end      c: [*x]
 *     b: [*x]     b copied to c, before a        c: [1]
 */
export function copyOf<Value extends JsonValue>(value: Value, destination?: Destination): Value {
  return isContainer(value) ? (new Copier(destination).copyContainer(value) as Value) : value;
}

/** A copy of a slot's container that is to go into that same slot, and so can keep the aliases and merges in it. */
export const copyInPlace = ({ slot, holder }: Held, root: Root | undefined): Container =>
  copyOf(slot.value as Container, root && { root, position: positionOf(holder, slot) });
