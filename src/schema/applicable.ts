/** Which parts of a rule bear on a value. */
import { type Instance, isInstanceMap } from "./instance.js";
import type { Rule } from "./rule.js";
import type { Violation } from "./violation.js";

export interface Outcome {
  readonly violations: readonly Violation[];
  /** Whether it rests on something skipped, so that a fit may turn out not to be one. */
  readonly isUnsure: boolean;
}

export interface Judge {
  check(rule: Rule, value: Instance, pointer: string): Outcome;
}

export const mayFit = ({ violations }: Outcome): boolean => violations.length === 0;

export const surelyFits = (outcome: Outcome): boolean => mayFit(outcome) && !outcome.isUnsure;

function dependentsOf({ dependentSchemas }: Rule, value: Instance): Rule[] {
  return dependentSchemas.filter(([key]) => isInstanceMap(value) && Object.hasOwn(value, key)).map(([, rule]) => rule);
}

/** The branches directly in `rule` that apply beyond doubt. */
export function sureBranches(judge: Judge, rule: Rule, value: Instance, pointer: string): Rule[] {
  const check = (branch: Rule): Outcome => judge.check(branch, value, pointer);
  const fitting = (branches: readonly Rule[]): Rule[] => branches.filter((branch) => mayFit(check(branch)));
  const only = fitting(rule.oneOf);
  const branches = [...dependentsOf(rule, value), ...(only.length === 1 ? only : [])];
  const any = fitting(rule.anyOf);
  branches.push(...any.filter((branch) => any.length === 1 || surelyFits(check(branch))));
  if (rule.condition) {
    const { test, ifTrue, ifFalse } = rule.condition;
    if (ifTrue && surelyFits(check(test))) branches.push(ifTrue);
    if (ifFalse && !mayFit(check(test))) branches.push(ifFalse);
  }
  return branches;
}

function possibleBranches(judge: Judge, rule: Rule, value: Instance, pointer: string): Rule[] {
  const check = (branch: Rule): Outcome => judge.check(branch, value, pointer);
  const branches = dependentsOf(rule, value);
  for (const choice of [rule.anyOf, rule.oneOf]) {
    const fitting = choice.filter((branch) => mayFit(check(branch)));
    // A failed choice is a fault already, and should not make the keys in it unknown as well.
    branches.push(...(fitting.length > 0 ? fitting : choice));
  }
  if (rule.condition) {
    const { test, ifTrue, ifFalse } = rule.condition;
    if (mayFit(check(test))) branches.push(test, ...(ifTrue ? [ifTrue] : []));
    if (ifFalse && !surelyFits(check(test))) branches.push(ifFalse);
  }
  return branches;
}

/** `rule` and all in it that may apply to the value itself, rather than to its members. */
export function possibleRules(judge: Judge, rule: Rule, value: Instance, pointer: string): Rule[] {
  const rules = new Set([rule]);
  for (const each of rules) {
    for (const inner of [...each.references, ...each.allOf, ...possibleBranches(judge, each, value, pointer)]) {
      rules.add(inner);
    }
  }
  return [...rules];
}
