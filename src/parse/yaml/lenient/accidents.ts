/** Tells a template that is valid YAML only by accident, and would be misread as such. */
import { hasBreak } from "../../lines.js";
import { Kind, NO_NODE } from "../../nodes.js";
import type { YamlOutline } from "../outline.js";
import { findActions, type Stretch, startingIn } from "./actions.js";
import { Blocks } from "./blocks.js";
import { withRoles } from "./roles.js";

/** A pipeline's `${{ … }}` is read after the YAML, which may cut it. */
const OPENER = /(?<!\$)\{\{|\{%|<%/;

function plainScalarsWithOpeners(outline: YamlOutline): Stretch[] {
  const found: Stretch[] = [];
  const end = outline.root === NO_NODE ? 0 : outline.after(outline.root);
  for (let node = 0; node < end; node++) {
    if (outline.kind(node) === Kind.Plain && OPENER.test(outline.slice(node)))
      found.push({ from: outline.start(node), to: outline.end(node) });
  }
  return found;
}

/** Whether YAML has ended a plain scalar inside an action, or between the bounds of a condition or loop. */
export function cutsActions(text: string, outlines: readonly YamlOutline[]): boolean {
  const scalars = outlines.flatMap(plainScalarsWithOpeners);
  if (scalars.length === 0) return false;
  const blocks = new Blocks(withRoles(text, findActions(text)));
  return scalars.some(({ from, to }) =>
    startingIn(blocks.actions, from, to).some((action) => {
      const block = blocks.blockOf(action);
      if (block) return block.from < from || block.to > to;
      return action.to > to && text[action.from - 1] !== "$" && !hasBreak(text.slice(action.from, action.to));
    }),
  );
}

/** Whether a text has any action that is more than a placeholder. */
export const hasStatements = (text: string): boolean =>
  withRoles(text, findActions(text)).some(({ role }) => role !== "output");
