/**
 * Bytes of an unknown encoding within a text. Each byte beyond ASCII stands there as a lone surrogate, U+DC80 to
 * U+DCFF. No valid text has lone surrogates, so code that is unaware of this scheme refuses the text rather than
 * damaging it.
 */

const STAND_IN_BASE = 0xdc00;
const STAND_INS = /([\udc80-\udcff]+)/u;
const BYTES_PER_CALL = 8192;

export function toStandIns(bytes: Uint8Array): string {
  let text = "";
  for (let at = 0; at < bytes.length; at += BYTES_PER_CALL) {
    const codes = Uint16Array.from(bytes.subarray(at, at + BYTES_PER_CALL), (byte) =>
      byte < 0x80 ? byte : STAND_IN_BASE + byte,
    );
    text += String.fromCharCode(...codes);
  }
  return text;
}

/** The text as UTF-8, with the bytes that its stand-ins stand for. */
export function encodeWithRawBytes(text: string): Uint8Array {
  const encoder = new TextEncoder();
  const bytes = new Uint8Array(text.length * 3);
  let length = 0;
  for (const [index, part] of text.split(STAND_INS).entries()) {
    if (index % 2 === 0) length += encoder.encodeInto(part, bytes.subarray(length)).written;
    else for (const standIn of part) bytes[length++] = standIn.charCodeAt(0) - STAND_IN_BASE;
  }
  return bytes.slice(0, length);
}
