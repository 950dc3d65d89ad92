/** Checks values against rules: Ajv's errors, and the references and decisions that it hands back. */
import type { ErrorObject } from "ajv";
import type { Judge, Outcome } from "./applicable.js";
import { decide } from "./decisions.js";
import type { Engine } from "./engine.js";
import { hasSkippedKeys, holdsSkipped, type Instance, SKIPPED } from "./instance.js";
import type { Rule } from "./rule.js";
import { isKeywords, malformed } from "./subschema.js";
import { fromAjv, type Violation } from "./violation.js";

const FITS: Outcome = { violations: [], isUnsure: false };
const MAY_FIT: Outcome = { violations: [], isUnsure: true };

/** Whether the error may go away once what was skipped is filled in. */
function dependsOnSkipped(keyword: string, value: Instance): boolean {
  if (keyword === "const" || keyword === "enum") return holdsSkipped(value);
  return value === SKIPPED || (hasSkippedKeys(value) && /^(?:required|dependencies|minProperties)$/.test(keyword));
}

const refusesBigint = ({ keyword, data, params }: ErrorObject): boolean =>
  keyword === "type" && typeof data === "bigint" && /integer|number/.test(String(params.type));

function allowsAnything({ subschema: { value } }: Rule): boolean {
  return value === true || (isKeywords(value) && Object.keys(value).length === 0);
}

/** It remembers its answers for maps and arrays, so those must not change while it is in use. */
export class Checker implements Judge {
  private readonly outcomes = new Map<Rule, Map<object, Outcome>>();
  private readonly underWay: { rule: Rule; value: Instance }[] = [];

  constructor(private readonly engine: Engine) {}

  check(rule: Rule, value: Instance, pointer: string): Outcome {
    if (value === SKIPPED) return allowsAnything(rule) ? FITS : MAY_FIT;
    // OpenAPI asks that an enum list null even so.
    if (value === null && rule.isNullable && !("enum" in rule.assertions)) return FITS;
    if (typeof value !== "object" || value === null) return this.checkAnew(rule, value, pointer);
    // Without this, choices within choices would take exponential time.
    const known = this.outcomes.get(rule) ?? new Map<object, Outcome>();
    this.outcomes.set(rule, known);
    const outcome = known.get(value) ?? this.checkAnew(rule, value, pointer);
    known.set(value, outcome);
    return outcome;
  }

  private checkAnew(rule: Rule, value: Instance, pointer: string): Outcome {
    this.refuseCircle(rule, value);
    this.underWay.push({ rule, value });
    const violations: Violation[] = [];
    let isUnsure = hasSkippedKeys(value);
    for (const error of this.engine.run(rule, value, pointer)) {
      const outcome = this.outcomeOf(error);
      for (const violation of outcome.violations) violations.push(violation);
      isUnsure ||= outcome.isUnsure;
    }
    this.underWay.pop();
    if (violations.length === 0) return isUnsure ? MAY_FIT : FITS;
    return { violations: violations.length > 1 ? [...new Set(violations)] : violations, isUnsure };
  }

  private outcomeOf(error: ErrorObject): Outcome {
    const { keyword, instancePath } = error;
    const value = error.data as Instance;
    const rule = this.engine.ruleOf(error);
    if (rule && keyword === "follow") return this.check(rule, value, instancePath);
    if (dependsOnSkipped(keyword, value)) return MAY_FIT;
    if (rule && keyword === "decide") return decide(this, rule, value, instancePath);
    return refusesBigint(error) ? FITS : { violations: [fromAjv(error, rule)], isUnsure: false };
  }

  private refuseCircle(rule: Rule, value: Instance): void {
    for (let index = this.underWay.length - 1; Object.is(this.underWay[index]?.value, value); index--) {
      if (this.underWay[index]?.rule === rule) throw malformed(rule.subschema, "refers to itself without end");
    }
  }
}
