/** The checks of the keywords that hold no schema. */
import { show } from "../../base/errors.js";
import { isNumeric } from "../../base/numeric.js";
import type { PlainValue } from "../../model/values/conversion/to-native.js";
import { regExpAt } from "../load/patterns.js";
import type { SchemaRule } from "../load/rule.js";
import { invalidSchema } from "../load/subschema.js";
import { mismatch, missingKey, otherViolation } from "../report/violation.js";
import { hasUniqueItems, isAmong, isMultiple, type Numeric } from "./exact-comparison.js";
import { formatOrder, formatTest } from "./formats.js";
import { holdsSkipped, type Instance, isInstanceMap } from "./instance.js";
import { type Check, Verdict } from "./verdict.js";

type ValueTest = (value: Instance) => boolean;

/** Makes a keyword's check from its value, which has passed the meta-schema. Undefined if every value would pass. */
type Assertion = (expected: PlainValue, keyword: string, rule: SchemaRule) => Check | undefined;

const TYPES: Readonly<Record<string, ValueTest>> = {
  null: (value) => value === null,
  boolean: (value) => typeof value === "boolean",
  string: (value) => typeof value === "string",
  number: isNumeric,
  integer: (value) => (typeof value === "number" ? Math.floor(value) === value : typeof value === "bigint"),
  array: Array.isArray,
  object: isInstanceMap,
};

const withArticle = (type: string): string => (type === "null" ? type : `${/^[aio]/.test(type) ? "an" : "a"} ${type}`);

function typeCheck(expected: PlainValue): Check {
  const names = [expected].flat().map(String);
  const fits = names.flatMap((name) => TYPES[name] ?? []).reduce((a, b) => (value) => a(value) || b(value));
  const forms = names.map(withArticle);
  return (value, _, report) => {
    if (fits(value)) return Verdict.Fits;
    report?.violations.push(mismatch("type", { choices: [], forms }, value, report.pointer));
    return Verdict.Fails;
  };
}

/** For `enum` and `const`. */
function choicesCheck(keyword: string, choices: readonly Instance[]): Check {
  const fits = isAmong(choices);
  return (value, _, report) => {
    if (fits(value)) return Verdict.Fits;
    if (holdsSkipped(value)) return Verdict.MayFit;
    report?.violations.push(mismatch(keyword, { choices, forms: [] }, value, report.pointer));
    return Verdict.Fails;
  };
}

/** A check from a test and its complaint. `form` describes a right value, for a message that lists alternatives. */
function demand(keyword: string, complaint: string, fits: ValueTest, form?: string): Check {
  return (value, _, report) => {
    if (fits(value)) return Verdict.Fits;
    report?.violations.push({ ...otherViolation(keyword, complaint, value, report.pointer), ...(form && { form }) });
    return Verdict.Fails;
  };
}

function numeric(words: string, holds: (value: Numeric, limit: Numeric) => boolean): Assertion {
  return (limit, keyword) =>
    demand(keyword, `must be ${words} ${limit}`, (value) => !isNumeric(value) || holds(value, limit as Numeric));
}

const SURROGATE_PAIRS = /[\ud800-\udbff][\udc00-\udfff]/g;

/** How a value is measured in each unit. The size is undefined for a value of another type. */
const SIZES = {
  characters: (value: Instance) =>
    typeof value === "string" ? value.length - (value.match(SURROGATE_PAIRS)?.length ?? 0) : undefined,
  items: (value: Instance) => (Array.isArray(value) ? value.length : undefined),
  properties: (value: Instance) => (isInstanceMap(value) ? Object.keys(value).length : undefined),
};

export function atMost(unit: keyof typeof SIZES, limit: number, keyword: string): Check {
  const sizeOf = SIZES[unit];
  return demand(keyword, `must not have more than ${limit} ${unit}`, (value) => (sizeOf(value) ?? 0) <= limit);
}

function atLeast(unit: keyof typeof SIZES, limit: number, keyword: string): Check {
  const sizeOf = SIZES[unit];
  return (value, judge, report) => {
    if ((sizeOf(value) ?? limit) >= limit) return Verdict.Fits;
    if (judge.mayGrow(value)) return Verdict.MayFit;
    report?.violations.push(
      otherViolation(keyword, `must not have fewer than ${limit} ${unit}`, value, report.pointer),
    );
    return Verdict.Fails;
  };
}

