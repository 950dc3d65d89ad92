/** The comments of a value that comes in, for the entry that it takes over. */

import type { NewComments } from "../../../model/provenance/provenance.js";
import { noteOf, placeOf } from "../../../model/provenance/slots/note.js";
import type { Place } from "../../../model/provenance/source-outline.js";
import type { Held } from "../../../model/values/slot.js";
import { type Container, isMap } from "../../../model/values/types.js";
import { indentBefore, lineStart } from "../../../parse/lines.js";
import { NO_NODE } from "../../../parse/nodes.js";
import type { Outline } from "../../../parse/outline.js";
import type { Format } from "../../../parse/settings.js";
import { noteAsMember, type Remarks, remarksOf } from "../../../serialize/comments/owned.js";
import { commentsIn } from "../../../serialize/comments/syntax.js";

export const COMMENT_SIDES = ["above", "beside"] as const;

/** `holder` is where the slot is, or where it is going. */
export const remarksOfSlot = (held: Held, format: Format, holder: Container | undefined = held.holder): Remarks =>
  remarksOf(placeOf(held), noteAsMember(held, holder), format);

const areSameComments = (a: readonly string[], b: readonly string[]): boolean => a.join("\n") === b.join("\n");

/** Where the line starts that holds the entry at `place`, if that is the first of a map in block style. */
function firstEntryLine({ source, node, parent }: Place): number | undefined {
  const outline = source as Outline;
  const isFirst = outline.isBlock(parent) && outline.keyOf(node) === parent + 1;
  return isFirst ? lineStart(outline.text, outline.memberStart(node, parent)) : undefined;
}

/** Whether the text has exactly these comments on the lines before the one that starts at `offset`. */
function linesAboveAre(text: string, offset: number, comments: readonly string[]): boolean {
  let start = offset;
  return comments.toReversed().every((comment) => {
    const end = start;
    start = end > 0 ? lineStart(text, end - (text.endsWith("\r\n", end) ? 2 : 1)) : end;
    return text.slice(start, end).trim() === comment.trim();
  });
}

/**
 * Whether `comments` stand above `old` already, but have another owner. A map's first entry starts on the same line as
 * the item or document that the map is, so two texts may give one comment to either.
 *
 *     # About a       owned by the item, but as well placed for the entry `name`
 *     - name: a
 */
function standAboveAlready(comments: readonly string[], old: Held, format: Format): boolean {
  const { slot, holder } = old;
  if (!isMap(holder)) {
    const map = holder && isMap(slot.value) ? slot.value : undefined;
    const first = map?.hash.first;
    return first !== undefined && areSameComments(remarksOfSlot({ slot: first, holder: map }, format).above, comments);
  }
  const isAsParsed = holder.hash.first === slot && slot.node !== NO_NODE && !noteOf(slot).above;
  const place = isAsParsed ? placeOf(old) : undefined;
  const line = place && firstEntryLine(place);
  return place !== undefined && line !== undefined && linesAboveAre((place.source as Outline).text, line, comments);
}

/**
 * The comments of `given` that `old` lacks. A side on which `given` has none stays as it is. An inherited entry brings
 * none, since its comments stay where it is written down.
 */
export function newComments(old: Held, given: Held, format: Format): NewComments | undefined {
  if (format === "json" || noteOf(given.slot).inherited) return undefined;
  if (!given.slot.note && !placeOf(given)) return undefined;
  const theirs = remarksOfSlot(given, format, old.holder);
  if (theirs.above.length + theirs.beside.length === 0) return undefined;
  const own = remarksOfSlot(old, format);
  const isNew = (side: "above" | "beside"): boolean =>
    theirs[side].length > 0 &&
    !areSameComments(theirs[side], own[side]) &&
    !(side === "above" && standAboveAlready(theirs.above, old, format));
  const sides = COMMENT_SIDES.filter(isNew);
  return sides.length > 0 ? Object.fromEntries(sides.map((side) => [side, theirs[side]])) : undefined;
}

/** The comment lines directly above the first entry of a YAML text, which count as its header. */
export function commentsAboveFirstEntry(held: Held): string[] {
  const place = placeOf(held);
  const outline = place?.source as Outline;
  let start = place && place.parent === outline.root ? firstEntryLine(place) : undefined;
  if (start === undefined) return [];
  const { text } = outline;
  const header: string[] = [];
  for (const { from, to } of commentsIn(outline, outline.from, start).reverse()) {
    if (indentBefore(text, from) === undefined || !/^(?:\r\n?|\n)$/.test(text.slice(to, start))) break;
    header.unshift(text.slice(from, to));
    start = lineStart(text, from);
  }
  return header;
}
