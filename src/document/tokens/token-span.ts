/** What a piece of the input text is. See docs/reference/editors.md for each type. */
export type TokenType =
  | "key"
  | "string"
  | "number"
  | "boolean"
  | "null"
  | "comment"
  | "anchor"
  | "alias"
  | "tag"
  | "punctuation"
  | "directive"
  | "template"
  | "body"
  | "invalid";

/** A token before its lines and columns are worked out. */
export interface TokenSpan {
  readonly type: TokenType;
  readonly from: number;
  readonly to: number;
}

const isWhite = (char: string): boolean => " \t\r\n\ufeff".includes(char);

/** The span without the white space at its ends; none if that is all it has. */
export function trimmedSpan(text: string, span: TokenSpan): TokenSpan[] {
  let { from, to } = span;
  while (from < to && isWhite(text.charAt(from))) from++;
  while (from < to && isWhite(text.charAt(to - 1))) to--;
  return from < to ? [{ type: span.type, from, to }] : [];
}
