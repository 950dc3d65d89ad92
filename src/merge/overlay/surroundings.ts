/** The comments and blank lines above an overlay's entry that go along with it, although it does not own them. */
import { commentsAboveFirstEntry, remarksOfSlot } from "../../document/edit/comments/incoming.js";
import { originOf } from "../../model/provenance/provenance.js";
import { noteOf, placeOf } from "../../model/provenance/slots/note.js";
import type { Origin } from "../../model/provenance/source-outline.js";
import type { JsonMap } from "../../model/values/json-map.js";
import type { Held } from "../../model/values/slot.js";
import type { Outline } from "../../parse/outline.js";
import type { Span } from "../../parse/spans.js";
import { headerOf } from "../../serialize/comments/header.js";
import { allComments, translateComments } from "../../serialize/comments/syntax.js";
import { isBlankText } from "../../serialize/plan/gap.js";
import { type Layout, layoutOf } from "../../serialize/plan/layout.js";

const textsOf = (outline: Outline, spans: readonly Span[]): string[] =>
  spans.map(({ from, to }) => outline.text.slice(from, to));

/**
 * The comment directly above the overlay's first key may be about that key or about the file. So it goes with the key,
 * but replaces no comment of `old`, and is not repeated in `host`.
 */
export function topCommentsFor(entry: Held, old: Held | undefined, host: Outline): string[] {
  const above = commentsAboveFirstEntry(entry);
  if (above.length === 0 || (old && remarksOfSlot(old, host.format).above.length > 0)) return [];
  const source = placeOf(entry)?.source as Outline;
  // A line such as `#cloud-config` is no part of the header, and stays behind.
  const header = new Set(textsOf(source, headerOf(source)));
  const prose = above.filter((comment) => header.has(comment));
  // A document that was empty may have got the same header from an earlier overlay.
  const known = new Set([...textsOf(host, allComments(host)), ...(old ? commentsAboveFirstEntry(old) : [])]);
  const isKnown = (comments: readonly string[]): boolean => comments.every((comment) => known.has(comment));
  return isKnown(prose) || isKnown(translateComments(prose, host.format)) ? [] : prose;
}

function blockLayoutAt(origin: Origin | undefined): Layout | undefined {
  const outline = origin?.source as Outline;
  return origin && outline.isBlock(origin.node) ? layoutOf(outline, origin.node) : undefined;
}

/** Whether a map in block style sets some of its entries apart. */
export const setsEntriesApart = (map: JsonMap): boolean =>
  blockLayoutAt(originOf(map))
    ?.gaps.slice(1, -1)
    .some((gap) => gap.lines.some(isBlankText)) ?? false;

/** Whether an entry in block style was set apart from the one before it. */
export function hasBlankAbove({ slot, holder }: Held): boolean {
  const layout = noteOf(slot).inherited ? undefined : blockLayoutAt(originOf(holder));
  const index = layout?.byNode.get(slot.node)?.index;
  return index ? isBlankText(layout.gaps[index]?.lines.at(-1)) : false;
}
