/**
 * Proposes repairs for the place where the scanner stopped. Several may make the text valid, so their order decides
 * which line is blamed: first a line that is plainly unfinished, then one with an odd indentation, and last any other.
 */
import { distinct, Line } from "../../repair/line.js";
import { type LineToken, lineTokens } from "../../repair/line-tokens.js";
import { insertion } from "../../repair/patched-text.js";
import { MAX_LINE_LENGTH, type Repair } from "../../repair/search.js";
import { withoutSpareCommas } from "../../repair/spare-commas.js";
import type { ReadSettings } from "../../settings.js";
import {
  BAD_INDENT,
  completions,
  flowIndentation,
  itemKeyCompletion,
  lateClosing,
  markerCompletion,
  namelessAlias,
  reindented,
  repairOf,
  textBelow,
  UNEXPLAINED,
  valueAsText,
  withoutProperty,
  withoutValue,
} from "./completions.js";
import {
  awaitsValue,
  innerColumn,
  interrupts,
  isMarker,
  likelyIndents,
  linesAbove,
  oddness,
  startsItem,
  wouldAdopt,
} from "./indentation.js";
import { ownsLinesBelow } from "./parents.js";
import type { Stop } from "./stop.js";

const MAX_BRACKETS = 3;

const HAS_COLON = /:(?:\s|$)/;

/** Moves a line together with those below it, as after pasting a block. */
function blockShifts(line: Line, indents: readonly number[]): Repair[] {
  const block = [line, ...line.deeperLines()];
  if (block.length === 1) return [];
  return indents.map((indent) => ({
    ...repairOf(line, BAD_INDENT),
    patches: block.map((each) => reindented(each, each.indent + indent - line.indent)),
  }));
}

/** Whether the line is one of a list of scalars with one stray line below it, which makes it unlikely to be a key. */
function isAmongScalars(line: Line): boolean {
  const isScalarItem = (other: Line | undefined): boolean =>
    other?.indent === line.indent && startsItem(other) && !HAS_COLON.test(other.content);
  const afterNext = line.next()?.next();
  return (afterNext?.indent ?? 0) <= line.indent && (isScalarItem(line.previous()) || isScalarItem(afterNext));
}

/** Whether the line is within an item that is a map, and the next line is the next item of that list. */
function endsMapItem(line: Line): boolean {
  const next = line.next();
  if (!next || !startsItem(next) || startsItem(line) || line.indent <= next.indent) return false;
  const item = linesAbove(line).at(-1);
  return item?.indent === next.indent && startsItem(item) && HAS_COLON.test(item.content);
}

/** Whether the line is an entry that is level with a lone word above it, which is then to blame. */
function followsLoneKey(line: Line): boolean {
  const previous = line.previous();
  const owner = previous?.previous();
  const isLoneWord = previous?.indent === line.indent && /^[\w-]*\w$/.test(previous.content);
  return isLoneWord && HAS_COLON.test(line.content) && owner !== undefined && awaitsValue(owner);
}

function oddestFirst(lines: readonly Line[]): Line[] {
  const rated = lines.map((line) => ({ line, rating: oddness(line) })).filter(({ rating }) => rating > 0);
  return rated.sort((a, b) => b.rating - a.rating).map(({ line }) => line);
}

/** The scanner stops at plain text that goes on in a later line with a colon. This is that line. */
function colonLineAfter(line: Line): Line | undefined {
  if (HAS_COLON.test(line.content)) return undefined;
  const next = line.next();
  return [next, ...line.deeperLines()].find((each) => each && HAS_COLON.test(each.content));
}

class Surroundings {
  private readonly line: Line;
  private readonly openers: Line[];
  private readonly suspects: Line[];

  constructor(
    private readonly text: string,
    private readonly stop: Stop,
    private readonly mayAddDocument: boolean,
  ) {
    const stopLine = new Line(text, stop.offset);
    this.line = stopLine.content === "" ? (stopLine.previous() ?? stopLine) : stopLine;
    const brackets = [...stop.brackets.slice(0, 1), ...stop.brackets.slice(-MAX_BRACKETS)].reverse();
    this.openers = distinct(brackets.map((offset) => new Line(text, offset)));
    const member = new Line(text, stop.memberStart);
    // A quote that is open in the member's value may have taken in many lines.
    const value = member.from < this.line.from ? member.next() : undefined;
    const lines = [this.line, colonLineAfter(this.line), ...this.openers, member, value, ...linesAbove(this.line)];
    this.suspects = distinct(lines).filter((line) => line.end - line.start <= MAX_LINE_LENGTH);
  }

