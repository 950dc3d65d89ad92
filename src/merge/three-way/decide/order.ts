/**
 * The order of a collection's rows. Those that both sides have are its spine, and between two of them each side has a
 * run of rows that only it has:
 *
 *     base    a  b  c
 *     ours    a  X  b  c          between a and b, our run is X
 *     theirs  a  c  Y             they deleted b, so that is in our run too. Their run after c is Y
 */
import { Choice, mapThree, SIDES, type Side } from "../conflict.js";
import { mergeLinesCleanly, toLines } from "../lines.js";
import { RunMerger, type Step } from "./runs.js";
import { isMemberRow, isOnBothSides, type Row, type Table } from "./table.js";

/** The runs of one side, each cut into what stays after the row before it and what stays before the next. */
class Runs {
  private readonly after = new Map<Row | undefined, Row[]>();
  private readonly before = new Map<Row | undefined, Row[]>();

  constructor(
    table: Table,
    private readonly side: Side,
  ) {
    let previous: Row | undefined;
    let run: Row[] = [];
    for (const row of [...table.rows[side], undefined]) {
      if (row && !isOnBothSides(row)) run.push(row);
      else {
        const cut = row ? run.findLastIndex((one) => !this.leadsUpTo(one, row)) + 1 : 0;
        this.after.set(previous, run.slice(0, cut));
        this.before.set(row, run.slice(cut));
        [previous, run] = [row, []];
      }
    }
  }

  /** `undefined` stands for the start and the end. */
  between(previous: Row | undefined, next: Row | undefined): Row[] {
    return [...(this.after.get(previous) ?? []), ...(this.before.get(next) ?? [])];
  }

  /** A member takes its comments along, and one that both sides added also the blank line above it. */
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
function mergeSpines(table: Table, spines: Record<Side, Row[]>): Row[] | undefined {
  const members = mapThree(table.rows, (rows) =>
    rows.filter((row) => row.base && isOnBothSides(row) && isMemberRow(row)),
  );
  if (areSame(members.theirs, members.base) || areSame(members.theirs, members.ours)) return spines.ours;
  if (areSame(members.ours, members.base)) return spines.theirs;
  const numbers = new Map(spines.ours.map((row, number) => [row, `\n${number}`]));
  const merged = mergeLinesCleanly(mapThree(table.rows, (rows) => rows.map((row) => numbers.get(row) ?? "").join("")));
  const lines = toLines(merged ?? "");
  const hasEachOnce = lines.length === numbers.size && new Set(lines).size === numbers.size;
  return hasEachOnce ? lines.map((line) => spines.ours[Number(line)] as Row) : undefined;
}

/** Two orders as one list, with a choice for the part in which they differ. */
function eitherOrder(table: Table, ours: readonly Step[], theirs: readonly Step[]): Step[] {
  const start = ours.findIndex((step, index) => step !== theirs[index]);
  let end = 0;
  while (ours.at(-end - 1) === theirs.at(-end - 1)) end++;
  const middle = (steps: readonly Step[]): Step[] => steps.slice(start, steps.length - end);
  const choice = new Choice({ ...table.conflictOver(undefined), part: "order" }, middle(ours), middle(theirs));
  return [...ours.slice(0, start), choice, ...ours.slice(ours.length - end)];
}

export function orderRows(table: Table): Step[] {
  const [ourRuns, theirRuns] = SIDES.map((side) => new Runs(table, side)) as [Runs, Runs];
  const merger = new RunMerger(table);
  const along = (spine: readonly Row[]): Step[] =>
    [...spine, undefined].flatMap((next, index) => {
      const previous = spine[index - 1];
      const runs = { ours: ourRuns.between(previous, next), theirs: theirRuns.between(previous, next) };
      return [...merger.merge(runs, previous), ...(next ? [next] : [])];
    });
  const spines = { ours: table.rows.ours.filter(isOnBothSides), theirs: table.rows.theirs.filter(isOnBothSides) };
  const spine = mergeSpines(table, spines);
  return spine ? along(spine) : eitherOrder(table, along(spines.ours), along(spines.theirs));
}
