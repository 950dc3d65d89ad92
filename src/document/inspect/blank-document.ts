import { Kind, NO_NODE } from "../../parse/nodes.js";
import type { Tree } from "../tree.js";

/** Whether a document was written with no value at all, as after a last `---`. */
export function isBlankDocument({ tree: { outline } }: { readonly tree: Tree }): boolean {
  const { root } = outline;
  return root === NO_NODE || (outline.kind(root) === Kind.Empty && outline.tagOf(root) === undefined);
}
