import { decodeUtf8 } from "../../encoding.js";
import { BOM } from "../../lines.js";
import type { Skeleton } from "../../skeleton.js";
import { SourceText } from "../../source-text.js";
import { nodeBuffers } from "../code-units.js";
import { addressAfter, type Machine, withMachine } from "./machine.js";
import { isCheaperInPages, PagedSkeleton } from "./paged-skeleton.js";

// These follow assembly/narrow.ts.
const FILLER = "\x7f";
const BLOCK_BITS = 5;
const BLOCK = 32;

const startsWithBom = (bytes: Uint8Array): boolean => bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;

function readSkeleton(memory: ArrayBuffer, length: number, hasBom: boolean): Skeleton {
  const read = (from: number, to: number): string => {
    const text =
      nodeBuffers?.from(memory).toString("latin1", from, to) ??
      new TextDecoder().decode(new Uint8Array(memory, from, to - from));
    return hasBom && from === 0 ? BOM + text.slice(1) : text;
  };
  return isCheaperInPages(length) ? new PagedSkeleton(length, read) : read(0, length);
}

/** Valid UTF-8 that is decoded only where it is read. Offsets count UTF-16 units, as in any other text. */
export class Utf8Source extends SourceText {
  private isDecoded = false;

  private constructor(
    readonly bytes: Uint8Array,
    skeleton: Skeleton,
    /** The byte offset at which each block of units starts. */
    private readonly checkpoints: Uint32Array,
    filename: string | undefined,
  ) {
    super(skeleton, "utf-8", filename);
  }

  /** Takes a copy of the bytes. Undefined if they are not valid, or if there is no fast path for them. */
  static of(bytes: Uint8Array, filename?: string): Utf8Source | undefined {
    return withMachine(bytes.length, (machine) => Utf8Source.load(machine, new Uint8Array(bytes), filename));
  }

  private static load(machine: Machine, bytes: Uint8Array, filename: string | undefined): Utf8Source | undefined {
    const length = machine.loadUtf8(bytes);
    if (length < 0) return undefined;
    const { buffer } = machine;
    const checkpoints = new Uint32Array(buffer, addressAfter(bytes.length), (length >>> BLOCK_BITS) + 2);
    const skeleton = readSkeleton(buffer, length, startsWithBom(bytes));
    const source = new Utf8Source(bytes, skeleton, checkpoints.slice(), filename);
    machine.loaded.add(source);
    return source;
  }

  override get text(): string {
    if (!this.isDecoded) {
      const isAscii = this.skeleton.length === this.bytes.length;
      this.skeleton = isAscii ? String(this.skeleton) : decodeUtf8(this.bytes).text;
      this.isDecoded = true;
    }
    return this.skeleton as string;
  }

  override slice(from: number, to: number): string {
    const part = this.skeleton.slice(from, to);
    if (this.isDecoded || !part.includes(FILLER)) return part;
    return decodeUtf8(this.bytes.subarray(this.byteOffset(from), this.byteOffset(to))).text;
  }

  /** Where the character at `offset` starts in the bytes. */
  byteOffset(offset: number): number {
    const { bytes, checkpoints } = this;
    const block = offset >>> BLOCK_BITS;
    let at = checkpoints[block] as number;
    let units = offset - block * BLOCK;
    if (checkpoints[block + 1] === at + BLOCK) return at + units;
    for (; units > 0; units--) {
      const byte = bytes[at] as number;
      // Each unit of a surrogate pair counts as two of its four bytes.
      if (byte < 0x80) at++;
      else at += byte >= 0xe0 && byte < 0xf0 ? 3 : 2;
    }
    return at;
  }
}
