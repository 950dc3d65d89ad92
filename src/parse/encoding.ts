/** Bytes to text and back. A byte order mark stays in the text as U+FEFF, and nothing becomes U+FFFD. */
import { advised, NAME_ENCODING } from "../base/advice.js";
import type { OrdocError } from "../base/errors.js";
import { encodeWithRawBytes, toStandIns } from "./raw-bytes.js";
import type { Encoding } from "./settings.js";
import { type Fault, SourceText } from "./source-text.js";

/** Bytes 0x80 to 0x9f. The five unassigned ones stand for the control character of the same number. */
const WINDOWS_1252_HIGH = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";
const OUTSIDE_WINDOWS_1252 = new RegExp(`[^\\0-\\x7f\\xa0-\\xff${WINDOWS_1252_HIGH}]`, "gu");
export const LONE_SURROGATE = /[\ud800-\udfff]/gu;

/** Matches the characters that an encoding cannot hold. */
export const unencodableIn = (encoding: Encoding): RegExp =>
  encoding === "windows-1252" ? OUTSIDE_WINDOWS_1252 : LONE_SURROGATE;

/** Tells the Unicode encoding from a byte order mark, or from the zero bytes of an ASCII first character. */
export function detectEncoding(bytes: Uint8Array): Encoding {
  const [a, b, c, d] = [bytes[0], bytes[1], bytes[2], bytes[3]];
  if (a === 0 && b === 0 && d !== undefined) return "utf-32be";
  const startsLittleEndian = (a === 0xff && b === 0xfe) || b === 0;
  const startsBigEndian = (a === 0xfe && b === 0xff) || (a === 0 && b !== undefined);
  if (startsLittleEndian && c === 0 && d === 0) return "utf-32le";
  if (startsBigEndian) return "utf-16be";
  return startsLittleEndian ? "utf-16le" : "utf-8";
}

const utf8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

/** The length of the UTF-8 sequence that a byte starts. */
export const sequenceLength = (lead: number): number => (lead < 0xc0 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4);

/** The text as far as it is valid, and the offset of the first bad byte if there is one. */
export interface Decoded {
  readonly text: string;
  readonly badByte?: number;
}

function firstInvalidUtf8(bytes: Uint8Array): number {
  for (let at = 0; at < bytes.length; ) {
    const lead = bytes[at] as number;
    if (lead >= 0x80 && (lead < 0xc2 || lead > 0xf4)) return at;
    const length = sequenceLength(lead);
    for (let extra = 1; extra < length; extra++) {
      const low = extra === 1 && lead === 0xe0 ? 0xa0 : extra === 1 && lead === 0xf0 ? 0x90 : 0x80;
      const high = extra === 1 && lead === 0xed ? 0x9f : extra === 1 && lead === 0xf4 ? 0x8f : 0xbf;
      const byte = bytes[at + extra] ?? 0;
      if (byte < low || byte > high) return at;
    }
    at += length;
  }
  return -1;
}

export function decodeUtf8(bytes: Uint8Array): Decoded {
  try {
    return { text: utf8.decode(bytes) };
  } catch (error) {
    const badByte = firstInvalidUtf8(bytes);
    if (badByte < 0) throw error;
    return { text: utf8.decode(bytes.subarray(0, badByte)), badByte };
  }
}

const isSurrogate = (code: number): boolean => code >= 0xd800 && code < 0xe000;

const unitWidth = (encoding: Encoding): number => (encoding === "windows-1252" ? 1 : encoding.includes("16") ? 2 : 4);

function decodeFixedWidth(bytes: Uint8Array, encoding: Encoding): Decoded {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const [width, little] = [unitWidth(encoding), encoding.endsWith("le")];
  const parts: string[] = [];
  let codes: number[] = [];
  let at = 0;
  for (; at + width <= bytes.length; at += width) {
    let code = width === 4 ? view.getUint32(at, little) : width === 2 ? view.getUint16(at, little) : view.getUint8(at);
    if (width === 1 && code >= 0x80 && code < 0xa0) code = WINDOWS_1252_HIGH.charCodeAt(code - 0x80);
    if (width === 4 && (code > 0x10ffff || isSurrogate(code))) break;
    if (codes.push(code) < 8192) continue;
    parts.push(String.fromCodePoint(...codes));
    codes = [];
  }
  const text = parts.join("") + String.fromCodePoint(...codes);
  const lone = width === 2 ? text.search(LONE_SURROGATE) : -1;
  if (lone >= 0) return { text: text.slice(0, lone), badByte: lone * 2 };
  return at < bytes.length ? { text, badByte: at } : { text };
}

