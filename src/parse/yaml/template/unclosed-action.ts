import type { OrdocError } from "../../../base/errors.js";
import { lineEnd } from "../../lines.js";
import type { SourceText } from "../../source-text.js";
import { spanAt } from "../../spans.js";
import { findActions } from "./actions.js";

/** A delimiter at the start of a line, a value or an item. */
const LEADING_OPENER = /(?<=^[ \t]{0,200}|[:-] )\{[{%]/gm;

/**
 * YAML takes an action that lacks its closer for a map, and reports a puzzling fault on that line or the next. This
 * gives an error at the opener instead, if there is such an opener.
 */
export function blameUnclosedAction(error: OrdocError, source: SourceText): OrdocError {
  const { text } = source;
  const offset = error.position?.offset;
  if (offset === undefined || error.code.startsWith("MAX_")) return error;
  const ownLine = source.lineStart(offset);
  const from = source.lineStart(text.slice(0, ownLine).trimEnd().length);
  const openers = [...text.slice(from, lineEnd(text, offset)).matchAll(LEADING_OPENER)];
  const actions = openers.length > 0 ? findActions(text) : [];
  const unclosed = openers.find(({ index }) => from + index <= offset && !spanAt(actions, from + index));
  if (!unclosed) return error;
  const message = `This "${unclosed[0]}" is not closed; end it with "${unclosed[0] === "{{" ? "}}" : "%}"}"`;
  return source.error({ code: error.code, message, offset: from + unclosed.index });
}
