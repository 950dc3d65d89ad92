import type { MatchState } from "../matching/patterns.js";
import type { CheckedRule, Effect } from "./check-rule.js";

/** What all the rules that apply to one value come to. */
export interface RuleOutcome {
  readonly deletes: boolean;
  /** A pattern such as `**` matches the root too, so only a rule with a condition can be meant to delete that. */
  readonly deletesRoot: boolean;
  /** In the order of the rules, each applied to the result of the one before. */
  readonly renames: readonly NonNullable<Effect["rename"]>[];
  /** The allow-lists that start at the value. */
  readonly keeps: readonly MatchState[];
  /** The text that replaces the value, if the last change to it is a `set`. */
  readonly set: string | undefined;
  /** The entries that a map gets, if all changes to it are `add`s. */
  readonly add: ReadonlyMap<string, string> | undefined;
  /** In any other case the value must be held whole, and these changes are applied to it in order. */
  readonly steps: readonly Effect[] | undefined;
}

export function combine(rules: readonly CheckedRule[]): RuleOutcome {
  const changes = rules.filter(({ set, update, add }) => set !== undefined || update || add);
  const set = changes.at(-1)?.set;
  const onlyAdds = changes.every(({ add }) => add);
  return {
    deletes: rules.some(({ deletes }) => deletes),
    deletesRoot: rules.some(({ deletes, where }) => deletes && where),
    renames: rules.flatMap(({ rename }) => rename ?? []),
    // A list that names the value itself allows all of it.
    keeps: rules.flatMap(({ keep }) => (keep?.matches.length === 0 ? keep : [])),
    set,
    add: onlyAdds && changes.length > 0 ? new Map(changes.flatMap(({ add }) => [...(add ?? [])])) : undefined,
    steps: onlyAdds || set !== undefined ? undefined : changes,
  };
}
