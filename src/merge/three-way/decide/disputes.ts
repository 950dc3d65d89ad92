/** The members that only one side has, and that are in conflict with what the other side did. */
import { addToList } from "../../../base/add-to-list.js";
import { lineEnd } from "../../../parse/lines.js";
import { BOTH_SIDES, type Conflict, otherSide, type Side } from "../conflict.js";
import { isSameData } from "../read/data.js";
import { type InputMember, isComment } from "../read/entries.js";
import { hasNewComment } from "../read/parts.js";
import type { AnchorDisputes } from "./anchors.js";
import { hasNewWords, isAddedMember, isMemberRow, isOnBothSides, type Row } from "./rows/row.js";
import type { RowTable } from "./rows/row-table.js";

const firstLineOf = ({ outline: { text }, start, to }: InputMember): string =>
  text.slice(start, Math.min(to, lineEnd(text, start)));

/** The members that the other side deleted, and whose data or comments this side changed. */
function editedIn({ rows }: RowTable, side: Side): Row<InputMember>[] {
  const members = rows.base.filter(isMemberRow);
  const newLines = rows[side].filter((row) => hasNewWords(row, side)).map((row) => row[side]);
  const comments = new Map<InputMember | undefined, string[]>();
  for (const { owner, text } of newLines.filter(isComment)) addToList(comments, owner, text);
  return members.filter((row, index) => {
    const [base, member, above] = [row.base as InputMember, row[side], members[index - 1]];
    if (!member || isOnBothSides(row)) return false;
    const [comment] = comments.get(member) ?? [];
    // A new comment that is only the member above, commented out, says nothing about this member.
    const isCommentedOut = above?.base && !above[side] && comment?.includes(firstLineOf(above.base));
    const ownsNewComment = comment !== undefined && !isCommentedOut;
    return ownsNewComment || !isSameData(base, member) || hasNewComment(base, member, "anywhere");
  });
}

/** The items of one side by their name or content, without those that both sides added at the same place. */
function itemsByName(table: RowTable, side: Side): Map<string, InputMember> {
  const own = table.membersIn(side).filter((member) => table.rowOf(member).base || !isOnBothSides(table.rowOf(member)));
  return new Map(own.map((member) => [table.nameOrContentOf(member, side), member]));
}

/**
 * The items that `side` added and that the other side has at another place, each with that double. The merged array
 * would have the item twice, or two of one name. That is no conflict if the base had such an item, or if it is a scalar
 * that both sides added next to other new ones, as the `-e` of `-e A=1` and `-e B=2`.
 */
function doubledIn(table: RowTable, side: Side): [Row<InputMember>, InputMember][] {
  const other = otherSide(side);
  const added = table.rows[side].filter(isAddedMember);
  if (table.type === "map" || added.length === 0) return [];
  const old = new Set(table.membersIn("base").map((member) => table.nameOrContentOf(member, "base")));
  const items = { ours: itemsByName(table, "ours"), theirs: itemsByName(table, "theirs") };
  const hasNewNeighbour = ({ index }: InputMember, one: Side): boolean =>
    [table.membersIn(one)[index - 1], table.membersIn(one)[index + 1]].some(
      (next) =>
        next && isAddedMember(table.rowOf(next)) && !items[otherSide(one)].has(table.nameOrContentOf(next, one)),
    );
  return added.flatMap((row): [Row<InputMember>, InputMember][] => {
    const member = row[side] as InputMember;
    const identity = table.nameOrContentOf(member, side);
    const double = old.has(identity) ? undefined : items[other].get(identity);
    const isScalar = !member.outline.isCollection(member.node);
    if (!double) return [];
    const isPartOfPhrase = isScalar && hasNewNeighbour(member, side) && hasNewNeighbour(double, other);
    return isPartOfPhrase ? [] : [[row, double]];
  });
}

export function findDisputes(table: RowTable, anchors: AnchorDisputes): Map<Row, Conflict> {
  const disputes = new Map<Row, Conflict>();
  for (const side of BOTH_SIDES) {
    for (const row of table.rows[side].filter(isMemberRow)) {
      const conflict = isOnBothSides(row) ? undefined : anchors.conflictIn(row, "all");
      if (conflict) disputes.set(row, conflict);
    }
    for (const row of editedIn(table, side)) if (!disputes.has(row)) disputes.set(row, table.conflictOver(row));
    for (const [row, double] of doubledIn(table, side)) {
      const conflict = disputes.get(table.rowOf(double)) ?? table.conflictOver({ ...row, [otherSide(side)]: double });
      disputes.set(row, conflict);
    }
  }
  return disputes;
}
