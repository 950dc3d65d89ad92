import { type ErrorCode, OrdocError, show, withinEngineLimits } from "../../../base/errors.js";
import { type PathStep, showPath, toIndex } from "../../../base/path.js";
import { isContentsProxy } from "../../collections/introspection.js";
import { keyName, OrderedMap } from "../../collections/ordered-map.js";
import { arrayOf, keeperOf, recordOf } from "../arrays/array-record.js";
import type { JsonHash } from "../json-hash.js";
import type { JsonMap } from "../json-map.js";
import { isJsonMap, newMap } from "../map-class.js";
import { RawNumber } from "../scalars/numbers.js";
import { newSlot, type Slot } from "../slot.js";
import { type Container, isContainer, type JsonScalar, type JsonValue } from "../types.js";
import { stamp, stampOf } from "./stamp.js";

/** The method by which a `Document` gives its root when it is used as a value. */
export const AS_SLOT: unique symbol = Symbol("as slot");

/** A `Document`, as far as conversion needs to know it. */
export interface SlotSource {
  /** With `isForPrinting`, a copy in which every number has its spelling. */
  [AS_SLOT](isForPrinting?: boolean): Slot;
}

export const isSlotSource = (input: object): input is SlotSource => AS_SLOT in input;

/**
 * What a conversion does with the `JsonMap`s and arrays that it finds in its input.
 *
 * - `share`: they are used themselves, as in a `Map`. Those of a `Document` that is given as a value are copied.
 * - `lend`: they are used themselves, and the caller copies what it must. Arrays that the user made are copied.
 * - `copy`: all are copied.
 * - `inspect`: all are converted like plain objects, which finds any cycle.
 */
export type Reuse = "share" | "lend" | "copy" | "inspect";

function isJsonScalar(input: unknown): input is JsonScalar {
  const type = typeof input;
  return type === "string" || type === "number" || type === "boolean" || type === "bigint" || input === null;
}

/** The entries of anything that is written as a map; undefined for objects that would lose their content. */
function mapEntriesOf(input: object): Iterable<readonly [unknown, unknown]> | undefined {
  if (input instanceof OrderedMap || input instanceof Map) return input;
  return Object.prototype.toString.call(input) === "[object Object]" ? Object.entries(input) : undefined;
}

/** Replaces an object by what it asks to be written as. */
function unwrap(input: object): unknown {
  if (input instanceof OrderedMap || Array.isArray(input)) return input;
  if ("toJSON" in input && typeof input.toJSON === "function") return input.toJSON();
  return input instanceof Set ? [...input] : input;
}

export function cannotWrite(code: ErrorCode, what: string, path: readonly PathStep[], advice: string): OrdocError {
  const where = path.length > 0 ? ` at ${showPath(path)}` : "";
  return new OrdocError(code, `Cannot write ${what}${where}; ${advice}`, { path: [...path] });
}

export const cycleError = (path: readonly PathStep[]): OrdocError =>
  cannotWrite("CYCLE", "a value that contains itself", path, "use a copy");

export const nonFiniteError = (value: number, path: readonly PathStep[]): OrdocError =>
  cannotWrite("INVALID_VALUE", `${value} as JSON`, path, "use null or a string, or the format json5 or yaml");

/** Whether an array needs no conversion. One that is frozen or contains itself does, as does one with plain objects. */
export function holdsOnlyValues(array: readonly unknown[], ancestors = new Set<unknown>()): boolean {
  if (ancestors.has(array) || !Object.isExtensible(array)) return false;
  ancestors.add(array);
  for (const item of array) {
    const isValue = Array.isArray(item) ? holdsOnlyValues(item, ancestors) : isJsonScalar(item) || isJsonMap(item);
    if (!isValue) return false;
  }
  ancestors.delete(array);
  return true;
}

const privateMaps = new WeakSet<Container>();

/** Whether ordoc made this map on its way into a container, so that the caller never had it. */
export const isPrivate = (container: Container): boolean => privateMaps.has(container);

export const markPrivate = (container: Container): unknown => privateMaps.add(container);

/** Whether JavaScript moves this key to the front of an object. */
export function isIndexKey(key: string): boolean {
  const index = toIndex(key);
  return index >= 0 && index < 2 ** 32 - 1;
}

const hoistingMaps = new WeakSet<JsonMap>();

/** Whether the map was made from an object with integer-like keys, which JavaScript has moved to the front. */
export const hasHoistedKeys = (map: JsonMap): boolean => hoistingMaps.has(map);

export class Conversion {
  constructor(
    protected readonly path: PathStep[],
    private readonly reuse: Reuse,
    protected readonly ancestors = new Set<object>(),
  ) {}

