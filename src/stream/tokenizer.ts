import type { JsonScalar } from "../model/values/types.js";
import { decodeScalar } from "../parse/json/decode.js";
import { Kind } from "../parse/nodes.js";
import { type Chunk, type DialectOptions, Feed } from "./input/feed.js";

/** A token. Later chunks do not change it. Offsets count UTF-16 units from the start of the stream. */
export interface Token {
  readonly type: "{" | "}" | "[" | "]" | "key" | "string" | "number" | "boolean" | "null" | "comment";
  readonly start: number;
  readonly end: number;
  /** Exactly as written. */
  readonly text: string;
  /** The decoded key or scalar. */
  readonly value?: JsonScalar;
}

function scalarType(kind: Kind): Token["type"] {
  if (kind === Kind.True || kind === Kind.False) return "boolean";
  if (kind === Kind.Null) return "null";
  return kind === Kind.Number ? "number" : "string";
}

/** Validates JSON, JSONC or JSON5 that arrives in chunks, split anywhere, and gives its tokens. */
export class Tokenizer {
  readonly #feed: Feed;
  #tokens: Token[] = [];

  constructor(options: DialectOptions = {}) {
    const bracket = (start: number): void =>
      this.#add(this.#feed.window.slice(start, start + 1) as Token["type"], start, start + 1);
    this.#feed = new Feed(
      {
        open: (_, start) => bracket(start),
        close: (end) => bracket(end - 1),
        key: (kind, start, end) => this.#add("key", start, end, kind),
        scalar: (kind, start, end) => this.#add(scalarType(kind), start, end, kind),
        comment: (start, end) => this.#add("comment", start, end),
      },
      options,
    );
  }

  /** Returns the tokens that this chunk completes. Bytes are UTF-8. Commas and colons are checked but not listed. */
  write(chunk: Chunk): Token[] {
    return this.#scan(chunk, false);
  }

  /** Returns the last token, if it was still open. Throws if the input is cut off. */
  end(): Token[] {
    return this.#scan("", true);
  }

  #scan(chunk: Chunk, isLast: boolean): Token[] {
    this.#tokens = [];
    this.#feed.write(chunk, isLast);
    this.#feed.holdFrom(this.#feed.settled);
    return this.#tokens;
  }

  #add(type: Token["type"], start: number, end: number, kind?: Kind): void {
    this.#feed.checkHeld(end - start, end);
    const text = this.#feed.window.slice(start, end);
    if (kind === undefined) this.#tokens.push({ type, start, end, text });
    else {
      const value = decodeScalar(text, kind, 0, text.length, this.#feed.format === "json5");
      this.#tokens.push({ type, start, end, text, value });
    }
  }
}
