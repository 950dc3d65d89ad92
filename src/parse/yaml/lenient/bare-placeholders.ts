import { Kind, NO_NODE } from "../../nodes.js";
import type { Span } from "../../spans.js";
import type { YamlOutline } from "../outline.js";

/** Whether standard YAML has read a `{{ … }}` as a map whose only key is a map. */
function isBarePlaceholder(outline: YamlOutline, node: number): boolean {
  if (outline.kind(node) !== Kind.Map || !outline.text.startsWith("{{", outline.start(node))) return false;
  return outline.end(node + 1) === outline.end(node) - 1;
}

/** The `{{ … }}` that stand without quotes where a value does, as in `port: {{ port }}`. */
export function barePlaceholdersIn(outline: YamlOutline): Span[] {
  const found: Span[] = [];
  const end = outline.root === NO_NODE ? 0 : outline.after(outline.root);
  for (let node = 0; node < end; node++) {
    if (!isBarePlaceholder(outline, node)) continue;
    found.push({ from: outline.start(node), to: outline.end(node) });
    node = outline.after(node) - 1;
  }
  return found;
}
