/** What a new value inherits from the one it replaces. */
import type { Journal } from "../../../base/journal.js";
import { ensureRecord } from "../../values/array-record.js";
import { type MemberSite, siteIn, sitesIn } from "../../values/sites.js";
import { type Held, type Slot, unheld } from "../../values/slot.js";
import { isPrivate } from "../../values/to-value.js";
import { areSameKind, type Container, isContainer, isMap, type JsonValue } from "../../values/types.js";
import { mapSlots } from "../../values/walk.js";
import { type Role, roleOf } from "../anchors/anchor-index.js";
import { copyOf } from "../copy.js";
import { claim, holderOf, rootOf } from "../holders.js";
import { findPredecessors, mayHaveMarksAt, type Predecessor } from "../marks.js";
import { AS_WRITTEN, isSame } from "../matching/sameness.js";
import { ownEntry, parsedTag, styleOf, tagFits, tagOf } from "../meaning.js";
import { type Anchor, amendNote, anchorOf, type Note, noteOf, type Tag } from "../note.js";
import { ownSlots } from "../own-slots.js";
import { ensureProvenance, originOf, type Provenance, placeOf, provenanceOf } from "../provenance.js";

/**
 * - `edit`: a setter replaces the value.
 * - `item`: an item was assigned directly. Nobody saw when, so anchors are left out of it.
 * - `preview`: the same for a read, which works on copies.
 */
export type Occasion = "edit" | "item" | "preview";

/**
 * The slot keeps its comments and quotes, and its tag if the new value says nothing of tags. A collection that has no
 * layout takes over that of the old one, member by member:
 *
 *     m:                                       m:
 *       a: !Ref X # one     { a: "Y", c: 3 }     a: !Ref Y # one
 *       b: 2 # two                               c: 3
 */
export class Succession {
  /** The anchors inside the old value that name another value now, and what stands for each. */
  readonly renewed = new Map<Anchor, Anchor>();

  constructor(
    private readonly model: Provenance,
    private readonly journal: Journal,
    private readonly occasion: Occasion,
  ) {}

  /** The slot that `incoming` makes of `old`. Binding it to an anchor is left to the caller. */
  succeed(old: Held, incoming: Slot, isCertain: boolean, parent?: Container): Slot {
    const isBare = !old.slot.note && !incoming.note && !isContainer(incoming.value);
    if (isBare && !tagOf(old) && !parsedTag(styleOf(old)))
      return { value: incoming.value, node: old.slot.node, note: undefined };
    const { inherited } = noteOf(old.slot);
    const isShared = inherited !== undefined || this.roleOf(old) === "alias";
    const isUnchanged = !isContainer(incoming.value) && isSame(old, unheld(incoming), AS_WRITTEN);
    const own = noteOf(inherited && isUnchanged ? ownEntry(old) : old.slot);
    const given = noteOf(incoming);
    const unbound: Note = {
      ...own,
      above: given.above ?? own.above,
      beside: given.beside ?? own.beside,
      anchor: undefined,
      formerAnchor: undefined,
      inherited: undefined,
    };
    if (isUnchanged) {
      const needsNote = old.slot.note || given.above || given.beside;
      return { value: incoming.value, node: old.slot.node, note: needsNote ? unbound : undefined };
    }

    const keepsKind = areSameKind(old.slot.value, incoming.value);
    const tag = this.tagFor(old, incoming, isCertain && (!isShared || keepsKind));
    const note: Note = {
      ...unbound,
      spelling: given.spelling,
      style: given.style ?? own.style,
      tag: isContainer(incoming.value) ? undefined : tag,
    };
    const isPlain = !old.slot.note && !incoming.note && !tag && !parsedTag(styleOf(old));
    let { value } = incoming;
    if (isContainer(value)) {
      // Asked first, since a container that takes a layout over has the tag that was parsed with it.
      const statesTag = tagOf(unheld(incoming)) !== undefined;
      if (keepsKind && this.canTakeOver(value, parent)) {
        value = this.takeOver(value, isShared ? copyOf(old.slot.value) : old.slot.value, isCertain);
      }
      const tagNow = tagOf(unheld({ ...incoming, value }));
      if (tagNow?.name !== tag?.name && !(statesTag && tag)) value = this.tagged(value, tag, parent);
    }
    return { value, node: old.slot.node, note: isPlain ? undefined : note };
  }

  private roleOf(held: Held): Role | undefined {
    if (this.occasion === "edit") return roleOf(held);
    const place = anchorOf(held.slot) && placeOf(held);
    return place?.source.aliasTarget(place.node) === undefined ? undefined : "alias";
  }

  private tagFor(old: Held, incoming: Slot, mayInherit: boolean): Tag | null {
    const stated = tagOf(unheld(incoming));
    if (stated !== undefined) return stated;
    const tag = tagOf(old);
    if (!tag) return null;
    const isEqual = isContainer(incoming.value) && isSame(old, unheld(incoming), AS_WRITTEN);
    return isEqual || (mayInherit && tagFits(tag, incoming)) ? tag : null;
  }

