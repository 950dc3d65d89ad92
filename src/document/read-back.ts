/** Reading a document's output again, to check it or to tell how a value is written. */

import { withinEngineLimits } from "../base/errors.js";
import type { PathStep } from "../base/path.js";
import { placeOf } from "../model/provenance/slots/note.js";
import { chosenStyleOf } from "../model/provenance/slots/tag-and-spelling.js";
import { equalValues } from "../model/values/equal.js";
import type { Site } from "../model/values/slot.js";
import type { Outline, Outlines } from "../parse/outline.js";
import { SourceText } from "../parse/source-text.js";
import { refuseFor, refuseIfStillBroken } from "../serialize/broken.js";
import type { Output } from "../serialize/output.js";
import { isUnchanged } from "../serialize/plan/members.js";
import type { Codec } from "./codec.js";
import type { Tree } from "./tree.js";

/** The outlines of a text that was written for `outline`, read with the same settings. */
export function readBack(codec: Codec, { source, settings }: Outline, text: string): Outlines {
  return codec.read(new SourceText(text, source.encoding, source.filename), settings) as [Outline, ...Outline[]];
}

/**
 * Refuses the output for a broken text if it does not read as the document's values. The meaning of a broken line is
 * guessed from the lines around it, so an edit of those can change the guess.
 */
export function refuseIfMisread(codec: Codec, { outline, root }: Tree, output: Output): void {
  const fault = outline.faults.find(({ code }) => code !== "INVALID_ALIAS");
  if (!fault) return;
  const text = output.toString();
  if (text === outline.text.slice(outline.from, outline.textEnd)) return;
  const [written] = readBack(codec, outline, text);
  if (!withinEngineLimits(() => equalValues(written.rootValue(), root.value, "unordered"))) refuseFor(outline, fault);
  refuseIfStillBroken(outline, output.mended, written);
}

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
