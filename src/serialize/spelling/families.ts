/** YAML 1.1 has several ways to write a boolean or an integer. A new value takes the way of the one it replaces. */
import type { JsonScalar } from "../../model/values/types.js";
import { resolvePlain } from "../../parse/yaml/schema.js";

const BOOLEANS = ["yes no", "Yes No", "YES NO", "on off", "On Off", "ON OFF", "True False", "TRUE FALSE"];

/** As in a file mode. */
const OCTAL_WIDTH = 4;

function inBase60(size: bigint): string {
  return size < 60n ? String(size) : `${inBase60(size / 60n)}:${String(size % 60n).padStart(2, "0")}`;
}

function digitsLike(old: string, size: bigint): string | undefined {
  if (old.startsWith("0x")) return `0x${/[A-F]/.test(old) ? size.toString(16).toUpperCase() : size.toString(16)}`;
  if (old.startsWith("0b")) return `0b${size.toString(2)}`;
  if (/^0[0-7_]+$/.test(old)) return `0${size.toString(8)}`.padStart(Math.min(old.length, OCTAL_WIDTH), "0");
  return /^[\d_]+(?::\d+)+$/.test(old) ? inBase60(size) : undefined;
}

/** `value` as a relative of the plain scalar `old`, if it can be one. */
export function inFamilyOf(old: string, value: JsonScalar): string | undefined {
  if (typeof value === "boolean")
    return BOOLEANS.map((pair) => pair.split(" ")).find((pair) => pair.includes(old))?.[value ? 0 : 1];
  const isInteger = typeof value === "bigint" || (Number.isSafeInteger(value) && !Object.is(value, -0));
  if (!isInteger || typeof resolvePlain(old, "pyyaml") === "string") return undefined;
  const integer = BigInt(value as number | bigint);
  const digits = digitsLike(old.replace(/^[-+]/, ""), integer < 0n ? -integer : integer);
  // Base 60 is read only up to a length.
  if (digits === undefined || typeof resolvePlain(digits, "pyyaml") === "string") return undefined;
  return integer < 0n ? `-${digits}` : digits;
}
