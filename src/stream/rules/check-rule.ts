import { amend, invalidArgument, OrdocError, show } from "../../base/errors.js";
import type { Path } from "../../base/path.js";
import { toValue } from "../../model/values/conversion/to-value.js";
import { JsonMap } from "../../model/values/json-map.js";
import { isMap } from "../../model/values/types.js";
import { stringifyJson } from "../../serialize/json/stringify.js";
import { MatchState, type Pattern, parsePattern } from "../matching/patterns.js";
import { spelledEntries } from "../rewriting/held-value.js";
import { entriesCondition, functionCondition, type WhereCondition } from "./condition.js";
import { checkedFunction, type HeldValueEdit, toEdit, toRenaming } from "./functions.js";

/** What a rule does to a match, with its values as JSON text. It has exactly one of these. */
export interface Effect {
  readonly deletes?: true;
  readonly rename?: string | ((key: string) => string);
  readonly set?: string;
  readonly update?: HeldValueEdit;
  readonly add?: ReadonlyMap<string, string>;
  /** The patterns of an allow-list, as their state at the matched value. */
  readonly keep?: MatchState;
}

/** A checked rule. */
export interface CheckedRule extends Effect {
  readonly pattern: Pattern;
  readonly where: WhereCondition | undefined;
}

const RULE_VERBS = ["set", "update", "delete", "rename", "add", "keep"] as const;
const KEYS = ["path", ...RULE_VERBS, "where", "ignoreCase", "plain", "name", "description", "comment"];

/** Reads the keys of one rule. Each fault names the rule and the key. */
class RuleReader {
  private readonly name: string;

  constructor(
    private readonly rule: Readonly<Record<string, unknown>>,
    index: number,
    private readonly maxDepth: number,
  ) {
    this.name = typeof rule.name === "string" ? `Rule ${index} (${show(rule.name)})` : `Rule ${index}`;
  }

  read(): CheckedRule {
    const verb = this.verb();
    const ignoresCase = this.flag("ignoreCase");
    const isPlain = this.flag("plain");
    const where = this.condition(isPlain);
    const needsParent = verb === "rename" || (verb === "delete" && !where);
    // Such a rule cannot apply to the root, so its `$` means a key of that name.
    const path = needsParent && this.rule.path === "$" ? ["$"] : this.rule.path;
    const pattern = this.within("path", () => parsePattern(path as Path, ignoresCase));
    if (needsParent && pattern.steps.length === 0)
      throw new OrdocError("INVALID_PATH", `${this.name} cannot ${verb} the root`, { path: [] });
    return { pattern, where, ...this.effect(verb, ignoresCase, isPlain) };
  }

  private verb(): (typeof RULE_VERBS)[number] {
    const { rule, name } = this;
    const unknown = Object.keys(rule).find((key) => !KEYS.includes(key));
    if (unknown !== undefined)
      throw new OrdocError("INVALID_ARGUMENT", `${name} has the unknown key ${show(unknown)}; use ${KEYS.join(", ")}`);
    const [verb, ...others] = RULE_VERBS.filter((candidate) => candidate in rule);
    if (verb && others.length === 0) return verb;
    const found = verb ? `, not ${[verb, ...others].join(" and ")}` : "";
    throw new OrdocError("INVALID_ARGUMENT", `${name} must have exactly one of ${RULE_VERBS.join(", ")}${found}`);
  }

  private effect(verb: (typeof RULE_VERBS)[number], ignoresCase: boolean, isPlain: boolean): Effect {
    const given = this.rule[verb];
    const label = this.label(verb);
    switch (verb) {
      case "set":
        return { set: this.print(verb, given) };
      case "update":
        return { update: toEdit(checkedFunction(label, given), label, isPlain) };
      case "delete":
        if (given !== true) throw invalidArgument(label, "true", given);
        return { deletes: true };
      case "rename":
        if (typeof given === "string") return { rename: given };
        return { rename: toRenaming(checkedFunction(label, given, "a string or a function"), label) };
      case "add":
        return { add: this.additions(given) };
      case "keep":
        return { keep: this.allowList(given, ignoresCase) };
    }
  }

  private allowList(given: unknown, ignoresCase: boolean): MatchState {
    const label = this.label("keep");
    if (!Array.isArray(given)) throw invalidArgument(label, "an array of patterns", given);
    // An empty pattern easily comes from splitting a text at commas. It would name the root, and so allow everything.
    if (given.includes(""))
      throw new OrdocError("INVALID_PATH", `${label} has an empty pattern; to keep all, write **`);
    return MatchState.start(this.within("keep", () => Array.from(given, (path) => parsePattern(path, ignoresCase))));
  }

  /**
   * Elsewhere ordoc ignores a property that is undefined. Here that would make a `where` match more than was meant, or
   * make an `add` leave a value that it was to replace.
   */
  private refuseUndefined(key: string, given: unknown): void {
    const entries = given instanceof Map ? [...given] : Object.entries(given ?? {});
    const [name] = entries.find(([, value]) => value === undefined) ?? [];
    if (name === undefined) return;
    throw new OrdocError(
      "INVALID_VALUE",
      `${this.label(key)} has undefined for ${show(name)}; give a value, or leave it out`,
    );
  }

  private additions(given: unknown): Map<string, string> {
    this.refuseUndefined("add", given);
    const entries = this.within("add", () => (Array.isArray(given) ? new JsonMap(given) : toValue(given)));
    if (!isMap(entries)) throw invalidArgument(this.label("add"), "an object or a Map", given);
    return new Map(spelledEntries(entries).map(([key, value]) => [key, this.print("add", value)]));
  }

  private condition(isPlain: boolean): WhereCondition | undefined {
    const { where } = this.rule;
    const label = this.label("where");
    if (where === undefined) return undefined;
    if (typeof where === "object") this.refuseUndefined("where", where);
    const entries = typeof where === "object" ? this.within("where", () => toValue(where, [], "copy")) : undefined;
    if (isMap(entries)) return entriesCondition(entries, label);
    return functionCondition(checkedFunction(label, where, "a function or a map of entries"), label, isPlain);
  }

  private flag(key: string): boolean {
    const { [key]: given = false } = this.rule;
    if (typeof given === "boolean") return given;
    throw invalidArgument(this.label(key), "true or false", given);
  }

  private print(key: string, value: unknown): string {
    const { maxDepth } = this;
    return this.within(key, () =>
      stringifyJson(value, { step: "", holdsNonFinite: false, canonical: false, maxDepth }),
    );
  }

  private label(key: string): string {
    return `${this.name}'s ${key}`;
  }

  /** Runs `read`, and puts the rule and its key in front of the message of an error. */
  private within<Result>(key: string, read: () => Result): Result {
    try {
      return read();
    } catch (error) {
      throw error instanceof OrdocError ? amend(error, {}, `${this.label(key)}: ${error.reason}`) : error;
    }
  }
}

export function checkRule(rule: unknown, index: number, maxDepth: number): CheckedRule {
  if (Object.prototype.toString.call(rule) !== "[object Object]")
    throw invalidArgument(`Rule ${index}`, "an object", rule);
  return new RuleReader(rule as Record<string, unknown>, index, maxDepth).read();
}
