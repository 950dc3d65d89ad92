/** What the indentation of a line tells about it. */
import type { Line } from "../../repair/line.js";

/** How many lines are looked at in one direction. */
const REACH = 200;

const USUAL_STEP = 2;

export const isMarker = (line: Line): boolean => /^(?:---|\.\.\.)(?:\s|$)/.test(line.content);

export const startsItem = (line: Line): boolean => /^-(?:\s|$)/.test(line.content);

export const awaitsValue = (line: Line): boolean => /:(?: +[&!]\S*){0,2}(?: +#.*)?$/.test(line.content.slice(-REACH));

export const keyOf = (line: Line): string | undefined =>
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
export const ownerColumn = (line: Line): number => (keyOf(line) === undefined ? line.indent : innerColumn(line));

/** The indentations that would line up `line` with its neighbours, the nearest first. */
export function likelyIndents(line: Line): number[] {
  const above = linesAbove(line);
  const [previous] = above;
  const next = line.next();
  const indents = above.flatMap((other) => [innerColumn(other), other.indent]);
  if (next) indents.unshift(next.indent);
  if (previous && awaitsValue(previous)) indents.push(innerColumn(previous) + USUAL_STEP);
  if (!previous) indents.push(0);
  const hasTab = line.text.slice(line.from, line.start).includes("\t");
  const distance = (indent: number): number => (hasTab ? -indent : Math.abs(indent - line.indent));
  return [...new Set(indents)]
    .filter((indent) => hasTab || indent !== line.indent)
    .sort((a, b) => distance(a) - distance(b));
}

/** Whether the line, at `indent`, could take the next one from the entry above. */
export function wouldAdopt(line: Line, indent = line.indent): boolean {
  const next = line.next();
  if (!next) return false;
  return next.indent > indent || (next.indent === indent && startsItem(next) && !startsItem(line));
}

/** Whether the line stands between a key and what could be that key's value. */
export function interrupts(line: Line): boolean {
  const previous = line.previous();
  return previous !== undefined && awaitsValue(previous) && wouldAdopt(line, innerColumn(previous));
}

function hasRareIndent(line: Line): boolean {
  for (const step of ["previous", "next"] as const) {
    for (const other of linesFrom(line, step)) if (other.indent === line.indent) return false;
  }
  return line.indent > 0;
}

/** How sure it is that the line's indentation is wrong; 0 if nothing speaks for that. */
export function oddness(line: Line): number {
  const isRare = hasRareIndent(line);
  const isOffStep = line.indent % USUAL_STEP !== 0;
  if (isRare && isOffStep) return 4;
  const previous = line.previous();
  if (!previous) return line.indent > (line.next()?.indent ?? 0) ? 3 : 0;
  if (interrupts(line)) {
    const isBelowKey = line.indent > innerColumn(previous);
    if (!isBelowKey) return awaitsValue(line) || startsItem(line) ? 1 : 3;
    // The first of a key's lines is deeper than the second.
    if (line.indent > (line.next()?.indent ?? 0)) return 3;
  }
  const isFirstChild = awaitsValue(previous) && line.indent > previous.indent;
  return (isRare && !isFirstChild) || isOffStep ? 2 : 0;
}
