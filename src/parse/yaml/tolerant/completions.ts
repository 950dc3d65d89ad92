/** Repairs that finish a line as its author might have. */

import type { Line } from "../../broken/line.js";
import { isOpening, isScalarToken, type LineToken, missingClosers } from "../../broken/line-tokens.js";
import { skipSpaces } from "../../lines.js";
import { deletion, insertion } from "../../repair/patched-text.js";
import {
  lineRepair,
  NO_COLON,
  OPEN_QUOTE,
  openBracket,
  type Repair,
  stretchRepair,
  type Words,
} from "../../repair/repair.js";
import { innerColumn, keyOnLine, ownerColumn, wouldAdopt } from "./indentation.js";
import { separatesEqualKeys } from "./parents.js";

export const UNEXPLAINED: Words = { code: "INVALID_YAML", message: "This line does not fit here", isVague: true };

const NO_BLOCK_HEADER: Words = { code: "INVALID_YAML", message: 'The text below needs a "|" at the end of this line' };

const SHORT_MARKER: Words = { code: "UNEXPECTED_TOKEN", message: 'A new document starts with "---"' };

/** An anchor without a name, or a tag without its last part, and the spaces after it. */
const UNFINISHED_PROPERTY = /(&|![\w-]*!|!<[^\s>]*)(?=[\s,\]}]|$)[ \t]*/y;

/**
 * A line that starts with a bracket other than a template's, or with a key. Text with `=` or `(` is code, not a key.
 */
