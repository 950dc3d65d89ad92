import { Char } from "../chars.js";

/** What stands for text that must read as part of a plain scalar. */
const LETTER = "x".charCodeAt(0);

const CHUNK = 8192;

/** A copy of a text in which stretches are overwritten with standard YAML. Every offset stays. */
export class Mask {
  private readonly codes: Uint16Array;

  constructor(text: string) {
    this.codes = new Uint16Array(text.length);
    for (let at = 0; at < text.length; at++) this.codes[at] = text.charCodeAt(at);
  }

  letters(from: number, to: number): void {
    this.codes.fill(LETTER, from, to);
  }

  spaces(from: number, to: number): void {
    this.codes.fill(Char.Space, from, to);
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
