/** The merge that git makes: line by line, knowing nothing of the format. */
import { matchLines } from "../../base/line-matching.js";
import { UNMATCHED } from "../../base/matching.js";
import { Choice, type Conflict, changedSide, mapThree, type OrChoice, type Three } from "./conflict.js";

/** In a merge, a line break belongs to the line that it starts. So no line depends on whether it is the last. */
export const toLines = (text: string): string[] => (text === "" ? [] : text.split(/(?=\r|(?<!\r)\n)/));

/** For each line of `base` its index in `side`, if it is still there. */
function indexesInSide(base: readonly string[], side: readonly string[]): Map<number, number> {
  const kept = new Map(matchLines(base, side).map((baseIndex, index) => [baseIndex, index]));
  kept.delete(UNMATCHED);
  return kept;
}

/** The merged text in pieces. A piece that both sides changed is given as its three versions. */
function mergeStretches(texts: Three<string>): (string | Three<string>)[] {
  const side = changedSide(texts);
  if (side) return [texts[side]];
  const lines = mapThree(texts, toLines);
  const [inOurs, inTheirs] = [indexesInSide(lines.base, lines.ours), indexesInSide(lines.base, lines.theirs)];
  const stretches: (string | Three<string>)[] = [];
  let from = { base: 0, ours: 0, theirs: 0 };
  const mergeUpTo = (to: Three<number>): void => {
    const stretch = mapThree(lines, (all, version) => all.slice(from[version], to[version]).join(""));
    const changed = changedSide(stretch);
    stretches.push(changed ? stretch[changed] : stretch);
    from = mapThree(to, (index) => index + 1);
  };
  for (const [base, line] of lines.base.entries()) {
    const [ours, theirs] = [inOurs.get(base), inTheirs.get(base)];
    if (ours === undefined || theirs === undefined) continue;
    mergeUpTo({ base, ours, theirs });
    stretches.push(line);
  }
  mergeUpTo(mapThree(lines, ({ length }) => length));
  return stretches;
}

export function mergeLines(texts: Three<string>, conflictOver: (lines: Three<string>) => Conflict): OrChoice<string>[] {
  return mergeStretches(texts).map((stretch) =>
    typeof stretch === "string" ? stretch : new Choice(conflictOver(stretch), stretch.ours, stretch.theirs),
  );
}

/** The merged text, unless there is a conflict. */
export function mergeLinesCleanly(texts: Three<string>): string | undefined {
  const stretches = mergeStretches(texts);
  return stretches.every((stretch) => typeof stretch === "string") ? stretches.join("") : undefined;
}

/** A text that ends in a line break, with that at its start instead. */
export const withBreakFirst = (text: string, eol: string): string => text && eol + text.replace(/\r?\n?$/, "");

/** Merges whole texts, each of which is empty or ends in a line break. */
export function mergeTexts(texts: Three<string>, eol: string): OrChoice<string>[] {
  const lines = mapThree(texts, (text) => withBreakFirst(text, eol));
  return mergeLines(lines, (disputed) => {
    const versions = mapThree(disputed, (text) => text.replace(/^\r?\n?/, ""));
    return { path: [], ...versions, part: "lines" };
  });
}
