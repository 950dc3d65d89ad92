import type { ReadSettings } from "../settings.js";
import type { SourceText } from "../source-text.js";

/** What the documents of one text share while they are read. */
export interface Stream {
  readonly source: SourceText;
  readonly settings: ReadSettings;
  /** The text with LF in place of each lone CR, which keeps every offset. */
  readonly text: string;
  /**
   * The code units of `text`, and then two zeros. A zero in the text is replaced here, so zero always means the end.
   */
  readonly codes: Uint16Array;
  /** The nodes that aliases have added, and the faults found, in the documents that are finished. */
  aliasExpansion: number;
  faultCount: number;
}

/** The start of the line after the one that holds `offset`, or the end, in a stream's text. */
export const afterLine = (text: string, offset: number): number => text.indexOf("\n", offset) + 1 || text.length;
