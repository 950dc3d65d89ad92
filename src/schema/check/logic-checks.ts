/**
 * The keywords that depend on whether another rule fits. A skipped value leaves that open, and the doubt always goes
 * in the document's favour: under `not` it does not fit, and under `oneOf` it fits just once.
 */
import { show } from "../../base/errors.js";
import type { Condition, Contains, Rule } from "../load/rule.js";
import { closest, failuresOf } from "../report/closest-branch.js";
import { mostTelling, NOT_ALLOWED, other, undeclaredKey, unknownKey, type Violation } from "../report/violation.js";
import { complaintOf, list, suggestionOf } from "../report/wording.js";
import { isUnevaluated, possibleRules } from "./applicable-rules.js";
import { type Instance, isInstanceMap, membersOf } from "./instance.js";
import { both, type Check, failWith, type Judge, mayFit, surelyFits, Verdict } from "./verdict.js";

function anyOf(branches: readonly Rule[], keyword = "anyOf"): Check {
  return (value, judge, report) => {
    let isOpen = false;
    for (const branch of branches) {
      const verdict = judge.verdict(branch, value);
      if (surelyFits(verdict)) return verdict;
      isOpen ||= mayFit(verdict);
    }
    if (isOpen) return Verdict.MayFit;
    return report
      ? failWith(report, closest(failuresOf(judge, branches, value, report.pointer), keyword))
      : Verdict.Fails;
  };
}

function oneOf(branches: readonly Rule[]): Check {
  const complaintFor = (value: Instance, judge: Judge): string => {
    const keys = branches.filter((branch) => surelyFits(judge.verdict(branch, value))).map(onlyRequiredKeys);
    return isInstanceMap(value) && keys.every(({ length }) => length === 1)
      ? `must have only one of the keys ${list(keys.flat().map(show), "and")}`
      : "fits several forms of the schema, and must fit only one";
  };
  return (value, judge, report) => {
    let fitting = 0;
    let isOpen = false;
    for (const branch of branches) {
      const verdict = judge.verdict(branch, value);
      if (surelyFits(verdict)) fitting++;
      else isOpen ||= mayFit(verdict);
    }
    if (fitting > 1) {
      report?.violations.push(other("oneOf", complaintFor(value, judge), value, report.pointer));
      return Verdict.Fails;
    }
    if (isOpen) return Verdict.MayFit;
    if (fitting === 1) return Verdict.Fits;
    return report
      ? failWith(report, closest(failuresOf(judge, branches, value, report.pointer), "oneOf"))
      : Verdict.Fails;
  };
}

function not(forbidden: Rule): Check {
  const violationBy = (value: Instance, pointer: string): Violation => {
    const keys = isInstanceMap(value) ? onlyRequiredKeys(forbidden) : [];
    const [key] = keys;
    if (key === undefined) return other("not", NOT_ALLOWED, value, pointer);
    if (keys.length === 1) return { ...other("not", "is not an allowed key here", value, pointer), key };
    return other("not", `must not have the keys ${list(keys.map(show), "and")} together`, value, pointer);
  };
  return (value, judge, report) => {
    const verdict = judge.verdict(forbidden, value);
    if (!surelyFits(verdict)) return mayFit(verdict) ? Verdict.MayFit : Verdict.Fits;
    report?.violations.push(violationBy(value, report.pointer));
    return Verdict.Fails;
  };
}

function condition({ test, ifTrue, ifFalse }: Condition): Check {
  const either = ifTrue && ifFalse && anyOf([ifTrue, ifFalse], "if");
  return (value, judge, report) => {
    const tested = judge.verdict(test, value);
    if (tested === Verdict.MayFit) return both(tested, either?.(value, judge, report) ?? tested);
    if (tested === Verdict.Fails) return ifFalse ? judge.apply(ifFalse, value, report) : Verdict.Fits;
    if (!ifTrue) return Verdict.Fits;
    const verdict = judge.verdict(ifTrue, value);
    if (mayFit(verdict) || !report) return verdict;
    for (const violation of judge.violations(ifTrue, value, report.pointer)) {
      report.violations.push(violation.pointer === report.pointer ? underTest(violation, test) : violation);
    }
    return verdict;
  };
}

