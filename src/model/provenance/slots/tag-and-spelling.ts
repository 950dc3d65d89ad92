/** What a value has besides its content: its tag, its spelling and its style, and how they travel with it. */

import { isNumeric } from "../../../base/numeric.js";
import { mapSlots } from "../../values/deep-operations.js";
import { RawNumber } from "../../values/scalars/numbers.js";
import { type Held, NO_NODE, newSlot, type Slot, unheld } from "../../values/slot.js";
import { type Container, isContainer, type JsonValue } from "../../values/types.js";
import { originOf, provenanceOf, type Tag } from "../provenance.js";
import type { Origin, SourceOutline } from "../source-outline.js";
import { amendNote, definitionOf, type Note, noteOf, placeOf, type Style } from "./note.js";

/** The node whose style a slot's value takes, such as its quotes. For an alias, that of its anchor. */
export function styleOf(held: Held): Origin | undefined {
  const style = noteOf(definitionOf(held).slot).style ?? placeOf(held);
  const target = style?.source.aliasTarget(style.node);
  return style && target !== undefined ? { source: style.source, node: target } : style;
}

export const chosenStyleOf = (held: Held): Style | undefined => noteOf(definitionOf(held).slot).chosenStyle;

/** The node whose text spells a slot's scalar; undefined if the value has changed since, or is a `rawNumber`. */
export function writtenAt(held: Held): Origin | undefined {
  const { slot } = definitionOf(held);
  const style = slot.note?.spelling === undefined ? styleOf(held) : undefined;
  return style?.source.holds(style.node, slot.value) ? style : undefined;
}

/** A number's exact text in JSON's grammar, where it was given or parsed with one. */
export function spellingOf(held: Held): string | undefined {
  const { value, note } = definitionOf(held).slot;
  if (typeof value !== "number" && typeof value !== "bigint") return undefined;
  if (note?.spelling !== undefined) return note.spelling;
  const style = styleOf(held);
  return style?.source.spellNumber(style.node, value);
}

/** The tag at a node; null if it has none, and undefined in a format without tags. */
export function parsedTag(origin: Origin | undefined): Tag | null | undefined {
  if (origin?.source.format !== "yaml") return undefined;
  const { source, node } = origin;
  const text = source.tagOf(node);
  return text === undefined ? null : { text, name: source.tagNameOf(node) ?? text, source };
}

/** The tag of a container itself, apart from any slot. Null and undefined mean what they do for `tagOf`. */
export function containerTag(container: Container): Tag | null | undefined {
  const own = provenanceOf(container)?.tag;
  return own === undefined ? parsedTag(originOf(container)) : own;
}

/**
 * A slot's tag. It is null for a value that is known to have none, as in YAML, and undefined for one that says nothing
 * of tags, such as a plain string. Only the latter inherits the tag of a value that it replaces.
 */
export function tagOf(held: Held): Tag | null | undefined {
  const { slot } = definitionOf(held);
  const { value } = slot;
  const { tag } = noteOf(slot);
  if (!isContainer(value)) return tag === undefined ? parsedTag(styleOf(held)) : tag;
  const stated = containerTag(value);
  return stated === undefined && tag === null ? null : stated;
}

/** How a tag is written in `host`, whose handles may mean something else. */
export function tagText({ text, name, source }: Tag, host: SourceOutline): string {
  return source.sharesTagHandles(host) || text === "!" ? text : `!<${name}>`;
}

/** A slot for another place that has the same value, tag, spelling and comments. It is bound to no anchor. */
export function carry(held: Held): Slot {
  const { slot } = definitionOf(held);
  const { value } = slot;
  const { spelling, isDate, above, beside, style, chosenStyle } = noteOf(slot);
  const from = placeOf(held);
  // A container's tag is in its provenance. The note says only "no tag", which a JSON container cannot say itself.
  const tag = isContainer(value) && tagOf(held) !== null ? undefined : tagOf(held);
  const note: Note = { spelling, isDate, above, beside, from, isCopy: true, style: style ?? from, chosenStyle, tag };
  return { value, node: NO_NODE, note: from || slot.note ? note : undefined };
}

