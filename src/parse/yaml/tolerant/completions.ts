/** Repairs that finish a line as its author might have. */
import { skipSpaces, spaces } from "../../lines.js";
import { faultOn, NO_COLON, OPEN_QUOTE, openBracket, type Words } from "../../repair/faults.js";
import type { Line } from "../../repair/line.js";
import { isOpening, isScalar, type LineToken, missingClosers } from "../../repair/line-tokens.js";
import { insertion, type Patch } from "../../repair/patched-text.js";
import type { Repair } from "../../repair/search.js";
import { innerColumn, keyOf, ownerColumn, wouldAdopt } from "./indentation.js";
import { separatesEqualKeys } from "./parents.js";

export const BAD_INDENT: Words = {
  code: "BAD_INDENT",
  message: "This line does not line up with those around it; check the indentation",
};

export const UNEXPLAINED: Words = { code: "INVALID_YAML", message: "This line does not fit here", isVague: true };

const NO_BLOCK_HEADER: Words = { code: "INVALID_YAML", message: 'The text below needs a "|" at the end of this line' };

const SHORT_MARKER: Words = { code: "UNEXPECTED_TOKEN", message: 'A new document starts with "---"' };

/** An anchor without a name, or a tag without its last part, and the spaces after it. */
const UNFINISHED_PROPERTY = /(&|![\w-]*!|!<[^\s>]*)(?=[\s,\]}]|$)[ \t]*/y;

