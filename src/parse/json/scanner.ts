import { Kind } from "../nodes.js";
import { type JsonDialect, tooDeepAt } from "../settings.js";
import type { Fault } from "../source-text.js";
import { CHUNK_LENGTH, CodeUnits } from "./code-units.js";
import { type Departure, looseStringEnd, nonFiniteEnd } from "./departures.js";
import { brokenToken, commentInStrictJson, expectsKey, State, unexpectedEnd, unexpectedToken } from "./faults.js";
import {
  abbreviate,
  Char,
  commentEnd,
  isWord,
  JSON5_SPACE,
  nameEnd,
  numberEnd,
  stringEnd,
  wordEnd,
} from "./lexemes.js";

/** Receives the tokens of valid JSON, with offsets from the start of the whole input. */
export interface TokenSink {
  open(kind: Kind, start: number): void;
  close(end: number): void;
  key(kind: Kind, start: number, end: number): void;
  scalar(kind: Kind, start: number, end: number): void;
  comment(start: number, end: number): void;
  /** Comes before the token that lenient reading accepts. */
  departure?(kind: Departure, start: number, end: number): void;
}

export interface ScanOptions {
  readonly format: JsonDialect;
  readonly maxDepth: number;
  /** Accept a value on each line. */
  readonly many: boolean;
  /** Accept the departures from JSON that common writers make. */
  readonly lenient?: boolean;
}

export interface ScanFault extends Fault {
  /** Where the token with the fault starts. */
  readonly tokenStart: number;
}

/** Returned as the next offset to end the scan. It lies past any string, and is still a small integer to the engine. */
const STOP = 2 ** 30 - 2;

const NO_CODES = new Uint16Array(0);

/** The one grammar of JSON, JSONC and JSON5. It takes its input in chunks, split anywhere, and keeps none of it. */
export class Scanner {
  state = State.Root;
  /** For each open collection, the state to take after one of its values. */
  readonly stack: State[] = [];
  /** Whether a comment or a trailing comma was read. */
  usedExtension = false;
  /** A short form of the token that the last chunk left unfinished (see `abbreviate`), and where that token starts. */
  unfinished = "";
  unfinishedStart = 0;
  private afterValue = State.Done;
  /** The chunk being scanned. */
  private text = "";
  private codes: Uint16Array = NO_CODES;
  /** The length of all input so far, and what turns an offset in `text` into one in the whole input. */
  private consumed = 0;
  private base = 0;
  private isLast = false;
  private fault: ScanFault | undefined;
  private readonly json5: boolean;
  private readonly lenient: boolean;

  constructor(
    private readonly sink: TokenSink,
    private readonly options: ScanOptions,
  ) {
    this.json5 = options.format === "json5";
    this.lenient = options.lenient === true && !this.json5;
  }

  /** Scans the next part of the input, and returns the fault that stopped it, if any. */
  write(input: string, isLast: boolean): ScanFault | undefined {
    let at = 0;
    for (; input.length - at > CHUNK_LENGTH; at += CHUNK_LENGTH) {
      const fault = this.writeChunk(input.slice(at, at + CHUNK_LENGTH), false);
      if (fault) return fault;
    }
    return this.writeChunk(input.slice(at), isLast);
  }

  /** Like `write`, but without splitting a long input, so that the scanner can look ahead to its end. */
  writeChunk(chunk: string, isLast: boolean): ScanFault | undefined {
    this.text = this.unfinished + chunk;
    if (this.unfinished === "") this.unfinishedStart = this.consumed;
    this.base = this.consumed - this.unfinished.length;
    this.consumed += chunk.length;
    this.unfinished = "";
    this.isLast = isLast;
    const units = CodeUnits.of(this.text);
    this.codes = units.codes;
    const fault = this.resume(0);
    if (!fault) units.release();
    return fault;
  }

  /** Scans from `offset` of the current chunk. After a fault, tolerant reading repairs the state and calls this. */
  resume(offset: number): ScanFault | undefined {
    this.fault = undefined;
    this.scan(offset);
    const mayBeEmpty = this.options.many || this.options.format === "jsonc";
    const isComplete = this.state === State.Done || (this.state === State.Root && mayBeEmpty);
    if (this.isLast && !this.fault && !isComplete)
      this.fail(unexpectedEnd(this.state, this.text.length), this.text.length);
    return this.fault;
  }

