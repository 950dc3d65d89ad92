/**
 * Decides who owns the lines below a half-typed line. That line does, unless they fit in just as well without it.
 *
 *     web:                web:
 *       labels              port: 80
 *         tier: a         ima
 *                           tier: a
 *
 * On the left, `labels` owns `tier`, which would be too deep without it. On the right, `ima` does not, since `tier`
 * lines up with `port`.
 */
import type { Line } from "../../broken/line.js";
import {
  endsWithKey,
  innerColumn,
  interrupts,
  isMarker,
  keyOnLine,
  linesAbove,
  linesFrom,
  startsItem,
  wouldAdopt,
} from "./indentation.js";

const ENDS_IN_BLOCK_INDICATOR = /[|>][-+\d]{0,2}$/;

/** The keys of the map at `column` that `line` interrupts, on one side of it. */
function keysAt(column: number, line: Line, step: "previous" | "next"): string[] {
  const keys: string[] = [];
  for (const other of linesFrom(line, step)) {
    const startsMap = other.indent < column;
    if (isMarker(other) || (startsMap && step === "next")) break;
    if (innerColumn(other) === column) keys.push(keyOnLine(other) ?? "");
    if (startsMap) break;
  }
  return keys.filter((key) => key !== "");
}

/** Whether a map would have a key twice if the lines on both sides of `line` were joined. */
export function separatesEqualKeys(line: Line): boolean {
  const column = line.next()?.indent ?? 0;
  const above = keysAt(column, line, "previous");
  return keysAt(column, line, "next").some((key) => above.includes(key));
}

/** Whether this text writes a list's dashes in the column of its key, judging by a list near `line`. */
function hasFlushLists(line: Line): boolean {
  for (const other of [...linesFrom(line, "previous"), ...linesFrom(line, "next")]) {
    const item = other.next();
    if (item && endsWithKey(other) && startsItem(item)) return item.indent === innerColumn(other);
  }
  return false;
}

/** Whether `next` would fit in as a further member of a collection above `line`. */
function fitsAsSibling(line: Line, next: Line): boolean {
  const isSibling = (other: Line): boolean =>
    startsItem(next) ? startsItem(other) && other.indent === next.indent : innerColumn(other) === next.indent;
  // A blank line or a comment sets a new block apart.
  const startsBlock = next.indent > line.indent && line.previous()?.to !== line.from;
  return !startsBlock && linesAbove(line).some(isSibling) && !separatesEqualKeys(line);
}

export function ownsLinesBelow(line: Line): boolean {
  const previous = line.previous();
  const next = line.next();
  if (!next || !wouldAdopt(line)) return false;
  const isDeeper = next.indent > line.indent;
  if (!previous || isMarker(previous)) return isDeeper;
  // A bare word after a dash is a first key, if the next line lines up with it or could be its value.
  const isItemKey = /^- +\w/.test(line.content) && keyOnLine(line) === undefined;
  if (isItemKey && next.indent === innerColumn(line)) return true;
  if (interrupts(line)) return line.indent > innerColumn(previous) && (isDeeper || hasFlushLists(line));
  if (isItemKey && next.indent > innerColumn(line)) return true;
  const header = linesAbove(line).find(({ content }) => ENDS_IN_BLOCK_INDICATOR.test(content));
  const fitsAsText = header !== undefined && next.indent >= (header.next()?.indent ?? 0);
  return !fitsAsText && !fitsAsSibling(line, next);
}
