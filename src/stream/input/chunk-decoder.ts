import { invalidArgument } from "../../base/errors.js";
import { decodeUtf8, describeBadByte, sequenceLength } from "../../parse/encoding.js";
import { Utf8Source } from "../../parse/json/fast/utf8-source.js";
import { type Fault, SourceText } from "../../parse/source-text.js";

/** Text, or UTF-8. */
export type Chunk = string | ArrayBufferView | ArrayBuffer;

/** The whole characters of a chunk, up to the first byte that is not UTF-8. */
export interface DecodedChunk {
  readonly source: SourceText;
  readonly badByte?: number | undefined;
}

export const NO_BYTES = /* @__PURE__ */ new Uint8Array(0);

const encoder = /* @__PURE__ */ new TextEncoder();

export const toUtf8 = (text: string): Uint8Array => encoder.encode(text);

/** Goes by the tag, since `instanceof` fails for a buffer from another realm, such as an iframe. */
const isBuffer = (value: unknown): value is ArrayBuffer =>
  /^\[object (?:Shared)?ArrayBuffer]$/.test(Object.prototype.toString.call(value));

export const isChunk = (value: unknown): value is Chunk =>
  typeof value === "string" || ArrayBuffer.isView(value) || isBuffer(value);

/** A chunk as a string or a `Uint8Array`. Nothing is copied. */
export function toTextOrBytes(chunk: Chunk, name = "A chunk"): string | Uint8Array {
  if (typeof chunk === "string" || chunk instanceof Uint8Array) return chunk;
  if (ArrayBuffer.isView(chunk)) return new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.byteLength);
  if (isBuffer(chunk)) return new Uint8Array(chunk);
  throw invalidArgument(name, "a string or bytes", chunk);
}

export function badByteFault(byte: number, offset: number): Fault {
  const message = `${describeBadByte(byte, "utf-8")}, the only encoding of a JSON stream; convert the input first`;
  return { code: "INVALID_ENCODING", message, offset };
}

/** How many bytes at the end belong to a character that is not complete. */
export function incompleteTail(bytes: Uint8Array): number {
  for (let count = 1; count <= 3 && count <= bytes.length; count++) {
    const byte = bytes[bytes.length - count] as number;
    if (byte < 0x80 || byte >= 0xc0) return sequenceLength(byte) > count ? count : 0;
  }
  return 0;
}

export function joinBytes(first: Uint8Array, second: Uint8Array): Uint8Array {
  if (first.length === 0) return second;
  const bytes = new Uint8Array(first.length + second.length);
  bytes.set(first);
  bytes.set(second, first.length);
  return bytes;
}

const isHighSurrogate = (code: number): boolean => code >= 0xd800 && code < 0xdc00;

/** Turns chunks that are split anywhere into texts that are split between characters. */
export class ChunkDecoder {
  /** The start of a character that the last chunk cut off: its first bytes, or a high surrogate. */
  private carriedBytes: Uint8Array = NO_BYTES;
  private carriedText = "";

  decode(chunk: string | Uint8Array, isLast: boolean): DecodedChunk {
    if (typeof chunk !== "string") return this.decodeBytes(chunk, isLast);
    if (this.carriedBytes.length > 0 && (chunk !== "" || isLast))
      return { source: new SourceText(""), badByte: this.carriedBytes[0] };
    const text = this.carriedText + chunk;
    const isSplit = !isLast && isHighSurrogate(text.charCodeAt(text.length - 1));
    this.carriedText = isSplit ? text.slice(-1) : "";
    return { source: new SourceText(isSplit ? text.slice(0, -1) : text) };
  }

  private decodeBytes(chunk: Uint8Array, isLast: boolean): DecodedChunk {
    const bytes = joinBytes(this.carriedBytes, chunk);
    const whole = isLast ? bytes.length : bytes.length - incompleteTail(bytes);
    this.carriedBytes = whole === bytes.length ? NO_BYTES : Uint8Array.from(bytes.subarray(whole));
    const undecoded = this.carriedText === "" ? Utf8Source.of(bytes.subarray(0, whole)) : undefined;
    if (undecoded) return { source: undecoded };
    const decoded = decodeUtf8(bytes.subarray(0, whole));
    const source = new SourceText(this.carriedText + decoded.text);
    this.carriedText = "";
    return { source, badByte: decoded.badByte === undefined ? undefined : bytes[decoded.badByte] };
  }
}
