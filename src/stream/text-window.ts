import { SourceText } from "../parse/source-text.js";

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
    let text =
      to > this.currentStart ? this.current.slice(Math.max(from - this.currentStart, 0), to - this.currentStart) : "";
    for (let index = this.earlier.length - 1, reached = this.currentStart; from < reached && index >= 0; index--) {
      const { start, end, chunk } = this.earlier[index] as Earlier;
      if (to > start) text = chunk.slice(Math.max(from - start, 0), Math.min(to, end) - start) + text;
      reached = start;
    }
    return text;
  }

  /** Lets go of the chunks that lie wholly before `offset`. */
  release(offset: number): void {
    const needed = this.earlier.findIndex(({ end }) => end > offset);
    if (needed !== 0) this.earlier = needed < 0 ? [] : this.earlier.slice(needed);
  }
}
