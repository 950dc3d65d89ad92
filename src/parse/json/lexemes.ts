/**
 * The extent of single JSON tokens. Each function returns the token's end, or `~offset` of the first character that
 * does not fit; an offset at the end of the text means that the token may go on in the next chunk.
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
  /** Turns an ASCII letter into lower case. */
  LowerCaseBit = 32,
  ByteOrderMark = 0xfeff,
}

const isDigit = (code: number): boolean => code >= Char.Zero && code <= Char.Nine;
const isLetter = (code: number): boolean => (code | Char.LowerCaseBit) >= 97 && (code | Char.LowerCaseBit) <= 122;
const isHex = (code: number): boolean => isDigit(code) || (isLetter(code) && (code | Char.LowerCaseBit) <= 102);
const codeAt = (text: string, at: number): number => (at < text.length ? text.charCodeAt(at) : 0);

export const JSON5_SPACE = /[\v\f\u2028\u2029\ufeff\p{Zs}]/u;
const NAME_START = /^[\p{L}\p{Nl}$_]/u;
const NAME_PART = /^[\p{L}\p{Nl}\p{Mn}\p{Mc}\p{Nd}\p{Pc}$\u200c-\u200d]/u;

function hexEnd(text: string, start: number, count: number): number {
  for (let at = start; at < start + count; at++) if (!isHex(codeAt(text, at))) return ~at;
  return start + count;
}

/** `start` is just after the backslash. */
function escapeEnd(text: string, start: number, json5: boolean): number {
  const char = text.charAt(start);
  if (char === "") return ~start;
  if (char === "u") return hexEnd(text, start + 1, 4);
  if (!json5) return '"\\/bfnrt'.includes(char) ? start + 1 : ~start;
  if (char === "x") return hexEnd(text, start + 1, 2);
  if (char === "\r") return text[start + 1] === "\n" ? start + 2 : start + 1;
  if (char === "0") return isDigit(codeAt(text, start + 1)) ? ~(start + 1) : start + 1;
  return isDigit(char.charCodeAt(0)) ? ~start : start + 1;
}

export function stringEnd(text: string, start: number, quote: number, json5: boolean): number {
  const { length } = text;
  for (let at = start + 1; at < length; ) {
    const code = text.charCodeAt(at++);
    if (code > Char.Backslash) continue;
    if (code === quote) return at;
    if (code === Char.Backslash) {
      at = escapeEnd(text, at, json5);
      if (at < 0) return at;
    } else if (code < Char.Space && (!json5 || code === Char.LineFeed || code === Char.Return)) return ~(at - 1);
  }
  return ~length;
}

function digitsEnd(text: string, start: number): number {
  const { length } = text;
  let at = start;
  while (at < length && isDigit(text.charCodeAt(at))) at++;
  return at;
}

/** JSON5's numbers without decimal digits. `start` is after the sign. */
function specialNumberEnd(text: string, start: number): number {
  let at = start;
  if (codeAt(text, at) === Char.Zero) {
    for (at += 2; isHex(codeAt(text, at)); ) at++;
    return at > start + 2 ? at : ~at;
  }
  const word = text[start] === "N" ? "NaN" : "Infinity";
  while (at - start < word.length && text[at] === word[at - start]) at++;
  return at - start === word.length ? at : ~at;
}

function decimalEnd(text: string, start: number, json5: boolean): number {
  let at = codeAt(text, start) === Char.Zero ? start + 1 : digitsEnd(text, start);
  const hasWhole = at > start;
  let code = codeAt(text, at);
  if (!hasWhole && !(json5 && code === Char.Dot)) return ~at;
  if (code === Char.Dot) {
    const fraction = at + 1;
    at = digitsEnd(text, fraction);
    if (at === fraction && !(json5 && hasWhole)) return ~at;
    code = codeAt(text, at);
  }
  if ((code | Char.LowerCaseBit) !== Char.LowerE) return at;
  code = codeAt(text, ++at);
  if (code === Char.Plus || code === Char.Minus) at++;
  const end = digitsEnd(text, at);
  return end > at ? end : ~at;
}

export function numberEnd(text: string, start: number, json5: boolean): number {
  const first = text.charCodeAt(start);
  const at = first === Char.Minus || (json5 && first === Char.Plus) ? start + 1 : start;
  const isHexadecimal = json5 && text[at] === "0" && (codeAt(text, at + 1) | Char.LowerCaseBit) === Char.LowerX;
  const isSpecial = isHexadecimal || (json5 && isLetter(codeAt(text, at)));
  const end = isSpecial ? specialNumberEnd(text, at) : decimalEnd(text, at, json5);
  if (end < 0) return end;
  const next = codeAt(text, end);
  return isDigit(next) || isLetter(next) || next === Char.Dot ? ~end : end;
}

/** The end of a run of ASCII letters, which may be empty. */
export function wordEnd(text: string, start: number): number {
  let at = start;
  while (isLetter(codeAt(text, at))) at++;
  return at;
}

/** A JSON5 key without quotes. */
export function nameEnd(text: string, start: number): number {
  let at = start;
  while (at < text.length) {
    const escaped = text[at] === "\\";
    if (escaped && text[at + 1] !== "u") return ~(at + 1);
    const code = text.codePointAt(at) as number;
    const end = escaped ? hexEnd(text, at + 2, 4) : at + (code > 0xffff ? 2 : 1);
    if (end < 0) return end;
    if (end === text.length && code >= 0xd800 && code < 0xdc00) return ~end;
    const char = String.fromCodePoint(escaped ? Number.parseInt(text.slice(at + 2, end), 16) : code);
    if (!(at === start ? NAME_START : NAME_PART).test(char)) return at === start || escaped ? ~at : at;
    at = end;
  }
  return at;
}

const LINE_END = /[\n\r]/g;
const JSON5_LINE_END = /[\n\r\u2028\u2029]/g;

export function commentEnd(text: string, start: number, json5: boolean): number {
  const second = codeAt(text, start + 1);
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
 * so a token of any length costs linear time and no memory.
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
