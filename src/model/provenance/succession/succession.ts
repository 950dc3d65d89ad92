/**
 * What a new value inherits from the one it replaces. Every route to a change comes through here.
 *
 * The slot keeps its comments and quotes, and its tag if the new value says nothing of tags. A collection takes over
 * the layout of the old one, member by member:
 *
 *     m:                                         m:
 *       a: !Ref X # one     { a: "Z", c: 3 }       a: !Ref Z # one
 *       b: 2 # two                                 c: 3
 *
 * An alias or a merge stays if it is still true, which is to say that it gives the value that is wanted there:
 *
 *     { a: &x 1, b: *x }     { a: 2, b: 2 }     { a: &x 2, b: *x }
 *                            { a: 2, b: 1 }     { a: &x 2, b: 1 }
 *
 * The old value is only read, in the order of its text, so an anchor has its new value before its aliases are compared.
 * A subclass decides which containers keep the result: `SetSuccession` for setters, `UpdateSuccession` for `update`.
 */
import { UNRECORDED } from "../../../base/journal.js";
import { UNMATCHED } from "../../../base/matching.js";
import type { PathStep } from "../../../base/path.js";
import { JsonLink } from "../../values/json-hash.js";
import { JsonMap } from "../../values/json-map.js";
import { type MemberSite, siteIn, sitesIn } from "../../values/sites.js";
import { type Held, NO_NODE, type Slot, unheld } from "../../values/slot.js";
import { areSameKind, type Container, isContainer, isMap, type JsonValue } from "../../values/types.js";
import { canBeMergedFor, mergeContextOf } from "../anchors/inheriting-hash.js";
import { haveSameIdentity } from "../identity.js";
import { withFormerComments } from "../matching/live-arrays.js";
import { matchEntries, matchItems } from "../matching/matcher.js";
import { isSame, type Strictness } from "../matching/sameness.js";
import type { AnchorBinding, AnchorRole, NewComments, Root, Tag } from "../provenance.js";
import { fillContainer, type KeyedSlot, keyless } from "../slots/container-content.js";
import { amendNote, anchorOf, type Note, noteOf, withNote } from "../slots/note.js";
import { aliasNote, carry, parsedTag, styleOf } from "../slots/tag-and-spelling.js";
import type { AliasFollowing } from "./alias-following.js";
import { chosenStyleFor, isUnspelled, scalarFor, tagFor, writtenOut } from "./kept-style.js";
import { type KeptMerges, KeyOrder } from "./key-order.js";

export const withComments = (slot: Slot, comments: NewComments | undefined): Slot =>
  comments ? withNote(slot, comments) : slot;

/** Gives a new item the comments that it had in the array that it was taken from, if any. */
function withFormerCommentsAt(item: Held): Held {
  const slot = Array.isArray(item.holder) && item.slot.node === NO_NODE ? withFormerComments(item.slot) : item.slot;
  return slot === item.slot ? item : unheld(slot);
}

/**
 * What becomes of a map's merges. Either they end, and their entries are written out, or they stay while they are true.
 * Where they stay, the map's own keys take the given order or keep the old one.
 */
export type MergePolicy = "end" | "stay in given order" | "stay in old order";

export abstract class Succession {
  /** The anchors that get a new value, each with its new home. Setting `anchor.value` is left to the caller. */
  readonly homes = new Map<AnchorBinding, Held>();
  /** The way from the replaced value to the member at hand. */
  protected readonly path: PathStep[] = [];
  /** The anchors around the member at hand. An alias of one of them would make its value contain itself. */
  private readonly unfinished = new Set<AnchorBinding>();

  constructor(
    protected readonly root: Root | undefined,
    protected readonly strictness: Strictness,
    /** With this, an alias that the new value leaves alone follows its anchor, rather than keeping the old value. */
    readonly following?: AliasFollowing,
  ) {}

  /** The container to store where `given` is of the same kind as the old one. Its content comes from `revise`. */
  protected abstract succeedCollection(old: Held, given: Held, tag: Tag | null): Container;

  /** The container to store where `given` replaces a value of another kind, and so takes no layout over. */
  protected abstract takeWhole(given: Held, tag: Tag | null): Container;

  /** A container with the layout of `old` and this content. */
  protected abstract withContent(old: Container, content: readonly KeyedSlot[]): Container;

  /** The slot for a member that the old value lacks. */
  protected abstract newcomer(given: Held): Slot;

  protected abstract roleOf(old: Held): AnchorRole | undefined;

  /** The items of an array of the old value. */
  protected abstract itemsIn(array: JsonValue[]): MemberSite[];

  /** Whether a given item is known to come from another place, so that it is none of the old items here. */
  protected abstract isFromElsewhere(value: JsonValue): boolean;

