import { show } from "../../base/errors.js";
import type { JsonMap } from "./json-map.js";
import type { RawNumber } from "./scalars/numbers.js";

export type JsonScalar = null | boolean | number | bigint | string;

/** What a document holds. An integer outside the safe range is a `bigint`. */
export type JsonValue = JsonScalar | JsonArray | JsonMap;

/** A plain array of values. Its methods also take plain objects, which a document converts when it reads them. */
export interface JsonArray extends Array<JsonValue> {
  push(...items: JsonInput[]): number;
  unshift(...items: JsonInput[]): number;
  splice(start: number, deleteCount?: number, ...items: JsonInput[]): JsonValue[];
}

/**
 * What setters take: values, `rawNumber`s and `Document`s. Plain objects, `Map`s, sets and objects with `toJSON` are
 * converted.
 */
export type JsonInput = JsonValue | RawNumber | object;

export type Container = JsonArray | JsonMap;

export const isContainer = (value: JsonValue | undefined): value is Container =>
  typeof value === "object" && value !== null;

export const isMap = (value: JsonValue | undefined): value is JsonMap => isContainer(value) && !Array.isArray(value);

/** Whether both are maps, or both arrays. */
export const areSameKind = (a: JsonValue, b: JsonValue): boolean =>
  isContainer(a) && isContainer(b) && Array.isArray(a) === Array.isArray(b);

export const isFilled = (container: Container): boolean =>
  (Array.isArray(container) ? container.length : container.size) > 0;

/** Whether two scalars would be written alike: `5` and `5n` would, and `0` and `-0` would not. */
export function equalScalars(a: unknown, b: unknown): boolean {
  if (typeof a === "bigint" && Number.isInteger(b)) return a === BigInt(b as number);
  if (typeof b === "bigint" && Number.isInteger(a)) return b === BigInt(a as number);
  return Object.is(a, b);
}

export function describeType(value: JsonValue): string {
  if (value === null) return "null";
  if (isContainer(value)) return Array.isArray(value) ? "an array" : "a map";
  return `the ${typeof value === "bigint" ? "number" : typeof value} ${show(value)}`;
}
