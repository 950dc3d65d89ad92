/** What a value means beyond itself: its tag and its spelling, and how they travel with it. */
import { RawNumber } from "../values/numbers.js";
import { type Held, NO_NODE, newSlot, type Slot, unheld } from "../values/slot.js";
import { isContainer, isMap, type JsonValue } from "../values/types.js";
import { mapSlots } from "../values/walk.js";
import { CORE_TAG, definitionOf, type Note, noteOf, type Tag } from "./note.js";
import { originOf, placeOf, provenanceOf } from "./provenance.js";
import type { Origin, Source } from "./source.js";

/** The node whose style a slot's value takes, such as its quotes. For an alias, that of its anchor. */
export function styleOf(held: Held): Origin | undefined {
  const style = noteOf(definitionOf(held).slot).style ?? placeOf(held);
  const target = style?.source.aliasTarget(style.node);
  return style && target !== undefined ? { source: style.source, node: target } : style;
}

/** The node that spells a slot's scalar, if one does. */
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

/** A slot's tag; null if it is known to have none, and undefined for a value that says nothing of tags. */
export function tagOf(held: Held): Tag | null | undefined {
  const { slot } = definitionOf(held);
  const { value } = slot;
  const { tag } = noteOf(slot);
  if (!isContainer(value)) return tag === undefined ? parsedTag(styleOf(held)) : tag;
  const own = provenanceOf(value)?.tag;
  const stated = own === undefined ? parsedTag(originOf(value)) : own;
  return stated === undefined && tag === null ? null : stated;
}

/** How a tag is written in `host`, whose handles may mean something else. */
export function tagText({ text, name, source }: Tag, host: Source): string {
  return source.sharesTagHandles(host) || text === "!" ? text : `!<${name}>`;
}

/** The core type that a value has without a tag. */
export function coreTypeOf({ value, note }: Slot): string {
  if (isContainer(value)) return isMap(value) ? "map" : "seq";
  if (value === null) return "null";
  if (typeof value === "string" || typeof value === "boolean") return typeof value === "string" ? "str" : "bool";
  if (note?.spelling !== undefined) return /^-?\d+$/.test(note.spelling) ? "int" : "float";
  return typeof value === "bigint" || Number.isSafeInteger(value) ? "int" : "float";
}

/** Whether a tag says no more than the value does. */
export const isRedundant = ({ name }: Tag): boolean =>
  name === "!" || /^tag:yaml\.org,2002:(?:str|int|float|bool|null|map|seq)$/.test(name);

/** Whether a new value can stay under the tag of the one it replaces. A custom tag would turn a number into text. */
export function tagFits({ name }: Tag, slot: Slot): boolean {
  if (name.startsWith(CORE_TAG)) return name === CORE_TAG + coreTypeOf(slot);
  return isContainer(slot.value) || typeof slot.value === "string";
}

/** A slot for another place that has the same value, tag, spelling and comments. It is bound to no anchor. */
export function carry(held: Held): Slot {
  const { slot } = definitionOf(held);
  const { value } = slot;
  const { spelling, above, beside, style } = noteOf(slot);
  const from = placeOf(held);
  // A container has its own tag, but only its slot can say that a JSON document has none.
  const tag = isContainer(value) && tagOf(held) !== null ? undefined : tagOf(held);
  const note: Note = { spelling, above, beside, from, isCopy: true, style: style ?? from, tag };
  return { value, node: NO_NODE, note: from || slot.note ? note : undefined };
}

/** An inherited entry as one of the map's own. Its comments stay where it is written down. */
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

/** A deep copy that keeps only the spelling of numbers, so that it gets the layout of the text it goes into. */
export function bareCopy(held: Held): Slot {
  const { value, note } = held.slot;
  if (isContainer(value)) return newSlot(mapSlots(value, (slot) => bareCopy({ slot, holder: value })));
  const style: Note = { spelling: note?.spelling, style: styleOf(held) };
  const isNumber = typeof value === "number" || typeof value === "bigint";
  return { value, node: NO_NODE, note: isNumber ? style : undefined };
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

/** The text that a slot's value has as a key, where that is certain before the value is written. */
export function keyTextOf(held: Held, host: Source): string | undefined {
  const { value, note } = held.slot;
  if (isContainer(value)) return undefined;
  if (typeof value === "string") return value;
  const written = writtenAt(held);
  if (!written) {
    const isPlain = typeof value !== "number" || Number.isSafeInteger(value);
    return note?.spelling ?? (isPlain && !Object.is(value, -0) ? String(value) : undefined);
  }
  const text = written.source.keyText(written.node);
  if (text === "") return placeOf(held)?.node === written.node && held.slot.node !== NO_NODE ? text : undefined;
  return written.source === host || text === String(value) ? text : undefined;
}
