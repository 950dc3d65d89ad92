import { NO_NODE } from "../../nodes.js";
import type { Span } from "../../spans.js";
import type { YamlOutline } from "../outline.js";

/** The stretches of the scalars, keys or values, that pass `test`, in the order of the text. */
export function scalarsWhere(outline: YamlOutline, test: (node: number) => boolean): Span[] {
  const found: Span[] = [];
  const end = outline.root === NO_NODE ? 0 : outline.after(outline.root);
  for (let node = 0; node < end; node++) {
    if (!outline.isCollection(node) && test(node)) found.push({ from: outline.start(node), to: outline.end(node) });
  }
  return found;
}
