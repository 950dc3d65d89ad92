import { invalidArgument } from "../../base/errors.js";
import { DEFAULT_LIMITS, type LimitOptions, limit } from "../../parse/settings.js";
import { KeyPattern } from "../matching/key-pattern.js";
import { NameFilter } from "../matching/name-filter.js";
import { MatchState } from "../matching/patterns.js";
import { type CheckedRule, checkRule } from "./check-rule.js";
import type { WhereCondition } from "./condition.js";
import { combine, type RuleOutcome } from "./outcome.js";
import type { Rule } from "./rule.js";

/** What the rules say of the values that reach one state. */
export interface RulesAtState {
  /** What comes of the rules that have no condition. */
  readonly outcome: RuleOutcome;
  /** Whether a map, or any other value, must be read to its end because a condition may change that outcome. */
  readonly mapMustWait: boolean;
  readonly otherMustWait: boolean;
  /** Whether a function may rename an entry of the value, to any key. */
  readonly mayComputeKeys: boolean;
}

/** Checked rules. Many texts may share them, and with them what is learned about their patterns. */
export class RuleSet {
  readonly start: MatchState;
  /** The fixed keys that rules rename to. */
  readonly renameTargets: ReadonlySet<string>;
  /** The keys that patterns name, and those that a renamed key could clash with. */
  readonly names: NameFilter;
  /** Whether applying the rules may scan another text during a run: a held value, or what a function parses. */
  readonly mayScan: boolean;
  private readonly rules: readonly CheckedRule[];
  private readonly matches: RulesAtState[] = [];
  /** By the indexes of the rules that apply. */
  private readonly outcomes = new Map<string, RuleOutcome>();

  constructor(rules: readonly Rule[], options: LimitOptions) {
    if (!Array.isArray(rules)) throw invalidArgument("The rules", "an array", rules);
    const maxDepth = limit("maxDepth", options?.maxDepth, DEFAULT_LIMITS.maxDepth);
    const checked = Array.from(rules, (rule, index) => checkRule(rule, index, maxDepth));
    const targets = checked.flatMap(({ rename }) => (typeof rename === "string" ? rename : []));
    this.rules = checked;
    this.start = MatchState.start(checked.map(({ pattern }) => pattern));
    this.renameTargets = new Set(targets);
    this.mayScan = checked.some(
      ({ update, add, where, rename }) => update || add || where || typeof rename === "function",
    );
    this.names = new NameFilter([...this.start.keyPatterns, ...targets.map((key) => KeyPattern.literal(key))]);
  }

  matchAt(state: MatchState): RulesAtState {
    const known = this.matches[state.id];
    if (known) return known;
    const match = this.describe(state);
    this.matches[state.id] = match;
    return match;
  }

  /** Combines the rules that match at a state. A rule with a condition counts only if `holds` says so. */
  outcomeAt(state: MatchState, holds: (condition: WhereCondition) => boolean): RuleOutcome {
    const applying = state.matches.filter((index) => {
      const { where } = this.rules[index] as CheckedRule;
      return !where || holds(where);
    });
    const key = applying.join();
    const outcome = this.outcomes.get(key) ?? combine(this.rulesWith(applying));
    this.outcomes.set(key, outcome);
    return outcome;
  }

  private describe(state: MatchState): RulesAtState {
    const conditions = this.rulesWith(state.matches).flatMap(({ where }) => where ?? []);
    return {
      outcome: this.outcomeAt(state, () => false),
      mapMustWait: conditions.length > 0,
      otherMustWait: conditions.some(({ needsMap }) => !needsMap),
      mayComputeKeys: this.rulesWith(state.memberMatches).some(({ rename }) => typeof rename === "function"),
    };
  }

  private rulesWith(indexes: readonly number[]): CheckedRule[] {
    return indexes.map((index) => this.rules[index] as CheckedRule);
  }
}
