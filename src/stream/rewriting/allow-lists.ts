import type { PathStep } from "../../base/path.js";
import type { MatchState } from "../matching/patterns.js";

/**
 * The `keep` rules that limit a collection, each as the state that its patterns have reached. All must allow a member.
 */
export type AllowLists = readonly MatchState[];

export const UNLIMITED: AllowLists = [];

export function joinLists(outer: AllowLists, own: AllowLists): AllowLists {
  if (own.length === 0) return outer;
  return outer === UNLIMITED ? own : [...outer, ...own];
}

/**
 * The lists that limit what is inside a member, or undefined if the member is left out.
 * With `keep: ["id", "user.name"]`, `id` is unlimited, a map under `user` is limited to `name`, and a scalar under
 * `user` is left out like any other key.
 */
export function listsForMember(lists: AllowLists, step: PathStep, isCollection: boolean): AllowLists | undefined {
  let inner = UNLIMITED;
  for (const list of lists) {
    const state = list.next(step);
    if (state.matches.length > 0) continue;
    if (!isCollection || !state.goesDeeper) return undefined;
    if (!inner.includes(state)) inner = joinLists(inner, [state]);
  }
  return inner;
}
