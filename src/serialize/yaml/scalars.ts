/** Spelling scalars so that YAML 1.1 and 1.2 readers both get the value back. */
import { canBeMerged } from "../../model/provenance/anchors/inheriting-hash.js";
import type { JsonScalar, JsonValue } from "../../model/values/types.js";
import { unencodableIn } from "../../parse/encoding.js";
import type { Outline } from "../../parse/outline.js";
import { flowStyleOf, isSymbol, type KeyStyle, type Quote } from "../habits.js";
import { type Escapes, escapeForYaml, numberText, withEscapes } from "../json/scalars.js";
import { isRetyped } from "./other-readers.js";
import { canFold } from "./wrapping.js";

/** Needs an escape: control characters, and what 1.1 takes for a line break. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: `\p{Cc}` would load Unicode tables at start-up.
const UNPRINTABLE = /[\0-\x1f\x7f-\x9f\ud800-\udfff\u2028\u2029\ufeff\ufffe\uffff]/gu;
const LOOKS_LIKE_SYNTAX = /^[\s?:,[\]{}#&*!|>'"%@`]|^-(?:\s|$)|^---|^\.\.\.|:\s|\s#|[\s:]$/;

export const FLOW_SYNTAX = /[,[\]{}:?]/;

/** Implicit keys end at 1,024 characters, anchor and spaces included. */
export const MAX_IMPLICIT_KEY = 1000;

/** Where a string is going. */
export interface StringContext {
  readonly isFlow: boolean;
  readonly usualQuote: () => Quote;
  readonly unencodable: RegExp;
  readonly escapesFor: (text: string) => Escapes;
}

export const stringContextIn = (
  host: Outline,
  isFlow: boolean,
  escapesFor: StringContext["escapesFor"],
): StringContext => ({
  isFlow,
  usualQuote: () => flowStyleOf(host).quote,
  unencodable: unencodableIn(host.source.encoding),
  escapesFor,
});

function needsEscape(text: string, { unencodable, escapesFor }: StringContext): boolean {
  if (text.search(UNPRINTABLE) >= 0 || text.search(unencodable) >= 0) return true;
  const escapes = escapesFor(text);
  return escapes.size > 0 && [...escapes.keys()].some((char) => text.includes(char));
}

function inDoubleQuotes(text: string, escapes: Escapes, { unencodable }: StringContext): string {
  const spell = (part: string): string =>
    JSON.stringify(part).slice(1, -1).replace(UNPRINTABLE, escapeForYaml).replace(unencodable, escapeForYaml);
  return withEscapes(text, escapes, spell);
}

const inSingleQuotes = (text: string): string => text.replaceAll("'", "''");

function quoted(text: string, quote: Quote | undefined, context: StringContext): string {
  const isSingle = (quote ?? context.usualQuote()) === "'" && !needsEscape(text, context);
  return isSingle ? `'${inSingleQuotes(text)}'` : `"${inDoubleQuotes(text, context.escapesFor(text), context)}"`;
}

const canBePlain = (text: string, context: StringContext): boolean =>
  !LOOKS_LIKE_SYNTAX.test(text) && !(context.isFlow && FLOW_SYNTAX.test(text)) && !needsEscape(text, context);

/** A string on one line: in `quote` if one is given, else plain where that is safe. */
export function inlineString(text: string, quote: Quote | undefined, context: StringContext): string {
  return quote === undefined && canBePlain(text, context) && !isRetyped(text) ? text : quoted(text, quote, context);
}

/** The lines of a string in `quote`, or in none, with a blank line for each of its line breaks. */
export function withBlankLines(text: string, quote: Quote | undefined, context: StringContext): string[] | undefined {
  const spaced = text.replace(/\n+/g, " ");
  if (quote === undefined && !canBePlain(spaced, context)) return undefined;
  if (quote === "'" && needsEscape(spaced, context)) return undefined;
  const escapes = context.escapesFor(text);
  const spell = (line: string): string => {
    if (quote === undefined) return line;
    return quote === "'" ? inSingleQuotes(line) : inDoubleQuotes(line, escapes, context);
  };
  const inner = text.split("\n").map(spell).join("\n").replace(/\n+/g, "$&\n");
  return `${quote ?? ""}${inner}${quote ?? ""}`.split("\n");
}

export function keyText(key: string, style: Omit<KeyStyle, "colon">, context: StringContext): string {
  const followsBareIntegers = style.bareIntegers && /^(?:0|[1-9]\d{0,14})$/.test(key);
  const followsSymbols = style.bareSymbols && isSymbol(key) && !(context.isFlow && key.endsWith("?"));
  const isBare = style.quote === undefined && (followsBareIntegers || followsSymbols);
  return isBare ? key : inlineString(key, style.quote, context);
}

export function literalText(value: Exclude<JsonScalar, string>): string {
  if (typeof value !== "number") return String(value);
  if (Number.isNaN(value)) return ".nan";
  if (!Number.isFinite(value)) return value > 0 ? ".inf" : "-.inf";
  return yamlNumber(numberText(value));
}

/** A JSON number with the same digits, and the point and sign that YAML 1.1 needs around an exponent: `1.0e+5`. */
export function yamlNumber(literal: string): string {
  const [, whole, fraction = ".0", letter, sign = "+", exponent] =
    /^(-?\d+)(\.\d+)?([eE])([-+])?(\d+)$/.exec(literal) ?? [];
  return whole === undefined ? literal : `${whole}${fraction}${letter}${sign}${exponent}`;
}

/** Psych merges under the key `<<` even if it is quoted, unless it has this tag. */
export function keyTag(key: string, value: JsonValue): string {
  return key === "<<" && canBeMerged(value) ? "!!str " : "";
}

interface BlockText {
  readonly header: string;
  /** Without indentation. */
  readonly lines: readonly string[];
}

/** In a folded block one line break between two lines of text reads as a space, unless either is indented further. */
function withBlanksBetweenFolds(lines: readonly string[]): string[] {
  let previous = "";
  return lines.flatMap((line) => {
    const needsBlank = canFold(line) && canFold(previous);
    previous = line || previous;
    return needsBlank ? ["", line] : [line];
  });
}

/** A string as a block scalar whose content is `step` deeper than its parent, if that can hold it. */
export function blockText(
  text: string,
  folded: boolean,
  step: number | undefined,
  context: StringContext,
): BlockText | undefined {
  let end = text.length;
  while (text[end - 1] === "\n") end--;
  const lines = text.slice(0, end).split("\n");
  const first = lines.find((line) => line !== "");
  const isFragile = first === undefined || first.trim() === "" || lines.at(-1)?.trim() === "";
  if (isFragile || needsEscape(text.replace(/[\n\t]/g, ""), context)) return undefined;
  const needsIndicator = /^[ \t]/.test(first);
  if (needsIndicator && (step === undefined || step > 9)) return undefined;
  const body = folded ? withBlanksBetweenFolds(lines) : lines;
  const breaks = text.length - end;
  const chomping = ["-", ""][breaks] ?? "+";
  const header = `${folded ? ">" : "|"}${needsIndicator ? step : ""}${chomping}`;
  return { header, lines: body.concat(new Array<string>(Math.max(breaks - 1, 0)).fill("")) };
}
