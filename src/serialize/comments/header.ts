/**
 * A document's header is its first paragraph of comments, if no entry owns that. First lines that another program
 * looks for are no part of it, and stay first.
 *
 *     #cloud-config
 *     # Made by hand.      the header
 *
 *     # About the users
 *     users: []
 */
import { BOM, breakAt, indentBefore, lineEnd, skipSpaces, skipSpacesBack } from "../../parse/lines.js";
import type { Outline } from "../../parse/outline.js";
import type { Span } from "../../parse/spans.js";
import type { TextEdit } from "../text-edits.js";
import { topComments } from "./around-root.js";

/** A line that a program looks for at the very top, such as a shebang or `#cloud-config`. */
const MAGIC_LINE = String.raw`#(?:!\S|! /|%|cloud-config\b|jinja2:|# template:| yaml-language-server:)[^\r\n]*`;
const MAGIC_LINES = /* @__PURE__ */ new RegExp(`${MAGIC_LINE}(?:(?:\r\n?|\n)${MAGIC_LINE})*`, "y");

const afterBom = (text: string, from: number): number => from + Number(text[from] === BOM);

/** The end of what matches at `at`; `at` itself if nothing does. */
function skipPattern(pattern: RegExp, text: string, at: number): number {
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex : at;
}

export function headerOf(outline: Outline): Span[] {
  const { format } = outline;
  const text = String(outline.skeleton);
  const start = skipPattern(MAGIC_LINES, text, afterBom(text, outline.from));
  // What starts with `#@` is an annotation of ytt.
  const isProse = ({ from }: Span): boolean =>
    from >= start && indentBefore(text, from) !== undefined && !text.startsWith("#@", from);
  const comments = format === "json" ? [] : topComments(outline).filter(isProse);
  const isApart = ({ from }: Span, index: number): boolean =>
    index > 0 && !/^[ \t]*(?:\r\n?|\n)[ \t]*$/.test(text.slice(comments[index - 1]?.to, from));
  const end = comments.findIndex(isApart);
  return end < 0 ? comments : comments.slice(0, end);
}

const BLANK_LINES = /(?:[ \t]*(?:\r\n?|\n))*/y;
const UP_TO_MARKER = /(?:(?:%[^\r\n]*|[ \t]*)(?:\r\n?|\n))*---(?:ya?ml)?(?=\s|$)/y;
const PROPERTIES_TO_LINE_END = /(?:[ \t]+(?:[!&]\S*|stripped|ya?ml))*[ \t]*(?:#[^\r\n]*)?(?=[\r\n]|$)/y;

/** The edit that replaces the `old` header, or with no comments removes it and the blank lines below it. */
function headerReplacement(text: string, old: Span, comments: readonly string[], eol: string): TextEdit {
  if (comments.length === 0) {
    const from = skipSpacesBack(text, old.from);
    return { offset: from, length: skipPattern(BLANK_LINES, text, old.to) - from, text: "" };
  }
  // What followed on the line, or comes to stand below, must not become a part of the header.
  const rest = skipSpaces(text, old.to);
  const sharesLine = rest < lineEnd(text, rest);
  const touchesComment = text[rest + breakAt(text, rest).length] === "#";
  const lines = comments.join(eol + (indentBefore(text, old.from) ?? ""));
  return {
    offset: old.from,
    length: (sharesLine ? rest : old.to) - old.from,
    text: lines + (sharesLine || touchesComment ? eol : ""),
  };
}

/** The edit that adds a header. In YAML it goes below magic lines and `---`, and a blank line sets it apart. */
function headerInsertion(text: string, host: Outline, comments: readonly string[], eol: string): TextEdit {
  const top = afterBom(text, 0);
  const lines = comments.join(eol) + eol;
  if (host.format !== "yaml") {
    const startsLine = indentBefore(host.skeleton, host.from) !== undefined;
    const offset = host.from === 0 ? top : skipPattern(BLANK_LINES, text, top);
    return { offset, length: 0, text: (startsLine || offset > top ? "" : eol) + lines };
  }
  const afterMagic = skipPattern(MAGIC_LINES, text, top);
  const marker = skipPattern(UP_TO_MARKER, text, afterMagic);
  if (marker === top && host.settings.frontMatter)
    return { offset: top, length: 0, text: `---${eol}${lines}---${eol}` };
  // Before its marker, the header would belong to the document before.
  const above = marker > afterMagic ? skipPattern(PROPERTIES_TO_LINE_END, text, marker) : afterMagic;
  const lineBreak = above > top ? breakAt(text, above) : "";
  const offset = above + lineBreak.length;
  const splitsLine = above > top && lineBreak === "";
  const end = splitsLine ? skipSpaces(text, offset) : offset;
  const isFollowed = skipPattern(/[ \t]*(?:[\r\n]|$)|(?:---|\.\.\.)(?=\s|$)/y, text, end) === end && end < text.length;
  return {
    offset,
    length: end - offset,
    text: (splitsLine ? eol : "") + lines + (isFollowed ? eol : ""),
  };
}

/** The edits that give `text`, which was written for `host`, these comments as its header. */
export function headerEdits(text: string, host: Outline, comments: readonly string[], eol: string): TextEdit[] {
  const old = headerOf(host);
  const oldText = host.text.slice(old[0]?.from ?? 0, old.at(-1)?.to ?? 0);
  // Edits leave the header where it is, but may change what stands before it on the line of `---`.
  const from = old[0] ? text.indexOf(oldText, Math.min(old[0].from - host.from, lineEnd(text, 0))) : -1;
  if (from >= 0) return [headerReplacement(text, { from, to: from + oldText.length }, comments, eol)];
  return comments.length > 0 ? [headerInsertion(text, host, comments, eol)] : [];
}
