/** Repairs for a string that lacks a quote in the middle of a line, and so takes in the members after it. */
import type { Line } from "../../broken/line.js";
import { type LineToken, lineTokens, missingClosers } from "../../broken/line-tokens.js";
import { insertion } from "../../repair/patched-text.js";
import { type Repair, stretchRepair, type Words } from "../../repair/repair.js";

const NO_CLOSING_QUOTE: Words = { code: "INVALID_STRING", message: "This string lacks its closing quote" };
const NO_OPENING_QUOTE: Words = { code: "INVALID_STRING", message: "This string lacks its opening quote" };

/** Takes the place of a key or value that is missing or makes no sense. */
export const FILLER_STRING = '""';

/** How many places in a string are tried as its end. */
const MAX_ENDS = 8;

/** How many brackets the line leaves open with a quote put in at `at`, or undefined if it leaves a string open. */
function openBracketsWith(line: Line, at: number, quote: string): number | undefined {
  const content = line.text.slice(line.start, at) + quote + line.text.slice(at, line.end);
  const tokens = lineTokens(content, 0, content.length, false);
  return tokens.at(-1)?.type === "open quote" ? undefined : missingClosers(tokens).length;
}

/**
 * Closes a string before a comma, colon or closing bracket in it. The places that leave the fewest brackets open come
 * first, and of those the latest. All are then tried again with a value added, in case the string is a key.
 */
function closings(line: Line, string: LineToken): Repair[] {
  const quote = line.text.charAt(string.start);
  const marks = [...line.text.slice(string.start, string.end).matchAll(/(?<! ) *[,:\]}]/g)];
  const ends = marks.slice(-MAX_ENDS).flatMap(({ index }) => {
    const at = string.start + index;
    const openBrackets = openBracketsWith(line, at, quote);
    // A string that runs to the end of a line with open brackets may just be cut off.
    if (openBrackets === undefined || (openBrackets > 0 && string.type === "open quote")) return [];
    return { at, openBrackets };
  });
  ends.sort((a, b) => a.openBrackets - b.openBrackets || b.at - a.at);
  return [[], [`:${FILLER_STRING}`]].flatMap((values) =>
    ends.map(({ at }) => ({
      patches: [insertion(at, quote), ...values.map((value) => insertion(at, value))],
      fault: { ...NO_CLOSING_QUOTE, offset: string.start, end: at },
    })),
  );
}

/** Takes the text from `offset` up to a closing quote for a string that lacks its opening quote. */
function openings(line: Line, offset: number): Repair[] {
  const text = /^[^"',:[\]{}]+(?="\s*(?:[,:\]}]|$))/.exec(line.text.slice(offset, line.end))?.[0];
  return text === undefined ? [] : [stretchRepair(offset, offset + text.length + 1, FILLER_STRING, NO_OPENING_QUOTE)];
}

/** The repairs for a fault at `offset`. `tokens` are those of its line. */
export function quoteRepairs(line: Line, tokens: readonly LineToken[], offset: number): Repair[] {
  const string = tokens.findLast(({ type, start }) => start <= offset && (type === "quoted" || type === "open quote"));
  const isInString = string !== undefined && offset < string.end;
  return [...(string ? closings(line, string) : []), ...(isInString ? [] : openings(line, offset))];
}
