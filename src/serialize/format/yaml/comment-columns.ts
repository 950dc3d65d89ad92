import type { FormatSettings } from "../settings.js";
import type { IndentLevel } from "./parts.js";

/** The new column of each comment that has a line of its own between members. */
export class CommentColumns {
  /** The least old column among the comments since the last content. */
  private leftmost = Infinity;

  constructor(
    /** The chain of members before the comment, outermost first. */
    private readonly levels: readonly IndentLevel[],
    private readonly settings: FormatSettings,
  ) {}

  passContent(): void {
    this.leftmost = Infinity;
  }

  columnFor(offset: number, old: number, upcoming: IndentLevel | undefined): number {
    this.leftmost = Math.min(this.leftmost, old);
    return this.settings.style.comments === "inPlace"
      ? this.inPlace(offset, old, upcoming)
      : this.withMember(offset, upcoming);
  }

  /** It lines up with the member below it, or keeps its distance to the nearest member above. */
  private inPlace(offset: number, old: number, upcoming: IndentLevel | undefined): number {
    const above = upcoming?.oldColumn === old ? upcoming : this.levels.findLast(({ oldColumn }) => oldColumn <= old);
    if (!above) return 0;
    // Where a value is missing or yet to come, the comments stand for it, and move as one.
    const standsForValue = offset < above.vacantUntil && this.leftmost > above.oldColumn;
    if (standsForValue) return above.column + this.settings.step.length + old - this.leftmost;
    const column = above.column + old - above.oldColumn;
    // One that was not indented below an empty key must not come to be.
    const last = this.levels.at(-1);
    return last && old < last.oldColumn && offset < last.vacantUntil ? Math.min(column, last.column) : column;
  }

  /** It ends the innermost finished member that it is indented into, or else it goes with the next. */
  private withMember(offset: number, upcoming: IndentLevel | undefined): number {
    const owner = this.levels.findLast(
      ({ oldColumn, to, takesComments }) => takesComments && oldColumn < this.leftmost && to <= offset,
    );
    return owner?.innerColumn ?? upcoming?.column ?? 0;
  }
}
