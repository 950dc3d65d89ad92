/** Comments that both sides changed. */
import { Choice, type Conflict, changedSide, mapThree, type Side } from "../conflict.js";
import { isComment, type Line, type Member } from "../read/entries.js";
import { isEditedLine, type Step } from "./runs.js";
import { entryOf, type Row, type Table, versionsOf } from "./table.js";

/** The side that has the words which a line is to have; undefined if both changed them, or one deleted them. */
export const sideOfWords = (row: Row<Line>): Side | undefined =>
  changedSide(mapThree(versionsOf(row), (line) => line?.text.trim()));

const isChangedComment = (step: Step | undefined): step is Row<Line> =>
  !!step && !(step instanceof Choice) && isComment(entryOf(step)) && isEditedLine(step);

function choiceOver(table: Table, rows: readonly Row<Line>[]): Step {
  const { owner } = entryOf(rows.find((row) => entryOf(row).owner) ?? (rows[0] as Row<Line>));
  const texts = mapThree(
    table.rows,
    (_, version) => rows.flatMap((row) => row[version]?.text.trim() ?? []).join("\n") || undefined,
  );
  const place = table.placeOf(owner && (table.rowOf(owner) as Row<Member>));
  const conflict: Conflict = { ...place, ...texts, part: "comment" };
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
