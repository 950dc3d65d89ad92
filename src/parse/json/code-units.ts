/** Scanning reads a typed array several times faster than a string, so each chunk is copied into one first. */

/** Inputs are best scanned in chunks of this length, which fit the shared buffer and the processor's cache. */
export const CHUNK_LENGTH = 16 * 1024;

/** Room for a chunk, the short form of an unfinished token before it, and the zeros after it. */
const SHARED_LENGTH = CHUNK_LENGTH + 64;

interface NodeBuffer {
  write(text: string, offset: number, encoding: "utf16le"): number;
  toString(encoding: "latin1", from: number, to: number): string;
}

export const isLittleEndian = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;

/** Node's `Buffer`, which moves text in and out of memory faster than the standard means do. */
export const nodeBuffers = (globalThis as { Buffer?: { from(buffer: ArrayBufferLike): NodeBuffer } }).Buffer;

export class CodeUnits {
  private static spare: CodeUnits | undefined;

  /** The text's UTF-16 code units, and then two zeros, which end every token. */
  readonly codes: Uint16Array;
  private readonly writer: NodeBuffer | undefined;

  private constructor(length: number) {
    this.codes = new Uint16Array(length);
    this.writer = isLittleEndian ? nodeBuffers?.from(this.codes.buffer) : undefined;
  }

  static of(text: string): CodeUnits {
    const { length } = text;
    const fits = length + 2 <= SHARED_LENGTH;
    const units = (fits && CodeUnits.spare) || new CodeUnits(Math.max(length + 2, SHARED_LENGTH));
    if (fits) CodeUnits.spare = undefined;
    const { codes } = units;
    if (units.writer) units.writer.write(text, 0, "utf16le");
    else for (let at = 0; at < length; at++) codes[at] = text.charCodeAt(at);
    codes[length] = codes[length + 1] = 0;
    return units;
  }

  /** Lets the next scan use this buffer. */
  release(): void {
    if (this.codes.length === SHARED_LENGTH) CodeUnits.spare = this;
  }
}
