/** Splits the text between two scalars. In a broken document, that includes all that reading left out. */
import type { Format } from "../../parse/settings.js";
import type { TokenSpan, TokenType } from "./token-span.js";

/** The first pattern that matches decides, and the last matches anything. A match without a type gives no token. */
type GapPatterns = readonly (readonly [type: TokenType | undefined, pattern: RegExp])[];

/** Stands for each character of a template's placeholder, which may be a part of a comment, an anchor or a tag. */
export const IN_PLACEHOLDER = "\uffff";

/** Quoted text on a broken line is one token, whatever punctuation or comment markers it holds. */
const QUOTED = /(["'])[^\r\n]*?(?:(?<!\\)\1|(?=[\r\n])|$)/y;

const JSON_PATTERNS: GapPatterns = [
  [undefined, /[ \t\r\n\ufeff]+/y],
  ["punctuation", /[[\]{},:]/y],
  ["comment", /\/\/[^\r\n]*|\/\*.*?(?:\*\/|$)/sy],
  ["invalid", QUOTED],
  ["invalid", /.[^\s[\]{},:"/]*/sy],
];

/** JSON5 has more kinds of white space and of line ends. */
const JSON5_PATTERNS: GapPatterns = [[undefined, /\s+/y], ["comment", /\/\/.*/y], ...JSON_PATTERNS];

const YAML_PATTERNS: GapPatterns = [
  [undefined, /[ \t\r\n\ufeff]+/y],
  ["punctuation", /[[\]{},:]|(?:---[ \t]*ya?ml|---|\.\.\.|[-?]|[|>][-+\d]*)(?![^\s[\]{},\uffff])/y],
  ["comment", /#[^\r\n]*/y],
  ["anchor", /&[^ \t\r\n[\]{},]*/y],
  ["alias", /\*[^ \t\r\n[\]{},]*/y],
  ["tag", /!<[^ \t\r\n>]*>?|![^ \t\r\n[\]{},]*/y],
  // Unity writes a word after the anchor of a document.
  ["directive", /(?<![^\r\n\ufeff])%.*?(?=[ \t]#|[\r\n]|$)|(?<=&-?\d{1,20} )stripped\b/sy],
  // A placeholder is cut out later, and must not take what follows it along.
  ["invalid", /\uffff+/y],
  ["invalid", QUOTED],
  ["invalid", /.+?(?=:(?!\S)|[ \t]#|[[\]{},\r\n]|$)/sy],
];

const GAP_PATTERNS: Record<Format, GapPatterns> = {
  json: JSON_PATTERNS,
  jsonc: JSON_PATTERNS,
  json5: JSON5_PATTERNS,
  yaml: YAML_PATTERNS,
};

/** The spans of `gap`, which stands at `offset` of its text. They may end in white space. */
export function* splitGap(gap: string, offset: number, format: Format): Generator<TokenSpan> {
  for (let at = 0; at < gap.length; ) {
    for (const [type, pattern] of GAP_PATTERNS[format]) {
      pattern.lastIndex = at;
      if (!pattern.test(gap)) continue;
      const from = offset + at;
      at = pattern.lastIndex;
      if (type) yield { type, from, to: offset + at };
      break;
    }
  }
}