  convert(given: unknown): Slot {
    if (isJsonScalar(given) || given instanceof RawNumber) return newSlot(given);
    if (typeof given !== "object") throw this.invalid(given);
    if (isSlotSource(given)) return this.convertDocument(given);
    const reused = isJsonMap(given) || Array.isArray(given) ? this.reused(given) : undefined;
    if (reused) return newSlot(reused);
    if (isContentsProxy(given)) {
      const advice = "use union or toObject instead of ...";
      throw cannotWrite("INVALID_VALUE", "a spread map or set", this.path.slice(0, -1), advice);
    }
    if (this.ancestors.has(given)) throw cycleError(this.path);
    const input = unwrap(given);
    if (given instanceof Date && typeof input === "string") return { ...newSlot(input), note: { isDate: true } };
    if (isJsonScalar(input) || input instanceof RawNumber) return newSlot(input);
    if (typeof input !== "object") throw this.invalid(input);
    this.ancestors.add(given);
    const value = Array.isArray(input) ? this.convertArray(input) : this.convertMap(input);
    this.ancestors.delete(given);
    return newSlot(stamp(value, stampOf(input)));
  }

  /** Adds the entries of `input` to a new map's storage. A property whose value is `undefined` is left out. */
  convertEntries(input: object, hash: JsonHash): void {
    const entries = mapEntriesOf(input);
    if (!entries) throw this.invalid(input);
    for (const [key, child] of entries) {
      if (child === undefined) continue;
      const name = keyName(key);
      if (hash.find(name)) throw cannotWrite("KEY_EXISTS", `two keys named ${show(name)}`, this.path, "rename one");
      this.markIfOurs(hash.append(name, this.convertChild(name, child)), hash.owner);
    }
    if (Array.isArray(entries) && hash.first && isIndexKey(hash.first.key)) hoistingMaps.add(hash.owner);
  }

  protected convertMap(input: object): JsonMap {
    const map = newMap();
    if (this.reuse !== "copy") markPrivate(map);
    this.convertEntries(input, map.hash);
    return map;
  }

  /** What stands for a container of the input in the result; undefined if it is to be converted item by item. */
  protected reused(container: Container): Container | undefined {
    const { reuse } = this;
    if (reuse === "inspect") return undefined;
    if (!Array.isArray(container)) return reuse === "copy" ? container.clone() : container;
    const keeper = keeperOf(container);
    if (reuse === "copy") return keeper?.copy(container);
    if (reuse === "lend") return keeper && container;
    return recordOf(container) || holdsOnlyValues(container) ? container : undefined;
  }

  private convertDocument(doc: SlotSource): Slot {
    const slot = doc[AS_SLOT]();
    if (this.reuse === "lend" || !isContainer(slot.value)) return slot;
    return { ...slot, value: keeperOf(slot.value)?.copy(slot.value) ?? slot.value };
  }

  private convertChild(step: PathStep, child: unknown): Slot {
    this.path.push(step);
    const slot = this.convert(child);
    this.path.pop();
    return slot;
  }

  /** Sets `nestedIn` of a map that this conversion made. A map of the caller's waits until storing it has succeeded. */
  private markIfOurs({ value }: Slot, holder: Container): void {
    const isOurs = isJsonMap(value) && (this.reuse === "copy" || isPrivate(value));
    if (isOurs && !value.keeper) value.nestedIn ??= holder;
  }

  private convertArray(input: JsonValue[]): JsonValue[] {
    const known = recordOf(input)?.items;
    const items = Array.from(input, (item, index) => {
      const slot = this.convertChild(index, item);
      const old = known?.[index];
      const keepsSpelling = old && Object.is(old.value, slot.value) && !keeperOf(input);
      return keepsSpelling ? { ...slot, note: old.note } : slot;
    });
    const array = items.some((item) => item.note) ? arrayOf(items) : items.map((item) => item.value);
    for (const item of items) this.markIfOurs(item, array);
    return array;
  }

  private invalid(input: unknown): OrdocError {
    const advice = "use null, a boolean, a number, a string, an array, a map or an object with toJSON";
    return cannotWrite("INVALID_VALUE", show(input), this.path, advice);
  }
}

/** Converts what a setter was given. `path` is where it goes, for messages. */
export function toSlot(input: unknown, path: readonly PathStep[] = [], reuse: Reuse = "share"): Slot {
  return isJsonScalar(input)
    ? newSlot(input)
    : withinEngineLimits(() => new Conversion([...path], reuse).convert(input));
}

export function toValue(input: unknown, path: readonly PathStep[] = [], reuse: Reuse = "share"): JsonValue {
  return isJsonScalar(input) ? input : toSlot(input, path, reuse).value;
}
