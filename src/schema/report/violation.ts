/** What is wrong with a value, before it has words and a place in the text. */
import { addToList } from "../../base/add-to-list.js";
import { toPointer } from "../../base/path.js";
import { type Instance, type InstanceMap, isCollection } from "../check/instance.js";
import type { SchemaRule } from "../load/rule.js";

interface Breach {
  readonly keyword: string;
  /** The JSON Pointer of the value. For a key that is unknown or missing, it is that of the map. */
  readonly pointer: string;
}

/** The value is none of what is allowed: these values, and these forms, such as "a string". */
export interface Mismatch extends Breach {
  readonly kind: "mismatch";
  readonly value: Instance;
  readonly choices: readonly Instance[];
  readonly forms: readonly string[];
}

export interface UnknownKey extends Breach {
  readonly kind: "unknown key";
  readonly value: InstanceMap;
  readonly key: string;
  readonly known: readonly string[];
  /** The known keys that the map does not have, one of which may have been meant. */
  readonly absent: readonly string[];
  /** The patterns of `patternProperties`, which allow more keys than the known ones. */
  readonly patterns: readonly string[];
}

/** The map needs one of `keys`. */
export interface MissingKey extends Breach {
  readonly kind: "missing key";
  readonly value: InstanceMap;
  readonly keys: readonly string[];
  /** The key whose presence makes the other one necessary, as in `dependentRequired`. */
  readonly neededBy?: string | undefined;
  /** A key that matches one of these would do instead. */
  readonly patterns?: readonly string[];
  /** If a `then` requires the key: the keys that its `if` tests and that the map lacks too. */
  readonly undecidedBy?: readonly string[];
}

export interface OtherViolation extends Breach {
  readonly kind: "other";
  readonly value: Instance;
  readonly complaint: string;
  /** The key that is at fault, rather than the map. */
  readonly key?: string;
  /** Describes a right value, such as 'a value of the format "uri"', for a message that lists alternatives. */
  readonly form?: string;
  /** What the complaint guesses was meant. */
  readonly suggestion?: string | undefined;
}

export type Violation = Mismatch | UnknownKey | MissingKey | OtherViolation;

export const memberPointer = (pointer: string, step: string | number): string => pointer + toPointer([step]);

export const keyAtFault = (violation: Violation): string | undefined =>
  "key" in violation ? violation.key : undefined;

export function otherViolation(keyword: string, complaint: string, value: Instance, pointer: string): OtherViolation {
  return { kind: "other", pointer, value, keyword, complaint };
}

export function mismatch(
  keyword: string,
  { choices, forms }: Pick<Mismatch, "choices" | "forms">,
  value: Instance,
  pointer: string,
): Mismatch {
  return { kind: "mismatch", keyword, pointer, value, choices, forms };
}

export function missingKey(
  keyword: string,
  keys: readonly string[],
  map: InstanceMap,
  pointer: string,
  neededBy?: string,
): MissingKey {
  return { kind: "missing key", keyword, pointer, value: map, keys, neededBy };
}

export function unknownKey(
  keyword: string,
  key: string,
  known: readonly string[],
  map: InstanceMap,
  pointer: string,
): UnknownKey {
  const absent = known.filter((each) => !Object.hasOwn(map, each));
  return { kind: "unknown key", keyword, pointer, value: map, key, absent, known, patterns: [] };
}

/** For a key that none of the rules provides for. */
export function undeclaredKey(
  keyword: string,
  key: string,
  rules: readonly SchemaRule[],
  map: InstanceMap,
  pointer: string,
): UnknownKey {
  const allowed = rules.flatMap(({ properties }) => [...properties]).filter(([, rule]) => !rule.allowsNothing);
  const known = new Set(allowed.map(([name]) => name));
  const patterns = new Set(rules.flatMap(({ patternProperties }) => patternProperties.map(({ pattern }) => pattern)));
  return { ...unknownKey(keyword, key, [...known], map, pointer), patterns: [...patterns] };
}

/** The complaint of a rule that takes no value at all, such as the schema `false`. */
export const NOT_ALLOWED = "is not allowed here";

/** A text to compare violations by. It is the same for those that say the same, from whichever rule they come. */
export function violationKey(violation: Violation): string {
  const { kind, pointer } = violation;
  if (kind === "missing key") return JSON.stringify([kind, pointer, violation.keys]);
  const complaint = kind === "other" && violation.key === undefined ? violation.complaint : undefined;
  return JSON.stringify([kind, pointer, keyAtFault(violation), complaint]);
}

/** Of several violations by one value, the one that tells most: a list of allowed values, or else a wrong type. */
export function mostTelling(violations: readonly Violation[]): Violation | undefined {
  const mismatches = violations.filter((violation) => violation.kind === "mismatch");
  return mismatches.find(({ choices }) => choices.length > 0) ?? mismatches[0] ?? violations[0];
}

export function byPointer(violations: readonly Violation[]): Map<string, Violation[]> {
  const groups = new Map<string, Violation[]>();
  for (const violation of violations) addToList(groups, violation.pointer, violation);
  return groups;
}

/** Drops violations that say the same. A scalar, or a value of the wrong type, keeps only its most telling one. */
export function distinctViolations(violations: readonly Violation[]): Violation[] {
  return [...byPointer(violations).values()].flatMap((group) => {
    const first = mostTelling(group);
    if (first && (first.kind === "mismatch" || !isCollection(first.value))) return first;
    return [...new Map(group.map((violation) => [violationKey(violation), violation])).values()];
  });
}
