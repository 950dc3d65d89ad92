import { OrdocError, show, withinEngineLimits } from "../../base/errors.js";
import { Link, LinkedHash } from "../collections/linked-hash.js";
import { keeperOf } from "./arrays/array-record.js";
import { cycleError, toSlot } from "./conversion/to-value.js";
import { isOrContains, markNested } from "./deep-operations.js";
import { equalValues } from "./equal.js";
import type { JsonMap } from "./json-map.js";
import type { Slot, ValueNote } from "./slot.js";
import { isContainer, type JsonValue } from "./types.js";

/** An entry of a `JsonMap`. */
export class JsonLink extends Link<string, JsonValue> implements Slot {
  node: number;
  note: ValueNote | undefined;

  constructor(key: string, value: JsonValue, node: number, note: ValueNote | undefined) {
    super(key, value);
    this.node = node;
    this.note = note;
  }

  /** Whether the value is yet to be built, so that nobody can have changed it. */
  get isDeferred(): boolean {
    return false;
  }

  override copy(): JsonLink {
    return new JsonLink(this.key, this.value, this.node, this.note);
  }

  override restore(saved: this): void {
    super.restore(saved);
    this.node = saved.node;
    this.note = saved.note;
  }
}

export const isDeferredSlot = (slot: Slot): boolean => slot instanceof JsonLink && slot.isDeferred;

const NO_MERGES: readonly Slot[] = [];

/**
 * The storage of a `JsonMap`. The methods that it overrides serve the map's public ones, so they convert values and
 * tell the keeper. `append`, `store` and `drop` do neither, and are for code that keeps provenance true itself.
 */
export class JsonHash extends LinkedHash<string, JsonValue, JsonLink> {
  /** The maps that merge this one, and so are out of date once it changes. */
  declare heirs: Set<JsonHash> | undefined;

  constructor(readonly owner: JsonMap) {
    super();
  }

  /** The values of the map's merge keys (`<<`): each a map, or a list of maps, that it inherits entries from. */
  get merges(): readonly Slot[] {
    return NO_MERGES;
  }

  /** Catches up with the maps in `merges`. */
  refresh(): void {}

  /** Notes that a map in `merges` has changed. */
  markStale(): void {}

  /** The slots that the text has, in its order: the map's own entries and its merges. */
  *writtenSlots(): Generator<Slot> {
    for (let link = this.first; link; link = link.next) yield link;
  }

  override touch(): void {
    this.version++;
    if (this.heirs !== undefined) for (const heir of this.heirs) heir.markStale();
  }

  override find(key: string): JsonLink | undefined {
    if (typeof key === "string") return super.find(key);
    throw new OrdocError("INVALID_KEY", `The key ${show(key)} is not a string; a JsonMap has only string keys`);
  }

  override assign(link: JsonLink, input: unknown): JsonLink {
    return Object.is(input, link.value) ? link : this.assignSlot(link, toSlot(input, [link.key]), input);
  }

  override insert(key: string, input: unknown, before: JsonLink | undefined): JsonLink {
    return this.insertSlot(key, toSlot(input, [key]), before);
  }

  /** Like `set`, for an entry that comes from another map. */
  setSlot(key: string, incoming: Slot): void {
    const link = this.find(key);
    if (link) this.assignSlot(link, incoming, incoming.value);
    else this.insertSlot(key, incoming, undefined);
  }

  override remove(link: JsonLink): void {
    this.drop(link);
    this.owner.keeper?.removed(this.owner, link);
  }

  override clear(): void {
    const { keeper } = this.owner;
    const links = keeper ? this.links() : [];
    super.clear();
    for (const link of links) keeper?.removed(this.owner, link);
  }

  override move(link: JsonLink, before: JsonLink | undefined): JsonLink {
    const moved = super.move(link, before);
    if (moved !== link) this.owner.keeper?.reordered(this.owner, moved);
    return moved;
  }

  override reorder(links: readonly JsonLink[]): void {
    const { epoch } = this;
    super.reorder(links);
    if (epoch !== this.epoch) this.owner.keeper?.reordered(this.owner);
  }

  append(key: string, { value, node, note }: Slot, before?: JsonLink): JsonLink {
    return this.attach(new JsonLink(key, value, node, note), before);
  }

  store(link: JsonLink, value: JsonValue, note: ValueNote | undefined): JsonLink {
    link.value = value;
    link.note = note;
    this.touch();
    return link;
  }

  drop(link: JsonLink): void {
    super.remove(link);
  }

  /** Makes `wanted` the list. It goes link by link, since replacing the whole list would restart running iterators. */
  becomeList(wanted: readonly JsonLink[]): void {
    const staying = new Set(wanted);
    for (const link of this.links()) if (!staying.has(link)) super.remove(link);
    let next = this.first;
    for (const link of wanted) {
      if (link === next) next = link.next;
      else {
        if (this.find(link.key)) super.remove(link);
        super.attach(link, next);
      }
    }
  }

  private assignSlot(link: JsonLink, incoming: Slot, input: unknown): JsonLink {
    const { owner } = this;
    this.check(link.key, incoming);
    if (owner.keeper) return owner.keeper.assign(owner, link, incoming, input);
    const { value, note } = incoming;
    // An equal value is stored all the same if it brings a spelling or a text of its own, or the caller still has it.
    const mustBeStored = note !== undefined || (isContainer(value) && (value === input || keeperOf(value)));
    if (!mustBeStored && withinEngineLimits(() => equalValues(link.value, value))) return link;
    markNested(value, owner);
    // What the entry has besides its value, such as its comments, stays.
    const merged = (note || link.note) && { ...link.note, spelling: undefined, isDate: undefined, ...note };
    return this.store(link, value, merged);
  }

  private insertSlot(key: string, incoming: Slot, before: JsonLink | undefined): JsonLink {
    const { owner } = this;
    this.check(key, incoming);
    const link = this.append(key, incoming, before);
    if (owner.keeper) owner.keeper.added(owner, link);
    else markNested(link.value, owner);
    return link;
  }

  private check(key: string, incoming: Slot): void {
    if (isOrContains(incoming.value, this.owner)) throw cycleError([key]);
    this.owner.keeper?.check(this.owner, key, incoming);
  }
}
