/** Proposes repairs for the lines around a fault in JSON. Indentation tells which bracket was left open. */
import { NO_NODE } from "../../nodes.js";
import type { Outline } from "../../outline.js";
import { faultOn, NO_COLON, OPEN_QUOTE, openBracket, type Words } from "../../repair/faults.js";
import { distinct, Line } from "../../repair/line.js";
import { isClosing, isOpening, isScalar, type LineToken, missingClosers } from "../../repair/line-tokens.js";
import { insertion, type Patch } from "../../repair/patched-text.js";
import type { Repair } from "../../repair/search.js";
import { withoutSpareCommas } from "../../repair/spare-commas.js";
import type { Fault } from "../../source-text.js";
import { furtherClosings, innerClosings, lateClosings } from "./closings.js";
import { isClosedRightBelow, isLastMember, isShort, openerByIndent, startsWithCloser, tokensOf } from "./layout.js";
import type { Misfits } from "./misfits.js";
import { quoteRepairs, STAND_IN } from "./quotes.js";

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

/** A line with more members than this is better served by repairing it token by token. */
const MAX_REMOVED_COMMAS = 2;

/** The comma that the line before lacks. */
function commaBefore(line: Line, [first]: readonly LineToken[]): Patch[] {
  const previous = line.previous();
  const last = previous && isShort(previous) ? tokensOf(previous).at(-1) : undefined;
  if (!first || !last || isClosing(first) || first.type === "," || first.type === ":") return [];
  return isScalar(last) || isClosing(last) ? [insertion(last.end, ",")] : [];
}

class Proposals {
  constructor(
    private readonly outline: Outline,
    private readonly fault: Fault,
  ) {}

  /** Ways to finish the line: its last token, its member and its brackets. */
  completions(line: Line): Repair[] {
    const tokens = tokensOf(line);
    const hasComma = tokens.at(-1)?.type === ",";
    const end = tokens.at(-1)?.end;
    const last = tokens.at(hasComma ? -2 : -1);
    if (!last || end === undefined) return [];
    const standIns = this.standIns(line, tokens);
    const goesOn = line.next()?.content.startsWith(",") ?? false;
    const closers = goesOn ? "" : missingClosers(tokens);
    const members = last.type === ":" ? [STAND_IN] : isScalar(last) ? ["", `:${STAND_IN}`] : [""];
    const commas = this.outline.settings.many ? [[], commaBefore(line, tokens)] : [commaBefore(line, tokens)];
    return members.flatMap((member) => {
      if (standIns.length === 0 && member + closers === "") return [];
      const onLine = faultOn(line, this.wordsFor(line, last, member, closers));
      const [first] = standIns;
      const fault = first && closers === "" ? { ...onLine, offset: first.from, end: last.end } : onLine;
      // A patch of its own keeps the comma out of the value that stands in.
      const added = member === "" ? [] : [insertion(last.end, member)];
      const ending = (text: string): Patch => ({ from: last.end, to: end, text: closers + text });
      const endings = isLastMember(line) ? [ending("")] : [ending(","), ending("")];
      return commas.flatMap((comma) =>
        endings.map((patch) => ({ patches: [...comma, ...standIns, ...added, patch], fault })),
      );
    });
  }

  /** Gives a line the bracket that the lines below it need. */
  openings(line: Line): Repair[] {
    const tokens = tokensOf(line);
    const last = tokens.at(-1);
    if (!last) return [];
    const isLoneKey = tokens.length === 1 && isScalar(last);
    const fault = faultOn(line, last.type === "open quote" ? OPEN_QUOTE : isLoneKey ? NO_COLON : noBracket(last.type));
    const openings = isLoneKey ? OPENINGS[":"]?.map((text) => `:${text}`) : OPENINGS[last.type];
    const standIns = this.standIns(line, tokens);
    return (openings ?? []).map((text) => ({ patches: [...standIns, insertion(last.end, text)], fault }));
  }

  /** Leaves out a comment that lacks a mark at one of its ends, with the lines after it that start with a star. */
  openComment(line: Line): Repair[] {
    let first: Line | undefined = line;
    while (first?.content.startsWith("*")) first = first.before();
    if (!first?.content.startsWith("/")) return [];
    let last = first;
    for (let next = first.after(); next?.content.startsWith("*"); next = next.after()) last = next;
    if (last === first) return [];
    const words = this.isOn(first) ? this.ownWords : NO_PLACE;
    return [
      { patches: [{ from: first.from, to: last.to, text: "" }], fault: { ...faultOn(first, words), end: last.end } },
    ];
  }

  /** Adds the comma before a line that is otherwise whole, and takes away one that trails it. */
  missingComma(line: Line): Repair[] {
    const tokens = tokensOf(line);
    const patches = commaBefore(line, tokens);
    const last = tokens.at(-1);
    if (patches.length === 0 || this.fault.offset !== line.start) return [];
    if (last?.type === "," && isLastMember(line)) patches.push({ from: last.start, to: last.end, text: "" });
    return [{ patches, fault: { ...this.fault, end: line.end } }];
  }

