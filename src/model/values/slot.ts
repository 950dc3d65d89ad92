import type { PathStep } from "../../base/path.js";
import { RawNumber } from "./scalars/numbers.js";
import type { Container, JsonValue } from "./types.js";

/** The `node` of a slot that was not parsed from its holder's text. */
export const NO_NODE = -1;

/** The part of a slot's note that values need. Provenance adds the rest. */
export interface ValueNote {
  /** The text of a `rawNumber`. */
  readonly spelling?: string | undefined;
  /** The string was made from a `Date`, and so equals any other way to write that time. */
  readonly isDate?: boolean | undefined;
}

/** A map entry, an array item or a document's root: a value, and what goes with it. */
export interface Slot {
  value: JsonValue;
  /** The node of the slot's value in the text that its holder was parsed from, or `NO_NODE`. */
  node: number;
  note: ValueNote | undefined;
}

/** A slot with the container that holds it; none for a root, or for a slot on its way into a container. */
export interface Held {
  readonly slot: Slot;
  readonly holder: Container | undefined;
}

/** A held slot with the key or index that leads to it. */
export interface Site extends Held {
  readonly step: PathStep;
}

export function newSlot(value: JsonValue | RawNumber): Slot {
  if (value instanceof RawNumber) return { value: value.value, node: NO_NODE, note: { spelling: value.text } };
  return { value, node: NO_NODE, note: undefined };
}

/** Unlike a spread, this takes no key or neighbours from a map's link, and does read a value that is deferred. */
export const copySlot = ({ value, node, note }: Slot): Slot => ({ value, node, note });

/** A site for a slot that is in no container. */
export const unheld = (slot: Slot): Site => ({ slot, holder: undefined, step: "" });
