import { OrdocError, show } from "../../base/errors.js";
import type { JsonMap } from "./json-map.js";

export type JsonScalar = null | boolean | number | bigint | string;

/** What a document holds. An integer outside the safe range is a `bigint`. */
export type JsonValue = JsonScalar | JsonValue[] | JsonMap;

/** What setters take: values, `rawNumber`s, and plain objects, `Map`s, sets and objects with `toJSON` to convert. */
export type JsonInput = JsonValue | RawNumber | object;

export type Container = JsonValue[] | JsonMap;

export const isContainer = (value: JsonValue | undefined): value is Container =>
  typeof value === "object" && value !== null;

export const isFilled = (container: Container): boolean =>
  (Array.isArray(container) ? container.length : container.size) > 0;

export const JSON_NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?$/;

/** An integer literal, with an optional sign and 0x, 0o or 0b prefix, as a number if that is exact. */
export function exactInteger(literal: string): number | bigint {
  const digits = literal[0] === "-" || literal[0] === "+" ? literal.slice(1) : literal;
  let size: number | bigint = Number(digits);
  try {
    if (!Number.isSafeInteger(size)) size = BigInt(digits);
  } catch (cause) {
    throw new OrdocError("INVALID_NUMBER", `An integer of ${digits.length} digits is too long for a bigint`, { cause });
  }
  return literal[0] === "-" ? -size : size;
}

/** The value of a decimal literal. */
export function numberFrom(literal: string): number | bigint {
  const value = Number(literal);
  return Math.abs(value) <= Number.MAX_SAFE_INTEGER || /[.eEN]/.test(literal) ? value : exactInteger(literal);
}

/** A number with its spelling; see {@link rawNumber}. */
export class RawNumber {
  constructor(readonly text: string) {}

  /** The nearest number, or a `bigint` for an integer outside the safe range. */
  get value(): number | bigint {
    return numberFrom(this.text);
  }
}

/** A number that is written exactly as `text`, which must be a JSON number: `rawNumber("1.10")`. */
export function rawNumber(text: string): RawNumber {
  if (typeof text === "string" && JSON_NUMBER.test(text)) return new RawNumber(text);
  throw new OrdocError("INVALID_NUMBER", `${show(text)} is not the text of a JSON number, such as "1.10" or "2e-3"`);
}

/** Whether two scalars are written alike. `5` and `5n` are; `0` and `-0` are not. */
export function sameScalar(a: unknown, b: unknown): boolean {
  if (typeof a === "bigint" && Number.isInteger(b)) return a === BigInt(b as number);
  if (typeof b === "bigint" && Number.isInteger(a)) return b === BigInt(a as number);
  return Object.is(a, b);
}

export function describeType(value: JsonValue): string {
  if (value === null) return "null";
  if (isContainer(value)) return Array.isArray(value) ? "an array" : "a map";
  return `the ${typeof value === "bigint" ? "number" : typeof value} ${show(value)}`;
}
