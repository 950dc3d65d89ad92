/** When a value fits no branch of `anyOf` or `oneOf`, finds the one that its author was writing. */
import { parsePointer } from "../base/path.js";
import { type Instance, isInstanceMap } from "./instance.js";
import { likeliest, likeliestKey } from "./likeliest.js";
import type { Rule } from "./rule.js";
import { keyAtFault, type Mismatch, mostTelling, NOT_ALLOWED, type Violation } from "./violation.js";

export interface FailedBranch {
  readonly violations: readonly Violation[];
  /** The branch, and the rules in it that bear on the same value. */
  rules(): readonly Rule[];
}

/** What speaks for or against a branch. */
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

/** One violation that allows all that the given ones do. */
function joined(violations: readonly Violation[], value: Instance, pointer: string): Mismatch {
  const choices = violations.flatMap((violation) => (violation.kind === "mismatch" ? violation.choices : []));
  const forms = violations.flatMap((violation) => {
    if (violation.kind === "mismatch") return violation.forms;
    return violation.kind === "other" ? (violation.form ?? []) : [];
  });
  return { kind: "mismatch", pointer, value, choices: [...new Set(choices)], forms: [...new Set(forms)] };
}

const isRefusal = (violation: Violation): boolean => violation.kind === "other" && violation.complaint === NOT_ALLOWED;

const isListable = (violation: Violation): boolean =>
  violation.kind === "mismatch" || (violation.kind === "other" && violation.form !== undefined);

/** For a scalar, or a collection of the wrong type: what all branches would take, or what the one of its type wants. */
function alternatives(all: readonly Violation[], value: Instance, pointer: string): Violation[] {
  const open = all.filter((violation) => !isRefusal(violation));
  if (open.length <= 1) return (open.length === 1 ? open : all).slice(0, 1);
  return [open.find((violation) => !isListable(violation)) ?? joined(open, value, pointer)];
}

/** A failed branch of the right type, seen member by member. */
class Candidate {
  readonly violations: readonly Violation[];
  private readonly rules: readonly Rule[];
  /** The steps of the members with a violation anywhere in them. */
  private readonly faulty = new Set<string>();
  /** The members that are themselves of the wrong type or value, by pointer. */
  readonly mismatches = new Map<string, Mismatch>();

  constructor(
    branch: FailedBranch,
    private readonly value: Instance,
    private readonly pointer: string,
  ) {
    this.violations = branch.violations;
    this.rules = branch.rules();
    for (const violation of this.violations) {
      const [step = keyAtFault(violation), ...deeper] = parsePointer(violation.pointer.slice(pointer.length));
      if (step !== undefined) this.faulty.add(step);
      if (violation.kind !== "mismatch" || deeper.length > 0) continue;
      const known = this.mismatches.get(violation.pointer);
      if (!known || known.choices.length === 0) this.mismatches.set(violation.pointer, violation);
    }
  }

  /** The keys that have one of the few values that this branch lists for them. */
  matchedKeys(): string[] {
    const lists = ({ assertions }: Rule): boolean => "const" in assertions || "enum" in assertions;
    const isListed = (key: string): boolean =>
      this.rules.some(({ properties }) => properties.get(key)?.withConjuncts().some(lists));
    return this.keys().filter((key) => !this.faulty.has(key) && isListed(key));
  }

  score(matchedElsewhere: ReadonlySet<string>): number {
    let score = this.mismatches.size * Evidence.WrongMember;
    for (const key of this.keys()) {
      if (!this.rules.some((rule) => rule.declares(key))) continue;
      score += this.faulty.has(key) ? Evidence.FaultyEntry : Evidence.RightEntry;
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
      return likeliestKey(violation.key, violation.absent) ? Evidence.Typo : Evidence.UnknownKey;
    }
    if (violation.kind !== "missing key") return Evidence.OtherViolation;
    const strays = this.keys().filter((key) => !this.rules.some((rule) => rule.declares(key)));
    return violation.keys.some((key) => likeliest(key, strays)) ? Evidence.Typo : Evidence.MissingKey;
  }

  private keys(): string[] {
    return isInstanceMap(this.value) ? Object.keys(this.value) : [];
  }
}

function bestOf(candidates: readonly Candidate[]): Candidate[] {
  const matched = new Set(candidates.flatMap((candidate) => candidate.matchedKeys()));
  const ranked = candidates
    .map((candidate) => ({ candidate, score: candidate.score(matched), count: candidate.violations.length }))
    .sort((a, b) => b.score - a.score || a.count - b.count);
  const [top] = ranked;
  return ranked.filter(({ score, count }) => score === top?.score && count === top.count).map((each) => each.candidate);
}

/** Adds what the other branches would take in the same place, so that a wrong `kind` lists all kinds. */
function widened(violation: Violation, best: readonly Candidate[], all: readonly Candidate[]): Violation {
  const { pointer, value } = violation;
  if (violation.kind === "mismatch") {
    const others = violation.choices.length > 0 ? all : best;
    const mismatches = others.flatMap((candidate) => candidate.mismatches.get(pointer) ?? []);
    return mismatches.length > 1 ? joined(mismatches, value, pointer) : violation;
  }
  if (violation.kind !== "missing key" || best.length < 2 || best[0]?.violations.length !== 1) return violation;
  const keys = best
    .flatMap((candidate) => candidate.violations)
    .flatMap((rival) => (rival.kind === "missing key" && rival.pointer === pointer ? rival.keys : []));
  return { kind: "missing key", pointer, value: violation.value, keys: [...new Set(keys)] };
}

/** The violations to report for a value that fits none of the branches. There is at least one. */
export function closest(branches: readonly FailedBranch[], value: Instance, pointer: string): readonly Violation[] {
  const isScalar = typeof value !== "object" || value === null;
  const outright = branches.map(({ violations }) => {
    if (isScalar) return mostTelling(violations);
    const own = violations.filter((violation) => violation.pointer === pointer);
    return mostTelling(own.filter((violation) => violation.kind === "mismatch" || isRefusal(violation)));
  });
  const fitting = branches.filter((_, index) => !outright[index]);
  const [first] = fitting;
  if (!first)
    return alternatives(
      outright.flatMap((violation) => violation ?? []),
      value,
      pointer,
    );
  if (fitting.length === 1) return first.violations;
  const candidates = fitting.map((branch) => new Candidate(branch, value, pointer));
  const best = bestOf(candidates);
  return (best[0] ?? first).violations.map((violation) => widened(violation, best, candidates));
}
