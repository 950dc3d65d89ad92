import type { JsonLink } from "../values/json-hash.js";
import type { JsonMap } from "../values/json-map.js";
import { type Held, NO_NODE, type Slot, type ValueNote } from "../values/slot.js";
import { type Anchor, type NewComments, originOf, type Root, type Tag } from "./provenance.js";
import type { Origin, Place } from "./source.js";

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
  /** Whether the entry at `from` is still there. */
  readonly isCopy?: boolean | undefined;
  /** Where a scalar that was put into this slot was parsed. It keeps that spelling. */
  readonly style?: Origin | undefined;
  /** In place of the parsed style, for as long as it can hold the value. */
  readonly chosenStyle?: Style | undefined;
  /** Whether a blank line is to stand above the member and its comments; undefined to leave that as it is. */
  readonly blankAbove?: boolean | undefined;
  /** In the note of a root, the comment lines that replace the header of the text. */
  readonly header?: readonly string[] | undefined;
  /** A scalar's tag, in place of the parsed one; null for none. A container has its own. */
  readonly tag?: Tag | null | undefined;
  readonly anchor?: Anchor | undefined;
  /** An alias that was overwritten by an equal value is written as it was while that is true. */
  readonly formerAnchor?: Anchor | undefined;
  readonly inherited?: Inheritance | undefined;
  /** Moved on its own, rather than sorted along with its siblings. */
  readonly moved?: boolean | undefined;
  /** Set over broken text, which must go even if the value is the one that was guessed for it. */
  readonly mends?: boolean | undefined;
  /** Placed with regard to the entry after it, or if false to the one before. */
  readonly joinsNext?: boolean | undefined;
  /** The slot of a caller's map took all this over from an entry that it replaced. It holds in this document only. */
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

/** The anchor that a slot is bound to. One that was outside the document while the anchor changed is bound no more. */
export function anchorOf(slot: Slot): Anchor | undefined {
  const { anchor } = noteOf(slot);
  return anchor && Object.is(anchor.value, slot.value) ? anchor : undefined;
}

/** Where a slot is written down: an inherited entry in the map that it comes from. */
export const definitionOf = (held: Held): Held => noteOf(held.slot).inherited?.definition ?? held;

/** Whether a slot that is bound to an anchor was parsed as an alias. Unlike its role now, that takes no search. */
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
