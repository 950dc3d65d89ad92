import type { Undo } from "../../base/journal.js";

/** Below this size a scan finds a key sooner than a hash index can be built. */
const SCAN_LIMIT = 8;

/** One entry. A removed link keeps `prev` and `next`, so that a walk standing on it can go on. */
export class Link<K, V> {
  key: K;
  value: V;
  prev: this | undefined = undefined;
  next: this | undefined = undefined;
  removed = false;

  constructor(key: K, value: V) {
    this.key = key;
    this.value = value;
  }

  /** A link with the same content that is in no list. */
  copy(): Link<K, V> {
    return new Link(this.key, this.value);
  }

  /** Takes back the content of an earlier `copy`. */
  restore(saved: this): void {
    this.key = saved.key;
    this.value = saved.value;
  }
}

export interface KeyIndex<K, L> {
  get(key: K): L | undefined;
  set(key: K, link: L): unknown;
  delete(key: K): unknown;
}

/** Lets one iterator skip links. It is asked once for each link, in turn, so it may keep state. */
export interface LinkFilter<L> {
  admits(link: L): boolean;
}

/** A hash index over a doubly linked list: the storage of every ordered collection. `L` is the class of its links. */
export class LinkedHash<K, V, L extends Link<K, V> = Link<K, V>> {
  first: L | undefined = undefined;
  last: L | undefined = undefined;
  size = 0;
  version = 0;
  /** Rises when all links are replaced at once, which restarts running iterators. */
  epoch = 0;
  protected index: KeyIndex<K, L> | undefined;

  /** Without an index, keys are compared with `===` until the list outgrows a scan. */
  constructor(index?: KeyIndex<K, L>) {
    this.index = index;
  }

  find(key: K): L | undefined {
    return this.index === undefined ? this.scan(key) : this.index.get(key);
  }

  set(key: K, value: V): L {
    const link = this.find(key);
    return link === undefined ? this.insert(key, value, undefined) : this.assign(link, value);
  }

  assign(link: L, value: V): L {
    if (!Object.is(link.value, value)) this.touch();
    link.value = value;
    return link;
  }

  /** Adds a key that is not there yet, at the back if `before` is undefined. */
  insert(key: K, value: V, before: L | undefined): L {
    return this.attach(new Link(key === 0 ? (0 as K) : key, value) as L, before);
  }

  remove(link: L): void {
    this.index?.delete(link.key);
    this.detach(link);
  }

  /** Gives the entry a new link, so that iterators see a move as a delete and an add. */
  move(link: L, before: L | undefined): L {
    if (before === link || before === link.next) return link;
    this.detach(link);
    return this.attach(link.copy() as L, before);
  }

  rename(link: L, key: K): void {
    this.index?.set(key, link);
    this.index?.delete(link.key);
    link.key = key;
    this.touch();
  }

  /** Takes the same links in a new order. */
  reorder(links: readonly L[]): void {
    if (links.some((link, at) => link.next !== links[at + 1])) this.relink(links);
  }

  clear(): void {
    if (this.size > 0) this.relink([]);
  }

  /** Throws in a list whose order is not the caller's to choose. */
  checkMovable(): void {}

  links(): L[] {
    const links: L[] = [];
    for (let link = this.first; link; link = link.next) links.push(link);
    return links;
  }

  /** Counts a change. */
  touch(): void {
    this.version++;
  }

  /** A subclass defines this to make iterators skip some links. It is called when an iterator starts. */
  createFilter?(): LinkFilter<L>;

  /** A snapshot of the present content and order. */
  save(): Undo {
    const { version } = this;
    const saved = new Map(this.links().map((link) => [link, link.copy() as L]));
    return () => {
      for (const [link, copy] of saved) link.restore(copy);
      if (this.version !== version) this.relink([...saved.keys()]);
    };
  }

  /** Puts a link that is in no list before `before`, or at the back. */
  attach(link: L, before: L | undefined): L {
    this.index?.set(link.key, link);
    const prev = before === undefined ? this.last : before.prev;
    link.removed = false;
    link.prev = prev;
    link.next = before;
    if (prev === undefined) this.first = link;
    else prev.next = link;
    if (before === undefined) this.last = link;
    else before.prev = link;
    this.size++;
    this.touch();
    return link;
  }

  protected relink(links: readonly L[]): void {
    this.index = this.index && this.createIndex();
    this.first = this.last = undefined;
    this.size = 0;
    this.epoch++;
    this.touch();
    for (const link of links) this.attach(link, undefined);
  }

  protected createIndex(): KeyIndex<K, L> {
    return new Map();
  }

  private detach(link: L): void {
    const { prev, next } = link;
    if (prev === undefined) this.first = next;
    else prev.next = next;
    if (next === undefined) this.last = prev;
    else next.prev = prev;
    link.removed = true;
    this.size--;
    this.touch();
  }

  private scan(key: K): L | undefined {
    let link = this.first;
    if (this.size <= SCAN_LIMIT) {
      while (link !== undefined && link.key !== key) link = link.next;
      return link;
    }
    this.index = this.createIndex();
    for (; link; link = link.next) this.index.set(link.key, link);
    return this.index.get(key);
  }
}
