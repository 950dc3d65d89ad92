/**
 * Merges the one-sided rows between two rows of the spine: what each side added, and what it kept though the other
 * deleted it.
 */
import { addToList } from "../../../../base/add-to-list.js";
import { commonOrder } from "../../../../document/edit/sorted-place.js";
import { BOTH_SIDES, Choice, type Conflict, type Side } from "../../conflict.js";
import { isSameData } from "../../read/data.js";
import { type InputMember, isBlankLine } from "../../read/entries.js";
import { entryOf, hasNewWords, isAddedMember, isMemberRow, isOnBothSides, type Row, sideOfRow } from "../rows/row.js";
import type { RowTable } from "../rows/row-table.js";
import { interleave, type OneSidedRows } from "./interleave.js";

/**
 * A row of the result, or a choice between two lists of rows. A row that only one side has is copied from that side.
 */
export type RowOrChoice = Row | Choice<readonly RowOrChoice[]>;

/** A map counts as sorted only if it has this many keys, since fewer are often in order by chance. */
const FEWEST_SORTED_KEYS = 3;

export class OneSidedMerger {
  /** The members that both sides deleted, by the last row before them that both kept. */
  private readonly gone = new Map<Row | undefined, Row<InputMember>[]>();
  /** The index of each row in the base. */
  private readonly positions: ReadonlyMap<Row, number>;
  private sorting: { readonly compare: ReturnType<typeof commonOrder> } | undefined;

  constructor(
    private readonly table: RowTable,
    private readonly disputes: ReadonlyMap<Row, Conflict>,
  ) {
    this.positions = new Map(table.rows.base.map((row, index) => [row, index]));
    let previous: Row | undefined;
    for (const row of table.rows.base) {
      if (isOnBothSides(row)) previous = row;
      else if (!row.ours && !row.theirs && isMemberRow(row)) addToList(this.gone, previous, row);
    }
  }

  /** `previous` is the row of the spine above these rows. */
  merge(oneSided: OneSidedRows, previous: Row | undefined): RowOrChoice[] {
    const first = oneSided.ours[0] ?? oneSided.theirs[0];
    if (!first) return [];
    const conflict = this.conflictOverAll(oneSided, previous);
    if (conflict) return [new Choice(this.table.conflictAt(first, conflict), oneSided.ours, oneSided.theirs)];
    const haveBothAdded = BOTH_SIDES.every((side) => oneSided[side].some(isAddedMember));
    const compare = haveBothAdded ? this.orderOfKeys() : undefined;
    const pieces = haveBothAdded && !compare ? this.cutAtDeletions(oneSided) : [oneSided];
    const rows = pieces.flatMap(({ ours, theirs }, index) => {
      const kept = { ours: ours.filter((row) => this.isKept(row)), theirs: theirs.filter((row) => this.isKept(row)) };
      return interleave(kept, { isStart: this.table.isTop && !previous && index === 0, compare });
    });
    return this.withChoices(rows);
  }

  /**
   * The conflict that takes in all one-sided rows at a place, if there is one. Both sides may have added items there,
   * whose order nobody has chosen. Or a member that looks new may be an old one, renamed or changed beyond recognition,
   * which the other side edited or deleted.
   */
  private conflictOverAll(oneSided: OneSidedRows, previous: Row | undefined): Conflict | undefined {
    const { table } = this;
    const added = { ours: oneSided.ours.filter(isAddedMember), theirs: oneSided.theirs.filter(isAddedMember) };
    const hasNoName = (row: Row<InputMember>): boolean =>
      table.type === "array" || (table.type === "stream" && !table.nameOf(table.itemOf(entryOf(row), sideOfRow(row))));
    if (BOTH_SIDES.every((side) => added[side].some(hasNoName))) return table.conflictOver(undefined);
    const mayHaveBecome = (old: Row<InputMember>, index: number, side: Side): boolean => {
      const row = old[side] ? undefined : (added[side][index] ?? added[side].at(-1));
      return row !== undefined && (hasNoName(row) || isSameData(old.base as InputMember, entryOf(row)));
    };
    const edited = [...oneSided.ours, ...oneSided.theirs]
      .filter(isMemberRow)
      .filter((row) => row.base && this.disputes.has(row));
    // Scalars that were deleted together, such as a flag and its value, may make sense only together.
    const scalar =
      table.type === "array" && edited.find((row) => !entryOf(row).outline.isCollection(entryOf(row).node));
    if (scalar) return this.disputes.get(scalar);
    const deleted = [...edited, ...(this.gone.get(previous) ?? [])];
    const old = deleted.find((row, index) => BOTH_SIDES.some((side) => mayHaveBecome(row, index, side)));
    return old && table.conflictOver(old);
  }

