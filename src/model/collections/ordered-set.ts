import { invalidArgument } from "../../base/errors.js";
import { INSPECT, type Inspect, inspectAs, revealContents } from "./introspection.js";
import { type KeyOptions, optionsOf } from "./key-options.js";
import { type EqualsOptions, type KeyLookup, OrderedMap } from "./ordered-map.js";
import type { IterationOptions } from "./ordered-map-core.js";

/** A set whose order can be read and changed at any place. */
export class OrderedSet<T> {
  readonly #map: OrderedMap<T, T>;
  /** @internal */
  readonly contents: object = revealContents(this);

  constructor(values?: Iterable<T> | null, options?: KeyOptions<T>) {
    this.#map = new OrderedMap(undefined, options);
    if (values === undefined || values === null) return;
    if (typeof values[Symbol.iterator] !== "function") throw invalidArgument("values", "an iterable", values);
    for (const value of values) this.add(value);
  }

  get [Symbol.toStringTag](): string {
    return "OrderedSet";
  }

  /** The number of values. O(1). */
  get size(): number {
    return this.#map.size;
  }

  /** Rises with each change. O(1). */
  get version(): number {
    return this.#map.version;
  }

  /** The front value. O(1). */
  get first(): T | undefined {
    return this.#map.first?.key;
  }

  /** The back value. O(1). */
  get last(): T | undefined {
    return this.#map.last?.key;
  }

  /** Whether `value` is present. Order is unchanged. O(1). */
  has(value: T): boolean {
    return this.#map.has(value);
  }

  /** An existing value keeps its place; a new one goes to the back. O(1). */
  add(value: T): this {
    this.#map.getOrInsert(value, value);
    return this;
  }

  /** Puts `value` at the back, new or not. O(1). */
  push(value: T): this {
    this.#map.push(value, this.#map.getOr(value, value));
    return this;
  }

  /** Puts `value` at the front, new or not. O(1). */
  pushFront(value: T): this {
    this.#map.pushFront(value, this.#map.getOr(value, value));
    return this;
  }

  /** Puts `value` right before `mark`. Throws if either is missing. O(1). */
  moveBefore(value: T, mark: T): this {
    this.#map.moveBefore(value, mark);
    return this;
  }

  /** Puts `value` right after `mark`. Throws if either is missing. O(1). */
  moveAfter(value: T, mark: T): this {
    this.#map.moveAfter(value, mark);
    return this;
  }

  /** Puts `value` at the front. Throws if it is missing. O(1). */
  moveToFront(value: T): this {
    this.#map.moveToFront(value);
    return this;
  }

  /** Puts `value` at the back. Throws if it is missing. O(1). */
  moveToBack(value: T): this {
    this.#map.moveToBack(value);
    return this;
  }

  /** Removes `value` and tells whether it was there. The rest keep their order. O(1). */
  delete(value: T): boolean {
    return this.#map.delete(value);
  }

  /** Removes and returns the back value. The rest keep their order. O(1). */
  pop(): T | undefined {
    return this.#map.pop()?.[0];
  }

  /** Removes and returns the front value. The rest keep their order. O(1). */
  popFront(): T | undefined {
    return this.#map.popFront()?.[0];
  }

  /** Removes every value. O(1). */
  clear(): void {
    this.#map.clear();
  }

  /** The position of `value`, or -1. Order is unchanged. O(n). */
  indexOf(value: T): number {
    return this.#map.indexOf(value);
  }

  /** The value at `index`; a negative one counts from the back. Order is unchanged. O(|index|). */
  at(index: number): T | undefined {
    return this.#map.at(index)?.key;
  }

  /** Sorts stably: by default numbers by size and strings by UTF-16 code unit. O(n log n). */
  sort(compare?: (a: T, b: T) => number): this {
    this.#map.sortKeys(compare);
    return this;
  }

  /** Reverses the order in place. O(n). */
  reverse(): this {
    this.#map.reverse();
    return this;
  }

  /** The values in order, without copying. O(1) a step. */
  values(options?: IterationOptions<T>): MapIterator<T> {
    return this.#map.keys(options);
  }

  /** The values in order; native `Set` methods call this on their argument. O(1) a step. */
  keys(): MapIterator<T> {
    return this.values();
  }

  /** `[value, value]` pairs in order, as `Set` gives them. O(1) a step. */
  entries(): MapIterator<[T, T]> {
    return this.#map.entries();
  }

  [Symbol.iterator](): MapIterator<T> {
    return this.values();
  }

  /** Visits the values in order, as `Set` does. O(n). */
  forEach(visit: (value: T, key: T, set: this) => void, thisArg?: unknown): void {
    for (const value of this) visit.call(thisArg, value, value, this);
  }

  /** A new set of the values that pass `test`, in the same order. O(n). */
  filter(test: (value: T) => unknown): OrderedSet<T> {
    return this.#derive([...this].filter((value) => test(value)));
  }

  /** A new set: these values in their order, then those only in `other`. O(n + m). */
  union(other: Iterable<T>): OrderedSet<T> {
    return this.#derive([...this, ...other]);
  }

  /** A new set of the values that are also in `other`, in this set's order. O(n). */
  intersection(other: KeyLookup<T>): OrderedSet<T> {
    return this.filter((value) => other.has(value));
  }

  /** A new set of the values that are not in `other`, in this set's order. O(n). */
  difference(other: KeyLookup<T>): OrderedSet<T> {
    return this.filter((value) => !other.has(value));
  }

  /** Whether `other` has every value of this set. Order does not count. O(n). */
  isSubsetOf(other: KeyLookup<T>): boolean {
    return this.#map.isSubsetOf(other);
  }

  /** Whether this set has every value of `other`. Order does not count. O(m). */
  isSupersetOf(other: KeyLookup<T>): boolean {
    return this.#map.isSupersetOf(other);
  }

  /** Whether both hold the same values, in the same order unless `ignoreOrder`. O(n). */
  equals(other: Iterable<T>, options?: EqualsOptions): boolean {
    const keysOf = (set: OrderedSet<T>): OrderedMap<T, null> => set.#map.mapValues(() => null);
    return keysOf(this).equals(keysOf(this.#derive(other)), options);
  }

  /** A copy with the same order and options. O(n). */
  clone(): OrderedSet<T> {
    return this.#derive(this);
  }

  /** Runs `change`; if it throws, content and order are put back. O(n) to start. */
  transaction<Result>(change: (set: this) => Result): Result {
    return this.#map.transaction(() => change(this));
  }

  /** Lets `JSON.stringify` write the values as an array, in order. O(n). */
  toJSON(): T[] {
    return [...this];
  }

  /** @internal */
  [INSPECT](depth: number | null, options: object, inspect: Inspect): string {
    return inspectAs(this, new Set(this), depth, options, inspect);
  }

  #derive(values: Iterable<T>): OrderedSet<T> {
    return new OrderedSet(values, optionsOf(this.#map.hash));
  }
}