const LOOKS_LIKE_COLLECTION = /^(?:\[|\{(?![{%])|(?:["'].*["']|[^"'`(){}=]+):(?:\s|$))/;

/** The text that closes a token if it is an open quote, or else "". A backslash at its end would escape the quote. */
function closingQuote(text: string, { type, start, end }: LineToken): string {
  if (type !== "open quote") return "";
  let backslashes = 0;
  while (text[end - 1 - backslashes] === "\\") backslashes++;
  return text[start] === '"' && backslashes % 2 === 1 ? '\\"' : text.charAt(start);
}

/**
 * Makes a key of the scalar at `column`. Without lines below, it gets an empty value, so later repairs give it none.
 */
function keyCompletion(line: Line, key: LineToken, column: number): Repair {
  const quote = closingQuote(line.text, key);
  const colon = wouldAdopt(line, column) ? ":" : ': ""';
  return lineRepair(line, quote ? OPEN_QUOTE : NO_COLON, [insertion(key.end, quote + colon)]);
}

const asQuotedText = ({ text }: Line, from: number, to: number): Repair =>
  stretchRepair(from, to, JSON.stringify(text.slice(from, to)), UNEXPLAINED);

/** Closes the quote and the brackets that a line leaves open, and gives a lone key its colon. */
export function completions(line: Line, tokens: readonly LineToken[], isInFlow: boolean): Repair[] {
  const last = tokens.at(-1);
  if (!last) return [];
  const quote = closingQuote(line.text, last);
  const closers = missingClosers(tokens);
  const ending = quote + closers;
  const words = quote ? OPEN_QUOTE : openBracket(closers);
  const endings = isInFlow ? [ending, `${ending},`] : [ending];
  const closed = ending ? endings.map((text) => lineRepair(line, words, [insertion(last.end, text)])) : [];
  const isLoneKey = !isInFlow && tokens.length === 1 && isScalarToken(last);
  return isLoneKey ? [...closed, keyCompletion(line, last, line.indent)] : closed;
}

/** Makes a key of the text after a dash, if the lines below continue the item as a map. */
export function itemKeyCompletion(line: Line, tokens: readonly LineToken[]): Repair[] {
  const key = tokens.length === 2 && tokens[0]?.type === "-" ? tokens[1] : undefined;
  if (!key || !isScalarToken(key)) return [];
  const column = key.start - line.from;
  const next = line.next();
  return next && next.indent >= column ? [keyCompletion(line, key, column)] : [];
}

/** Reads a value that makes no sense from `offset` on as its text. */
export function valueAsText(line: Line, tokens: readonly LineToken[], offset: number): Repair[] {
  const first = tokens.findIndex(({ type }) => type !== "-");
  const hasKey = tokens[first + 1]?.type === ":";
  const indicator = tokens[hasKey ? first + 1 : first - 1];
  if (!indicator) return [];
  const value = tokens.find(({ start }) => start >= indicator.end);
  if (value && isOpening(value) && missingClosers(tokens) !== "") return [];
  // `tokens` skip an anchor or tag. It becomes a part of the text if no value follows it, or if the fault is in it.
  const isHeadBroken = !value || (offset >= indicator.end && offset < value.start);
  const from = isHeadBroken ? skipSpaces(line.text, indicator.end) : value.start;
  const to = value ? (tokens.at(-1) as LineToken).end : line.end;
  return from < to ? [asQuotedText(line, from, to)] : [];
}

/** Leaves out the anchor or tag at `offset` if it is being typed in front of a node. */
export function withoutProperty(line: Line, offset: number): Repair[] {
  UNFINISHED_PROPERTY.lastIndex = offset;
  const [spaced, property] = UNFINISHED_PROPERTY.exec(line.text) ?? [];
  if (spaced === undefined || property === undefined) return [];
  const end = offset + property.length;
  // With no node after it or below it, it is the value itself, and `valueAsText` keeps it.
  const endsLine = offset + spaced.length >= line.end || line.text[offset + spaced.length] === "#";
  if (endsLine && offset > line.start && !wouldAdopt(line, ownerColumn(line))) return [];
  return [{ patches: [deletion(offset, offset + spaced.length)], fault: { ...UNEXPLAINED, offset, end } }];
}

/** Reads an alias that has no name yet as its text, which keeps the other items of its brackets. */
export function namelessAlias(line: Line, offset: number): Repair[] {
  return /^\* *[,\]}]/.test(line.text.slice(offset, line.end)) ? [asQuotedText(line, offset, offset + 1)] : [];
}

/** Whether the line starts with a dash or a key. One that also ends in a comma is likelier to be code. */
const looksLikeMember = ({ content }: Line): boolean => /^(?:-|\S+:)(?:\s|$)/.test(content) && !content.endsWith(",");

/** Makes a block scalar of the lines below a key or dash, if they are words rather than entries. */
export function textBelow(line: Line, tokens: readonly LineToken[]): Repair[] {
  const last = tokens.at(-1);
  const lacksColon = last?.type === "word" && keyOnLine(line) === undefined;
  const mayTakeValue = lacksColon || last?.type === ":" || last?.type === "-";
  if (!last || !mayTakeValue) return [];
  const below = line.deeperLines(lacksColon ? innerColumn(line) : ownerColumn(line));
  const [first] = below;
  // Lines that start like a collection stay one. Otherwise two faults in a collection would turn all of it into text.
  if (!first || looksLikeMember(first) || LOOKS_LIKE_COLLECTION.test(first.content)) return [];
  const entries = below.filter(looksLikeMember);
  const phrases = below.filter((each) => each.content.includes(" ") && !looksLikeMember(each));
  if (phrases.length <= entries.length) return [];
  return [lineRepair(line, lacksColon ? NO_COLON : NO_BLOCK_HEADER, [insertion(last.end, lacksColon ? ": |" : " |")])];
}

/** Finishes a `---`. A single dash counts only if the lines around it repeat a key, and so cannot be one map. */
export function markerCompletion(line: Line): Repair[] {
  const { content } = line;
  const isLikely = line.indent === 0 && (content === "--" || (content === "-" && separatesEqualKeys(line)));
  return isLikely ? [lineRepair(line, SHORT_MARKER, [insertion(line.end, "---".slice(content.length))])] : [];
}

/** Leaves out what follows a key, so that the lines below can be its value. */
export function withoutValue(line: Line, tokens: readonly LineToken[], fault: Repair["fault"]): Repair[] {
  const colon = tokens.find(({ type }) => type === ":");
  return colon && colon.end < line.end ? [{ patches: [deletion(colon.end, line.end)], fault }] : [];
}

/** Closes the brackets of `opener` after the lines that are indented below it. */
export function lateClosing(opener: Line, tokens: readonly LineToken[]): Repair[] {
  const closers = missingClosers(tokens);
  const last = opener.deeperLines().at(-1);
  if (!last || closers === "") return [];
  return [lineRepair(opener, openBracket(closers), [insertion(last.end, closers)])];
}
