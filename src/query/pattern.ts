/** The patterns of `match` and `search`. They are I-Regexp (RFC 9485), and RE2 runs them in linear time. */
import { RE2JS } from "re2js";
import { OrdocError, show } from "../base/errors.js";

const CATEGORY = String.raw`\\[pP]\{(?:L[lmotu]?|M[cen]?|N[dlo]?|P[c-fios]?|Z[lps]?|S[ckmo]?|C[cfno]?)\}`;
const ESCAPED_CHARACTER = String.raw`\\[()*+\-.?[\\\]^nrt{|}]`;
const CLASS_CHARACTER = String.raw`[^\-[\\\]\p{Cs}]|${ESCAPED_CHARACTER}`;
const CLASS_MEMBER = `(?:${CLASS_CHARACTER})(?:-(?:${CLASS_CHARACTER}))?|${CATEGORY}`;
const CLASS = String.raw`\[(?:\^|(?!\^))(?:-|${CLASS_MEMBER})(?:${CLASS_MEMBER})*-?\]`;
const ATOM = String.raw`[^()*+?[\\\]{|}\p{Cs}]|${ESCAPED_CHARACTER}|${CATEGORY}|${CLASS}`;
const QUANTIFIER = String.raw`[*+?]|\{\d+(?:,\d*)?\}`;
const PIECE = `[(|]|(\\)|${ATOM})(${QUANTIFIER})?`;

/** The pattern in RE2's syntax; undefined if it has a piece that I-Regexp lacks. */
function translate(pattern: string): string | undefined {
  let translated = "";
  for (const pieces = new RegExp(PIECE, "uy"); pieces.lastIndex < pattern.length; ) {
    const [piece, atom, quantifier = ""] = pieces.exec(pattern) ?? [];
    if (piece === undefined) return undefined;
    if (piece === "(") translated += "(?:";
    else translated += (atom === "." ? "[^\\n\\r]" : (atom ?? piece)) + quantifier.replace(/\b0+(?=\d)/g, "");
  }
  return translated;
}

/** Undefined for a text that is no I-Regexp. Throws for one that is too large to run. */
export function compilePattern(pattern: string): RE2JS | undefined {
  const translated = translate(pattern);
  try {
    return translated === undefined ? undefined : RE2JS.compile(translated);
  } catch (cause) {
    const isTooLarge = /too large|too deep/.test(String(cause)) || hasLargeCount(String(cause));
    if (!isTooLarge) return undefined;
    const reason = `The pattern ${show(pattern)} is too large; a part can be repeated at most 1000 times`;
    throw new OrdocError("INVALID_PATH", reason, { cause });
  }
}

/** RE2 has the same complaint for `a{2000}`, which is too large, and for `a{3,2}`, which is just not valid. */
function hasLargeCount(complaint: string): boolean {
  const [, least, most] = /invalid repeat count.*\{(\d+),?(\d*)\}/.exec(complaint) ?? [];
  return least !== undefined && (most === "" || Number(least) <= Number(most));
}
