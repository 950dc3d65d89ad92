/**
 * Decides which gap goes before each member once a collection's members have changed.
 *
 * Members take their own comments along, and gaps stay where they are. Each parsed member that is still there, and
 * was not moved on its own, keeps a position open. The members fill these positions in their new order, so a sort
 * leaves every blank line in place. A member without a position gets a new gap like its neighbours'.
 *
 *     a: 1                        a: 1       position 0, with the gap it had
 *                                 x: 9       new, so it gets a new gap
 *     # Ports       delete b
 *                   add x         # Ports    the gaps before b and before c, merged
 *     b: 2          after a
 *     c: 3                        c: 3       position 2
 */

import type { KeptByMember } from "../../model/provenance/provenance.js";
import { NO_NODE } from "../../parse/nodes.js";
import type { Outline } from "../../parse/outline.js";
import { withoutComma } from "./gap.js";
import { GapMaker } from "./gap-maker.js";
import { type Cell, layoutOf } from "./layout.js";
import type { Member } from "./members.js";
import type { Placement, Plan, Spacing } from "./plan.js";

/** For each member, the node of the first one from there on that was not moved. */
function nextUnmovedNodes(parsed: readonly Member[]): number[] {
  const nodes = new Array<number>(parsed.length);
  let next = Number.POSITIVE_INFINITY;
  for (let index = parsed.length - 1; index >= 0; index--) {
    const member = parsed[index] as Member;
    if (!member.note.moved) next = member.node;
    nodes[index] = next;
  }
  return nodes;
}

/**
 * A live array does not record which item was moved. If all items but one are in their old order, as in `b c d a`, that
 * one is taken as moved and gives up its position. Two neighbours that traded places both keep theirs.
 */
function withoutLoneMovedItem(parsed: Member[]): Member[] {
  const isOutOfOrder = ({ node }: Member, index: number): boolean => node < (parsed[index - 1]?.node ?? NO_NODE);
  const at = parsed[0]?.key === undefined ? parsed.findIndex(isOutOfOrder) : -1;
  if (at < 0) return parsed;
  const rests = [at - 1, at].map((index) => parsed.toSpliced(index, 1));
  const [rest, other] = rests.filter((list) =>
    list.every(({ node }, index) => node > (list[index - 1]?.node ?? NO_NODE)),
  );
  return rest && !other ? rest : parsed;
}

/** The parsed members that keep a position. A moved one does only if it is back between its old neighbours. */
function membersWithPositions(members: readonly Member[]): Member[] {
  const parsed = members.filter(({ node }) => node !== NO_NODE);
  if (!parsed.some(({ note }) => note.moved)) return withoutLoneMovedItem(parsed);
  const nextUnmoved = nextUnmovedNodes(parsed);
  const positioned: Member[] = [];
  let previous = NO_NODE;
  for (const [index, member] of parsed.entries()) {
    const isInOrder = previous < member.node && member.node < (nextUnmoved[index] as number);
    if (member.note.moved && !isInOrder) continue;
    positioned.push(member);
    previous = member.node;
  }
  return positioned;
}

/** Plans the text of a parsed collection that had members, for the members it has now. */
export function arrange(
  members: readonly Member[],
  outline: Outline,
  node: number,
  spacing: Spacing,
  keptComments: KeptByMember | undefined,
): Plan {
  const layout = layoutOf(outline, node);
  const { cells, byNode } = layout;
  const gaps = new GapMaker(outline, node, layout, spacing, keptComments);
  const positioned = membersWithPositions(members);
  const positions = positioned.map((member) => (byNode.get(member.node) as Cell).index);
  const isRising = positions.every((position, index) => index === 0 || position > (positions[index - 1] as number));
  if (!isRising) positions.sort((a, b) => a - b);

  const placements: Placement[] = [];
  let filled = 0;
  let previous = -1;
  // The gap of a position goes before the first member that belongs with it, which may be a new one.
  let isGapUsed = false;
  for (const member of members) {
    const position = positions[filled];
    const cell = byNode.get(member.node);
    const isFirst = placements.length === 0;
    const hasPosition = member === positioned[filled];
    const joinsNext = member.note.joinsNext && position !== undefined;
    if (isGapUsed) {
      placements.push({ gap: gaps.added(position ?? 0, cell), member, cell });
    } else if (hasPosition || isFirst || joinsNext) {
      const gap = position === undefined ? gaps.parsed(0) : gaps.between(previous, position, positions.length);
      placements.push({ gap: isFirst ? withoutComma(gap) : gap, member, cell });
      isGapUsed = true;
    } else {
      placements.push({ gap: gaps.added(previous + 1, cell), member, cell });
    }
    if (hasPosition) {
      filled++;
      previous = position as number;
      isGapUsed = false;
    }
  }

  const lastCell = cells[cells.length - 1] as Cell;
  return {
    placements,
    closing: members.length === 0 ? gaps.emptied() : gaps.closing(previous),
    trailingComma: lastCell.comma >= 0 || gaps.parsed(cells.length).bare !== undefined,
    spacing,
    isReordering: positioned.length === cells.length && members.length === cells.length,
  };
}
