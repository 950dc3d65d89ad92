/** Finds the end of a document without reading it, which works because no scalar can hold a line with a marker. */
import { afterLine } from "../stream.js";

/** A line that comes before a document: blank, a comment, a directive or `...`. */
const PRELUDE_LINE = /\ufeff?(?:%|[ \t]*(?:#|\r?\n|$))|\.\.\.(?:[ \t\r\n]|$)/y;
const MARKER_LINE = /\n(?:---|\.\.\.)(?=[ \t\r\n]|$)/g;

/** The start of the first line from `offset` on that is a document's `---` or content. */
function skipPrelude(text: string, offset: number): number {
  let at = offset;
  for (; at < text.length; at = afterLine(text, at)) {
    PRELUDE_LINE.lastIndex = at;
    if (!PRELUDE_LINE.test(text)) break;
  }
  return at;
}

/** Where the document after the one at `from` starts, or the end of the text. */
export function documentEnd(text: string, from: number): number {
  MARKER_LINE.lastIndex = skipPrelude(text, from);
  const marker = MARKER_LINE.exec(text);
  if (!marker) return text.length;
  const next = skipPrelude(text, marker.index + 1);
  if (next === text.length) return next;
  // The lines up to the last `...` stay with the document, unless a directive has begun the next one.
  let end = marker.index + 1;
  for (let at = end; at < next && text[at] !== "%"; at = afterLine(text, at)) {
    if (text.startsWith("...", at)) end = afterLine(text, at);
  }
  return end;
}
