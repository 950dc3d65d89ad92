/**
 * The rules for a place in a document that is being written. The place is made in the instance, with a skipped value,
 * so that the keys on the way count and the value under the cursor does not. What a map or an array lacks may still be
 * typed, so only what is there can rule a branch out.
 */
import { type PathStep, toIndex } from "../base/path.js";
import { defineKey } from "../model/collections/introspection.js";
import type { PlainValue } from "../model/values/native.js";
import { dependentsOf, isUnevaluated } from "./check/applicable-rules.js";
import { Checker } from "./check/checker.js";
import { type Instance, isCollection, isInstanceMap, type Member, memberAt, SKIPPED } from "./check/instance.js";
import { mayFit, surelyFits, Verdict } from "./check/verdict.js";
import { lacksKeyword } from "./drafts.js";
import { REFERENCES } from "./load/link.js";
import type { Rule } from "./load/rule.js";
import { isKeywords } from "./load/subschema.js";
import { closestBranches, failuresOf } from "./report/closest-branch.js";
import { memberPointer } from "./report/violation.js";

/** The value with room for `steps` in it. The members on the way are added to `way`, the innermost first. */
function withPlace(value: Instance | undefined, steps: readonly PathStep[], way: Member[]): Instance {
  const [step, ...rest] = steps;
  if (step === undefined) return value !== undefined && isCollection(value) ? value : SKIPPED;
  const items = Array.isArray(value) ? value : [];
  const index = step === "-" ? items.length : toIndex(step);
  if (isInstanceMap(value) || index < 0 || (items !== value && typeof step === "string")) {
    const map = isInstanceMap(value) ? value : {};
    const key = String(step);
    const member = withPlace(memberAt(map, key), rest, way);
    defineKey(map, key, member);
    way.push([key, member]);
    return map;
  }
  const item = withPlace(items[index], rest, way);
  if (index <= items.length) items[index] = item;
  way.push([index, item]);
  return items;
}

/** One value on the way to the place. */
interface Stop {
  readonly value: Instance;
  readonly pointer: string;
}

class Lookup {
  private readonly asWritten = new Checker({ unknownReferences: true });
  private readonly unfinished = new Checker({ unknownReferences: true, missingMembers: true });

  /** The given rules, each followed by those in it that may still apply to the value. */
  applying(given: readonly Rule[], stop: Stop): Rule[] {
    const found = new Set<Rule>();
    const pending = given.toReversed();
    for (let rule = pending.pop(); rule; rule = pending.pop()) {
      if (found.has(rule)) continue;
      found.add(rule);
      const choices = [rule.anyOf, rule.oneOf].flatMap((branches) => this.allowed(branches, stop));
      const conditional = [...this.outcomesOf(rule, stop), ...dependentsOf(rule, stop.value)];
      pending.push(...[...rule.references, ...rule.allOf, ...choices, ...conditional].reverse());
    }
    return [...found];
  }

  /** The rules that `rule` gives a member of the value. */
  rulesFor(member: Member, rule: Rule, stop: Stop): Rule[] {
    const [step] = member;
    const rest = rule.unevaluatedAt(step);
    const isRest = rest && isUnevaluated(this.asWritten, rule, this.applying([rule], stop), member);
    return isRest ? [rest] : rule.rulesAt(step);
  }

  /** If the value fits no branch as it is, the closest stays too: a mistake must not take the help beside it away. */
  private allowed(branches: readonly Rule[], { value, pointer }: Stop): Rule[] {
    const fitsOne = branches.some((branch) => mayFit(this.asWritten.verdict(branch, value)));
    const closest = fitsOne ? [] : closestBranches(failuresOf(this.unfinished, branches, value, pointer));
    return branches.filter((branch) => closest.includes(branch) || mayFit(this.unfinished.verdict(branch, value)));
  }

  /** The outcome that holds as the value is written, and the other if more keys could make the value fit it. */
  private outcomesOf({ condition }: Rule, { value }: Stop): Rule[] {
    if (!condition) return [];
    const { test, ifTrue, ifFalse } = condition;
    const now = this.asWritten.verdict(test, value);
    const isOpen = this.unfinished.verdict(test, value) === Verdict.MayFit;
    const kept = (outcome: Rule | undefined, holdsNow: boolean): Rule[] =>
      outcome && (holdsNow || (isOpen && mayFit(this.unfinished.verdict(outcome, value)))) ? [outcome] : [];
    return [...kept(ifTrue, mayFit(now)), ...kept(ifFalse, !surelyFits(now))];
  }
}

/** In the order of the schema. The instance is of no use afterwards. */
export function rulesAtPath(main: Rule, instance: Instance, steps: readonly PathStep[]): Rule[] {
  const lookup = new Lookup();
  const way: Member[] = [];
  let stop: Stop = { value: withPlace(instance, steps, way), pointer: "" };
  let rules = lookup.applying([main], stop);
  for (const member of way.reverse()) {
    const [step, value] = member;
    const given = rules.flatMap((rule) => lookup.rulesFor(member, rule, stop));
    stop = { value, pointer: memberPointer(stop.pointer, step) };
    rules = lookup.applying(given, stop);
  }
  return rules;
}

const BRANCHING = ["allOf", "anyOf", "oneOf", "if", "then", "else", "dependentSchemas"];

/**
 * A copy of the rule's subschema, without the keywords that its draft lacks and those whose rules are listed in their
 * own right. None if that leaves nothing of it.
 */
export function ownKeywords({ subschema, unknownReference }: Rule): Record<string, PlainValue>[] {
  const { value, resource } = subschema;
  if (!isKeywords(value)) return value === true ? [{}] : [];
  const followed = unknownReference ? BRANCHING : [...BRANCHING, ...REFERENCES];
  const entries = Object.entries(value);
  const own = entries.filter(([keyword]) => !followed.includes(keyword) && !lacksKeyword(resource.draft, keyword));
  return own.length === 0 && entries.length > 0 ? [] : [structuredClone(Object.fromEntries(own))];
}
