/** Which values of a tolerantly read text are broken in themselves, so that new text in their place ends the fault. */
import { hasBreak } from "../lines.js";
import { Kind, NO_NODE } from "../nodes.js";
import type { Outline } from "../outline.js";
import type { Fault } from "../source-text.js";
import { lacksCloser } from "./lacks-closer.js";
import { Line } from "./line.js";

/** A separator, a comment or a line end. Anything else after a value may be a part of it that reading passed over. */
const CLEAN_END = /[ \t]*(?:[,\]}\r\n]|$)|[ \t]+(?:#|\/[/*])/y;

/** An alias whose anchor may be in another file, unlike a pattern such as `*.js`. */
const PLAUSIBLE_ALIAS = /^\*[\w-]+$/;

/**
 * Whether the value surely ends where its node does. A broken next line may be a part of the value, if that line is
 * indented further or the value's bracket is open.
 */
function endsCleanly(outline: Outline, node: number): boolean {
  CLEAN_END.lastIndex = outline.end(node);
  if (!CLEAN_END.test(outline.text)) return false;
  const next = new Line(outline.text, outline.end(node)).next();
  const indent = outline.source.lineIndent(outline.start(node)).length;
  if (!next || (next.indent <= indent && !lacksCloser(outline, node))) return true;
  return !outline.faults.some(({ offset }) => offset >= next.from && offset <= next.end);
}

/** Whether the node's text closes more brackets than it opens, as when an open quote takes in that of a parent. */
function takesOuterCloser(outline: Outline, node: number): boolean {
  const count = (brackets: RegExp): number => outline.slice(node).match(brackets)?.length ?? 0;
  if (count(/[\]}]/g) <= count(/[[{]/g)) return false;
  for (let outer = outline.root; outer < node; outer++) {
    if (outline.after(outer) > node && !outline.isBlock(outer)) return true;
  }
  return false;
}

function hasFaultInside(outline: Outline, node: number): boolean {
  const isInside = ({ code, offset }: Fault): boolean =>
    code !== "COMMENT_NOT_ALLOWED" && offset > outline.start(node) && offset < outline.end(node);
  return outline.faults.some(isInside);
}

/**
 * A collection with more than one fault is never replaced, since its brackets may have taken in neighbouring members.
 */
function isReplaceableCollection(outline: Outline, node: number): boolean {
  const touches = ({ offset, end = offset }: Fault): boolean =>
    offset <= outline.end(node) && end > outline.start(node);
  if (outline.faults.filter(touches).length > 1) return false;
  return lacksCloser(outline, node) || (hasFaultInside(outline, node) && !hasBreak(outline.slice(node)));
}

function holdsBrokenValue(outline: Outline, node: number): boolean {
  for (let inner = node + 1; inner < outline.after(node); inner++) if (outline.kind(inner) === Kind.Broken) return true;
  return false;
}

/** Whether a YAML scalar is what reading kept of a longer value, whose first line it left out. */
export function lacksFirstLine(outline: Outline, node: number): boolean {
  const headEnd = outline.headEnd(node);
  const head = outline.faults.length === 0 || headEnd < 0 ? "" : outline.text.slice(headEnd, outline.start(node));
  return /^[ \t]*[^\s#]/.test(head);
}

/** Whether the node is broken, and its start and end are certain enough for another value to replace its text. */
export function isReplaceable(outline: Outline, node: number): boolean {
  if (outline.faults.length === 0 || node === NO_NODE || outline.isBlock(node)) return false;
  if (!endsCleanly(outline, node) || takesOuterCloser(outline, node)) return false;
  if (outline.isCollection(node)) return isReplaceableCollection(outline, node);
  if (lacksFirstLine(outline, node)) return true;
  // Reading may have left out lines in the middle of a scalar, which are not the scalar's own.
  if (hasBreak(outline.slice(node))) return false;
  if (outline.kind(node) !== Kind.Broken) return hasFaultInside(outline, node);
  // A key without a colon is broken itself, and has no place for a value.
  return (
    outline.slice(node) !== "" ||
    outline.text.slice(outline.end(outline.keyOf(node)), outline.start(node)).includes(":")
  );
}

/**
 * Whether setting the node to the very value that was guessed for it is still a change, which mends its text: `"abc`
 * becomes `"abc"`. It is not if the guess lacks a part of the text, or if the fault belongs to a value inside.
 */
export function needsNewText(outline: Outline, node: number): boolean {
  if (!isReplaceable(outline, node) || lacksFirstLine(outline, node)) return false;
  if (outline.isCollection(node)) return lacksCloser(outline, node) || !holdsBrokenValue(outline, node);
  return outline.format !== "yaml" || !PLAUSIBLE_ALIAS.test(outline.slice(node));
}
