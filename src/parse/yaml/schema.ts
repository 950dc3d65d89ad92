/** What plain YAML scalars mean, in the 1.2 core schema and in 1.1. */

import { isNumeric } from "../../base/numeric.js";
import { CORE_TAG } from "../../model/provenance/provenance.js";
import { exactInteger } from "../../model/values/scalars/numbers.js";
import type { JsonScalar } from "../../model/values/types.js";
import { Char } from "./chars.js";

const NULL = /^(?:~|null|Null|NULL|)$/;
const BOOLEAN = /^(?:(true|True|TRUE)|false|False|FALSE)$/;
const INTEGER_1_2 = /^(?:[-+]?\d+|0o[0-7]+|0x[\da-fA-F]+)$/;
const FLOAT_1_2 = /^[-+]?(?:\.\d+|\d+(?:\.\d*)?)(?:[eE][-+]?\d+)?$/;
const NON_FINITE = /^(?:([-+]?)\.(?:inf|Inf|INF)|\.(?:nan|NaN|NAN))$/;

/** `"1.1"` is what `%YAML 1.1` asks for. PyYAML differs from it in leaving `y` and `n` strings. */
export type ScalarSchema = "1.2" | "1.1" | "pyyaml";

const BOOLEAN_1_1 = /^(?:(y|Y|yes|Yes|YES|on|On|ON)|n|N|no|No|NO|off|Off|OFF)$/;
const OCTAL_1_1 = /^([-+]?)0([0-7_]+)$/;
const INTEGER_1_1 = /^[-+]?(?:0|[1-9][\d_]*|0b_*[01][01_]*|0x_*[\da-fA-F][\da-fA-F_]*)$/;
const FLOAT_1_1 = /^(?:\.\d[\d_]*|[-+]?\d[\d_]*\.[\d_]*)(?:[eE][-+]\d+)?$/;
const BASE_60 = /^[-+]?(?:[1-9][\d_]*(?::[0-5]?\d){1,20}|\d[\d_]*(?::[0-5]?\d){1,20}\.[\d_]*)$/;

function fromBase60(literal: string): number | bigint {
  const [, sign = "", digits = ""] = /^([-+]?)(.*)/.exec(literal) ?? [];
  const places = digits.split(":");
  if (!digits.includes("."))
    return exactInteger(sign + places.reduce((total, place) => total * 60n + BigInt(place), 0n));
  const size = places.reduce((total, place) => total * 60 + Number(place), 0);
  return sign === "-" ? -size : size;
}

function resolveOnlyIn11(text: string, schema: ScalarSchema): JsonScalar {
  const boolean = text.length > 1 || schema === "1.1" ? BOOLEAN_1_1.exec(text) : undefined;
  if (boolean) return boolean[1] !== undefined;
  if (!mayHaveType(text)) return text;
  const bare = text.replaceAll("_", "");
  const octal = OCTAL_1_1.exec(text);
  if (octal) return exactInteger(`${octal[1]}0o0${octal[2]?.replaceAll("_", "")}`);
  if (INTEGER_1_1.test(text)) return exactInteger(bare);
  if (FLOAT_1_1.test(text)) return Number(bare);
  return BASE_60.test(text) ? fromBase60(bare) : text;
}

/** Whether YAML 1.2 might read this as something other than a string. The first character rules out most text. */
function mayHaveType(text: string): boolean {
  if (text === "") return true;
  const first = text.charCodeAt(0);
  if (first <= Char.Nine) return first >= Char.Plus;
  return text.length <= "false".length && "~ntfNTF".includes(text.charAt(0));
}

export function resolvePlain(text: string, schema: ScalarSchema): JsonScalar {
  if (schema === "1.2" && !mayHaveType(text)) return text;
  if (text === "true" || text === "false") return text === "true";
  if (NULL.test(text)) return null;
  const boolean = BOOLEAN.exec(text);
  if (boolean) return boolean[1] !== undefined;
  const nonFinite = NON_FINITE.exec(text);
  if (nonFinite) return nonFinite[1] === undefined ? Number.NaN : Number(`${nonFinite[1]}Infinity`);
  if (schema !== "1.2") return resolveOnlyIn11(text, schema);
  if (INTEGER_1_2.test(text)) return exactInteger(text);
  return FLOAT_1_2.test(text) ? Number(text) : text;
}

/** What widely used 1.1 readers give a type that we do not: dates, `<<`, `=`, and looser spellings of numbers. */
const SPECIAL_ELSEWHERE =
  /^(?:\d{4}-\d\d?-\d\d?(?:[Tt\s]|$)|(?:<<|=|[-+]?0[obx][\da-fA-F_]+|[-+]?[\d_]*(?:\.[\d_]*)?(?:[eE][-+]?\d+)?)$)/;

/** Whether a 1.1 or 1.2 reader would take this plain scalar for something other than a string. */
export function isAmbiguous(text: string): boolean {
  if (SPECIAL_ELSEWHERE.test(text)) return true;
  return resolvePlain(text, "1.2") !== text || resolvePlain(text, "1.1") !== text;
}

const TYPES_BY_TAG: Record<string, (value: JsonScalar) => boolean> = {
  [`${CORE_TAG}null`]: (value) => value === null,
  [`${CORE_TAG}bool`]: (value) => typeof value === "boolean",
  [`${CORE_TAG}int`]: (value) => typeof value === "bigint" || Number.isInteger(value),
  [`${CORE_TAG}float`]: isNumeric,
};

/** Tags other than null, bool, int and float leave the text a string. */
export function resolveTagged(text: string, tag: string, schema: ScalarSchema): JsonScalar {
  const fits = Object.hasOwn(TYPES_BY_TAG, tag) ? TYPES_BY_TAG[tag] : undefined;
  if (!fits) return text;
  // In 1.1, `1e3` is a string, but `!!float 1e3` is still a number. So the rules of 1.2 are tried too.
  const value = [resolvePlain(text, schema), resolvePlain(text, "1.2")].find(fits);
  return value === undefined ? text : value;
}
