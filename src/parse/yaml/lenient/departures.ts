/** What other YAML readers accept, apart from templates, and the standard YAML that stands for it. */
import { isBreak, lineEnd, skipSpaces } from "../../lines.js";
import type { Span } from "../../spans.js";
import { isOpeningBracket, isQuote, nextLine, quotedEnd } from "./line-shape.js";
import { Mask } from "./mask.js";

export const DEPARTURES = {
  template: "This is a template, which is not standard YAML",
  jsonTemplate: "This is a template, which is not standard JSON",
  quoted: "In standard YAML, the later lines of a quoted scalar are indented further",
  flow: "In standard YAML, the lines between brackets are indented further",
  longKey: "In standard YAML, a key without a question mark has at most 1,024 characters",
  tagHandle: "In standard YAML, a %TAG directive holds for one document only",
  stripped: 'In standard YAML, no word such as Unity\'s "stripped" follows an anchor',
  openCv: 'In standard YAML, the version follows "%YAML" after a space',
} as const;

export type DepartureKind = keyof typeof DEPARTURES;

/** Where each kind was found, in order. */
export type Departures = Partial<Record<DepartureKind, readonly Span[]>>;

const OPEN_CV = /(?<=^\ufeff?)%YAML:1\.\d/g;
const STRIPPED = /stripped(?<=^--- !u!\d{1,20} &-?\d{1,20} stripped)(?=[ \t]*$)/gm;
const TAG_DIRECTIVE = /^%TAG +(![\w-]+!) /gm;
const TAG_HANDLE = /(?<=[\s[{,])![\w-]{1,100}!/g;

const stretchOf = ({ index, 0: found }: RegExpExecArray): Span => ({ from: index, to: index + found.length });

const matchesOf = (text: string, pattern: RegExp): Span[] => Array.from(text.matchAll(pattern), stretchOf);

/**
 * The uses of a tag handle after the document that declares it. Unity's `!u!` counts even if it is never declared,
 * since an object that was cut out of such a file has no directive.
 */
function laterHandles(text: string): Span[] {
  const declaredUntil = new Map<string, number>(text.includes("--- !u!") ? [["!u!", 0]] : []);
  const marker = /^---/gm;
  let documentEnd = 0;
  for (const { index, 1: handle = "" } of text.matchAll(TAG_DIRECTIVE)) {
    if (index >= documentEnd) {
      marker.lastIndex = index;
      documentEnd = (marker.test(text) && marker.exec(text)?.index) || text.length;
    }
    declaredUntil.set(handle, documentEnd);
  }
  if (declaredUntil.size === 0) return [];
  const isLater = ({ from, to }: Span): boolean => from > (declaredUntil.get(text.slice(from, to)) ?? from);
  return matchesOf(text, TAG_HANDLE).filter(isLater);
}

/** The end of the flow collection at `start`, or -1. Adds the comments in it to `comments`. */
function flowEnd(text: string, start: number, comments: Span[]): number {
  let depth = 0;
  let mayStartScalar = true;
  for (let at = start; at < text.length; at++) {
    const char = text.charAt(at);
    if (char <= " ") continue;
    if (char === "#" && text.charAt(at - 1) <= " ") {
      comments.push({ from: at, to: lineEnd(text, at) });
      at = lineEnd(text, at);
      continue;
    }
    if (isQuote(char) && mayStartScalar) at = quotedEnd(text, at) - 1;
    if (at < 0) return -1;
    if (isOpeningBracket(char)) depth++;
    else if ((char === "]" || char === "}") && --depth === 0) return at + 1;
    mayStartScalar = "[{,:".includes(char);
  }
  return -1;
}

const SIMPLE_ENTRY = /^[\w.-]+:(?:[ \t]|$)/;

/**
 * Whether a later line of the quoted scalar or flow collection is not indented beyond `column`. Undefined if the text
 * is more likely broken: a line is a document marker, or looks like the next entry after a forgotten quote.
 */
function isUnderIndented(text: string, { from, to }: Span, column: number): boolean | undefined {
  const isFlow = !isQuote(text[from]);
  let isFound = false;
  for (let line = nextLine(text, lineEnd(text, from)); line && line.from < to; line = nextLine(text, line.to)) {
    if (line.isMarker) return undefined;
    const indent = text.slice(line.from, line.to).search(/[^ ]/);
    if (!isFlow && indent === column && SIMPLE_ENTRY.test(text.slice(line.from + indent, line.to))) return undefined;
    const isCloser = line.from + indent === to - 1 && indent === column;
    const needsNoIndent = isFlow && (isCloser || line.isComment);
    if (indent <= column && !needsNoIndent) isFound = true;
  }
  return isFound;
}

interface UnderIndented {
  readonly quoted: Span[];
  readonly flow: Span[];
  readonly comments: Span[];
}

/**
 * Finds the quoted scalars and flow collections whose later lines have too little indentation, and the comments in
 * them. It stops at one that does not end as it should, since that is a real fault, such as a lost quote.
 */
function findUnderIndented(text: string): UnderIndented {
  const found: UnderIndented = { quoted: [], flow: [], comments: [] };
  let column = -1;
  let isInScalar = false;
  let at = 0;
  for (let line = nextLine(text, at); line; line = nextLine(text, at)) {
    at = line.to;
    const continuesScalar = isInScalar && line.indent > column && !line.isMarker;
    if (line.isComment || text[line.from] === "%" || continuesScalar) continue;
    column = line.column ?? column;
    const from = line.valueStart;
    const isQuoted = isQuote(text[from]);
    const isDelimited = isQuoted || isOpeningBracket(text[from]);
    isInScalar = !isDelimited && line.value !== "" && !(line.isMarker && line.value === "stripped");
    if (!isDelimited) continue;

    const comments: Span[] = [];
    const to = isQuoted ? quotedEnd(text, from) : flowEnd(text, from, comments);
    if (to < 0) break;
    if (to <= line.to) continue;
    at = lineEnd(text, to);
    const next = skipSpaces(text, to);
    const isUnder = isUnderIndented(text, { from, to }, column);
    const hasTextAfterEnd = next < at && (next === to || text[next] !== "#");
    if (isUnder === undefined || hasTextAfterEnd) break;
    if (!isUnder) continue;
    (isQuoted ? found.quoted : found.flow).push({ from, to });
    for (const comment of comments) found.comments.push(comment);
  }
  return found;
}

export interface Standardised {
  readonly text: string;
  readonly departures: Departures;
}

/**
 * A text of the same length without the departures. A value with too little indentation has its line breaks replaced by
 * spaces, so that it stands on one line.
 */
export function standardise(text: string): Standardised {
  const { comments, quoted, flow } = findUnderIndented(text);
  const tagHandle = laterHandles(text);
  const stripped = matchesOf(text, STRIPPED);
  const openCv = matchesOf(text.slice(0, 20), OPEN_CV);
  const departures = { quoted, flow, tagHandle, stripped, openCv };
  if (Object.values(departures).every((places) => places.length === 0)) return { text, departures: {} };

  const mask = new Mask(text);
  for (const { from, to } of [...comments, ...stripped, ...openCv]) mask.spaces(from, to);
  for (const { to } of tagHandle) mask.letters(to - 1, to);
  for (const { from, to } of [...quoted, ...flow]) {
    for (let at = from; at < to; at++) if (isBreak(text[at])) mask.spaces(at, at + 1);
  }
  return { text: mask.toString(), departures };
}
