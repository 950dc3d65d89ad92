import { invalidArgument, OrdocError, show } from "../../base/errors.js";
import { revealContents } from "./introspection.js";
import { createHash, type KeyOptions } from "./key-options.js";
import { type IterationKind, iterate } from "./link-iterator.js";
import type { Link, LinkedHash } from "./linked-hash.js";

/** A cursor on one entry. It is current until the entry is deleted or moved. */
export interface Entry<K, V> {
  readonly key: K;
  readonly value: V;
  readonly next: Entry<K, V> | undefined;
  readonly prev: Entry<K, V> | undefined;
}

export interface IterationOptions<K> {
  /** Walk towards the front. */
  reverse?: boolean;
  /** Start with this key, which must exist. */
  from?: K;
}

function keyError(code: "NOT_FOUND" | "KEY_EXISTS", key: unknown, advice: string): OrdocError {
  return new OrdocError(code, `The key ${show(key)} ${advice}`, { path: typeof key === "string" ? [key] : undefined });
}

/** The operations of `OrderedMap` that take constant time. Setters accept `Input` besides `V`. */
export class OrderedMapCore<K, V, Input = never> {
  #hash: LinkedHash<K, V> | undefined;
  /** @internal */
  readonly contents: object = revealContents(this);

  constructor(entries?: Iterable<readonly [K, V | NoInfer<Input>]> | null, options?: KeyOptions<K>) {
    if (options) this.#hash = createHash(options);
    if (entries !== undefined && entries !== null) this.setAll(entries);
  }

  /** @internal */
  get hash(): LinkedHash<K, V> {
    this.#hash ??= createHash();
    return this.#hash;
  }

  /** The number of entries. O(1). */
  get size(): number {
    return this.hash.size;
  }

  /** Rises with each change to this map's own keys, values or order. O(1). */
  get version(): number {
    return this.hash.version;
  }

  /** A cursor on the front entry. O(1). */
  get first(): Entry<K, V> | undefined {
    return this.hash.first;
  }

  /** A cursor on the back entry. O(1). */
  get last(): Entry<K, V> | undefined {
    return this.hash.last;
  }

  /** A cursor on the entry of `key`. Order is unchanged. O(1). */
  entry(key: K): Entry<K, V> | undefined {
    return this.hash.find(key);
  }

  /** The value of `key`. Order is unchanged. O(1). */
  get(key: K): V | undefined {
    return this.hash.find(key)?.value;
  }

  /** Whether `key` is present. Order is unchanged. O(1). */
  has(key: K): boolean {
    return this.hash.find(key) !== undefined;
  }

  /** An existing key keeps its place; a new one goes to the back. O(1). */
  set(key: K, value: V | Input): this {
    this.hash.set(key, value as V);
    return this;
  }

  /** Calls `set` for each entry: existing keys keep their place, new ones go to the back. O(1) an entry. */
  setAll(entries: Iterable<readonly [K, V | Input]>): this {
    if (typeof entries?.[Symbol.iterator] !== "function") throw invalidArgument("entries", "an iterable", entries);
    for (const entry of entries) {
      if (typeof entry !== "object" || entry === null) throw invalidArgument("An entry", "[key, value]", entry);
      this.set(entry[0], entry[1]);
    }
    return this;
  }

  /** An existing key keeps its place; a new one goes to the front. O(1). */
  setFront(key: K, value: V | Input): this {
    return this.has(key) ? this.set(key, value) : this.pushFront(key, value);
  }

  /** Sets `key` and puts it at the back, new or not. O(1). */
  push(key: K, value: V | Input): this {
    return this.place(key, value, undefined);
  }

  /** Sets `key` and puts it at the front, new or not. O(1). */
  pushFront(key: K, value: V | Input): this {
    return this.place(key, value, this.hash.first);
  }

  /** Sets `key` and puts it right before `mark`, new or not. Throws if `mark` is missing. O(1). */
  setBefore(key: K, value: V | Input, mark: K): this {
    return this.place(key, value, this.require(mark));
  }

