import { OrdocError, show } from "../../../base/errors.js";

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

/** A decimal literal without sign, point and outer zeros, and its power of ten: `1.50e3` and `1500` give `15e2`. */
function significantDigits(literal: string): string {
  const [, whole = "", fraction = "", exponent = "0"] = /(\d+)(?:\.(\d+))?(?:e([+-]?\d+))?/i.exec(literal) ?? [];
  const digits = (whole + fraction).replace(/^0+/, "");
  let end = digits.length;
  while (digits[end - 1] === "0") end--;
  return end === 0
    ? "0"
    : `${digits.slice(0, end)}e${BigInt(exponent) + BigInt(digits.length - end - fraction.length)}`;
}

/** Whether two JSON numbers that round to the same double are the same number. */
export const sameDigits = (a: string, b: string): boolean => a === b || significantDigits(a) === significantDigits(b);