  repairs(): Repair[] {
    const { line } = this;
    const outsideScalars = this.suspects.filter((each) => !this.continuesScalar(each));
    const movable = this.suspects.filter((each) => !isMarker(each) && !followsLoneKey(each));
    const odd = oddestFirst(movable);
    const byOddness = distinct([...odd, ...movable]);
    const removable = byOddness.filter((each) => odd.includes(each) || !this.continuesScalar(each));
    return [
      ...(this.suspects.includes(line) ? withoutSpareCommas(this.tokensOf(line), UNEXPLAINED) : []),
      ...withoutProperty(line, this.stop.offset),
      ...namelessAlias(line, this.stop.offset),
      ...(this.mayAddDocument ? outsideScalars.flatMap(markerCompletion) : []),
      ...this.openers.flatMap((opener) => flowIndentation(opener, line)),
      ...outsideScalars.flatMap((each) => this.finishings(each)),
      ...this.openers.flatMap((opener) => lateClosing(opener, this.tokensOf(opener))),
      ...(this.suspects.includes(line) ? this.repairsWithin(line) : []),
      ...odd.flatMap((each) => this.realignments(each)),
      ...byOddness.filter((each) => !odd.includes(each)).flatMap((each) => this.reindentations(each)),
      ...byOddness.flatMap((each) => blockShifts(each, this.safeIndents(each))),
      ...removable.map((each) => repairOf(each, UNEXPLAINED, each.removal)),
      ...outsideScalars.flatMap((each) => textBelow(each, this.tokensOf(each))),
    ];
  }

  /** A line above the stop can only be to blame if it belongs with the line of the stop. */
  private indentsFor(line: Line): number[] {
    if (line.from >= this.line.from) return this.safeIndents(line);
    const indents = new Set([this.line.indent, this.line.indent - (innerColumn(line) - line.indent)]);
    return [...indents].filter((indent) => indent >= 0 && indent !== line.indent && !this.joinsScalar(line, indent));
  }

  private safeIndents(line: Line): number[] {
    return likelyIndents(line).filter((indent) => !this.joinsScalar(line, indent));
  }

  /** Whether the line, at `indent`, would become text of the scalar above, or make the next line text of its own. */
  private joinsScalar(line: Line, indent: number): boolean {
    const nextIndent = line.next()?.indent ?? 0;
    const hasValue = HAS_COLON.test(line.content) && !awaitsValue(line) && !startsItem(line);
    if (hasValue && nextIndent === line.indent && nextIndent > indent) return true;
    const previous = line.previous();
    if (!previous || this.continuesScalar(line) || !this.continuesScalar(previous)) return false;
    const first = new Line(this.text, this.stop.scalarStart);
    return indent > innerColumn(first) || indent >= (first.next() ?? previous).indent;
  }

  private reindentations(line: Line, indents = this.indentsFor(line)): Repair[] {
    return indents.map((indent) => repairOf(line, BAD_INDENT, reindented(line, indent)));
  }

  /** The repairs of a line that is plainly out of line. */
  private realignments(line: Line): Repair[] {
    const indents = this.indentsFor(line);
    const previous = line.previous();
    const splitsSiblings =
      endsMapItem(line) || (previous !== undefined && line.next()?.indent === innerColumn(previous));
    const isParent = (awaitsValue(line) || startsItem(line)) && !interrupts(line) && !splitsSiblings;
    const harmless = isParent ? indents : indents.filter((indent) => !wouldAdopt(line, indent));
    const others = indents.filter((indent) => !harmless.includes(indent));
    const removal = repairOf(line, BAD_INDENT, line.removal);
    return [...this.reindentations(line, harmless), removal, ...this.reindentations(line, others)];
  }

  private continuesScalar(line: Line): boolean {
    return line.from > this.stop.scalarStart && line.start < this.stop.scalarEnd;
  }

  private isInFlow(line: Line): boolean {
    return (this.stop.brackets[0] ?? line.from) < line.from;
  }

  private tokensOf(line: Line): LineToken[] {
    const start = isMarker(line) ? line.start + "---".length : line.start;
    return lineTokens(this.text, start, line.end, true, this.isInFlow(line) ? 1 : 0);
  }

  /** The repairs of a line that is plainly unfinished. */
  private finishings(line: Line): Repair[] {
    const tokens = this.tokensOf(line);
    if (line.content === "-" && !wouldAdopt(line)) return [repairOf(line, UNEXPLAINED, line.removal)];
    const completed = completions(line, tokens, this.isInFlow(line));
    const asKey = isAmongScalars(line) ? [] : itemKeyCompletion(line, tokens);
    const fault = (completed[0] ?? asKey[0])?.fault;
    if (!fault || isMarker(line)) return completed;
    const removal = { patches: [line.removal], fault };
    if (ownsLinesBelow(line))
      return [...completed, ...asKey, ...lateClosing(line, tokens), ...withoutValue(line, tokens, fault), removal];
    const mayAdopt = wouldAdopt(line) && !startsItem(line);
    return mayAdopt ? [removal, ...completed] : [...completed, removal, ...asKey];
  }

  private repairsWithin(line: Line): Repair[] {
    if (!this.isInFlow(line)) {
      const tokens = this.tokensOf(line);
      const asText = valueAsText(line, tokens, this.stop.offset);
      return asText[0] && ownsLinesBelow(line) ? [...asText, ...withoutValue(line, tokens, asText[0].fault)] : asText;
    }
    const previous = line.previous();
    const end = previous && this.tokensOf(previous).at(-1)?.end;
    return end === undefined ? [] : [repairOf(line, UNEXPLAINED, insertion(end, ","))];
  }
}

export function repairsAround(text: string, stop: Stop, { many, frontMatter }: ReadSettings): Repair[] {
  return new Surroundings(text, stop, many && !frontMatter).repairs();
}
