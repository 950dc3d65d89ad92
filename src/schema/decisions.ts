/**
 * The keywords that depend on whether another rule fits. A skipped value leaves that open, and the doubt always goes
 * in the document's favour: under `not` it does not fit, and under `oneOf` it fits just once.
 */
import { show } from "../base/errors.js";
import { type Judge, mayFit, type Outcome, possibleRules, surelyFits } from "./applicable.js";
import { closest } from "./closest.js";
import { type Instance, type InstanceMap, isInstanceMap } from "./instance.js";
import type { Rule } from "./rule.js";
import {
  memberPointer,
  mostTelling,
  NOT_ALLOWED,
  other,
  undeclaredKey,
  unknownKey,
  type Violation,
} from "./violation.js";
import { complaintOf, list } from "./wording.js";

class Decision {
  readonly violations: Violation[] = [];
  isUnsure = false;

  constructor(
    private readonly judge: Judge,
    private readonly rule: Rule,
    private readonly value: Instance,
    private readonly pointer: string,
  ) {}

  run(): Outcome {
    const { rule, value } = this;
    if (rule.anyOf.length > 0) this.anyOf(rule.anyOf);
    if (rule.oneOf.length > 0) this.oneOf(rule.oneOf);
    if (rule.not) this.not(rule.not);
    if (rule.condition) this.condition(rule.condition);
    if (Array.isArray(value)) {
      if (rule.contains) this.contains(rule.contains, value);
      if (rule.unevaluatedItems) this.unevaluatedItems(rule.unevaluatedItems, value);
    } else if (isInstanceMap(value)) {
      if (rule.propertyNames) this.propertyNames(rule.propertyNames, value);
      if (rule.unevaluatedProperties) this.unevaluatedProperties(rule.unevaluatedProperties, value);
    }
    return this;
  }

  private check(rule: Rule): Outcome {
    return this.judge.check(rule, this.value, this.pointer);
  }

  private checkMember(rule: Rule, member: Instance, step: string | number): Outcome {
    return this.judge.check(rule, member, memberPointer(this.pointer, step));
  }

  private possibleRules(rule: Rule): Rule[] {
    return possibleRules(this.judge, rule, this.value, this.pointer);
  }

  private include({ violations, isUnsure }: Outcome): void {
    for (const violation of violations) this.violations.push(violation);
    this.isUnsure ||= isUnsure;
  }

  private complain(keyword: string, complaint: string): void {
    this.violations.push(other(keyword, complaint, this.value, this.pointer));
  }

  private reportClosest(branches: readonly Rule[], outcomes: readonly Outcome[]): void {
    const failed = branches.map((branch, index) => ({
      violations: outcomes[index]?.violations ?? [],
      rules: () => this.possibleRules(branch),
    }));
    this.include({ violations: closest(failed, this.value, this.pointer), isUnsure: false });
  }

  private anyOf(branches: readonly Rule[]): void {
    const outcomes: Outcome[] = [];
    for (const branch of branches) {
      const outcome = this.check(branch);
      if (surelyFits(outcome)) return;
      outcomes.push(outcome);
    }
    if (outcomes.some(mayFit)) this.isUnsure = true;
    else this.reportClosest(branches, outcomes);
  }

  private oneOf(branches: readonly Rule[]): void {
    const outcomes = branches.map((branch) => this.check(branch));
    const fitting = outcomes.filter(mayFit);
    if (fitting.length === 0) this.reportClosest(branches, outcomes);
    this.isUnsure ||= fitting.some(({ isUnsure }) => isUnsure);
    if (fitting.filter(surelyFits).length <= 1) return;
    const keys = branches.filter((branch) => surelyFits(this.check(branch))).map(onlyRequiredKeys);
    if (isInstanceMap(this.value) && keys.every(({ length }) => length === 1)) {
      this.complain("oneOf", `must have only one of the keys ${list(keys.flat().map(show), "and")}`);
    } else this.complain("oneOf", "fits several forms of the schema, and must fit only one");
  }

  private not(forbidden: Rule): void {
    const outcome = this.check(forbidden);
    this.isUnsure ||= mayFit(outcome) && outcome.isUnsure;
    if (!surelyFits(outcome)) return;
    const keys = isInstanceMap(this.value) ? onlyRequiredKeys(forbidden) : [];
    const [key] = keys;
    if (key === undefined) this.complain("not", NOT_ALLOWED);
    else if (keys.length > 1) this.complain("not", `must not have the keys ${list(keys.map(show), "and")} together`);
    else this.violations.push({ ...other("not", "is not an allowed key here", this.value, this.pointer), key });
  }