  /** Moves past whole members that were scanned elsewhere. */
  skipMembers(length: number): void {
    this.consumed += length;
    this.state = this.afterValue;
  }

  /** Reports a scalar and moves on to what follows a value. */
  acceptScalar(kind: Kind, start: number, end: number): void {
    this.sink.scalar(kind, start, end);
    this.state = this.afterValue;
  }

  acceptKey(kind: Kind, start: number, end: number): void {
    this.sink.key(kind, start, end);
    this.state = State.Colon;
  }

  acceptClose(end: number): void {
    const { stack } = this;
    stack.pop();
    this.afterValue = stack.length === 0 ? State.Done : (stack[stack.length - 1] as State);
    this.state = this.afterValue;
    this.sink.close(end);
  }

  private scan(offset: number): void {
    const { codes } = this;
    const { length } = this.text;
    let at = offset;
    while (at < length) {
      const code = codes[at] as number;
      if (code === Char.Space) {
        do at++;
        while (codes[at] === Char.Space);
        continue;
      }
      const { state } = this;
      switch (code) {
        case Char.DoubleQuote:
          at = this.string(at, code);
          break;
        case Char.Comma:
          if (state === State.AfterEntry) this.state = State.NextKey;
          else if (state === State.AfterItem) this.state = State.NextItem;
          else at = this.unexpected(at);
          at++;
          break;
        case Char.Colon:
          if (state === State.Colon) this.state = State.Value;
          else at = this.unexpected(at);
          at++;
          break;
        case Char.LineFeed:
        case Char.Return:
          if (state === State.Done && this.options.many) this.state = State.Root;
          at++;
          break;
        case Char.Tab:
          at++;
          break;
        case Char.OpenBrace:
        case Char.OpenBracket:
          at =
            state > State.NextItem && !this.takesAdjacent(at)
              ? this.unexpected(at)
              : this.open(code === Char.OpenBrace, at);
          break;
        case Char.CloseBrace:
          if (state === State.AfterEntry || state === State.FirstKey || this.takesTrailingComma(State.NextKey)) {
            this.acceptClose(this.base + ++at);
          } else at = this.unexpected(at);
          break;
        case Char.CloseBracket:
          if (state === State.AfterItem || state === State.FirstItem || this.takesTrailingComma(State.NextItem)) {
            this.acceptClose(this.base + ++at);
          } else at = this.unexpected(at);
          break;
        default:
          at = (code >= Char.Zero && code <= Char.Nine) || code === Char.Minus ? this.number(at) : this.other(at);
      }
    }
  }

  private takesTrailingComma(afterComma: State): boolean {
    if (this.state !== afterComma || this.options.format === "json") return false;
    this.usedExtension = true;
    return true;
  }

  /** Lenient reading of JSON Lines accepts a collection right after another value, as in `{}{}`. */
  private takesAdjacent(at: number): boolean {
    if (this.state !== State.Done || !this.options.many || !this.lenient) return false;
    this.sink.departure?.("adjacent", this.base + at, this.base + at + 1);
    return true;
  }

  private open(isMap: boolean, at: number): number {
    const { maxDepth } = this.options;
    if (this.stack.length >= maxDepth) return this.fail(tooDeepAt(at, maxDepth), at);
    this.sink.open(isMap ? Kind.Map : Kind.Array, this.base + at);
    this.afterValue = isMap ? State.AfterEntry : State.AfterItem;
    this.stack.push(this.afterValue);
    this.state = isMap ? State.FirstKey : State.FirstItem;
    return at + 1;
  }

  private string(at: number, quote: number): number {
    if (this.state > State.NextKey) return this.unexpected(at);
    let end = stringEnd(this.codes, at, this.text.length, this.json5);
    if (end < 0 && this.lenient) end = this.looseString(at, ~end);
    if (end < 0) return this.halt(at, ~end);
    const kind = quote === Char.DoubleQuote ? Kind.DoubleQuoted : Kind.SingleQuoted;
    if (this.state > State.NextItem) this.acceptKey(kind, this.offsetOf(at), this.base + end);
    else this.acceptScalar(kind, this.offsetOf(at), this.base + end);
    return end;
  }

