/** Which old member each new one is. Setters, `update`, live arrays and `diff` all ask here. */
import { addToList } from "../../../base/add-to-list.js";
import { findReplacements, matchIdentical, UNMATCHED } from "../../../base/matching.js";
import type { JsonMap } from "../../values/json-map.js";
import { type MemberSite, sitesIn } from "../../values/sites.js";
import type { Held, Slot } from "../../values/slot.js";
import { isContainer, isMap, type JsonValue } from "../../values/types.js";
import { tagOf } from "../slots/tag-and-spelling.js";
import { featuresOf, haveOtherNames, headingOf, NAMING_KEYS, nameIn, shareOf } from "./likeness.js";
import type { Identify } from "./match-keys.js";
import {
  equalValue,
  equalWithIdentity,
  equalWithTag,
  hasCopies,
  identityAndRole,
  identityIn,
  veryContainer,
} from "./match-keys.js";
import { AS_VALUES, isSame } from "./sameness.js";

/** What the caller knows of the new items besides their values. */
interface MatchHints {
  /**
   * Whether the new items would have the identity of the old ones if they were the same, as those from `toObject` do.
   * The matcher also concludes this by itself once rule 1 has matched any item.
   */
  readonly isIdentityKnown: boolean;
  /** Whether a value is known to come from another place, so that it is none of the old items. */
  readonly isFromElsewhere?: ((value: JsonValue) => boolean) | undefined;
}

/** A new item and an old one that it is like. */
interface AlikePair {
  readonly index: number;
  readonly oldIndex: number;
  readonly share: number;
  /** Whether both stand in the same gap between matched items. */
  readonly isNear: boolean;
  /** Whether rule 5 would pair them too. */
  readonly isInPlace: boolean;
}

/**
 * How many old items a new one is compared with, which keeps rule 4 from being quadratic. A feature that more items
 * than this have is too common to pick candidates by.
 */
const MOST_CANDIDATES = 8;

class Matcher {
  readonly matches: number[];
  /** The indexes of the old items that are matched. */
  private readonly taken = new Set<number>();
  /** The indexes of the new items that may still be matched. */
  private readonly open: Set<number>;
  private isIdentityKnown = false;

  constructor(
    private readonly olds: readonly Held[],
    private readonly news: readonly Held[],
  ) {
    this.matches = news.map(() => UNMATCHED);
    this.open = new Set(news.keys());
  }

  run({ isIdentityKnown, isFromElsewhere }: MatchHints): number[] {
    // Rule 1
    this.matchBy(veryContainer);
    if (!this.isDone && hasCopies(this.olds)) {
      this.matchBy(equalWithIdentity);
      this.matchBy(identityAndRole);
    }
    this.matchBy(identityIn);
    this.isIdentityKnown = isIdentityKnown || this.taken.size > 0;
    for (const index of this.open) if (isFromElsewhere?.(this.newValue(index))) this.open.delete(index);
    // Rule 2
    this.matchEqualEnds();
    if (!this.isDone && this.olds.some((old) => tagOf(old))) this.matchBy(equalWithTag);
    this.matchBy(equalValue);
    // Rule 3
    for (const key of NAMING_KEYS) this.matchUnique((value) => nameIn(value, key));
    // Rule 4
    const alike = this.alikePairs();
    for (const { index, oldIndex, share } of alike) if (share > 0.5) this.take(index, oldIndex);
    this.matchUnique(headingOf);
    this.matchHalves(alike);
    // Rule 5
    this.matchInPlace();
    return this.matches;
  }

  private get isDone(): boolean {
    return this.open.size === 0 || this.taken.size === this.olds.length;
  }

  private oldValue(oldIndex: number): JsonValue {
    return (this.olds[oldIndex] as Held).slot.value;
  }

  private newValue(index: number): JsonValue {
    return (this.news[index] as Held).slot.value;
  }

  /** Matches the two if both are still unmatched, and tells whether it did. */
  private take(index: number, oldIndex: number): boolean {
    if (this.taken.has(oldIndex) || !this.open.delete(index)) return false;
    this.matches[index] = oldIndex;
    this.taken.add(oldIndex);
    return true;
  }

