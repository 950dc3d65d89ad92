/** Repairs for a bracket that is not closed, where the indentation tells the end of its collection. */
import type { Line } from "../../broken/line.js";
import { isClosing, type LineToken, missingClosers } from "../../broken/line-tokens.js";
import { isShortLine, lineRepair, openBracket, type Repair } from "../../repair/repair.js";
import { isLastMember, jsonTokensOf, openerByIndent, startsWithCloser } from "./layout.js";

/**
 * Blames `opener`, and puts `closers` after the token `last`, or in its place if it is a comma: once for each ending.
 */
function closingsAfter(last: LineToken, opener: Line, closers: string, endings: readonly string[]): Repair[] {
  const from = last.type === "," ? last.start : last.end;
  return endings.map((ending) =>
    lineRepair(opener, openBracket(closers), [{ from, to: last.end, text: closers + ending }]),
  );
}

/** Closes only the innermost bracket of a line whose others are closed below. */
export function innerClosings(line: Line): Repair[] {
  const tokens = jsonTokensOf(line);
  const closers = missingClosers(tokens);
  const last = tokens.at(-1);
  return last && closers.length > 1 ? closingsAfter(last, line, closers.charAt(0), [",", ""]) : [];
}

/** Closes the line's brackets after the lines that are indented below it. */
export function lateClosings(line: Line): Repair[] {
  const closers = missingClosers(jsonTokensOf(line));
  const lastLine = line.deeperLines().at(-1);
  if (closers === "" || !lastLine || !isShortLine(lastLine)) return [];
  const last = jsonTokensOf(lastLine).at(-1);
  return last ? closingsAfter(last, line, closers, isLastMember(lastLine) ? [""] : [",", ""]) : [];
}

/** Finishes a line that closes only some of the brackets of the line that it lines up with, as `}` does after `[{`. */
export function furtherClosings(line: Line): Repair[] {
  const opener = startsWithCloser(line) ? openerByIndent(line) : undefined;
  const tokens = jsonTokensOf(line);
  if (opener?.indent !== line.indent || !isShortLine(opener) || !tokens.every(isClosing)) return [];
  const closers = missingClosers([...jsonTokensOf(opener), ...tokens]);
  const last = tokens.at(-1);
  return last && closers !== "" ? closingsAfter(last, opener, closers, [isLastMember(line) ? "" : ","]) : [];
}