  private condition({ test, ifTrue, ifFalse }: NonNullable<Rule["condition"]>): void {
    const outcome = this.check(test);
    if (mayFit(outcome) && outcome.isUnsure) {
      this.isUnsure = true;
      if (ifTrue && ifFalse) this.anyOf([ifTrue, ifFalse]);
      return;
    }
    const branch = mayFit(outcome) ? ifTrue : ifFalse;
    if (!branch) return;
    const { violations, isUnsure } = this.check(branch);
    const explained = mayFit(outcome) ? violations.map((violation) => this.underTest(violation, test)) : violations;
    this.include({ violations: explained, isUnsure });
  }

  /** Notes on a missing key which other keys could make the test that asks for it fail. */
  private underTest(violation: Violation, test: Rule): Violation {
    if (violation.kind !== "missing key" || violation.pointer !== this.pointer) return violation;
    const patterns = forbiddenPatterns(test);
    const absent = [...test.properties.keys()].filter((key) => !Object.hasOwn(violation.value, key));
    const undecidedBy = [...(violation.undecidedBy ?? []), ...absent];
    return { ...violation, undecidedBy, ...(patterns.length > 0 && { patterns }) };
  }

  private contains({ rule, min, max }: NonNullable<Rule["contains"]>, items: readonly Instance[]): void {
    const outcomes = items.map((item, index) => this.checkMember(rule, item, index));
    const most = outcomes.filter(mayFit).length;
    const least = outcomes.filter(surelyFits).length;
    if (most < min) this.complain("contains", `must contain at least ${min} valid item(s)`);
    else if (least > max) this.complain("contains", `must contain at most ${max} valid item(s)`);
    else this.isUnsure ||= least < min || most > max;
  }

  private propertyNames(names: Rule, map: InstanceMap): void {
    const { pointer } = this;
    for (const key of Object.keys(map)) {
      const violation = mostTelling(this.judge.check(names, key, pointer).violations);
      if (violation?.kind === "mismatch" && violation.forms.length === 0) {
        this.violations.push(unknownKey(key, violation.choices.map(String), map, pointer));
      } else if (violation) {
        const complaint = `is not an allowed key: it ${complaintOf(violation)}`;
        this.violations.push({ ...other("propertyNames", complaint, map, pointer), key });
      }
    }
  }

  private unevaluatedProperties(rest: Rule, map: InstanceMap): void {
    const rules = this.possibleRules(this.rule);
    if (rules.some((rule) => rule.additionalProperties || (rule !== this.rule && rule.unevaluatedProperties))) return;
    for (const [key, member] of Object.entries(map)) {
      if (rules.some((rule) => rule.declares(key))) continue;
      if (!rest.allowsNothing) this.include(this.checkMember(rest, member, key));
      else this.violations.push(undeclaredKey(key, rules, map, this.pointer));
    }
  }

  private unevaluatedItems(rest: Rule, items: readonly Instance[]): void {
    const rules = this.possibleRules(this.rule);
    if (rules.some((rule) => rule.items || (rule !== this.rule && rule.unevaluatedItems))) return;
    for (const [index, item] of items.entries()) {
      const evaluates = ({ prefixItems, contains }: Rule): boolean =>
        index < prefixItems.length || (contains !== undefined && mayFit(this.checkMember(contains.rule, item, index)));
      if (!rules.some(evaluates)) this.include(this.checkMember(rest, item, index));
    }
  }
}

/** The patterns that no key may match under a rule. */
function forbiddenPatterns({ patternProperties }: Rule): string[] {
  return patternProperties.filter(({ rule }) => rule.allowsNothing).map(({ pattern }) => pattern);
}

/** The keys that a rule requires, if it is about nothing else. */
function onlyRequiredKeys({ subschema, required }: Rule): string[] {
  const keywords = Object.keys(subschema.value ?? {});
  return keywords.every((keyword) => /^(?:required|type|title|description)$/.test(keyword)) ? required : [];
}

export function decide(judge: Judge, rule: Rule, value: Instance, pointer: string): Outcome {
  return new Decision(judge, rule, value, pointer).run();
}
