import { Char } from "../chars.js";

const FIRST_LETTER = "a".charCodeAt(0);
const LETTER_COUNT = 26;

const CHUNK = 8192;

/** A copy of a text in which stretches are overwritten with standard YAML. Every offset stays. */
export class Mask {
  private readonly codes: Uint16Array;

  constructor(text: string) {
    this.codes = new Uint16Array(text.length);
    for (let at = 0; at < text.length; at++) this.codes[at] = text.charCodeAt(at);
  }

  /**
   * Writes letters, which read as part of a plain scalar. They depend on the characters that they cover, so that `&{{ a
   * }}` and `&{{ b }}` remain two anchors.
   */
  letters(from: number, to: number): void {
    const { codes } = this;
    for (let at = from; at < to; at++) codes[at] = FIRST_LETTER + ((codes[at] as number) % LETTER_COUNT);
  }

  spaces(from: number, to: number): void {
    this.codes.fill(Char.Space, from, to);
  }

  comma(at: number): void {
    this.codes[at] = Char.Comma;
  }

  /** Empty lines are the one thing that YAML passes over everywhere, in block scalars too. */
  emptyLines(from: number, to: number): void {
    this.codes.fill(Char.LineFeed, from, to);
  }

  toString(): string {
    const parts: string[] = [];
    for (let at = 0; at < this.codes.length; at += CHUNK) {
      parts.push(Reflect.apply(String.fromCharCode, undefined, this.codes.subarray(at, at + CHUNK)));
    }
    return parts.join("");
  }
}
