/** An annotation of ytt, such as `#@overlay/remove`, is a comment to YAML but acts on the next entry. */
import { NO_NODE } from "../../../parse/nodes.js";
import { ANNOTATION } from "../../../parse/yaml/template/ytt.js";
import { allComments } from "../../comments/syntax.js";
import type { Hazard, Origins, TemplateView } from "./template-view.js";

const OTHER_ENTRY_ANNOTATED = "The edit would change which entry an annotation of ytt acts on; make it by hand";

/** The annotations of each member that has some. */
function annotationsOf(view: TemplateView): Map<number, string> {
  const { outline, text } = view;
  const annotations = new Map<number, string>();
  for (const { from, to } of outline.root === NO_NODE ? [] : allComments(outline)) {
    const comment = text.slice(from, to);
    if (!ANNOTATION.test(comment) || from < outline.headEnd(outline.root)) continue;
    const following = view.openAt(from).map((node) => view.children(node)[view.membersBefore(node, from)]);
    const member = following.findLast((node) => node !== undefined);
    if (member !== undefined) annotations.set(member, (annotations.get(member) ?? "") + comment);
  }
  return annotations;
}

export function strayAnnotation(before: TemplateView, after: TemplateView, origins: Origins): Hazard | undefined {
  const { outline } = after;
  if (before.template.dialect !== "ytt" || outline.root === NO_NODE) return undefined;
  const [old, now] = [annotationsOf(before), annotationsOf(after)];
  for (let node = outline.root + 1; node < outline.after(outline.root); node++) {
    const origin = origins(node);
    if (origin !== undefined && old.get(origin) !== now.get(node))
      return { offset: outline.start(node), message: OTHER_ENTRY_ANNOTATED };
  }
  return undefined;
}
