/** A value as a document of its own. */
import { positionOf } from "../model/provenance/anchors/order.js";
import { copyOf } from "../model/provenance/copy.js";
import { write } from "../model/provenance/editing/changes.js";
import type { Slot } from "../model/values/slot.js";
import { lineBreakOf } from "../parse/lines.js";
import type { Outline } from "../parse/outline.js";
import { SourceText } from "../parse/source-text.js";
import { lendHabits } from "../serialize/flow-style.js";
import type { Codec } from "./codec.js";
import type { Tree } from "./tree.js";

/** A text with a null for the value to replace, and with the format, line ends and habits of `outline`. */
export function outlineLike(outline: Outline, codec: Codec): Outline {
  const { format, skeleton, source } = outline;
  const settings = { ...outline.settings, format, mayBeStrict: false, many: false, frontMatter: false };
  const [own] = codec.read(new SourceText(`null${lineBreakOf(skeleton)}`, source.encoding), settings) as [Outline];
  lendHabits(outline, own);
  return own;
}

/** Makes a copy of a slot the root. It still knows where it was parsed, and so goes elsewhere as it was written. */
export function plant({ root }: Tree, { value, note }: Slot): void {
  const copy = copyOf(value, { root, position: positionOf(undefined, undefined) });
  root.journal.run(() => write(root.site, { value: copy, note }, root.journal));
}
