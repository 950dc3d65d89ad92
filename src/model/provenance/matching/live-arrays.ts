/**
 * Arrays are plain, so a program can change one without anybody being told. This works out afterwards which of the
 * known items each present item is, so that comments and spelling go with their items:
 *
 *     - a # one     reverse(), push("c")     - b # two
 *     - b # two                              - a # one
 *                                            - c
 *
 * Nothing here changes the known items. A path edit does that, with `settledItems`.
 */
import { UNMATCHED } from "../../../base/matching.js";
import { knownItems } from "../../values/arrays/array-items.js";
import { convertItem } from "../../values/arrays/pushed-objects.js";
import { type Held, type Slot, unheld } from "../../values/slot.js";
import { isContainer, type JsonValue } from "../../values/types.js";
import { provenanceOf } from "../provenance.js";
import { carryAway } from "../slots/tag-and-spelling.js";
import { type ArrayChange, findChange, replaceStretch, SHORT_ARRAY, splitChange } from "./array-changes.js";
import { matchItems } from "./matcher.js";

/** The array item that a container was, if it has left that array since. */
function formerItem(value: JsonValue): Held | undefined {
  const provenance = isContainer(value) ? provenanceOf(value) : undefined;
  // `provenance.item` of a parsed item is set only when its array's slots are made.
  if (Array.isArray(provenance?.holder)) knownItems(provenance.holder);
  const item = provenance?.item;
  return item?.slot.value === value && !(item.holder as JsonValue[]).includes(value) ? item : undefined;
}

export const hasLeftArray = (value: JsonValue): boolean => formerItem(value) !== undefined;

/** The slot for a new item, with the comments that it had in the array it comes from. */
export function withFormerComments(slot: Slot): Slot {
  const former = slot.note ? undefined : formerItem(slot.value);
  return former ? { ...slot, note: carryAway(former).note } : slot;
}

/** What an array has at some index, and the known item that it is or replaces; none for a new item. */
interface ItemPair {
  readonly value: unknown;
  readonly old: Slot | undefined;
}

/** Pairs the items that a change has added with the known items that stood there. */
export function pairsIn(array: JsonValue[], { start, added }: ArrayChange, removed: readonly Slot[]): ItemPair[] {
  const olds = removed.map((slot) => ({ slot, holder: array }));
  const values = Array.from({ length: added }, (_, at) => array[start + at]);
  if (olds.length === 0) return values.map((value) => ({ value, old: undefined }));
  const news = values.map((_, at) => unheld(convertItem(array, start + at)));
  const matches = matchItems(olds, news, { isIdentityKnown: true, isFromElsewhere: hasLeftArray });
  return values.map((value, at) => ({ value, old: removed[matches[at] ?? UNMATCHED] }));
}

export const removedBy = <Item>({ start, removed }: ArrayChange, items: readonly Item[]): Item[] =>
  items.slice(start, start + removed);

/** Makes the slot of an item that was assigned over `old`. */
export type AssignItem = (old: Held, given: Slot) => Slot;

const isIntact = ({ value, old }: ItemPair): boolean => old !== undefined && Object.is(old.value, value);

/** The slot of the item at `index`: its known one if the value is unchanged, or else a new one. */
export function slotFor(pair: ItemPair, array: JsonValue[], index: number, assign: AssignItem): Slot {
  if (isIntact(pair)) return pair.old as Slot;
  const given = convertItem(array, index);
  return pair.old ? assign({ slot: pair.old, holder: array }, given) : withFormerComments(given);
}

/** The array's items now. */
export function itemsNow(array: JsonValue[], assign: AssignItem): readonly Slot[] {
  const known = knownItems(array) ?? [];
  const change = findChange(known, array);
  if (!change) return known;
  const changed = pairsIn(array, change, removedBy(change, known)).map((pair, at) =>
    slotFor(pair, array, change.start + at, assign),
  );
  return known.slice(0, change.start).concat(changed, known.slice(change.start + change.removed));
}

/**
 * A cache for reading a long array in which many items have changed. Matching them anew at each read would make a loop
 * quadratic, so reads keep the pairs here and match only what has changed since. Edits and writing do not use it.
 */
class Pairing {
  readonly pairs: ItemPair[];
  /** The known items that are gone, by their values. */
  private readonly lost = new Map<unknown, Slot>();

  constructor(known: readonly Slot[]) {
    this.pairs = known.map((old) => ({ value: old.value, old }));
  }

  follow(array: JsonValue[], change: ArrayChange): void {
    const olds = removedBy(change, this.pairs).flatMap(({ old }) => old ?? []);
    const pairs = pairsIn(array, change, olds).map(({ value, old }) => ({ value, old: old ?? this.lost.get(value) }));
    for (const old of olds) this.lost.set(old.value, old);
    for (const { old } of pairs) this.lost.delete(old?.value);
    replaceStretch(this.pairs, change.start, change.removed, pairs);
  }
}

const pairings = new WeakMap<JsonValue[], Pairing>();

/** Call when the known items of an array change. */
export const forgetPairing = (array: JsonValue[]): unknown => pairings.delete(array);

/** The pair for one index, with as little matching as the change allows. */
function pairAt(array: JsonValue[], index: number): ItemPair {
  const known = knownItems(array) ?? [];
  let pairing = array.length > SHORT_ARRAY ? pairings.get(array) : undefined;
  const change = findChange(pairing?.pairs ?? known, array, index);
  const value = array[index];
  if (!pairing && change && splitChange(change, known, array, index).length > 1) {
    // After a swap or a single move, the item is where it was, has slid by one, or comes from an end of the stretch.
    const indexes = [index, index + 1, index - 1, change.start, change.start + change.added - 1];
    return { value, old: indexes.map((at) => known[at]).find((item) => Object.is(item?.value, value)) };
  }
  const hasChangedMuch = change && array.length > SHORT_ARRAY && change.removed + change.added > SHORT_ARRAY;
  if (!pairing && hasChangedMuch) {
    pairing = new Pairing(known);
    pairings.set(array, pairing);
  }
  if (pairing) {
    for (const step of change ? splitChange(change, pairing.pairs, array, index) : []) pairing.follow(array, step);
    return pairing.pairs[index] as ItemPair;
  }
  if (!change || index < change.start) return { value, old: known[index] };
  if (index >= change.start + change.added) return { value, old: known[index - change.added + change.removed] };
  return pairsIn(array, change, removedBy(change, known))[index - change.start] as ItemPair;
}

/** The same as `itemsNow(array)[index]`, but most often in O(1). */
export const itemNow = (array: JsonValue[], index: number, assign: AssignItem): Slot =>
  slotFor(pairAt(array, index), array, index, assign);
