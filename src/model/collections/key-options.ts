import { invalidArgument, OrdocError } from "../../base/errors.js";
import { isNumeric } from "../../base/numeric.js";
import { firstIndexWhere } from "../../base/search.js";
import { type KeyIndex, type Link, LinkedHash } from "./linked-hash.js";

/** How a collection tells keys apart and orders them. */
export interface KeyOptions<K> {
  /** With `equals`, compares keys by content. Equal keys must give the same hash. */
  hash?: (key: K) => string | number | bigint;
  equals?: (a: K, b: K) => boolean;
  /** Keeps the keys sorted. Methods that choose a position are then refused. */
  compare?: (a: K, b: K) => number;
}

class ContentIndex<K, V> implements KeyIndex<K, Link<K, V>> {
  private readonly buckets = new Map<unknown, [K, Link<K, V>][]>();

  constructor(
    private readonly hash: (key: K) => unknown,
    private readonly equals: (a: K, b: K) => boolean,
  ) {}

  get(key: K): Link<K, V> | undefined {
    return this.buckets.get(this.hash(key))?.find(([other]) => this.equals(other, key))?.[1];
  }

  set(key: K, link: Link<K, V>): void {
    const hash = this.hash(key);
    this.buckets.set(hash, [...this.without(hash, key), [key, link]]);
  }

  delete(key: K): void {
    const hash = this.hash(key);
    const rest = this.without(hash, key);
    if (rest.length > 0) this.buckets.set(hash, rest);
    else this.buckets.delete(hash);
  }

  private without(hash: unknown, key: K): [K, Link<K, V>][] {
    return this.buckets.get(hash)?.filter(([other]) => !this.equals(other, key)) ?? [];
  }
}

/** The storage of a collection that was given options. It keeps them for the collections that are derived from it. */
class CustomHash<K, V> extends LinkedHash<K, V> {
  constructor(readonly options: KeyOptions<K>) {
    super();
    this.index = this.createIndex();
  }

  protected override createIndex(): KeyIndex<K, Link<K, V>> {
    const { hash, equals } = this.options;
    return hash && equals ? new ContentIndex(hash, equals) : new Map();
  }
}

/** Mirrors the list in an array, where binary search finds the place of a new key. */
class SortedHash<K, V> extends CustomHash<K, V> {
  private sorted: Link<K, V>[] = [];

  constructor(
    options: KeyOptions<K>,
    private readonly compare: (a: K, b: K) => number,
  ) {
    super(options);
  }

  override insert(key: K, value: V): Link<K, V> {
    return this.insertAt(this.indexAfter(key), key, value);
  }

  override remove(link: Link<K, V>): void {
    this.sorted.splice(this.sorted.lastIndexOf(link, this.indexAfter(link.key)), 1);
    super.remove(link);
  }

  override rename(link: Link<K, V>, key: K): void {
    const at = this.indexAfter(key);
    const from = this.sorted.lastIndexOf(link, this.indexAfter(link.key));
    this.remove(link);
    this.insertAt(from < at ? at - 1 : at, key, link.value);
  }

  override checkMovable(): void {
    throw new OrdocError("SORTED_MAP", "The compare option decides this collection's order; copy it to reorder it");
  }

  protected override relink(links: readonly Link<K, V>[]): void {
    super.relink(links);
    this.sorted = [...links];
  }

  private insertAt(at: number, key: K, value: V): Link<K, V> {
    const link = super.insert(key, value, this.sorted[at]);
    this.sorted.splice(at, 0, link);
    return link;
  }

  private indexAfter(key: K): number {
    const { sorted } = this;
    return firstIndexWhere(sorted.length, (index) => this.compare((sorted[index] as Link<K, V>).key, key) > 0);
  }
}

export function createHash<K, V>(options?: KeyOptions<K>): LinkedHash<K, V> {
  const { hash, equals, compare } = options ?? {};
  const comparesContent = hash || equals;
  if (!comparesContent && !compare) return new LinkedHash(new Map());
  if (comparesContent && typeof hash !== "function") throw invalidArgument("hash", "a function", hash);
  if (comparesContent && typeof equals !== "function") throw invalidArgument("equals", "a function", equals);
  if (compare && typeof compare !== "function") throw invalidArgument("compare", "a function", compare);
  return compare ? new SortedHash({ ...options }, compare) : new CustomHash({ ...options });
}

export function optionsOf<K, V>(hash: LinkedHash<K, V>): KeyOptions<K> | undefined {
  return hash instanceof CustomHash ? hash.options : undefined;
}

/** Numbers by size; everything else by the UTF-16 code units of its text. */
export function compareKeys(a: unknown, b: unknown): number {
  if (isNumeric(a) !== isNumeric(b)) return isNumeric(a) ? -1 : 1;
  const [left, right] = isNumeric(a) && isNumeric(b) ? [a, b] : [String(a), String(b)];
  return left < right ? -1 : Number(left > right);
}
