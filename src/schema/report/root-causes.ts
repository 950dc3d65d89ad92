/**
 * Keeps one violation for each mistake, since a mistake often breaks several rules. In `{rnu: make, shell: sh}`, `rnu`
 * is an unknown key, the required `run` is missing, and `shell` lacks the `run` that it depends on. So each likely
 * mistake is corrected in the instance, which is then checked again, and the violations that went away are dropped.
 */
import { parsePointer } from "../../base/path.js";
import { defineKey } from "../../model/collections/introspection.js";
import { Checker } from "../check/checker.js";
import { type Instance, isInstanceMap, memberAt, SKIPPED } from "../check/instance.js";
import type { LinkedSchema } from "../load/link.js";
import { guessMeantKey, guessMeantWord } from "./typos.js";
import {
  byPointer,
  distinctViolations,
  type MissingKey,
  type UnknownKey,
  unknownKey,
  type Violation,
  violationKey,
} from "./violation.js";

/** Finds the key that is a typo of a missing one. In a map that allows any key, no check complains of the typo. */
function strayKeyFor(
  { keyword, pointer, value, keys }: MissingKey,
  namedKeys: ReadonlySet<string>,
): UnknownKey | undefined {
  const strays = Object.keys(value).filter((key) => !namedKeys.has(key));
  for (const missing of keys) {
    const key = missing.length > 2 ? guessMeantWord(missing, strays) : undefined;
    if (key !== undefined) return unknownKey(keyword, key, [missing], value, pointer);
  }
  return undefined;
}

function withStrayKeys(violations: readonly Violation[], namedKeys: ReadonlySet<string>): Violation[] {
  const strays = violations.flatMap((violation) =>
    violation.kind === "missing key" ? (strayKeyFor(violation, namedKeys) ?? []) : [],
  );
  // If a keyword such as `additionalProperties` refuses the typo anyway, that keyword is reported, and not `required`.
  const keywords = new Map(violations.map((violation) => [violationKey(violation), violation.keyword]));
  const named = strays.map((stray) => ({ ...stray, keyword: keywords.get(violationKey(stray)) ?? stray.keyword }));
  return distinctViolations([...violations, ...named]);
}

/**
 * Whether a `then` requires a key only because of another mistake in the same map: a key that its `if` tests is
 * missing, or an unknown key was meant to match a pattern that would have made the `if` fail.
 */
function isExcused(violation: Violation, ofSameMap: readonly Violation[]): boolean {
  if (violation.kind !== "missing key") return false;
  const { patterns = [], undecidedBy = [] } = violation;
  if (patterns.length + undecidedBy.length === 0) return false;
  return ofSameMap.some((other) => {
    if (other.kind === "unknown key") return other.patterns.some((pattern) => patterns.includes(pattern));
    // Two keys must not excuse each other.
    if (other.kind !== "missing key" || other.undecidedBy?.length) return false;
    return other.keys.some((key) => undecidedBy.includes(key));
  });
}

/** Corrects one sort of mistake in the instance. Returns false, and changes nothing, for any other violation. */
type Correction = (violation: Violation, root: Instance) => boolean;

function renameKey(violation: Violation): boolean {
  if (violation.kind !== "unknown key") return false;
  const { key, absent, value: map } = violation;
  const meant = guessMeantKey(key, absent);
  if (meant === undefined) return false;
  defineKey(map, meant, map[key] ?? null);
  delete map[key];
  return true;
}

function addKey(violation: Violation): boolean {
  if (violation.kind !== "missing key") return false;
  const [key, ...others] = violation.keys;
  if (key === undefined || others.length > 0) return false;
  defineKey(violation.value, key, SKIPPED);
  return true;
}

function skipValue({ pointer }: Violation, root: Instance): boolean {
  const steps = parsePointer(pointer);
  const last = steps.pop();
  let holder: Instance | undefined = root;
  for (const step of steps) holder = memberAt(holder, step);
  if (last === undefined || memberAt(holder, last) === undefined) return false;
  if (Array.isArray(holder)) holder[Number(last)] = SKIPPED;
  else if (isInstanceMap(holder)) defineKey(holder, last, SKIPPED);
  return true;
}

/** In the order in which they cause one another: a key or a `kind` decides which types the other values need. */
const CORRECTIONS: readonly Correction[] = [
  renameKey,
  (violation, root) => violation.kind === "mismatch" && violation.choices.length > 0 && skipValue(violation, root),
  (violation, root) => violation.kind === "mismatch" && skipValue(violation, root),
  addKey,
];

/** Empty if the instance is valid. The corrections change the instance, so it is of no use afterwards. */
export function findRootCauses({ rule, namedKeys }: LinkedSchema, instance: Instance): Violation[] {
  const violations = new Checker().check(rule, instance);
  if (violations.length === 0) return [];
  // A correction may lead to a reference that the document itself does not reach.
  const checkAgain = (): readonly Violation[] => new Checker({ unknownReferences: true }).check(rule, instance);
  const mistakes: Violation[] = [];
  const found = withStrayKeys(violations, namedKeys);
  const groups = byPointer(found);
  let open = found.filter((violation) => !isExcused(violation, groups.get(violation.pointer) ?? []));
  for (const correct of CORRECTIONS) {
    if (open.length <= 1) break;
    const rest: Violation[] = [];
    for (const violation of open) (correct(violation, instance) ? mistakes : rest).push(violation);
    const isWorthChecking = rest.length > 0 && rest.length < open.length;
    open = isWorthChecking ? stillThere(rest, withStrayKeys(checkAgain(), namedKeys)) : rest;
  }
  return [...mistakes, ...open];
}

function stillThere(earlier: readonly Violation[], now: readonly Violation[]): Violation[] {
  const identities = new Set(now.map(violationKey));
  return earlier.filter((violation) => identities.has(violationKey(violation)));
}
