/** The most recent chunks of a stream's text, addressed by offsets from the start of the stream. */
export class TextWindow {
  /** The offset after the last character received. */
  end = 0;
  private earlier: { start: number; text: string }[] = [];
  private current = "";
  private currentStart = 0;

  add(text: string): void {
    if (this.current !== "") this.earlier.push({ start: this.currentStart, text: this.current });
    this.current = text;
    this.currentStart = this.end;
    this.end += text.length;
  }

  slice(from: number, to: number): string {
    let text =
      to > this.currentStart ? this.current.slice(Math.max(from - this.currentStart, 0), to - this.currentStart) : "";
    for (let index = this.earlier.length - 1, reached = this.currentStart; from < reached && index >= 0; index--) {
      const chunk = this.earlier[index] as { start: number; text: string };
      if (to > chunk.start) text = chunk.text.slice(Math.max(from - chunk.start, 0), to - chunk.start) + text;
      reached = chunk.start;
    }
    return text;
  }

  /** Lets go of the chunks that lie wholly before `offset`. */
  release(offset: number): void {
    const needed = this.earlier.findIndex(({ start, text }) => start + text.length > offset);
    if (needed !== 0) this.earlier = needed < 0 ? [] : this.earlier.slice(needed);
  }
}
