import { OrdocError, show } from "../../base/errors.js";
import { allOrNothing } from "../../base/journal.js";
import { defineKey, INSPECT, type Inspect, inspectAs, orderedObject } from "./introspection.js";
import { compareKeys, optionsOf } from "./key-options.js";
import type { Link } from "./linked-hash.js";
import { type Entry, OrderedMapCore } from "./ordered-map-core.js";

type EntryCallback<K, V, Result> = (value: V, key: K) => Result;

/** Anything that can say whether it has a key: a map or a set, native or ordered. */
export interface KeyLookup<K> {
  has(key: K): boolean;
  keys(): Iterable<K>;
}

export interface EqualsOptions {
  /** Compare content alone. */
  ignoreOrder?: boolean;
}

/** The name that a key has in an object or a document. */
export function keyName(key: unknown): string {
  if (["string", "number", "bigint", "boolean"].includes(typeof key)) return String(key);
  throw new OrdocError("INVALID_KEY", `The key ${show(key)} has no text form; use string or number keys`);
}

/** A `Map` whose order can be read and changed at any place. */
export class OrderedMap<K, V, Input = never> extends OrderedMapCore<K, V, Input> implements Map<K, V> {
  get [Symbol.toStringTag](): string {
    return "OrderedMap";
  }

  /** The value of `key`, or `fallback` if it is missing. Order is unchanged. O(1). */
  getOr<Fallback>(key: K, fallback: Fallback): V | Fallback {
    const entry = this.entry(key);
    return entry ? entry.value : fallback;
  }

  /** The value of `key`. Throws if it is missing. Order is unchanged. O(1). */
  getOrThrow(key: K): V {
    return this.require(key).value;
  }

  /** The value of `key`; if it is missing, `value` is first added at the back. O(1). */
  getOrInsert(key: K, value: V | Input): V {
    return this.getOrInsertComputed(key, () => value);
  }

  /** The value of `key`; if it is missing, the result of `compute` is first added at the back. O(1). */
  getOrInsertComputed(key: K, compute: (key: K) => V | Input): V {
    return (this.entry(key) ?? this.hash.set(key, compute(key) as V)).value;
  }

  /** Sets `key` to `change(its value)`. An existing key keeps its place; a new one goes to the back. O(1). */
  update(key: K, change: (value: V | undefined, key: K) => V | Input): this {
    return this.set(key, change(this.get(key), key));
  }

  /** Removes `key` and returns its value. The rest keep their order. O(1). */
  take(key: K): V | undefined {
    const value = this.get(key);
    this.delete(key);
    return value;
  }

  /** The position of `key`, or -1. Order is unchanged. O(n). */
  indexOf(key: K): number {
    let index = -1;
    for (let entry = this.entry(key); entry; entry = entry.prev) index++;
    return index;
  }

  /** A cursor on the entry at `index`; a negative one counts from the back. Order is unchanged. O(|index|). */
  at(index: number): Entry<K, V> | undefined {
    const whole = Math.trunc(index) || 0;
    let entry = whole < 0 ? this.last : this.first;
    for (let steps = whole < 0 ? -whole - 1 : whole; entry && steps > 0; steps--) {
      entry = whole < 0 ? entry.prev : entry.next;
    }
    return entry;
  }

  /** Sorts stably by key: by default numbers by size and strings by UTF-16 code unit. O(n log n). */
  sortKeys(compare: (a: K, b: K) => number = compareKeys): this {
    return this.reorder((links) => links.sort((a, b) => compare(a.key, b.key)));
  }

  /** Sorts stably by `[key, value]`. If `compare` throws, the order is unchanged. O(n log n). */
  sort(compare: (a: [K, V], b: [K, V]) => number): this {
    return this.reorder((links) => links.sort((a, b) => compare([a.key, a.value], [b.key, b.value])));
  }

  /** Reverses the order in place. O(n). */
  reverse(): this {
    return this.reorder((links) => links.reverse());
  }

  /** Visits the entries in order, as `Map` does. O(n). */
  forEach(visit: (value: V, key: K, map: this) => void, thisArg?: unknown): void {
    for (const [key, value] of this) visit.call(thisArg, value, key, this);
  }

  /** An array of the results, in order. O(n). */
  map<Result>(transform: EntryCallback<K, V, Result>): Result[] {
    return Array.from(this, ([key, value]) => transform(value, key));
  }

  /** A new map with the same keys in the same order. O(n). */
  mapValues<Result>(transform: EntryCallback<K, V, Result>): OrderedMap<K, Result> {
    const entries = this.map((value, key): [K, Result] => [key, transform(value, key)]);
    return new OrderedMap(entries, optionsOf(this.hash));
  }

  /** Folds the entries from front to back. O(n). */
  reduce<Total>(combine: (total: Total, value: V, key: K) => Total, initial: Total): Total {
    let total = initial;
    for (const [key, value] of this) total = combine(total, value, key);
    return total;
  }

