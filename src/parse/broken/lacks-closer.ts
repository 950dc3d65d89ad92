import { Kind } from "../nodes.js";
import type { Outline } from "../outline.js";

/** Whether the node opens with a bracket that the text never closes. */
export function lacksCloser(outline: Outline, node: number): boolean {
  const kind = outline.kind(node);
  if (kind !== Kind.Map && kind !== Kind.Array) return false;
  const end = outline.end(node);
  const last = outline.children(node).at(-1);
  const contentEnd = last === undefined ? outline.start(node) + 1 : outline.end(last);
  return contentEnd >= end || outline.text[end - 1] !== (kind === Kind.Map ? "}" : "]");
}
