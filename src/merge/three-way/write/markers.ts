/** Makes one text with git's markers from the two that have our and their side of each open conflict. */
import { matchLines } from "../../../base/line-matching.js";
import { UNMATCHED } from "../../../base/matching.js";
import { firstIndexWhere } from "../../../base/search.js";
import { type Choice, MARKERS } from "../conflict.js";
import type { WrittenMerge } from "./write-merged.js";

/** The lines of a text, and which of them each choice has. */
class MarkedLines {
  readonly lines: string[];
  /**
   * The lines as they are compared. One that is part of a choice equals no other, so that it stays between the markers.
   */
  readonly keys: string[];
  readonly startingAt = new Map<number, Choice<unknown>>();
  readonly endingBefore = new Map<number, Choice<unknown>>();

  constructor({ text, choices }: WrittenMerge, side: string) {
    this.lines = text.match(/[^\r\n]*(?:\r\n?|\n)/g) ?? [];
    this.keys = [...this.lines];
    let offset = 0;
    const ends = this.lines.map((line) => (offset += line.length));
    const lineAt = (at: number): number => firstIndexWhere(ends.length, (index) => (ends[index] as number) > at);
    for (const [choice, { from, to }] of choices) {
      const [first, last] = [lineAt(from), lineAt(to)];
      for (let index = first; index <= last && index < ends.length; index++) this.keys[index] = `${side} ${index}`;
      this.startingAt.set(first, choice);
      this.endingBefore.set(last + 1, choice);
    }
  }
}

/**
 * The lines at which one choice ends and the next starts in both texts, so that each can have markers of its own. It
 * maps the index of their line to that of ours.
 */
function bordersBetweenChoices(ours: MarkedLines, theirs: MarkedLines): Map<number, number> {
  const theirStarts = new Map([...theirs.startingAt].map(([index, choice]) => [choice, index]));
  const borders = new Map<number, number>();
  for (const [index, choice] of ours.startingAt) {
    const [theirIndex = UNMATCHED, above] = [theirStarts.get(choice), ours.endingBefore.get(index)];
    if (above && above === theirs.endingBefore.get(theirIndex)) borders.set(theirIndex, index);
  }
  return borders;
}

export function withMarkers(ourText: WrittenMerge, theirText: WrittenMerge, eol: string): string {
  const [ours, theirs] = [new MarkedLines(ourText, "ours"), new MarkedLines(theirText, "theirs")];
  const borders = bordersBetweenChoices(ours, theirs);
  const pieces: string[] = [];
  let [ourStart, theirStart] = [0, 0];
  for (const [theirEnd, match] of [...matchLines(ours.keys, theirs.keys), ours.lines.length].entries()) {
    const ourEnd = match === UNMATCHED ? borders.get(theirEnd) : match;
    if (ourEnd === undefined) continue;
    const [our, their] = [
      ours.lines.slice(ourStart, ourEnd).join(""),
      theirs.lines.slice(theirStart, theirEnd).join(""),
    ];
    pieces.push(our === their ? our : [MARKERS.start, our + MARKERS.middle, their + MARKERS.end, ""].join(eol));
    const shared = match === UNMATCHED ? 0 : 1;
    if (shared) pieces.push(ours.lines[ourEnd] ?? "");
    [ourStart, theirStart] = [ourEnd + shared, theirEnd + shared];
  }
  return pieces.join("");
}
