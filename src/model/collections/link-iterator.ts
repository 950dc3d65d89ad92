import type { Link, LinkedHash, LinkFilter } from "./linked-hash.js";

export type IterationKind = "keys" | "values" | "entries";

/** Walks the list while it changes: removed entries are skipped and entries added ahead are visited. */
class LinkIterator<K, V> {
  /** The link that was yielded last. It may have been removed since. */
  private visited: Link<K, V> | undefined;
  private epoch: number;
  private readonly filter: LinkFilter<Link<K, V>> | undefined;

  constructor(
    private hash: LinkedHash<K, V> | undefined,
    private readonly yields: IterationKind,
    private readonly reverse: boolean,
    from: Link<K, V> | undefined,
  ) {
    this.epoch = hash?.epoch ?? 0;
    this.filter = hash?.createFilter?.();
    this.visited = reverse ? from?.next : from?.prev;
  }

  next(): IteratorResult<unknown> {
    let link: Link<K, V> | undefined;
    do {
      link = this.hash && this.advance(this.hash);
      this.visited = link;
    } while (this.filter !== undefined && link !== undefined && !this.filter.admits(link));
    let value: unknown;
    if (link === undefined) this.hash = undefined;
    else if (this.yields === "entries") value = [link.key, link.value];
    else value = this.yields === "keys" ? link.key : link.value;
    // One result object on every path lets the compiler remove its allocation.
    return { value, done: link === undefined } as IteratorResult<unknown>;
  }

  private advance(hash: LinkedHash<K, V>): Link<K, V> | undefined {
    let link = this.epoch === hash.epoch ? this.visited : undefined;
    this.epoch = hash.epoch;
    while (link?.removed) link = this.reverse ? link.next : link.prev;
    if (this.reverse) return link ? link.prev : hash.last;
    return link ? link.next : hash.first;
  }
}

// Inheriting from the built-in iterator prototype brings `Symbol.iterator` and the iterator helpers.
Object.setPrototypeOf(LinkIterator.prototype, Object.getPrototypeOf(Object.getPrototypeOf([].values())));

export function iterate<T, K, V>(
  hash: LinkedHash<K, V>,
  yields: IterationKind,
  reverse = false,
  from?: Link<K, V>,
): MapIterator<T> {
  return new LinkIterator(hash, yields, reverse, from) as unknown as MapIterator<T>;
}
