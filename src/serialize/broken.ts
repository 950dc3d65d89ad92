/** Keeps edits away from the faults of a tolerantly read text, unless they end one by replacing a broken value. */

import { doubtfulKeys } from "../parse/broken/doubtful-keys.js";
import { lacksCloser } from "../parse/broken/lacks-closer.js";
import { indentBefore } from "../parse/lines.js";
import { Kind, NO_NODE } from "../parse/nodes.js";
import type { Outline } from "../parse/outline.js";
import type { Fault } from "../parse/source-text.js";

export function refuseFor(outline: Outline, fault: Fault | undefined): void {
  if (!fault) return;
  const message = `The edit touches a part of the text that is broken. Fix this first: ${fault.message}`;
  throw outline.source.error({ code: "BROKEN_SOURCE", message, advice: fault.advice, offset: fault.offset });
}

/** Whether `node` starts a line that is indented no deeper than that of `before`, and so cannot continue `before`. */
function startsSiblingLine(outline: Outline, node: number, before: number): boolean {
  const indent = indentBefore(outline.text, outline.start(node));
  return indent !== undefined && indent.length <= outline.source.lineIndent(outline.start(before)).length;
}

/** The faults of a node. In YAML, text that reading dropped may have been meant for the node before. */
function faultsTouching(outline: Outline, node: number): readonly Fault[] {
  if (node === outline.root && (node === NO_NODE || outline.format === "yaml")) return outline.faults;
  const headEnd = outline.headEnd(node);
  const start = headEnd < 0 ? outline.start(node) : headEnd;
  const next = outline.after(node);
  const hasNext = next < outline.after(outline.root);
  let end = outline.end(node);
  if (outline.format === "yaml" || outline.kind(node) === Kind.Broken) end = hasNext ? outline.start(next) : outline.to;
  if (hasNext && end === outline.start(next) && startsSiblingLine(outline, next, node)) end--;
  // The value of a key without a colon starts at the very end of the broken line.
  return outline.faults.filter((fault) => fault.offset <= end && (fault.end ?? fault.offset) >= start);
}

/** The fault that is to blame if a node's text is broken. */
export function faultOf(outline: Outline, node: number): Fault | undefined {
  if (outline.faults.length === 0) return undefined;
  const isStandIn = node !== NO_NODE && (outline.kind(node) === Kind.Broken || lacksCloser(outline, node));
  const before = isStandIn ? outline.faults.findLast(({ offset }) => offset <= outline.end(node)) : undefined;
  return faultsTouching(outline, node)[0] ?? before ?? (isStandIn ? outline.faults[0] : undefined);
}

/** Call before a node's text is replaced, removed or copied elsewhere. */
export function refuseIfBroken(outline: Outline, node: number): void {
  refuseFor(outline, faultOf(outline, node));
}

/** Whether a fault also covers a broken key or value that is not among the `mended` nodes or inside one. */
function coversUnmended(
  outline: Outline,
  { offset, from = offset, end = offset }: Fault,
  mended: readonly number[],
): boolean {
  for (let node = outline.root; node < outline.after(outline.root); node++) {
    if (mended.includes(node)) node = outline.after(node) - 1;
    else if (outline.kind(node) === Kind.Broken && outline.start(node) < end && outline.end(node) > from) return true;
  }
  return false;
}

/** Refuses a quick fix if the output, read back as `written`, has not lost the faults of the `mended` nodes. */
export function refuseIfStillBroken(outline: Outline, mended: readonly number[], written: Outline): void {
  if (mended.length === 0) return;
  const blamed = [...new Set(mended.flatMap((node) => faultOf(outline, node) ?? []))];
  const ended = blamed.filter((fault) => !coversUnmended(outline, fault, mended));
  // The fault of a broken line may have hidden a trailing comma.
  const count = (faults: readonly Fault[]): number => faults.filter(({ code }) => code !== "TRAILING_COMMA").length;
  if (count(written.faults) > count(outline.faults) - count(ended)) refuseFor(outline, blamed[0] ?? outline.faults[0]);
}

/** Call before a collection's members change. Faults inside a member that stays do not matter. */
export function refuseIfMembersBroken(outline: Outline, node: number, staying: readonly { node: number }[]): void {
  if (outline.faults.length === 0) return;
  const closed = staying
    .map((member) => member.node)
    .filter((child) => child !== NO_NODE && outline.isCollection(child));
  const isInside = ({ offset }: Fault): boolean =>
    closed.some((child) => offset > outline.start(child) && offset < outline.end(child));
  const faults = faultsTouching(outline, node);
  refuseFor(outline, lacksCloser(outline, node) ? faults[0] : faults.find((fault) => !isInside(fault)));
}

/** Refuses a new key for a map if a broken line may hold the same key, which would be repeated once that is fixed. */
export function refuseIfKeysRepeat(
  outline: Outline,
  node: number,
  members: readonly { key: string | undefined }[],
): void {
  if (outline.faults.length === 0 || !outline.isMap(node)) return;
  const doubtful = doubtfulKeys(outline);
  const own = new Set(outline.members(node).map(([key]) => key));
  for (const { key } of members) if (key !== undefined && !own.has(key)) refuseFor(outline, doubtful.get(key));
}
