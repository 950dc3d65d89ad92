import { firstIndexWhere } from "../../base/search.js";
import type { Span } from "../../parse/spans.js";

/** Spans of a text, given in any order, that can be searched in logarithmic time. */
export class SpanSet {
  /** Sorted and disjoint. */
  private readonly spans: Span[] = [];

  constructor(spans: readonly Span[]) {
    for (const { from, to } of spans.toSorted((a, b) => a.from - b.from)) {
      const last = this.spans.at(-1);
      if (last && from < last.to) last.to = Math.max(last.to, to);
      else this.spans.push({ from, to });
    }
  }

  /**
   * Whether a span shares text with `from` to `to`. If either is empty, it must lie inside the other and not at its
   * edge.
   */
  overlaps(from: number, to: number): boolean {
    const { spans } = this;
    if (spans.length === 0) return false;
    const span = spans[firstIndexWhere(spans.length, (index) => (spans[index] as Span).to > from)];
    return span !== undefined && span.from < to;
  }

  /** Like `overlaps`, but also true if the two only meet at an edge. */
  touches(from: number, to: number): boolean {
    return this.overlaps(from - 1, to + 1);
  }
}
