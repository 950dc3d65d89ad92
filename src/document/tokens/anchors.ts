/** Anchors are found among the tokens, since the outline lacks those of a broken line, which a rename must not miss. */
import { withinEngineLimits } from "../../base/errors.js";
import type { PathStep } from "../../base/path.js";
import { NO_NODE } from "../../parse/nodes.js";
import type { Outline } from "../../parse/outline.js";
import { type Range, rangeBetween } from "../positions.js";
import { spansOf } from "./spans.js";

/** A YAML anchor in the input text. The ranges include the `&` and the `*`. */
export interface Anchor {
  readonly name: string;
  /** The entry or item that has the anchor, on its value or on its key. */
  readonly path: PathStep[];
  readonly range: Range;
  /** The aliases that refer to it: those before the next anchor of the same name. */
  readonly aliases: Range[];
}

/** Fills in the paths in one walk. An anchor belongs to the innermost member that has begun before it and not ended. */
function fillPaths(outline: Outline, anchors: readonly Anchor[]): void {
  const path: PathStep[] = [];
  let next = 0;
  const isNextBefore = (offset: number): boolean => (anchors[next]?.range.start.offset ?? offset) < offset;
  const claimUpTo = (offset: number): void => {
    while (isNextBefore(offset)) anchors[next++]?.path.push(...path);
  };
  const visit = (node: number): void => {
    claimUpTo(outline.start(node));
    for (const [step, child] of isNextBefore(outline.end(node)) ? outline.members(node) : []) {
      claimUpTo(outline.memberStart(child, node));
      // As for `pathAt`, what a merge key holds is a part of the map around it.
      if (outline.isMerge(child)) continue;
      path.push(step);
      visit(child);
      path.pop();
    }
    claimUpTo(outline.end(node));
  };
  if (outline.root !== NO_NODE) withinEngineLimits(() => visit(outline.root));
}

export function anchorsOf(outline: Outline): Anchor[] {
  if (outline.format !== "yaml" || !outline.text.slice(outline.from, outline.to).includes("&")) return [];
  const anchors: Anchor[] = [];
  const latest = new Map<string, Anchor>();
  for (const { type, from, to } of spansOf(outline)) {
    if (type !== "anchor" && type !== "alias") continue;
    const name = outline.text.slice(from + 1, to);
    const range = rangeBetween(outline, from, to);
    if (type === "alias") latest.get(name)?.aliases.push(range);
    else if (name !== "") {
      const anchor = { name, path: [], range, aliases: [] };
      anchors.push(anchor);
      latest.set(name, anchor);
    }
  }
  fillPaths(outline, anchors);
  return anchors;
}
