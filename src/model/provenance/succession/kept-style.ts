/** The parts of succession that concern one slot: which tag, style and spelling a new value keeps of the old one. */
import { asPreciseAs } from "../../values/scalars/dates.js";
import type { Held, Slot } from "../../values/slot.js";
import { areSameKind, type Container, isContainer, type JsonValue } from "../../values/types.js";
import { haveSameIdentity } from "../identity.js";
import { isSame, type Strictness } from "../matching/sameness.js";
import { originOf, type Tag } from "../provenance.js";
import { noteOf, type Style, withNote } from "../slots/note.js";
import { chosenStyleOf, ownEntry, styleOf, tagOf, writtenAt } from "../slots/tag-and-spelling.js";
import { inheritsTag } from "../slots/tag-rules.js";
import type { Origin } from "../source-outline.js";

/** Whether a scalar's text is all content, with no quotes or block around it. */
const isBare = ({ source, node }: Origin): boolean =>
  !source.isCollection(node) && source.slice(node) !== "" && source.slice(node) === source.keyText(node);

/**
 * The scalar to store. A `Date` at midnight that replaces an unquoted YAML date is cut to its day, since other readers
 * have different types for a date and a timestamp.
 */
export function scalarFor(old: Held, given: Held): JsonValue {
  const { value, note } = given.slot;
  const style = note?.isDate ? styleOf(old) : undefined;
  const isPlain = style?.source.format === "yaml" && isBare(style);
  return isPlain ? asPreciseAs(style.source.slice(style.node), String(value)) : value;
}

/**
 * Turns an alias or an inherited entry into a slot of its own. Without `keepsStyle`, an inherited entry is written like
 * a new one, except that an unquoted value still lends its family: 32 over an inherited `0x1F` gives `0x20`.
 */
export function writtenOut(old: Held, keepsStyle: boolean): Slot {
  if (!noteOf(old.slot).inherited) return withNote(old.slot, { anchor: undefined });
  if (keepsStyle) return ownEntry(old);
  const bare = { value: old.slot.value, node: old.slot.node, note: undefined };
  const style = styleOf(old);
  return style && isBare(style) ? withNote(bare, { style }) : bare;
}

/**
 * Whether a given string counts as having no spelling, so that it is written like the one it replaces. In an update, as
 * in a patch, that goes for a string from JSON that has no escapes.
 */
export function isUnspelled(given: Held, strictness: Strictness): boolean {
  const written = strictness.ignoresLayout && typeof given.slot.value === "string" && writtenAt(given);
  return written ? written.source.format === "json" && !written.source.slice(written.node).includes("\\") : false;
}

/**
 * A style from `setStyle` stays when a scalar replaces a scalar or a collection a collection, unless the new value was
 * parsed and so brings a style of its own.
 */
export function chosenStyleFor(old: Held, given: Held, strictness: Strictness): Style | undefined {
  const { value } = given.slot;
  const stated = chosenStyleOf(given);
  const before = chosenStyleOf(old);
  if (stated || !before || isContainer(value) !== isContainer(old.slot.value)) return stated;
  if (!isContainer(value)) return writtenAt(given) ? undefined : before;
  const isLaidOut = originOf(value) !== undefined && !haveSameIdentity(value, old.slot.value as Container);
  return isLaidOut && !strictness.ignoresLayout ? undefined : before;
}

/**
 * The tag of the new value: its own if it says anything of tags, or else the old one where that fits. An alias or an
 * inherited entry (`isShared`) passes its tag only to a collection of the same kind.
 *
 *     !Ref X      given  "Z"     gives  !Ref Z
 *                 given  5       gives  5          the tag would turn the number into text
 *                 given  [Z]     gives  [Z]        a scalar's tag does not pass to a collection
 */
export function tagFor(old: Held, given: Held, isShared: boolean, strictness: Strictness): Tag | null {
  const stated = tagOf(given);
  if (stated !== undefined) return stated;
  const tag = tagOf(old);
  if (!tag) return null;
  const keepsKind = areSameKind(old.slot.value, given.slot.value);
  if (keepsKind) return inheritsTag(given.slot, tag) || isSame(old, given, strictness) ? tag : null;
  const isScalarsTag = !isContainer(old.slot.value) && isContainer(given.slot.value);
  return !isShared && !isScalarsTag && inheritsTag(given.slot, tag) ? tag : null;
}
