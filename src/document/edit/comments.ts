/** The comments of a value that comes in, for the entry that it takes over. */
import { type Note, noteOf, placeOf } from "../../model/provenance/note.js";
import type { NewComments } from "../../model/provenance/provenance.js";
import type { Held } from "../../model/values/slot.js";
import { type Container, isMap } from "../../model/values/types.js";
import { indentBefore, lineEnd, lineStart } from "../../parse/lines.js";
import { Kind, NO_NODE } from "../../parse/nodes.js";
import type { Outline } from "../../parse/outline.js";
import type { Format } from "../../parse/settings.js";
import { noteAsMember, type Remarks, remarksOf } from "../../serialize/comments/owned.js";
import { commentsIn, commentTextsIn } from "../../serialize/comments/syntax.js";

export const SIDES = ["above", "beside"] as const;

/** `holder` is where the slot is, or where it is going. */
export const commentsOf = (held: Held, format: Format, holder: Container | undefined = held.holder): Remarks =>
  remarksOf(placeOf(held), noteAsMember(held, holder), format);

/** A comment above an item stands above the first entry of its map too, and may be known as that entry's. */
function isAboveFirstEntry({ slot, holder }: Held, comments: readonly string[], format: Format): boolean {
  const map = Array.isArray(holder) && isMap(slot.value) ? slot.value : undefined;
  const first = map?.hash.first;
  return (
    first !== undefined && commentsOf({ slot: first, holder: map }, format).above.join("\n") === comments.join("\n")
  );
}

/** A comment directly above a map's first entry may be read as the header, or as that of the item which the map is. */
function isAboveItsLine(old: Held, comments: readonly string[]): boolean {
  const place = old.slot.node === NO_NODE || noteOf(old.slot).above ? undefined : placeOf(old);
  const outline = place?.source as Outline;
  if (!place || !isMap(old.holder) || !outline.isBlock(place.parent)) return false;
  if (outline.keyOf(place.node) !== place.parent + 1 || old.holder.hash.first !== old.slot) return false;
  const { text } = outline;
  let start = lineStart(text, outline.memberStart(place.node, place.parent));
  return comments.toReversed().every((comment) => {
    const end = start;
    start = end > 0 ? lineStart(text, end - (text.endsWith("\r\n", end) ? 2 : 1)) : end;
    return text.slice(start, end).trim() === comment.trim();
  });
}

/**
 * The comments of `given` that `old` lacks. A side on which `given` has none stays as it is. An inherited entry brings
 * none, since its comments stay where it is written down.
 */
export function newComments(old: Held, given: Held, format: Format): NewComments | undefined {
  if (format === "json" || noteOf(given.slot).inherited || !(given.slot.note || placeOf(given))) return undefined;
  const theirs = commentsOf(given, format, old.holder);
  if (theirs.above.length + theirs.beside.length === 0) return undefined;
  const own = commentsOf(old, format);
  const isNew = (side: "above" | "beside"): boolean =>
    theirs[side].length > 0 &&
    theirs[side].join("\n") !== own[side].join("\n") &&
    !(side === "above" && (isAboveFirstEntry(old, theirs.above, format) || isAboveItsLine(old, theirs.above)));
  const sides = SIDES.filter(isNew);
  return sides.length > 0 ? Object.fromEntries(sides.map((side) => [side, theirs[side]])) : undefined;
}

/** The comments around a document's value, as those of an entry. A block collection has its own inside. */
export function outerComments(outline: Outline): Note {
  const { root, skeleton: text, from, to } = outline;
  if (root === NO_NODE || outline.format === "json" || outline.isBlock(root)) return {};
  const above = commentTextsIn(outline, from, outline.start(root));
  // A block scalar has its comment on its first line.
  const isBlockScalar = outline.kind(root) === Kind.BlockScalar;
  const headerEnd = isBlockScalar ? lineEnd(text, outline.start(root)) : outline.start(root);
  const besideHeader = commentTextsIn(outline, outline.start(root), headerEnd);
  const beside = [...besideHeader, ...commentTextsIn(outline, Math.max(outline.end(root), headerEnd), to)];
  return { ...(above.length > 0 && { above }), ...(beside.length > 0 && { beside }) };
}

/** The comment lines directly above the first entry of a YAML text, which count as its header. */
export function headerAbove(held: Held): string[] {
  const place = placeOf(held);
  const outline = place?.source as Outline;
  if (!place || place.parent !== outline.root || !outline.isBlock(place.parent)) return [];
  if (outline.keyOf(place.node) !== place.parent + 1) return [];
  const { text } = outline;
  const header: string[] = [];
  let start = lineStart(text, outline.memberStart(place.node, place.parent));
  for (const { from, to } of commentsIn(outline, outline.from, start).reverse()) {
    if (indentBefore(text, from) === undefined || !/^(?:\r\n?|\n)$/.test(text.slice(to, start))) break;
    header.unshift(text.slice(from, to));
    start = lineStart(text, from);
  }
  return header;
}
