import type { CST } from "yaml";
import { isBreak, lineEnd } from "../../lines.js";

/**
 * `yaml` has one code, `MISSING_CHAR`, for a dozen faults, and two of them need correcting. They are known by the token
 * at their offset, which is noted here while the tree is walked. Where several share an offset, these two come first.
 */
export class MissingChars {
  /** The start of each scalar that lacks its closing quote, by the offset of its end. */
  private readonly openQuotes = new Map<number, number>();
  private readonly commentLines = new Set<number>();

  constructor(private readonly text: string) {}

  noteQuoted({ offset, source }: CST.FlowScalar): void {
    const isClosed = source.length > 1 && source.endsWith(source.charAt(0));
    if (!isClosed) this.openQuotes.set(offset + source.length, offset);
  }

  /** `yaml` asks for a space before a comment that is the first of `tokens`, even if the comment starts its line. */
  noteLeadingComment(tokens: readonly CST.SourceToken[] | undefined): void {
    const first = tokens?.[0];
    if (first?.type === "comment" && isBreak(this.text[first.offset - 1])) this.commentLines.add(first.offset);
  }

  /** Where to report the next such error, which `yaml` has put at `offset`. Undefined if it is a false alarm. */
  correct(offset: number): number | undefined {
    if (this.commentLines.delete(offset)) return undefined;
    const quote = this.openQuotes.get(offset);
    this.openQuotes.delete(offset);
    // `yaml` reports an open quote where it gives up, which may be many lines after the one that lacks the quote.
    return quote === undefined ? offset : Math.min(lineEnd(this.text, quote), offset);
  }
}
