/** Spans of a text, and searches in lists of them. Each list must be in the order of the text, without overlaps. */
import { firstIndexWhere } from "../base/search.js";

export interface Span {
  from: number;
  to: number;
}

/** Whether `offset` is in the span or at one of its ends. */
export const covers = ({ from, to }: Span, offset: number): boolean => from <= offset && offset <= to;

/** How many of the spans start before `offset`. */
export function countBefore(spans: readonly Span[], offset: number): number {
  return firstIndexWhere(spans.length, (index) => (spans[index] as Span).from >= offset);
}

/** The last span that starts before `offset`. It may end after it. */
export function lastBefore<Item extends Span>(spans: readonly Item[], offset: number): Item | undefined {
  return spans[countBefore(spans, offset) - 1];
}

/** The span that has the character at `offset`. */
export function spanAt<Item extends Span>(spans: readonly Item[], offset: number): Item | undefined {
  const last = lastBefore(spans, offset + 1);
  return last && offset < last.to ? last : undefined;
}

/** The spans that start at `from` or later, and before `to`. */
export function startingIn<Item extends Span>(spans: readonly Item[], from: number, to: number): Item[] {
  return spans.slice(countBefore(spans, from), countBefore(spans, to));
}
