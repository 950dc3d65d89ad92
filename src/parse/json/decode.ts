/** The values of tokens that the scanner has accepted. */
import { exactInteger, numberFrom } from "../../model/values/scalars/numbers.js";
import type { JsonScalar } from "../../model/values/types.js";
import { Kind } from "../nodes.js";
import type { Skeleton } from "../skeleton.js";
import { Char } from "./lexemes.js";

const ANY_ESCAPE = /\\(?:u([\da-fA-F]{4})|x([\da-fA-F]{2})|(\r\n|.))/gs;
const SHORT_ESCAPES: Record<string, string> = { b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v", 0: "\0" };

function unescapeOne(_: string, unit?: string, byte?: string, char?: string): string {
  if (char === undefined) return String.fromCharCode(Number.parseInt(unit ?? byte ?? "", 16));
  return /[\n\r\u2028\u2029]/.test(char) ? "" : (SHORT_ESCAPES[char] ?? char);
}

export function decodeString(text: Skeleton, kind: Kind, start: number, end: number, json5: boolean): string {
  const body = kind === Kind.Plain ? text.slice(start, end) : text.slice(start + 1, end - 1);
  if (!body.includes("\\")) return body;
  return json5 || /[\t\n\r]/.test(body) ? body.replace(ANY_ESCAPE, unescapeOne) : JSON.parse(text.slice(start, end));
}

function decodeNumber(text: Skeleton, start: number, end: number, json5: boolean): number | bigint {
  if (end - start < 10) {
    let [value, at] = [0, start];
    for (; at < end; at++) {
      const digit = text.charCodeAt(at) - Char.Zero;
      if (digit < 0 || digit > 9) break;
      value = value * 10 + digit;
    }
    if (at === end) return value;
  }
  const literal = text.slice(start, end);
  if (end - start < 10 && literal.endsWith("Infinity")) return Number(literal);
  return json5 && /x/i.test(literal) ? exactInteger(literal) : numberFrom(literal);
}

export function decodeScalar(text: Skeleton, kind: Kind, start: number, end: number, json5: boolean): JsonScalar {
  if (kind === Kind.Number) return decodeNumber(text, start, end, json5);
  if (kind <= Kind.Plain) return decodeString(text, kind, start, end, json5);
  if (kind === Kind.True || kind === Kind.False) return kind === Kind.True;
  if (kind === Kind.Null || start === end) return null;
  return brokenText(text.slice(start, end));
}

/** The value of a broken scalar: its text, without the quotes that it has at either end. */
export function brokenText(typed: string): string {
  return /^["']/.test(typed) ? typed.replace(/^(["'])(.*?)\1?$/s, "$2") : typed.replace(/^([^"]*)"$/, "$1");
}
