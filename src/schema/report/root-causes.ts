/**
 * One violation for each mistake. A mistake often breaks several rules: `rnu` for `run` is an unknown key, leaves a
 * required one missing, and `shell` without what it needs. So the likely mistakes are put right in the instance, and of
 * the other violations only those are kept that are still there.
 */
import { parsePointer } from "../../base/path.js";
import { defineKey } from "../../model/collections/introspection.js";
import { Checker } from "../check/checker.js";
import { type Instance, isInstanceMap, memberAt, SKIPPED } from "../check/instance.js";
import type { LinkedSchema } from "../load/link.js";
import { likeliest, likeliestKey } from "./typos.js";
import {
  byPointer,
  identityOf,
  type MissingKey,
  type UnknownKey,
  unknownKey,
  type Violation,
  withoutRepeats,
} from "./violation.js";

/** Where other keys are allowed, a mistyped one shows only as a missing one. */
function strayKeyFor(
  { keyword, pointer, value, keys }: MissingKey,
  namedKeys: ReadonlySet<string>,
): UnknownKey | undefined {
  const strays = Object.keys(value).filter((key) => !namedKeys.has(key));
  for (const missing of keys) {
    const key = missing.length > 2 ? likeliest(missing, strays) : undefined;
    if (key !== undefined) return unknownKey(keyword, key, [missing], value, pointer);
  }
  return undefined;
}

function withStrayKeys(violations: readonly Violation[], namedKeys: ReadonlySet<string>): Violation[] {
  const strays = violations.flatMap((violation) =>
    violation.kind === "missing key" ? (strayKeyFor(violation, namedKeys) ?? []) : [],
  );
  // A key that is refused anyway keeps the keyword that refuses it.
  const keywords = new Map(violations.map((violation) => [identityOf(violation), violation.keyword]));
  const named = strays.map((stray) => ({ ...stray, keyword: keywords.get(identityOf(stray)) ?? stray.keyword }));
  return withoutRepeats([...violations, ...named]);
}

/** Whether a key is asked for only because another one is missing, or misses the pattern that would do instead. */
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

/** Puts a mistake right if it is of one sort, and tells whether it was. */
type Repair = (violation: Violation, root: Instance) => boolean;

function renameKey(violation: Violation): boolean {
  if (violation.kind !== "unknown key") return false;
  const { key, absent, value: map } = violation;
  const meant = likeliestKey(key, absent);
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
const REPAIRS: readonly Repair[] = [
  renameKey,
  (violation, root) => violation.kind === "mismatch" && violation.choices.length > 0 && skipValue(violation, root),
  (violation, root) => violation.kind === "mismatch" && skipValue(violation, root),
  addKey,
];

/** Empty if the instance is valid. The instance is of no use afterwards. */
export function findMistakes({ rule, namedKeys }: LinkedSchema, instance: Instance): Violation[] {
  const violations = new Checker().check(rule, instance);
  if (violations.length === 0) return [];
  // A repair may lead to a reference that the document itself does not reach.
  const checkAgain = (): readonly Violation[] => new Checker({ unknownReferences: true }).check(rule, instance);
  const mistakes: Violation[] = [];
  const found = withStrayKeys(violations, namedKeys);
  const groups = byPointer(found);
  let open = found.filter((violation) => !isExcused(violation, groups.get(violation.pointer) ?? []));
  for (const repair of REPAIRS) {
    if (open.length <= 1) break;
    const rest: Violation[] = [];
    for (const violation of open) (repair(violation, instance) ? mistakes : rest).push(violation);
    const isWorthChecking = rest.length > 0 && rest.length < open.length;
    open = isWorthChecking ? stillThere(rest, withStrayKeys(checkAgain(), namedKeys)) : rest;
  }
  return [...mistakes, ...open];
}

function stillThere(earlier: readonly Violation[], now: readonly Violation[]): Violation[] {
  const identities = new Set(now.map(identityOf));
  return earlier.filter((violation) => identities.has(identityOf(violation)));
}
