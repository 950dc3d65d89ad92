import { nonFiniteError } from "../../model/values/conversion/to-value.js";
import type { JsonScalar } from "../../model/values/types.js";
import type { Quote } from "../habits.js";

/** Spells each UTF-16 unit as `\uXXXX`. */
export const escapeUnits = (char: string): string =>
  char.replace(/[\s\S]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);

/** YAML has one escape for a character beyond U+FFFF, and does not join a pair of them. */
export function escapeForYaml(char: string): string {
  const hex = (char.codePointAt(0) as number).toString(16);
  return hex.length > 4 ? `\\U${hex.padStart(8, "0")}` : escapeUnits(char);
}

/** The escapes that a string gets by habit, by character. They win over how the character is spelled by default. */
export type Escapes = ReadonlyMap<string, string>;

export const NO_ESCAPES: Escapes = /* @__PURE__ */ new Map();

/** `text` between its quotes, where `spell` writes what `escapes` does not name. */
export function withEscapes(text: string, escapes: Escapes, spell: (text: string) => string): string {
  return escapes.size === 0 ? spell(text) : Array.from(text, (char) => escapes.get(char) ?? spell(char)).join("");
}

/** `unencodable` matches the characters that must be escaped for the file's encoding. */
export function quoteString(text: string, quote: Quote, unencodable: RegExp, escapes: Escapes): string {
  const spell = (part: string): string => {
    const inner = JSON.stringify(part).slice(1, -1).replace(unencodable, escapeUnits);
    if (quote === '"') return inner;
    return inner.replace(/\\./g, (escaped) => (escaped === '\\"' ? '"' : escaped)).replaceAll("'", "\\'");
  };
  return quote + withEscapes(text, escapes, spell) + quote;
}

export const canBeBareKey = (key: string): boolean => /^[A-Za-z_$][\w$]*$/.test(key);

/** A number in the fewest digits that read back as the same number, and not as a `bigint`. */
export function numberText(value: number): string {
  if (Object.is(value, -0)) return "-0";
  return Number.isInteger(value) && !Number.isSafeInteger(value) ? value.toExponential() : String(value);
}

export function literalText(value: Exclude<JsonScalar, string>, holdsNonFinite: boolean): string {
  if (typeof value !== "number") return String(value);
  if (!holdsNonFinite && !Number.isFinite(value)) throw nonFiniteError(value, []);
  return numberText(value);
}
