import { withinEngineLimits } from "../../base/errors.js";
import { type Path, type PathStep, parsePath } from "../../base/path.js";
import { runTransaction } from "../../base/transaction.js";
import { orderedObject } from "../collections/introspection.js";
import { type EqualsOptions, OrderedMap } from "../collections/ordered-map.js";
import { cloneValue } from "../provenance/clone.js";
import type { Origin } from "../provenance/origin.js";
import { equalValues } from "./equal.js";
import { JsonHash } from "./json-hash.js";
import { type Narrowed, narrow, narrowOrThrow, type TypeTest, wrongType } from "./narrow.js";
import { forJsonStringify, type NativeValue, type PlainValue, toNative, toPlain } from "./native.js";
import { saveAll, valueAt } from "./slots.js";
import { bareValue, toValue } from "./to-value.js";
import type { JsonInput, JsonValue } from "./types.js";

/** An ordered map of string keys and JSON values. One that belongs to a document is live: changing it edits that. */
export class JsonMap extends OrderedMap<string, JsonValue, JsonInput> {
  #hash: JsonHash | undefined;
  #origin: Origin | undefined;
  #isHeld = false;

  constructor(entries?: Iterable<readonly [string, JsonInput]> | null) {
    super();
    if (entries !== undefined && entries !== null) this.setAll(entries);
  }

  /** A deep copy of a plain object, a `Map` or an object with `toJSON`, in its order. O(size). */
  static from(value: object): JsonMap {
    const map = bareValue(toValue(value, [], (known) => (known instanceof JsonMap ? known.clone() : undefined)));
    if (map instanceof JsonMap) return map;
    throw wrongType([], "an object or a Map", map);
  }

  /** @internal A map that reads its entries when it is first touched. */
  static parsed(origin: Origin | undefined): JsonMap {
    const map = new JsonMap();
    map.#origin = origin;
    return map;
  }

  override get [Symbol.toStringTag](): string {
    return "JsonMap";
  }

  /** @internal */
  override get hash(): JsonHash {
    this.#hash ??= this.#origin ? this.#origin.source.fill(this, this.#origin) : new JsonHash(this);
    this.#hash.refresh();
    return this.#hash;
  }

  /** @internal */
  override set hash(hash: JsonHash) {
    this.#hash = hash;
  }

  /** @internal */
  get origin(): Origin | undefined {
    return this.#origin;
  }

  /** @internal Whether the map has been put into a collection or a document. */
  get isHeld(): boolean {
    return this.#isHeld;
  }

  /** @internal */
  hold(): void {
    this.#isHeld = true;
  }

  /** @internal Whether the map is still nothing but its source text. */
  get isUnread(): boolean {
    return this.#hash === undefined && this.#origin !== undefined;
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

  /** A deep copy in the same order, which keeps comments and spelling when put into a document. O(size). */
  override clone(): this {
    return withinEngineLimits(() => cloneValue(this));
  }

  /** Whether both are deeply equal, with the same key order at every depth unless `ignoreOrder`. O(size). */
  override equals(other: ReadonlyMap<string, JsonInput>, options?: EqualsOptions): boolean {
    const equality = options?.ignoreOrder ? "unordered" : "ordered";
    return withinEngineLimits(() => equalValues(this, bareValue(toValue(other)), equality));
  }

  /** Runs `change`; if it throws, content and order are put back at every depth. O(size) to start. */
  override transaction<Result>(change: (map: this) => Result): Result {
    return runTransaction(saveAll(this), () => change(this));
  }

  /** Native `Map`s at every depth, in the same order: the form that `structuredClone` keeps. O(size). */
  override toMap(): Map<string, NativeValue> {
    return withinEngineLimits(() => toNative(this)) as Map<string, NativeValue>;
  }

  /** Plain objects at every depth. JavaScript puts integer-like keys first; others keep their order. O(size). */
  override toObject(): Record<string, PlainValue> {
    return withinEngineLimits(() => toPlain(this)) as Record<string, PlainValue>;
  }

  /** Lets `JSON.stringify` write the entries in order, integer-like keys too. O(n). */
  override toJSON(): Record<string, unknown> {
    return orderedObject(this.map((value, key) => [key, forJsonStringify(value)] as const));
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
