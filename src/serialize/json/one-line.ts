/** How long each collection would be on one line, written as `[1, 2]` and `{ "a": 1 }`. */
import { hasBreak } from "../../parse/lines.js";
import type { Span } from "../text-edits.js";
import { type Atom, BLANK_LINE } from "./atoms.js";

const TAB_WIDTH = 4;

/** The column after `text`, if it is written at `column`. */
export function columnAfter(column: number, text: string): number {
  const lineStart = Math.max(text.lastIndexOf("\n"), text.lastIndexOf("\r")) + 1;
  const line = text.slice(lineStart).replaceAll("\t", " ".repeat(TAB_WIDTH));
  return (lineStart > 0 ? 0 : column) + line.length;
}

/** What stands between two tokens of a collection on one line. */
export function oneLineGap(text: string, previous: Atom, next: Atom): string {
  if (previous.type === "key") return ": ";
  if (previous.type === "open") return text[previous.from] === "{" && next.type !== "close" ? " " : "";
  if (next.type === "close") return text[next.from] === "}" ? " " : "";
  return ", ";
}

/** Whether a comment, a blank line or a string over several lines at `next` must stay on lines of its own. */
function needsLines(text: string, previous: Atom, next: Atom): boolean {
  if (next.type === "comment" || hasBreak(text.slice(next.from, next.to))) return true;
  const isBetweenMembers = previous.type !== "open" && previous.type !== "key" && next.type !== "close";
  return isBetweenMembers && BLANK_LINE.test(text.slice(previous.to, next.from));
}

function isFollowedByComma(text: string, atoms: readonly Atom[], index: number): boolean {
  for (let at = index; at === index || atoms[at]?.type === "comment"; at++) {
    if (text.slice(atoms[at]?.to, atoms[at + 1]?.from).includes(",")) return true;
  }
  return false;
}

/** By opening bracket, with the comma after the collection. Those that cannot be on one line are left out. */
export function oneLineLengths(text: string, atoms: readonly Atom[], range: Span): Map<Atom, number> {
  const lengths = new Map<Atom, number>();
  const open: { bracket: Atom; start: number }[] = [];
  // As if the whole text were on one line.
  let column = 0;
  let lastObstacle = -1;
  for (const [index, atom] of atoms.entries()) {
    const previous = atoms[index - 1];
    if (previous) {
      column += oneLineGap(text, previous, atom).length;
      const isOutOfRange = previous.from < range.from || atom.to > range.to;
      const keepsBreak = isOutOfRange && hasBreak(text.slice(previous.to, atom.from));
      if (keepsBreak || needsLines(text, previous, atom)) lastObstacle = previous.to;
    }
    if (atom.type === "open") open.push({ bracket: atom, start: column });
    column += atom.to - atom.from;
    const closed = atom.type === "close" ? open.pop() : undefined;
    if (closed && lastObstacle <= closed.bracket.from) {
      lengths.set(closed.bracket, column - closed.start + Number(isFollowedByComma(text, atoms, index)));
    }
  }
  return lengths;
}
