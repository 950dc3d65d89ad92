/** What a line of JSON and its neighbours tell about its place. */
import type { Line } from "../../broken/line.js";
import { type LineToken, lineTokens } from "../../broken/line-tokens.js";

export const jsonTokensOf = (line: Line): LineToken[] => lineTokens(line.text, line.start, line.end, false);

export const startsWithCloser = (line: Line): boolean => /^[\]}]/.test(line.content);

/** The line that should open the collection which `line` is in or closes, by their indentation. */
export function openerByIndent(line: Line): Line | undefined {
  const limit = startsWithCloser(line) ? line.indent + 1 : line.indent;
  let above = line.previous();
  while (above && above.indent >= limit) above = above.previous();
  return above;
}

export function isLastMember(line: Line): boolean {
  const next = line.next();
  return !next || startsWithCloser(next);
}

/** Whether the next line would close an empty collection that this one opens. */
export function isClosedRightBelow(line: Line): boolean {
  const next = line.next();
  return next?.indent === line.indent && startsWithCloser(next);
}
