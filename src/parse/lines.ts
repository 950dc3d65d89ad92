/** Lines and columns. LF, CRLF and CR all end a line. */

export const BOM = "\ufeff";

export const isBreak = (char: string | undefined): boolean => char === "\n" || char === "\r";

/** The offset where the line holding `offset` starts, after a byte order mark. */
export function lineStart(text: string, offset: number): number {
  let at = offset;
  while (at > 0 && !isBreak(text[at - 1])) at--;
  return at === 0 && offset > 0 && text[0] === BOM ? 1 : at;
}

/** The offset of the next line break, or the end of the text. */
export function lineEnd(text: string, offset: number): number {
  let at = offset;
  while (at < text.length && !isBreak(text[at])) at++;
  return at;
}

/** The line break at `offset`, or "". */
export function breakAt(text: string, offset: number): string {
  if (text[offset] === "\r") return text[offset + 1] === "\n" ? "\r\n" : "\r";
  return text[offset] === "\n" ? "\n" : "";
}

export function skipSpaces(text: string, offset: number): number {
  let at = offset;
  while (text[at] === " " || text[at] === "\t") at++;
  return at;
}

/** The offset of the spaces and tabs that end at `offset`. */
export function skipSpacesBack(text: string, offset: number): number {
  let at = offset;
  while (text[at - 1] === " " || text[at - 1] === "\t") at--;
  return at;
}

export const columnOf = (text: string, offset: number): number => offset - lineStart(text, offset);

/** The white space before `offset`, if nothing else stands before it on its line. */
export function indentBefore(text: string, offset: number): string | undefined {
  const at = skipSpacesBack(text, offset);
  const startsText = at === 0 || (at === 1 && text[0] === BOM);
  return startsText || isBreak(text[at - 1]) ? text.slice(at, offset) : undefined;
}

export const hasBreak = (text: string): boolean => text.includes("\n") || text.includes("\r");

/** The text's first line break; LF if it has none. */
export function lineBreakOf(text: string): string {
  return /\r\n?|\n/.exec(text)?.[0] ?? "\n";
}

export const spaces = (count: number): string => " ".repeat(Math.max(0, count));
