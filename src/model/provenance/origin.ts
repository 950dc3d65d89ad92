import { NO_NODE } from "../collections/linked-hash.js";
import type { JsonHash } from "../values/json-hash.js";
import type { JsonMap } from "../values/json-map.js";
import { type Container, isContainer, type JsonValue, RawNumber } from "../values/types.js";

/** What the model needs of a parsed text, whatever its syntax. Nodes are opaque numbers. */
export interface ValueSource {
  /** False if only values were asked for, so that nothing remembers its place. */
  readonly keepsLayout: boolean;
  readonly holdsNonFinite: boolean;
  /** Reads the entries of a map that is touched for the first time. */
  fill(map: JsonMap, origin: Origin): JsonHash;
  children(node: number): number[];
  /** The exact JSON spelling of the number at `node`, if that number is `value`. */
  spellNumber(node: number, value: number | bigint): string | undefined;
  /** The node that an alias stands for; undefined for other nodes. */
  aliasTarget(node: number): number | undefined;
}

/** The collection in a text that a map or array was parsed from. */
export class Origin {
  /** Deleted members whose comments stay. */
  keptComments: Set<number> | undefined = undefined;

  constructor(
    readonly source: ValueSource,
    readonly node: number,
    readonly isCopy: boolean,
  ) {}
}

/** A member of a parsed collection, named by its value's node. */
export interface Place {
  readonly source: ValueSource;
  readonly node: number;
  readonly parent: number;
}

/** What an entry carries besides its value. Never changed, only replaced, so snapshots can share it. */
export interface Note {
  /** The text of a `rawNumber`. */
  readonly spelling?: string | undefined;
  /** Comments that replace the entry's own; null removes them. */
  readonly above?: string | null | undefined;
  readonly beside?: string | null | undefined;
  /** Where an entry that came from another collection was parsed. */
  readonly from?: Place | undefined;
  /** Moved on its own, rather than sorted along with its siblings. */
  readonly moved?: boolean | undefined;
  /** Placed with regard to the entry after it, rather than the one before. */
  readonly joinsNext?: boolean | undefined;
  /** The merge that the entry comes from. */
  readonly inheritedFrom?: Slot | undefined;
}

/** A map entry, an array item or a document's root. */
export interface Slot {
  value: JsonValue;
  node: number;
  note: Note | undefined;
}

export interface ArrayRecord {
  readonly origin: Origin | undefined;
  /** The values as parsed, until `items` takes over. */
  parsed: readonly JsonValue[] | undefined;
  /** The items as of the last path edit. */
  items: Slot[] | undefined;
}

class Identity {
  constructor(target: object) {
    // biome-ignore lint/correctness/noConstructorReturn: makes a subclass add its private field to `target`
    return target;
  }
}

/** Hides a record on a plain array: invisible like a WeakMap entry, at the cost of a property. */
class Recorded extends Identity {
  readonly #record: ArrayRecord;

  constructor(array: JsonValue[], record: ArrayRecord) {
    super(array);
    this.#record = record;
  }

  static of(array: object): ArrayRecord | undefined {
    return #record in array ? array.#record : undefined;
  }
}

export const recordOf: (array: readonly JsonValue[]) => ArrayRecord | undefined = Recorded.of;

export function attachRecord(array: JsonValue[], record: ArrayRecord): ArrayRecord {
  new Recorded(array, record);
  return record;
}

export function originOf(container: Container): Origin | undefined {
  const origin = Array.isArray(container) ? recordOf(container)?.origin : container.origin;
  return origin?.source.keepsLayout ? origin : undefined;
}

/** Where `slot` was parsed, given the origin of the collection that holds it. */
export function placeOf(slot: Slot, holder: Origin | undefined): Place | undefined {
  if (slot.node === NO_NODE || !holder) return slot.note?.from;
  return { source: holder.source, node: slot.node, parent: holder.node };
}

export function isAliasSlot(slot: Slot, holder: Origin | undefined): boolean {
  const place = placeOf(slot, holder);
  return place?.source.aliasTarget(place.node) !== undefined;
}

/** The slot's value, as a `RawNumber` if it is a number with a known spelling. */
export function exactValue(slot: Slot, holder: Origin | undefined): JsonValue | RawNumber {
  const { value, note } = slot;
  if (typeof value !== "number" && typeof value !== "bigint") return value;
  const place = placeOf(slot, holder);
  const spelling = note?.spelling ?? place?.source.spellNumber(place.node, value);
  return spelling === undefined ? value : new RawNumber(spelling);
}

/** Stores a converted value, with its spelling if it has one. */
export function store(slot: Slot, value: JsonValue | RawNumber): void {
  const spelling = value instanceof RawNumber ? value.text : undefined;
  slot.value = value instanceof RawNumber ? value.value : value;
  if (isContainer(slot.value) && !Array.isArray(slot.value)) slot.value.hold();
  if (spelling !== slot.note?.spelling) slot.note = { ...slot.note, spelling };
}

export function newSlot(value: JsonValue | RawNumber): Slot {
  const slot: Slot = { value: null, node: NO_NODE, note: undefined };
  store(slot, value);
  return slot;
}
