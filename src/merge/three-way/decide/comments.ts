/** Merges the lines between members: comments and blank lines. */
import { Choice, changedSide, mapThree, SIDES, type Side } from "../conflict.js";
import type { MergedLine } from "../merged.js";
import { isBlankLine, isComment, type Line, type Member } from "../read/entries.js";
import type { Frame } from "./frame.js";
import { entryOf, hasNewWords, isOnBothSides, type Row, sideOfRow, versionsOf } from "./row.js";
import type { Step } from "./runs.js";
import type { Table } from "./table.js";

/** The side that has the words which a line is to have; undefined if both changed them, or one deleted them. */
const sideOfWords = (row: Row<Line>): Side | undefined =>
  changedSide(mapThree(versionsOf(row), (line) => line?.text.trim()));

const isChangedComment = (step: Step | undefined): step is Row<Line> =>
  !!step && !(step instanceof Choice) && isComment(entryOf(step)) && SIDES.some((side) => hasNewWords(step, side));

function choiceOver(table: Table, rows: readonly Row<Line>[]): Step {
  const { owner } = entryOf(rows.find((row) => entryOf(row).owner) ?? (rows[0] as Row<Line>));
  const texts = mapThree(
    table.rows,
    (_, version) => rows.flatMap((row) => row[version]?.text.trim() ?? []).join("\n") || undefined,
  );
  const place = table.placeOf(owner && (table.rowOf(owner) as Row<Member>));
  const conflict = table.conflictAt(rows[0] as Row, { ...place, ...texts, part: "comment" });
  const rowsOf = (side: Side): Row[] => rows.flatMap((row) => (row[side] ? [{ [side]: row[side] }] : []));
  return new Choice(conflict, rowsOf("ours"), rowsOf("theirs"));
}

/** Changed lines that follow each other are one comment, so a conflict over one of them is over all. */
export function withCommentChoices(table: Table, steps: readonly Step[]): Step[] {
  const result: Step[] = [];
  let comment: Row<Line>[] = [];
  for (const step of [...steps, undefined]) {
    if (isChangedComment(step)) {
      comment.push(step);
      continue;
    }
    const isDisputed = comment.some((row) => sideOfWords(row) === undefined);
    for (const one of isDisputed ? [choiceOver(table, comment)] : comment) result.push(one);
    if (step) result.push(step);
    comment = [];
  }
  return result;
}

export function mergeLine(row: Row<Line>, frame: Pick<Frame, "shifts" | "takesBlankLines">): MergedLine[] {
  const texts = mapThree(versionsOf(row), (line, version) => line && frame.shifts[version](line.before + line.text));
  const side = isOnBothSides(row) ? (changedSide(texts) ?? sideOfWords(row) ?? "ours") : sideOfRow(row);
  const line = row[side] as Line;
  if (isBlankLine(line) && !frame.takesBlankLines(side)) return [];
  return [{ role: "line", before: line.before, text: (texts[side] as string).slice(line.before.length) }];
}
