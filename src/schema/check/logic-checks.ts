/**
 * The checks of `anyOf`, `oneOf`, `not` and `if`. A skipped value leaves open whether a branch fits, and that doubt
 * always goes in the document's favour: under `not` the value may not fit, and under `oneOf` it may fit just once.
 */
import { show } from "../../base/errors.js";
import type { IfThenElse, SchemaRule } from "../load/rule.js";
import { closestViolations, failuresOf } from "../report/closest-branch.js";
import { NOT_ALLOWED, otherViolation, type Violation } from "../report/violation.js";
import { listInWords } from "../report/wording.js";
import { type Instance, isInstanceMap } from "./instance.js";
import { both, type Check, failWith, type Judge, mayFit, surelyFits, Verdict } from "./verdict.js";

function anyOfCheck(branches: readonly SchemaRule[], keyword = "anyOf"): Check {
  return (value, judge, report) => {
    let isOpen = false;
    for (const branch of branches) {
      const verdict = judge.verdict(branch, value);
      if (surelyFits(verdict)) return verdict;
      isOpen ||= mayFit(verdict);
    }
    if (isOpen) return Verdict.MayFit;
    return report
      ? failWith(report, closestViolations(failuresOf(judge, branches, value, report.pointer), keyword))
      : Verdict.Fails;
  };
}

function oneOfCheck(branches: readonly SchemaRule[]): Check {
  const complaintFor = (value: Instance, judge: Judge): string => {
    const keys = branches.filter((branch) => surelyFits(judge.verdict(branch, value))).map(onlyRequiredKeys);
    return isInstanceMap(value) && keys.every(({ length }) => length === 1)
      ? `must have only one of the keys ${listInWords(keys.flat().map(show), "and")}`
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
      report?.violations.push(otherViolation("oneOf", complaintFor(value, judge), value, report.pointer));
      return Verdict.Fails;
    }
    if (isOpen) return Verdict.MayFit;
    if (fitting === 1) return Verdict.Fits;
    return report
      ? failWith(report, closestViolations(failuresOf(judge, branches, value, report.pointer), "oneOf"))
      : Verdict.Fails;
  };
}

function notCheck(forbidden: SchemaRule): Check {
  const violationBy = (value: Instance, pointer: string): Violation => {
    const keys = isInstanceMap(value) ? onlyRequiredKeys(forbidden) : [];
    const [key] = keys;
    if (key === undefined) return otherViolation("not", NOT_ALLOWED, value, pointer);
    if (keys.length === 1) return { ...otherViolation("not", "is not an allowed key here", value, pointer), key };
    return otherViolation(
      "not",
      `must not have the keys ${listInWords(keys.map(show), "and")} together`,
      value,
      pointer,
    );
  };
  return (value, judge, report) => {
    const verdict = judge.verdict(forbidden, value);
    if (!surelyFits(verdict)) return mayFit(verdict) ? Verdict.MayFit : Verdict.Fits;
    report?.violations.push(violationBy(value, report.pointer));
    return Verdict.Fails;
  };
}

function ifCheck({ test, ifTrue, ifFalse }: IfThenElse): Check {
  const either = ifTrue && ifFalse && anyOfCheck([ifTrue, ifFalse], "if");
  return (value, judge, report) => {
    const tested = judge.verdict(test, value);
    // While the test is open, the value fails only if it fits neither outcome.
    if (tested === Verdict.MayFit) return both(tested, either?.(value, judge, report) ?? tested);
    if (tested === Verdict.Fails) return ifFalse ? judge.apply(ifFalse, value, report) : Verdict.Fits;
    if (!ifTrue) return Verdict.Fits;
    const verdict = judge.verdict(ifTrue, value);
    if (mayFit(verdict) || !report) return verdict;
    for (const violation of judge.violations(ifTrue, value, report.pointer)) {
      report.violations.push(violation.pointer === report.pointer ? withWaysOut(violation, test) : violation);
    }
    return verdict;
  };
}

/**
 * For a key that a `then` requires, notes which other keys could make the `if` fail and so lift that demand. An empty
 * map passes `if: {properties: {kind: {const: "web"}}}`, but only because it has no `kind` yet.
 */
function withWaysOut(violation: Violation, test: SchemaRule): Violation {
  if (violation.kind !== "missing key") return violation;
  const patterns = test.patternProperties.filter(({ rule }) => rule.allowsNothing).map(({ pattern }) => pattern);
  const absent = [...test.properties.keys()].filter((key) => !Object.hasOwn(violation.value, key));
  const undecidedBy = [...(violation.undecidedBy ?? []), ...absent];
  return { ...violation, undecidedBy, ...(patterns.length > 0 && { patterns }) };
}

/** The keys that a rule requires, if it is about nothing else. */
function onlyRequiredKeys({ subschema, required }: SchemaRule): string[] {
  const keywords = Object.keys(subschema.value ?? {});
  return keywords.every((keyword) => /^(?:required|type|title|description)$/.test(keyword)) ? required : [];
}

export function logicChecks(rule: SchemaRule): Check[] {
  return [
    rule.anyOf.length > 0 && anyOfCheck(rule.anyOf),
    rule.oneOf.length > 0 && oneOfCheck(rule.oneOf),
    rule.not && notCheck(rule.not),
    rule.condition && ifCheck(rule.condition),
  ].filter((check) => typeof check === "function");
}
