/** Which of the rules inside a rule apply to a given value, surely or possibly. */

import type { SchemaRule } from "../load/rule.js";
import { type Instance, type InstanceMember, isInstanceMap } from "./instance.js";
import { type Judge, mayFit, surelyFits, type Verdict } from "./verdict.js";

/** The `dependentSchemas` whose key the value has. */
export function dependentsOf({ dependentSchemas }: SchemaRule, value: Instance): SchemaRule[] {
  return dependentSchemas.filter(([key]) => isInstanceMap(value) && Object.hasOwn(value, key)).map(([, rule]) => rule);
}

/** The branches directly in `rule` that apply beyond doubt. */
export function sureBranches(judge: Judge, rule: SchemaRule, value: Instance): SchemaRule[] {
  const check = (branch: SchemaRule): Verdict => judge.verdict(branch, value);
  const fitting = (branches: readonly SchemaRule[]): SchemaRule[] => branches.filter((branch) => mayFit(check(branch)));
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

function possibleBranches(judge: Judge, rule: SchemaRule, value: Instance): SchemaRule[] {
  const branches = dependentsOf(rule, value);
  for (const choice of [rule.anyOf, rule.oneOf]) {
    const fitting = choice.filter((branch) => mayFit(judge.verdict(branch, value)));
    // If no branch fits, that is reported already. All of them count then, lest their keys be called unknown too.
    branches.push(...(fitting.length > 0 ? fitting : choice));
  }
  if (rule.condition) {
    const { test, ifTrue, ifFalse } = rule.condition;
    const verdict = judge.verdict(test, value);
    if (mayFit(verdict)) branches.push(test, ...(ifTrue ? [ifTrue] : []));
    if (ifFalse && !surelyFits(verdict)) branches.push(ifFalse);
  }
  return branches;
}

/** `rule` and all rules inside it that may apply to the value itself, rather than to its members. */
export function possibleRules(judge: Judge, rule: SchemaRule, value: Instance): SchemaRule[] {
  const rules = new Set([rule]);
  for (const each of rules) {
    for (const inner of [...each.conjuncts, ...possibleBranches(judge, each, value)]) rules.add(inner);
  }
  return [...rules];
}

/** Whether a member is one that the `unevaluatedProperties` or `unevaluatedItems` of `owner` is for. */
export function isUnevaluated(
  judge: Judge,
  owner: SchemaRule,
  possible: readonly SchemaRule[],
  [step, member]: InstanceMember,
): boolean {
  return !possible.some((rule) => {
    if (rule !== owner && rule.unevaluatedAt(step)) return true;
    if (typeof step === "string") return rule.additionalProperties || rule.declares(step);
    if (rule.items || step < rule.prefixItems.length) return true;
    return rule.contains?.evaluates && mayFit(judge.verdict(rule.contains.rule, member));
  });
}
