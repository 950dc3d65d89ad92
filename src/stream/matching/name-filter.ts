/** Lets a walker jump over the members of a run that hold none of the keys that its patterns name. */
import { Field, Kind, Packing } from "../../parse/nodes.js";
import type { Glob, KeyPattern } from "./key-pattern.js";

const SIGNATURES = 512;

/** Every unit beyond ASCII counts as this one, which may stand in its place in a skeleton. */
const LAST_ASCII = 0x7f;

const skeletonUnitAt = (text: string, at: number): number => Math.min(text.charCodeAt(at), LAST_ASCII);

/** A cheap hash of the string from `start` to `end`, quotes included. It is the same in a text and in its skeleton. */
function nameSignature(text: string, start: number, end: number): number {
  return ((end - start) * 61 + skeletonUnitAt(text, start + 1) * 7 + skeletonUnitAt(text, end - 2)) % SIGNATURES;
}

/** Tells which globs can match a string, by its first unit or by its last. Each glob is a bit, modulo 32. */
class EndTable {
  private readonly byUnit: number[] = [];
  private ofAll = 0;

  /** `char` is what the glob has at that end, in either case; it is undefined for a star. */
  add(char: string | undefined, bit: number): void {
    if (char === undefined) {
      this.ofAll |= bit;
      return;
    }
    // `LAST_ASCII` always counts, since a letter beyond ASCII may be another case of one within it, as `ſ` is of `S`.
    for (const unit of [skeletonUnitAt(char, 0), skeletonUnitAt(char.toLowerCase(), 0), LAST_ASCII])
      this.byUnit[unit] = (this.byUnit[unit] ?? 0) | bit;
  }

  globsAt(text: string, at: number): number {
    return this.ofAll | (this.byUnit[skeletonUnitAt(text, at)] ?? 0);
  }
}

/** A quick test that accepts every string which one of the key patterns matches, and rejects most others. */
export class NameFilter {
  private readonly signatures = new Uint8Array(SIGNATURES);
  private readonly firsts = new EndTable();
  private readonly lasts = new EndTable();
  private globCount = 0;
  /** A bit for each length that a match may have with its quotes, modulo 32. */
  lengths = 0;

  constructor(patterns: readonly KeyPattern[]) {
    for (const { names, globs } of patterns) {
      for (const name of names) this.addName(name);
      for (const glob of globs) this.addGlob(glob);
    }
  }

  /** Whether the string from `start` to `end`, quotes included, may match. It must have no escape. */
  mayHave(text: string, start: number, end: number): boolean {
    if (this.signatures[nameSignature(text, start, end)] === 1) return true;
    return this.globCount > 0 && (this.firsts.globsAt(text, start + 1) & this.lasts.globsAt(text, end - 2)) !== 0;
  }

  private addName(name: string): void {
    const token = `"${name}"`;
    this.signatures[nameSignature(token, 0, token.length)] = 1;
    this.lengths |= 1 << token.length;
  }

  private addGlob(glob: Glob): void {
    const bit = 1 << this.globCount++;
    this.firsts.add(glob[0]?.[0], bit);
    this.lasts.add(glob.at(-1)?.at(-1), bit);
    this.lengths = -1;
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

  /** The first such node from `from` on, or the number of nodes. `from` must not be less than last time. */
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
