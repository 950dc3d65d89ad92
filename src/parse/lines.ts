import type { Skeleton } from "./skeleton.js";
/** Lines and columns. LF, CRLF and CR all end a line. */

export const BOM = "\ufeff";

export const isBreak = (char: string | undefined): boolean => char === "\n" || char === "\r";

/** The offset where the line holding `offset` starts, after a byte order mark. */
export function lineStart(text: Skeleton, offset: number): number {
  let at = offset;
  while (at > 0 && !isBreak(text.charAt(at - 1))) at--;
  return at === 0 && offset > 0 && text.charAt(0) === BOM ? 1 : at;
}

/** The offset of the next line break, or the end of the text. */
export function lineEnd(text: Skeleton, offset: number): number {
  let at = offset;
  while (at < text.length && !isBreak(text.charAt(at))) at++;
  return at;
}

/** The line break at `offset`, or "". */
export function breakAt(text: Skeleton, offset: number): string {
  if (text.charAt(offset) === "\r") return text.charAt(offset + 1) === "\n" ? "\r\n" : "\r";
  return text.charAt(offset) === "\n" ? "\n" : "";
}

export function skipSpaces(text: Skeleton, offset: number): number {
  let at = offset;
  while (text.charAt(at) === " " || text.charAt(at) === "\t") at++;
  return at;
}

/** The offset of the spaces and tabs that end at `offset`. */
export function skipSpacesBack(text: Skeleton, offset: number): number {
  let at = offset;
  while (text.charAt(at - 1) === " " || text.charAt(at - 1) === "\t") at--;
  return at;
}

export const columnOf = (text: Skeleton, offset: number): number => offset - lineStart(text, offset);

/** The white space before `offset`, if nothing else stands before it on its line. */
export function indentBefore(text: Skeleton, offset: number): string | undefined {
  const at = skipSpacesBack(text, offset);
  const startsText = at === 0 || (at === 1 && text.charAt(0) === BOM);
  return startsText || isBreak(text.charAt(at - 1)) ? text.slice(at, offset) : undefined;
}

export const hasBreak = (text: string): boolean => text.includes("\n") || text.includes("\r");

/** A skeleton is searched this much at a time, since it may not be one string. */
const SEARCH_LENGTH = 2 ** 14;

/** The text's first line break; LF if it has none. */
export function lineBreakOf(text: Skeleton): string {
  for (let at = 0; at < text.length; at += SEARCH_LENGTH) {
    const found = text.slice(at, at + SEARCH_LENGTH).search(/[\r\n]/);
    if (found >= 0) return breakAt(text, at + found);
  }
  return "\n";
}

export const spaces = (count: number): string => " ".repeat(Math.max(0, count));
