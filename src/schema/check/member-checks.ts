/** The checks that hand the members of a map or an array to other rules. */

import type { Rule } from "../load/rule.js";
import { undeclaredKey } from "../report/violation.js";
import { atMost } from "./assertion-checks.js";
import { type Instance, isInstanceMap } from "./instance.js";
import { both, type Check, Verdict } from "./verdict.js";

function entries(rule: Rule): Check {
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

function items(first: readonly Rule[], rest: Rule | undefined): Check {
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

function itemChecks({ prefixItems, items: rest, subschema }: Rule): Check[] {
  if (prefixItems.length === 0) return rest ? [items([], rest)] : [];
  if (!rest?.allowsNothing) return [items(prefixItems, rest)];
  // Too many items are one mistake, of the array.
  const keyword = subschema.resource.draft === "2020-12" ? "items" : "additionalItems";
  return [atMost("items", prefixItems.length, keyword), items(prefixItems, undefined)];
}

export function memberChecks(rule: Rule): Check[] {
  const hasEntries = rule.properties.size > 0 || rule.patternProperties.length > 0 || rule.additionalProperties;
  return [...itemChecks(rule), ...(hasEntries ? [entries(rule)] : [])];
}
