import type { Position } from "../base/errors.js";

/** Follows a text that comes in parts, and knows the line and column of places in the latest part. */
export class LineCounter {
  /** The latest part, and where it starts. */
  text = "";
  private start: Position = { offset: 0, line: 1, column: 1 };
  private followsReturn = false;

  get end(): Position {
    return this.position(this.start.offset + this.text.length);
  }

  /** An empty part leaves the last one in place for excerpts. */
  add(text: string): void {
    if (text === "") return;
    this.start = this.end;
    this.followsReturn = this.text.endsWith("\r");
    this.text = text;
  }

  /** The place of `offset` in the latest part; 0 if it lies before. */
  within(offset: number): number {
    return Math.max(offset - this.start.offset, 0);
  }

  /** An offset before the latest part must be on the line where that part starts. */
  position(offset: number): Position {
    const { start } = this;
    const before = this.text.slice(0, this.within(offset));
    let line = start.line - Number(this.followsReturn && before.startsWith("\n"));
    let lastBreak = -1;
    for (let at = before.indexOf("\n"); at >= 0; at = before.indexOf("\n", at + 1)) {
      line++;
      lastBreak = at;
    }
    if (before.includes("\r")) {
      line += before.match(/\r(?!\n)/g)?.length ?? 0;
      lastBreak = Math.max(lastBreak, before.lastIndexOf("\r"));
    }
    return { offset, line, column: lastBreak < 0 ? start.column + offset - start.offset : before.length - lastBreak };
  }
}
