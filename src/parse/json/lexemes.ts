/**
 * The extent of single JSON tokens. Each function returns the token's end, or `~offset` of the first character that
 * does not fit; an offset at the end of the text means that the token may go on in the next chunk. `codes` end in
 * zeros, so most loops need no test for the end.
 */

export const enum Char {
  Tab = 9,
  LineFeed = 10,
  Return = 13,
  Space = 32,
  DoubleQuote = 34,
  SingleQuote = 39,
  Star = 42,
  Plus = 43,
  Comma = 44,
  Minus = 45,
  Dot = 46,
  Slash = 47,
  Zero = 48,
  Nine = 57,
  Colon = 58,
  OpenBracket = 91,
  Backslash = 92,
  CloseBracket = 93,
  LowerE = 101,
  LowerX = 120,
  OpenBrace = 123,
  CloseBrace = 125,
  ByteOrderMark = 0xfeff,
}

/** Turns an ASCII letter into lower case. */
const LOWER_CASE_BIT = 32;

const isDigit = (code: number): boolean => code >= Char.Zero && code <= Char.Nine;
const isLetter = (code: number): boolean => (code | LOWER_CASE_BIT) >= 97 && (code | LOWER_CASE_BIT) <= 122;
const isHex = (code: number): boolean => isDigit(code) || (isLetter(code) && (code | LOWER_CASE_BIT) <= 102);

export const JSON5_SPACE = /\s/;

/** Built on first use: Unicode classes take milliseconds to compile, and a literal would do so at start-up. */
let nameChars: { start: RegExp; part: RegExp } | undefined;

function isNameChar(char: string, isFirst: boolean): boolean {
  const unicodeClass = (extra: string): RegExp => new RegExp(`[\\p{L}\\p{Nl}$_${extra}]`, "u");
  nameChars ??= { start: unicodeClass(""), part: unicodeClass("\\p{Mn}\\p{Mc}\\p{Nd}\\p{Pc}\\u200c\\u200d") };
  return (isFirst ? nameChars.start : nameChars.part).test(char);
}

function hexEnd(codes: Uint16Array, start: number, count: number): number {
  for (let at = start; at < start + count; at++) if (!isHex(codes[at] as number)) return ~at;
  return start + count;
}

/** `start` is just after the backslash. */
function escapeEnd(codes: Uint16Array, start: number, length: number, json5: boolean): number {
  if (start === length) return ~start;
  const char = String.fromCharCode(codes[start] as number);
  if (char === "u") return hexEnd(codes, start + 1, 4);
  if (!json5) return '"\\/bfnrt'.includes(char) ? start + 1 : ~start;
  if (char === "x") return hexEnd(codes, start + 1, 2);
  if (char === "\r") return codes[start + 1] === Char.LineFeed ? start + 2 : start + 1;
  if (char === "0") return isDigit(codes[start + 1] as number) ? ~(start + 1) : start + 1;
  return isDigit(codes[start] as number) ? ~start : start + 1;
}

export function stringEnd(codes: Uint16Array, start: number, length: number, json5: boolean): number {
  const quote = codes[start];
  for (let at = start + 1; ; ) {
    const code = codes[at++] as number;
    if (code > Char.Backslash) continue;
    if (code === quote) return at;
    if (code === Char.Backslash) {
      at = escapeEnd(codes, at, length, json5);
      if (at < 0) return at;
    } else if (code < Char.Space) {
      // JSON5 allows every control character but a line break.
      const endsLine = at > length || code === Char.LineFeed || code === Char.Return;
      if (!json5 || endsLine) return ~(at - 1);
    }
  }
}

function digitsEnd(codes: Uint16Array, start: number): number {
  let at = start;
  while (isDigit(codes[at] as number)) at++;
  return at;
}

/** The end of as much of `word` as stands at `start`. */
export function matchEnd(codes: Uint16Array, start: number, word: string): number {
  let at = start;
  while (at - start < word.length && codes[at] === word.charCodeAt(at - start)) at++;
  return at;
}

/** JSON5's hexadecimal numbers, `NaN` and `Infinity`. `start` is after the sign. */
function specialNumberEnd(codes: Uint16Array, start: number): number {
  if (codes[start] === Char.Zero) {
    let at = start + 2;
    while (isHex(codes[at] as number)) at++;
    return at > start + 2 ? at : ~at;
  }
  const word = matchEnd(codes, start, "N") > start ? "NaN" : "Infinity";
  const end = matchEnd(codes, start, word);
  return end - start === word.length ? end : ~end;
}