  /** Whether no other place has the container, so that it may be changed for this one. */
  private isOwn(container: Container, parent: Container | undefined): boolean {
    if (this.occasion === "preview") return !provenanceOf(container)?.holder || !rootOf(container);
    const holder = holderOf(container);
    return holder === undefined || holder === parent || !rootOf(container);
  }

  private canTakeOver(container: Container, parent: Container | undefined): boolean {
    return !originOf(container) && this.isOwn(container, parent);
  }

  private tagged(container: Container, tag: Tag | null, parent: Container | undefined): Container {
    if (!this.isOwn(container, parent)) return container;
    const target = this.occasion === "preview" && tag ? copyOf(container) : container;
    this.journal.assign(ensureProvenance(target, this.model), { tag });
    return target;
  }

  private takeOver(given: Container, old: JsonValue, isCertain: boolean): Container {
    const container =
      this.occasion === "preview" ? mapSlots(given, ({ value, node, note }) => ({ value, node, note })) : given;
    const isCallers = isMap(given) && !isPrivate(given);
    const origin = originOf(old as Container);
    const provenance = ensureProvenance(container, this.model);
    const slots = ownSlots(container);
    if (Array.isArray(container)) this.journal.assign(ensureRecord(container), { items: [...slots] });
    const predecessors = this.predecessorsOf(container, slots, old as Container);
    if (origin) {
      const keptComments = origin.keptComments && new Set(origin.keptComments);
      this.journal.assign(provenance, {
        reader: origin.reader,
        node: origin.node,
        keptComments,
        isTakenOver: isCallers,
      });
    }
    slots.forEach((slot, index) => {
      const predecessor = predecessors[index];
      if (!predecessor) return;
      const next = this.member(predecessor.old, slot, isCertain && predecessor.isCertain, given);
      const isTakenOver = isCallers && !noteOf(slot).style;
      this.journal.assign(slot, { ...next, note: isTakenOver ? amendNote(next, { isTakenOver }) : next.note });
      if (Array.isArray(container) && container[index] !== slot.value)
        this.journal.assign<Record<number, JsonValue>>(container, { [index]: slot.value });
    });
    return container;
  }

  private predecessorsOf(
    container: Container,
    slots: readonly Slot[],
    old: Container,
  ): (Predecessor<MemberSite> | undefined)[] {
    if (Array.isArray(container)) return findPredecessors(sitesIn(old), slots.map(unheld));
    return container.hash.links().map((link) => {
      const site = siteIn(old, link.key);
      // An entry from elsewhere brings its own comments.
      const { from } = noteOf(link);
      const place = site && placeOf(site);
      const isFromElsewhere = mayHaveMarksAt(from) && (from?.source !== place?.source || from?.node !== place?.node);
      return site && !isFromElsewhere ? { old: site, isCertain: true } : undefined;
    });
  }

  /** Like `succeed`, below the top. An alias that is still true stays, and an anchor keeps its name. */
  private member(old: MemberSite, incoming: Slot, isCertain: boolean, parent: Container): Slot {
    const { node, note } = old.slot;
    const anchor = anchorOf(old.slot);
    if (incoming.value === old.slot.value && isContainer(incoming.value) && !noteOf(old.slot).inherited) {
      return { value: incoming.value, node, note };
    }
    if (!anchor) return this.succeed(old, incoming, isCertain, parent);
    const role = this.roleOf(old);
    const target = this.renewed.get(anchor) ?? anchor;
    const bound: Slot = { value: target.value, node, note: amendNote(old.slot, { anchor: target }) };
    const mayStay = target === anchor || isContainer(target.value) || !tagOf(old);
    if (this.occasion === "edit" && mayStay && isSame({ ...old, slot: bound }, unheld(incoming), AS_WRITTEN))
      return bound;
    const next = this.succeed(old, incoming, isCertain, parent);
    if (this.occasion !== "edit") return { ...next, note: amendNote(next, { formerAnchor: anchor }) };
    if (role !== "home" || !anchor.root || (isContainer(next.value) && !this.isOwn(next.value, parent))) return next;
    const renewed = anchor.root.anchors.create(anchor.name);
    renewed.value = next.value;
    claim(next.value, renewed, this.model, this.journal);
    this.renewed.set(anchor, renewed);
    return { ...next, note: amendNote(next, { anchor: renewed }) };
  }
}

/** The slot of an item that was assigned directly over `old`. */
export function assignedItem(old: Held, incoming: Slot, isCertain: boolean, succession: Succession): Slot {
  const next = succession.succeed(old, incoming, isCertain, old.holder);
  const formerAnchor = anchorOf(old.slot);
  return formerAnchor ? { ...next, note: amendNote(next, { formerAnchor }) } : next;
}