  /** Sets `key` and puts it right after `mark`, new or not. Throws if `mark` is missing. O(1). */
  setAfter(key: K, value: V | Input, mark: K): this {
    return this.place(key, value, this.require(mark).next);
  }

  /** Puts `key` right before `mark`. Throws if either is missing. O(1). */
  moveBefore(key: K, mark: K): this {
    return this.move(key, this.require(mark));
  }

  /** Puts `key` right after `mark`. Throws if either is missing. O(1). */
  moveAfter(key: K, mark: K): this {
    return this.move(key, this.require(mark).next);
  }

  /** Puts `key` at the front. Throws if it is missing. O(1). */
  moveToFront(key: K): this {
    return this.move(key, this.hash.first);
  }

  /** Puts `key` at the back. Throws if it is missing. O(1). */
  moveToBack(key: K): this {
    return this.move(key, undefined);
  }

  /** Changes a key; the entry keeps its place. Throws if `key` is missing or `newKey` is taken. O(1). */
  rename(key: K, newKey: K): this {
    const link = this.require(key);
    const taken = this.hash.find(newKey);
    if (taken === undefined) this.hash.rename(link, newKey);
    else if (taken !== link) throw keyError("KEY_EXISTS", newKey, "is already in the map; delete it first");
    return this;
  }

  /** Removes `key` and tells whether it was there. The rest keep their order. O(1). */
  delete(key: K): boolean {
    const { hash } = this;
    const link = hash.find(key);
    if (link !== undefined) hash.remove(link);
    return link !== undefined;
  }

  /** Removes and returns the back entry. The rest keep their order. O(1). */
  pop(): [K, V] | undefined {
    return this.remove(this.hash.last);
  }

  /** Removes and returns the front entry. The rest keep their order. O(1). */
  popFront(): [K, V] | undefined {
    return this.remove(this.hash.first);
  }

  /** Removes every entry. O(1). */
  clear(): void {
    this.hash.clear();
  }

  /** The keys in order, without copying. O(1) a step. */
  keys(options?: IterationOptions<K>): MapIterator<K> {
    return this.iterate("keys", options);
  }

  /** The values in order, without copying. O(1) a step. */
  values(options?: IterationOptions<K>): MapIterator<V> {
    return this.iterate("values", options);
  }

  /**
   * The entries in order, without copying. O(1) a step. Deleting and adding meanwhile work as with `Map`; a move
   * counts as a delete and an add; sorting, reversing and a rollback restart the walk.
   */
  entries(options?: IterationOptions<K>): MapIterator<[K, V]> {
    return this.iterate("entries", options);
  }

  [Symbol.iterator](): MapIterator<[K, V]> {
    return iterate(this.hash, "entries");
  }

  /** @internal */
  require(key: K): Link<K, V> {
    const link = this.hash.find(key);
    if (link === undefined) throw keyError("NOT_FOUND", key, "is not in the map");
    return link;
  }

  private iterate<T>(yields: IterationKind, options: IterationOptions<K> | undefined): MapIterator<T> {
    const from = options?.from === undefined ? undefined : this.require(options.from);
    return iterate(this.hash, yields, options?.reverse, from);
  }

  private place(key: K, value: V | Input, before: Link<K, V> | undefined): this {
    const { hash } = this;
    hash.checkMovable();
    const link = hash.find(key);
    if (link === undefined) hash.insert(key, value as V, before);
    else hash.move(hash.assign(link, value as V), before === link ? link.next : before);
    return this;
  }

  private move(key: K, before: Link<K, V> | undefined): this {
    this.hash.checkMovable();
    this.hash.move(this.require(key), before);
    return this;
  }

  private remove(link: Link<K, V> | undefined): [K, V] | undefined {
    if (link === undefined) return undefined;
    this.hash.remove(link);
    return [link.key, link.value];
  }
}
