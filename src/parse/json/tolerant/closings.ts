/** Repairs for a bracket that is not closed, where the indentation tells the end of its collection. */
import { faultOn, openBracket } from "../../repair/faults.js";
import type { Line } from "../../repair/line.js";
import { isClosing, missingClosers } from "../../repair/line-tokens.js";
import { insertion } from "../../repair/patched-text.js";
import type { Repair } from "../../repair/search.js";
import { isLastMember, isShort, openerByIndent, startsWithCloser, tokensOf } from "./layout.js";

/** Closes only the innermost bracket of a line whose others are closed below. */
export function innerClosings(line: Line): Repair[] {
  const tokens = tokensOf(line);
  const closers = missingClosers(tokens);
  const last = tokens.at(-1);
  if (!last || closers.length < 2) return [];
  const closer = closers.charAt(0);
  const from = last.type === "," ? last.start : last.end;
  const fault = faultOn(line, openBracket(closer));
  return [`${closer},`, closer].map((text) => ({ patches: [{ from, to: last.end, text }], fault }));
}

/** Closes the line's brackets after the lines that are indented below it. */
export function lateClosings(line: Line): Repair[] {
  const closers = missingClosers(tokensOf(line));
  const last = line.deeperLines().at(-1);
  const token = last && isShort(last) ? tokensOf(last).at(-1) : undefined;
  if (!last || !token || closers === "") return [];
  const fault = faultOn(line, openBracket(closers));
  const from = token.type === "," ? token.start : token.end;
  const endings = isLastMember(last) ? [closers] : [`${closers},`, closers];
  return endings.map((text) => ({ patches: [{ from, to: token.end, text }], fault }));
}

/** Finishes a line that closes only some of the brackets of the line that it lines up with. */
export function furtherClosings(line: Line): Repair[] {
  const opener = startsWithCloser(line) ? openerByIndent(line) : undefined;
  const tokens = tokensOf(line);
  if (opener?.indent !== line.indent || !isShort(opener) || !tokens.every(isClosing)) return [];
  const closers = missingClosers([...tokensOf(opener), ...tokens]);
  const last = tokens.at(-1);
  if (!last || closers === "") return [];
  const patches = [insertion(last.end, isLastMember(line) ? closers : `${closers},`)];
  return [{ patches, fault: faultOn(opener, openBracket(closers)) }];
}
