/** Merges the lines between members: comments and blank lines. */
import { BOTH_SIDES, Choice, changedSide, mapThree, type Side } from "../conflict.js";
import type { MergedLine } from "../merged.js";
import { type InputLine, type InputMember, isBlankLine, isComment } from "../read/entries.js";
import type { MergedLayout } from "./merged-layout.js";
import type { RowOrChoice } from "./order/one-sided-rows.js";
import { entryOf, hasNewWords, isOnBothSides, type Row, sideOfRow, versionsOf } from "./rows/row.js";
import type { RowTable } from "./rows/row-table.js";

/** The side that has the words which a line is to have; undefined if both changed them, or one deleted them. */
const sideOfWords = (row: Row<InputLine>): Side | undefined =>
  changedSide(mapThree(versionsOf(row), (line) => line?.text.trim()));

const isChangedComment = (each: RowOrChoice | undefined): each is Row<InputLine> =>
  !!each && !(each instanceof Choice) && isComment(entryOf(each)) && BOTH_SIDES.some((side) => hasNewWords(each, side));

function choiceOver(table: RowTable, rows: readonly Row<InputLine>[]): RowOrChoice {
  const { owner } = entryOf(rows.find((row) => entryOf(row).owner) ?? (rows[0] as Row<InputLine>));
  const texts = mapThree(
    table.rows,
    (_, version) => rows.flatMap((row) => row[version]?.text.trim() ?? []).join("\n") || undefined,
  );
  const address = table.addressOf(owner && (table.rowOf(owner) as Row<InputMember>));
  const conflict = table.conflictAt(rows[0] as Row, { ...address, ...texts, part: "comment" });
  const rowsOf = (side: Side): Row[] => rows.flatMap((row) => (row[side] ? [{ [side]: row[side] }] : []));
  return new Choice(conflict, rowsOf("ours"), rowsOf("theirs"));
}

/** Changed lines that follow each other are one comment, so a conflict over one of them is over all. */
export function withCommentChoices(table: RowTable, ordered: readonly RowOrChoice[]): RowOrChoice[] {
  const result: RowOrChoice[] = [];
  let comment: Row<InputLine>[] = [];
  for (const each of [...ordered, undefined]) {
    if (isChangedComment(each)) {
      comment.push(each);
      continue;
    }
    const isDisputed = comment.some((row) => sideOfWords(row) === undefined);
    for (const one of isDisputed ? [choiceOver(table, comment)] : comment) result.push(one);
    if (each) result.push(each);
    comment = [];
  }
  return result;
}

export function mergeLine(row: Row<InputLine>, layout: Pick<MergedLayout, "shifts" | "takesBlankLines">): MergedLine[] {
  const texts = mapThree(versionsOf(row), (line, version) => line && layout.shifts[version](line.before + line.text));
  const side = isOnBothSides(row) ? (changedSide(texts) ?? sideOfWords(row) ?? "ours") : sideOfRow(row);
  const line = row[side] as InputLine;
  if (isBlankLine(line) && !layout.takesBlankLines(side)) return [];
  return [{ role: "line", before: line.before, text: (texts[side] as string).slice(line.before.length) }];
}
