import type { Kind } from "../../parse/nodes.js";
import type { MatchState } from "../matching/patterns.js";
import { WalkLevel } from "../matching/walker.js";
import type { Effect } from "../rules/check-rule.js";
import { type AllowLists, UNLIMITED } from "./allow-lists.js";

/** A value whose rules have conditions, which can be asked only at its end. */
export interface Waiting {
  readonly state: MatchState;
  readonly kind: Kind;
  readonly start: number;
  readonly lists: AllowLists;
}

/** What rewriting must remember of an open collection. */
export class RewriteLevel extends WalkLevel {
  /** How many members have been passed on. */
  kept = 0;
  /** The text before the first member, before the latest, and around the latest colon, for new members to copy. */
  firstGap = "";
  gap = "";
  colon = ":";
  /** The allow-lists that a member must be on to stay. */
  lists = UNLIMITED;
  /** The entries to add, and those of them that the map turned out to have. */
  add: ReadonlyMap<string, string> | undefined = undefined;
  present: Set<string> | undefined = undefined;
  /** Whether a function renames keys here. Its result could clash with any key, so all of them are remembered. */
  watchesAllKeys = false;
  /** For each key of the output that could clash, the key that it had in the input. */
  renamed: Map<string, string> | undefined = undefined;
  waiting: Waiting | undefined = undefined;
  /** While the current value is held: what to do to it, and the output before it. */
  held: { steps: readonly Effect[]; output: string } | undefined = undefined;
}
