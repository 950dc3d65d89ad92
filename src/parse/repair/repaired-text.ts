import type { Outline } from "../outline.js";
import type { Fault } from "../source-text.js";
import { PatchedText } from "./patched-text.js";
import type { Repair } from "./repair.js";

/** The fault of a repair as users get it, at the place that its message is about. */
function reportedFault({ fault: { at, ...fault } }: Repair): Fault {
  if (at === undefined) return fault;
  return { ...fault, from: Math.min(fault.offset, at), offset: at, end: Math.max(fault.end, at + 1) };
}

/** A text with repairs applied. It moves what is read from it back onto the original text. */
export class RepairedText extends PatchedText {
  constructor(
    readonly original: string,
    readonly repairs: readonly Repair[],
  ) {
    super(
      original,
      repairs.flatMap(({ patches }) => patches),
    );
  }

  originalFault<Found extends Fault>(fault: Found): Found {
    const offset = this.originalStart(fault.offset);
    if (fault.end === undefined) return { ...fault, offset };
    return { ...fault, offset, end: Math.max(this.originalEnd(fault.end), offset + 1) };
  }

  /** For a repair that was proposed for this text. */
  originalRepair({ patches, fault }: Repair): Repair {
    const place = fault.at !== undefined && { at: this.originalStart(fault.at) };
    return {
      patches: patches.map((patch) => {
        const [from, to] = this.originalSpan(patch.from, patch.to);
        return { from, to, text: patch.text };
      }),
      fault: { ...this.originalFault(fault), ...place },
    };
  }

  /** The share of the original text that one of the documents has, and the repairs in it with their faults. */
  originalDocument(outlines: readonly Outline[], index: number): DocumentShare {
    const outline = outlines[index] as Outline;
    const from = index === 0 ? 0 : this.originalStart(outline.from);
    const to = index === outlines.length - 1 ? this.original.length : this.originalStart(outline.to);
    const repairs = this.repairs.filter(({ fault }) => fault.offset >= from && fault.offset < to);
    return { from, to, repairs, faults: repairs.map(reportedFault) };
  }

  /**
   * The children of a collection, without the entries on broken lines that repeat a key. Someone who is typing `names`
   * has typed `name` on the way, and that must not take the place of the real entry `name`.
   */
  keptChildren(outline: Outline, node: number, keyText: (key: number) => string): number[] {
    const children = outline.children(node);
    if (!outline.isMap(node)) return children;
    const halfTyped = new Set(children.filter((child) => this.isHalfTyped(outline, child)));
    if (halfTyped.size === 0) return children;
    const keyOf = (child: number): string => keyText(outline.keyOf(child));
    const keys = new Set(children.filter((child) => !halfTyped.has(child)).map(keyOf));
    return children.filter((child) => {
      if (!halfTyped.has(child)) return true;
      const isRepeat = keys.has(keyOf(child));
      keys.add(keyOf(child));
      return !isRepeat;
    });
  }

  /** Whether the entry of this value node ends within the text that a repair blames. */
  private isHalfTyped(outline: Outline, value: number): boolean {
    const start = this.originalStart(outline.start(outline.keyOf(value)));
    const end = this.originalEnd(outline.end(value));
    // The fault of a broken scalar may start after its key.
    const latest = outline.isCollection(value) ? start : end;
    return this.repairs.some(({ fault }) => fault.offset <= latest && start < fault.end && end <= fault.end);
  }
}

interface DocumentShare {
  readonly from: number;
  readonly to: number;
  readonly repairs: readonly Repair[];
  readonly faults: readonly Fault[];
}
