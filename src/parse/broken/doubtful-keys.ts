import { Kind, NO_NODE } from "../nodes.js";
import type { Outline } from "../outline.js";
import type { Fault } from "../source-text.js";

/**
 * A comment line, or else what looks like a key: at the start of a line or a member, and before a colon or a line end,
 * or in quotes before a space. A bare key never ends in a space, which keeps the search linear.
 */
const COMMENT_OR_KEY =
  /^[ \t]*(?:#|\/\/).*|(?<=^|[{[,])[ \t-]*("[^"\r\n]*"|'[^'\r\n]*'|[^\s{[,:-](?:[^\r\n{[,:]*[^ \t\r\n{[,:])?)[ \t]*(:|$|(?<=["'][ \t]))/dgm;

const keysByOutline = /* @__PURE__ */ new WeakMap<Outline, ReadonlyMap<string, Fault>>();

/** Whether the text at `offset` is the key at `node`, or lies within that block scalar. */
function isRead(outline: Outline, node: number, offset: number): boolean {
  if (outline.kind(node) === Kind.BlockScalar) return offset < outline.end(node);
  if (outline.isCollection(node) || node + 1 === outline.after(outline.root)) return false;
  const isKey = outline.format !== "yaml" || outline.keyOf(node + 1) === node;
  return isKey && outline.start(node) === offset;
}

const faultStart = (fault: Fault | undefined): number => fault?.from ?? fault?.offset ?? Number.POSITIVE_INFINITY;

function findDoubtfulKeys(outline: Outline): Map<string, Fault> {
  const { faults, root } = outline;
  const keys = new Map<string, Fault>();
  if (!faults[0] || root === NO_NODE) return keys;
  const from = outline.source.lineStart(faults[0].offset);
  let node = root;
  let passed = 0;
  for (const match of outline.text.slice(from, outline.to).matchAll(COMMENT_OR_KEY)) {
    const [, spelling, colon] = match;
    if (spelling === undefined) continue;
    const offset = from + (match.indices?.[1]?.[0] ?? 0);
    while (node + 1 < outline.after(root) && outline.start(node + 1) <= offset) node++;
    while (faultStart(faults[passed + 1]) <= offset) passed++;
    const fault = faults[passed] as Fault;
    const isInFault = faultStart(fault) <= offset && offset < (fault.end ?? 0);
    if (isInFault || (colon && !isRead(outline, node, offset)))
      keys.set(spelling.trim().replace(/^["']|["']$/g, ""), fault);
  }
  return keys;
}

/**
 * The keys on broken lines and in text that reading passed over, each with the fault that is to blame. A map may have
 * them once the text is mended, so adding one could make a duplicate.
 */
export function doubtfulKeys(outline: Outline): ReadonlyMap<string, Fault> {
  const keys = keysByOutline.get(outline) ?? findDoubtfulKeys(outline);
  keysByOutline.set(outline, keys);
  return keys;
}
