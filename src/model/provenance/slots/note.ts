import type { JsonLink } from "../../values/json-hash.js";
import type { JsonMap } from "../../values/json-map.js";
import { type Held, NO_NODE, type Slot, type ValueNote } from "../../values/slot.js";
import { type AnchorBinding, type NewComments, originOf, type Root, type Tag } from "../provenance.js";
import type { Origin, Place } from "../source-outline.js";

/** How an entry came into a map through `<<`. */
export interface Inheritance {
  readonly merge: Slot;
  /** The merged map that has the key, which may have inherited it in its turn. */
  readonly base: JsonMap;
  /** Where the entry is written down. */
  readonly definition: { readonly slot: JsonLink; readonly holder: JsonMap };
}

/** How a value is written. In the JSON family, `"flow"` is one line and `"block"` is a line for each member. */
export type Style = "plain" | "single" | "double" | "literal" | "folded" | "flow" | "block";

/** What a slot has that its node does not tell. Never changed, only replaced, so snapshots can share it. */
export interface Note extends ValueNote, NewComments {
  /** Where an entry that came from another collection was parsed. Its comments and style come from there. */
  readonly from?: Place | undefined;
  /** Whether the entry was copied from `from`, and not moved. */
  readonly isCopy?: boolean | undefined;
  /** Where a scalar that was put into this slot was parsed. It keeps that spelling. */
  readonly style?: Origin | undefined;
  /** The style from `setStyle`. It wins over the parsed one for as long as the value can be written in it. */
  readonly chosenStyle?: Style | undefined;
  /** Whether a blank line is to stand above the member and its comments; undefined to leave that as it is. */
  readonly blankAbove?: boolean | undefined;
  /** In the note of a root, the comment lines that replace the header of the text. */
  readonly header?: readonly string[] | undefined;
  /** A scalar's tag, in place of the parsed one; null for none. A container has its own. */
  readonly tag?: Tag | null | undefined;
  /** The anchor that the slot is bound to, as its home or as an alias. Read it with `anchorOf`. */
  readonly anchor?: AnchorBinding | undefined;
  /** The anchor of an alias that was overwritten. The writer keeps the alias while the two values are equal. */
  readonly formerAnchor?: AnchorBinding | undefined;
  readonly inherited?: Inheritance | undefined;
  /** The entry was moved on its own, rather than sorted along with its siblings. */
  readonly moved?: boolean | undefined;
  /** The value was set over broken text, which must be replaced even if it was read as that same value. */
  readonly mends?: boolean | undefined;
  /** True for an entry that was placed `before` a sibling, and false for one placed `after` a sibling or moved. */
  readonly joinsNext?: boolean | undefined;
  /** The slot is in a caller's map, and has this note from an entry that it replaced. Other documents do not get it. */
  readonly isTakenOver?: boolean | undefined;
}

const NO_NOTE: Note = {};

export const noteOf = (slot: Slot): Note => slot.note ?? NO_NOTE;

/** Whether a note changes the lines around its member. */
export const changesLines = ({ above, beside, blankAbove }: Note): boolean =>
  above !== undefined || beside !== undefined || blankAbove !== undefined;

/** The slot's note with some changes. */
export const amendNote = (slot: Slot, changes: Note): Note => ({ ...slot.note, ...changes });

/** A new slot with those changes. Unlike a spread, it takes nothing else from a map's link. */
export const withNote = (slot: Slot, changes: Note): Slot => ({
  value: slot.value,
  node: slot.node,
  note: amendNote(slot, changes),
});

/**
 * The anchor that a slot is bound to. If the anchor got a new value while the slot was outside the document, the two
 * differ, and the slot counts as unbound.
 */
export function anchorOf(slot: Slot): AnchorBinding | undefined {
  const { anchor } = noteOf(slot);
  return anchor && Object.is(anchor.value, slot.value) ? anchor : undefined;
}

/** Where a slot is written down: an inherited entry in the map that it comes from. */
export const definitionOf = (held: Held): Held => noteOf(held.slot).inherited?.definition ?? held;

/** Whether a slot that is bound to an anchor was parsed as an alias. It may be the home by now; `roleOf` tells that. */
export function isParsedAlias(held: Held): boolean {
  const place = anchorOf(held.slot) && placeOf(held);
  return place?.source.aliasTarget(place.node) !== undefined;
}

/** Whether a slot stands over broken text, which a path edit replaces even with an equal value. */
export function isOverBrokenText({ slot, holder }: Held): boolean {
  const source = holder ? originOf(holder)?.source : (slot as Root).source;
  const node = holder ? slot.node : source?.root;
  return node !== undefined && source?.needsNewText(node) === true;
}

/** Where a slot was parsed. */
export function placeOf(held: Held): Place | undefined {
  const { slot, holder } = definitionOf(held);
  const origin = slot.node === NO_NODE ? undefined : originOf(holder);
  return origin ? { source: origin.source, node: slot.node, parent: origin.node } : noteOf(slot).from;
}
