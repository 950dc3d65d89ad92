/** The defaults that a schema offers for an instance. */
import { type PathStep, toPointer } from "../base/path.js";
import { defineKey } from "../model/collections/introspection.js";
import type { PlainValue } from "../model/values/native.js";
import { sureBranches } from "./check/applicable-rules.js";
import { hasSkippedKeys, type Instance, type InstanceMap, isCollection, membersOf } from "./check/instance.js";
import type { Judge } from "./check/verdict.js";
import type { Rule } from "./load/rule.js";
import { isKeywords } from "./load/subschema.js";
import { identityOf } from "./report/violation.js";

/** Rules, each with the number of branches that lead to it. */
type Depths = ReadonlyMap<Rule, number>;

/** A map or an array, with the rules that its holder gives it. */
interface Visit {
  readonly container: Instance[] | InstanceMap;
  readonly path: readonly PathStep[];
  readonly entered: Depths;
}

/** A default for one member, whether or not that is there. */
export interface Offer {
  readonly visit: Visit;
  readonly step: PathStep;
  readonly pointer: string;
  readonly value: PlainValue;
  /** The rule of the map or array that names the member. */
  readonly owner: Rule;
  /** How many branches lead to that. */
  readonly depth: number;
}

/** A rule's default. A map gets the defaults of the keys that it requires, or it could never be added. */
function defaultOf(rule: Rule, outer: readonly Rule[] = []): PlainValue | undefined {
  const rules = rule.withConjuncts();
  const value = rules.find((each) => each.default !== undefined)?.default;
  if (!isKeywords(value) || outer.includes(rule)) return value;
  const completed = { ...value };
  for (const key of rules.flatMap(({ required }) => required)) {
    if (Object.hasOwn(completed, key)) continue;
    const members = rules.flatMap(({ properties }) => properties.get(key) ?? []);
    const inner = members.map((member) => defaultOf(member, [...outer, rule])).find((each) => each !== undefined);
    if (inner !== undefined) defineKey(completed, key, inner);
  }
  return completed;
}

function applying(judge: Judge, { container, entered }: Visit): Depths {
  const depths = new Map(entered);
  const reach = (rule: Rule, depth: number): void => {
    if (!depths.has(rule)) depths.set(rule, depth);
  };
  for (const [rule, depth] of depths) {
    for (const conjunct of [...rule.references, ...rule.allOf]) reach(conjunct, depth);
    for (const branch of sureBranches(judge, rule, container)) reach(branch, depth + 1);
  }
  return depths;
}

/** In the order of the schema, outer maps first. */
export function offersFor(judge: Judge, main: Rule, root: Instance): Offer[] {
  const offers: Offer[] = [];
  const enter = (container: Instance, path: readonly PathStep[], entered: Depths): void => {
    if (entered.size === 0 || !isCollection(container)) return;
    const visit = { container, path, entered };
    const depths = applying(judge, visit);
    for (const [owner, depth] of depths) {
      for (const [step, rule] of Array.isArray(container) ? owner.prefixItems.entries() : owner.properties) {
        const value = defaultOf(rule);
        if (value !== undefined) offers.push({ visit, step, pointer: toPointer([...path, step]), value, owner, depth });
      }
    }
    for (const [step, member] of membersOf(container)) {
      if (typeof member !== "object") continue;
      const inner = [...depths].flatMap(([rule, depth]) => rule.rulesAt(step).map((each) => [each, depth] as const));
      enter(member, [...path, step], new Map(inner));
    }
  };
  enter(root, [], new Map([[main, 0]]));
  return offers;
}

/** Whether the member is surely missing, and can be added. */
export function isOpen({ visit: { container }, step }: Offer): boolean {
  if (Array.isArray(container)) return step === container.length;
  return !Object.hasOwn(container, step) && !hasSkippedKeys(container);
}

/** Whether the default alone would give the map or array around it no new violation. */
export function suitsItsHolder(judge: Judge, { visit, step, value }: Offer): boolean {
  const { container, path, entered } = visit;
  const identities = (instance: Instance): string[] =>
    [...entered.keys()].flatMap((rule) => judge.violations(rule, instance, toPointer(path))).map(identityOf);
  // The judge knows maps and arrays by identity, and a default goes to many places.
  const copy = structuredClone(value);
  const before = new Set(identities(container));
  const after = identities(Array.isArray(container) ? [...container, copy] : { ...container, [step]: copy });
  return after.every((identity) => before.has(identity));
}
