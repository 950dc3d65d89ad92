import type { Span } from "./text-edits.js";

/** The options of a formatter, with defaults filled in. */
export interface FormatSettings {
  /** One level of indentation; "" minifies JSON. */
  readonly step: string;
  /** The columns within which a JSON collection stays on one line; 0 for none. */
  readonly width: number;
  readonly eol: string;
  readonly range: Span | undefined;
}
