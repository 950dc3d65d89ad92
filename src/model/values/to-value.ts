import { type ErrorCode, OrdocError, show, withinEngineLimits } from "../../base/errors.js";
import { type PathStep, showPath } from "../../base/path.js";
import { keyName, OrderedMap } from "../collections/ordered-map.js";
import { newSlot, recordOf } from "../provenance/origin.js";
import { setItems } from "./items.js";
import { JsonMap } from "./json-map.js";
import { type Container, type JsonValue, RawNumber } from "./types.js";

/** Decides whether a map or array that is already a value is used itself or stands in for another. */
export type Claim = (container: Container) => Container | undefined;

const isScalar = (input: unknown): input is JsonValue =>
  input === null || ["string", "number", "boolean", "bigint"].includes(typeof input);

/** The entries of anything that is written as a map; undefined for objects that would lose their content. */
function entriesOf(input: object): Iterable<readonly [unknown, unknown]> | undefined {
  if (input instanceof OrderedMap || input instanceof Map) return input;
  return Object.prototype.toString.call(input) === "[object Object]" ? Object.entries(input) : undefined;
}

/** Replaces an object by what it asks to be written as. */
function unwrap(input: object): unknown {
  if (input instanceof OrderedMap || Array.isArray(input)) return input;
  if ("toJSON" in input && typeof input.toJSON === "function") return input.toJSON();
  return input instanceof Set ? [...input] : input;
}

export function refusal(code: ErrorCode, what: string, path: readonly PathStep[], advice: string): OrdocError {
  const where = path.length > 0 ? ` at ${showPath(path)}` : "";
  return new OrdocError(code, `Cannot write ${what}${where}; ${advice}`, { path: [...path] });
}

export const cycleError = (path: readonly PathStep[]): OrdocError =>
  refusal("CYCLE", "a value that contains itself", path, "use a copy");

export const nonFiniteError = (value: number, path: readonly PathStep[]): OrdocError =>
  refusal("INVALID_VALUE", `${value} as JSON`, path, "use null or a string, or the format json5 or yaml");

class Conversion {
  private readonly ancestors = new Set<object>();

  constructor(
    private readonly path: PathStep[],
    private readonly claim: Claim,
  ) {}

  convert(given: unknown): JsonValue | RawNumber {
    if (isScalar(given) || given instanceof RawNumber) return given;
    if (typeof given !== "object") throw this.invalid(given);
    const isValue = given instanceof JsonMap || Array.isArray(given);
    const claimed = isValue ? this.claim(given as Container) : undefined;
    if (claimed) return claimed;
    if (this.ancestors.has(given)) throw cycleError(this.path);
    const input = unwrap(given);
    if (isScalar(input) || input instanceof RawNumber) return input;
    if (typeof input !== "object") throw this.invalid(input);
    this.ancestors.add(given);
    const value = Array.isArray(input) ? this.convertArray(input) : this.convertMap(input);
    this.ancestors.delete(given);
    return value;
  }

  private convertChild(step: PathStep, child: unknown): JsonValue | RawNumber {
    this.path.push(step);
    const value = this.convert(child);
    this.path.pop();
    if (value instanceof JsonMap) value.hold();
    return value;
  }

  private convertArray(input: unknown[]): JsonValue[] {
    const values = Array.from(input, (item, index) => this.convertChild(index, item));
    if (!values.some((value) => value instanceof RawNumber)) return values as JsonValue[];
    const array: JsonValue[] = [];
    setItems(array, values.map(newSlot));
    return array;
  }

  private convertMap(input: object): JsonMap {
    const entries = entriesOf(input);
    if (!entries) throw this.invalid(input);
    const map = new JsonMap();
    for (const [key, child] of entries) {
      const name = keyName(key);
      if (map.has(name)) throw refusal("KEY_EXISTS", `two keys named ${show(name)}`, this.path, "rename one");
      map.hash.append(name, this.convertChild(name, child));
    }
    return map;
  }

  private invalid(input: unknown): OrdocError {
    const advice = "use null, a boolean, a number, a string, an array, a map or an object with toJSON";
    return refusal("INVALID_VALUE", show(input), this.path, advice);
  }
}

/** Whether an array can be used as it is. Frozen arrays and cycles cannot. */
function holdsOnlyValues(array: readonly unknown[], ancestors = new Set<unknown>()): boolean {
  if (ancestors.has(array) || Object.isFrozen(array)) return false;
  ancestors.add(array);
  for (const item of array) {
    const isValue = Array.isArray(item) ? holdsOnlyValues(item, ancestors) : isScalar(item) || item instanceof JsonMap;
    if (!isValue) return false;
  }
  ancestors.delete(array);
  return true;
}

/** Like `Map`, keeps the very containers it is given, so that they stay live. */
const share: Claim = (container) =>
  !Array.isArray(container) || recordOf(container) || holdsOnlyValues(container) ? container : undefined;

/** Converts what a setter was given. `path` is where it goes, for messages. */
export function toValue(input: unknown, path: readonly PathStep[] = [], claim: Claim = share): JsonValue | RawNumber {
  return isScalar(input) ? input : withinEngineLimits(() => new Conversion([...path], claim).convert(input));
}

export const bareValue = (value: JsonValue | RawNumber): JsonValue =>
  value instanceof RawNumber ? value.value : value;
