/** Matching two lists, for arrays changed behind our back and for diffs. */

import { addToList } from "./add-to-list.js";

const UNMATCHED = -1;

/** For each item of `now`, the index of an identical item of `before`, each used once and preferably in order. */
export function matchEqual(before: readonly unknown[], now: readonly unknown[]): number[] {
  const matches = new Array<number>(now.length).fill(UNMATCHED);
  const shorter = Math.min(before.length, now.length);
  const growth = now.length - before.length;
  let head = 0;
  for (; head < shorter && Object.is(before[head], now[head]); head++) matches[head] = head;
  let end = now.length;
  for (; now.length - end < shorter - head && Object.is(before[end - 1 - growth], now[end - 1]); end--) {
    matches[end - 1] = end - 1 - growth;
  }
  if (head === end) return matches;

  const used = new Set<number>();
  const waiting = new Map<unknown, number[]>();
  for (let index = end - growth - 1; index >= head; index--) {
    if (growth === 0 && Object.is(before[index], now[index])) {
      matches[index] = index;
      used.add(index);
    } else addToList(waiting, before[index], index);
  }
  let next = head;
  for (let at = head; at < end; at++) {
    let index: number | undefined = matches[at];
    if (index === UNMATCHED) {
      index = next < end - growth && Object.is(before[next], now[at]) ? next : waiting.get(now[at])?.pop();
      while (index !== undefined && used.has(index)) index = waiting.get(now[at])?.pop();
    }
    if (index === undefined) continue;
    matches[at] = index;
    used.add(index);
    next = index + 1;
  }
  return matches;
}

/** Matches each leftover item with the leftover old item in the same place, as an assignment would have it. */
export function matchReplaced(matches: number[], oldCount: number): number[] {
  if (!matches.includes(UNMATCHED)) return matches;
  const used = new Uint8Array(oldCount);
  for (const match of matches) if (match !== UNMATCHED) used[match] = 1;
  let next = 0;
  return matches.map((match) => {
    const index = match === UNMATCHED && next < oldCount && !used[next] ? next : match;
    if (index === UNMATCHED) return index;
    used[index] = 1;
    next = index + 1;
    return index;
  });
}

/** The indexes of a longest strictly rising run of the non-negative `numbers`. O(n log n). */
export function longestRising(numbers: readonly number[]): number[] {
  const tails: number[] = [];
  const previous = new Array<number | undefined>(numbers.length);
  numbers.forEach((number, index) => {
    if (number < 0) return;
    let [low, high] = [0, tails.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if ((numbers[tails[middle] as number] as number) < number) low = middle + 1;
      else high = middle;
    }
    previous[index] = tails[low - 1];
    tails[low] = index;
  });
  const run: number[] = [];
  for (let index = tails.at(-1); index !== undefined; index = previous[index]) run.push(index);
  return run.reverse();
}