  protected abstract readonly mergePolicy: MergePolicy;

  /** The slot that replaces `old`, or the old slot itself if nothing changes. An alias is written out. */
  succeed(old: Held, given: Held): Slot {
    const { slot } = old;
    const { value } = given.slot;
    const { strictness } = this;
    const isShared = this.isShared(old);
    const keepsKind = areSameKind(slot.value, value);
    const isUnchanged = !isContainer(value) && isSame(old, given, strictness);
    const own = isShared ? writtenOut(old, isUnchanged || keepsKind) : slot;
    const comments = this.newComments({ slot: own, holder: old.holder }, given);
    if (isUnchanged) return withComments(own, comments);

    const tag = tagFor(old, given, isShared, strictness);
    const chosenStyle = chosenStyleFor(old, given, strictness);
    let next: JsonValue;
    if (!isContainer(value)) next = scalarFor(old, given);
    else next = keepsKind ? this.succeedCollection(old, given, tag) : this.takeWhole(given, tag);
    if (isContainer(next) && next === slot.value) return withComments(own, comments);
    const { spelling, style }: Note = isContainer(value) || isUnspelled(given, strictness) ? {} : noteOf(carry(given));
    const needsNote = own.note || comments || spelling || style || chosenStyle || tag || parsedTag(styleOf(old));
    const note: Note = {
      ...own.note,
      ...comments,
      spelling,
      style: style ?? noteOf(own).style,
      chosenStyle,
      tag: isContainer(value) ? undefined : tag,
      isDate: undefined,
      anchor: anchorOf(own),
      formerAnchor: undefined,
    };
    return { value: next, node: slot.node, note: needsNote ? note : undefined };
  }

  /** Like `succeed`, but an alias that is still true stays, and the new value of an anchor is added to `homes`. */
  succeedMember(old: Held, given: Held): Slot {
    const anchor = anchorOf(old.slot);
    if (!anchor) return this.succeed(old, given);
    if (this.roleOf(old) !== "home") {
      const isTrue =
        !this.unfinished.has(anchor) &&
        this.staysTrue(old, this.homes.get(anchor) ?? old, given, [this.following?.earlierValue(anchor)]);
      return isTrue
        ? withComments(this.currentAlias(old, anchor), this.newComments(old, given))
        : this.succeed(old, given);
    }
    this.unfinished.add(anchor);
    const next = this.succeed(old, given);
    this.unfinished.delete(anchor);
    if (next !== old.slot) this.homes.set(anchor, { slot: next, holder: old.holder });
    return next;
  }

  /** The members that `old` has once it is made equal to `given`, a container of the same kind. */
  protected revise(old: Container, given: Container): KeyedSlot[] {
    return isMap(old) ? this.reviseEntries(old, given as JsonMap) : this.reviseItems(old, given);
  }

  /** Whether the slot has its value from another, as an alias or through a merge. */
  protected isShared(old: Held): boolean {
    return (
      noteOf(old.slot).inherited !== undefined || (anchorOf(old.slot) !== undefined && this.roleOf(old) !== "home")
    );
  }

  protected newComments(old: Held, given: Held): NewComments | undefined {
    if (this.root?.newComments) return old.holder && this.root.newComments(old, given);
    const { above, beside } = noteOf(given.slot);
    return above || beside ? { ...(above && { above }), ...(beside && { beside }) } : undefined;
  }

  /** The slot for a given member, which replaces `old` or, without that, is new. */
  protected memberAt(old: Held | undefined, given: MemberSite): Slot {
    this.path.push(given.step);
    const slot = old ? this.succeedMember(old, given) : this.newcomer(withFormerCommentsAt(given));
    this.path.pop();
    return slot;
  }

  /**
   * Whether an alias or an inherited entry can stay, where `given` is wanted. It gave `old` before the edit and gives
   * `now` after it; either is undefined for a key that the merges do not give. It stays if `now` is what is wanted.
   *
   * With `following` it also stays if the program left it alone, so that `given` is `old` or one of the `earlier`
   * values that the program may last have seen there.
   */
  private staysTrue(
    old: Held | undefined,
    now: Held | undefined,
    given: Held,
    earlier: readonly (Held | undefined)[],
  ): boolean {
    const isGiven = (value: Held | undefined): boolean => value !== undefined && isSame(value, given, this.strictness);
    const isLeftAlone = isGiven(old);
    if (isLeftAlone && now === old) return true;
    // A plain value says nothing of tags and spelling, so one that was left alone asks for those of the old value.
    const wanted = old && isLeftAlone ? old : given;
    const hasChanged = now !== undefined && now !== old;
    if (hasChanged && isSame(now, wanted, this.strictness)) return true;
    if (!this.following || !(isLeftAlone || earlier.some(isGiven))) return false;
    this.following.isBehind = true;
    return true;
  }

