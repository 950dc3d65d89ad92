/** The style that a text shows at a node, and whether it is the one that a program has chosen. */

import { noteOf, type Style } from "../../model/provenance/slots/note.js";
import { chosenStyleOf } from "../../model/provenance/slots/tag-and-spelling.js";
import type { Origin } from "../../model/provenance/source-outline.js";
import type { Held } from "../../model/values/slot.js";
import { hasBreak } from "../../parse/lines.js";
import { Kind } from "../../parse/nodes.js";
import type { Outline } from "../../parse/outline.js";
import { memberIndent, type Quote } from "../habits.js";

const startsLine = (outline: Outline, member: number, parent: number): boolean =>
  memberIndent(outline, member, parent) !== undefined;

/** What limits the styles at a place. */
export interface Room {
  readonly isFlow: boolean;
  readonly isRoot: boolean;
}

export function quoteFor(style: Style | undefined): Quote | undefined {
  if (style === "single") return "'";
  return style === "double" ? '"' : undefined;
}

export function styleAt(outline: Outline, node: number): Style {
  const kind = outline.kind(node);
  if (outline.isCollection(node)) {
    if (outline.format === "yaml") return outline.isBlock(node) ? "block" : "flow";
    const first = outline.isMap(node) ? node + 2 : node + 1;
    return outline.hasChildren(node) && startsLine(outline, first, node) ? "block" : "flow";
  }
  if (kind === Kind.BlockScalar) return outline.skeleton.charAt(outline.start(node)) === ">" ? "folded" : "literal";
  if (kind === Kind.DoubleQuoted) return "double";
  return kind === Kind.SingleQuoted ? "single" : "plain";
}

/** Whether the text at `node` has a style throughout. JSON with several members on each of its lines has neither. */
export function hasStyle(outline: Outline, node: number, style: Style): boolean {
  if (outline.format === "yaml" || !outline.isCollection(node)) return styleAt(outline, node) === style;
  if (style === "flow") return !hasBreak(outline.skeleton.slice(outline.start(node), outline.end(node)));
  return outline.hasChildren(node) && outline.children(node).every((child) => startsLine(outline, child, node));
}

/** Whether a slot is to have another style than the text at `node`. */
export function isRestyled({ slot }: Held, outline: Outline, node: number): boolean {
  const { chosenStyle } = noteOf(slot);
  return chosenStyle !== undefined && !hasStyle(outline, node, chosenStyle);
}

/**
 * Whether a collection gets block style at a place in YAML that allows it. A chosen style decides first, and then the
 * text that it was parsed from, if that has members. A new item after one in brackets on one line is written likewise.
 */
export function takesBlockStyle(
  held: Held,
  parsedAt: () => Origin | undefined,
  followsBrackets: () => boolean,
): boolean {
  const chosen = chosenStyleOf(held);
  if (chosen) return chosen === "block";
  const origin = parsedAt();
  const outline = origin?.source as Outline;
  return origin && outline.hasChildren(origin.node) ? outline.isBlock(origin.node) : !followsBrackets();
}