  /** Adds the commas that are missing between the values of one line. */
  innerCommas(line: Line): Repair[] {
    const tokens = tokensOf(line);
    const unseparated = tokens.filter((token, index) => {
      const before = tokens[index - 1];
      return before !== undefined && (isScalar(before) || isClosing(before)) && (isScalar(token) || isOpening(token));
    });
    const [first] = unseparated;
    if (first?.start !== this.fault.offset) return [];
    const patches = unseparated.map(({ start }) => insertion(start, ","));
    return [{ patches, fault: { ...this.fault, end: (unseparated.at(-1) ?? first).end } }];
  }

  /** Ends the string in which a text is cut off. */
  cutOffString(line: Line): Repair[] {
    const last = tokensOf(line).at(-1);
    if (last?.type !== "open quote" || this.fault.offset < last.start) return [];
    const fault = { ...this.ownWords, offset: last.start, end: last.end };
    return [{ patches: [{ from: last.start, to: last.end, text: STAND_IN }], fault }];
  }

  /** Reads an entry's value of several words as its text, as for a bare address or a string with quotes in it. */
  valueAsText(line: Line): Repair[] {
    const [key, colon, first] = tokensOf(line);
    if (key?.type !== "quoted" || colon?.type !== ":" || !first || !this.isOn(line)) return [];
    const [, value] = LOOSE_VALUE.exec(line.text.slice(first.start, line.end)) ?? [];
    if (value === undefined) return [];
    const [from, to] = [first.start, first.start + value.length];
    return [{ patches: [{ from, to, text: STAND_IN }], fault: { ...this.ownWords, offset: from, end: to } }];
  }

  spareCommas(line: Line): Repair[] {
    return line.text[this.fault.offset] === "," ? withoutSpareCommas(tokensOf(line), this.ownWords) : [];
  }

  removal(line: Line): Repair[] {
    if (this.opensRoot(line)) return [];
    const tokens = tokensOf(line);
    if (tokens.filter(({ type }) => type === ",").length > MAX_REMOVED_COMMAS) return [];
    const words = this.isOn(line) ? this.ownWords : NO_PLACE;
    return [{ patches: [line.removal], fault: faultOn(line, words) }];
  }

  private get ownWords(): Words {
    return { ...this.fault, at: this.fault.offset };
  }

  /** Without that line, the members below it would look like further documents. */
  private opensRoot(line: Line): boolean {
    const { outline } = this;
    if (outline.settings.many || outline.root === NO_NODE) return false;
    return outline.start(outline.root) === line.start && missingClosers(tokensOf(line)) !== "";
  }

  private isOn(line: Line): boolean {
    return this.fault.offset >= line.start && this.fault.offset <= line.end;
  }

  private standIns(line: Line, tokens: readonly LineToken[]): Patch[] {
    const senseless = tokens.filter((token) => this.isSenseless(line, token));
    return senseless.map(({ start, end }) => ({ from: start, to: end, text: STAND_IN }));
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
    return member === STAND_IN ? NO_VALUE : NO_COLON;
  }
}

/** Whether repairing token by token costs one fault within the line, as for `["x" "y"]`, and so keeps its values. */
function isContained(line: Line, outlines: readonly Outline[]): boolean {
  const to = line.next()?.end ?? line.end;
  const near = outlines.flatMap(({ faults }) => faults).filter(({ offset }) => offset >= line.start && offset <= to);
  const isInside = near.every(({ offset }) => offset > line.start && offset < line.end);
  return near.length === 1 && isInside && !startsWithCloser(line);
}

/** The repairs for a fault in the outlines of a text, the likeliest first. */
export function repairsAround(outlines: readonly Outline[], fault: Fault, misfits: Misfits): Repair[] {
  const [outline] = outlines as [Outline];
  const faultLine = new Line(outline.text, fault.offset);
  const line = faultLine.content === "" ? (faultLine.previous() ?? faultLine) : faultLine;
  const previous = line.previous();
  if (!isShort(line)) return [];
  const proposals = new Proposals(outline, fault);
  const quotes = quoteRepairs(line, tokensOf(line), fault.offset);
  // In a text of one line, recovery token by token is more exact for all but quotes.
  if (!(previous ?? line.next())) return [...quotes, ...proposals.cutOffString(line)];
  const openers = misfits.openersBefore(fault.offset);
  const closers = misfits.closersBefore(fault.offset);
  const suspects = distinct([
    line,
    previous,
    previous?.previous(),
    ...openers,
    ...openers.map((each) => each.next()),
  ]).filter(isShort);
  const childless = suspects.filter((each) => (each.next()?.indent ?? 0) <= each.indent);
  const parents = suspects.filter((each) => !childless.includes(each));
  const removable = isContained(line, outlines) ? [] : distinct([...closers.filter(isShort), ...suspects]);
  return [
    ...proposals.openComment(line),
    ...proposals.missingComma(line),
    ...proposals.innerCommas(line),
    ...proposals.spareCommas(line),
    ...childless.flatMap((each) => proposals.completions(each)),
    ...quotes,
    ...openers.filter(isShort).flatMap(lateClosings),
    ...suspects.flatMap(innerClosings),
    ...suspects.flatMap(furtherClosings),
    ...distinct([...parents, openerByIndent(line)])
      .filter(isShort)
      .flatMap((each) => proposals.openings(each)),
    ...(childless.includes(line) ? proposals.valueAsText(line) : []),
    ...removable.flatMap((each) => proposals.removal(each)),
    ...parents.flatMap((each) => proposals.completions(each)),
    ...(isClosedRightBelow(line) ? proposals.openings(line) : []),
  ];
}
