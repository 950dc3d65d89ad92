import { Char } from "../../../parse/json/lexemes.js";
import { BOM, hasBreak } from "../../../parse/lines.js";
import { NO_NODE } from "../../../parse/nodes.js";
import type { Outline } from "../../../parse/outline.js";
import { commentEndAt } from "../../comments/syntax.js";
import type { FormatStyle } from "../styles.js";
import { respelled } from "./spelling.js";

export const enum JsonToken {
  /** Stands before the first token of the text, and after the last. */
  Edge,
  Open,
  Close,
  Key,
  Scalar,
  Comment,
}

/** Flags for what is in a blank, which is the white space and punctuation before a token. */
export const enum Blank {
  /** Always set after a line comment, even one that ends the text without a line break. */
  Break = 1,
  BlankLine = 2,
  Comma = 4,
  Colon = 8,
}

const enum TokenField {
  Type,
  From,
  To,
  Blank,
  Count,
}

/** The tokens of all the documents of a text, by number. A token that a broken text lacks is there with no length. */
export class Tokens {
  count = 0;
  readonly source: string;
  private fields = new Int32Array(TokenField.Count * 64);
  private readonly spellings = new Map<number, string>();

  constructor(outlines: readonly Outline[], style: FormatStyle) {
    this.source = outlines[0]?.text ?? "";
    this.push(JsonToken.Edge, 0, Number(this.source.startsWith(BOM)), 0);
    for (const outline of outlines) if (outline.root !== NO_NODE) this.addDocument(outline, style);
    this.add(outlines.at(-1) as Outline, JsonToken.Edge, this.source.length, this.source.length);
  }

  type(token: number): JsonToken {
    return this.fields[token * TokenField.Count + TokenField.Type] as JsonToken;
  }

  from(token: number): number {
    return this.fields[token * TokenField.Count + TokenField.From] as number;
  }

  to(token: number): number {
    return this.fields[token * TokenField.Count + TokenField.To] as number;
  }

  /** Whether the blank before a token has any of the flags in `what`. */
  follows(token: number, what: Blank): boolean {
    return ((this.fields[token * TokenField.Count + TokenField.Blank] as number) & what) !== 0;
  }

  text(token: number): string {
    return this.source.slice(this.from(token), this.to(token));
  }

  /** The token's text in the style, if that differs from the source. */
  spelling(token: number): string | undefined {
    return this.spellings.size > 0 ? this.spellings.get(token) : undefined;
  }

  isBrace(token: number): boolean {
    const code = this.source.charCodeAt(this.from(token));
    return code === Char.OpenBrace || code === Char.CloseBrace;
  }

  isLineComment(token: number): boolean {
    return this.type(token) === JsonToken.Comment && this.source.charCodeAt(this.from(token) + 1) === Char.Slash;
  }

  spansLines(token: number): boolean {
    return hasBreak(this.text(token));
  }

  private addDocument(outline: Outline, style: FormatStyle): void {
    const open: number[] = [];
    let node = outline.root;
    do {
      const parent = open[open.length - 1];
      if (parent !== undefined && node === outline.after(parent)) this.addClosing(outline, open.pop() as number);
      else if (outline.isCollection(node)) {
        const from = outline.start(node);
        this.add(outline, JsonToken.Open, from, from + Number(this.source[from] === (outline.isMap(node) ? "{" : "[")));
        open.push(node++);
      } else {
        const isKey = parent !== undefined && outline.isMap(parent) && this.type(this.count - 1) !== JsonToken.Key;
        this.add(outline, isKey ? JsonToken.Key : JsonToken.Scalar, outline.start(node), outline.end(node));
        const spelling = respelled(outline, node++, isKey, style);
        if (spelling !== undefined) this.spellings.set(this.count - 1, spelling);
      }
    } while (open.length > 0);
  }

  private addClosing(outline: Outline, node: number): void {
    const contentEnd = this.to(this.count - 1);
    const to = Math.max(outline.end(node), contentEnd);
    const isThere = to > contentEnd && this.source[to - 1] === (outline.isMap(node) ? "}" : "]");
    this.add(outline, JsonToken.Close, to - Number(isThere), to);
  }

  /** Adds a token with the comments before it. */
  private add(outline: Outline, type: JsonToken, from: number, to: number): void {
    const { source } = this;
    let blank = 0;
    let isLineEmpty = false;
    for (let at = this.to(this.count - 1); at < from; at++) {
      const code = source.charCodeAt(at);
      if (code === Char.Space || code === Char.Tab) continue;
      if (code === Char.Return && source.charCodeAt(at + 1) === Char.LineFeed) continue;
      const isBreak = code === Char.LineFeed || code === Char.Return;
      if (isBreak) blank |= isLineEmpty ? Blank.BlankLine : Blank.Break;
      else if (code === Char.Comma) blank |= Blank.Comma;
      else if (code === Char.Colon) blank |= Blank.Colon;
      isLineEmpty = isBreak;
      const commentEnd = code === Char.Slash ? commentEndAt(outline, at) : -1;
      if (commentEnd < 0 || commentEnd > from) continue;
      this.push(JsonToken.Comment, at, commentEnd, blank);
      blank = this.isLineComment(this.count - 1) ? Blank.Break : 0;
      at = commentEnd - 1;
    }
    this.push(type, from, to, blank);
  }

  private push(type: JsonToken, from: number, to: number, blank: number): void {
    const at = this.count++ * TokenField.Count;
    if (at === this.fields.length) {
      const full = this.fields;
      this.fields = new Int32Array(at * 2);
      this.fields.set(full);
    }
    const { fields } = this;
    fields[at + TokenField.Type] = type;
    fields[at + TokenField.From] = from;
    fields[at + TokenField.To] = to;
    fields[at + TokenField.Blank] = blank;
  }
}
