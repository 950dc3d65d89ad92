import { invalidArgument } from "../base/errors.js";
import { DEFAULT_LIMITS, type LimitOptions, limit } from "../parse/settings.js";
import { NameFilter } from "./name-filter.js";
import { MatchState } from "./patterns.js";
import { type Action, combine, type Outcome, type Rule, toAction } from "./rules.js";

const KEEP: Outcome = { deletes: false, rename: undefined };

/** Checked rules. Many texts may share them, and with them what is learned about their patterns. */
export class RuleSet {
  readonly start: MatchState;
  readonly renameTargets: ReadonlySet<string>;
  /** The keys that patterns name, and those that a renamed key could clash with. */
  readonly names: NameFilter;
  /** Whether a value may have to be held and edited as a document. */
  readonly mayHold: boolean;
  private readonly actions: readonly Action[];
  private readonly outcomes: Outcome[] = [];

  constructor(rules: readonly Rule[], options: LimitOptions) {
    if (!Array.isArray(rules)) throw invalidArgument("The rules", "an array", rules);
    const maxDepth = limit("maxDepth", options?.maxDepth, DEFAULT_LIMITS.maxDepth);
    this.start = MatchState.start(rules.map((rule) => rule?.path));
    this.actions = rules.map((rule, index) => toAction(rule, index, maxDepth));
    this.renameTargets = new Set(this.actions.flatMap(({ rename }) => rename ?? []));
    this.mayHold = this.actions.some(({ update, add }) => update || add);
    this.names = new NameFilter([...this.start.names, ...this.renameTargets]);
  }

  outcomeOf(state: MatchState): Outcome {
    if (state.matches.length === 0) return KEEP;
    const known = this.outcomes[state.id];
    if (known) return known;
    const outcome = combine(state.matches.map((rule) => this.actions[rule] as Action));
    this.outcomes[state.id] = outcome;
    return outcome;
  }
}
