import type { Line } from "../../broken/line.js";
import { type LineToken, lineTokens } from "../../broken/line-tokens.js";
import { isMarker } from "./indentation.js";

/** Where the scanner declined a text, and what it had read last. */
export interface ScannerStop {
  readonly offset: number;
  readonly memberStart: number;
  /** The last scalar that may span lines. */
  readonly scalarStart: number;
  readonly scalarEnd: number;
  /** Where the flow collections start that are open, outermost first. */
  readonly brackets: readonly number[];
}

/** Whether the scanner has read the line as a later line of the last scalar. */
export const continuesScalar = (line: Line, stop: ScannerStop): boolean =>
  line.from > stop.scalarStart && line.start < stop.scalarEnd;

/** Whether the line starts within a bracket that is still open at the stop. */
export const startsInFlow = (line: Line, stop: ScannerStop): boolean => (stop.brackets[0] ?? line.from) < line.from;

export function yamlTokensOf(line: Line, stop: ScannerStop): LineToken[] {
  const start = isMarker(line) ? line.start + "---".length : line.start;
  return lineTokens(line.text, start, line.end, true, startsInFlow(line, stop) ? 1 : 0);
}