  /** Like `stringEnd`, for a string in which strict JSON refuses the character at `stop`. */
  private looseString(at: number, stop: number): number {
    if (!/[\t\n\r]/.test(this.text.charAt(stop))) return ~stop;
    const end = looseStringEnd(this.text, at, expectsKey(this.state), this.isLast);
    if (end >= 0) this.sink.departure?.("control", this.base + stop, this.base + stop + 1);
    return end;
  }

  private number(at: number): number {
    if (this.state > State.NextItem) return this.unexpected(at);
    let end = numberEnd(this.codes, at, this.json5);
    if (end === ~(at + 1) && this.lenient) end = this.nonFinite(at, at + 1);
    if (end < 0 || this.mayGoOn(end)) return this.halt(at, end < 0 ? ~end : end);
    this.acceptScalar(Kind.Number, this.offsetOf(at), this.base + end);
    return end;
  }

  private nonFinite(at: number, word: number): number {
    const end = nonFiniteEnd(this.codes, word, word > at);
    if (end >= 0) this.sink.departure?.("nonFinite", this.offsetOf(at), this.base + end);
    return end;
  }

  private other(at: number): number {
    const code = this.codes[at] as number;
    if (code === Char.Slash) return this.comment(at);
    if (code === Char.ByteOrderMark && this.base + at === 0) return at + 1;
    if (this.json5) {
      if (code === Char.SingleQuote) return this.string(at, code);
      if (code === Char.Plus || code === Char.Dot) return this.number(at);
      if (JSON5_SPACE.test(this.text.charAt(at))) return at + 1;
      if (expectsKey(this.state)) return this.name(at);
    }
    return this.state > State.NextItem ? this.unexpected(at) : this.literal(at);
  }

  private literal(at: number): number {
    const { codes } = this;
    const end = wordEnd(codes, at);
    if (end - at <= "Infinity".length && this.mayGoOn(end)) return this.halt(at, end);
    let kind: Kind;
    if (isWord(codes, at, end, "null")) kind = Kind.Null;
    else if (isWord(codes, at, end, "false")) kind = Kind.False;
    else if (isWord(codes, at, end, "true")) kind = Kind.True;
    else if (this.json5 && (isWord(codes, at, end, "NaN") || isWord(codes, at, end, "Infinity"))) kind = Kind.Number;
    else if (this.lenient && this.nonFinite(at, at) >= 0) kind = Kind.Number;
    else return this.unexpected(at);
    this.acceptScalar(kind, this.offsetOf(at), this.base + end);
    return end;
  }

  private name(at: number): number {
    const end = nameEnd(this.text, this.codes, at);
    if (~end === at) return this.unexpected(at);
    if (end < 0 || this.mayGoOn(end)) return this.halt(at, end < 0 ? ~end : end);
    this.acceptKey(Kind.Plain, this.offsetOf(at), this.base + end);
    return end;
  }

  private comment(at: number): number {
    if (this.options.format === "json") return this.fail(commentInStrictJson(at), at);
    const end = commentEnd(this.text, at, this.json5);
    if (end < 0) return this.halt(at, ~end);
    if (this.codes[at + 1] === Char.Slash && this.mayGoOn(end)) return this.halt(at, end);
    this.usedExtension = true;
    this.sink.comment(this.offsetOf(at), this.base + end);
    return end;
  }

  /** Whether a token that reaches `end` may continue in the next chunk. */
  private mayGoOn(end: number): boolean {
    return end === this.text.length && !this.isLast;
  }

  /** The token at `at` stopped at `stop`: waits for the next chunk if that was the end of this one, else fails. */
  private halt(at: number, stop: number): number {
    if (this.mayGoOn(stop)) {
      this.unfinishedStart = this.offsetOf(at);
      this.unfinished = abbreviate(this.text.slice(at));
      return STOP;
    }
    return this.fail(brokenToken(this.text, at, stop), at);
  }

  private unexpected(at: number): number {
    return this.fail(unexpectedToken(this.text, at, this.state, this.options.format), at);
  }

  /** Both offsets are in the current chunk. */
  private fail(fault: Fault, tokenAt: number): number {
    this.fault = { ...fault, offset: this.offsetOf(fault.offset), tokenStart: this.offsetOf(tokenAt) };
    return STOP;
  }

  /** A token at the start of a chunk may have begun in an earlier one. */
  private offsetOf(at: number): number {
    return at === 0 ? this.unfinishedStart : this.base + at;
  }
}
