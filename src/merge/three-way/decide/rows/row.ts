import { mapThree, type Side, type Three, type Version } from "../../conflict.js";
import { mergeLinesCleanly } from "../../line-merge.js";
import { type InputEntry, type InputMember, wholeText } from "../../read/entries.js";

/** One entry in the versions that have it. Those are all members, or all lines. */
export type Row<Kind extends InputEntry = InputEntry> = { [Name in Version]?: Kind | undefined };

/** A member that both sides have. */
export interface SharedMember {
  readonly base: InputMember | undefined;
  readonly ours: InputMember;
  readonly theirs: InputMember;
}

export const entryOf = <Kind extends InputEntry>(row: Row<Kind>): Kind => (row.ours ?? row.theirs ?? row.base) as Kind;

export const isMemberRow = (row: Row): row is Row<InputMember> => entryOf(row).role !== "line";

export const isOnBothSides = (row: Row): boolean => row.ours !== undefined && row.theirs !== undefined;

/** The side that has a row, for a row that only one side has. */
export const sideOfRow = (row: Row): Side => (row.ours ? "ours" : "theirs");

export const isAddedMember = (row: Row): row is Row<InputMember> =>
  !row.base && !isOnBothSides(row) && isMemberRow(row);

/** Whether a side has added a line, or changed more than its white space. */
export function hasNewWords(row: Row, side: Side): boolean {
  const [base, line] = [row.base, row[side]];
  return line?.role === "line" && (base?.role !== "line" || line.text.trim() !== base.text.trim());
}

export const versionsOf = <Kind extends InputEntry>({ base, ours, theirs }: Row<Kind>): Three<Kind | undefined> => ({
  base,
  ours,
  theirs,
});

export const linesMergeCleanly = (members: Three<InputMember>): boolean =>
  mergeLinesCleanly(mapThree(members, wholeText)) !== undefined;
