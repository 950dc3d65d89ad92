/**
 * The comments at the top and the bottom of a document, which no member owns. A root in block style has no bracket to
 * open it, so its text starts right after `---` or its tag, and has the free comments above its first member inside.
 *
 *     # One        before the root      top comment
 *     ---
 *     # Two        opens the root       top comment
 *
 *     # Three      owned by `a`
 *     a: 1
 *
 *     # Four       after the root
 */

import { originOf } from "../../model/provenance/provenance.js";
import type { Note } from "../../model/provenance/slots/note.js";
import { isContainer, type JsonValue } from "../../model/values/types.js";
import { lineEnd } from "../../parse/lines.js";
import { Kind, NO_NODE } from "../../parse/nodes.js";
import type { Outline } from "../../parse/outline.js";
import type { Span } from "../../parse/spans.js";
import { type Cell, layoutOf } from "../plan/layout.js";
import { commentsIn, commentTextsIn } from "./syntax.js";

interface RootBounds {
  readonly start: number;
  /** Where the top comments end: in a block root at all that the first member owns, and otherwise at `start`. */
  readonly topEnd: number;
  readonly end: number;
}

function rootBounds(outline: Outline): RootBounds {
  const { root, to } = outline;
  if (root === NO_NODE) return { start: to, topEnd: to, end: to };
  if (!outline.isBlock(root))
    return { start: outline.start(root), topEnd: outline.start(root), end: outline.end(root) };
  const { start, cells, end } = layoutOf(outline, root);
  return { start, topEnd: (cells[0] as Cell).from, end };
}

/** The comments before the root and those that open it. If the root has no text, that is all the document's comments. */
export function topComments(outline: Outline): Span[] {
  const { root, from, to } = outline;
  const hasNoText = root !== NO_NODE && outline.kind(root) === Kind.Empty;
  return commentsIn(outline, from, hasNoText ? to : rootBounds(outline).topEnd);
}

/** The comments that open `value`, if it was parsed as a document's root in block style. */
export function commentsOpeningRoot(value: JsonValue): string[] {
  const origin = isContainer(value) ? originOf(value) : undefined;
  const outline = origin?.source as Outline;
  if (!origin || origin.node !== outline.root || !outline.isBlock(origin.node)) return [];
  const { start, topEnd } = rootBounds(outline);
  return commentTextsIn(outline, start, topEnd);
}

/** The comments that printing the root does not bring along. */
export function commentsOutsideRoot(outline: Outline): [before: string[], after: string[]] {
  const { start, end } = rootBounds(outline);
  return [commentTextsIn(outline, outline.from, start), commentTextsIn(outline, end, outline.to)];
}

/** The comments outside the root, as those of the entry that the document becomes when it is given as a value. */
export function outsideCommentsAsNote(outline: Outline): Note {
  const { root, from, to } = outline;
  if (root === NO_NODE || outline.format === "json" || outline.isBlock(root)) return {};
  const { start, end } = rootBounds(outline);
  const above = commentTextsIn(outline, from, start);
  // The comment beside a block scalar is on its first line.
  const headerEnd = outline.kind(root) === Kind.BlockScalar ? lineEnd(outline.skeleton, start) : start;
  const beside = [
    ...commentTextsIn(outline, start, headerEnd),
    ...commentTextsIn(outline, Math.max(end, headerEnd), to),
  ];
  return { ...(above.length > 0 && { above }), ...(beside.length > 0 && { beside }) };
}
