/** A guess at what a line of block YAML is made of, without reading the lines around it. */
import { BOM, isBreak, lineEnd, skipSpaces } from "../../lines.js";

/** A line that is not blank. `from`, `to` and `valueStart` are offsets in the whole text. */
export interface LineShape {
  readonly from: number;
  readonly to: number;
  readonly indent: number;
  readonly isComment: boolean;
  /** Whether it starts with `---` or `...`. */
  readonly isMarker: boolean;
  readonly startsWithDash: boolean;
  readonly hasKey: boolean;
  /** The column of its key, or else of its last dash; -1 after a marker, and undefined if it has none of them. */
  readonly column: number | undefined;
  /** Where its value starts, after its dashes, key, anchor and tag. */
  readonly valueStart: number;
  /** The text from `valueStart` on, without a comment. */
  readonly value: string;
}

export const isQuote = (char: string | undefined): boolean => char === '"' || char === "'";

export const isOpeningBracket = (char: string | undefined): boolean => char === "[" || char === "{";

export const isBlockHeader = (value: string): boolean => /^[|>][-+\d]{0,2}$/.test(value);

const endsWord = (char: string | undefined): boolean => char === undefined || char === " " || char === "\t";

/** The end of the quoted scalar at `start`, or -1. */
export function quotedEnd(text: string, start: number): number {
  const quote = text[start];
  for (let at = start + 1; at < text.length; at++) {
    if (quote === '"' ? text[at] === "\\" : text.startsWith("''", at)) at++;
    else if (text[at] === quote) return at + 1;
  }
  return -1;
}

function afterProperties(line: string, start: number): number {
  let at = start;
  while (line[at] === "&" || line[at] === "!") {
    while (!endsWord(line[at])) at++;
    at = skipSpaces(line, at);
  }
  return at;
}

/** The colon after a key that starts at `start`, or -1. */
function colonOf(line: string, start: number): number {
  if (isOpeningBracket(line[start]) || line[start] === "#") return -1;
  const from = isQuote(line[start]) ? quotedEnd(line, start) : start;
  const distance = from < 0 ? -1 : line.slice(from).search(/:(?![^ \t])|[ \t]#/);
  return distance >= 0 && line[from + distance] === ":" ? from + distance : -1;
}

export function shapeOfLine(text: string, from: number, to: number): LineShape {
  const line = text.slice(from, to);
  const indent = skipSpaces(line, 0);
  const isMarker = /^(?:---|\.\.\.)(?![^ \t])/.test(line);
  let column = isMarker ? -1 : undefined;
  let at = isMarker ? skipSpaces(line, 3) : indent;
  while (/[-?:]/.test(line.charAt(at)) && endsWord(line[at + 1])) {
    column = at;
    at = skipSpaces(line, at + 1);
  }
  const colon = colonOf(line, afterProperties(line, at));
  if (colon >= 0) {
    column = at;
    at = skipSpaces(line, colon + 1);
  }
  at = afterProperties(line, at);
  const rest = line.slice(at);
  const comment = rest.search(/(?<![^ \t])#/);
  return {
    from,
    to,
    indent,
    isComment: line[indent] === "#",
    isMarker,
    startsWithDash: line[indent] === "-" && endsWord(line[indent + 1]),
    hasKey: colon >= 0,
    column,
    valueStart: from + at,
    value: (comment < 0 ? rest : rest.slice(0, comment)).trimEnd(),
  };
}

/** The first line that is not blank, from `offset` on, which is the start or the end of a line. */
export function nextLine(text: string, offset: number): LineShape | undefined {
  let from = offset === 0 && text.startsWith(BOM) ? 1 : offset;
  for (let at = skipSpaces(text, from); at < text.length; at = skipSpaces(text, from)) {
    if (!isBreak(text[at])) return shapeOfLine(text, from, lineEnd(text, at));
    from = at + 1;
  }
  return undefined;
}
