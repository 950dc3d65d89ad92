/** The checks that hand the members of a map or an array, or its keys, to other rules. */
import type { Contains, SchemaRule } from "../load/rule.js";
import { mostTelling, otherViolation, undeclaredKey, unknownKey } from "../report/violation.js";
import { complaintOf, suggestionOf } from "../report/wording.js";
import { isUnevaluated, possibleRules } from "./applicable-rules.js";
import { atMost } from "./assertion-checks.js";
import { type Instance, isInstanceMap, membersOf } from "./instance.js";
import { both, type Check, mayFit, surelyFits, Verdict } from "./verdict.js";

function entriesCheck(rule: SchemaRule): Check {
  const { properties, patternProperties, additionalProperties } = rule;
  const isClosed = additionalProperties?.allowsNothing === true;
  return (map, judge, report) => {
    if (!isInstanceMap(map)) return Verdict.Fits;
    let verdict = Verdict.Fits;
    for (const key in map) {
      // biome-ignore lint/suspicious/noPrototypeBuiltins: engines make this form free inside for-in
      if (!Object.prototype.hasOwnProperty.call(map, key)) continue;
      const member = map[key] as Instance;
      const named = properties.get(key);
      let isDeclared = named !== undefined;
      if (named) verdict = both(verdict, judge.apply(named, member, report, key));
      for (const patterned of patternProperties) {
        if (!patterned.regExp.test(key)) continue;
        isDeclared = true;
        verdict = both(verdict, judge.apply(patterned.rule, member, report, key));
      }
      if (!isDeclared && isClosed) {
        report?.violations.push(undeclaredKey("additionalProperties", key, [rule], map, report.pointer));
        verdict = Verdict.Fails;
      } else if (!isDeclared && additionalProperties) {
        verdict = both(verdict, judge.apply(additionalProperties, member, report, key));
      }
      if (verdict === Verdict.Fails && !report) break;
    }
    return verdict;
  };
}

function itemsCheck(first: readonly SchemaRule[], rest: SchemaRule | undefined): Check {
  return (array, judge, report) => {
    if (!Array.isArray(array)) return Verdict.Fits;
    let verdict = Verdict.Fits;
    for (let index = 0; index < array.length; index++) {
      const rule = index < first.length ? first[index] : rest;
      if (!rule || (verdict === Verdict.Fails && !report)) break;
      verdict = both(verdict, judge.apply(rule, array[index] as Instance, report, index));
    }
    return verdict;
  };
}

function arrayChecks({ prefixItems, items: rest, subschema }: SchemaRule): Check[] {
  if (prefixItems.length === 0) return rest ? [itemsCheck([], rest)] : [];
  if (!rest?.allowsNothing) return [itemsCheck(prefixItems, rest)];
  // Surplus items are reported once, at the array, and not one by one.
  const keyword = subschema.resource.draft === "2020-12" ? "items" : "additionalItems";
  return [atMost("items", prefixItems.length, keyword), itemsCheck(prefixItems, undefined)];
}

function containsCheck({ rule, min, max }: Contains): Check {
  const tooFew = [min === 1 ? "contains" : "minContains", `must contain at least ${min} valid item(s)`] as const;
  const tooMany = ["maxContains", `must contain at most ${max} valid item(s)`] as const;
  return (items, judge, report) => {
    if (!Array.isArray(items)) return Verdict.Fits;
    const verdicts = items.map((item) => judge.verdict(rule, item));
    const most = judge.mayGrow(items) ? Infinity : verdicts.filter(mayFit).length;
    const least = verdicts.filter(surelyFits).length;
    if (most >= min && least <= max) return least < min || most > max ? Verdict.MayFit : Verdict.Fits;
    const [keyword, complaint] = most < min ? tooFew : tooMany;
    report?.violations.push(otherViolation(keyword, complaint, items, report.pointer));
    return Verdict.Fails;
  };
}

function propertyNamesCheck(names: SchemaRule): Check {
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
        report.violations.push({ ...otherViolation("propertyNames", complaint, map, report.pointer), key, suggestion });
      }
    }
    return refused.length > 0 ? Verdict.Fails : Verdict.Fits;
  };
}

function unevaluatedCheck(owner: SchemaRule): Check {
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

export function memberChecks(rule: SchemaRule): Check[] {
  const hasEntries = rule.properties.size > 0 || rule.patternProperties.length > 0 || rule.additionalProperties;
  return [
    rule.contains && containsCheck(rule.contains),
    rule.propertyNames && propertyNamesCheck(rule.propertyNames),
    (rule.unevaluatedItems || rule.unevaluatedProperties) && unevaluatedCheck(rule),
    ...arrayChecks(rule),
    hasEntries && entriesCheck(rule),
  ].filter((check) => typeof check === "function");
}
