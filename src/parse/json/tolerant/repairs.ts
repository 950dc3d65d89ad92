/** Proposes repairs for the lines around a fault in JSON. Indentation tells which bracket was left open. */

import { distinctLines, type Line, lineAtOrAbove } from "../../broken/line.js";
import { isClosing, isOpening, isScalarToken, type LineToken, missingClosers } from "../../broken/line-tokens.js";
import { NO_NODE } from "../../nodes.js";
import type { Outline } from "../../outline.js";
import { deletion, insertion, type Patch } from "../../repair/patched-text.js";
import {
  faultOn,
  isShortLine,
  lineRepair,
  NO_COLON,
  OPEN_QUOTE,
  openBracket,
  type Repair,
  stretchRepair,
  type Words,
  withoutLine,
  withoutSpareCommas,
} from "../../repair/repair.js";
import type { Fault } from "../../source-text.js";
import { furtherClosings, innerClosings, lateClosings } from "./closings.js";
import { isClosedRightBelow, isLastMember, jsonTokensOf, openerByIndent, startsWithCloser } from "./layout.js";
import type { Misfits } from "./misfits.js";
import { FILLER_STRING, quoteRepairs } from "./quotes.js";

const NO_VALUE: Words = { code: "UNEXPECTED_TOKEN", message: 'A value is missing after the ":"' };
const NO_PLACE: Words = { code: "UNEXPECTED_TOKEN", message: "This line does not fit here" };

const noBracket = (mark: string): Words => ({
  code: "UNEXPECTED_TOKEN",
  message: `The lines below need a "{" or "[" after the "${mark}"`,
});

/** What may be missing after the last token of a line with others below it. */
const OPENINGS: Partial<Record<LineToken["type"], string[]>> = { ":": ["{", "[", "[{"], "[": ["{"], ",": ["{"] };

const LITERAL = /^(?:true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?)$/;

