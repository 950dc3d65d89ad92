/**
 * In a folded block, and in a plain or quoted scalar, a line break can stand for a space. A new text gets the breaks of
 * the old one wherever a word next to them is still there, and a line that has changed is wrapped at the old width.
 *
 *     Fire the kiln                             Fire the new
 *     at dawn, and      "the" → "the new"       kiln
 *     let it cool.                              at dawn, and
 *                                               let it cool.
 */
import { keepRising, matchIdentical, UNMATCHED } from "../../base/matching.js";

export const USUAL_WIDTH = 80;

/** How a scalar goes on in the next line. */
interface LineJoint {
  /** Cuts a line into words at the places where it may break. A word has the space before it. */
  readonly places: RegExp;
  /** What ends a line that breaks at a space, what starts the next, and what ends one that breaks elsewhere. */
  readonly end: string;
  readonly start: string;
  readonly endInWord: string;
}

const BEFORE_SPACE = /(?<=[^ \t])(?= [^ \t])/;
const BEFORE_SPACE_OR_AFTER_ESCAPE = /(?<=[^ \t])(?= [^ \t])|(?<=(?<!\\)\\(?:[n"]|x..|u.{4}|U.{8}))(?=[^ \t])/;

export const FOLD: LineJoint = { places: BEFORE_SPACE, end: "", start: "", endInWord: "" };

/** In double quotes a backslash can escape the break. The space is then before it, or escaped in the next line. */
const SPACE_FIRST: LineJoint = { places: BEFORE_SPACE_OR_AFTER_ESCAPE, end: " \\", start: "", endInWord: "\\" };
const SPACE_LAST: LineJoint = { ...SPACE_FIRST, end: "\\", start: "\\ " };

const escapesBreak = (line: string): boolean => (line.length - line.search(/(?<!\\)\\*$/)) % 2 === 1;

/** The joint of the lines of a scalar in double quotes. */
export function jointOf(lines: readonly string[]): LineJoint {
  const escaped = lines.filter(escapesBreak);
  if (escaped.length === 0) return FOLD;
  return escaped.some((line) => line.endsWith(" \\")) ? SPACE_FIRST : SPACE_LAST;
}

export interface Wrapping {
  /** The old scalar's lines, without their indentation. */
  readonly oldLines: readonly string[];
  readonly joint: LineJoint;
  /** How much further to the right the first line starts than the others. */
  readonly firstOffset: number;
  /** The width to use if the old lines show none, because they never break. */
  readonly width?: number | undefined;
}

/** A line that starts with white space is never folded. */
export const canFold = (line: string | undefined): line is string => line !== undefined && /^[^ \t]/.test(line);

const wordsIn = (line: string, { places }: LineJoint): string[] => (canFold(line) ? line.split(places) : [line]);

/** A word is the same whether or not it has the space before it, or a quote of the scalar. */
const bare = (word: string): string => word.trim().replace(/^["']|["']$/g, "");

function withoutJoint(line: string, joint: LineJoint): string {
  return joint === FOLD ? line : (escapesBreak(line) ? line.slice(0, -1) : line).replace(/^\\ /, "");
}

/** How much the old lines held. */
interface LineLimits {
  readonly width: number;
  /** A line of no more words than this stays whole, however wide it is. */
  readonly words: number;
}

/**
 * The width is that of the longest line, though not of one overlong word. Lines that break before they are full were
 * broken by their meaning, and a longer word is no reason to break them again.
 */
function lineLimitsOf({ oldLines, joint, firstOffset, width: given }: Wrapping): LineLimits | undefined {
  const lines = oldLines.map((line, index) => ({
    length: line.length + (index === 0 ? firstOffset : 0),
    words: canFold(line) ? wordsIn(line, joint) : [],
  }));
  /** For each break, how long its line would be with one more word. */
  const overfull = lines.flatMap(({ length, words }, index) => {
    const next = words.length > 0 ? lines[index + 1]?.words[0] : undefined;
    return next === undefined ? [] : length + 1 + next.length;
  });
  if (overfull.length === 0) return given === undefined ? undefined : { width: given, words: 0 };
  const ordinary = lines.filter(({ length, words }) => words.length > (length > USUAL_WIDTH ? 1 : 0));
  const width = ordinary.reduce((most, { length }) => Math.max(most, length), 0) || USUAL_WIDTH;
  const mostWords = lines.reduce((most, { words }) => Math.max(most, words.length), 0);
  const earlyBreaks = overfull.filter((length) => length <= width).length;
  return { width, words: earlyBreaks * 2 >= overfull.length ? mostWords : 0 };
}

/** For each new word, the index of the old one. If under half of them match, that is chance, and none counts. */
function matchWords(oldWords: readonly string[], words: readonly string[]): number[] {
  const matches = keepRising(matchIdentical(oldWords, words));
  const count = matches.filter((match) => match !== UNMATCHED).length;
  return count * 2 >= Math.min(oldWords.length, words.length) ? matches : matches.fill(UNMATCHED);
}

/** The new words that start a line because an old break was next to them, and the old index of each new word. */
function matchOldBreaks(
  words: readonly string[],
  { oldLines, joint }: Wrapping,
): { starts: Set<number>; matches: number[] } {
  const oldWords: string[] = [];
  const oldStarts: number[] = [];
  oldLines.forEach((line, index) => {
    if (canFold(line) && canFold(oldLines[index - 1])) oldStarts.push(oldWords.length);
    if (line !== "") for (const word of wordsIn(withoutJoint(line, joint), joint)) oldWords.push(bare(word));
  });
  const matches = matchWords(oldWords, words.map(bare));
  const successors = new Map(matches.map((old, index) => [old, index]));
  const startOf = (old: number): number => successors.get(old) ?? (successors.get(old - 1) ?? UNMATCHED) + 1;
  return { starts: new Set(oldStarts.map(startOf)), matches };
}

/** An option that starts a line keeps its value beside it, as in `--port 80`. */
const isValueOf = (line: readonly string[], word: string): boolean =>
  line.length === 1 && /^ ?--?\w/.test(line[0] as string) && /^ [^-]/.test(word);

/** Cuts a run of words into lines that fit, with `used` columns of the first one taken. */
function fillLines(words: readonly string[], width: number, used: number, joint: LineJoint): string[][] {
  const lines: string[][] = [];
  let column = used;
  for (const word of words) {
    const line = lines.at(-1);
    const fits = line !== undefined && (column + word.length + joint.end.length <= width || isValueOf(line, word));
    if (fits) line.push(word);
    else lines.push([word]);
    column = fits ? column + word.length : (line ? 0 : used) + joint.start.length + word.trimStart().length;
  }
  return lines;
}

function withJoints(lines: readonly (readonly string[])[], joint: LineJoint): string[] {
  return lines.map((words, index) => {
    const text = words.join("");
    const next = lines[index + 1]?.[0];
    const line = index > 0 && text.startsWith(" ") ? joint.start + text.slice(1) : text;
    if (next === undefined) return line;
    return line + (next.startsWith(" ") ? joint.end : joint.endInWord);
  });
}

/** Breaks the `lines` of a scalar, as they are written without their indentation, like the old ones. */
export function wrap(lines: readonly string[], wrapping: Wrapping): string[] {
  const { joint, firstOffset } = wrapping;
  const old = lineLimitsOf(wrapping);
  if (!old) return [...lines];
  const wordsByLine = lines.map((line) => (line === "" ? [] : wordsIn(line, joint)));
  const words = wordsByLine.flat();
  const { starts, matches } = matchOldBreaks(words, wrapping);
  const staysWhole = (from: number, to: number): boolean =>
    to - from <= old.words ||
    matches.slice(from, to).every((match, at) => match !== UNMATCHED && match === (matches[from] as number) + at);
  let from = 0;
  return wordsByLine.flatMap(({ length }) => {
    const end = from + length;
    const runs: string[][][] = [];
    for (let to = from + 1; to <= end; to++) {
      if (to < end && !starts.has(to)) continue;
      const run = words.slice(from, to);
      runs.push(staysWhole(from, to) ? [run] : fillLines(run, old.width, from === 0 ? firstOffset : 0, joint));
      from = to;
    }
    return length === 0 ? [""] : withJoints(runs.flat(), joint);
  });
}
