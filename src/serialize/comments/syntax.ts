/** Finding comments between tokens, reading their text, and writing text as a comment. */

import { LONE_SURROGATE } from "../../parse/encoding.js";
import { commentEnd } from "../../parse/json/lexemes.js";
import { BOM, lineEnd } from "../../parse/lines.js";
import { Kind, NO_NODE } from "../../parse/nodes.js";
import type { Outline } from "../../parse/outline.js";
import type { Format } from "../../parse/settings.js";
import type { Span } from "../../parse/spans.js";
import { escapeUnits } from "../json/scalars.js";

/** What finding comments needs of an outline. The skeleton will do, since in a text with comments it is the text. */
type Text = Pick<Outline, "skeleton" | "format"> & Partial<Pick<Outline, "structure">>;

/** The end of the comment that starts at `at`, or -1. `at` must lie between tokens. */
export function commentEndAt({ skeleton: text, format }: Text, at: number): number {
  if (format !== "yaml")
    return text.charAt(at) === "/" ? Math.max(commentEnd(String(text), at, format === "json5"), -1) : -1;
  const startsComment = text.charAt(at) === "#" && (at === 0 || ` \t\r\n${BOM}`.includes(text.charAt(at - 1)));
  return startsComment ? lineEnd(text, at) : -1;
}

/** The comments in a stretch that holds no scalar. */
export function commentsIn(outline: Text, from: number, to: number): Span[] {
  const comments: Span[] = [];
  const template = outline.structure?.template;
  for (let at = from; at < to; at++) {
    const directiveEnd = template?.directiveEndAt(at);
    const end = directiveEnd ?? commentEndAt(outline, at);
    if (end < 0) continue;
    if (directiveEnd === undefined) comments.push({ from: at, to: end });
    at = end - 1;
  }
  return comments;
}

export const commentTextsIn = (outline: Text, from: number, to: number): string[] =>
  commentsIn(outline, from, to).map((span) => outline.skeleton.slice(span.from, span.to));

/** Every comment of a document. */
export function allComments(outline: Outline): Span[] {
  const found: Span[][] = [];
  let at = outline.from;
  const end = outline.root === NO_NODE ? NO_NODE : outline.after(outline.root);
  for (let node = outline.root; node < end; node++) {
    if (outline.isCollection(node) || outline.kind(node) === Kind.Empty) continue;
    const start = outline.start(node);
    found.push(commentsIn(outline, at, outline.kind(node) === Kind.BlockScalar ? lineEnd(outline.text, start) : start));
    at = outline.kind(node) === Kind.BlockScalar ? lineEnd(outline.text, outline.end(node)) : outline.end(node);
  }
  return [...found.flat(), ...commentsIn(outline, at, outline.to)];
}

const ANY_LINE_BREAK = /\r\n|[\n\r\x85\u2028\u2029]/;

/** A comment's text without its markers. */
export function commentText(comment: string): string {
  if (!comment.startsWith("/*")) return comment.replace(/^(?:#|\/\/) ?/, "");
  const lines = comment.slice(2, -2).split(ANY_LINE_BREAK);
  return lines
    .map((line) => line.replace(/^\s*(?:\*(?: |$))?/, "").trimEnd())
    .join("\n")
    .trim();
}

/** Line comments that hold `text`. No character of it can end them, or make another parser refuse the file. */
export function toComments(text: string, format: Format): string[] {
  const [marker, forbidden] =
    format === "yaml" ? ["#", /(?!\t)[\p{Cc}\p{Cs}\ufeff\ufffe\uffff]/gu] : ["//", LONE_SURROGATE];
  return text
    .split(ANY_LINE_BREAK)
    .map((line) => (line === "" ? marker : `${marker} ${line.replace(forbidden, escapeUnits)}`));
}

/** What ends a comment in YAML 1.1, or makes readers refuse the file. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: `\p{Cc}` would load Unicode tables at start-up.
const MISREAD_IN_YAML = /(?![\t\r\n])[\0-\x1f\x7f-\x9f\ud800-\udfff\u2028\u2029\ufffe\uffff]|(?!^)\ufeff/u;
const MISREAD_IN_JSON5 = /[\u2028\u2029]/;

const hasMisreadChar = (text: string, format: Format): boolean =>
  format === "yaml" ? MISREAD_IN_YAML.test(text) : format === "json5" && MISREAD_IN_JSON5.test(text);

/** Whether a comment, exactly as it is, is all comment to every reader of `format`. */
function isValidCommentIn(comment: string, format: Format): boolean {
  if (comment.startsWith("#") !== (format === "yaml")) return false;
  return comment.startsWith("/*") || !hasMisreadChar(comment, format);
}

/** The comments that would end early or be refused if copied as they are into a text of `format`. */
export function misreadComments(outline: Outline, format: Format): Span[] {
  const { text, from, to } = outline;
  if (!hasMisreadChar(text.slice(from, to), format)) return [];
  return allComments(outline).filter((span) => !isValidCommentIn(text.slice(span.from, span.to), format));
}

/** Source comments in the syntax of `format`; none in strict JSON. */
export function translateComments(comments: readonly string[], format: Format): string[] {
  if (format === "json") return [];
  return comments.flatMap((comment) =>
    isValidCommentIn(comment, format) ? [comment] : toComments(commentText(comment), format),
  );
}
