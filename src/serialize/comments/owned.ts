/** The comments that a member owns, by where they stand. */

import type { KeptComments } from "../../model/provenance/provenance.js";
import { definitionOf, type Note, noteOf } from "../../model/provenance/slots/note.js";
import type { Place } from "../../model/provenance/source-outline.js";
import type { Held } from "../../model/values/slot.js";
import type { Container } from "../../model/values/types.js";
import { indentBefore, lineEnd, skipSpacesBack, spaces } from "../../parse/lines.js";
import { Kind, NO_NODE } from "../../parse/nodes.js";
import type { Outline } from "../../parse/outline.js";
import type { Format } from "../../parse/settings.js";
import type { Span } from "../../parse/spans.js";
import type { Output } from "../output.js";
import { type Cell, layoutOf } from "../plan/layout.js";
import { commentsOpeningRoot } from "./around-root.js";
import { commentsIn, translateComments } from "./syntax.js";

/** The comments that one member owns, with their markers. */
export interface Remarks<Comment = string> {
  readonly above: readonly Comment[];
  /** The comment at the end of the line, and the lines aligned below it that go on with it. */
  readonly beside: readonly Comment[];
  readonly below: readonly Comment[];
}

export const NO_REMARKS: Remarks<never> = { above: [], beside: [], below: [] };

export const hasRemarks = ({ above, beside, below }: Remarks): boolean =>
  above.length + beside.length + below.length > 0;

/** Splits the comments after a value into those beside it and those below. */
function commentsAfter(outline: Outline, from: number, to: number): Omit<Remarks<Span>, "above"> {
  const { text } = outline;
  const comments = commentsIn(outline, from, to);
  const [first] = comments;
  const column =
    first && indentBefore(text, first.from) === undefined ? first.from - outline.source.lineStart(first.from) : -1;
  const below = comments.findIndex((comment) => (indentBefore(text, comment.from)?.length ?? column) !== column);
  return below < 0
    ? { beside: comments, below: [] }
    : { beside: comments.slice(0, below), below: comments.slice(below) };
}

function remarksOfCell(outline: Outline, parent: number, cell: Cell): Remarks<Span> {
  const { node } = cell;
  const isBlock = outline.isBlock(node);
  const key = outline.isMap(parent) ? outline.keyOf(node) : undefined;
  const beforeKey = commentsIn(outline, cell.from, key === undefined ? cell.start : outline.start(key));
  const headEnd = isBlock ? outline.headEnd(node) : outline.start(node);
  const above = [...beforeKey, ...commentsIn(outline, key === undefined ? cell.start : outline.end(key), headEnd)];
  if (isBlock) {
    const inner = layoutOf(outline, node);
    return { above, beside: commentsIn(outline, headEnd, inner.start), below: commentsIn(outline, inner.end, cell.to) };
  }
  if (outline.kind(node) !== Kind.BlockScalar) return { above, ...commentsAfter(outline, cell.end, cell.to) };
  const headerEnd = lineEnd(outline.text, headEnd);
  const below = commentsIn(outline, Math.max(cell.end, headerEnd), cell.to);
  return { above, beside: commentsIn(outline, headEnd, headerEnd), below };
}

/** A member's comments in the syntax of `format`: those it was parsed with, unless `note` replaces them. */
export function remarksOf(place: Place | undefined, note: Note | undefined, format: Format): Remarks {
  const outline = place?.source as Outline;
  const mayHaveCell = place && place.parent !== NO_NODE && outline.format !== "json";
  const cell =
    mayHaveCell && outline.kind(place.parent) !== Kind.Pair && layoutOf(outline, place.parent).byNode.get(place.node);
  const mayHaveComments = cell || note?.above || note?.beside;
  if (format === "json" || !mayHaveComments) return NO_REMARKS;
  const parsed = cell ? remarksOfCell(outline, place.parent, cell) : NO_REMARKS;
  const choose = (given: readonly string[] | undefined, spans: readonly Span[]): string[] =>
    translateComments(given ?? spans.map(({ from, to }) => outline.text.slice(from, to)), format);
  const above = choose(note?.above, parsed.above);
  return { above, beside: choose(note?.beside, parsed.beside), below: choose(undefined, parsed.below) };
}

/** A slot's note as a member of `holder`. If a document's root becomes an item, the comments that open it go above. */
export function noteAsMember(held: Held, holder: Container | undefined): Note {
  const { slot } = definitionOf(held);
  const note = noteOf(slot);
  const above = Array.isArray(holder) && slot.node === NO_NODE && !note.above ? commentsOpeningRoot(slot.value) : [];
  return above.length > 0 ? { ...note, above } : note;
}

/** The comments that a deleted member leaves behind, one after the other. */
export function commentsLeftBy(kept: KeptComments, format: Format): string[] {
  const { above, beside, below } = remarksOf(kept.place, kept, format);
  return [...above, ...beside, ...below];
}

/** Writes a comment at the end of the current line, with its further lines aligned below it. */
export function writeBeside(out: Output, comments: readonly string[], space = " "): void {
  const [first, ...rest] = comments;
  if (first === undefined) return;
  const indent = rest.length > 0 ? spaces(out.currentLine().length + space.length) : "";
  out.write(space + first);
  for (const comment of rest) out.newLine(indent + comment);
}

/** Replaces the comment beside a value, which lies between the cursor and `to`. */
export function replaceBeside(out: Output, to: number, comments: readonly string[]): void {
  const source = out.outline.text;
  const { beside } = commentsAfter(out.outline, out.cursor, to);
  const start = beside[0]?.from ?? out.cursor;
  const space = source.slice(Math.max(skipSpacesBack(source, start), out.cursor), start);
  out.cursor = beside.at(-1)?.to ?? out.cursor;
  writeBeside(out, comments, space || " ");
}
