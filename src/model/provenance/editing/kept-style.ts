import { asPreciseAs } from "../../values/dates.js";
import type { Held, Slot } from "../../values/slot.js";
import { areSameKind, type Container, isContainer, type JsonValue } from "../../values/types.js";
import { haveSameIdentity } from "../identity.js";
import { isSame, type Strictness } from "../matching/sameness.js";
import { chosenStyleOf, ownEntry, styleOf, tagOf, writtenAt } from "../meaning.js";
import { noteOf, type Style, withNote } from "../note.js";
import { originOf, type Tag } from "../provenance.js";
import type { Origin } from "../source.js";
import { inheritsTag } from "../tags.js";

/** Whether a scalar's text is all content, with no quotes or block around it. */
const isBare = ({ source, node }: Origin): boolean =>
  !source.isCollection(node) && source.slice(node) !== "" && source.slice(node) === source.keyText(node);

/** A `Date` that replaces a plain YAML date stays one for the readers that tell a date from a timestamp. */
export function scalarFor(old: Held, given: Held): JsonValue {
  const { value, note } = given.slot;
  const style = note?.isDate ? styleOf(old) : undefined;
  const isPlain = style?.source.format === "yaml" && isBare(style);
  return isPlain ? asPreciseAs(style.source.slice(style.node), String(value)) : value;
}

/** An alias or an inherited entry as a slot of its own. An override with a new value is written like a new entry, though in the family of a value without quotes. */
export function writtenOut(old: Held, keepsStyle: boolean): Slot {
  if (!noteOf(old.slot).inherited) return withNote(old.slot, { anchor: undefined });
  if (keepsStyle) return ownEntry(old);
  const bare = { value: old.slot.value, node: old.slot.node, note: undefined };
  const style = styleOf(old);
  return style && isBare(style) ? withNote(bare, { style }) : bare;
}

/** In an update, as in a patch, a string from JSON without escapes takes those of the string it replaces. */
export function isUnspelled(given: Held, strictness: Strictness): boolean {
  const written = strictness.ignoresLayout && typeof given.slot.value === "string" && writtenAt(given);
  return written ? written.source.format === "json" && !written.source.slice(written.node).includes("\\") : false;
}

/** A chosen style outlasts a new value of its sort, unless that comes with a style of its own. */
export function chosenStyleFor(old: Held, given: Held, strictness: Strictness): Style | undefined {
  const { value } = given.slot;
  const stated = chosenStyleOf(given);
  const before = chosenStyleOf(old);
  if (stated || !before || isContainer(value) !== isContainer(old.slot.value)) return stated;
  if (!isContainer(value)) return writtenAt(given) ? undefined : before;
  const isLaidOut = originOf(value) !== undefined && !haveSameIdentity(value, old.slot.value as Container);
  return isLaidOut && !strictness.ignoresLayout ? undefined : before;
}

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
