import type { Undo } from "../../base/journal.js";
import type { PlainValue } from "./conversion/to-native.js";
import type { JsonHash, JsonLink } from "./json-hash.js";
import type { JsonMap } from "./json-map.js";
import type { Slot } from "./slot.js";
import type { Container, JsonValue } from "./types.js";

/** Reads the entries of a map that is touched for the first time. */
export interface Filler {
  fill(map: JsonMap, node: number): JsonHash;
}

/**
 * All that `values/` sees of a container's provenance. There is a keeper once the container is parsed or in a document.
 */
export interface ProvenanceHandle {
  readonly keeper: Keeper | undefined;
}

/** What a container tells provenance and asks of it. `provenance/keeper.ts` has the one implementation. */
export interface Keeper {
  /** Whether the map's text has anchors or aliases, so that it may reach other values even while unread. */
  hasReferences(map: JsonMap): boolean;
  /** The slots of a parsed array's original `values`. */
  parsedItems(array: JsonValue[], values: readonly JsonValue[]): Slot[];
  /** The items of an array, whatever was done to it directly. */
  items(array: JsonValue[]): readonly Slot[];
  itemAt(array: JsonValue[], index: number): Slot;
  /** Throws if `map` cannot take the value. */
  check(map: JsonMap, key: string, incoming: Slot): void;
  /** Replaces an entry's value, and returns the link that has it now. `incoming` was converted from `input`. */
  assign(map: JsonMap, link: JsonLink, incoming: Slot, input: unknown): JsonLink;
  added(map: JsonMap, link: JsonLink): void;
  /** `slot` is the entry or the merge that has left the map. */
  removed(map: JsonMap, slot: Slot): void;
  /** One entry was moved, or without `link` all were sorted. */
  reordered(map: JsonMap, link?: JsonLink): void;
  /** A slot for another container, with the tag, spelling and comments that this one has here. */
  carry(container: Container, slot: Slot): Slot;
  /** Gives the tag of `map` to a map that was derived from it, as by `filter`. */
  lendTag(map: JsonMap, derived: JsonMap): void;
  copy<Value extends Container>(container: Value): Value;
  toObject(map: JsonMap): PlainValue;
  /** Extends a snapshot of the container's content to all that provenance knows of it. */
  save(container: Container, restoreContent: Undo): Undo;
}
