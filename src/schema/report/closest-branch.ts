/** When a value fits no branch of `anyOf` or `oneOf`, finds the one that its author was writing. */
import { parsePointer } from "../../base/path.js";
import { possibleRules } from "../check/applicable-rules.js";
import { type Instance, isCollection, isInstanceMap } from "../check/instance.js";
import type { Judge } from "../check/verdict.js";
import type { SchemaRule } from "../load/rule.js";
import { guessMeantKey, guessMeantWord } from "./typos.js";
import {
  keyAtFault,
  type Mismatch,
  mismatch,
  missingKey,
  mostTelling,
  NOT_ALLOWED,
  type Violation,
} from "./violation.js";

export interface FailedBranch {
  readonly judge: Judge;
  readonly rule: SchemaRule;
  readonly value: Instance;
  readonly pointer: string;
  readonly violations: readonly Violation[];
  /** The violation that rejects the value as a whole, if any: a wrong type, say, or anything that a scalar breaks. */
  readonly outright: Violation | undefined;
}

/** The points that a branch gains or loses for each thing found in the value. The highest score is closest. */
const Evidence = {
  RightEntry: 4,
  FaultyEntry: 2,
  Typo: 2,
  WrongMember: -1,
  OtherViolation: -2,
  UnknownKey: -4,
  MissingKey: -4,
  /** A key such as `type` or `kind` has the value that another branch asks for. */
  OtherKind: -100,
} as const;

/**
 * Joins violations into one that lists all that they allow: "must be a string" and "must be null" give "must be a
 * string or null". If their keywords differ, it gets `choice`, which is `anyOf` or the like.
 */
function joinMismatches(first: Violation, violations: readonly Violation[], choice: string): Mismatch {
  const choices = violations.flatMap((violation) => (violation.kind === "mismatch" ? violation.choices : []));
  const forms = violations.flatMap((violation) => {
    if (violation.kind === "mismatch") return violation.forms;
    return violation.kind === "other" ? (violation.form ?? []) : [];
  });
  const keyword = violations.every((violation) => violation.keyword === first.keyword) ? first.keyword : choice;
  return mismatch(keyword, { choices: [...new Set(choices)], forms: [...new Set(forms)] }, first.value, first.pointer);
}

const isRefusal = (violation: Violation): boolean => violation.kind === "other" && violation.complaint === NOT_ALLOWED;

const isListable = (violation: Violation): boolean =>
  violation.kind === "mismatch" || (violation.kind === "other" && violation.form !== undefined);

/**
 * What to report if every branch rejects the value as a whole. A complaint such as "must be >= 1" comes from a branch
 * of the right type, and is reported alone. Without one, the report lists what the branches would take.
 */
function alternatives(all: readonly Violation[], choice: string): Violation[] {
  const open = all.filter((violation) => !isRefusal(violation));
  const [first] = open;
  if (!first) return all.slice(0, 1);
  if (open.length === 1) return open;
  return [open.find((violation) => !isListable(violation)) ?? joinMismatches(first, open, choice)];
}

/** A failed branch of the right type, seen member by member. */
class CandidateBranch {
  readonly rule: SchemaRule;
  private readonly value: Instance;
  private readonly pointer: string;
  readonly violations: readonly Violation[];
  /** The branch, and the rules in it that bear on the same value. */
  private readonly rules: readonly SchemaRule[];
  /** The steps of the members with a violation anywhere in them. */
  private readonly faulty = new Set<string>();
  /** The members that are themselves of the wrong type or value, by pointer. */
  readonly mismatches = new Map<string, Mismatch>();

  constructor({ judge, rule, value, pointer, violations }: FailedBranch) {
    this.rule = rule;
    this.value = value;
    this.pointer = pointer;
    this.violations = violations;
    this.rules = possibleRules(judge, rule, value);
    for (const violation of this.violations) {
      const [step = keyAtFault(violation), ...deeper] = parsePointer(violation.pointer.slice(pointer.length));
      if (step !== undefined) this.faulty.add(step);
      if (violation.kind !== "mismatch" || deeper.length > 0) continue;
      const known = this.mismatches.get(violation.pointer);
      if (!known || known.choices.length === 0) this.mismatches.set(violation.pointer, violation);
    }
  }

  /** The keys whose value is right by a `const` or an `enum` of this branch. Such a key tells the branches apart. */
  matchedKeys(): string[] {
    const lists = ({ assertions }: SchemaRule): boolean => "const" in assertions || "enum" in assertions;
    const isListed = (key: string): boolean =>
      this.rules.some(({ properties }) => properties.get(key)?.withConjuncts().some(lists));
    return this.keys().filter((key) => !this.faulty.has(key) && isListed(key));
  }