/** Like `carry`, for a member that is moved and not copied. */
export function carryAway(held: Held): Slot {
  const carried = carry(held);
  return { ...carried, note: amendNote(carried, { isCopy: noteOf(held.slot).isCopy }) };
}

/** The part of a note that an alias takes from its anchor's home: spelling, style and tag. */
export function aliasNote(home: Held): Note {
  const { value, note } = home.slot;
  return {
    spelling: note?.spelling,
    style: styleOf(home),
    chosenStyle: chosenStyleOf(home),
    tag: isContainer(value) ? undefined : (tagOf(home) ?? null),
  };
}

/** Turns an entry that was inherited through `<<` into one of the map's own. Its comments stay in the merged map. */
export function ownEntry(held: Held): Slot {
  const carried = carry(held);
  const { from } = noteOf(carried);
  const note: Note = {
    ...carried.note,
    above: undefined,
    beside: undefined,
    from: from && { ...from, parent: NO_NODE },
  };
  return { ...carried, note };
}

/** A deep copy without layout, to be laid out like the text it goes into. Numbers' spelling and new comments stay. */
export function bareCopy(held: Held): Slot {
  const { value } = held.slot;
  const { spelling, above, beside } = noteOf(held.slot);
  const comments: Note | undefined = above || beside ? { above, beside } : undefined;
  const note: Note | undefined = isNumeric(value) ? { ...comments, spelling, style: styleOf(held) } : comments;
  const copy = isContainer(value) ? mapSlots(value, (slot) => bareCopy({ slot, holder: value })) : value;
  return { value: copy, node: NO_NODE, note };
}

/** A deep copy in which each number has its spelling as a `rawNumber` would, and nothing else is left of the text. */
export function spelledCopy(held: Held): Slot {
  const { value } = held.slot;
  if (isContainer(value)) return newSlot(mapSlots(value, (slot) => spelledCopy({ slot, holder: value })));
  const spelling = spellingOf(held);
  return newSlot(spelling === undefined ? value : new RawNumber(spelling));
}

/** The value of `spelledCopy`, as a setter takes it. */
export function spelledValue(held: Held): JsonValue | RawNumber {
  const copy = spelledCopy(held);
  const spelling = spellingOf(unheld(copy));
  return spelling === undefined ? copy.value : new RawNumber(spelling);
}

/**
 * Whether the writer may spell a new number or boolean like the one that it replaces, because that is written in a
 * special way such as `1.0` or `0x1F`. If so, `String(value)` does not tell what its text will be.
 */
export function mayTakeFamily(held: Held): boolean {
  const old = held.slot.value === null ? undefined : styleOf(held);
  if (!old || old.source.isCollection(old.node)) return false;
  const value = old.source.scalar(old.node);
  const asPrinted = /^(?:true|false|0|-?[1-9]\d*)$/;
  return value !== null && typeof value !== "string" && !asPrinted.test(old.source.slice(old.node));
}

/**
 * The key that an alias of this slot's value gives, as in `*name : 1`. Undefined where that depends on how the value
 * will be written.
 */
export function keyTextOf(held: Held, host: SourceOutline): string | undefined {
  const { value, note } = held.slot;
  if (isContainer(value)) return undefined;
  if (typeof value === "string") return value;
  const written = writtenAt(held);
  if (!written) {
    const isPlain = typeof value !== "number" || (Number.isSafeInteger(value) && !Object.is(value, -0));
    return note?.spelling ?? (isPlain && !mayTakeFamily(held) ? String(value) : undefined);
  }
  const text = written.source.keyText(written.node);
  if (text === "") return placeOf(held)?.node === written.node && held.slot.node !== NO_NODE ? text : undefined;
  return written.source === host || text === String(value) ? text : undefined;
}
