import { hasBreak, indentBefore } from "../../parse/lines.js";
import { NO_NODE } from "../../parse/nodes.js";
import type { Outline } from "../../parse/outline.js";
import { type KeyStyle, keyStyleOf, memberIndent } from "../habits.js";

/** The collection whose members are being written. */
export interface Frame {
  /** Whether it has brackets and commas. */
  readonly isFlow: boolean;
  readonly isMap: boolean;
  /** In YAML, the column of the nearest block collection's members; -1 outside any. */
  readonly column: number;
  /** Its node and those of its members, unless it is printed anew. */
  readonly node: number;
  readonly children: readonly number[];
  readonly parent: Frame | undefined;
}

/** What a document's root value stands in. */
export const TOP: Frame = { isFlow: false, isMap: false, column: -1, node: NO_NODE, children: [], parent: undefined };

/** The style of the frame's own keys. Between brackets, a new map takes that of the map around it. */
export function keyStyleIn(frame: Frame | undefined, outline: Outline): KeyStyle | undefined {
  if (!frame) return undefined;
  if (frame.isMap && frame.children.length > 0) return keyStyleOf(outline, frame.node, frame.children);
  return frame.parent?.isFlow ? keyStyleIn(frame.parent, outline) : undefined;
}

/** The indentation for a new value in place of `node`; undefined if it must stay on one line. */
export function indentAt(outline: Outline, node: number, frame: Frame): string | undefined {
  if (frame !== TOP) return frame.isFlow ? memberIndent(outline, node, frame.node) : undefined;
  // A root without members shows no layout, so any line break in its file counts.
  const isBare = !outline.hasChildren(node) && !outline.settings.many;
  if (!hasBreak(isBare ? String(outline.skeleton) : outline.slice(node))) return undefined;
  return indentBefore(outline.skeleton, outline.start(node)) ?? "";
}
