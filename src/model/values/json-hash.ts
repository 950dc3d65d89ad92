import { OrdocError, show, withinEngineLimits } from "../../base/errors.js";
import { Link, LinkedHash, NO_NODE } from "../collections/linked-hash.js";
import { originOf, type Slot, store } from "../provenance/origin.js";
import { equalValues } from "./equal.js";
import type { JsonMap } from "./json-map.js";
import { checkFits } from "./slots.js";
import { toValue } from "./to-value.js";
import { isContainer, type JsonValue, RawNumber } from "./types.js";

export type JsonLink = Link<string, JsonValue>;

const NO_MERGES: readonly Slot[] = [];

/** Whether storing `value`, converted from `input`, would change nothing worth a write. */
export function isSameValue(slot: Slot, value: JsonValue | RawNumber, input: unknown): boolean {
  if (value instanceof RawNumber) return slot.note?.spelling === value.text;
  // The caller may go on changing a container that it built, so that one is stored even if it is equal.
  if (isContainer(value) && value === input && value !== slot.value && !originOf(value)) return false;
  return withinEngineLimits(() => equalValues(slot.value, value));
}

/** The storage of a `JsonMap`: checks keys, converts values and notes how entries came to their place. */
export class JsonHash extends LinkedHash<string, JsonValue> {
  constructor(protected readonly owner: JsonMap) {
    super();
  }

  /** The maps, or lists of maps, that this one inherits entries from. */
  get merges(): readonly Slot[] {
    return NO_MERGES;
  }

  /** Empty storage of the same kind, for a copy. */
  createAlike(owner: JsonMap, _merges: readonly Slot[]): JsonHash {
    return new JsonHash(owner);
  }

  /** Catches up with the maps in `merges`. */
  refresh(): void {}

  /** Makes inherited entries the map's own. */
  dissolveMerges(): void {}

  /** The map and entry where an entry is written down. */
  definitionOf(link: JsonLink): [JsonMap, JsonLink] {
    return [this.owner, link];
  }

  override find(key: string): JsonLink | undefined {
    if (typeof key === "string") return super.find(key);
    throw new OrdocError("INVALID_KEY", `The key ${show(key)} is not a string; a JsonMap has only string keys`);
  }

  override assign(link: JsonLink, input: unknown): JsonLink {
    if (Object.is(input, link.value)) return link;
    const value = this.accept(link.key, input);
    return isSameValue(link, value, input) ? link : this.replace(link, value);
  }

  override insert(key: string, input: unknown, before: JsonLink | undefined): JsonLink {
    return this.append(key, this.accept(key, input), before);
  }

  /** Stores a value that is already converted and checked. */
  replace(link: JsonLink, value: JsonValue | RawNumber): JsonLink {
    store(link, value);
    this.version++;
    return link;
  }

  /** Adds a value that is already converted and checked. */
  append(key: string, value: JsonValue | RawNumber, before?: JsonLink): JsonLink {
    const link: JsonLink = new Link(key, null, NO_NODE);
    store(link, value);
    return this.attach(link, before);
  }

  override move(link: JsonLink, before: JsonLink | undefined): JsonLink {
    const moved = super.move(link, before);
    if (moved !== link) moved.note = { ...moved.note, moved: true, joinsNext: false };
    return moved;
  }

  override reorder(links: readonly JsonLink[]): void {
    const { epoch } = this;
    super.reorder(links);
    if (epoch === this.epoch) return;
    for (const link of links) if (link.note?.moved) link.note = { ...link.note, moved: false };
  }

  private accept(key: string, input: unknown): JsonValue | RawNumber {
    const value = toValue(input, [key]);
    const origin = originOf(this.owner);
    checkFits(value, this.owner, !origin || origin.isCopy || origin.source.holdsNonFinite, [key]);
    return value;
  }
}
