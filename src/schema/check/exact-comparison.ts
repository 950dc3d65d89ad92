/** Equality and division as JSON Schema means them, for integers of any size and for decimals. */
import { holdsSkipped, type Instance, isCollection } from "./instance.js";

export type Numeric = number | bigint;

/** The same text for values that JSON Schema calls equal, such as `0` and `-0`, or `1e20` and its `bigint`. */
function equalityKey(value: Instance): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "number" && Number.isInteger(value)) return String(BigInt(value));
  if (!isCollection(value)) return String(value);
  if (Array.isArray(value)) return `[${value.map(equalityKey)}]`;
  const entries = Object.entries(value).map(([key, member]) => `${JSON.stringify(key)}:${equalityKey(member)}`);
  return `{${entries.sort()}}`;
}

/** A test for whether a value equals one of `choices`. */
export function isAmong(choices: readonly Instance[]): (value: Instance) => boolean {
  const hasCollections = choices.some(isCollection);
  const values = new Set(choices);
  const keys = new Set(choices.map(equalityKey));
  return (value) => {
    if (typeof value === "string") return values.has(value);
    return (hasCollections || !isCollection(value)) && keys.has(equalityKey(value));
  };
}

/** A number as the decimal that it is written as: 19.99 has the digits 1999 and the exponent -2. */
function toDecimal(value: Numeric): { digits: bigint; exponent: number } {
  const [mantissa = "", exponent = "0"] = String(value).split("e");
  const [whole = "", fraction = ""] = mantissa.split(".");
  return { digits: BigInt(whole + fraction), exponent: Number(exponent) - fraction.length };
}

export function isMultiple(value: Numeric, unit: Numeric): boolean {
  if ([value, unit].some((each) => typeof each === "number" && !Number.isFinite(each))) return false;
  const dividend = toDecimal(value);
  const divisor = toDecimal(unit);
  const shift = dividend.exponent - divisor.exponent;
  const scale = 10n ** BigInt(Math.abs(shift));
  const rest = shift >= 0 ? (dividend.digits * scale) % divisor.digits : dividend.digits % (divisor.digits * scale);
  return rest === 0n;
}

/** An item with something skipped in it may yet turn out to differ, so it is not compared. */
export function hasUniqueItems(items: readonly Instance[]): boolean {
  if (items.length < 2) return true;
  const keys = items.filter((item) => !holdsSkipped(item)).map(equalityKey);
  return new Set(keys).size === keys.length;
}
