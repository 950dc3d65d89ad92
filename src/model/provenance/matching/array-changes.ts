/**
 * Finds the stretch in which an array differs from a snapshot of it.
 *
 * Comparing every item at each read or path edit would make a loop over an array quadratic. So in a long array, a
 * question about one index first guesses that there was one `splice` or one run of assignments, and checks the guess at
 * a few places. Only if that fails are all items compared. The writer asks without an index, and always compares all.
 */
import { firstIndexWhere } from "../../../base/search.js";

/** Up to this length, comparing every item costs less than the rest of an edit does. */
export const SHORT_ARRAY = 128;

/** What an array's items were at some time. */
type ArraySnapshot = readonly { readonly value: unknown }[];

/** From `start`, `removed` items became `added` ones. */
export interface ArrayChange {
  readonly start: number;
  readonly removed: number;
  readonly added: number;
}

/** For a long snapshot, an index at which each value was seen. */
const indexes = new WeakMap<ArraySnapshot, Map<unknown, number>>();

/** Call when the item at `index` of a snapshot has a new value. */
export function noteStored(snapshot: ArraySnapshot, index: number): void {
  const known = indexes.get(snapshot);
  if (known && known.size > 2 * snapshot.length) indexes.delete(snapshot);
  else known?.set(snapshot[index]?.value, index);
}

/** Whether the snapshot had `value` at some index where it may no longer be, so that it may have moved from there. */
function mayHaveMoved(value: unknown, snapshot: ArraySnapshot, array: readonly unknown[]): boolean {
  const known = indexes.get(snapshot) ?? new Map(snapshot.map((item, index) => [item.value, index]));
  indexes.set(snapshot, known);
  const index = known.get(value);
  return index !== undefined && !(Object.is(snapshot[index]?.value, value) && Object.is(array[index], value));
}

/** The stretch that is left when the equal items at both ends are taken away. */
function exactChange(snapshot: ArraySnapshot, array: readonly unknown[]): ArrayChange {
  const most = Math.min(snapshot.length, array.length);
  let start = 0;
  while (start < most && Object.is(snapshot[start]?.value, array[start])) start++;
  let end = 0;
  while (start + end < most && Object.is(snapshot[snapshot.length - end - 1]?.value, array[array.length - end - 1])) {
    end++;
  }
  return { start, removed: snapshot.length - start - end, added: array.length - start - end };
}

/** A guess: the run of assignments around `index`, or the one `splice` that would explain the array's new length. */
function likelyChange(snapshot: ArraySnapshot, array: readonly unknown[], index: number): ArrayChange {
  const common = Math.min(snapshot.length, array.length);
  const differs = (at: number): boolean => at >= 0 && at < common && !Object.is(snapshot[at]?.value, array[at]);
  if (snapshot.length === array.length) {
    if (differs(0) && differs(common - 1)) return { start: 0, removed: common, added: common };
    let [start, end] = [index, index];
    while (differs(end)) end++;
    while (start < end && differs(start - 1)) start--;
    return { start, removed: end - start, added: end - start };
  }
  const start = differs(common - 1) ? firstIndexWhere(common - 1, differs) : common;
  return { start, removed: snapshot.length - common, added: array.length - common };
}

/**
 * Spot-checks a guess. The items next to the stretch, at both ends of the array and at `index` must be as the guess
 * says, and no item may have moved into or out of the stretch from elsewhere in the array.
 */
function isBorneOut(
  { start, removed, added }: ArrayChange,
  snapshot: ArraySnapshot,
  array: readonly unknown[],
  index: number,
): boolean {
  const agrees = (at: number): boolean => {
    const isOutside = at >= 0 && at < array.length && (at < start || at >= start + added);
    return !isOutside || Object.is(snapshot[at < start ? at : at - added + removed]?.value, array[at]);
  };
  if (![0, start - 1, start + added, index, array.length - 1].every(agrees)) return false;
  for (let at = start; at < start + added; at++) if (mayHaveMoved(array[at], snapshot, array)) return false;
  return added > 0 || !snapshot.slice(start, start + removed).some(({ value }) => array.includes(value));
}

/** What was done to `array` since the snapshot. With an `index`, changes that do not affect that item may be missed. */
export function findChange(
  snapshot: ArraySnapshot,
  array: readonly unknown[],
  index?: number,
): ArrayChange | undefined {
  const likely = index !== undefined && array.length > SHORT_ARRAY && likelyChange(snapshot, array, index);
  const change = likely && isBorneOut(likely, snapshot, array, index) ? likely : exactChange(snapshot, array);
  return change.removed + change.added > 0 ? change : undefined;
}

/**
 * Splits a long change into the few removals and insertions that explain it, so that the items in between need no
 * matching. It knows a swap, a move of one item, and a `shift` with a `push`; any other change stays whole.
 *
 *     a b … y z     becomes     b … y z a     remove at the start, insert at the end
 */
export function splitChange(
  change: ArrayChange,
  snapshot: ArraySnapshot,
  array: readonly unknown[],
  index?: number,
): ArrayChange[] {
  const { start, removed, added } = change;
  const end = start + added - 1;
  if (index === undefined || removed !== added || added <= SHORT_ARRAY) return [change];
  const cameFrom = (at: number, from: number): boolean => Object.is(snapshot[from]?.value, array[at]);
  const inner = [start + 1, Math.min(Math.max(index, start + 1), end - 1), end - 1];
  const hasSlid = (offset: number): boolean => inner.every((at) => cameFrom(at, at + offset));
  const removal = (at: number): ArrayChange => ({ start: at, removed: 1, added: 0 });
  const insertion = (at: number): ArrayChange => ({ start: at, removed: 0, added: 1 });
  const isSwap = cameFrom(start, end) && cameFrom(end, start) && hasSlid(0);
  if (isSwap) return [removal(end), removal(start), insertion(start), insertion(end)];
  const hasRotated = (from: number, to: number, offset: number): boolean => {
    if (!cameFrom(from, from + offset) || !hasSlid(offset)) return false;
    if (cameFrom(to, from)) return true;
    // One item has left the array at `from`, and a new one has come in at `to`.
    return !array.includes(snapshot[from]?.value) && !mayHaveMoved(array[to], snapshot, array);
  };
  if (hasRotated(start, end, 1)) return [removal(start), insertion(end)];
  if (hasRotated(end, start, -1)) return [removal(end), insertion(start)];
  return [change];
}

/** Like `splice` on a snapshot, but with no limit on the number of `items`. Returns the items that were there. */
export function replaceStretch<Item extends ArraySnapshot[number]>(
  list: Item[],
  start: number,
  count: number,
  items: readonly Item[],
): Item[] {
  const removed = list.slice(start, start + count);
  const overlap = Math.min(count, items.length);
  for (let at = 0; at < overlap; at++) list[start + at] = items[at] as Item;
  if (count > overlap) list.splice(start + overlap, count - overlap);
  else if (items.length === overlap + 1) list.splice(start + overlap, 0, items[overlap] as Item);
  else if (items.length > overlap) {
    for (const item of items.slice(overlap).concat(list.splice(start + overlap))) list.push(item);
  }
  for (const at of items.keys()) noteStored(list, start + at);
  return removed;
}