/** A bracket that is no template's, or a key that is quoted or of plain words, unlike a colon in a line of code. */
const STARTS_COLLECTION = /^(?:\[|\{(?![{%])|(?:["'].*["']|[^"'`(){}=]+):(?:\s|$))/;

const MAX_FLOW_LINES = 1000;

export const repairOf = (line: Line, words: Words, ...patches: Patch[]): Repair => ({
  patches,
  fault: faultOn(line, words),
});

/** The text that closes a quoted scalar. A backslash at its end would escape the quote. */
function closingQuote(text: string, { start, end }: LineToken): string {
  let backslashes = 0;
  while (text[end - 1 - backslashes] === "\\") backslashes++;
  return text[start] === '"' && backslashes % 2 === 1 ? '\\"' : text.charAt(start);
}

/** A key that has no lines below it gets an empty value, so that later repairs cannot give it any. */
const colonFor = (line: Line, column = line.indent): string => (wouldAdopt(line, column) ? ":" : ': ""');

/** Closes the quote and the brackets that a line leaves open, and gives a lone key its colon. */
export function completions(line: Line, tokens: readonly LineToken[], isInFlow: boolean): Repair[] {
  const last = tokens.at(-1);
  if (!last) return [];
  const quote = last.type === "open quote" ? closingQuote(line.text, last) : "";
  const closers = missingClosers(tokens);
  const ending = quote + closers;
  const words = quote ? OPEN_QUOTE : closers ? openBracket(closers) : NO_COLON;
  const endWith = (text: string): Repair => repairOf(line, words, insertion(last.end, text));
  if (isInFlow) return ending ? [endWith(ending), endWith(`${ending},`)] : [];
  const repairs = ending ? [endWith(ending)] : [];
  if (tokens.length === 1 && isScalar(last)) repairs.push(endWith(ending + colonFor(line)));
  return repairs;
}

/** Makes a key of the text after a dash, if the lines below continue the item as a map. */
export function itemKeyCompletion(line: Line, tokens: readonly LineToken[]): Repair[] {
  const [dash, key] = tokens;
  if (tokens.length !== 2 || dash?.type !== "-" || !key || !isScalar(key)) return [];
  const next = line.next();
  if (!next || next.indent < key.start - line.from) return [];
  const quote = key.type === "open quote" ? closingQuote(line.text, key) : "";
  return [
    repairOf(line, quote ? OPEN_QUOTE : NO_COLON, insertion(key.end, quote + colonFor(line, key.start - line.from))),
  ];
}

/** Reads a value that makes no sense from `offset` on as its text. */
export function valueAsText(line: Line, tokens: readonly LineToken[], offset: number): Repair[] {
  const first = tokens.findIndex(({ type }) => type !== "-");
  const hasKey = tokens[first + 1]?.type === ":";
  const indicator = tokens[hasKey ? first + 1 : first - 1];
  if (!indicator) return [];
  const value = tokens.find(({ start }) => start >= indicator.end);
  if (value && isOpening(value) && missingClosers(tokens) !== "") return [];
  // An anchor or tag is no token. It is a part of the text if it stands alone, or is what makes no sense.
  const isHeadBroken = !value || (offset >= indicator.end && offset < value.start);
  const from = isHeadBroken ? skipSpaces(line.text, indicator.end) : value.start;
  const to = value ? (tokens.at(-1) as LineToken).end : line.end;
  if (from >= to) return [];
  const patches = [{ from, to, text: JSON.stringify(line.text.slice(from, to)) }];
  return [{ patches, fault: { ...UNEXPLAINED, offset: from, end: to } }];
}

/** Leaves out the anchor or tag at `offset` if it is being typed in front of a node. */
export function withoutProperty(line: Line, offset: number): Repair[] {
  UNFINISHED_PROPERTY.lastIndex = offset;
  const [spaced, property] = UNFINISHED_PROPERTY.exec(line.text) ?? [];
  if (spaced === undefined || property === undefined) return [];
  const end = offset + property.length;
  // With no node after it or below, it is the value.
  const endsLine = offset + spaced.length >= line.end || line.text[offset + spaced.length] === "#";
  if (endsLine && offset > line.start && !wouldAdopt(line, ownerColumn(line))) return [];
  return [
    { patches: [{ from: offset, to: offset + spaced.length, text: "" }], fault: { ...UNEXPLAINED, offset, end } },
  ];
}

/** Reads an alias that has no name yet as its text, which keeps the other items of its brackets. */
export function namelessAlias(line: Line, offset: number): Repair[] {
  const end = offset + 1;
  if (!/^\* *[,\]}]/.test(line.text.slice(offset, line.end))) return [];
  return [{ patches: [{ from: offset, to: end, text: '"*"' }], fault: { ...UNEXPLAINED, offset, end } }];
}

/** An entry that ends in a comma is likelier to be code. */
const looksLikeMember = ({ content }: Line): boolean => /^(?:-|\S+:)(?:\s|$)/.test(content) && !content.endsWith(",");

/** Makes a block scalar of the lines below a key or dash, if they are words rather than entries. */
export function textBelow(line: Line, tokens: readonly LineToken[]): Repair[] {
  const last = tokens.at(-1);
  const lacksColon = last?.type === "word" && keyOf(line) === undefined;
  if (!last || !(lacksColon || last.type === ":" || last.type === "-")) return [];
  const below = line.deeperLines(lacksColon ? innerColumn(line) : ownerColumn(line));
  const [first] = below;
  // Otherwise two faults in a collection would turn all of it into text.
  if (!first || looksLikeMember(first) || STARTS_COLLECTION.test(first.content)) return [];
  const entries = below.filter(looksLikeMember);
  const phrases = below.filter((each) => each.content.includes(" ") && !looksLikeMember(each));
  if (phrases.length <= entries.length) return [];
  return [repairOf(line, lacksColon ? NO_COLON : NO_BLOCK_HEADER, insertion(last.end, lacksColon ? ": |" : " |"))];
}

/** Finishes a `---`. One dash is too little to tell, unless the lines around it cannot be one map. */
export function markerCompletion(line: Line): Repair[] {
  const { content } = line;
  const isLikely = line.indent === 0 && (content === "--" || (content === "-" && separatesEqualKeys(line)));
  return isLikely ? [repairOf(line, SHORT_MARKER, insertion(line.end, "---".slice(content.length)))] : [];
}

/** Leaves out what follows a key, so that the lines below can be its value. */
export function withoutValue(line: Line, tokens: readonly LineToken[], fault: Repair["fault"]): Repair[] {
  const colon = tokens.find(({ type }) => type === ":");
  return colon && colon.end < line.end ? [{ patches: [{ from: colon.end, to: line.end, text: "" }], fault }] : [];
}

export const reindented = (line: Line, indent: number): Patch => ({
  from: line.from,
  to: line.start,
  text: spaces(indent),
});

/** Indents the lines of a flow collection that are not deeper than the line with its bracket, up to its closer. */
export function flowIndentation(opener: Line, stop: Line): Repair[] {
  const patches: Patch[] = [];
  for (let line: Line | undefined = stop; line && line.indent >= opener.indent; line = line.next()) {
    patches.push(reindented(line, line.indent + opener.end - opener.start));
    if (line.indent <= stop.indent && /^[\]}]/.test(line.content)) return [repairOf(stop, BAD_INDENT, ...patches)];
    if (patches.length > MAX_FLOW_LINES) break;
  }
  return [];
}

/** Closes the brackets of `opener` after the lines that are indented below it. */
export function lateClosing(opener: Line, tokens: readonly LineToken[]): Repair[] {
  const closers = missingClosers(tokens);
  const last = opener.deeperLines().at(-1);
  if (!last || closers === "") return [];
  return [repairOf(opener, openBracket(closers), insertion(last.end, closers))];
}