  /** `matchedElsewhere` holds the `matchedKeys` of all the branches. */
  score(matchedElsewhere: ReadonlySet<string>): number {
    let score = this.mismatches.size * Evidence.WrongMember;
    for (const key of this.keys()) {
      if (this.declares(key)) score += this.faulty.has(key) ? Evidence.FaultyEntry : Evidence.RightEntry;
    }
    for (const { pointer, choices } of this.mismatches.values()) {
      const [key = ""] = parsePointer(pointer.slice(this.pointer.length));
      if (choices.length > 0 && matchedElsewhere.has(key)) score += Evidence.OtherKind;
    }
    for (const violation of this.violations) {
      if (violation.pointer === this.pointer) score += this.weigh(violation);
    }
    return score;
  }

  private weigh(violation: Violation): number {
    if (violation.kind === "unknown key") {
      return guessMeantKey(violation.key, violation.absent) ? Evidence.Typo : Evidence.UnknownKey;
    }
    if (violation.kind !== "missing key") return Evidence.OtherViolation;
    const strays = this.keys().filter((key) => !this.declares(key));
    return violation.keys.some((key) => guessMeantWord(key, strays)) ? Evidence.Typo : Evidence.MissingKey;
  }

  private declares(key: string): boolean {
    return this.rules.some((rule) => rule.declares(key));
  }

  private keys(): string[] {
    return isInstanceMap(this.value) ? Object.keys(this.value) : [];
  }
}

/** The candidates with the highest score, and of those the ones with the fewest violations. */
function bestOf(candidates: readonly CandidateBranch[]): CandidateBranch[] {
  const matched = new Set(candidates.flatMap((candidate) => candidate.matchedKeys()));
  const ranked = candidates
    .map((candidate) => ({ candidate, score: candidate.score(matched), count: candidate.violations.length }))
    .sort((a, b) => b.score - a.score || a.count - b.count);
  const [top] = ranked;
  return ranked.filter(({ score, count }) => score === top?.score && count === top.count).map((each) => each.candidate);
}

/** Adds what the other branches would take in the same place, so that a wrong `kind` lists all kinds. */
function withOtherBranches(
  violation: Violation,
  best: readonly CandidateBranch[],
  all: readonly CandidateBranch[],
  choice: string,
): Violation {
  const { pointer } = violation;
  if (violation.kind === "mismatch") {
    const others = violation.choices.length > 0 ? all : best;
    const mismatches = others.flatMap((candidate) => candidate.mismatches.get(pointer) ?? []);
    return mismatches.length > 1 ? joinMismatches(violation, mismatches, choice) : violation;
  }
  // If the best branches each lack just one thing, any of their missing keys would do.
  const isTieOfSingleFaults = best.length > 1 && best[0]?.violations.length === 1;
  if (violation.kind !== "missing key" || !isTieOfSingleFaults) return violation;
  const keys = best
    .flatMap((candidate) => candidate.violations)
    .flatMap((rival) => (rival.kind === "missing key" && rival.pointer === pointer ? rival.keys : []));
  return missingKey(violation.keyword, [...new Set(keys)], violation.value, pointer);
}

export function failuresOf(
  judge: Judge,
  branches: readonly SchemaRule[],
  value: Instance,
  pointer: string,
): FailedBranch[] {
  const isOutright = (violation: Violation): boolean =>
    !isCollection(value) || (violation.pointer === pointer && (violation.kind === "mismatch" || isRefusal(violation)));
  const failed: FailedBranch[] = [];
  // This is called again for each level of the value. `map` and `judge.violations` would cost more of the stack.
  for (const rule of branches) {
    const violations: Violation[] = [];
    judge.apply(rule, value, { pointer, violations, isTrial: true });
    failed.push({ judge, rule, value, pointer, violations, outright: mostTelling(violations.filter(isOutright)) });
  }
  return failed;
}

/** The violations to report for a value that fits no branch of the keyword `choice`. There is at least one. */
export function closestViolations(failed: readonly FailedBranch[], choice: string): readonly Violation[] {
  const fitting = failed.filter(({ outright }) => !outright);
  const [first] = fitting;
  if (!first) {
    const all = failed.flatMap(({ outright }) => outright ?? []);
    return alternatives(all, choice);
  }
  if (fitting.length === 1) return first.violations;
  const candidates = fitting.map((branch) => new CandidateBranch(branch));
  const best = bestOf(candidates);
  return (best[0] ?? first).violations.map((violation) => withOtherBranches(violation, best, candidates, choice));
}

/** The branches that tie for being closest. All of them, if none is for the value's type. */
export function closestBranches(failed: readonly FailedBranch[]): SchemaRule[] {
  const candidates = failed.filter(({ outright }) => !outright).map((branch) => new CandidateBranch(branch));
  return (candidates.length > 0 ? bestOf(candidates) : failed).map(({ rule }) => rule);
}