export function describeBadByte(byte: number | undefined, encoding: Encoding): string {
  return `The byte 0x${byte?.toString(16).padStart(2, "0")} is not valid ${encoding.toUpperCase()}`;
}

/** With `hasBody`, what is not UTF-8 is kept raw. The reader of front matter refuses it unless it is in the body. */
export function decodeBytes(
  bytes: Uint8Array,
  given: Encoding | undefined,
  filename: string | undefined,
  hasBody = false,
): SourceText {
  const encoding = given ?? detectEncoding(bytes);
  const { text, badByte } = encoding === "utf-8" ? decodeUtf8(bytes) : decodeFixedWidth(bytes, encoding);
  const source = new SourceText(text, encoding, filename);
  if (badByte === undefined) return source;
  const problem = `${describeBadByte(bytes[badByte], encoding)} (byte offset ${badByte})`;
  const fault: Fault = { code: "INVALID_ENCODING", ...advised(problem, NAME_ENCODING), offset: text.length };
  if (!hasBody || encoding !== "utf-8") throw source.error(fault);
  return new SourceText(text + toStandIns(bytes.subarray(badByte)), encoding, filename, fault);
}

function unencodable(text: string, offset: number, encoding: Encoding): OrdocError {
  const code = text.codePointAt(offset)?.toString(16).toUpperCase().padStart(4, "0");
  const message = `${encoding} cannot hold the character U+${code}, and it cannot be escaped here; remove it`;
  return new SourceText(text).error({ code: "UNENCODABLE", message, offset });
}

function refuseUnencodable(text: string, encoding: Encoding): void {
  const bad = text.search(unencodableIn(encoding));
  if (bad >= 0) throw unencodable(text, bad, encoding);
}

/** Encodes a text that was written for `source`, with the raw bytes that end that source. */
export function encodeFor(source: SourceText, text: string, encoding = source.encoding): Uint8Array {
  const rawStart =
    source.badByte && encoding === "utf-8" ? text.lastIndexOf(source.text.slice(source.badByte.offset)) : -1;
  if (rawStart < 0) return encodeText(text, encoding);
  refuseUnencodable(text.slice(0, rawStart), encoding);
  return encodeWithRawBytes(text);
}

function encodeText(text: string, encoding: Encoding): Uint8Array {
  refuseUnencodable(text, encoding);
  if (encoding === "utf-8") return new TextEncoder().encode(text);
  const [width, little] = [unitWidth(encoding), encoding.endsWith("le")];
  const view = new DataView(new ArrayBuffer(text.length * width));
  let at = 0;
  for (let index = 0; index < text.length; index++, at += width) {
    const code = width === 4 ? (text.codePointAt(index) as number) : text.charCodeAt(index);
    if (code > 0xffff) index++;
    if (width === 4) view.setUint32(at, code, little);
    else if (width === 2) view.setUint16(at, code, little);
    else view.setUint8(at, code > 0xff ? 0x80 + WINDOWS_1252_HIGH.indexOf(text.charAt(index)) : code);
  }
  return new Uint8Array(view.buffer.slice(0, at));
}

export function utf8Length(text: string): number {
  let size = text.length;
  for (let at = text.search(/[\x80-\uffff]/); at >= 0 && at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code >= 0x80) size += code < 0x800 || isSurrogate(code) ? 1 : 2;
  }
  return size;
}

/** Whether a text takes more than `maxBytes` as UTF-8. Counts only where its length does not tell. */
export function exceedsBytes(text: string, maxBytes: number): boolean {
  if (text.length > maxBytes || text.length * 3 <= maxBytes) return text.length > maxBytes;
  return utf8Length(text) > maxBytes;
}
