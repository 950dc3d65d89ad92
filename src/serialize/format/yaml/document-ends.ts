import { lineEnd } from "../../../parse/lines.js";
import { NO_NODE } from "../../../parse/nodes.js";
import type { YamlOutline } from "../../../parse/yaml/outline.js";
import { isLeftOut } from "./widths.js";

const NEXT_MARKER = /[\r\n](?:---|\.\.\.)(?!\S)/g;

/**
 * The offset of the marker or the end of the text that ends a document, if a blank line before it may stay. Prettier
 * keeps one after a comment that belongs to no member, and before a `---` if the root has several members or a comment
 * above it.
 */
export function endAfterBlankLine(outline: YamlOutline, text: string): number | undefined {
  const { root } = outline;
  if (root === NO_NODE || isLeftOut(outline, root)) return undefined;
  const contentEnd = outline.end(root);
  NEXT_MARKER.lastIndex = contentEnd - 1;
  const end = NEXT_MARKER.test(text) ? NEXT_MARKER.lastIndex - "---".length : text.length;
  const restOfLine = text.slice(contentEnd, lineEnd(text, contentEnd));
  const below = text.slice(contentEnd + restOfLine.length, end);
  const endsInComment = below.includes("#") ? /^#/m.test(below) : restOfLine.includes("#");
  if (endsInComment) return end;
  if (!text.startsWith("---", end) || !outline.isBlock(root)) return undefined;
  const head = text.slice(Math.max(outline.from, outline.indicatorEnd(root)), outline.start(root));
  return outline.children(root).length > 1 || head.includes("#") ? end : undefined;
}
