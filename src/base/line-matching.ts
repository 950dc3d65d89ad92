/** Which lines two texts have in common, in near linear time however many differ. */
import { diffArrays } from "diff";
import { keepRising, matchIdentical, UNMATCHED, uniqueIndexes } from "./matching.js";

/** The search for the shortest diff is quadratic in the number of changes, so it gives up at this many. */
const MOST_CHANGES = 200;

type Lines = readonly string[];

/** For each new line the index of the old line that it is, or `UNMATCHED`. The indexes rise. */
export type LineMatches = number[];

function matchShortest(before: Lines, after: Lines): LineMatches | undefined {
  const changes = diffArrays([...before], [...after], { maxEditLength: MOST_CHANGES });
  if (!changes) return undefined;
  const matches: LineMatches = [];
  let old = 0;
  for (const { added, removed, count } of changes) {
    if (!removed) for (let line = 0; line < count; line++) matches.push(added ? UNMATCHED : old + line);
    if (!added) old += count;
  }
  return matches;
}

function matchUnique(before: Lines, after: Lines): LineMatches {
  const oldIndexes = uniqueIndexes(before);
  const newIndexes = uniqueIndexes(after);
  return keepRising(
    after.map((line) => (newIndexes.get(line) === UNMATCHED ? UNMATCHED : (oldIndexes.get(line) ?? UNMATCHED))),
  );
}

/** If too many lines differ, the texts are first cut at the lines that each has exactly once, as in a patience diff. */
export function matchLines(before: Lines, after: Lines): LineMatches {
  const shortest = matchShortest(before, after);
  if (shortest) return shortest;
  const matches = matchUnique(before, after);
  let start = 0;
  let oldStart = 0;
  for (const [end, oldEnd] of [...matches, before.length].entries()) {
    if (oldEnd === UNMATCHED) continue;
    const old = before.slice(oldStart, oldEnd);
    const now = after.slice(start, end);
    const between = matchShortest(old, now) ?? keepRising(matchIdentical(old, now));
    for (const [index, match] of between.entries()) if (match !== UNMATCHED) matches[start + index] = oldStart + match;
    start = end + 1;
    oldStart = oldEnd + 1;
  }
  return matches;
}
