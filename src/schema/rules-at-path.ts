/**
 * The rules for a path in a document that someone is typing. The path is first added to the instance, with a skipped
 * value at its end, so that the keys on the way count and the scalar under the cursor does not. What a map or an array
 * lacks may still be typed, so only what is there can rule a branch out.
 */
import { type PathStep, toIndex } from "../base/path.js";
import { defineKey } from "../model/collections/introspection.js";
import type { PlainValue } from "../model/values/conversion/to-native.js";
import { dependentsOf, isUnevaluated } from "./check/applicable-rules.js";
import { Checker } from "./check/checker.js";
import {
  type Instance,
  type InstanceMember,
  isCollection,
  isInstanceMap,
  memberAt,
  SKIPPED,
} from "./check/instance.js";
import { mayFit, surelyFits, Verdict } from "./check/verdict.js";
import { lacksKeyword } from "./load/drafts.js";
import { REFERENCES } from "./load/link.js";
import type { SchemaRule } from "./load/rule.js";
import { isKeywords } from "./load/subschema.js";
import { closestBranches, failuresOf } from "./report/closest-branch.js";
import { memberPointer } from "./report/violation.js";

/** Makes `steps` exist in the value, and returns it. The members on the way are added to `way`, the innermost first. */
function withPlace(value: Instance | undefined, steps: readonly PathStep[], way: InstanceMember[]): Instance {
  const [step, ...rest] = steps;
  if (step === undefined) return isCollection(value) ? value : SKIPPED;
  const items = Array.isArray(value) ? value : [];
  const index = step === "-" ? items.length : toIndex(step);
  // Where there is no collection yet, the type of the step tells which kind to make.
  const wantsMap = isCollection(value) ? isInstanceMap(value) : typeof step === "string";
  if (wantsMap || index < 0) {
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
interface Waypoint {
  readonly value: Instance;
  readonly pointer: string;
}

class Lookup {
  private readonly asWritten = new Checker({ unknownReferences: true });
  private readonly unfinished = new Checker({ unknownReferences: true, missingMembers: true });

  /** The given rules, each followed by those in it that may still apply to the value. */
  applying(given: readonly SchemaRule[], stop: Waypoint): SchemaRule[] {
    const found = new Set<SchemaRule>();
    const pending = given.toReversed();
    for (let rule = pending.pop(); rule; rule = pending.pop()) {
      if (found.has(rule)) continue;
      found.add(rule);
      const choices = [rule.anyOf, rule.oneOf].flatMap((branches) => this.allowed(branches, stop));
      const conditional = [...this.outcomesOf(rule, stop), ...dependentsOf(rule, stop.value)];
      pending.push(...[...rule.conjuncts, ...choices, ...conditional].reverse());
    }
    return [...found];
  }

  /** The rules that `rule` gives a member of the value. */
  rulesFor(member: InstanceMember, rule: SchemaRule, stop: Waypoint): SchemaRule[] {
    const [step] = member;
    const rest = rule.unevaluatedAt(step);
    const isRest = rest && isUnevaluated(this.asWritten, rule, this.applying([rule], stop), member);
    return isRest ? [rest] : rule.rulesAt(step);
  }

  /**
   * The branches that the value may fit once it is finished. If it fits none as it is, the closest ones count too, so
   * that a mistake in one entry does not take away the help for the others.
   */
  private allowed(branches: readonly SchemaRule[], { value, pointer }: Waypoint): SchemaRule[] {
    const fitsOne = branches.some((branch) => mayFit(this.asWritten.verdict(branch, value)));
    const closest = fitsOne ? [] : closestBranches(failuresOf(this.unfinished, branches, value, pointer));
    return branches.filter((branch) => closest.includes(branch) || mayFit(this.unfinished.verdict(branch, value)));
  }

  /** Of `then` and `else`, the one that applies now, and also the other if more keys could make it apply and fit. */
  private outcomesOf({ condition }: SchemaRule, { value }: Waypoint): SchemaRule[] {
    if (!condition) return [];
    const { test, ifTrue, ifFalse } = condition;
    const now = this.asWritten.verdict(test, value);
    const isOpen = this.unfinished.verdict(test, value) === Verdict.MayFit;
    const mayHoldLater = (outcome: SchemaRule): boolean => isOpen && mayFit(this.unfinished.verdict(outcome, value));
    const kept = (outcome: SchemaRule | undefined, holdsNow: boolean): SchemaRule[] =>
      outcome && (holdsNow || mayHoldLater(outcome)) ? [outcome] : [];
    return [...kept(ifTrue, mayFit(now)), ...kept(ifFalse, !surelyFits(now))];
  }
}

/** The rules come in the order of the schema. The instance is changed, and is of no use afterwards. */
export function rulesAtPath(main: SchemaRule, instance: Instance, steps: readonly PathStep[]): SchemaRule[] {
  const lookup = new Lookup();
  const way: InstanceMember[] = [];
  let stop: Waypoint = { value: withPlace(instance, steps, way), pointer: "" };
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
 * A copy of the rule's subschema, as a list of one. It lacks the keywords of other drafts, and those such as `allOf`
 * whose rules `rulesAtPath` lists separately. The list is empty if that leaves nothing.
 */
export function ownKeywords({ subschema, unknownReference }: SchemaRule): Record<string, PlainValue>[] {
  const { value, resource } = subschema;
  if (!isKeywords(value)) return value === true ? [{}] : [];
  const followed = unknownReference ? BRANCHING : [...BRANCHING, ...REFERENCES];
  const entries = Object.entries(value);
  const own = entries.filter(([keyword]) => !followed.includes(keyword) && !lacksKeyword(resource.draft, keyword));
  return own.length === 0 && entries.length > 0 ? [] : [structuredClone(Object.fromEntries(own))];
}
