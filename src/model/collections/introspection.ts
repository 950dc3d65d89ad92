/** What debuggers and assertion libraries see of a collection. */

export const INSPECT: unique symbol = Symbol.for("nodejs.util.inspect.custom");

export type Inspect = (value: unknown, options: object) => string;

const inspecting = new Set<object>();

/** Prints a collection as Node prints its native counterpart, under the collection's own name. */
export function inspectAs(
  collection: { readonly [Symbol.toStringTag]: string },
  native: Map<unknown, unknown> | Set<unknown>,
  depth: number | null,
  options: object,
  inspect: Inspect,
): string {
  if (inspecting.has(collection)) return "[Circular]";
  inspecting.add(collection);
  try {
    return inspect(native, { ...options, depth }).replace(/Map|Set/, collection[Symbol.toStringTag]);
  } finally {
    inspecting.delete(collection);
  }
}

/** A property that only the proxies of `revealContents` have. */
const CONTENTS_PROXY = Symbol();

/** Whether `value` is a proxy of `revealContents`, which is all that `{ ...map }` copies of a collection. */
export const isContentsProxy = (value: object): boolean => CONTENTS_PROXY in value;

const revealing: ProxyHandler<Iterable<unknown>> = {
  getPrototypeOf: () => Object.prototype,
  ownKeys: () => ["inOrder"],
  has: (_, name) => name === "inOrder" || name === CONTENTS_PROXY,
  get: (collection, name) => (name === "inOrder" ? [...collection] : Reflect.get(Object.prototype, name)),
  getOwnPropertyDescriptor: (collection, name) =>
    name === "inOrder" ? { value: [...collection], enumerable: true, configurable: true } : undefined,
};

/**
 * Deep-equality checks compare own properties and cannot see private fields, so they would call any two collections
 * equal. This proxy shows them the content, and computes it only when they look.
 */
export const revealContents = (collection: Iterable<unknown>): object => new Proxy(collection, revealing);

/** Defines the key even if it is `__proto__`. */
export function defineKey(target: object, key: PropertyKey, value: unknown): void {
  if (key !== "__proto__") (target as Record<PropertyKey, unknown>)[key] = value;
  else Object.defineProperty(target, key, { value, enumerable: true, writable: true, configurable: true });
}

/** An object whose keys enumerate in the given order, integer-like ones too. */
export function orderedObject<V>(entries: Iterable<readonly [string, V]>): Record<string, V> {
  const target: Record<string, V> = {};
  const keys = new Set<string | symbol>();
  for (const [key, value] of entries) {
    defineKey(target, key, value);
    keys.add(key);
  }
  const ownKeys = (): (string | symbol)[] => [...new Set([...keys, ...Reflect.ownKeys(target)])];
  return new Proxy(target, { ownKeys });
}