  /** The first value, in order, that passes `test`. O(n). */
  find(test: EntryCallback<K, V, unknown>): V | undefined {
    for (const [key, value] of this) if (test(value, key)) return value;
    return undefined;
  }

  /** Whether any entry passes `test`, asked in order. O(n). */
  some(test: EntryCallback<K, V, unknown>): boolean {
    for (const [key, value] of this) if (test(value, key)) return true;
    return false;
  }

  /** Whether all entries pass `test`, asked in order. O(n). */
  every(test: EntryCallback<K, V, unknown>): boolean {
    return !this.some((value, key) => !test(value, key));
  }

  /** A new map of the entries that pass `test`, in the same order. O(n). */
  filter(test: EntryCallback<K, V, unknown>): this {
    return this.derive([...this].filter(([key, value]) => test(value, key)));
  }

  /** Two new maps, of the entries that pass and that fail `test`, each in the same order. O(n). */
  partition(test: EntryCallback<K, V, unknown>): [this, this] {
    const passed = this.filter(test);
    return [passed, this.difference(passed)];
  }

  /** A new map of the entries before the first that fails `test`, in the same order. O(n). */
  takeWhile(test: EntryCallback<K, V, unknown>): this {
    let passing: unknown = true;
    return this.filter((value, key) => {
      passing &&= test(value, key);
      return passing;
    });
  }

  /** A new map of the entries from the first that fails `test`, in the same order. O(n). */
  dropWhile(test: EntryCallback<K, V, unknown>): this {
    return this.difference(this.takeWhile(test));
  }

  /** A new map: these keys in their order, then the keys only in `other`. Values of `other` win. O(n + m). */
  union(other: Iterable<readonly [K, V | Input]>): this {
    return this.derive(this).setAll(other);
  }

  /** A new map of the entries whose keys are also in `other`, in this map's order. O(n). */
  intersection(other: KeyLookup<K>): this {
    return this.filter((_, key) => other.has(key));
  }

  /** A new map of the entries whose keys are not in `other`, in this map's order. O(n). */
  difference(other: KeyLookup<K>): this {
    return this.filter((_, key) => !other.has(key));
  }

  /** Whether `other` has every key of this map. Order and values do not count. O(n). */
  isSubsetOf(other: KeyLookup<K>): boolean {
    return this.every((_, key) => other.has(key));
  }

  /** Whether this map has every key of `other`. Order and values do not count. O(m). */
  isSupersetOf(other: KeyLookup<K>): boolean {
    return [...other.keys()].every((key) => this.has(key));
  }

  /** Whether both hold the same keys and identical values, in the same order unless `ignoreOrder`. O(n). */
  equals(other: ReadonlyMap<K, V>, options?: EqualsOptions): boolean {
    if (other.size !== this.size) return false;
    let expected = this.first;
    for (const [key, value] of other) {
      const entry = this.entry(key);
      if (!entry || !Object.is(entry.value, value)) return false;
      if (entry !== expected && !options?.ignoreOrder) return false;
      expected = entry.next;
    }
    return true;
  }

  /** A shallow copy with the same order and options. O(n). */
  clone(): this {
    return this.derive(this);
  }

  /** Runs `change`; if it throws, content and order are put back. O(n) to start. */
  transaction<Result>(change: (map: this) => Result): Result {
    return allOrNothing(this.hash.save(), () => change(this));
  }

  /** A native `Map` in the same order. O(n). */
  toMap(): Map<K, [Input] extends [never] ? V : unknown> {
    return new Map<K, never>(this as Iterable<[K, never]>);
  }

  /** A plain object. JavaScript puts integer-like keys first; the others keep their order. O(n). */
  toObject(): Record<string, [Input] extends [never] ? V : unknown> {
    const object = {};
    for (const [key, value] of this) defineKey(object, keyName(key), value);
    return object;
  }

  /** Lets `JSON.stringify` write the entries in order, integer-like keys too. O(n). */
  toJSON(): Record<string, unknown> {
    return orderedObject(this.map((value, key) => [keyName(key), value] as const));
  }

  /** @internal */
  [INSPECT](depth: number | null, options: object, inspect: Inspect): string {
    return inspectAs(this, new Map(this), depth, options, inspect);
  }

  /** A new map of the same class and options. */
  protected derive(entries: Iterable<readonly [K, V]>): this {
    const Class = this.constructor as new (...args: ConstructorParameters<typeof OrderedMap<K, V>>) => this;
    return new Class(entries, optionsOf(this.hash));
  }

  private reorder(arrange: (links: Link<K, V>[]) => Link<K, V>[]): this {
    const { hash } = this;
    hash.checkMovable();
    const { version } = hash;
    const links = arrange(hash.links());
    if (hash.version !== version) throw new OrdocError("INVALID_ARGUMENT", "The comparator must not change the map");
    hash.reorder(links);
    return this;
  }
}
