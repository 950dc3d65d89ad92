/** What is wrong with a value, before it has words and a place in the text. */
import type { ErrorObject } from "ajv";
import { addToList } from "../base/add-to-list.js";
import { show } from "../base/errors.js";
import { toPointer } from "../base/path.js";
import type { Instance, InstanceMap } from "./instance.js";
import type { Rule } from "./rule.js";

/** The value is none of what is allowed: these values, and these forms, such as "a string". */
export interface Mismatch {
  readonly kind: "mismatch";
  readonly pointer: string;
  readonly value: Instance;
  readonly choices: readonly Instance[];
  readonly forms: readonly string[];
}

export interface UnknownKey {
  readonly kind: "unknown key";
  readonly pointer: string;
  readonly value: InstanceMap;
  readonly key: string;
  readonly known: readonly string[];
  /** Those of the known keys that the map did not have. */
  readonly absent: readonly string[];
  /** Other keys must match one of these. */
  readonly patterns: readonly string[];
}

/** The map needs one of `keys`. */
export interface MissingKey {
  readonly kind: "missing key";
  readonly pointer: string;
  readonly value: InstanceMap;
  readonly keys: readonly string[];
  readonly neededBy?: string;
  /** A key that matches one of these would do instead. */
  readonly patterns?: readonly string[];
  /** Keys that the condition which asks for this one is about, and that the map lacks too. */
  readonly undecidedBy?: readonly string[];
}

export interface OtherViolation {
  readonly kind: "other";
  readonly pointer: string;
  readonly value: Instance;
  readonly keyword: string;
  readonly complaint: string;
  /** The key that is at fault, rather than the map. */
  readonly key?: string;
  /** What would be right, for a list of alternatives. */
  readonly form?: string;
}

export type Violation = Mismatch | UnknownKey | MissingKey | OtherViolation;

export const memberPointer = (pointer: string, step: string | number): string => pointer + toPointer([step]);

export const keyAtFault = (violation: Violation): string | undefined =>
  "key" in violation ? violation.key : undefined;

export function other(keyword: string, complaint: string, value: Instance, pointer: string): OtherViolation {
  return { kind: "other", pointer, value, keyword, complaint };
}

export function unknownKey(key: string, known: readonly string[], map: InstanceMap, pointer: string): UnknownKey {
  const absent = known.filter((each) => !Object.hasOwn(map, each));
  return { kind: "unknown key", pointer, value: map, key, absent, known, patterns: [] };
}

/** For a key that none of the rules provides for. */
export function undeclaredKey(key: string, rules: readonly Rule[], map: InstanceMap, pointer: string): UnknownKey {
  const allowed = rules.flatMap(({ properties }) => [...properties]).filter(([, rule]) => !rule.allowsNothing);
  const known = new Set(allowed.map(([name]) => name));
  const patterns = new Set(rules.flatMap(({ patternProperties }) => patternProperties.map(({ pattern }) => pattern)));
  return { ...unknownKey(key, [...known], map, pointer), patterns: [...patterns] };
}

export const NOT_ALLOWED = "is not allowed here";

/** The same text for violations that say the same, from whichever rule. */
export function identityOf(violation: Violation): string {
  const { kind, pointer } = violation;
  if (kind === "missing key") return JSON.stringify([kind, pointer, violation.keys]);
  const complaint = kind === "other" && violation.key === undefined ? violation.complaint : undefined;
  return JSON.stringify([kind, pointer, keyAtFault(violation), complaint]);
}

/** Of several violations by one value, the one that tells most. */
export function mostTelling(violations: readonly Violation[]): Violation | undefined {
  const mismatches = violations.filter((violation) => violation.kind === "mismatch");
  return mismatches.find(({ choices }) => choices.length > 0) ?? mismatches[0] ?? violations[0];
}

/** Each violation once, and just one for a scalar or for a value of the wrong type. */
export function withoutRepeats(violations: readonly Violation[]): Violation[] {
  const byPointer = new Map<string, Violation[]>();
  for (const violation of violations) addToList(byPointer, violation.pointer, violation);
  return [...byPointer.values()].flatMap((group) => {
    const first = mostTelling(group);
    if (first && (first.kind === "mismatch" || typeof first.value !== "object" || first.value === null)) return first;
    return [...new Map(group.map((violation) => [identityOf(violation), violation])).values()];
  });
}

const withArticle = (type: string): string => (type === "null" ? type : `${/^[aio]/.test(type) ? "an" : "a"} ${type}`);

function patternForm(pattern: string): string {
  return `a string that matches ${pattern.length > 40 ? "the schema's pattern" : show(pattern)}`;
}

export function fromAjv(error: ErrorObject, rule: Rule | undefined): Violation {
  const { keyword, params, instancePath: pointer, message = "is not valid" } = error;
  const value = error.data as Instance;
  const map = error.data as InstanceMap;
  const schema = error.schema as Instance;
  const plain = other(keyword, message.replace("NOT", "not"), value, pointer);
  switch (keyword) {
    case "type":
      return { kind: "mismatch", pointer, value, choices: [], forms: String(params.type).split(",").map(withArticle) };
    case "const":
      return { kind: "mismatch", pointer, value, choices: [schema], forms: [] };
    case "enum":
      return { kind: "mismatch", pointer, value, choices: Array.isArray(schema) ? schema : [], forms: [] };
    case "additionalProperties":
      return undeclaredKey(params.additionalProperty, rule ? [rule] : [], map, pointer);
    case "required":
      return { kind: "missing key", pointer, value: map, keys: [params.missingProperty] };
    case "dependencies":
      return { kind: "missing key", pointer, value: map, keys: [params.missingProperty], neededBy: params.property };
    case "pattern":
      return { ...plain, form: patternForm(params.pattern) };
    case "format":
      return { ...plain, form: `a value of the format ${show(params.format)}` };
    case "false schema":
      return other("not", NOT_ALLOWED, value, pointer);
    default:
      return plain;
  }
}
