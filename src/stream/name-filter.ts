import { Field, Kind, Packing } from "../parse/nodes.js";

const SIGNATURES = 512;

/** A skeleton has this in place of every unit beyond ASCII. */
const LAST_ASCII = 0x7f;

/** A number for the string from `start` to `end`, quotes included, that is the same in a text and in its skeleton. */
function signatureOf(text: string, start: number, end: number): number {
  const first = Math.min(text.charCodeAt(start + 1), LAST_ASCII);
  const last = Math.min(text.charCodeAt(end - 2), LAST_ASCII);
  return ((end - start) * 61 + first * 7 + last) % SIGNATURES;
}

/** Tells cheaply of most strings that they are none of some names. */
export class NameFilter {
  private readonly signatures = new Uint8Array(SIGNATURES);
  /** A bit for the length of each name with its quotes, modulo 32. */
  readonly lengths: number = 0;

  constructor(names: readonly string[]) {
    for (const name of names) {
      const token = `"${name}"`;
      this.signatures[signatureOf(token, 0, token.length)] = 1;
      this.lengths |= 1 << token.length;
    }
  }

  /** The string must have no escape. */
  mayHave(text: string, start: number, end: number): boolean {
    return this.signatures[signatureOf(text, start, end)] === 1;
  }
}

/** Goes through the nodes of a run once, and finds the strings that pass a filter or have an escape. */
export class NameFinder {
  private found = -1;
  private backslash = -1;

  constructor(
    private readonly filter: NameFilter,
    private readonly nodes: Int32Array,
    private readonly skeleton: string,
  ) {}

  /** The first such node from `from` on, or the number of nodes. `from` must never fall. */
  next(from: number): number {
    if (this.found < from) this.found = this.search(from);
    return this.found;
  }

  private search(from: number): number {
    const { nodes, skeleton, filter } = this;
    const { length } = nodes;
    const { lengths } = filter;
    const backslash = this.backslashFrom(nodes[from * Field.Count + Field.Start] as number);
    let row = from * Field.Count;
    for (; row < length; row += Field.Count) {
      const start = nodes[row + Field.Start] as number;
      const end = nodes[row + Field.End] as number;
      if (end <= backslash && ((lengths >>> (end - start)) & 1) === 0) continue;
      if (((nodes[row + Field.KindAndSize] as number) & Packing.KindMask) !== Kind.DoubleQuoted) continue;
      if (end > backslash || filter.mayHave(skeleton, start, end)) break;
    }
    return row / Field.Count;
  }

  private backslashFrom(offset: number): number {
    if (this.backslash >= offset) return this.backslash;
    const at = this.skeleton.indexOf("\\", offset);
    this.backslash = at < 0 ? this.skeleton.length : at;
    return this.backslash;
  }
}
