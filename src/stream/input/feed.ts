import { RAISE_MAX_BYTES, READ_AS_UTF16, withoutAdvice } from "../../base/advice.js";
import { OrdocError } from "../../base/errors.js";
import { hasFastPath } from "../../parse/json/fast/machine.js";
import { Around, scanRun } from "../../parse/json/fast/scan.js";
import { State } from "../../parse/json/faults.js";
import { Scanner, type TokenSink } from "../../parse/json/scanner.js";
import { DEFAULT_LIMITS, type JsonDialect, type LimitOptions, limit, oneOf, tooLarge } from "../../parse/settings.js";
import type { Fault, SourceText } from "../../parse/source-text.js";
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
  /** @internal For the command, which reads files. */
  lenient?: boolean | undefined;
  /** @internal For rules, whose user cannot choose a format. */
  isFormatFixed?: boolean | undefined;
}

/** A sink that can take whole members at once, instead of their tokens. */
export interface RunSink extends TokenSink {
  /** `nodes` outlines the members, with offsets in the window's current chunk. The next scan overwrites it. */
  run?(nodes: Int32Array): void;
}

/** What is around a member that can start in each state. */
const AROUND = new Map([
  [State.FirstItem, Around.Array],
  [State.NextItem, Around.Array],
  [State.FirstKey, Around.Map],
  [State.NextKey, Around.Map],
]);

/** The characters after which a member may start. */
const BEFORE_MEMBER = /[,[{\n]/g;

/** The fast scanner gives up on a chunk after this many tries, or once it may have read it this many times in vain. */
const MAX_TRIES = 64;
const MAX_VAIN_SCANS = 16;

/** A run is walked by recursion, so what is nested deeper is left to the token scanner. */
const MAX_RUN_DEPTH = 256;

/** Takes chunks of text or UTF-8 to the scanner, and gives faults their line and column. */
export class Feed {
  readonly window = new TextWindow();
  readonly scanner: Scanner;
  readonly format: JsonDialect;
  readonly lenient: boolean;
  /** Whether the stream may hold many values, as JSON Lines does. */
  readonly many: boolean;
  readonly maxDepth: number;
  readonly maxBytes: number;
  private readonly decoder = new ChunkDecoder();
  private readonly lines = new LineCounter();
  private readonly isFormatFixed: boolean;
  private hasEnded = false;
  private failure: unknown;

  constructor(
    private readonly sink: RunSink,
    options: DialectOptions,
  ) {
    this.format = oneOf("format", options.format ?? "json", ["json", "jsonc", "json5"]);
    this.maxDepth = limit("maxDepth", options.maxDepth, DEFAULT_LIMITS.maxDepth);
    this.maxBytes = limit("maxBytes", options.maxBytes, DEFAULT_LIMITS.jsonBytes);
    this.many = options.lines === true;
    this.lenient = options.lenient === true;
    this.isFormatFixed = options.isFormatFixed === true;
    const { format, maxDepth, many, lenient } = this;
    this.scanner = new Scanner(sink, { format, maxDepth, many, lenient });
  }

  /** Where the token that the last chunk left unfinished starts; without one, the end of the input so far. */
  get settled(): number {
    return this.scanner.unfinished === "" ? this.window.end : this.scanner.unfinishedStart;
  }

  /** Scans a chunk. After the last one, or a fault, every further call throws. */
  write(chunk: Chunk, isLast: boolean): void {
    if (this.failure) throw this.failure;
    if (this.hasEnded) throw new OrdocError("INVALID_ARGUMENT", "The input has ended; nothing more can be written");
    const input = toTextOrBytes(chunk);
    try {
      const { source, badByte } = this.decoder.decode(input, isLast);
      this.scan(source, isLast && badByte === undefined);
      if (badByte !== undefined) throw this.error(badByteFault(badByte, this.window.end));
    } catch (error) {
      this.failure = error;
      throw error;
    }
    this.hasEnded = isLast;
    // The engine keeps the last text that a regular expression matched in, however large. This match frees it.
    if (isLast) /^/.test("");
  }

  /** Keeps the text from `offset` on for later chunks, and lets go of the rest. Throws beyond `maxBytes`. */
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
    return new OrdocError(code, message, {
      position: lines.position(offset),
      excerpt: lines.excerpt(offset),
      path,
      advice,
    });
  }

  private scan(chunk: SourceText, isLast: boolean): void {
    const { length } = chunk.skeleton;
    this.lines.add(chunk);
    if (length > 0) this.window.add(chunk);
    const scanned = this.sink.run && hasFastPath(length) ? this.scanRuns(chunk) : 0;
    this.scanTokens(chunk.slice(scanned, length), isLast);
  }

  private scanTokens(text: string, isLast: boolean): void {
    const fault = this.scanner.write(text, isLast);
    if (fault) throw this.error(this.withUsableAdvice(fault));
  }

  /** The scanner advises as for a whole text, but no stream takes an encoding, and not all take a format. */
  private withUsableAdvice(fault: Fault): Fault {
    const { message, advice } = fault;
    const problem = advice && withoutAdvice(message, advice);
    if (advice === READ_AS_UTF16)
      return { ...fault, message: `${problem}; is the text UTF-16? Convert it to UTF-8`, advice: undefined };
    const isUnusable = this.isFormatFixed && advice?.option === "format";
    return problem && isUnusable ? { ...fault, message: problem, advice: undefined } : fault;
  }

  /**
   * Lets the two scanners take turns, and returns how far they came. The fast one takes all whole members at one level.
   * The other takes what lies between such runs: the ends and starts of the collections that the chunk cuts.
   */
  private scanRuns(chunk: SourceText): number {
    const skeleton = String(chunk.skeleton);
    let at = 0;
    let inVain = 0;
    for (let tries = 0; tries < MAX_TRIES && inVain < MAX_VAIN_SCANS * skeleton.length; tries++) {
      const around = this.around();
      const depth = Math.min(this.maxDepth - this.scanner.stack.length, MAX_RUN_DEPTH);
      const run = around === undefined ? undefined : scanRun(chunk, at, around, depth);
      if (run && run.nodes.length > 0) {
        this.sink.run?.(run.nodes);
        this.scanner.skipMembers(run.end - at);
        at = run.end;
      }
      if (run) inVain += skeleton.length - at;
      BEFORE_MEMBER.lastIndex = at;
      if (!BEFORE_MEMBER.test(skeleton)) break;
      const next = BEFORE_MEMBER.lastIndex;
      this.scanTokens(chunk.slice(at, next), false);
      at = next;
    }
    return at;
  }

  /** What the next member stands in, for the fast scanner. Undefined if no member can start here. */
  private around(): Around | undefined {
    const { state, unfinished } = this.scanner;
    if (unfinished !== "") return undefined;
    // A single value is seldom whole in one chunk, so its members are tried instead.
    if (state === State.Root) return this.many ? Around.Lines : undefined;
    return AROUND.get(state);
  }
}
