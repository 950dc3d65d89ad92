import type { Span } from "./text-edits.js";

/** The options of a formatter, with defaults filled in. */
export interface FormatSettings {
  /** One level of indentation; "" minifies JSON. */
  readonly step: string;
  readonly eol: string;
  readonly range: Span | undefined;
}
