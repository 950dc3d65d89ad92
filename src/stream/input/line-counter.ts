import type { Position } from "../../base/errors.js";
import { countLineFeeds } from "../../parse/json/fast/scan.js";
import { excerptAt, SourceText } from "../../parse/source-text.js";

function countIn(text: string, char: string): number {
  let count = 0;
  for (let at = text.indexOf(char); at >= 0; at = text.indexOf(char, at + 1)) count++;
  return count;
}

/** Follows a text that comes in parts, and knows the line and column of places in the latest part. */
export class LineCounter {
  /** The position after all parts. */
  end: Position = { offset: 0, line: 1, column: 1 };
  private latest = new SourceText("");
  private latestStart = this.end;
  /** Whether the part before the latest ended in CR, so that an LF at the start of the latest is no new line. */
  private followsReturn = false;

  /** An empty part is ignored, so that a fault at the end of the input still gets an excerpt. */
  add(part: SourceText): void {
    const skeleton = String(part.skeleton);
    if (skeleton === "") return;
    this.followsReturn = String(this.latest.skeleton).endsWith("\r");
    this.latest = part;
    this.latestStart = this.end;
    this.end = this.after(skeleton, countLineFeeds(part) ?? countIn(skeleton, "\n"));
  }

  /** An offset before the latest part must be on the line where that part starts. */
  position(offset: number): Position {
    const { offset: start, line, column } = this.latestStart;
    if (offset < start) return { offset, line, column: column + offset - start };
    const before = this.latest.skeleton.slice(0, offset - start);
    return this.after(before, countIn(before, "\n"));
  }

  excerpt(offset: number): string {
    return excerptAt(this.latest.text, Math.max(offset - this.latestStart.offset, 0));
  }

  /** The position after `text`, which starts the latest part. */
  private after(text: string, lineFeeds: number): Position {
    const start = this.latestStart;
    let line = start.line + lineFeeds - Number(this.followsReturn && text.startsWith("\n"));
    let lastBreak = lineFeeds > 0 ? text.lastIndexOf("\n") : -1;
    if (text.includes("\r")) {
      line += text.match(/\r(?!\n)/g)?.length ?? 0;
      lastBreak = Math.max(lastBreak, text.lastIndexOf("\r"));
    }
    const column = lastBreak < 0 ? start.column + text.length : text.length - lastBreak;
    return { offset: start.offset + text.length, line, column };
  }
}
