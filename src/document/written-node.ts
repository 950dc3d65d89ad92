import type { PathStep } from "../base/path.js";
import { chosenStyleOf } from "../model/provenance/meaning.js";
import { placeOf } from "../model/provenance/note.js";
import type { Site } from "../model/values/slot.js";
import type { Outline } from "../parse/outline.js";
import { isUnchanged } from "../serialize/plan/members.js";
import type { Tree } from "./tree.js";

interface Rereadable {
  readonly tree: Tree;
  reread(): { readonly tree: Tree };
}

/** The node that has the text of the value at `steps`: in the input if that is unchanged, or else in the output. */
export function writtenNode(doc: Rereadable, steps: readonly PathStep[]): [Outline, number] | undefined {
  const site = doc.tree.find(steps);
  if (!site) return undefined;
  const { outline } = doc.tree;
  const place = placeOf(site);
  const isInRestyled = steps.some((_, depth) => chosenStyleOf(doc.tree.find(steps.slice(0, depth)) as Site));
  if (place?.source === outline && !isInRestyled && isUnchanged(site, outline, place.node))
    return [outline, place.node];
  const { tree } = doc.reread();
  const written = tree.find(steps);
  const node = written && placeOf(written)?.node;
  return node === undefined ? undefined : [tree.outline, node];
}
