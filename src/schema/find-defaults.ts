/** The defaults that a schema offers for an instance. */
import { type PathStep, toPointer } from "../base/path.js";
import { defineKey } from "../model/collections/introspection.js";
import type { PlainValue } from "../model/values/conversion/to-native.js";
import { sureBranches } from "./check/applicable-rules.js";
import { hasSkippedKeys, type Instance, type InstanceMap, isCollection, membersOf } from "./check/instance.js";
import type { Judge } from "./check/verdict.js";
import type { SchemaRule } from "./load/rule.js";
import { isKeywords } from "./load/subschema.js";
import { violationKey } from "./report/violation.js";

/** Rules, each with its depth: how many branches, such as a `then` or one of an `anyOf`, lie on the way to it. */
type Depths = ReadonlyMap<SchemaRule, number>;

/** A map or an array, with the rules that its holder gives it. */
interface VisitedContainer {
  readonly container: Instance[] | InstanceMap;
  readonly path: readonly PathStep[];
  readonly entered: Depths;
}

/** A default that the schema has for one member, whether or not the document has that member. */
export interface OfferedDefault {
  readonly visit: VisitedContainer;
  readonly step: PathStep;
  readonly pointer: string;
  readonly value: PlainValue;
  /** The rule of the map or array that names the member. */
  readonly owner: SchemaRule;
  /** How many branches lie on the way to `owner`. */
  readonly depth: number;
}

/** A rule's default. A map is completed with the defaults of its required keys, since it is not valid without them. */
function defaultOf(rule: SchemaRule, outer: readonly SchemaRule[] = []): PlainValue | undefined {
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

/** The rules that surely apply to the container: those from its holder, and their conjuncts and branches. */
function sureRulesFor(judge: Judge, { container, entered }: VisitedContainer): Depths {
  const depths = new Map(entered);
  const reach = (rule: SchemaRule, depth: number): void => {
    if (!depths.has(rule)) depths.set(rule, depth);
  };
  for (const [rule, depth] of depths) {
    for (const conjunct of rule.conjuncts) reach(conjunct, depth);
    for (const branch of sureBranches(judge, rule, container)) reach(branch, depth + 1);
  }
  return depths;
}

/** In the order of the schema, outer maps first. */
export function findDefaults(judge: Judge, main: SchemaRule, root: Instance): OfferedDefault[] {
  const offers: OfferedDefault[] = [];
  const enter = (container: Instance, path: readonly PathStep[], entered: Depths): void => {
    if (entered.size === 0 || !isCollection(container)) return;
    const visit = { container, path, entered };
    const depths = sureRulesFor(judge, visit);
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
export function isSurelyMissing({ visit: { container }, step }: OfferedDefault): boolean {
  if (Array.isArray(container)) return step === container.length;
  return !Object.hasOwn(container, step) && !hasSkippedKeys(container);
}

/** Whether the default alone would give the map or array around it no new violation. */
export function suitsItsHolder(judge: Judge, { visit, step, value }: OfferedDefault): boolean {
  const { container, path, entered } = visit;
  const identities = (instance: Instance): string[] =>
    [...entered.keys()].flatMap((rule) => judge.violations(rule, instance, toPointer(path))).map(violationKey);
  // The judge remembers violations, pointers included, for each map and array, so each place needs its own copy.
  const copy = structuredClone(value);
  const before = new Set(identities(container));
  const after = identities(Array.isArray(container) ? [...container, copy] : { ...container, [step]: copy });
  return after.every((identity) => before.has(identity));
}
