import { decodeUtf8 } from "../../parse/encoding.js";
import { escapeUnits } from "../../serialize/json/scalars.js";
import { incompleteTail, joinBytes, NO_BYTES, toUtf8 } from "../input/chunk-decoder.js";
import type { BodyRewriter, ByteRewriter } from "./body-rewriter.js";

/**
 * These are read as true Latin-1. `TextDecoder` takes them for windows-1252, but not every client finds `€` in 0x80.
 */
const LATIN_1 = /^(?:iso[-_]?8859[-_]?1|latin-?1|(?:us-)?ascii)$/;
const SINGLE_BYTE = /^(?:iso-8859|windows|koi8|ibm|macintosh)/;
const NON_ASCII_UNIT = /[\x80-\uffff]/g;

/** How many arguments a call can safely take. */
const BATCH = 8192;

/** A string with one unit for each byte. */
function toUnits(bytes: Uint8Array): string {
  let text = "";
  for (let at = 0; at < bytes.length; at += BATCH) text += String.fromCharCode(...bytes.subarray(at, at + BATCH));
  return text;
}

/** The character of each byte, if the platform knows the charset and it has one byte for each character. */
function charactersOf(charset: string): string | undefined {
  const bytes = Uint8Array.from({ length: 256 }, (_, byte) => byte);
  if (LATIN_1.test(charset)) return toUnits(bytes);
  try {
    const decoder = new TextDecoder(charset);
    if (!SINGLE_BYTE.test(decoder.encoding)) return undefined;
    // Unless it streams, Node reads windows-1252 as Latin-1. A byte without a character must come back as it was.
    return decoder.decode(bytes, { stream: true }).replace(/\ufffd/g, (_, byte) => String.fromCharCode(byte));
  } catch {
    return undefined;
  }
}

/**
 * A body whose label names another charset than UTF-8. It keeps its label and its bytes, and what that charset may not
 * hold is written as an escape. Many servers put such a label on UTF-8, so the first bytes beyond ASCII decide.
 */
export class CharsetOutput implements ByteRewriter {
  private isUtf8 = false;
  /** Once the body is known to be in its charset, the character of each byte. */
  private characters: string | undefined;
  /** While the encoding is not settled, the last bytes of a chunk if they may start a character of UTF-8. */
  private carried: Uint8Array = NO_BYTES;

  constructor(
    private readonly rewriter: BodyRewriter,
    private readonly charset: string,
  ) {}

  write(chunk: string | Uint8Array, isLast: boolean): Uint8Array {
    const given = typeof chunk === "string" ? toUtf8(chunk) : chunk;
    const bytes = this.isUtf8 || this.characters ? given : this.examine(joinBytes(this.carried, given), isLast);
    const { characters } = this;
    const input = characters && toUnits(bytes).replace(NON_ASCII_UNIT, (unit) => characters.charAt(unit.charCodeAt(0)));
    return this.encode(this.rewriter.write(input ?? bytes, isLast));
  }

  beforeFault(): Uint8Array {
    return this.encode(this.rewriter.beforeFault?.() ?? "");
  }

  /** Settles the encoding if the bytes tell it, and returns those that can be read now. */
  private examine(bytes: Uint8Array, isLast: boolean): Uint8Array {
    const whole = bytes.subarray(0, isLast ? bytes.length : bytes.length - incompleteTail(bytes));
    const { text, badByte } = decodeUtf8(whole);
    if (badByte === undefined && text.length === whole.length) {
      this.carried = Uint8Array.from(bytes.subarray(whole.length));
      return whole;
    }
    this.characters = badByte === undefined ? undefined : charactersOf(this.charset);
    this.isUtf8 = this.characters === undefined;
    return bytes;
  }

  private encode(text: string): Uint8Array {
    if (this.isUtf8) return toUtf8(text);
    const units = text.replace(NON_ASCII_UNIT, (char) => {
      const byte = this.characters?.indexOf(char) ?? -1;
      return byte < 0 ? escapeUnits(char) : String.fromCharCode(byte);
    });
    return new Uint8Array(units.length).map((_, at) => units.charCodeAt(at));
  }
}
