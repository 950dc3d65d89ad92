import type { Skeleton } from "../../skeleton.js";

const PAGE_BITS = 16;
const PAGE_LENGTH = 2 ** PAGE_BITS;

/**
 * V8 asks the system for fresh memory for each string of 128 KiB or more, which can cost as much as all the rest of an
 * edit. From about 1 MB on, Node keeps a string outside V8's heap, where memory is used again.
 */
export const isCheaperInPages = (length: number): boolean => length >= 2 * PAGE_LENGTH - 64 && length < 1_040_000;

/** A skeleton as several short strings. An edit reads little of it, and so never needs it whole. */
export class PagedSkeleton implements Skeleton {
  private readonly pages: string[] = [];
  private whole: string | undefined;

  constructor(
    readonly length: number,
    read: (from: number, to: number) => string,
  ) {
    for (let at = 0; at < length; at += PAGE_LENGTH) this.pages.push(read(at, Math.min(at + PAGE_LENGTH, length)));
  }

  charAt(offset: number): string {
    return this.pageAt(offset).charAt(offset % PAGE_LENGTH);
  }

  charCodeAt(offset: number): number {
    return this.pageAt(offset).charCodeAt(offset % PAGE_LENGTH);
  }

  /** Unlike a string's, this takes no negative offsets. */
  slice(from: number, to: number): string {
    const end = Math.min(to, this.length);
    let text = "";
    for (let at = from; at < end; at = from + text.length) {
      const start = at % PAGE_LENGTH;
      text += this.pageAt(at).slice(start, start + end - at);
    }
    return text;
  }

  startsWith(text: string, offset = 0): boolean {
    const from = Math.max(offset, 0);
    return this.slice(from, from + text.length) === text;
  }

  toString(): string {
    this.whole ??= this.pages.join("");
    return this.whole;
  }

  private pageAt(offset: number): string {
    return this.pages[offset >> PAGE_BITS] ?? "";
  }
}
