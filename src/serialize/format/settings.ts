import type { Span } from "../../parse/spans.js";
import type { FormatStyle } from "./styles.js";

/** The options of a formatter, with defaults filled in. */
export interface FormatSettings {
  readonly style: FormatStyle;
  /** One level of indentation; "" minifies JSON. */
  readonly step: string;
  /** The columns within which a collection in brackets stays on one line; 0 for none. */
  readonly width: number;
  readonly eol: string;
  readonly range: Span | undefined;
  /** Where tolerant reading found faults. That text stays as it is. */
  readonly broken: readonly Span[];
}