/** Notes on a missing key which other keys could make the test that asks for it fail. */
function underTest(violation: Violation, test: Rule): Violation {
  if (violation.kind !== "missing key") return violation;
  const patterns = test.patternProperties.filter(({ rule }) => rule.allowsNothing).map(({ pattern }) => pattern);
  const absent = [...test.properties.keys()].filter((key) => !Object.hasOwn(violation.value, key));
  const undecidedBy = [...(violation.undecidedBy ?? []), ...absent];
  return { ...violation, undecidedBy, ...(patterns.length > 0 && { patterns }) };
}

function contains({ rule, min, max }: Contains): Check {
  const tooFew = [min === 1 ? "contains" : "minContains", `must contain at least ${min} valid item(s)`] as const;
  const tooMany = ["maxContains", `must contain at most ${max} valid item(s)`] as const;
  return (items, judge, report) => {
    if (!Array.isArray(items)) return Verdict.Fits;
    const verdicts = items.map((item) => judge.verdict(rule, item));
    const most = judge.mayGrow(items) ? Infinity : verdicts.filter(mayFit).length;
    const least = verdicts.filter(surelyFits).length;
    if (most >= min && least <= max) return least < min || most > max ? Verdict.MayFit : Verdict.Fits;
    const [keyword, complaint] = most < min ? tooFew : tooMany;
    report?.violations.push(other(keyword, complaint, items, report.pointer));
    return Verdict.Fails;
  };
}

function propertyNames(names: Rule): Check {
  return (map, judge, report) => {
    if (!isInstanceMap(map)) return Verdict.Fits;
    const refused = Object.keys(map).filter((key) => !mayFit(judge.verdict(names, key)));
    if (!report) return refused.length > 0 ? Verdict.Fails : Verdict.Fits;
    for (const key of refused) {
      const violation = mostTelling(judge.violations(names, key, report.pointer));
      if (violation?.kind === "mismatch" && violation.forms.length === 0) {
        report.violations.push(unknownKey("propertyNames", key, violation.choices.map(String), map, report.pointer));
      } else if (violation) {
        const suggestion = suggestionOf(violation);
        const complaint = `is not an allowed key: it ${complaintOf(violation, suggestion)}`;
        report.violations.push({ ...other("propertyNames", complaint, map, report.pointer), key, suggestion });
      }
    }
    return refused.length > 0 ? Verdict.Fails : Verdict.Fits;
  };
}

function unevaluated(owner: Rule): Check {
  return (value, judge, report) => {
    const rest = Array.isArray(value) ? owner.unevaluatedItems : isInstanceMap(value) && owner.unevaluatedProperties;
    if (!rest) return Verdict.Fits;
    const rules = possibleRules(judge, owner, value);
    let verdict = Verdict.Fits;
    for (const [step, member] of membersOf(value).filter((each) => isUnevaluated(judge, owner, rules, each))) {
      if (rest.allowsNothing && isInstanceMap(value)) {
        report?.violations.push(undeclaredKey("unevaluatedProperties", String(step), rules, value, report.pointer));
        verdict = Verdict.Fails;
      } else verdict = both(verdict, judge.apply(rest, member, report, step));
    }
    return verdict;
  };
}

/** The keys that a rule requires, if it is about nothing else. */
function onlyRequiredKeys({ subschema, required }: Rule): string[] {
  const keywords = Object.keys(subschema.value ?? {});
  return keywords.every((keyword) => /^(?:required|type|title|description)$/.test(keyword)) ? required : [];
}

export function decisionChecks(rule: Rule): Check[] {
  return [
    rule.anyOf.length > 0 && anyOf(rule.anyOf),
    rule.oneOf.length > 0 && oneOf(rule.oneOf),
    rule.not && not(rule.not),
    rule.condition && condition(rule.condition),
    rule.contains && contains(rule.contains),
    rule.propertyNames && propertyNames(rule.propertyNames),
    (rule.unevaluatedItems || rule.unevaluatedProperties) && unevaluated(rule),
  ].filter((check) => typeof check === "function");
}
