/** What the indentation of a line tells about it. */
import type { Line } from "../../broken/line.js";

/** How many lines are looked at in one direction. */
const REACH = 200;

export const isMarker = (line: Line): boolean => /^(?:---|\.\.\.)(?:\s|$)/.test(line.content);

export const startsItem = (line: Line): boolean => /^-(?:\s|$)/.test(line.content);

export const hasColon = (line: Line): boolean => /:(?:\s|$)/.test(line.content);

/** Whether the line ends with a key's colon, apart from an anchor, a tag and a comment. */
export const endsWithKey = (line: Line): boolean => /:(?: +[&!]\S*){0,2}(?: +#.*)?$/.test(line.content.slice(-REACH));

export const keyOnLine = (line: Line): string | undefined =>
  /^(?:- +)*(.*?):(?:\s|$)/.exec(line.content.slice(0, REACH))?.[1];

/** The lines with content on one side of `line`, the nearest first. */
export function* linesFrom(line: Line, step: "previous" | "next"): Generator<Line> {
  let other = line[step]();
  for (let count = 0; other && count < REACH; count++) {
    yield other;
    other = other[step]();
  }
}

/** The line before `line`, and those that it is nested in, up to the first that is less indented than `line`. */
export function linesAbove(line: Line): Line[] {
  const lines: Line[] = [];
  let indent = Number.POSITIVE_INFINITY;
  for (const above of linesFrom(line, "previous")) {
    if (above.indent < indent) lines.push(above);
    indent = Math.min(indent, above.indent);
    if (indent < line.indent || indent === 0) break;
  }
  return lines;
}

/** The column of the first key or value after a line's dashes. */
export const innerColumn = (line: Line): number => line.indent + (/^(?:- +)*/.exec(line.content)?.[0].length ?? 0);

/** The column of a line's key, or else of its dash. Its value must be to the right of that. */
export const ownerColumn = (line: Line): number => (keyOnLine(line) === undefined ? line.indent : innerColumn(line));

/** Whether the next line could be the value of this one, if this one were a key at `indent`. */
export function wouldAdopt(line: Line, indent = line.indent): boolean {
  const next = line.next();
  if (!next) return false;
  return next.indent > indent || (next.indent === indent && startsItem(next) && !startsItem(line));
}

/** Whether the line stands between a key and what could be that key's value. */
export function interrupts(line: Line): boolean {
  const previous = line.previous();
  return previous !== undefined && endsWithKey(previous) && wouldAdopt(line, innerColumn(previous));
}
