/** The values of scalars that the scanner has found valid. */
import { breakAt, lineEnd, skipSpaces } from "../lines.js";
import { Char, isSpaceOrTab } from "./chars.js";

const ESCAPES: Readonly<Record<string, string>> = {
  0: "\0",
  a: "\x07",
  b: "\b",
  e: "\x1b",
  f: "\f",
  n: "\n",
  r: "\r",
  t: "\t",
  v: "\v",
  N: "\x85",
  _: "\xa0",
  L: "\u2028",
  P: "\u2029",
};

const HEX_DIGITS: Readonly<Record<string, number>> = { x: 2, u: 4, U: 8 };

const isBreakCode = (code: number): boolean => code === Char.LineFeed || code === Char.Return;

const afterBreak = (text: string, at: number): number => at + breakAt(text, at).length;

/** Adds the meaning of the escape at `at` to `parts`, and returns its end. */
function readEscape(text: string, at: number, parts: string[]): number {
  if (isBreakCode(text.charCodeAt(at + 1))) return skipSpaces(text, afterBreak(text, at + 1));
  const letter = text.charAt(at + 1);
  const digits = HEX_DIGITS[letter] ?? 0;
  const end = at + 2 + digits;
  if (digits > 0) parts.push(String.fromCodePoint(Number.parseInt(text.slice(at + 2, end), 16)));
  else parts.push(ESCAPES[letter] ?? letter);
  return end;
}

/** Adds a space for the line break at `at`, or a line feed for each blank line after it. Returns where text goes on. */
function readFold(text: string, at: number, parts: string[]): number {
  let end = at;
  let breaks = 0;
  for (; isBreakCode(text.charCodeAt(end)); breaks++) end = skipSpaces(text, afterBreak(text, end));
  parts.push(breaks === 1 ? " " : "\n".repeat(breaks - 1));
  return end;
}

/** A plain or quoted scalar, given with its quotes. */
export function decodeFlowScalar(text: string, start: number, end: number): string {
  const first = text.charCodeAt(start);
  const quote = first === Char.DoubleQuote || first === Char.SingleQuote ? 1 : 0;
  const escaper = first === Char.DoubleQuote ? Char.Backslash : Char.SingleQuote;
  const parts: string[] = [];
  let from = start + quote;
  for (let at = from; at < end - quote; ) {
    const code = text.charCodeAt(at);
    if (isBreakCode(code)) {
      let to = at;
      while (to > from && isSpaceOrTab(text.charCodeAt(to - 1))) to--;
      parts.push(text.slice(from, to));
      from = readFold(text, at, parts);
      at = from;
    } else if (code === escaper && quote === 1) {
      parts.push(text.slice(from, at));
      // In single quotes, `''` reads like an escape of the second quote.
      from = readEscape(text, at, parts);
      at = from;
    } else at++;
  }
  parts.push(text.slice(from, end - quote));
  return parts.join("");
}

/** A literal or folded scalar. `rest` runs from the end of its header to the end of its last line. */
export function decodeBlockScalar(header: string, rest: string, indent: number): string {
  if (rest === "") return "";
  const body = rest.includes("\r") ? rest.replace(/\r\n?/g, "\n") : rest;
  const isFolded = header.startsWith(">");
  const parts: string[] = [];
  /** The line breaks since the last text, not counting the header's. */
  let breaks = -1;
  let couldFold = false;
  for (let at = lineEnd(body, 0); at < body.length; ) {
    const start = at + 1 + indent;
    at = body.indexOf("\n", at + 1);
    if (at < 0) at = body.length;
    breaks++;
    if (start >= at) continue;
    const canFold = isFolded && !isSpaceOrTab(body.charCodeAt(start));
    if (breaks === 1) parts.push(couldFold && canFold ? " " : "\n");
    else parts.push("\n".repeat(couldFold && canFold ? breaks - 1 : breaks));
    parts.push(body.slice(start, at));
    breaks = 0;
    couldFold = canFold;
  }
  if (!header.includes("-")) parts.push("\n".repeat(breaks + 1));
  return parts.join("");
}
