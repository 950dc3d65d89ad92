/** The keywords that Ajv works out in doubles, or with an equality that takes `constructor` for a method. */
import type { FuncKeywordDefinition } from "ajv";
import { holdsSkipped, type Instance } from "./instance.js";

type Numeric = number | bigint;

const isNumeric = (value: Instance): value is Numeric => typeof value === "number" || typeof value === "bigint";

/** The same text for values that JSON Schema calls equal, such as `0` and `-0`, or `1e20` and its `bigint`. */
function equalityKey(value: Instance): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "number" && Number.isInteger(value)) return String(BigInt(value));
  if (typeof value !== "object" || value === null) return String(value);
  if (Array.isArray(value)) return `[${value.map(equalityKey)}]`;
  const entries = Object.entries(value).map(([key, member]) => `${JSON.stringify(key)}:${equalityKey(member)}`);
  return `{${entries.sort()}}`;
}

function isAmong(choices: readonly Instance[]): (value: Instance) => boolean {
  const isContainer = (value: Instance): boolean => typeof value === "object" && value !== null;
  const hasContainers = choices.some(isContainer);
  const keys = new Set(choices.map(equalityKey));
  return (value) => (hasContainers || !isContainer(value)) && keys.has(equalityKey(value));
}

/** A number as the decimal that it is written as: 19.99 has the digits 1999 and the exponent -2. */
function toDecimal(value: Numeric): { digits: bigint; exponent: number } {
  const [mantissa = "", exponent = "0"] = String(value).split("e");
  const [whole = "", fraction = ""] = mantissa.split(".");
  return { digits: BigInt(whole + fraction), exponent: Number(exponent) - fraction.length };
}

function isMultiple(value: Numeric, unit: Numeric): boolean {
  if ([value, unit].some((each) => typeof each === "number" && !Number.isFinite(each))) return false;
  const dividend = toDecimal(value);
  const divisor = toDecimal(unit);
  const shift = dividend.exponent - divisor.exponent;
  const scale = 10n ** BigInt(Math.abs(shift));
  const rest = shift >= 0 ? (dividend.digits * scale) % divisor.digits : dividend.digits % (divisor.digits * scale);
  return rest === 0n;
}

function hasUniqueItems(items: readonly Instance[]): boolean {
  const keys = items.filter((item) => !holdsSkipped(item)).map(equalityKey);
  return new Set(keys).size === keys.length;
}

function numeric(
  keyword: string,
  words: string,
  holds: (value: Numeric, limit: Numeric) => boolean,
): FuncKeywordDefinition {
  return {
    keyword,
    errors: false,
    error: { message: ({ schema }) => `must be ${words} ${schema}` },
    compile: (limit: Numeric) => (value: Instance) => !isNumeric(value) || holds(value, limit),
  };
}

export const EXACT_KEYWORDS: readonly FuncKeywordDefinition[] = [
  { keyword: "enum", errors: false, compile: isAmong },
  { keyword: "const", errors: false, compile: (only: Instance) => isAmong([only]) },
  numeric("minimum", ">=", (value, limit) => value >= limit),
  numeric("maximum", "<=", (value, limit) => value <= limit),
  numeric("exclusiveMinimum", ">", (value, limit) => value > limit),
  numeric("exclusiveMaximum", "<", (value, limit) => value < limit),
  numeric("multipleOf", "a multiple of", isMultiple),
  {
    keyword: "uniqueItems",
    type: "array",
    errors: false,
    error: { message: "must not have the same item twice" },
    compile: (isOn: boolean) => (items: Instance[]) => !isOn || hasUniqueItems(items),
  },
  // Ajv's formats pass over a bigint, as it does not take one for a number.
  {
    keyword: "int32",
    errors: false,
    error: { message: 'must match format "int32"' },
    compile: () => (value: Instance) => typeof value !== "bigint" || BigInt.asIntN(32, value) === value,
  },
];