  private matchBy(identify: Identify): void {
    if (this.isDone) return;
    // Matched items stay in both lists, as landmarks that tell which of several equal items is meant. An item without a
    // key gets an object that equals nothing else.
    const before = this.olds.map((old, oldIndex) => (this.taken.has(oldIndex) ? old : (identify(old) ?? old)));
    const now = this.news.map((item, index) => {
      const key = this.open.has(index) ? identify(item) : this.olds[this.matches[index] as number];
      return key ?? {};
    });
    matchIdentical(before, now).forEach((oldIndex, index) => {
      if (oldIndex !== UNMATCHED) this.take(index, oldIndex);
    });
  }

  /** Matches equal items from both ends inward. That settles most of a list, for far less than fingerprints cost. */
  private matchEqualEnds(): void {
    const pair = (index: number, oldIndex: number): boolean => {
      const [old, item] = [this.olds[oldIndex], this.news[index]];
      if (!old || !item) return false;
      if (!this.open.has(index) || this.taken.has(oldIndex)) return this.matches[index] === oldIndex;
      return isSame(old, item, AS_VALUES) && this.take(index, oldIndex);
    };
    for (let index = 0; pair(index, index); ) index++;
    for (let back = 1; pair(this.news.length - back, this.olds.length - back); ) back++;
  }

  /** Matches an old and a new item that have the same name, if no other unmatched item has it. */
  private matchUnique(nameOf: (value: JsonValue) => string | undefined): void {
    if (this.isDone) return;
    const oldIndexes = new Map<string | undefined, number[]>();
    const indexes = new Map<string | undefined, number[]>();
    for (const oldIndex of this.oldsLeft()) addToList(oldIndexes, nameOf(this.oldValue(oldIndex)), oldIndex);
    for (const index of this.open) addToList(indexes, nameOf(this.newValue(index)), index);
    indexes.delete(undefined);
    for (const [name, named] of indexes) {
      const oldNamed = oldIndexes.get(name);
      if (named.length === 1 && oldNamed?.length === 1) this.take(named[0] as number, oldNamed[0] as number);
    }
  }

  /** The items that share at least half of their features, the closest pairs first. */
  private alikePairs(): AlikePair[] {
    if (this.isDone) return [];
    const oldFeatures = new Map(this.oldsLeft().map((oldIndex) => [oldIndex, featuresOf(this.oldValue(oldIndex))]));
    const oldsByFeature = new Map<string, number[]>();
    for (const [oldIndex, features] of oldFeatures) for (const one of features) addToList(oldsByFeature, one, oldIndex);
    const inPlace = findReplacements(this.matches, this.olds.length);
    const areNear = this.nearness();
    const pairs: AlikePair[] = [];
    for (const index of this.open) {
      const features = featuresOf(this.newValue(index));
      const leads = [...features]
        .map((one) => oldsByFeature.get(one) ?? [])
        .filter(({ length }) => length <= MOST_CANDIDATES);
      const likeliest = [...new Set(leads.sort((a, b) => a.length - b.length).flat())].slice(0, MOST_CANDIDATES);
      for (const oldIndex of new Set([inPlace.get(index) ?? UNMATCHED, ...likeliest])) {
        const old = oldFeatures.get(oldIndex);
        const isNear = areNear(index, oldIndex);
        const share = old && (isNear || this.mayTravel(index, oldIndex)) ? shareOf(features, old) : 0;
        if (share >= 0.5) pairs.push({ index, oldIndex, share, isNear, isInPlace: inPlace.get(index) === oldIndex });
      }
    }
    return pairs.sort((a, b) => b.share - a.share || Number(b.isInPlace) - Number(a.isInPlace));
  }

  /**
   * Matches maps that share only half of their content, as a map of two entries does when one of them changes. That is
   * weak evidence, so the two must stand in the same gap, and neither may have another such partner.
   */
  private matchHalves(alike: readonly AlikePair[]): void {
    const isLeft = ({ index, oldIndex }: AlikePair): boolean => this.open.has(index) && !this.taken.has(oldIndex);
    const halves = alike.filter((pair) => pair.isNear && isLeft(pair) && isMap(this.newValue(pair.index)));
    const byIndex = new Map<number, AlikePair[]>();
    const byOldIndex = new Map<number, AlikePair[]>();
    for (const pair of halves) {
      addToList(byIndex, pair.index, pair);
      addToList(byOldIndex, pair.oldIndex, pair);
    }
    for (const { index, oldIndex } of halves) {
      if (byIndex.get(index)?.length === 1 && byOldIndex.get(oldIndex)?.length === 1) this.take(index, oldIndex);
    }
  }

