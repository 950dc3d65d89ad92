import { longestRising } from "../base/matching.js";
import { isBreak } from "../parse/lines.js";
import type { Skeleton } from "../parse/skeleton.js";
import type { Span } from "../parse/spans.js";

/** Replaces `length` UTF-16 units at `offset` with `text`. */
export interface TextEdit {
  readonly offset: number;
  readonly length: number;
  readonly text: string;
}

/** New text, or a stretch of the source. */
export type Piece = string | Span;

export const pieceText = (piece: Piece, source: Skeleton): string =>
  typeof piece === "string" ? piece : source.slice(piece.from, piece.to);

/** Applies sorted, disjoint edits. */
export function applyEdits(text: string, edits: readonly TextEdit[]): string {
  let at = 0;
  const parts = edits.map((edit) => {
    const kept = text.slice(at, edit.offset);
    at = edit.offset + edit.length;
    return kept + edit.text;
  });
  return parts.join("") + text.slice(at);
}

/** Applies sorted edits to the text that `pieces` make up, and keeps track of what is still source. */
export function editPieces(pieces: readonly Piece[], edits: readonly TextEdit[]): Piece[] {
  const result: Piece[] = [];
  let [start, at, next] = [0, 0, 0];
  for (const piece of pieces) {
    const end = start + (typeof piece === "string" ? piece.length : piece.to - piece.from);
    const keepUntil = (stop: number): void => {
      if (stop <= at) return;
      const [from, to] = [at - start, stop - start];
      result.push(typeof piece === "string" ? piece.slice(from, to) : { from: piece.from + from, to: piece.from + to });
      at = stop;
    };
    for (let edit = edits[next]; edit && edit.offset <= end; edit = edits[++next]) {
      keepUntil(edit.offset);
      result.push(edit.text);
      at = Math.max(at, edit.offset + edit.length);
    }
    keepUntil(end);
    start = end;
  }
  return result;
}

const isSeparator = (char: string | undefined): boolean => char !== undefined && " \t\r\n,".includes(char);

/** How much of the common start (`step` 1) or end (-1) is whole lines and separators. Tokens are never cut. */
function sharedLength(old: string, text: string, step: 1 | -1): number {
  let shared = 0;
  for (let count = 0; count < old.length && count < text.length; count++) {
    const at = step > 0 ? count : -count - 1;
    const char = old.at(at);
    if (char !== text.at(at)) break;
    if (isBreak(char) || (shared === count && isSeparator(char))) shared = count + 1;
  }
  const splitsCrlf = (side: string): boolean => {
    const cut = step > 0 ? shared : side.length - shared;
    return side[cut - 1] === "\r" && side[cut] === "\n";
  };
  return shared > 0 && (splitsCrlf(old) || splitsCrlf(text)) ? shared - 1 : shared;
}

/** What `old` and `text` share at their start and their end. If the two overlap, the end wins when it is longer. */
function sharedEnds(old: string, text: string): { head: number; tail: number } {
  const head = sharedLength(old, text, 1);
  const tail = sharedLength(old.slice(head), text.slice(head), -1);
  const longestTail = sharedLength(old, text, -1);
  return longestTail > head + tail ? { head: 0, tail: longestTail } : { head, tail };
}

function smallestEdit(offset: number, old: string, text: string): TextEdit {
  const { head, tail } = sharedEnds(old, text);
  return { offset: offset + head, length: old.length - head - tail, text: text.slice(head, text.length - tail) };
}

/** The edits that turn a stretch of the source into `pieces`, leaving the most pieces where they are. */
export function editsFrom(pieces: readonly Piece[], source: string, whole: Span): TextEdit[] {
  const staying = new Set(longestRising(pieces.map((piece) => (typeof piece === "string" ? -1 : piece.from))));
  const edits: TextEdit[] = [];
  let at = whole.from;
  let text = "";
  const replaceUntil = (end: number): void => {
    const old = source.slice(at, end);
    if (old !== text) edits.push(smallestEdit(at, old, text));
    text = "";
  };
  pieces.forEach((piece, index) => {
    if (typeof piece !== "string" && staying.has(index) && piece.from >= at) {
      replaceUntil(piece.from);
      at = piece.to;
    } else text += pieceText(piece, source);
  });
  replaceUntil(whole.to);
  return edits;
}
