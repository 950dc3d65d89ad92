/** Conditions and loops that begin and end on one line, as in `[a{% if b %}, c{% endif %}]`. */
import { skipSpaces, skipSpacesBack } from "../../../lines.js";
import { startingIn } from "../../../spans.js";
import { isOpeningBracket, type LineShape } from "../../lenient/line-shape.js";
import type { Mask } from "../../lenient/mask.js";
import type { Block, Blocks } from "../blocks.js";
import type { Action } from "../roles.js";

const SYNTAX = /[,[\]{}:#]/g;

/** Whether a block adds members after a quoted one between brackets, so that it cannot be a part of that scalar. */
function followsQuotedMember({ from, to }: Block, line: LineShape, flat: string): boolean {
  const before = skipSpacesBack(flat, from);
  const isAfterMember = /[^ [{,:]["']$|[\]}]$/.test(flat.slice(before - 2, before));
  const endsMember = /[,\]}]/.test(flat.charAt(skipSpaces(flat, to)));
  return isOpeningBracket(line.value[0]) && isAfterMember && endsMember && !flat.slice(from, to).includes("\\");
}

/**
 * Masks each block that lies within `line` as a part of one scalar, so that no edit can separate its ends. Where a
 * block cannot be part of a scalar, its actions are added to `directives`. `flat` is the text with letters for its
 * actions.
 */
export function maskInlineBlocks(
  line: LineShape,
  flat: string,
  blocks: Blocks,
  mask: Mask,
  directives: Set<Action>,
): void {
  let reached = line.from;
  for (const action of startingIn(blocks.actions, line.from, line.to)) {
    const block = blocks.blockOf(action);
    const isNextInlineBlock = block !== undefined && block.from >= reached && block.to <= line.to;
    if (!isNextInlineBlock || directives.has(action)) continue;
    reached = block.to;
    const isBetweenMembers = followsQuotedMember(block, line, flat);
    if (isBetweenMembers) mask.spaces(block.from, block.to);
    if (isBetweenMembers || (block.from < line.valueStart && block.to > line.valueStart)) {
      for (const inner of startingIn(blocks.actions, block.from, block.to)) directives.add(inner);
      continue;
    }
    for (const { index } of flat.slice(block.from, block.to).matchAll(SYNTAX)) {
      mask.letters(block.from + index, block.from + index + 1);
    }
  }
}
