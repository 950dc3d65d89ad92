/** A value as a document of its own. */
import { positionOf } from "../model/provenance/anchors/order.js";
import { copyOf } from "../model/provenance/copy.js";
import { overwriteSlot } from "../model/provenance/editing/changes.js";
import { noteOf } from "../model/provenance/slots/note.js";
import { carry, ownEntry } from "../model/provenance/slots/tag-and-spelling.js";
import type { Held, Slot } from "../model/values/slot.js";
import { lineBreakOf } from "../parse/lines.js";
import type { Outline } from "../parse/outline.js";
import { SourceText } from "../parse/source-text.js";
import { lendHabits } from "../serialize/habits.js";
import type { Codec } from "./codec.js";
import type { Tree } from "./tree.js";

/** The slot that takes a member elsewhere. An inherited entry leaves its comments where it is written down. */
export const carryAsOwn = (held: Held): Slot => (noteOf(held.slot).inherited ? ownEntry(held) : carry(held));

/** A text with a null for the value to replace, and with the format, line ends and habits of `outline`. */
export function outlineLike(outline: Outline, codec: Codec): Outline {
  const { format, skeleton, source } = outline;
  const settings = { ...outline.settings, format, mayBeStrict: false, many: false, frontMatter: false };
  const [own] = codec.read(new SourceText(`null${lineBreakOf(skeleton)}`, source.encoding), settings) as [Outline];
  lendHabits(outline, own);
  return own;
}

/** Sets the root to a copy of a slot. The copy knows where it was parsed, and so keeps that text elsewhere. */
export function setRootToCopy({ root }: Tree, { value, note }: Slot): void {
  const copy = copyOf(value, { root, position: positionOf(undefined, undefined) });
  root.journal.run(() => overwriteSlot(root.site, { value: copy, note }, root.journal));
}