/** Text without brackets, commas and further keys, up to a last comma and a comment. */
const LOOSE_VALUE = /^((?:(?!["']\s*:)[^[\]{},])*?[^\s[\]{},]),?(?:\s+\/[/*].*)?$/;

/** A line with more commas than this is never left out, since recovery token by token keeps more of its values. */
const MAX_REMOVED_COMMAS = 2;

const startsValue = (token: LineToken | undefined): boolean =>
  token !== undefined && (isScalarToken(token) || isOpening(token));

const endsValue = (token: LineToken | undefined): token is LineToken =>
  token !== undefined && (isScalarToken(token) || isClosing(token));

/** The comma that the line before lacks. */
function commaBefore(line: Line, [first]: readonly LineToken[]): Patch[] {
  const previous = line.previous();
  const last = previous && isShortLine(previous) ? jsonTokensOf(previous).at(-1) : undefined;
  return endsValue(last) && startsValue(first) ? [insertion(last.end, ",")] : [];
}

/** What a member may lack after its last token. A scalar may be a whole value, or a key without one. */
function memberEndings(last: LineToken): string[] {
  if (last.type === ":") return [FILLER_STRING];
  return isScalarToken(last) ? ["", `:${FILLER_STRING}`] : [""];
}

/** The repairs that depend on where the fault is and what it says. Each method proposes one kind for a line. */
class Proposals {
  constructor(
    private readonly outline: Outline,
    private readonly fault: Fault,
  ) {}

  /** Ways to finish the line: its last token, its member and its brackets. */
  completions(line: Line): Repair[] {
    const tokens = jsonTokensOf(line);
    const hasComma = tokens.at(-1)?.type === ",";
    const end = tokens.at(-1)?.end;
    const last = tokens.at(hasComma ? -2 : -1);
    if (!last || end === undefined) return [];
    const fillers = this.fillers(line, tokens);
    const goesOn = line.next()?.content.startsWith(",") ?? false;
    const closers = goesOn ? "" : missingClosers(tokens);
    // Where each line may be a document, the line before may be whole without a comma.
    const commas = this.outline.settings.many ? [[], commaBefore(line, tokens)] : [commaBefore(line, tokens)];
    return memberEndings(last).flatMap((member) => {
      if (fillers.length === 0 && member + closers === "") return [];
      const onLine = faultOn(line, this.wordsFor(line, last, member, closers));
      const [first] = fillers;
      const fault = first && closers === "" ? { ...onLine, offset: first.from, end: last.end } : onLine;
      // The added value and the ending are separate patches, so that the value's node does not cover the typed comma.
      const added = member === "" ? [] : [insertion(last.end, member)];
      const ending = (text: string): Patch => ({ from: last.end, to: end, text: closers + text });
      const endings = isLastMember(line) ? [ending("")] : [ending(","), ending("")];
      return commas.flatMap((comma) =>
        endings.map((patch) => ({ patches: [...comma, ...fillers, ...added, patch], fault })),
      );
    });
  }

  /** Gives a line the bracket that the lines below it need. */
  openings(line: Line): Repair[] {
    const tokens = jsonTokensOf(line);
    const last = tokens.at(-1);
    if (!last) return [];
    const isLoneKey = tokens.length === 1 && isScalarToken(last);
    const keyEnding = isLoneKey ? ":" : "";
    const lacking = isLoneKey ? NO_COLON : noBracket(last.type);
    const words = last.type === "open quote" ? OPEN_QUOTE : lacking;
    const fillers = this.fillers(line, tokens);
    const openings = OPENINGS[keyEnding || last.type] ?? [];
    return openings.map((text) => lineRepair(line, words, [...fillers, insertion(last.end, keyEnding + text)]));
  }

  /** Leaves out a comment that lacks a mark at one of its ends, with the lines after it that start with a star. */
  openComment(line: Line): Repair[] {
    let first: Line | undefined = line;
    while (first?.content.startsWith("*")) first = first.before();
    if (!first?.content.startsWith("/")) return [];
    let last = first;
    for (let next = first.after(); next?.content.startsWith("*"); next = next.after()) last = next;
    if (last === first) return [];
    return [{ patches: [deletion(first.from, last.to)], fault: { ...this.removalFault(first), end: last.end } }];
  }

  /** Adds the comma before a line that is otherwise whole, and takes away one that trails it. */
  missingComma(line: Line): Repair[] {
    const tokens = jsonTokensOf(line);
    const patches = commaBefore(line, tokens);
    const last = tokens.at(-1);
    if (patches.length === 0 || this.fault.offset !== line.start) return [];
    if (last?.type === "," && isLastMember(line)) patches.push(deletion(last.start, last.end));
    return [{ patches, fault: { ...this.fault, end: line.end } }];
  }

  /** Adds the commas that are missing between the values of one line. */
  innerCommas(line: Line): Repair[] {
    const tokens = jsonTokensOf(line);
    const unseparated = tokens.filter((token, index) => endsValue(tokens[index - 1]) && startsValue(token));
    const [first] = unseparated;
    if (first?.start !== this.fault.offset) return [];
    const patches = unseparated.map(({ start }) => insertion(start, ","));
    return [{ patches, fault: { ...this.fault, end: (unseparated.at(-1) ?? first).end } }];
  }

  /** Ends the string in which a text is cut off. */
  cutOffString(line: Line): Repair[] {
    const last = jsonTokensOf(line).at(-1);
    if (last?.type !== "open quote" || this.fault.offset < last.start) return [];
    return [stretchRepair(last.start, last.end, FILLER_STRING, this.ownWords)];
  }

  /** Reads an entry's value of several words as its text, as for a bare address or a string with quotes in it. */
  valueAsText(line: Line): Repair[] {
    const [key, colon, first] = jsonTokensOf(line);
    const isEntry = key?.type === "quoted" && colon?.type === ":";
    if (!isEntry || !first || !this.isOn(line)) return [];
    const [, value] = LOOSE_VALUE.exec(line.text.slice(first.start, line.end)) ?? [];
    return value === undefined
      ? []
      : [stretchRepair(first.start, first.start + value.length, FILLER_STRING, this.ownWords)];
  }

  spareCommas(line: Line): Repair[] {
    return line.text[this.fault.offset] === "," ? withoutSpareCommas(jsonTokensOf(line), this.ownWords) : [];
  }

  removal(line: Line): Repair[] {
    const commas = jsonTokensOf(line).filter(({ type }) => type === ",");
    return commas.length > MAX_REMOVED_COMMAS || this.opensRoot(line)
      ? []
      : [withoutLine(line, this.removalFault(line))];
  }

  private removalFault(line: Line): Repair["fault"] {
    return faultOn(line, this.isOn(line) ? this.ownWords : NO_PLACE);
  }

  /** The scanner's own words for the fault. */
  private get ownWords(): Words {
    return { ...this.fault, at: this.fault.offset };
  }

  /** The line with the root's bracket must stay. Without it, the members below would look like further documents. */
  private opensRoot(line: Line): boolean {
    const { outline } = this;
    if (outline.settings.many || outline.root === NO_NODE) return false;
    return outline.start(outline.root) === line.start && missingClosers(jsonTokensOf(line)) !== "";
  }

  private isOn(line: Line): boolean {
    return this.fault.offset >= line.start && this.fault.offset <= line.end;
  }

  /** Replaces the tokens that are not valid in this dialect. */
  private fillers(line: Line, tokens: readonly LineToken[]): Patch[] {
    const senseless = tokens.filter((token) => this.isSenseless(line, token));
    return senseless.map(({ start, end }) => ({ from: start, to: end, text: FILLER_STRING }));
  }

  private isSenseless(line: Line, { type, start, end }: LineToken): boolean {
    if (type === "open quote") return true;
    const token = line.text.slice(start, end);
    if (type === "quoted") return token.startsWith("'") && this.outline.format !== "json5";
    const isAtFault = this.fault.offset >= start && this.fault.offset <= end;
    return type === "word" && !LITERAL.test(token) && (this.outline.format !== "json5" || isAtFault);
  }

  private wordsFor(line: Line, last: LineToken, member: string, closers: string): Words {
    if (this.isOn(line)) return this.ownWords;
    if (last.type === "open quote") return OPEN_QUOTE;
    if (closers !== "") return openBracket(closers);
    return member === FILLER_STRING ? NO_VALUE : NO_COLON;
  }
}

/**
 * Whether recovery token by token gets through the line with one fault in its middle, as for `["x" "y"]`. That keeps
 * the line's values, so it is better than leaving lines out.
 */
function isContained(line: Line, outlines: readonly Outline[]): boolean {
  const to = line.next()?.end ?? line.end;
  const near = outlines.flatMap(({ faults }) => faults).filter(({ offset }) => offset >= line.start && offset <= to);
  const isInside = near.every(({ offset }) => offset > line.start && offset < line.end);
  return near.length === 1 && isInside && !startsWithCloser(line);
}

/** The repairs for a fault in the outlines of a text, the likeliest first. */
export function repairsAround(outlines: readonly Outline[], fault: Fault, misfits: Misfits): Repair[] {
  const [outline] = outlines as [Outline];
  const line = lineAtOrAbove(outline.text, fault.offset);
  const previous = line.previous();
  if (!isShortLine(line)) return [];
  const proposals = new Proposals(outline, fault);
  const quotes = quoteRepairs(line, jsonTokensOf(line), fault.offset);
  // In a text of one line, only quotes need a repair. For other faults, recovery token by token is more exact.
  if (!(previous ?? line.next())) return [...quotes, ...proposals.cutOffString(line)];
  const openers = misfits.openersBefore(fault.offset);
  const closers = misfits.closersBefore(fault.offset);
  const suspects = distinctLines([
    line,
    previous,
    previous?.previous(),
    ...openers,
    ...openers.map((each) => each.next()),
  ]).filter(isShortLine);
  const childless = suspects.filter((each) => (each.next()?.indent ?? 0) <= each.indent);
  const parents = suspects.filter((each) => !childless.includes(each));
  const removable = isContained(line, outlines) ? [] : distinctLines([...closers.filter(isShortLine), ...suspects]);
  return [
    ...proposals.openComment(line),
    ...proposals.missingComma(line),
    ...proposals.innerCommas(line),
    ...proposals.spareCommas(line),
    ...childless.flatMap((each) => proposals.completions(each)),
    ...quotes,
    ...openers.filter(isShortLine).flatMap(lateClosings),
    ...suspects.flatMap(innerClosings),
    ...suspects.flatMap(furtherClosings),
    ...distinctLines([...parents, openerByIndent(line)])
      .filter(isShortLine)
      .flatMap((each) => proposals.openings(each)),
    ...(childless.includes(line) ? proposals.valueAsText(line) : []),
    ...removable.flatMap((each) => proposals.removal(each)),
    ...parents.flatMap((each) => proposals.completions(each)),
    ...(isClosedRightBelow(line) ? proposals.openings(line) : []),
  ];
}
