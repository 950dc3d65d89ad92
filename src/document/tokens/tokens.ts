import type { Outline } from "../../parse/outline.js";
import { type Range, rangeBetween } from "../positions.js";
import { withActionsCutOut } from "./actions.js";
import { spansOf } from "./spans.js";
import type { TokenType } from "./token-span.js";

/** A piece of the input text. It may have several lines. */
export interface Token {
  readonly type: TokenType;
  readonly range: Range;
}

export function documentTokens(outline: Outline): Token[] {
  const spans = withActionsCutOut(outline, spansOf(outline));
  return spans.map(({ type, from, to }) => ({ type, range: rangeBetween(outline, from, to) }));
}
