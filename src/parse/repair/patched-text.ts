import { firstIndexWhere } from "../../base/search.js";

/** Puts `text` in place of the stretch from `from` to `to`. */
export interface Patch {
  readonly from: number;
  readonly to: number;
  readonly text: string;
}

export const insertion = (at: number, text: string): Patch => ({ from: at, to: at, text });

export const deletion = (from: number, to: number): Patch => ({ from, to, text: "" });

/** A patch with its place in the patched text. */
interface Placed extends Patch {
  readonly start: number;
  readonly end: number;
}

/** A text with disjoint patches applied, and the way back from its offsets to those of the original. */
export class PatchedText {
  readonly text: string;
  private readonly placed: Placed[] = [];

  constructor(original: string, patches: readonly Patch[]) {
    let text = "";
    let at = 0;
    for (const patch of patches.toSorted((a, b) => a.from - b.from || a.to - b.to)) {
      text += original.slice(at, patch.from);
      this.placed.push({ ...patch, start: text.length, end: text.length + patch.text.length });
      text += patch.text;
      at = patch.to;
    }
    this.text = text + original.slice(at);
  }

  /** For an offset where something starts, which is after any text that was removed there. */
  originalStart(offset: number): number {
    const patch = this.lastBefore(offset + 1);
    if (!patch) return offset;
    return offset < patch.end ? patch.from : patch.to + offset - patch.end;
  }

  /** For an offset where something ends, which is before any text that was removed there. */
  originalEnd(offset: number): number {
    const patch = this.lastBefore(offset);
    return patch ? patch.to + Math.max(offset - patch.end, 0) : offset;
  }

  /** For a stretch. One that a patch has inserted becomes empty. */
  originalSpan(start: number, end: number): [start: number, end: number] {
    const originalEnd = this.originalEnd(end);
    return [Math.min(this.originalStart(start), originalEnd), originalEnd];
  }

  /** Whether a patch has changed the text between two offsets. */
  isChanged(start: number, end: number): boolean {
    const patch = this.lastBefore(end);
    return patch !== undefined && patch.end > start && end > start;
  }

  private lastBefore(offset: number): Placed | undefined {
    const { placed } = this;
    return placed[firstIndexWhere(placed.length, (index) => (placed[index] as Placed).start >= offset) - 1];
  }
}
