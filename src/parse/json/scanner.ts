import { Kind } from "../nodes.js";
import { type JsonDialect, tooDeep } from "../settings.js";
import type { Fault } from "../source-text.js";
import {
  brokenToken,
  COMMENT_IN_STRICT_JSON,
  type Complaint,
  expectsKey,
  State,
  unexpectedEnd,
  unexpectedToken,
} from "./faults.js";
import { abbreviate, Char, commentEnd, JSON5_SPACE, nameEnd, numberEnd, stringEnd, wordEnd } from "./lexemes.js";

/** Receives the tokens of valid JSON, with offsets from the start of the whole input. */
export interface TokenSink {
  open(kind: Kind, start: number): void;
  close(end: number): void;
  key(kind: Kind, start: number, end: number): void;
  scalar(kind: Kind, start: number, end: number): void;
  comment(start: number, end: number): void;
}

export interface ScanOptions {
  readonly format: JsonDialect;
  readonly maxDepth: number;
  /** Accept a value on each line. */
  readonly many: boolean;
}

export interface ScanFault extends Fault {
  /** Where the token with the fault starts. */
  readonly tokenStart: number;
}

/** An offset past any string, yet a small integer: ends the scan at a fault or an unfinished token. */
const STOP = 2 ** 30 - 2;

/** The one grammar of JSON, JSONC and JSON5. It takes its input in chunks, split anywhere, and keeps none of it. */
export class Scanner {
  state = State.Root;
  /** For each open collection, the state to take after one of its values. */
  readonly stack: State[] = [];
  /** Whether a comment or a trailing comma was read. */
  usedExtension = false;
  /** What stands for the token that the last chunk left unfinished, and where that token starts. */
  unfinished = "";
  unfinishedStart = 0;
  private afterValue = State.Done;
  private consumed = 0;
  private base = 0;
  private isLast = false;
  private fault: ScanFault | undefined;
  private readonly json5: boolean;

  constructor(
    private readonly sink: TokenSink,
    private readonly options: ScanOptions,
  ) {
    this.json5 = options.format === "json5";
  }

  /** Scans the next chunk, and returns the fault that stopped it, if any. */
  write(chunk: string, isLast: boolean): ScanFault | undefined {
    const text = this.unfinished === "" ? chunk : [this.unfinished, chunk].join("");
    if (this.unfinished === "") this.unfinishedStart = this.consumed;
    this.base = this.consumed - this.unfinished.length;
    this.consumed += chunk.length;
    this.unfinished = "";
    this.isLast = isLast;
    return this.resume(text, 0);
  }

