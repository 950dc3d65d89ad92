/**
 * The order of both sides' one-sided rows at one place. Ours come first, unless the layout or sorted keys say
 * otherwise.
 */
import { matchLines } from "../../../../base/line-matching.js";
import { UNMATCHED } from "../../../../base/matching.js";
import type { Side } from "../../conflict.js";
import { type InputLine, type InputMember, isBlankLine, isComment } from "../../read/entries.js";
import { entryOf, isMemberRow, type Row } from "../rows/row.js";

export type OneSidedRows = Record<Side, readonly Row[]>;

export interface InterleaveOptions {
  /** Whether this is the start of a document, where its header is. */
  readonly isStart: boolean;
  /** The order of the keys, if they are sorted. */
  readonly compare: ((a: string, b: string) => number) | undefined;
}

/**
 * One side's rows in three parts: the lines that stay with what is above, the members with their lines, and the other
 * lines.
 */
interface SplitRows {
  readonly top: readonly Row[];
  readonly body: readonly Row[];
  readonly bottom: readonly Row[];
}

const wordsOfRow = (row: Row): string => (entryOf(row) as InputLine).text.trim();

const lineOf = (row: Row): InputLine | undefined => (isMemberRow(row) ? undefined : (entryOf(row) as InputLine));

function splitRows(rows: readonly Row[], { isStart }: InterleaveOptions): SplitRows {
  const isTop = (line: InputLine | undefined): boolean => !!line && (line.isBelowOwner || (isStart && !line.owner));
  const bodyStart = [...rows.map(lineOf), undefined].findIndex((line) => !isTop(line));
  const bodyEnd = Math.max(bodyStart, rows.findLastIndex((row) => lineOf(row)?.isBelowOwner !== false) + 1);
  return { top: rows.slice(0, bodyStart), body: rows.slice(bodyStart, bodyEnd), bottom: rows.slice(bodyEnd) };
}

/** The lines of both sides, with those that they share only once. */
function unite(ours: readonly Row[], theirs: readonly Row[]): Row[] {
  const matches = matchLines(ours.map(wordsOfRow), theirs.map(wordsOfRow));
  const united: Row[] = [];
  let [ourStart, theirStart] = [0, 0];
  for (const [theirEnd, ourEnd] of [...matches, ours.length].entries()) {
    if (ourEnd === UNMATCHED) continue;
    const stretch = [ours.slice(ourStart, ourEnd), theirs.slice(theirStart, theirEnd), ours.slice(ourEnd, ourEnd + 1)];
    for (const row of stretch.flat()) united.push(row);
    [ourStart, theirStart] = [ourEnd + 1, theirEnd + 1];
  }
  return united;
}

/** Each member with the lines above it and its comments below. */
function groupsOf(body: readonly Row[]): { key: string; rows: Row[] }[] {
  const groups: { key: string; rows: Row[] }[] = [];
  let above: Row[] = [];
  for (const row of body) {
    if (isMemberRow(row)) {
      groups.push({ key: (entryOf(row) as InputMember).key ?? "", rows: [...above, row] });
      above = [];
    } else if (lineOf(row)?.isBelowOwner) (groups.at(-1)?.rows ?? above).push(row);
    else above.push(row);
  }
  return groups;
}

/** How many lines both bodies start with, if there is a comment among them, such as the heading of a new section. */
function sharedHeading(ours: readonly Row[], theirs: readonly Row[]): number {
  const differs = (row: Row, index: number): boolean => {
    const other = theirs[index];
    return !other || isMemberRow(row) || isMemberRow(other) || wordsOfRow(row) !== wordsOfRow(other);
  };
  const count = Math.max(ours.findIndex(differs), 0);
  return ours.slice(0, count).some((row) => isComment(entryOf(row))) ? count : 0;
}

/**
 * Which side's members go first is decided by this number, the lower first. It is above zero if they have a blank line
 * above them, and below zero if they have one below them, since they then belong to what is above.
 */
function distanceOf({ body, bottom }: SplitRows): number {
  const isBlank = (row: Row | undefined): number => Number(isBlankLine(row && entryOf(row)));
  return isBlank(body[0]) - isBlank(bottom[0]);
}

function joinBodies(ours: SplitRows, theirs: SplitRows, compare: InterleaveOptions["compare"]): Row[] {
  const [first, second] = distanceOf(ours) > distanceOf(theirs) ? [theirs, ours] : [ours, theirs];
  const heading = sharedHeading(first.body, second.body);
  const ownedFrom = ({ bottom }: SplitRows): number => bottom.findLastIndex((row) => !lineOf(row)?.owner) + 1;
  const [apart, owned] = [first.bottom.slice(0, ownedFrom(first)), first.bottom.slice(ownedFrom(first))];
  const members = [...first.body.slice(heading), ...apart, ...second.body.slice(heading)];
  const groups = compare && apart.length === 0 ? groupsOf(members).sort((a, b) => compare(a.key, b.key)) : undefined;
  const sorted = groups?.flatMap(({ rows }) => rows) ?? members;
  const last = [...second.bottom.slice(0, ownedFrom(second)), ...unite(owned, second.bottom.slice(ownedFrom(second)))];
  return [...first.body.slice(0, heading), ...sorted, ...last];
}

export function interleave(oneSided: OneSidedRows, options: InterleaveOptions): Row[] {
  if (oneSided.ours.length === 0 || oneSided.theirs.length === 0) return [...oneSided.ours, ...oneSided.theirs];
  const [ours, theirs] = [splitRows(oneSided.ours, options), splitRows(oneSided.theirs, options)];
  const top = unite(ours.top, theirs.top);
  if (ours.body.length > 0 && theirs.body.length > 0) return [...top, ...joinBodies(ours, theirs, options.compare)];
  const [withBody, without] = ours.body.length > 0 ? [ours, theirs] : [theirs, ours];
  // A comment that both added is written once, even where one side has put a member below it.
  const written = new Set(withBody.body.filter((row) => isComment(entryOf(row))).map(wordsOfRow));
  const comments = without.bottom.filter((row) => isComment(entryOf(row)));
  if (comments.length > 0 && comments.every((row) => written.has(wordsOfRow(row))))
    return [...top, ...withBody.body, ...withBody.bottom];
  return [...top, ...withBody.body, ...unite(ours.bottom, theirs.bottom)];
}
