import { Char, endsLine } from "../chars.js";
import { type Cursor, DECLINED } from "./cursor.js";

const HEADER = /[|>](?:[-+][1-9]?|[1-9][-+]?)?/y;

/** The indentation of the first line with text from `offset` on, or -1. Declines if a blank line before it is wider. */
function firstIndent(cursor: Cursor, offset: number, column: number): number {
  let widest = 0;
  for (let lineStart = offset; lineStart < cursor.text.length; ) {
    const at = cursor.afterSpaces(lineStart);
    const width = at - lineStart;
    if (!endsLine(cursor.codeAt(at))) {
      if (width > column && width < widest) throw DECLINED;
      return width;
    }
    widest = Math.max(widest, width);
    lineStart = cursor.afterLine(at);
  }
  return -1;
}

/** Scans a literal or folded scalar in the collection at `column`, up to the next line with content. */
export function scanBlockScalar(cursor: Cursor, column: number): void {
  const { text, at: start } = cursor;
  HEADER.lastIndex = start;
  const header = HEADER.exec(text)?.[0] ?? "";
  const headerEnd = start + header.length;
  const keeps = header.includes("+");
  const step = header.length > 1 ? Number(/\d/.exec(header)?.[0] ?? 0) : 0;
  cursor.at = headerEnd;
  if (!cursor.atLineEnd()) throw DECLINED;

  let lineStart = cursor.afterLine(headerEnd);
  const first = firstIndent(cursor, lineStart, column);
  const hasText = first > column;
  const detectedIndent = hasText ? first : column + 1;
  const indent = step > 0 ? Math.max(column, 0) + step : detectedIndent;
  const isUnusual = hasText ? first < indent || indent === 0 : keeps || step > 0;
  if (isUnusual) throw DECLINED;

  let end = headerEnd;
  while (lineStart < text.length) {
    const at = cursor.afterSpaces(lineStart);
    const width = at - lineStart;
    const next = cursor.afterLine(at);
    if (endsLine(cursor.codeAt(at))) {
      // `yaml` has its own ways with two kinds of blank line. It measures a wide one against the first line of text
      // rather than the header's indentation, and it treats a last one without a line break differently.
      const isMeasuredDifferently = width > indent && first > indent;
      if (isMeasuredDifferently || (keeps && at === text.length)) throw DECLINED;
      if (keeps || (hasText && width > indent)) end = at;
    } else if (width >= indent) {
      end = cursor.codeAt(next - 1) === Char.LineFeed ? next - 1 : next;
      if (cursor.codeAt(end - 1) === Char.Return) end--;
    } else if (cursor.codeAt(at) === Char.Tab) throw DECLINED;
    else break;
    lineStart = next;
  }
  cursor.sink.blockScalar(start, end, headerEnd, indent);
  cursor.enterLine(lineStart);
}
