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

  /** The new column of the comment at `offset`, whose column was `old`. `upcoming` is the next member below it. */
  columnFor(offset: number, old: number, upcoming: IndentLevel | undefined): number {
    this.leftmost = Math.min(this.leftmost, old);
    return this.settings.style.comments === "inPlace"
      ? this.inPlace(offset, old, upcoming)
      : this.withMember(offset, upcoming);
  }

  /**
   * A comment that lined up with the member below it still does. Any other keeps its distance to the member that it is
   * in.
   */
  private inPlace(offset: number, old: number, upcoming: IndentLevel | undefined): number {
    const above = upcoming?.oldColumn === old ? upcoming : this.levels.findLast(({ oldColumn }) => oldColumn <= old);
    if (!above) return 0;
    // Where a value is missing or yet to come, the comments stand for it, and move as one.
    const standsForValue = offset < above.vacantUntil && this.leftmost > above.oldColumn;
    if (standsForValue) return above.column + this.settings.step.length + old - this.leftmost;
    const column = above.column + old - above.oldColumn;
    // A comment to the left of an empty key must not end up indented below it, where it would seem to be its value.
    const last = this.levels.at(-1);
    return last && old < last.oldColumn && offset < last.vacantUntil ? Math.min(column, last.column) : column;
  }

  /**
   * A comment belongs to the end of the innermost member above that it is indented into, or else to the next member.
   */
  private withMember(offset: number, upcoming: IndentLevel | undefined): number {
    const owner = this.levels.findLast(
      ({ oldColumn, to, takesComments }) => takesComments && oldColumn < this.leftmost && to <= offset,
    );
    return owner?.innerColumn ?? upcoming?.column ?? 0;
  }
}