const patternCheck: Assertion = (expected, keyword, { subschema }) => {
  const source = String(expected);
  const regExp = regExpAt(subschema, source);
  const fits: ValueTest = (value) => typeof value !== "string" || regExp.test(value);
  const form = `a string that matches ${source.length > 40 ? "the schema's pattern" : show(source)}`;
  return demand(keyword, `must match pattern "${source}"`, fits, form);
};

const formatCheck: Assertion = (name, keyword) => {
  const fits = formatTest(String(name));
  return fits && demand(keyword, `must match format "${name}"`, fits, `a value of the format ${show(name)}`);
};

/** For ajv-formats' `formatMinimum` and the like. */
function formatLimit(words: string, isBeyond: (order: number) => boolean): Assertion {
  return (limit, keyword, { assertions, subschema }) => {
    if (typeof assertions.format === "string" && !formatTest(assertions.format)) return undefined;
    const compare = formatOrder(String(assertions.format));
    if (!compare || typeof limit !== "string") {
      throw invalidSchema(
        subschema,
        `cannot be used: "${keyword}" must be a string, beside a "format" for dates or times`,
      );
    }
    const fits: ValueTest = (value) => typeof value !== "string" || !isBeyond(compare(value, limit) ?? Number.NaN);
    return demand(keyword, `should be ${words} ${limit}`, fits);
  };
}

/** Checks that a map has all of `keys`. With `neededBy`, only a map that has that key needs them. */
export function requiredKeys(keyword: string, keys: readonly string[], neededBy?: string): Check {
  return (value, judge, report) => {
    if (!isInstanceMap(value) || (neededBy !== undefined && !Object.hasOwn(value, neededBy))) return Verdict.Fits;
    let verdict = Verdict.Fits;
    for (const key of keys) {
      if (Object.hasOwn(value, key)) continue;
      if (judge.mayGrow(value)) return Verdict.MayFit;
      report?.violations.push(missingKey(keyword, [key], value, report.pointer, neededBy));
      verdict = Verdict.Fails;
    }
    return verdict;
  };
}

const uniqueItemsCheck: Assertion = (isOn, keyword) => {
  const fits: ValueTest = (value) => !Array.isArray(value) || hasUniqueItems(value);
  return isOn ? demand(keyword, "must not have the same item twice", fits) : undefined;
};

export const ASSERTIONS: Readonly<Record<string, Assertion>> = {
  type: typeCheck,
  enum: (choices, keyword) => choicesCheck(keyword, [choices].flat()),
  const: (only, keyword) => choicesCheck(keyword, [only]),
  minimum: numeric(">=", (value, limit) => value >= limit),
  maximum: numeric("<=", (value, limit) => value <= limit),
  exclusiveMinimum: numeric(">", (value, limit) => value > limit),
  exclusiveMaximum: numeric("<", (value, limit) => value < limit),
  multipleOf: numeric("a multiple of", isMultiple),
  maxLength: (limit, keyword) => atMost("characters", Number(limit), keyword),
  minLength: (limit, keyword) => atLeast("characters", Number(limit), keyword),
  pattern: patternCheck,
  format: formatCheck,
  formatMaximum: formatLimit("<=", (order) => order > 0),
  formatMinimum: formatLimit(">=", (order) => order < 0),
  formatExclusiveMaximum: formatLimit("<", (order) => order >= 0),
  formatExclusiveMinimum: formatLimit(">", (order) => order <= 0),
  maxItems: (limit, keyword) => atMost("items", Number(limit), keyword),
  minItems: (limit, keyword) => atLeast("items", Number(limit), keyword),
  uniqueItems: uniqueItemsCheck,
  maxProperties: (limit, keyword) => atMost("properties", Number(limit), keyword),
  minProperties: (limit, keyword) => atLeast("properties", Number(limit), keyword),
  required: (_, keyword, rule) => requiredKeys(keyword, rule.required),
};
