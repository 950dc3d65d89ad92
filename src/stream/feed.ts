import { RAISE_MAX_BYTES } from "../base/advice.js";
import { invalidArgument, OrdocError, type Position } from "../base/errors.js";
import { decodeUtf8, describeBadByte, sequenceLength } from "../parse/encoding.js";
import { Scanner, type TokenSink } from "../parse/json/scanner.js";
import { DEFAULT_LIMITS, type JsonDialect, type LimitOptions, limit, oneOf, tooLarge } from "../parse/settings.js";
import { excerptAt, type Fault } from "../parse/source-text.js";
import { TextWindow } from "./text-window.js";

export type Chunk = string | Uint8Array;

export interface StreamOptions extends LimitOptions {
  /** Read JSON Lines: a value on each line. */
  lines?: boolean | undefined;
}

export interface DialectOptions extends StreamOptions {
  /** Default `"json"`. */
  format?: JsonDialect | undefined;
}

const NO_BYTES = new Uint8Array(0);

/** How many bytes at the end belong to a character that is not complete. */
function incompleteTail(bytes: Uint8Array): number {
  for (let count = 1; count <= 3 && count <= bytes.length; count++) {
    const byte = bytes[bytes.length - count] as number;
    if (byte < 0x80 || byte >= 0xc0) return sequenceLength(byte) > count ? count : 0;
  }
  return 0;
}

/** Takes chunks of text or UTF-8 to the scanner, and gives faults their line and column. */
export class Feed {
  readonly window = new TextWindow();
  readonly scanner: Scanner;
  readonly format: JsonDialect;
  readonly maxDepth: number;
  readonly maxBytes: number;
  private carried: Uint8Array = NO_BYTES;
  /** The current chunk, and the line on which it starts. */
  private text = "";
  private line = 1;
  private lineStart = 0;
  private followsReturn = false;
  private failure: unknown;

  constructor(sink: TokenSink, options: DialectOptions) {
    this.format = oneOf("format", options.format ?? "json", ["json", "jsonc", "json5"]);
    this.maxDepth = limit("maxDepth", options.maxDepth, DEFAULT_LIMITS.maxDepth);
    this.maxBytes = limit("maxBytes", options.maxBytes, DEFAULT_LIMITS.jsonBytes);
    this.scanner = new Scanner(sink, { format: this.format, maxDepth: this.maxDepth, many: options.lines === true });
  }

  /** Where the token that the last chunk left unfinished starts; without one, the end of the input so far. */
  get settled(): number {
    return this.scanner.unfinished === "" ? this.window.end : this.scanner.unfinishedStart;
  }

  /** Scans a chunk. After the last one, or a fault, every further call throws. */
  write(chunk: Chunk, isLast: boolean): void {
    if (this.failure) throw this.failure;
    if (typeof chunk !== "string" && !ArrayBuffer.isView(chunk))
      throw invalidArgument("A chunk", "a string or a Uint8Array", chunk);
    try {
      if (typeof chunk !== "string") this.writeBytes(chunk);
      else if (this.carried.length > 0) throw this.badByte(this.carried[0]);
      else this.scan(chunk, isLast);
    } catch (error) {
      this.failure = error;
      throw error;
    }
    if (isLast) this.failure = new OrdocError("INVALID_ARGUMENT", "The input has ended; nothing more can be written");
  }

  /** Keeps the text from `offset` on for later chunks, if that is within the limit. */
  holdFrom(offset: number): void {
    this.window.release(offset);
    this.checkHeld(this.window.end - offset, this.window.end);
  }

  checkHeld(size: number, offset: number): void {
    if (size > this.maxBytes)
      throw this.error({
        code: "MAX_BYTES",
        message: tooLarge("A value that must be held whole", this.maxBytes),
        advice: RAISE_MAX_BYTES,
        offset,
      });
  }

  error({ code, message, offset, path, advice }: Fault): OrdocError {
    const within = Math.max(offset - (this.window.end - this.text.length), 0);
    return new OrdocError(code, message, {
      position: this.position(offset, within),
      excerpt: excerptAt(this.text, within),
      path,
      advice,
    });
  }

  private writeBytes(chunk: Uint8Array): void {
    let bytes = chunk;
    if (this.carried.length > 0) {
      bytes = new Uint8Array(this.carried.length + chunk.length);
      bytes.set(this.carried);
      bytes.set(chunk, this.carried.length);
    }
    const whole = bytes.length - incompleteTail(bytes);
    this.carried = whole === bytes.length ? NO_BYTES : Uint8Array.from(bytes.subarray(whole));
    const { text, badByte } = decodeUtf8(bytes.subarray(0, whole));
    this.scan(text, false);
    if (badByte !== undefined) throw this.badByte(bytes[badByte]);
  }

  private badByte(byte: number | undefined): OrdocError {
    const message = `${describeBadByte(byte, "utf-8")}, the only encoding of a JSON stream; convert the input first`;
    return this.error({ code: "INVALID_ENCODING", message, offset: this.window.end });
  }

  private scan(text: string, isLast: boolean): void {
    // An empty chunk leaves the last one in place for excerpts.
    if (text !== "") {
      const { line, column } = this.position(this.window.end, this.text.length);
      [this.line, this.lineStart] = [line, this.window.end - column + 1];
      this.followsReturn = this.text.endsWith("\r");
      this.text = text;
      this.window.add(text);
    }
    const fault = this.scanner.write(text, isLast);
    if (fault) throw this.error(fault);
  }

  /** `within` is the same place as `offset`, in the current chunk. */
  private position(offset: number, within: number): Position {
    const before = this.text.slice(0, within);
    let line = this.line - Number(this.followsReturn && before.startsWith("\n"));
    for (let at = before.indexOf("\n"); at >= 0; at = before.indexOf("\n", at + 1)) line++;
    const hasReturn = before.includes("\r");
    if (hasReturn) line += before.match(/\r(?!\n)/g)?.length ?? 0;
    const lastBreak = Math.max(
      before.includes("\n") ? before.lastIndexOf("\n") : -1,
      hasReturn ? before.lastIndexOf("\r") : -1,
    );
    return { offset, line, column: lastBreak < 0 ? offset - this.lineStart + 1 : within - lastBreak };
  }
}