  /** An alias with the value that its anchor has now. */
  private currentAlias({ slot }: Held, anchor: AnchorBinding): Slot {
    const home = this.homes.get(anchor);
    return home ? { value: home.slot.value, node: slot.node, note: amendNote(slot, aliasNote(home)) } : slot;
  }

  private reviseItems(array: JsonValue[], given: Container): KeyedSlot[] {
    const olds = this.itemsIn(array);
    const news = sitesIn(given);
    const matches = matchItems(olds, news, {
      isIdentityKnown: haveSameIdentity(array, given),
      isFromElsewhere: (value) => this.isFromElsewhere(value),
    });
    const partners = new Map(matches.map((oldIndex, index) => [oldIndex, index]));
    const slots = new Array<Slot | undefined>(news.length);
    for (const [oldIndex, old] of olds.entries()) {
      const index = partners.get(oldIndex) ?? UNMATCHED;
      const item = news[index];
      if (item) slots[index] = this.memberAt(old, item);
    }
    return news.map((item, index) => keyless(slots[index] ?? this.memberAt(undefined, item)));
  }

  private reviseEntries(map: JsonMap, given: JsonMap): KeyedSlot[] {
    const partners = matchEntries(map, given);
    /** By the given key. */
    const entries = new Map<string, Slot>();
    const merges = new Map<Slot, Slot>();
    for (const slot of map.hash.writtenSlots()) {
      const old = { slot, holder: map };
      const site = partners.get(slot);
      if (site) entries.set(String(site.step), this.memberAt(old, site));
      const merge = slot instanceof JsonLink || this.mergePolicy === "end" ? undefined : this.currentMerge(old);
      if (merge) merges.set(slot, merge);
    }
    const bases = this.following?.earlierBases(map) ?? [];
    const kept = this.keptMerges(map, given, merges);
    const oldSlots = new Map([...partners].map(([slot, { step }]) => [step, slot]));
    for (const site of sitesIn(given)) {
      const key = String(site.step);
      if (entries.has(key)) continue;
      const earlier = bases.map((base) => siteIn(base.earlier, key));
      const staysInherited = kept && this.staysTrue(siteIn(map, key), siteIn(kept.inherited, key), site, earlier);
      if (staysInherited) continue;
      const slot = oldSlots.get(key);
      entries.set(key, this.memberAt(slot && { slot, holder: map }, site));
    }
    const countsOrder = kept ? this.mergePolicy === "stay in given order" : this.strictness.countsOrder;
    return new KeyOrder(map, given, partners).arrange(entries, kept, countsOrder);
  }

  /** A merge, or an item of its list, with the new values of its anchors; undefined if those cannot be merged. */
  private currentMerge(old: Held): Slot | undefined {
    const { slot } = old;
    const anchor = anchorOf(slot);
    if (anchor && this.roleOf(old) !== "home") {
      const alias = this.currentAlias(old, anchor);
      return !this.unfinished.has(anchor) && canBeMergedFor(alias.value, slot.value) ? alias : undefined;
    }
    if (!Array.isArray(slot.value) || anchor) return this.succeedMember(old, old);
    const olds = this.itemsIn(slot.value);
    const items = olds.map((item) => this.currentMerge(item));
    if (items.every((item, index) => item === olds[index]?.slot)) return slot;
    if (items.includes(undefined)) return undefined;
    const content = (items as Slot[]).map(keyless);
    return { value: this.withContent(slot.value, content), node: slot.node, note: slot.note };
  }

  /**
   * The merges of a map, if they can stay. They stay together or not at all, and only if `given` has every key that
   * they give, since an inherited key can be overridden but not deleted. With `b: &b { x: 1 }`:
   *
   *     { <<: *b, z: 2 }     given  { x: 1, z: 3 }     gives  { <<: *b, z: 3 }
   *                          given  { x: 5, z: 2 }     gives  { <<: *b, z: 2, x: 5 }
   *                          given  { z: 3 }           gives  { z: 3 }
   */
  private keptMerges(map: JsonMap, given: JsonMap, slots: ReadonlyMap<Slot, Slot>): KeptMerges | undefined {
    if (slots.size === 0 || slots.size < map.hash.merges.length) return undefined;
    const content = [...slots.values()].map(keyless);
    const inherited = fillContainer(new JsonMap(), content, UNRECORDED, mergeContextOf(map));
    const unwanted = [...inherited.keys()].filter((key) => !given.has(key));
    return unwanted.every((key) => this.following?.takesAsUnseen(map, key)) ? { slots, inherited } : undefined;
  }
}
