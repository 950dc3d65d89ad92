import type { Note } from "../provenance/origin.js";

/** The `node` of an entry that was not parsed from a text. */
export const NO_NODE = -1;

/** Below this size a scan finds a key sooner than a hash index can be built. */
const SCAN_LIMIT = 8;

/** One entry. A removed link keeps `prev` and `next`, so that a walk standing on it can go on. */
export class Link<K, V> {
  key: K;
  value: V;
  prev: Link<K, V> | undefined = undefined;
  next: Link<K, V> | undefined = undefined;
  removed = false;
  /** Where the value stands in the outline of the text it was parsed from. */
  node: number;
  note: Note | undefined = undefined;

  constructor(key: K, value: V, node: number) {
    this.key = key;
    this.value = value;
    this.node = node;
  }
}

export interface KeyIndex<K, V> {
  get(key: K): Link<K, V> | undefined;
  set(key: K, link: Link<K, V>): unknown;
  delete(key: K): unknown;
}

/** A hash index over a doubly linked list: the storage of every ordered collection. */
export class LinkedHash<K, V> {
  first: Link<K, V> | undefined = undefined;
  last: Link<K, V> | undefined = undefined;
  size = 0;
  version = 0;
  /** Rises when all links are replaced at once, which restarts running iterators. */
  epoch = 0;
  protected index: KeyIndex<K, V> | undefined;

  /** Without an index, keys are compared with `===` until the list outgrows a scan. */
  constructor(index?: KeyIndex<K, V>) {
    this.index = index;
  }

  find(key: K): Link<K, V> | undefined {
    return this.index === undefined ? this.scan(key) : this.index.get(key);
  }

  set(key: K, value: V): Link<K, V> {
    const link = this.find(key);
    return link === undefined ? this.insert(key, value, undefined) : this.assign(link, value);
  }

  assign(link: Link<K, V>, value: V): Link<K, V> {
    if (!Object.is(link.value, value)) this.version++;
    link.value = value;
    return link;
  }

  /** Adds a key that is not there yet, at the back if `before` is undefined. */
  insert(key: K, value: V, before: Link<K, V> | undefined): Link<K, V> {
    return this.attach(new Link(key === 0 ? (0 as K) : key, value, NO_NODE), before);
  }

  remove(link: Link<K, V>): void {
    this.index?.delete(link.key);
    this.detach(link);
  }

  /** Gives the entry a new link, so that iterators see a move as a delete and an add. */
  move(link: Link<K, V>, before: Link<K, V> | undefined): Link<K, V> {
    if (before === link || before === link.next) return link;
    const moved = new Link(link.key, link.value, link.node);
    moved.note = link.note;
    this.detach(link);
    return this.attach(moved, before);
  }

  rename(link: Link<K, V>, key: K): void {
    this.index?.set(key, link);
    this.index?.delete(link.key);
    link.key = key;
    this.version++;
  }

  /** Takes the same links in a new order. */
  reorder(links: readonly Link<K, V>[]): void {
    if (links.some((link, at) => link.next !== links[at + 1])) this.relink(links);
  }

  clear(): void {
    if (this.size > 0) this.relink([]);
  }

  /** Throws in a list whose order is not the caller's to choose. */
  checkMovable(): void {}

  links(): Link<K, V>[] {
    const links: Link<K, V>[] = [];
    for (let link = this.first; link; link = link.next) links.push(link);
    return links;
  }

  /** Returns a function that puts back the present content and order. */
  save(): () => void {
    const { version } = this;
    const links = this.links();
    const states = links.map(({ key, value, node, note }) => ({ key, value, node, note, removed: false }));
    return () => {
      const restored = links.map((link, at) => Object.assign(link, states[at]));
      if (this.version !== version) this.relink(restored);
    };
  }

  attach(link: Link<K, V>, before: Link<K, V> | undefined): Link<K, V> {
    this.index?.set(link.key, link);
    const prev = before === undefined ? this.last : before.prev;
    link.prev = prev;
    link.next = before;
    if (prev === undefined) this.first = link;
    else prev.next = link;
    if (before === undefined) this.last = link;
    else before.prev = link;
    this.size++;
    this.version++;
    return link;
  }

  protected relink(links: readonly Link<K, V>[]): void {
    this.index = this.index && this.createIndex();
    this.first = this.last = undefined;
    this.size = 0;
    this.epoch++;
    this.version++;
    for (const link of links) this.attach(link, undefined);
  }

  protected createIndex(): KeyIndex<K, V> {
    return new Map();
  }

  private detach(link: Link<K, V>): void {
    const { prev, next } = link;
    if (prev === undefined) this.first = next;
    else prev.next = next;
    if (next === undefined) this.last = prev;
    else next.prev = prev;
    link.removed = true;
    this.size--;
    this.version++;
  }

  private scan(key: K): Link<K, V> | undefined {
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
