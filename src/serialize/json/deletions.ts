/**
 * Deleting a key in every record is the commonest rewrite. Where a collection has only lost members and the text around
 * them is regular, cutting them out gives what a plan would, at a fraction of the cost.
 */
import { changesLines } from "../../model/provenance/slots/note.js";
import { hasBreak } from "../../parse/lines.js";
import type { Outline } from "../../parse/outline.js";
import type { Span } from "../../parse/spans.js";
import type { Frame } from "../plan/frame.js";
import type { Member } from "../plan/members.js";

const REGULAR_SEPARATOR = /^,(?: ?|\r?\n[ \t]*)$/;

/** Whether all members stand apart in the same simple way, and the first and last are laid out like the rest. */
function isRegular(outline: Outline, { node, children }: Frame): boolean {
  const text = outline.skeleton;
  const [first = 0, second = 0] = children;
  const separator = text.slice(outline.end(first), outline.memberStart(second, node));
  if (!REGULAR_SEPARATOR.test(separator)) return false;
  for (let index = 2; index < children.length; index++) {
    const from = outline.end(children[index - 1] as number);
    const to = outline.memberStart(children[index] as number, node);
    if (to - from !== separator.length || !text.startsWith(separator, from)) return false;
  }
  const opening = text.slice(outline.start(node) + 1, outline.memberStart(first, node));
  const closing = text.slice(outline.end(children.at(-1) as number), outline.end(node) - 1);
  if (!hasBreak(separator)) return opening.length <= 1 && !hasBreak(opening) && (closing === "" || closing === " ");
  return `,${opening}` === separator && closing[0] === separator[1] && REGULAR_SEPARATOR.test(`,${closing}`);
}

/** The stretches to cut, in order; undefined if the collection needs a plan. */
export function findDeletions(members: readonly Member[], frame: Frame, outline: Outline): Span[] | undefined {
  const { node, children } = frame;
  const hasOnlyLost = members.length > 0 && members.length < children.length;
  if (outline.format !== "json" || outline.faults.length > 0 || !hasOnlyLost) return undefined;
  const cuts: Span[] = [];
  let next = 0;
  for (const { node: kept, note } of members) {
    const index = children.indexOf(kept, next);
    if (index < 0 || note.moved || changesLines(note)) return undefined;
    if (index > next) {
      cuts.push({ from: outline.memberStart(children[next] as number, node), to: outline.memberStart(kept, node) });
    }
    next = index + 1;
  }
  if (next < children.length) {
    cuts.push({ from: outline.end(children[next - 1] as number), to: outline.end(children.at(-1) as number) });
  }
  return isRegular(outline, frame) ? cuts : undefined;
}
