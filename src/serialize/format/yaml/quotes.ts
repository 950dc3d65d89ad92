import { Kind } from "../../../parse/nodes.js";
import type { YamlOutline } from "../../../parse/yaml/outline.js";
import type { TextEdit } from "../../text-edits.js";
import type { FormatStyle } from "../styles.js";

const NO_EDITS: readonly TextEdit[] = [];

/**
 * Gives a quoted scalar double quotes, or single ones if it holds a double quote. A backslash means something else in
 * the other quotes, so a scalar that has one for anything but `\"` stays as it is.
 */
export function requoting(outline: YamlOutline, node: number, { quotes }: FormatStyle): readonly TextEdit[] {
  const kind = outline.kind(node);
  if (quotes === "kept" || (kind !== Kind.DoubleQuoted && kind !== Kind.SingleQuoted)) return NO_EDITS;
  const [start, end] = [outline.start(node), outline.end(node)];
  const body = outline.text.slice(start + 1, end - 1);
  const isDouble = kind === Kind.DoubleQuoted;
  const hasRightQuotes = isDouble !== body.includes('"');
  if (hasRightQuotes || (isDouble ? /\\[^"]/ : /\\/).test(body)) return NO_EDITS;
  const inner = [...body.matchAll(isDouble ? /\\"|'/g : /''/g)].map(({ 0: found, index }) => ({
    offset: start + 1 + index,
    length: found.length,
    text: found === "'" ? "''" : found.charAt(1),
  }));
  const text = isDouble ? "'" : '"';
  return [{ offset: start, length: 1, text }, ...inner, { offset: end - 1, length: 1, text }];
}
