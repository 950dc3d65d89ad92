/**
 * Proposes repairs for the place where the scanner stopped. Several may make the text valid, so their order decides
 * which line is blamed: first a line that is plainly unfinished, then one with an odd indentation, and last any other.
 */
import { distinctLines, Line, lineAtOrAbove } from "../../broken/line.js";
import { insertion } from "../../repair/patched-text.js";
import { faultOn, isShortLine, lineRepair, type Repair, withoutLine, withoutSpareCommas } from "../../repair/repair.js";
import type { ReadSettings } from "../../settings.js";
import {
  completions,
  itemKeyCompletion,
  lateClosing,
  markerCompletion,
  namelessAlias,
  textBelow,
  UNEXPLAINED,
  valueAsText,
  withoutProperty,
  withoutValue,
} from "./completions.js";
import { hasColon, isMarker, linesAbove, startsItem, wouldAdopt } from "./indentation.js";
import { ownsLinesBelow } from "./parents.js";
import { flowIndentation, isMovable, oddLines, Realignments } from "./realignments.js";
import { continuesScalar, type ScannerStop, startsInFlow, yamlTokensOf } from "./stop.js";

/** How many of the innermost open brackets are suspected, besides the outermost. */
const MAX_BRACKETS = 3;

const unexplainedRemoval = (line: Line): Repair => withoutLine(line, faultOn(line, UNEXPLAINED));

/** Whether the line is one of a list of scalars with one stray line below it, which makes it unlikely to be a key. */
function isAmongScalars(line: Line): boolean {
  const isScalarItem = (other: Line | undefined): boolean =>
    other?.indent === line.indent && startsItem(other) && !hasColon(other);
  const afterNext = line.next()?.next();
  return (afterNext?.indent ?? 0) <= line.indent && (isScalarItem(line.previous()) || isScalarItem(afterNext));
}

/** The later line with a colon that plain text runs into. The scanner then stops at the start of that text. */
function colonLineAfter(line: Line): Line | undefined {
  return hasColon(line) ? undefined : [line.next(), ...line.deeperLines()].find((each) => each && hasColon(each));
}

/** The lines that may have caused the stop, the likeliest first. */
function suspectLines(stopLine: Line, openers: readonly Line[], stop: ScannerStop): Line[] {
  const member = new Line(stopLine.text, stop.memberStart);
  // A quote that is open in the member's value may have taken in many lines.
  const value = member.from < stopLine.from ? member.next() : undefined;
  const lines = [stopLine, colonLineAfter(stopLine), ...openers, member, value, ...linesAbove(stopLine)];
  return distinctLines(lines).filter(isShortLine);
}

/**
 * The repairs of a line that is plainly unfinished. It is rather finished than left out, unless that would give it the
 * lines below, which belong to another.
 */
function finishings(line: Line, stop: ScannerStop): Repair[] {
  if (line.content === "-" && !wouldAdopt(line)) return [unexplainedRemoval(line)];
  const tokens = yamlTokensOf(line, stop);
  const completed = completions(line, tokens, startsInFlow(line, stop));
  const asKey = isAmongScalars(line) ? [] : itemKeyCompletion(line, tokens);
  const fault = (completed[0] ?? asKey[0])?.fault;
  if (!fault || isMarker(line)) return completed;
  const removal = withoutLine(line, fault);
  if (ownsLinesBelow(line))
    return [...completed, ...asKey, ...lateClosing(line, tokens), ...withoutValue(line, tokens, fault), removal];
  const mayAdopt = wouldAdopt(line) && !startsItem(line);
  return mayAdopt ? [removal, ...completed] : [...completed, removal, ...asKey];
}

/** Within brackets, adds a comma before the line of the stop. Elsewhere, reads its value as text or leaves that out. */
function repairsWithin(line: Line, stop: ScannerStop): Repair[] {
  if (startsInFlow(line, stop)) {
    const previous = line.previous();
    const end = previous && yamlTokensOf(previous, stop).at(-1)?.end;
    return end === undefined ? [] : [lineRepair(line, UNEXPLAINED, [insertion(end, ",")])];
  }
  const tokens = yamlTokensOf(line, stop);
  const asText = valueAsText(line, tokens, stop.offset);
  return asText[0] && ownsLinesBelow(line) ? [...asText, ...withoutValue(line, tokens, asText[0].fault)] : asText;
}

export function repairsAround(text: string, stop: ScannerStop, { many, frontMatter }: ReadSettings): Repair[] {
  const line = lineAtOrAbove(text, stop.offset);
  const brackets = [...stop.brackets.slice(0, 1), ...stop.brackets.slice(-MAX_BRACKETS)].reverse();
  const openers = distinctLines(brackets.map((offset) => new Line(text, offset)));
  const suspects = suspectLines(line, openers, stop);
  const outsideScalars = suspects.filter((each) => !continuesScalar(each, stop));
  const movable = suspects.filter(isMovable);
  const odd = oddLines(movable);
  const others = movable.filter((each) => !odd.includes(each));
  const realignments = new Realignments(stop, line);
  const mayAddDocument = many && !frontMatter;
  return [
    ...(isShortLine(line) ? withoutSpareCommas(yamlTokensOf(line, stop), UNEXPLAINED) : []),
    ...withoutProperty(line, stop.offset),
    ...namelessAlias(line, stop.offset),
    ...(mayAddDocument ? outsideScalars.flatMap(markerCompletion) : []),
    ...openers.flatMap((opener) => flowIndentation(opener, line)),
    ...outsideScalars.flatMap((each) => finishings(each, stop)),
    ...openers.flatMap((opener) => lateClosing(opener, yamlTokensOf(opener, stop))),
    ...(isShortLine(line) ? repairsWithin(line, stop) : []),
    ...odd.flatMap((each) => realignments.ofOddLine(each)),
    ...others.flatMap((each) => realignments.ofLine(each)),
    ...[...odd, ...others].flatMap((each) => realignments.ofBlock(each)),
    ...others.filter((each) => outsideScalars.includes(each)).map(unexplainedRemoval),
    ...outsideScalars.flatMap((each) => textBelow(each, yamlTokensOf(each, stop))),
  ];
}
