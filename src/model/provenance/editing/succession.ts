/**
 * What a new value inherits from the one it replaces. Every route to a change comes through here.
 *
 * The slot keeps its comments and quotes, and its tag if the new value says nothing of tags. A collection takes over the
 * layout of the old one, member by member, and an alias or a merge stays if it is still true:
 *
 *     m:                                       m:
 *       a: !Ref X # one     { a: "Y", c: 3 }     a: !Ref Y # one
 *       b: 2 # two                               c: 3
 *
 * The old value is only read, in the order of its text, so an anchor has its new value before its aliases are compared.
 * Where the result is kept is the business of a subclass: `Setting` for setters, and `Updating` for `update`.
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
import { fillContainer, type Keyed, keyless } from "../content.js";
import { haveSameIdentity } from "../identity.js";
import { withFormerComments } from "../matching/live-arrays.js";
import { matchEntries, matchItems } from "../matching/matcher.js";
import { isSame, type Strictness } from "../matching/sameness.js";
import { aliasNote, carry, parsedTag, styleOf } from "../meaning.js";
import { amendNote, anchorOf, type Note, noteOf, withNote } from "../note.js";
import type { Anchor, AnchorRole, NewComments, Root, Tag } from "../provenance.js";
import type { AliasFollowing } from "./following.js";
import { chosenStyleFor, isUnspelled, scalarFor, tagFor, writtenOut } from "./kept-style.js";
import { type KeptMerges, KeyOrder } from "./key-order.js";

export const withComments = (slot: Slot, comments: NewComments | undefined): Slot =>
  comments ? withNote(slot, comments) : slot;

function withFormerCommentsAt(item: Held): Held {
  const slot = Array.isArray(item.holder) && item.slot.node === NO_NODE ? withFormerComments(item.slot) : item.slot;
  return slot === item.slot ? item : unheld(slot);
}

export type MergePolicy = "end" | "stay in given order" | "stay in old order";

export abstract class Succession {
  /** The anchors that name another value now, each with its new home. The caller tells the anchors. */
  readonly homes = new Map<Anchor, Held>();
  /** The way from the replaced value to the member at hand. */
  protected readonly path: PathStep[] = [];
  /** The anchors around the member at hand. An alias of one would make its value contain itself. */
  private readonly unfinished = new Set<Anchor>();

  constructor(
    protected readonly root: Root | undefined,
    protected readonly strictness: Strictness,
    /** With this, an alias that the new value leaves alone follows its anchor, rather than keeping the old value. */
    readonly following?: AliasFollowing,
  ) {}

  /** What `given`, a collection of the same kind, makes of the one in `old`. It gets its content from `revise`. */
  protected abstract succeedCollection(old: Held, given: Held, tag: Tag | null): Container;

  /** What is stored for a collection that takes no layout over. */
  protected abstract takeWhole(given: Held, tag: Tag | null): Container;

  /** A container with the layout of `old` and this content. */
  protected abstract withContent(old: Container, content: readonly Keyed[]): Container;

  /** The slot for a member that the old value lacks. */
  protected abstract newcomer(given: Held): Slot;

  protected abstract roleOf(old: Held): AnchorRole | undefined;

  /** The old items of an array. */
  protected abstract itemsIn(array: JsonValue[]): MemberSite[];

  /** Whether a value is known to stand for one at another place. */
  protected abstract isFromElsewhere(value: JsonValue): boolean;

  /** Whether the merges of a map stay if they are still true, and then whether its own keys take the given order. */
  protected abstract readonly mergePolicy: MergePolicy;

  /** The slot that `given` makes of `old`; the very one if nothing changes. An alias is written out. */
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

  /** Like `succeed`, below the top. An alias that is still true stays, and an anchor keeps its name. */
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

  /** The content that `given` makes of `old`. */
  protected revise(old: Container, given: Container): Keyed[] {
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

  /** The slot for a given member, over `old` or as a new one. */
  protected memberAt(old: Held | undefined, given: MemberSite): Slot {
    this.path.push(given.step);
    const slot = old ? this.succeedMember(old, given) : this.newcomer(withFormerCommentsAt(given));
    this.path.pop();
    return slot;
  }

  /**
   * Whether a place may go on having its value from elsewhere. That value was `old` and is `now`; either is undefined
   * for a key that a merge does not give. The program may last have seen one of the `earlier` values there.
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
  private currentAlias({ slot }: Held, anchor: Anchor): Slot {
    const home = this.homes.get(anchor);
    return home ? { value: home.slot.value, node: slot.node, note: amendNote(slot, aliasNote(home)) } : slot;
  }

  private reviseItems(array: JsonValue[], given: Container): Keyed[] {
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

  private reviseEntries(map: JsonMap, given: JsonMap): Keyed[] {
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

  /** A merge, or an item of its list, with the value that it has now; undefined if that cannot be merged. */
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

  /** The merges stay together or not at all, and only if they give no key that is not wanted. */
  private keptMerges(map: JsonMap, given: JsonMap, slots: ReadonlyMap<Slot, Slot>): KeptMerges | undefined {
    if (slots.size === 0 || slots.size < map.hash.merges.length) return undefined;
    const content = [...slots.values()].map(keyless);
    const inherited = fillContainer(new JsonMap(), content, UNRECORDED, mergeContextOf(map));
    const unwanted = [...inherited.keys()].filter((key) => !given.has(key));
    return unwanted.every((key) => this.following?.takesAsUnseen(map, key)) ? { slots, inherited } : undefined;
  }
}
