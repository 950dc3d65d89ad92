/** From the model to JavaScript's own collections. */
import { OrdocError } from "../../../base/errors.js";
import { defineKey } from "../../collections/introspection.js";
import { valuesOf } from "../arrays/pushed-objects.js";
import { isContainer, type JsonScalar, type JsonValue } from "../types.js";

/** A value with plain objects for maps. */
export type PlainValue = JsonScalar | PlainValue[] | { [key: string]: PlainValue };

/** A value with native `Map`s for maps. */
export type NativeValue = JsonScalar | NativeValue[] | Map<string, NativeValue>;

export function toPlain(value: JsonValue): PlainValue {
  if (!isContainer(value)) return value;
  if (Array.isArray(value)) return valuesOf(value).map(toPlain);
  const object = {};
  for (const [key, child] of value) defineKey(object, key, toPlain(child));
  return object;
}

export function toNative(value: JsonValue): NativeValue {
  if (!isContainer(value)) return value;
  if (Array.isArray(value)) return valuesOf(value).map(toNative);
  return new Map(value.map((child, key) => [key, toNative(child)]));
}

/** Readies a value for `JSON.stringify`, which would refuse a `bigint`. A map is left to its own `toJSON`. */
export function forJsonStringify(value: JsonValue): unknown {
  if (Array.isArray(value)) return valuesOf(value).map(forJsonStringify);
  if (typeof value !== "bigint" || "toJSON" in BigInt.prototype) return value;
  if (Number.isSafeInteger(Number(value))) return Number(value);
  const { rawJSON } = JSON as { rawJSON?: (text: string) => unknown };
  if (rawJSON) return rawJSON(String(value));
  const reason = `JSON.stringify cannot write the integer ${value} without JSON.rawJSON (Node 21); use ordoc's stringify`;
  throw new OrdocError("INVALID_VALUE", reason);
}
