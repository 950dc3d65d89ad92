import { invalidArgument, OrdocError } from "../base/errors.js";
import { type Path, type PathStep, parsePath } from "../base/path.js";
import { spelledValue } from "../model/provenance/meaning.js";
import { JsonMap } from "../model/values/json-map.js";
import { sitesIn } from "../model/values/sites.js";
import { toValue } from "../model/values/to-value.js";
import type { JsonInput, JsonValue } from "../model/values/types.js";
import { stringifyJson } from "../serialize/json/stringify.js";

/** What to do with the values that `path` matches. In `path`, `*` is any key or index and `**` any depth. */
export type Rule = { path: Path } & (
  | { /** Replace the value. */ set: JsonInput }
  | { /** Replace the value by the result. Only such a value is held in memory. */ update: Updater }
  | { /** Remove the entry or item. It must be `true`, which a variable's type widens to `boolean`. */ delete: boolean }
  | { /** Give the entry another key. */ rename: string }
  | { /** Set these entries in a map: new keys go to its end. */ add: object }
);

export type Updater = (value: JsonValue, path: PathStep[]) => JsonInput;

/** A checked rule, with its values as JSON text. */
export interface Action {
  readonly deletes?: true;
  readonly rename?: string;
  readonly set?: string;
  readonly update?: Updater;
  readonly add?: ReadonlyMap<string, string>;
}

const VERBS = ["set", "update", "delete", "rename", "add"] as const;

export function toAction(rule: Rule, index: number, maxDepth: number): Action {
  const name = `Rule ${index}`;
  if (typeof rule !== "object" || rule === null) throw invalidArgument(name, "an object", rule);
  const [verb, ...others] = VERBS.filter((candidate) => candidate in rule);
  if (!verb || others.length > 0)
    throw new OrdocError("INVALID_ARGUMENT", `${name} must have exactly one of ${VERBS.join(", ")}`);
  const given: unknown = (rule as Record<string, unknown>)[verb];
  const print = (value: unknown): string =>
    stringifyJson(value, { step: "", holdsNonFinite: false, canonical: false, maxDepth });
  if (parsePath(rule.path).length === 0 && (verb === "delete" || verb === "rename")) {
    throw new OrdocError("INVALID_PATH", `${name} cannot ${verb} the root`, { path: [] });
  }
  if (verb === "set") return { set: print(given) };
  if (verb === "update" && typeof given === "function") return { update: given as Updater };
  if (verb === "delete" && given === true) return { deletes: true };
  if (verb === "rename" && typeof given === "string") return { rename: given };
  const entries = verb === "add" ? (Array.isArray(given) ? new JsonMap(given) : toValue(given)) : undefined;
  if (entries instanceof JsonMap)
    return { add: new Map(sitesIn(entries).map((site) => [String(site.step), print(spelledValue(site))])) };
  const expected = { update: "a function", delete: "true", rename: "a string", add: "an object or a Map" }[verb];
  throw invalidArgument(`${name}'s ${verb}`, expected, given);
}

/** What all the rules that match one value come to. */
export interface Outcome {
  readonly deletes: boolean;
  readonly rename: string | undefined;
  /** The text that replaces the value, or the entries it gets, where it need not be held. */
  readonly set?: string | undefined;
  readonly add?: ReadonlyMap<string, string> | undefined;
  /** Otherwise, what to do to the held value, in order. */
  readonly steps?: readonly Action[] | undefined;
}

export function combine(actions: readonly Action[]): Outcome {
  const deletes = actions.some((action) => action.deletes);
  const rename = actions.findLast((action) => action.rename !== undefined)?.rename;
  const changes = actions.filter(({ set, update, add }) => set !== undefined || update || add);
  const set = changes.at(-1)?.set;
  if (changes.length === 0 || set !== undefined) return { deletes, rename, set };
  if (!changes.every(({ add }) => add)) return { deletes, rename, steps: changes };
  return { deletes, rename, add: new Map(changes.flatMap(({ add }) => [...(add ?? [])])) };
}