function decimalEnd(codes: Uint16Array, start: number, json5: boolean): number {
  let at = codes[start] === Char.Zero ? start + 1 : digitsEnd(codes, start);
  const hasWhole = at > start;
  if (!hasWhole && !(json5 && codes[at] === Char.Dot)) return ~at;
  if (codes[at] === Char.Dot) {
    const fraction = at + 1;
    at = digitsEnd(codes, fraction);
    if (at === fraction && !(json5 && hasWhole)) return ~at;
  }
  if (((codes[at] as number) | LOWER_CASE_BIT) !== Char.LowerE) return at;
  at += codes[at + 1] === Char.Plus || codes[at + 1] === Char.Minus ? 2 : 1;
  const end = digitsEnd(codes, at);
  return end > at ? end : ~at;
}

export function numberEnd(codes: Uint16Array, start: number, json5: boolean): number {
  const at = codes[start] === Char.Minus || (json5 && codes[start] === Char.Plus) ? start + 1 : start;
  const isHexadecimal =
    json5 && codes[at] === Char.Zero && ((codes[at + 1] as number) | LOWER_CASE_BIT) === Char.LowerX;
  const isSpecial = isHexadecimal || (json5 && isLetter(codes[at] as number));
  const end = isSpecial ? specialNumberEnd(codes, at) : decimalEnd(codes, at, json5);
  if (end < 0) return end;
  const next = codes[end] as number;
  return isDigit(next) || isLetter(next) || next === Char.Dot ? ~end : end;
}

/** The end of a run of ASCII letters, which may be empty. */
export function wordEnd(codes: Uint16Array, start: number): number {
  let at = start;
  while (isLetter(codes[at] as number)) at++;
  return at;
}

export const isWord = (codes: Uint16Array, start: number, end: number, word: string): boolean =>
  end - start === word.length && matchEnd(codes, start, word) === end;

/** A JSON5 key without quotes. */
export function nameEnd(text: string, codes: Uint16Array, start: number): number {
  let at = start;
  while (at < text.length) {
    const escaped = text[at] === "\\";
    if (escaped && text[at + 1] !== "u") return ~(at + 1);
    const code = text.codePointAt(at) as number;
    const end = escaped ? hexEnd(codes, at + 2, 4) : at + (code > 0xffff ? 2 : 1);
    if (end < 0) return end;
    if (end === text.length && code >= 0xd800 && code < 0xdc00) return ~end;
    const char = String.fromCodePoint(escaped ? Number.parseInt(text.slice(at + 2, end), 16) : code);
    if (!isNameChar(char, at === start)) return at === start || escaped ? ~at : at;
    at = end;
  }
  return at;
}

const LINE_END = /[\n\r]/g;
const JSON5_LINE_END = /[\n\r\u2028\u2029]/g;

export function commentEnd(text: string, start: number, json5: boolean): number {
  const second = text.charCodeAt(start + 1);
  if (second === Char.Star) {
    const close = text.indexOf("*/", start + 2);
    return close < 0 ? ~text.length : close + 2;
  }
  if (second !== Char.Slash) return ~(start + 1);
  const lineEnd = json5 ? JSON5_LINE_END : LINE_END;
  lineEnd.lastIndex = start;
  return lineEnd.test(text) ? lineEnd.lastIndex - 1 : text.length;
}

/**
 * A few characters that leave the grammar in the same state as the unfinished token does. Scanning resumes on them,
 * so a token of any length costs linear time and no memory. A long string that ends in `\u00` becomes `"\u00`.
 */
export function abbreviate(token: string): string {
  const first = token.charAt(0);
  if (token.length <= 16) return token;
  if (first === "/") return token.slice(0, 2) + (token.endsWith("*") ? "*" : "");
  if (/[-+.\d]/.test(first)) return token.replace(/x/i.test(token) ? /([\da-f]{2})[\da-f]+/gi : /(\d\d)\d+/g, "$1");
  if (first !== '"' && first !== "'") return `a${token.slice(-8).replace(/^[\udc00-\udfff]/, "")}`;
  const backslash = token.lastIndexOf("\\");
  if (backslash < token.length - 6) return first;
  let run = 1;
  while (token[backslash - run] === "\\") run++;
  return run % 2 === 1 ? first + token.slice(backslash) : first;
}
