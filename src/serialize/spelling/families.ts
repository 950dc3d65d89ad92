/**
 * A text without quotes tells its reader more than its value: that it is a float, a date or a mask of bits. A new value
 * is written in the family of the one it replaces, whichever route it came by.
 *
 *     speed: 0.5          1              speed: 1.0
 *     mask: 0x1F          42             mask: 0x2A
 *     day: 2024-03-01     "2024-04-02"   day: 2024-04-02
 */

import { CORE_TAG } from "../../model/provenance/provenance.js";
import { isRealTime, timeOf } from "../../model/values/scalars/dates.js";
import type { JsonScalar } from "../../model/values/types.js";
import { Kind } from "../../parse/nodes.js";
import type { Outline } from "../../parse/outline.js";
import { isSymbol } from "../habits.js";
import { numberText } from "../json/scalars.js";

const BOOLEANS = ["yes no", "Yes No", "YES NO", "on off", "On Off", "ON OFF", "True False", "TRUE FALSE"];

/** An octal number is padded with zeros to its old width, but to no more than that of a file mode such as `0644`. */
const OCTAL_WIDTH = 4;

const BASES: Readonly<Record<string, number>> = { "0x": 16, "0o": 8, "0b": 2 };

function inBase60(size: bigint): string {
  return size < 60n ? String(size) : `${inBase60(size / 60n)}:${String(size % 60n).padStart(2, "0")}`;
}

/** `size` in the base of the digits `old`; undefined if that is ten. */
function digitsLike(old: string, size: bigint): string | undefined {
  const prefix = old.slice(0, 2);
  const base = BASES[prefix.toLowerCase()];
  if (base !== undefined) {
    const oldDigits = old.slice(2).replaceAll("_", "");
    const digits = size.toString(base).padStart(oldDigits.startsWith("0") ? oldDigits.length : 0, "0");
    return prefix + (/[A-F]/.test(oldDigits) ? digits.toUpperCase() : digits);
  }
  if (/^0[0-7_]+$/.test(old)) return `0${size.toString(8)}`.padStart(Math.min(old.length, OCTAL_WIDTH), "0");
  return /^[\d_]+(?::\d+)+$/.test(old) ? inBase60(size) : undefined;
}

/** Whether a number is meant as a float. JSON has one type of number, so there only a needless `.0` shows that. */
function isFloat(outline: Outline, node: number): boolean {
  const text = outline.slice(node);
  if (!outline.isForYamlReaders) return /\.0+$/.test(text);
  return /[.eE]/.test(text) || outline.tagNameOf(node) === `${CORE_TAG}float`;
}

function wholeNumberLike(outline: Outline, node: number, value: number | bigint): string | undefined {
  const integer = BigInt(value);
  const digits = digitsLike(outline.slice(node).replace(/^[-+]/, ""), integer < 0n ? -integer : integer);
  if (digits !== undefined) return integer < 0n || Object.is(value, -0) ? `-${digits}` : digits;
  // As a float, a larger integer would lose digits.
  const isExact = Number.isSafeInteger(Number(value));
  return isExact && isFloat(outline, node) ? `${numberText(Number(value))}.0` : undefined;
}

/** Whether the YAML at `node` is a date or a timestamp to the readers that know them. */
export const isPlainTime = (outline: Outline, node: number): boolean =>
  outline.kind(node) === Kind.Plain && timeOf(outline.slice(node)) !== undefined;

/** The text for `value` in the family of the scalar at `node`, if it fits that. It is valid in `outline`'s dialect. */
export function inFamilyOf(outline: Outline, node: number, value: JsonScalar): string | undefined {
  const kind = outline.kind(node);
  if (kind !== Kind.Plain && kind !== Kind.Number) return undefined;
  const old = outline.slice(node);
  if (typeof value === "string") {
    const isInFamily = isSymbol(old) ? isSymbol(value) : isPlainTime(outline, node) && isRealTime(value);
    return isInFamily ? value : undefined;
  }
  if (typeof value === "boolean")
    return BOOLEANS.map((pair) => pair.split(" ")).find((pair) => pair.includes(old))?.[value ? 0 : 1];
  if (value === null || !(typeof value === "bigint" || Number.isSafeInteger(value))) return undefined;
  const wasNumber = ["number", "bigint"].includes(typeof outline.scalar(node));
  return wasNumber ? wholeNumberLike(outline, node, value) : undefined;
}
