/**
 * The order of a collection's rows. Those that both sides have are its spine. Between two of them, each side may have
 * one-sided rows, which the other lacks:
 *
 *     base    a  b  c
 *     ours    a  X  b  c          the spine is a, c. Between them we have X, and b too, since they deleted it
 *     theirs  a  c  Y             after c they have Y
 */
import { BOTH_SIDES, Choice, type Conflict, mapThree, type Side } from "../../conflict.js";
import { mergeLinesCleanly, toLines } from "../../line-merge.js";
import { type InputMember, isBlankLine, wholeText } from "../../read/entries.js";
import { withCommentChoices } from "../comments.js";
import { entryOf, isMemberRow, isOnBothSides, type Row } from "../rows/row.js";
import type { RowTable } from "../rows/row-table.js";
import { OneSidedMerger, type RowOrChoice } from "./one-sided-rows.js";

/**
 * The one-sided rows of a side. Each stays with the row of the spine before it or the one after it, in case those move.
 */
class RowsOfOneSide {
  private readonly after = new Map<Row | undefined, Row[]>();
  private readonly before = new Map<Row | undefined, Row[]>();

  constructor(
    table: RowTable,
    private readonly side: Side,
  ) {
    let previous: Row | undefined;
    let oneSided: Row[] = [];
    for (const row of [...table.rows[side], undefined]) {
      if (row && !isOnBothSides(row)) oneSided.push(row);
      else {
        const cut = row ? oneSided.findLastIndex((one) => !this.leadsUpTo(one, row)) + 1 : 0;
        this.after.set(previous, oneSided.slice(0, cut));
        this.before.set(row, oneSided.slice(cut));
        [previous, oneSided] = [row, []];
      }
    }
  }

  /** `undefined` stands for the start and the end. */
  between(previous: Row | undefined, next: Row | undefined): Row[] {
    return [...(this.after.get(previous) ?? []), ...(this.before.get(next) ?? [])];
  }

  /**
   * Whether `row` stays with `next`. A member takes its comments along, and one that both sides added also the new
   * lines above it.
   */
  private leadsUpTo(row: Row, next: Row): boolean {
    const line = row[this.side];
    if (line?.role !== "line" || line.isBelowOwner) return false;
    const entry = next[this.side];
    const member = entry?.role === "line" ? entry.owner : entry;
    return line.owner ? line.owner === member : !next.base && !row.base;
  }
}

const areSame = <T>(a: readonly T[], b: readonly T[]): boolean => a.every((one, index) => one === b[index]);

/** The spine with the moves of both sides; undefined if those get in each other's way. */
function mergeSpines(table: RowTable, spines: Record<Side, Row[]>): Row[] | undefined {
  const kept = mapThree(table.rows, (rows) => rows.filter((row) => row.base && isOnBothSides(row)));
  const members = mapThree(kept, (rows) => rows.filter(isMemberRow));
  // Comments count at first, since they alone show a move past members that the other side deleted.
  for (const { base, ours, theirs } of [kept, members]) {
    if (areSame(theirs, base) || areSame(theirs, ours)) return spines.ours;
    if (areSame(ours, base)) return spines.theirs;
  }
  // Both sides moved rows, so the orders are merged as texts with a line for each row.
  const numbers = new Map(spines.ours.map((row, number) => [row, `\n${number}`]));
  const merged = mergeLinesCleanly(mapThree(table.rows, (rows) => rows.map((row) => numbers.get(row) ?? "").join("")));
  const lines = toLines(merged ?? "");
  const hasEachOnce = lines.length === numbers.size && new Set(lines).size === numbers.size;
  return hasEachOnce ? lines.map((line) => spines.ours[Number(line)] as Row) : undefined;
}

/** Two orders as one list, with a choice for the part in which they differ. */
function eitherOrder(table: RowTable, ours: readonly RowOrChoice[], theirs: readonly RowOrChoice[]): RowOrChoice[] {
  const start = ours.findIndex((each, index) => each !== theirs[index]);
  let end = 0;
  while (ours.at(-end - 1) === theirs.at(-end - 1)) end++;
  const middle = (ordered: readonly RowOrChoice[]): RowOrChoice[] => ordered.slice(start, ordered.length - end);
  const choice = new Choice({ ...table.conflictOver(undefined), part: "order" }, middle(ours), middle(theirs));
  return [...ours.slice(0, start), choice, ...ours.slice(ours.length - end)];
}

/**
 * The side that gave a stream a header. Whether that is about the file or its first document cannot be known, so it is
 * a conflict if the other side puts another document first.
 */
function sideWithNewHeader({ rows }: RowTable): Side | undefined {
  const hasHeader = (member: InputMember | undefined): boolean => /^\s*#/.test(member ? wholeText(member) : "");
  return BOTH_SIDES.find((side) => {
    const first = rows[side][0] as Row<InputMember> | undefined;
    const isStillFirst = first !== undefined && first === rows.base[0] && isOnBothSides(first);
    return isStillFirst && hasHeader(first[side]) && !hasHeader(first.base);
  });
}

/**
 * When each side deletes a member, a blank line can end up after another, or at the start or the end. It is dropped
 * unless a side had it so.
 */
function withoutStrayBlanks({ rows }: RowTable, ordered: readonly RowOrChoice[]): RowOrChoice[] {
  const isBlank = (each: RowOrChoice | undefined): boolean =>
    !!each && !(each instanceof Choice) && isBlankLine(entryOf(each));
  const followsNoText = (all: readonly RowOrChoice[], index: number): boolean => index === 0 || isBlank(all[index - 1]);
  const didSoBefore = new Set<RowOrChoice>(
    BOTH_SIDES.flatMap((side) => rows[side].filter((_, index) => followsNoText(rows[side], index))),
  );
  const kept = ordered.filter(
    (each, index) => !isBlank(each) || !followsNoText(ordered, index) || didSoBefore.has(each),
  );
  const endsInBlank = BOTH_SIDES.some((side) => isBlank(rows[side].at(-1)));
  return endsInBlank ? kept : kept.slice(0, kept.findLastIndex((each) => !isBlank(each)) + 1);
}

export function orderRows(table: RowTable, disputes: ReadonlyMap<Row, Conflict>): RowOrChoice[] {
  const [ours, theirs] = BOTH_SIDES.map((side) => new RowsOfOneSide(table, side)) as [RowsOfOneSide, RowsOfOneSide];
  const merger = new OneSidedMerger(table, disputes);
  const along = (spine: readonly Row[]): RowOrChoice[] => {
    const ordered = [...spine, undefined].flatMap((next, index) => {
      const previous = spine[index - 1];
      const oneSided = { ours: ours.between(previous, next), theirs: theirs.between(previous, next) };
      return [...merger.merge(oneSided, previous), ...(next ? [next] : [])];
    });
    return withCommentChoices(table, withoutStrayBlanks(table, ordered));
  };
  const spines = { ours: table.rows.ours.filter(isOnBothSides), theirs: table.rows.theirs.filter(isOnBothSides) };
  const spine = mergeSpines(table, spines);
  if (!spine) return eitherOrder(table, along(spines.ours), along(spines.theirs));
  const ordered = along(spine);
  const side = table.type === "stream" ? sideWithNewHeader(table) : undefined;
  const headed = side && table.rows[side][0];
  if (!headed || ordered[0] === headed) return ordered;
  const headerFirst = [headed, ...ordered.filter((each) => each !== headed)];
  return side === "ours" ? eitherOrder(table, headerFirst, ordered) : eitherOrder(table, ordered, headerFirst);
}