  /**
   * Whether likeness may match two items that stand in different gaps. It may not for strings, nor, where identity is
   * known, for maps with different names.
   */
  private mayTravel(index: number, oldIndex: number): boolean {
    const value = this.newValue(index);
    return isContainer(value) && !(this.isIdentityKnown && haveOtherNames(this.oldValue(oldIndex), value));
  }

  /** A test for whether a new and an old item stand in the same gap, which is to say after the same matched item. */
  private nearness(): (index: number, oldIndex: number) => boolean {
    const lastMatchUpTo = (matches: readonly number[]): number[] => {
      let last = UNMATCHED;
      return matches.map((match) => {
        if (match !== UNMATCHED) last = match;
        return last;
      });
    };
    const gaps = lastMatchUpTo(this.matches);
    const oldGaps = lastMatchUpTo(this.olds.map((_, oldIndex) => (this.taken.has(oldIndex) ? oldIndex : UNMATCHED)));
    return (index, oldIndex) => gaps[index] === oldGaps[oldIndex];
  }

  private matchInPlace(): void {
    if (this.isDone) return;
    for (const [index, oldIndex] of findReplacements(this.matches, this.olds.length)) {
      const [old, value] = [this.oldValue(oldIndex), this.newValue(index)];
      const areMaps = isMap(old) && isMap(value);
      const isAnother = this.isIdentityKnown && areMaps && shareOf(featuresOf(old), featuresOf(value)) === 0;
      if (!isAnother) this.take(index, oldIndex);
    }
  }

  private oldsLeft(): number[] {
    return [...this.olds.keys()].filter((oldIndex) => !this.taken.has(oldIndex));
  }
}

/**
 * For each new item, the index of the old one that it is, or `UNMATCHED`. The first rule that applies decides:
 *
 * 1. It is the very container, a copy of it, or an object that `toObject` made from it.
 * 2. It is equal.
 * 3. It is a map with the same `id`, `name` or `key`, which no other unmatched item has.
 * 4. It shares more than half of its content. Failing that, it is the only unmatched map with the same first entry, or
 *    the only one nearby that shares half.
 * 5. It stands in the place of an old one: between two matched items, as many are left over on each side. Where
 *    identity is known, a map that shares nothing with the old one is another item all the same.
 *
 *     rule  old items                         new items                         result
 *     1     {n: 1}, {n: 2}                    the second's object, with n = 1   it is the second
 *     2     a, b                              b, a                              they have changed places
 *     3     {id: a, n: 1}, {id: b, n: 2}      {id: b, n: 1}                     it is the second
 *     4     {x: 1, y: 2}, {x: 4, y: 5, z: 6}  {x: 4, y: 5, z: 0}                it is the second
 *     5     a, b                              a, x                              x is b, edited
 *           a, b                              a, x, z                           x and z are new, since either may be b
 */
export const matchItems = (olds: readonly Held[], news: readonly Held[], knowledge: MatchHints): number[] =>
  new Matcher(olds, news).run(knowledge);

/**
 * For each entry of `old`, the entry of `given` that it is. That is the one with the same key, or else one under a new
 * key whose value has the same identity:
 *
 *     old: {x: 1} # c     o.new = o.old; delete o.old     new: {x: 1} # c
 */
export function matchEntries(old: JsonMap, given: JsonMap): Map<Slot, MemberSite> {
  const partners = new Map<Slot, MemberSite>();
  const underNewKeys = new Map<number | undefined, MemberSite[]>();
  for (const site of sitesIn(given)) {
    const link = old.hash.find(String(site.step));
    if (link) partners.set(link, site);
    else addToList(underNewKeys, identityIn(site), site);
  }
  underNewKeys.delete(undefined);
  for (const slot of underNewKeys.size > 0 ? old.hash.links() : []) {
    const renamed = partners.has(slot) ? undefined : underNewKeys.get(identityIn({ slot, holder: old }))?.shift();
    if (renamed) partners.set(slot, renamed);
  }
  return partners;
}
