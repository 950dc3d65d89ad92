import { RAISE_MAX_BYTES } from "../base/advice.js";
import { OrdocError } from "../base/errors.js";
import { Scanner, type TokenSink } from "../parse/json/scanner.js";
import { DEFAULT_LIMITS, type JsonDialect, type LimitOptions, limit, oneOf, tooLarge } from "../parse/settings.js";
import { excerptAt, type Fault } from "../parse/source-text.js";
import { badByteFault, type Chunk, ChunkDecoder, toTextOrBytes } from "./chunk-decoder.js";
import { LineCounter } from "./line-counter.js";
import { TextWindow } from "./text-window.js";

export type { Chunk };

export interface StreamOptions extends LimitOptions {
  /** Read JSON Lines: a value on each line. */
  lines?: boolean | undefined;
}

export interface DialectOptions extends StreamOptions {
  /** Default `"json"`. */
  format?: JsonDialect | undefined;
}

/** Takes chunks of text or UTF-8 to the scanner, and gives faults their line and column. */
export class Feed {
  readonly window = new TextWindow();
  readonly scanner: Scanner;
  readonly format: JsonDialect;
  readonly maxDepth: number;
  readonly maxBytes: number;
  private readonly decoder = new ChunkDecoder();
  private readonly lines = new LineCounter();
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
    const input = toTextOrBytes(chunk);
    try {
      const { text, badByte } = this.decoder.decode(input, isLast);
      this.scan(text, isLast && badByte === undefined);
      if (badByte !== undefined) throw this.error(badByteFault(badByte, this.window.end));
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
    const { lines } = this;
    const excerpt = excerptAt(lines.text, lines.within(offset));
    return new OrdocError(code, message, { position: lines.position(offset), excerpt, path, advice });
  }

  private scan(text: string, isLast: boolean): void {
    this.lines.add(text);
    if (text !== "") this.window.add(text);
    const fault = this.scanner.write(text, isLast);
    if (fault) throw this.error(fault);
  }
}