  /** Scans from `offset` of the current chunk. After a fault, tolerant reading repairs the state and calls this. */
  resume(text: string, offset: number): ScanFault | undefined {
    this.fault = undefined;
    this.scan(text, offset);
    const mayBeEmpty = this.options.many || this.options.format === "jsonc";
    const isComplete = this.state === State.Done || (this.state === State.Root && mayBeEmpty);
    if (this.isLast && !this.fault && !isComplete) this.fail(unexpectedEnd(this.state), text.length);
    return this.fault;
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

  private scan(text: string, offset: number): void {
    const { length } = text;
    let at = offset;
    while (at < length) {
      const code = text.charCodeAt(at);
      if (code === Char.Space) {
        do at++;
        while (at < length && text.charCodeAt(at) === Char.Space);
        continue;
      }
      const { state } = this;
      switch (code) {
        case Char.DoubleQuote:
          at = this.string(text, at, code);
          break;
        case Char.Comma:
          if (state === State.AfterEntry) this.state = State.NextKey;
          else if (state === State.AfterItem) this.state = State.NextItem;
          else at = this.unexpected(text, at);
          at++;
          break;
        case Char.Colon:
          if (state === State.Colon) this.state = State.Value;
          else at = this.unexpected(text, at);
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
          at = state > State.NextItem ? this.unexpected(text, at) : this.open(code === Char.OpenBrace, at);
          break;
        case Char.CloseBrace:
          if (state === State.AfterEntry || state === State.FirstKey || this.takesTrailingComma(State.NextKey)) {
            this.acceptClose(this.base + ++at);
          } else at = this.unexpected(text, at);
          break;
        case Char.CloseBracket:
          if (state === State.AfterItem || state === State.FirstItem || this.takesTrailingComma(State.NextItem)) {
            this.acceptClose(this.base + ++at);
          } else at = this.unexpected(text, at);
          break;
        default:
          at = (code >= Char.Zero && code <= Char.Nine) || code === Char.Minus ? this.number(text, at) : this.other(text, at);
      }
    }
  }

  private takesTrailingComma(afterComma: State): boolean {
    if (this.state !== afterComma || this.options.format === "json") return false;
    this.usedExtension = true;
    return true;
  }

  private open(isMap: boolean, at: number): number {
    const { maxDepth } = this.options;
    if (this.stack.length >= maxDepth) return this.fail(["MAX_DEPTH", tooDeep(maxDepth)], at);
    this.sink.open(isMap ? Kind.Map : Kind.Array, this.base + at);
    this.afterValue = isMap ? State.AfterEntry : State.AfterItem;
    this.stack.push(this.afterValue);
    this.state = isMap ? State.FirstKey : State.FirstItem;
    return at + 1;
  }

  private string(text: string, at: number, quote: number): number {
    if (this.state > State.NextKey) return this.unexpected(text, at);
    const end = stringEnd(text, at, quote, this.json5);
    if (end < 0) return this.halt(text, at, ~end);
    const kind = quote === Char.DoubleQuote ? Kind.DoubleQuoted : Kind.SingleQuoted;
    if (this.state > State.NextItem) this.acceptKey(kind, this.offsetOf(at), this.base + end);
    else this.acceptScalar(kind, this.offsetOf(at), this.base + end);
    return end;
  }

  private number(text: string, at: number): number {
    if (this.state > State.NextItem) return this.unexpected(text, at);
    const end = numberEnd(text, at, this.json5);
    if (end < 0 || this.mayGoOn(text, end)) return this.halt(text, at, end < 0 ? ~end : end);
    this.acceptScalar(Kind.Number, this.offsetOf(at), this.base + end);
    return end;
  }

  private other(text: string, at: number): number {
    const code = text.charCodeAt(at);
    if (code === Char.Slash) return this.comment(text, at);
    if (code === Char.ByteOrderMark && this.base + at === 0) return at + 1;
    if (this.json5) {
      if (code === Char.SingleQuote) return this.string(text, at, code);
      if (code === Char.Plus || code === Char.Dot) return this.number(text, at);
      if (JSON5_SPACE.test(text.charAt(at))) return at + 1;
      if (expectsKey(this.state)) return this.name(text, at);
    }
    return this.state > State.NextItem ? this.unexpected(text, at) : this.literal(text, at);
  }

  private literal(text: string, at: number): number {
    const end = wordEnd(text, at);
    if (end - at <= "Infinity".length && this.mayGoOn(text, end)) return this.halt(text, at, end);
    const word = text.slice(at, end);
    let kind: Kind;
    if (word === "null") kind = Kind.Null;
    else if (word === "false") kind = Kind.False;
    else if (word === "true") kind = Kind.True;
    else if (this.json5 && (word === "NaN" || word === "Infinity")) kind = Kind.Number;
    else return this.unexpected(text, at);
    this.acceptScalar(kind, this.offsetOf(at), this.base + end);
    return end;
  }

  private name(text: string, at: number): number {
    const end = nameEnd(text, at);
    if (~end === at) return this.unexpected(text, at);
    if (end < 0 || this.mayGoOn(text, end)) return this.halt(text, at, end < 0 ? ~end : end);
    this.acceptKey(Kind.Plain, this.offsetOf(at), this.base + end);
    return end;
  }

  private comment(text: string, at: number): number {
    if (this.options.format === "json") return this.fail(COMMENT_IN_STRICT_JSON, at);
    const end = commentEnd(text, at, this.json5);
    if (end < 0) return this.halt(text, at, ~end);
    if (text.charCodeAt(at + 1) === Char.Slash && this.mayGoOn(text, end)) return this.halt(text, at, end);
    this.usedExtension = true;
    this.sink.comment(this.offsetOf(at), this.base + end);
    return end;
  }

  private mayGoOn(text: string, end: number): boolean {
    return end === text.length && !this.isLast;
  }

  /** The token at `at` stopped at `stop`: waits for the next chunk if that was the end of this one, else fails. */
  private halt(text: string, at: number, stop: number): number {
    if (this.mayGoOn(text, stop)) {
      this.unfinishedStart = this.offsetOf(at);
      this.unfinished = abbreviate(text.slice(at));
      return STOP;
    }
    const complaint = brokenToken(text, at, stop);
    return this.fail(complaint, at, complaint[0] === "INVALID_STRING" || complaint[0] === "UNEXPECTED_END" ? stop : at);
  }

  private unexpected(text: string, at: number): number {
    return this.fail(unexpectedToken(text, at, this.state, this.options.format), at);
  }

  private fail([code, message]: Complaint, tokenAt: number, faultAt: number = tokenAt): number {
    this.fault = { code, message, offset: this.offsetOf(faultAt), tokenStart: this.offsetOf(tokenAt) };
    return STOP;
  }

  /** A token at the start of a chunk may have begun in an earlier one. */
  private offsetOf(at: number): number {
    return at === 0 ? this.unfinishedStart : this.base + at;
  }
}
