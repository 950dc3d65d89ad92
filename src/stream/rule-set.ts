import { invalidArgument } from "../base/errors.js";
import { DEFAULT_LIMITS, type LimitOptions, limit } from "../parse/settings.js";
import { MatchState } from "./patterns.js";
import { type Action, combine, type Outcome, type Rule, toAction } from "./rules.js";

const KEEP: Outcome = { deletes: false, rename: undefined };

/** Checked rules. Many texts may share them, and with them what is learned about their patterns. */
export class RuleSet {
  readonly start: MatchState;
  readonly renameTargets: ReadonlySet<string | undefined>;
  private readonly actions: readonly Action[];
  private readonly outcomes = new Map<MatchState, Outcome>();

  constructor(rules: readonly Rule[], options: LimitOptions) {
    if (!Array.isArray(rules)) throw invalidArgument("The rules", "an array", rules);
    const maxDepth = limit("maxDepth", options?.maxDepth, DEFAULT_LIMITS.maxDepth);
    this.start = MatchState.start(rules.map((rule) => rule?.path));
    this.actions = rules.map((rule, index) => toAction(rule, index, maxDepth));
    this.renameTargets = new Set(this.actions.flatMap(({ rename }) => rename ?? []));
  }

  outcomeOf(state: MatchState): Outcome {
    if (state.matches.length === 0) return KEEP;
    const known = this.outcomes.get(state);
    if (known) return known;
    const outcome = combine(state.matches.map((rule) => this.actions[rule] as Action));
    this.outcomes.set(state, outcome);
    return outcome;
  }
}
