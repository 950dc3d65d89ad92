/** Merges what the two sides have at one place: what each added, and what it kept though the other deleted it. */
import { addToList } from "../../../base/add-to-list.js";
import { commonOrder } from "../../../document/edit/sorted-place.js";
import { Choice, type Conflict, otherSide, SIDES, type Side } from "../conflict.js";
import { isSameData } from "../read/data.js";
import type { Line, Member } from "../read/entries.js";
import { hasNewComment } from "../read/parts.js";
import { interleave } from "./interleave.js";
import { entryOf, isMemberRow, isOnBothSides, type Row, type Table } from "./table.js";

/** A row that only one side has is copied from there. */
export type Step = Row | Choice<readonly Step[]>;

export type Runs = Record<Side, readonly Row[]>;

/** So few keys are often in order by chance. */
const FEWEST_SORTED_KEYS = 3;

export const isEditedLine = ({ base, ours, theirs }: Row): boolean =>
  [ours, theirs].some((line) => line?.role === "line" && line.text.trim() !== (base as Line | undefined)?.text.trim());

const isAddedMember = (row: Row): row is Row<Member> => !row.base && isMemberRow(row);

export class RunMerger {
  /** The members that both sides deleted, by the last row before them that both kept. */
  private readonly gone = new Map<Row | undefined, Row<Member>[]>();
  /** The members that one side added and the other has elsewhere. */
  private readonly doubled = new Map<Row, Conflict>();
  private keyOrder: ReturnType<typeof commonOrder> | null = null;

  constructor(private readonly table: Table) {
    let previous: Row | undefined;
    for (const row of table.rows.base) {
      if (isOnBothSides(row)) previous = row;
      else if (!row.ours && !row.theirs && isMemberRow(row)) addToList(this.gone, previous, row);
    }
    if (table.type !== "map") this.findDoubled();
  }

  merge(runs: Runs, previous: Row | undefined): Step[] {
    if (runs.ours.length + runs.theirs.length === 0) return [];
    const edited = new Set(SIDES.flatMap((side) => this.editedMembers(runs[side], side)));
    const conflict = this.conflictOverRuns(runs, [...edited, ...(this.gone.get(previous) ?? [])]);
    if (conflict) return [new Choice(conflict, runs.ours, runs.theirs)];
    const hasNewKeys = this.table.type === "map" && SIDES.every((side) => runs[side].some(isAddedMember));
    const kept = {
      ours: this.keptRows(runs.ours, "ours", edited),
      theirs: this.keptRows(runs.theirs, "theirs", edited),
    };
    const isStart = this.table.isTop && previous === undefined;
    const rows = interleave(kept, { isStart, compare: hasNewKeys ? this.sorting() : undefined });
    return this.withChoices(rows, edited);
  }

  /** An array would have the same item twice, or two of one name. One that had it before may well have it again. */
  private findDoubled(): void {
    const { table } = this;
    if (!SIDES.some((side) => table.rows[side].some(isAddedMember))) return;
    const old = new Set(table.membersIn("base").map((member) => table.identityOf(member, "base")));
    const conflicts = new Map<string, Conflict>();
    for (const side of SIDES) {
      const other = otherSide(side);
      const unshared = table
        .membersIn(other)
        .filter((member) => table.rowOf(member).base || !table.rowOf(member)[side]);
      const others = new Map(unshared.map((member) => [table.identityOf(member, other), member]));
      for (const row of table.rows[side].filter(isAddedMember)) {
        const identity = table.identityOf(row[side] as Member, side);
        if (isOnBothSides(row) || old.has(identity) || !others.has(identity)) continue;
        const conflict = conflicts.get(identity) ?? table.conflictOver({ ...row, [other]: others.get(identity) });
        conflicts.set(identity, conflict);
        this.doubled.set(row, conflict);
      }
    }
  }

  /** The members of a run that the other side deleted, and whose data or comments this side changed. */
  private editedMembers(run: readonly Row[], side: Side): Row<Member>[] {
    const commented = new Set(run.filter(isEditedLine).map((row) => (row[side] as Line).owner));
    return run.filter(isMemberRow).filter(({ base, [side]: member }) => {
      return (
        base &&
        member &&
        (commented.has(member) || !isSameData(base, member) || hasNewComment(base, member, "anywhere"))
      );
    });
  }

  /**
   * Both added items here. Or a new member may be an old one that has changed beyond recognition, or has another key,
   * while the other side edited or deleted that.
   */
  private conflictOverRuns(runs: Runs, disputed: readonly Row<Member>[]): Conflict | undefined {
    const { table } = this;
    const added = { ours: runs.ours.filter(isAddedMember), theirs: runs.theirs.filter(isAddedMember) };
    const hasNoKey = (row: Row<Member>, side: Side): boolean =>
      table.type === "array" || (table.type === "stream" && !table.nameOf(table.itemOf(entryOf(row), side)));
    const [oursHasItem, theirsHasItem] = SIDES.map((side) => added[side].some((row) => hasNoKey(row, side)));
    if (oursHasItem && theirsHasItem) return table.conflictOver(undefined);
    const mayHaveBecome = ({ base }: Row<Member>, side: Side, index: number): boolean => {
      const row = added[side][Math.min(index, added[side].length - 1)];
      return !!row && (hasNoKey(row, side) || isSameData(base as Member, entryOf(row)));
    };
    const old = disputed.find((row, index) => SIDES.some((side) => !row[side] && mayHaveBecome(row, side, index)));
    return old && table.conflictOver(old);
  }

  /** What the other side deleted goes, unless this side edited it. */
  private keptRows(run: readonly Row[], side: Side, edited: ReadonlySet<Row>): Row[] {
    return run.filter((row) => !row.base || edited.has(this.subjectOf(row, side)) || isEditedLine(row));
  }

  /** The member that a row is, or is a comment of. */
  private subjectOf(row: Row, side: Side): Row {
    const entry = row[side];
    return entry?.role === "line" && entry.owner ? this.table.rowOf(entry.owner) : row;
  }

  /** Puts each member that is in conflict into a choice, with its comments. */
  private withChoices(rows: readonly Row[], edited: ReadonlySet<Row>): Step[] {
    const steps: Step[] = [];
    const rowsOf = new Map<Row, Row[]>();
    for (const row of rows) {
      const side = row.ours ? "ours" : "theirs";
      const subject = this.subjectOf(row, side);
      if (!edited.has(subject) && !this.doubled.has(subject)) steps.push(row);
      else {
        const isFirst = !rowsOf.has(subject);
        addToList(rowsOf, subject, row);
        if (isFirst) steps.push(this.choiceOver(subject as Row<Member>, side, rowsOf.get(subject) as Row[]));
      }
    }
    return steps;
  }

  private choiceOver(subject: Row<Member>, side: Side, rows: readonly Row[]): Step {
    const conflict = this.doubled.get(subject) ?? this.table.conflictOver(subject);
    return side === "ours" ? new Choice(conflict, rows, []) : new Choice(conflict, [], rows);
  }

  /** The order that both sides keep their keys in, if they do. */
  private sorting(): ReturnType<typeof commonOrder> {
    const { table } = this;
    const isTelling = table.membersIn("base").length >= FEWEST_SORTED_KEYS;
    if (this.keyOrder === null)
      this.keyOrder = isTelling ? commonOrder(table.keysIn("ours"), table.keysIn("theirs")) : undefined;
    return this.keyOrder;
  }
}
