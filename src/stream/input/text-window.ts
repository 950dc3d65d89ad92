import { firstIndexWhere } from "../../base/search.js";
import { SourceText } from "../../parse/source-text.js";

interface Earlier {
  readonly start: number;
  readonly end: number;
  readonly chunk: SourceText;
}

/** The most recent chunks of a stream's text, addressed by offsets from the start of the stream. */
export class TextWindow {
  current = new SourceText("");
  currentStart = 0;
  /** The offset after the last character received. */
  end = 0;
  private earlier: Earlier[] = [];

  add(chunk: SourceText): void {
    if (this.end > 0) this.earlier.push({ start: this.currentStart, end: this.end, chunk: this.current });
    this.current = chunk;
    this.currentStart = this.end;
    this.end += chunk.skeleton.length;
  }

  slice(from: number, to: number): string {
    const { currentStart } = this;
    if (from >= currentStart) return this.current.slice(from - currentStart, to - currentStart);
    let text = "";
    for (let index = this.firstEndingAfter(from); index < this.earlier.length; index++) {
      const { start, end, chunk } = this.earlier[index] as Earlier;
      if (start >= to) break;
      text += chunk.slice(Math.max(from - start, 0), Math.min(to, end) - start);
    }
    return to > currentStart ? text + this.current.slice(0, to - currentStart) : text;
  }

  /** Lets go of the chunks that lie wholly before `offset`. */
  release(offset: number): void {
    const needed = this.firstEndingAfter(offset);
    if (needed > 0) this.earlier = this.earlier.slice(needed);
  }

  /** A binary search, since a held value may span very many chunks, and each of its keys is looked up. */
  private firstEndingAfter(offset: number): number {
    const { earlier } = this;
    return firstIndexWhere(earlier.length, (index) => (earlier[index] as Earlier).end > offset);
  }
}
