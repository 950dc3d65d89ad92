/** Patterns as their authors meant them. Many published ones are not valid in JavaScript's Unicode mode. */
import { show } from "../../base/errors.js";
import { invalidSchema, type Subschema } from "./subschema.js";

/** An escape, a counted repeat, the opening of a named group, or any one character. */
const TOKEN = /\\(?:[pPu]\{[^}]*\}|[pP][A-Z]|.)|\{\d+(?:,\d*)?\}|\(\?P<|./gsu;
const MEANINGFUL_ESCAPE = /^\\[\^$\\.*+?()[\]{}|/\dbBcdDfknpPrsStuvwWx]/;
const CLASS_ESCAPE = /^\\[dDpPsSwW]/;

/** Outside a character class: the syntax of other languages, and lone brackets, which Unicode mode wants escaped. */
const RESPELLINGS: ReadonlyMap<string, string> = new Map([
  ["\\A", "^"],
  ["\\z", "$"],
  ["\\Z", "$"],
  ["(?P<", "(?<"],
  ["{", "\\{"],
  ["}", "\\}"],
  ["]", "\\]"],
]);

/** `\pL` becomes `\p{L}`, and a needless escape such as `\_`, which Unicode mode refuses, becomes `\u{5f}`. */
function respellEscape(token: string): string {
  if (/^\\[pP][A-Z]$/.test(token)) return `${token.slice(0, 2)}{${token.slice(2)}}`;
  if (!token.startsWith("\\") || MEANINGFUL_ESCAPE.test(token)) return token;
  const code = token.codePointAt(1);
  return code === undefined ? token : `\\u{${code.toString(16)}}`;
}

function forUnicodeMode(pattern: string): string {
  const tokens = pattern.match(TOKEN) ?? [];
  let isInClass = false;
  const respelled = tokens.map((token, index) => {
    if (!isInClass) {
      isInClass = token === "[";
      return RESPELLINGS.get(token) ?? respellEscape(token);
    }
    isInClass = token !== "]";
    // In [\w-.] the dash makes no range.
    const isBesideClass = [tokens[index - 1], tokens[index + 1]].some((other) => CLASS_ESCAPE.test(other ?? ""));
    return token === "-" && isBesideClass ? "\\-" : respellEscape(token);
  });
  return respelled.join("");
}

function tryRegExp(source: string, flags: string): RegExp | undefined {
  try {
    return new RegExp(source, flags);
  } catch {
    return undefined;
  }
}

/** Throws, and names the place `at`, if the pattern is no regular expression in any reading. */
export function regExpAt(at: Subschema, pattern: string): RegExp {
  const [prefix = "", flags = ""] = /^\(\?([ims]+)\)/.exec(pattern) ?? [];
  const source = pattern.slice(prefix.length);
  const regExp =
    tryRegExp(source, `${flags}u`) ?? tryRegExp(forUnicodeMode(source), `${flags}u`) ?? tryRegExp(source, flags);
  if (!regExp) throw invalidSchema(at, `has the "pattern" ${show(pattern)}, which is not a regular expression`);
  return regExp;
}
