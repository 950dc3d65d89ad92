/**
 * Matching a list with an earlier version of it. A result has, for each item of the new list, the index of the old
 * item that it stands for, or `UNMATCHED`. No old item is used twice.
 */
import { addToList } from "./add-to-list.js";
import { firstIndexWhere } from "./search.js";

export const UNMATCHED = -1;

/**
 * Matches identical items. Where an item occurs several times, it keeps its place or its order:
 *
 *     before  x  y  x  z
 *     now     y  x  w
 *     result  1  2  UNMATCHED    (the x after y, not the first one)
 */
export function matchIdentical(before: readonly unknown[], now: readonly unknown[]): number[] {
  const matches = new Array<number>(now.length).fill(UNMATCHED);
  let start = 0;
  let beforeEnd = before.length;
  let nowEnd = now.length;
  while (start < beforeEnd && start < nowEnd && Object.is(before[start], now[start])) {
    matches[start] = start;
    start++;
  }
  while (start < beforeEnd && start < nowEnd && Object.is(before[beforeEnd - 1], now[nowEnd - 1])) {
    beforeEnd--;
    nowEnd--;
    matches[nowEnd] = beforeEnd;
  }
  if (start === nowEnd || start === beforeEnd) return matches;

  const free = new Set<number>();
  /** The free indexes of each old item, the lowest last. */
  const indexesOf = new Map<unknown, number[]>();
  for (let index = beforeEnd - 1; index >= start; index--) {
    const keptItsPlace = before.length === now.length && Object.is(before[index], now[index]);
    if (keptItsPlace) matches[index] = index;
    else {
      free.add(index);
      addToList(indexesOf, before[index], index);
    }
  }
  const findFree = (item: unknown, preferred: number): number => {
    if (free.has(preferred) && Object.is(before[preferred], item)) return preferred;
    const indexes = indexesOf.get(item) ?? [];
    for (let index = indexes.pop(); index !== undefined; index = indexes.pop()) if (free.has(index)) return index;
    return UNMATCHED;
  };
  let next = start;
  for (let at = start; at < nowEnd; at++) {
    const index = matches[at] === UNMATCHED ? findFree(now[at], next) : at;
    if (index === UNMATCHED) continue;
    matches[at] = index;
    free.delete(index);
    next = index + 1;
  }
  return matches;
}

/**
 * Pairs the unmatched items that follow a matched one, or start the list, if both lists have equally many there. The
 * result gives the old index for each such new index.
 *
 *     before  a  b  c  d  e
 *     now     a  X  c  Y        X replaces b; Y replaces nothing, since it may as well be d as e
 */
export function findReplacements(matches: readonly number[], oldCount: number): Map<number, number> {
  const taken = new Set(matches);
  const replacements = new Map<number, number>();
  for (let start = 0; start < matches.length; start++) {
    let count = 0;
    while (matches[start + count] === UNMATCHED) count++;
    const oldStart = (matches[start - 1] ?? -1) + 1;
    let oldRun = 0;
    while (oldRun <= count && oldStart + oldRun < oldCount && !taken.has(oldStart + oldRun)) oldRun++;
    for (let step = 0; step < count && count === oldRun; step++) replacements.set(start + step, oldStart + step);
    start += count;
  }
  return replacements;
}

/** The index of each item, or `UNMATCHED` for one that occurs more than once. */
export function uniqueIndexes<Item>(items: readonly Item[]): Map<Item, number> {
  const indexes = new Map<Item, number>();
  for (const [index, item] of items.entries()) indexes.set(item, indexes.has(item) ? UNMATCHED : index);
  return indexes;
}

/** A rising subsequence, as a linked list from its last number backwards. */
interface RisingChain {
  readonly index: number;
  readonly last: number;
  readonly rest: RisingChain | undefined;
}

/** The indexes of a longest strictly rising subsequence of `numbers`, leaving out negative ones. O(n log n). */
export function longestRising(numbers: readonly number[]): number[] {
  /** For each length, the chain of that length that ends in the lowest number. */
  const best: RisingChain[] = [];
  numbers.forEach((last, index) => {
    if (last < 0) return;
    const at = firstIndexWhere(best.length, (length) => (best[length] as RisingChain).last >= last);
    best[at] = { index, last, rest: best[at - 1] };
  });
  const indexes: number[] = [];
  for (let chain = best.at(-1); chain; chain = chain.rest) indexes.push(chain.index);
  return indexes.reverse();
}

/** As many of the matches as can stay without crossing each other. */
export function keepRising(matches: readonly number[]): number[] {
  const kept = new Set(longestRising(matches));
  return matches.map((old, index) => (kept.has(index) ? old : UNMATCHED));
}

/**
 * The fewest moves `[from, to]` that turn the sorted list of these numbers into `wanted`: for `[5, 3, 4]`, just `[2,
 * 0]`.
 */
export function movesInto(wanted: readonly number[]): [number, number][] {
  const staying = new Set(longestRising(wanted));
  const list = wanted.toSorted((a, b) => a - b);
  const moves: [number, number][] = [];
  wanted.forEach((item, index) => {
    if (staying.has(index)) return;
    const from = list.indexOf(item);
    list.splice(from, 1);
    const to = index === 0 ? 0 : list.indexOf(wanted[index - 1] as number) + 1;
    list.splice(to, 0, item);
    moves.push([from, to]);
  });
  return moves;
}
