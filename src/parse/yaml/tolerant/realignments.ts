/** Repairs that move a line to the left or right, and the guess of which lines are out of place. */

import { Line } from "../../broken/line.js";
import { spaces } from "../../lines.js";
import type { Patch } from "../../repair/patched-text.js";
import { faultOn, lineRepair, type Repair, type Words, withoutLine } from "../../repair/repair.js";
import {
  endsWithKey,
  hasColon,
  innerColumn,
  interrupts,
  isMarker,
  linesAbove,
  linesFrom,
  startsItem,
  wouldAdopt,
} from "./indentation.js";
import { continuesScalar, type ScannerStop } from "./stop.js";

const BAD_INDENT: Words = {
  code: "BAD_INDENT",
  message: "This line does not line up with those around it; check the indentation",
};

const USUAL_STEP = 2;
const MAX_FLOW_LINES = 1000;

const reindented = (line: Line, indent: number): Patch => ({ from: line.from, to: line.start, text: spaces(indent) });

const movesTo = (line: Line, indents: readonly number[]): Repair[] =>
  indents.map((indent) => lineRepair(line, BAD_INDENT, [reindented(line, indent)]));

/** The indentations that would line up `line` with its neighbours, the nearest first. */
function likelyIndents(line: Line): number[] {
  const above = linesAbove(line);
  const [previous] = above;
  const next = line.next();
  const indents = above.flatMap((other) => [innerColumn(other), other.indent]);
  if (next) indents.unshift(next.indent);
  if (previous && endsWithKey(previous)) indents.push(innerColumn(previous) + USUAL_STEP);
  if (!previous) indents.push(0);
  const hasTab = line.text.slice(line.from, line.start).includes("\t");
  const distance = (indent: number): number => (hasTab ? -indent : Math.abs(indent - line.indent));
  return [...new Set(indents)]
    .filter((indent) => hasTab || indent !== line.indent)
    .sort((a, b) => distance(a) - distance(b));
}

function hasRareIndent(line: Line): boolean {
  for (const step of ["previous", "next"] as const) {
    for (const other of linesFrom(line, step)) if (other.indent === line.indent) return false;
  }
  return line.indent > 0;
}

/** How sure it is that the line's indentation is wrong, from 0 to 4. Only the order of the numbers matters. */
function oddness(line: Line): number {
  const isRare = hasRareIndent(line);
  const isOffStep = line.indent % USUAL_STEP !== 0;
  if (isRare && isOffStep) return 4;
  const previous = line.previous();
  if (!previous) return line.indent > (line.next()?.indent ?? 0) ? 3 : 0;
  if (interrupts(line)) {
    const isBelowKey = line.indent > innerColumn(previous);
    if (!isBelowKey) return endsWithKey(line) || startsItem(line) ? 1 : 3;
    // The line is the first of a key's value, and is deeper than the second.
    if (line.indent > (line.next()?.indent ?? 0)) return 3;
  }
  const isFirstChild = endsWithKey(previous) && line.indent > previous.indent;
  return (isRare && !isFirstChild) || isOffStep ? 2 : 0;
}

/** The lines whose indentation looks wrong, the surest first. */
export function oddLines(lines: readonly Line[]): Line[] {
  const rated = lines.map((line) => ({ line, rating: oddness(line) })).filter(({ rating }) => rating > 0);
  return rated.sort((a, b) => b.rating - a.rating).map(({ line }) => line);
}

/** A marker is never moved. Nor is an entry right below a lone word, since it is the word that lacks its colon. */
export function isMovable(line: Line): boolean {
  const previous = line.previous();
  const owner = previous?.previous();
  const isBelowLoneWord = previous?.indent === line.indent && /^[\w-]*\w$/.test(previous.content);
  const followsLoneKey = isBelowLoneWord && hasColon(line) && owner !== undefined;
  return !isMarker(line) && !(followsLoneKey && endsWithKey(owner));
}

