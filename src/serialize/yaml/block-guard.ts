/**
 * A block scalar has no closing mark, so blank lines and comments that come to follow it could become its content.
 * Nor may it come to end the text without a line end, where readers disagree on its value.
 */

import { breakAt, indentBefore, lineEnd, lineStart, skipSpaces, spaces } from "../../parse/lines.js";
import { Kind } from "../../parse/nodes.js";
import type { YamlOutline } from "../../parse/yaml/outline.js";
import type { Output } from "../output.js";
import type { TextEdit } from "../text-edits.js";

interface Ending {
  /** The end of the scalar in the text. */
  readonly offset: number;
  readonly indent: number;
  readonly outerColumn: number;
  readonly keepsBlankLines: boolean;
}

/** The edits that end a block scalar's last line, and keep what follows out of it. */
function separatingEdits(
  text: string,
  { offset, indent, outerColumn, keepsBlankLines }: Ending,
  eol: string,
): TextEdit[] {
  let at = lineEnd(text, offset);
  const edits: TextEdit[] = at === text.length ? [{ offset: at, length: 0, text: eol }] : [];
  while (at < text.length) {
    const start = at + breakAt(text, at).length;
    at = skipSpaces(text, start);
    const space = text.slice(start, at);
    const isBlank = at === text.length || breakAt(text, at) !== "";
    const isLine = space !== "" || at < text.length;
    const wouldBeContent = isBlank ? space.length > indent : text[at] === "#" && space.length >= indent;
    if (isBlank && keepsBlankLines && isLine) {
      edits.push({ offset: start, length: space.length + breakAt(text, at).length, text: "" });
    } else if (space.includes("\t") || wouldBeContent) {
      edits.push({ offset: start, length: space.length, text: isBlank ? "" : spaces(outerColumn) });
    }
    if (!isBlank) break;
  }
  return edits;
}

function followingSpace(text: string, offset: number): string {
  const pattern = /[ \t\r\n]*#?/y;
  pattern.lastIndex = lineEnd(text, offset);
  return pattern.exec(text)?.[0] ?? "";
}

/** Whether the text ends in mere indentation after a scalar's content. With a line end it would be a blank line. */
function endsInIndentation(outline: YamlOutline, node: number, indent: number): boolean {
  const { text } = outline;
  if (outline.end(node) < text.length || outline.keyText(node).trim() === "") return false;
  const spacesLeft = indentBefore(text, text.length);
  return spacesLeft !== undefined && spacesLeft.length <= indent;
}

/** Removes the line that ends at `end`, with the line break before it. */
function lastLineRemoval(text: string, end: number): TextEdit {
  const start = lineStart(text, end);
  const offset = start - (text.startsWith("\r\n", start - 2) ? 2 : 1);
  return { offset, length: end - offset, text: "" };
}

/** The node whose text ends that of `node`: its last value, or the key of a `? key` that has no colon. */
export function lastWrittenNode(outline: YamlOutline, node: number): number {
  const last = outline.after(node) - 1;
  const hasNoText = last > node && outline.kind(last) === Kind.Empty && outline.indicatorEnd(last) < 0;
  return hasNoText ? last - 1 : last;
}

/** Call right after a parsed block scalar is copied. */
export function guardParsedBlock(out: Output, outline: YamlOutline, node: number): void {
  const { headerEnd = 0, indent = 0 } = outline.blockScalarOf(node) ?? {};
  const keepsBlankLines = outline.text.slice(outline.start(node), headerEnd).includes("+");
  const outerColumn = out.placed(outline.outerColumn(node));
  const ending = { offset: out.mark(), indent: out.placed(indent), outerColumn, keepsBlankLines };
  const before = out.isRelocating ? undefined : followingSpace(outline.text.slice(0, outline.to), outline.end(node));
  const dropsLastLine = keepsBlankLines && endsInIndentation(outline, node, indent);
  out.review((text) => {
    if (followingSpace(text, ending.offset) === before) return [];
    const edits = separatingEdits(text, ending, out.eol);
    return dropsLastLine ? [lastLineRemoval(text, ending.offset), ...edits] : edits;
  });
}

/**
 * Call right after a new block scalar is written from `start`. If it would force a change to the lines after it, or a
 * line end at the end of the text, the string is written as `fallback` instead. A scalar that replaces a block scalar
 * at the end of the text stays a block, and gets that line end.
 */
export function guardNewBlock(
  out: Output,
  start: number,
  scalar: Omit<Ending, "offset"> & { replacesBlock: boolean },
  fallback: (() => string) | undefined,
): void {
  const ending = {
    ...scalar,
    offset: out.mark(),
    indent: out.placed(scalar.indent),
    outerColumn: out.placed(scalar.outerColumn),
  };
  out.review((text) => {
    const edits = separatingEdits(text, ending, out.eol);
    const replacesLastBlock = scalar.replacesBlock && ending.offset === text.length;
    if (!fallback || edits.length === 0 || replacesLastBlock) return edits;
    return [{ offset: start, length: ending.offset - start, text: fallback() }];
  });
}