  /**
   * Cuts the rows into groups that are interleaved one by one. A member or comment that only one side deleted still
   * shows where the additions of both belong:
   *
   *     base  a  b      ours  a  B      theirs  A  b      result  A  B
   */
  private cutAtDeletions(oneSided: OneSidedRows): OneSidedRows[] {
    const indexOf = (row: Row): number | undefined =>
      isBlankLine(entryOf(row)) ? undefined : this.positions.get(this.subjectOf(row));
    const indexes = [...oneSided.ours, ...oneSided.theirs].flatMap((row) => indexOf(row) ?? []).sort((a, b) => a - b);
    const pieces = new Map<number, Record<Side, Row[]>>();
    for (const side of BOTH_SIDES) {
      // An old row has its index in the base as its place, and a new one the midpoint between the old rows around it.
      const places: number[] = [];
      let after = (indexes[0] ?? 0) - 1;
      const placeUpTo = (end: number, before: number): void => {
        while (places.length < end) places.push((after + before) / 2);
      };
      for (const [at, index] of oneSided[side].map(indexOf).entries()) {
        if (index === undefined) continue;
        placeUpTo(at, index);
        places.push(index);
        after = index;
      }
      placeUpTo(oneSided[side].length, (indexes.at(-1) ?? 0) + 1);
      for (const [at, place] of places.entries()) {
        const piece = pieces.get(place) ?? { ours: [], theirs: [] };
        piece[side].push(oneSided[side][at] as Row);
        pieces.set(place, piece);
      }
    }
    return [...pieces].sort(([a], [b]) => a - b).map(([, piece]) => piece);
  }

  /**
   * Whether a one-sided row stays. One that the other side deleted does not, unless it has new words or is in conflict.
   */
  private isKept(row: Row): boolean {
    return !row.base || hasNewWords(row, sideOfRow(row)) || this.disputes.has(this.subjectOf(row));
  }

  /** For a comment of a one-sided member, the row of that member. For any other row, the row itself. */
  private subjectOf(row: Row): Row {
    const entry = entryOf(row);
    const owner = entry.role === "line" && entry.owner && this.table.rowOf(entry.owner);
    return owner && !isOnBothSides(owner) ? owner : row;
  }

  /** Puts each member that is in conflict into a choice, with its comments. */
  private withChoices(rows: readonly Row[]): RowOrChoice[] {
    const groups = new Map<Row, Row[]>();
    for (const row of rows) addToList(groups, this.disputes.has(this.subjectOf(row)) ? this.subjectOf(row) : row, row);
    return [...groups].map(([subject, group]) => {
      const conflict = this.disputes.get(subject);
      if (!conflict) return subject;
      return subject.ours ? new Choice(conflict, group, []) : new Choice(conflict, [], group);
    });
  }

  /** The order that both sides keep their keys in, if they do. */
  private orderOfKeys(): ReturnType<typeof commonOrder> {
    const { table } = this;
    if (table.type !== "map" || table.membersIn("base").length < FEWEST_SORTED_KEYS) return undefined;
    this.sorting ??= { compare: commonOrder(table.keysIn("ours"), table.keysIn("theirs")) };
    return this.sorting.compare;
  }
}
