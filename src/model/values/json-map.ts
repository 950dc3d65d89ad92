import { withinEngineLimits } from "../../base/errors.js";
import { allOrNothing } from "../../base/journal.js";
import { type Path, type PathStep, parsePath } from "../../base/path.js";
import { orderedObject } from "../collections/introspection.js";
import { type EqualsOptions, OrderedMap } from "../collections/ordered-map.js";
import { forJsonStringify, type NativeValue, type PlainValue, toNative, toPlain } from "./conversion/to-native.js";
import { toValue } from "./conversion/to-value.js";
import { copyValue, saveAll } from "./deep-operations.js";
import { equalValues } from "./equal.js";
import { JsonHash, type JsonLink } from "./json-hash.js";
import type { Filler, Keeper, ProvenanceHandle } from "./keeper.js";
import { registerMapClass } from "./map-class.js";
import { valueAt } from "./sites.js";
import { NO_NODE, newSlot, type Slot } from "./slot.js";
import { type Narrowed, narrow, narrowOrThrow, type TypeTest, wrongType } from "./type-tests.js";
import type { Container, JsonInput, JsonValue } from "./types.js";

/** An ordered map of string keys and JSON values. One that belongs to a document is live: changing it edits that. */
export class JsonMap extends OrderedMap<string, JsonValue, JsonInput> {
  #hash: JsonHash | undefined;
  /** What will read the entries, and from which node. Undefined once they have been read. */
  #filler: Filler | undefined;
  #node = NO_NODE;
  #provenance: ProvenanceHandle | undefined;
  #nestedIn: Container | undefined;

  static {
    registerMapClass(JsonMap);
  }

  constructor(entries?: Iterable<readonly [string, JsonInput]> | null) {
    super();
    if (entries !== undefined && entries !== null) this.setAll(entries);
  }

  /** A deep copy of a plain object, a `Map` or an object with `toJSON`, in its order. O(size). */
  static from(value: object): JsonMap {
    const map = toValue(value, [], "copy");
    if (map instanceof JsonMap) return map;
    throw wrongType([], "an object or a Map", map);
  }

  /** @internal A map that reads its entries when it is first touched. */
  static unread(filler: Filler, node: number, nestedIn: Container | undefined, provenance?: ProvenanceHandle): JsonMap {
    const map = new JsonMap();
    map.#filler = filler;
    map.#node = node;
    map.#nestedIn = nestedIn;
    map.#provenance = provenance;
    return map;
  }

  override get [Symbol.toStringTag](): string {
    return "JsonMap";
  }

  /** @internal */
  override get hash(): JsonHash {
    if (this.#hash === undefined) {
      this.#hash = this.#filler ? this.#filler.fill(this, this.#node) : new JsonHash(this);
      this.#filler = undefined;
    }
    this.#hash.refresh();
    return this.#hash;
  }

  /** @internal */
  override set hash(hash: JsonHash) {
    this.#hash = hash;
  }

  /** @internal The storage as it is, without catching up with merged maps. */
  get storage(): JsonHash {
    return this.#hash ?? this.hash;
  }

  /** @internal */
  get keeper(): Keeper | undefined {
    return this.#provenance?.keeper;
  }

  /** @internal */
  get ownProvenance(): ProvenanceHandle | undefined {
    return this.#provenance;
  }

  /** @internal Reads the map first, since one from `parse` has a text that its new provenance knows nothing of. */
  set ownProvenance(provenance: ProvenanceHandle | undefined) {
    this.#hash = this.hash;
    this.#provenance = provenance;
  }

  /**
   * @internal The first container that took this map without provenance being told, as an array or a map with no keeper
   * does. It shows a path edit that the map has a place already, and so must be copied.
   */
  get nestedIn(): Container | undefined {
    return this.#nestedIn;
  }

  /** @internal */
  set nestedIn(container: Container | undefined) {
    this.#nestedIn = container;
  }

  /** @internal What will read the entries, until that has happened. */
  get filler(): Filler | undefined {
    return this.#filler;
  }

  /** @internal Whether the map is still nothing but its source text. */
  get isUnread(): boolean {
    return this.#hash === undefined && this.#filler !== undefined;
  }

  /**
   * The value at a key or path if it has the given type, else undefined. A string is a key if the map has that key,
   * and a path otherwise. Order is unchanged. O(1) a step.
   */
  getAs<Test extends TypeTest>(keyOrPath: Path, type: Test): Narrowed<Test> | undefined {
    return narrow(valueAt(this, this.stepsTo(keyOrPath)), type);
  }

  /** Like `getAs`, but throws if the value is missing or of another type. Order is unchanged. O(1) a step. */
  requireAs<Test extends TypeTest>(keyOrPath: Path, type: Test): Narrowed<Test> {
    const steps = this.stepsTo(keyOrPath);
    return narrowOrThrow(valueAt(this, steps), type, steps);
  }

  /** Calls `set` for each entry. Those of another `JsonMap` keep their tag, spelling and comments. O(1) an entry. */
  override setAll(entries: Iterable<readonly [string, JsonInput]>): this {
    if (!(entries instanceof JsonMap)) return super.setAll(entries);
    for (const link of entries.hash.links()) this.hash.setSlot(link.key, entries.carried(link));
    return this;
  }

  /** A deep copy in the same order, which keeps comments and spelling when put into a document. O(size). */
  override clone(): this {
    return withinEngineLimits(() => copyValue(this));
  }

  /** Whether both are deeply equal, with the same key order at every depth unless `ignoreOrder`. O(size). */
  override equals(other: ReadonlyMap<string, JsonInput>, options?: EqualsOptions): boolean {
    const equality = options?.ignoreOrder ? "unordered" : "ordered";
    return withinEngineLimits(() => equalValues(this, toValue(other), equality));
  }

  /** Runs `change`; if it throws, content and order are put back at every depth. O(size) to start. */
  override transaction<Result>(change: (map: this) => Result): Result {
    return allOrNothing(saveAll(this), () => change(this));
  }

  /** Native `Map`s at every depth, in the same order: the form that `structuredClone` keeps. O(size). */
  override toMap(): Map<string, NativeValue> {
    return withinEngineLimits(() => toNative(this)) as Map<string, NativeValue>;
  }

  /** Plain objects at every depth. JavaScript puts integer-like keys first; others keep their order. O(size). */
  override toObject<Shape = Record<string, PlainValue>>(): Shape {
    return withinEngineLimits(() => this.keeper?.toObject(this) ?? toPlain(this)) as Shape;
  }

  /** Lets `JSON.stringify` write the entries in order, integer-like keys too. O(n). */
  override toJSON(): Record<string, unknown> {
    return orderedObject(this.map((value, key) => [key, forJsonStringify(value)] as const));
  }

  protected override derive(entries: Iterable<readonly [string, JsonValue]>): this {
    const derived = super.derive([]);
    this.keeper?.lendTag(this, derived);
    for (const [key, value] of entries) {
      const link = this.hash.find(key);
      derived.hash.setSlot(key, link && Object.is(link.value, value) ? this.carried(link) : newSlot(value));
    }
    return derived;
  }

  private carried(link: JsonLink): Slot {
    return this.keeper?.carry(this, link) ?? link;
  }

  private stepsTo(keyOrPath: Path): PathStep[] {
    if (typeof keyOrPath !== "string") return parsePath(keyOrPath);
    if (keyOrPath === "" || this.has(keyOrPath)) return [keyOrPath];
    try {
      return parsePath(keyOrPath);
    } catch {
      // Any string is a valid key, so this one is merely missing.
      return [keyOrPath];
    }
  }
}
