/** The members that only one side has, and that are in conflict with what the other side did. */
import { type Conflict, otherSide, SIDES, type Side } from "../conflict.js";
import { isSameData } from "../read/data.js";
import { isComment, type Member } from "../read/entries.js";
import { hasNewComment } from "../read/parts.js";
import type { AnchorDisputes } from "./anchors.js";
import { hasNewWords, isAddedMember, isMemberRow, isOnBothSides, type Row } from "./row.js";
import type { Table } from "./table.js";

/** The members that the other side deleted, and whose data or comments this side changed. */
function editedIn({ rows }: Table, side: Side): Row<Member>[] {
  const newLines = rows[side].filter((row) => hasNewWords(row, side)).map((row) => row[side]);
  const commented = new Set(newLines.filter(isComment).map(({ owner }) => owner));
  const isEdited = (base: Member, member: Member): boolean =>
    commented.has(member) || !isSameData(base, member) || hasNewComment(base, member, "anywhere");
  const leftOver = rows[side].filter(isMemberRow).filter((row) => !isOnBothSides(row));
  return leftOver.filter((row) => row.base && isEdited(row.base, row[side] as Member));
}

/**
 * The items that one side added and the other has elsewhere, each with that other. An array would have them twice, or
 * two of one name. One that had such an item before may well have it again.
 */
function doubledIn(table: Table, side: Side): [Row<Member>, Member][] {
  const other = otherSide(side);
  const added = table.rows[side].filter(isAddedMember);
  if (table.type === "map" || added.length === 0) return [];
  const old = new Set(table.membersIn("base").map((member) => table.identityOf(member, "base")));
  const candidates = table.membersIn(other).filter((member) => table.rowOf(member).base || !table.rowOf(member)[side]);
  const others = new Map(candidates.map((member) => [table.identityOf(member, other), member]));
  return added.flatMap((row): [Row<Member>, Member][] => {
    const identity = table.identityOf(row[side] as Member, side);
    const double = old.has(identity) ? undefined : others.get(identity);
    return double ? [[row, double]] : [];
  });
}

export function findDisputes(table: Table, anchors: AnchorDisputes): Map<Row, Conflict> {
  const disputes = new Map<Row, Conflict>();
  for (const side of SIDES) {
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
