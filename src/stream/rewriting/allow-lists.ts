import type { PathStep } from "../../base/path.js";
import type { MatchState } from "../patterns.js";

/** How far each allow-list that limits a collection has matched. A member must be allowed by all. */
export type AllowLists = readonly MatchState[];

export const UNLIMITED: AllowLists = [];

export function joinLists(outer: AllowLists, own: AllowLists): AllowLists {
  if (own.length === 0) return outer;
  return outer === UNLIMITED ? own : [...outer, ...own];
}

/** The lists that limit a member in its turn. Undefined if it is left out, as a scalar is where more steps follow. */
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