/** Whether the line is within an item that is a map, and the next line is the next item of that list. */
function endsMapItem(line: Line): boolean {
  const next = line.next();
  const isBeforeOuterItem = next !== undefined && startsItem(next) && next.indent < line.indent;
  if (!isBeforeOuterItem || startsItem(line)) return false;
  const item = linesAbove(line).at(-1);
  return item?.indent === next.indent && startsItem(item) && hasColon(item);
}

/** Indents the lines of a flow collection that are not deeper than the line with its bracket, up to its closer. */
export function flowIndentation(opener: Line, stopLine: Line): Repair[] {
  const patches: Patch[] = [];
  for (let line: Line | undefined = stopLine; line && line.indent >= opener.indent; line = line.next()) {
    patches.push(reindented(line, line.indent + opener.end - opener.start));
    if (line.indent <= stopLine.indent && /^[\]}]/.test(line.content))
      return [lineRepair(stopLine, BAD_INDENT, patches)];
    if (patches.length > MAX_FLOW_LINES) break;
  }
  return [];
}

/** The ways to move the lines near the place where the scanner stopped. */
export class Realignments {
  constructor(
    private readonly stop: ScannerStop,
    private readonly stopLine: Line,
  ) {}

  ofLine(line: Line): Repair[] {
    return movesTo(line, this.indentsFor(line));
  }

  /** An odd line is rather left out than moved to where it takes the next line for its value, unless it is a parent. */
  ofOddLine(line: Line): Repair[] {
    const indents = this.indentsFor(line);
    const previous = line.previous();
    const splitsSiblings =
      endsMapItem(line) || (previous !== undefined && line.next()?.indent === innerColumn(previous));
    const mayHaveChildren = endsWithKey(line) || startsItem(line);
    const isParent = mayHaveChildren && !interrupts(line) && !splitsSiblings;
    const harmless = isParent ? indents : indents.filter((indent) => !wouldAdopt(line, indent));
    const others = indents.filter((indent) => !harmless.includes(indent));
    return [...movesTo(line, harmless), withoutLine(line, faultOn(line, BAD_INDENT)), ...movesTo(line, others)];
  }

  /** Moves a line together with those below it, as after pasting a block. */
  ofBlock(line: Line): Repair[] {
    const block = [line, ...line.deeperLines()];
    if (block.length === 1) return [];
    return this.withoutJoining(line, likelyIndents(line)).map((indent) => {
      const patches = block.map((each) => reindented(each, each.indent + indent - line.indent));
      return lineRepair(line, BAD_INDENT, patches);
    });
  }

  /** A line above the stop can only be to blame if it, or its key after the dashes, should line up with the stop's. */
  private indentsFor(line: Line): number[] {
    const { from, indent } = this.stopLine;
    if (line.from >= from) return this.withoutJoining(line, likelyIndents(line));
    const aligned = [...new Set([indent, indent - (innerColumn(line) - line.indent)])];
    const moved = aligned.filter((each) => each >= 0 && each !== line.indent);
    return this.withoutJoining(line, moved);
  }

  private withoutJoining(line: Line, indents: readonly number[]): number[] {
    return indents.filter((indent) => !this.joinsScalar(line, indent));
  }

  /**
   * Whether, at `indent`, the line would become text of the scalar above, or the next line text of this one's value.
   */
  private joinsScalar(line: Line, indent: number): boolean {
    const { stop } = this;
    const nextIndent = line.next()?.indent ?? 0;
    const hasValue = hasColon(line) && !endsWithKey(line) && !startsItem(line);
    if (hasValue && nextIndent === line.indent && nextIndent > indent) return true;
    const previous = line.previous();
    if (!previous || continuesScalar(line, stop) || !continuesScalar(previous, stop)) return false;
    const first = new Line(line.text, stop.scalarStart);
    return indent > innerColumn(first) || indent >= (first.next() ?? previous).indent;
  }
}
