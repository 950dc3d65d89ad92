/** What a loop would repeat although it may stand only once: a key that is always the same, or a whole value. */
import { NO_NODE } from "../../../parse/nodes.js";
import { countBefore, covers } from "../../../parse/spans.js";
import { type Action, opensLoop } from "../../../parse/yaml/template/roles.js";
import { type Hazard, newHazards, type SignedHazard, type TemplateView } from "./template-view.js";

const REPEATED_IN_LOOP =
  "This loop of the template would repeat a key or value that may stand only once; make the edit by hand";

function repeats(view: TemplateView): SignedHazard[] {
  const { outline, structure, text, directives } = view;
  const found: SignedHazard[] = [];
  /** Notes each loop around `offset` that lies within `holder`. */
  const check = (holder: number, offset: number, what: string): void => {
    const outermost = structure.innerBlockAt(holder, offset);
    for (let branch = structure.branchAt(offset); outermost && branch; branch = branch.outer) {
      const opener = branch.block.heads[0] as Action;
      if (!covers(outermost, opener.from) || !opensLoop(text, opener)) continue;
      found.push({
        signature: `${countBefore(directives, opener.from)} ${what}`,
        offset: opener.from,
        message: REPEATED_IN_LOOP,
      });
    }
  };
  if (outline.root === NO_NODE) return found;
  if (!outline.isBlock(outline.root)) check(outline.root, outline.start(outline.root), "value");
  for (let node = outline.root; node < outline.after(outline.root); node++) {
    for (const child of outline.isMap(node) ? view.children(node) : []) {
      if (!outline.isPlaceholder(outline.keyOf(child))) check(node, outline.memberStart(child), "key");
    }
  }
  return found;
}

export const newRepeats = (before: TemplateView, after: TemplateView): Hazard[] =>
  newHazards(repeats(before), repeats(after));
