/** What lenient reading accepts beyond JSON. As in `lexemes.ts`, each function returns a token's end or `~offset`. */
import type { Fault } from "../source-text.js";
import { matchEnd, wordEnd } from "./lexemes.js";

export const DEPARTURES = {
  nonFinite: "Standard JSON has no NaN or Infinity",
  control: "Standard JSON has no line break or tab inside a string; it writes \\n and \\t",
  adjacent: "JSON Lines has a line end between two values",
} as const;

export type Departure = keyof typeof DEPARTURES;

export interface DepartureFault extends Fault {
  readonly kind: Departure;
}

/** `NaN`, `Infinity` and `-Infinity`, as Python writes them. `start` is after any sign. */
export function nonFiniteEnd(codes: Uint16Array, start: number, hasSign: boolean): number {
  const word = !hasSign && matchEnd(codes, start, "N") > start ? "NaN" : "Infinity";
  const end = matchEnd(codes, start, word);
  return end - start === word.length && wordEnd(codes, end) === end ? end : ~end;
}

// biome-ignore lint/suspicious/noControlCharactersInRegex: all but tabs and line breaks stay refused
const STRING_STOP = /["\\\0-\x08\v\f\x0e-\x1f]/g;
const AFTER_BACKSLASH = /["\\/bfnrt]|u[\da-fA-F]{4}/y;
const CUT_ESCAPE = /(?:u[\da-fA-F]{0,3})?$/y;
const AFTER_VALUE = /\s*(?:[,\]}]|\/[/*]|$)/y;

function matchesAt(pattern: RegExp, text: string, at: number): boolean {
  pattern.lastIndex = at;
  return pattern.test(text);
}

/** Where the string at `start` ends if line breaks and tabs stand for themselves. */
function closingEnd(text: string, start: number): number {
  for (let at = start + 1; matchesAt(STRING_STOP, text, at); at = AFTER_BACKSLASH.lastIndex) {
    const stop = STRING_STOP.lastIndex - 1;
    if (text[stop] === '"') return stop + 1;
    if (text[stop] !== "\\") return ~stop;
    if (matchesAt(CUT_ESCAPE, text, stop + 1)) break;
    if (!matchesAt(AFTER_BACKSLASH, text, stop + 1)) return ~(stop + 1);
  }
  return ~text.length;
}

/** A string that goes over lines must end where a value can. Otherwise its closing quote was likely forgotten. */
export function looseStringEnd(text: string, start: number, isKey: boolean, isLast: boolean): number {
  const end = closingEnd(text, start);
  if (end === ~text.length && !isLast) return end;
  const firstBreak = text.slice(start, end < 0 ? ~end : end).search(/[\r\n]/);
  if (firstBreak < 0) return end;
  return end >= 0 && !isKey && matchesAt(AFTER_VALUE, text, end) ? end : ~(start + firstBreak);
}
