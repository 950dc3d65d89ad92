/** From a rule to the checks that a value must pass. */

import type { SchemaRule } from "../load/rule.js";
import { NOT_ALLOWED, otherViolation } from "../report/violation.js";
import { ASSERTIONS, requiredKeys } from "./assertion-checks.js";
import { isInstanceMap } from "./instance.js";
import { logicChecks } from "./logic-checks.js";
import { memberChecks } from "./member-checks.js";
import { type Check, Verdict } from "./verdict.js";

const refuseAll: Check = (value, _, report) => {
  report?.violations.push(otherViolation("not", NOT_ALLOWED, value, report.pointer));
  return Verdict.Fails;
};

function conjunct(rule: SchemaRule): Check {
  return (value, judge, report) => judge.apply(rule, value, report);
}

function dependent(key: string, rule: SchemaRule): Check {
  return (value, judge, report) =>
    isInstanceMap(value) && Object.hasOwn(value, key) ? judge.apply(rule, value, report) : Verdict.Fits;
}

/** The checks that need no other rule come first, since they are the quickest to rule a branch out. */
export function checksOf(rule: SchemaRule): Check[] {
  if (rule.allowsNothing) return [refuseAll];
  const assertions = Object.entries(rule.assertions);
  return [
    ...assertions.flatMap(([keyword, expected]) => ASSERTIONS[keyword]?.(expected, keyword, rule) ?? []),
    ...rule.conjuncts.map(conjunct),
    ...rule.dependentRequired.map(({ keyword, key, needs }) => requiredKeys(keyword, needs, key)),
    ...rule.dependentSchemas.map(([key, inner]) => dependent(key, inner)),
    ...logicChecks(rule),
    ...memberChecks(rule),
  ];
}
