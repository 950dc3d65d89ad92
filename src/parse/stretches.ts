/** Stretches of a text, and searches in lists of them. Each list must be in the order of the text, without overlaps. */
import { firstIndexWhere } from "../base/search.js";

export interface Stretch {
  readonly from: number;
  readonly to: number;
}

/** Whether `offset` is in the stretch or at one of its ends. */
export const covers = ({ from, to }: Stretch, offset: number): boolean => from <= offset && offset <= to;

/** How many of the stretches start before `offset`. */
export function countBefore(stretches: readonly Stretch[], offset: number): number {
  return firstIndexWhere(stretches.length, (index) => (stretches[index] as Stretch).from >= offset);
}

/** The last stretch that starts before `offset`. It may end after it. */
export function lastBefore<Item extends Stretch>(stretches: readonly Item[], offset: number): Item | undefined {
  return stretches[countBefore(stretches, offset) - 1];
}

/** The stretch that has the character at `offset`. */
export function stretchAt<Item extends Stretch>(stretches: readonly Item[], offset: number): Item | undefined {
  const last = lastBefore(stretches, offset + 1);
  return last && offset < last.to ? last : undefined;
}

/** The stretches that start at `from` or later, and before `to`. */
export function startingIn<Item extends Stretch>(stretches: readonly Item[], from: number, to: number): Item[] {
  return stretches.slice(countBefore(stretches, from), countBefore(stretches, to));
}
