import { type OrdocError, show } from "../base/errors.js";
import { LONE_SURROGATE } from "../parse/encoding.js";
import { SourceText } from "../parse/source-text.js";

const SPACE = /[ \t\r\n]*/y;
const STRING_ESCAPE = /\\(?:[bfnrt/\\]|u[\da-fA-F]{4})/y;

/** Deeper than any query that a person writes, and shallow enough for the stack. */
const MAX_NESTING = 100;

/** A place in the text of a query, and the tokens that can be read there. */
export class QueryCursor {
  at = 0;
  private nesting = 0;

  /** With `isFromCommand` the text is an argument of the command, which may depart from RFC 9535. */
  constructor(
    readonly text: string,
    readonly isFromCommand: boolean,
  ) {}

  get isAtEnd(): boolean {
    return this.at >= this.text.length;
  }

  sees(token: string): boolean {
    return this.text.startsWith(token, this.at);
  }

  /** Moves past `token` if it comes next. */
  take(token: string): boolean {
    const isNext = this.sees(token);
    if (isNext) this.at += token.length;
    return isNext;
  }

  /** Moves past a match of the sticky `pattern` if one comes next. */
  match(pattern: RegExp): RegExpExecArray | undefined {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.text) ?? undefined;
    if (match) this.at = pattern.lastIndex;
    return match;
  }

  skipSpace(): void {
    this.match(SPACE);
  }

  /** Like `take`, with any white space around the token. */
  takeSpaced(token: string): boolean {
    this.skipSpace();
    const isNext = this.take(token);
    this.skipSpace();
    return isNext;
  }

  /** A string in either kind of quotes, if one comes next. */
  readString(): string | undefined {
    const start = this.at;
    const quote = this.text[start];
    if (quote !== '"' && quote !== "'") return undefined;
    this.at++;
    let value = "";
    while (!this.take(quote)) {
      if (this.isAtEnd) throw this.error("This string has no closing quote", start);
      value += this.readCharacter(quote);
    }
    if (value.search(LONE_SURROGATE) >= 0) throw this.error("This string holds half of a surrogate pair", start);
    return value;
  }

  nested<Result>(read: () => Result): Result {
    this.nesting++;
    if (this.nesting > MAX_NESTING) throw this.error(`A query can be nested only ${MAX_NESTING} levels deep`);
    const result = read();
    this.nesting--;
    return result;
  }

  expected(what: string): OrdocError {
    const [found] = this.text.slice(this.at, this.at + 2);
    return this.error(`Expected ${what} but found ${found === undefined ? "the end" : show(found)}`);
  }

  error(problem: string, offset: number = this.at): OrdocError {
    const source = new SourceText(this.text, undefined, this.isFromCommand ? "PATH" : undefined);
    const message = `${problem}, at character ${offset + 1}${this.isFromCommand ? "" : ` of ${show(this.text)}`}`;
    return source.error({ code: "INVALID_PATH", message, offset });
  }

  private readCharacter(quote: string): string {
    if (this.take(`\\${quote}`)) return quote;
    const escaped = this.match(STRING_ESCAPE);
    if (escaped) return JSON.parse(`"${escaped[0]}"`);
    const character = this.text.charAt(this.at);
    if (character === "\\") throw this.error("This is no escape; a backslash is written \\\\");
    if (character < " ") throw this.error("A control character must be escaped");
    this.at++;
    return character;
  }
}
