/** Which entry of the base each entry of one side is. */
import { addToList } from "../../../../base/add-to-list.js";
import { matchLines } from "../../../../base/line-matching.js";
import { keepRising, UNMATCHED } from "../../../../base/matching.js";
import {
  type InputCollection,
  type InputEntry,
  type InputLine,
  type InputMember,
  isComment,
} from "../../read/entries.js";

const wordsOfLine = ({ text }: InputLine): string => text.trim();

/**
 * Groups the lines by a member of the base: their owner if that has moved, or else the last member above them that has
 * not. Lines are matched only within a group.
 */
function groupLines(
  { entries }: InputCollection,
  inBase: (member: InputMember) => InputEntry | undefined,
  staying: ReadonlySet<InputEntry | undefined>,
): Map<InputEntry | undefined, InputLine[]> {
  const groups = new Map<InputEntry | undefined, InputLine[]>();
  let above: InputEntry | undefined;
  for (const entry of entries) {
    if (entry.role === "line") {
      const owner = entry.owner && inBase(entry.owner);
      addToList(groups, owner && !staying.has(owner) ? owner : above, entry);
    } else if (staying.has(inBase(entry))) above = inBase(entry);
  }
  return groups;
}

class EntryMatcher {
  readonly origins = new Map<InputEntry, InputEntry>();
  private readonly kept = new Set<InputEntry>();

  run(base: InputCollection, side: InputCollection, matches: readonly number[]): Map<InputEntry, InputEntry> {
    for (const [index, member] of side.members.entries()) {
      const origin = base.members[matches[index] as number];
      if (origin) this.pair(member, origin);
    }
    const staying = new Set<InputEntry | undefined>(keepRising(matches).flatMap((index) => base.members[index] ?? []));
    const oldGroups = groupLines(base, (member) => (this.kept.has(member) ? member : undefined), staying);
    for (const [member, lines] of groupLines(side, (one) => this.origins.get(one), staying)) {
      this.alignLines(oldGroups.get(member) ?? [], lines);
    }
    return this.origins;
  }

  private pair(entry: InputEntry, origin: InputEntry): void {
    this.origins.set(entry, origin);
    this.kept.add(origin);
  }

  /** Pairs equal lines. A comment that stands in the place of another is paired with it too, as an edit of it. */
  private alignLines(olds: readonly InputLine[], lines: readonly InputLine[]): void {
    const matches = matchLines(olds.map(wordsOfLine), lines.map(wordsOfLine));
    const taken = new Set(matches);
    let next = 0;
    for (const [index, line] of lines.entries()) {
      const match = matches[index] as number;
      const oldIndex = match === UNMATCHED ? next : match;
      const old = olds[oldIndex];
      if (!old) continue;
      const isSameLine = match !== UNMATCHED || (!taken.has(next) && this.mayBeEditOf(line, old));
      if (!isSameLine) continue;
      if (!this.wentWithOwner(old, line)) this.pair(line, old);
      next = oldIndex + 1;
    }
  }

  private mayBeEditOf(line: InputLine, old: InputLine): boolean {
    const haveOneOwner = line.owner ? this.origins.get(line.owner) === old.owner && !!old.owner : !old.owner;
    return isComment(line) && isComment(old) && haveOneOwner;
  }

  /** The comment of a new member is new too, even if a deleted one had the same. */
  private wentWithOwner(old: InputLine, line: InputLine): boolean {
    return !!old.owner && !this.kept.has(old.owner) && !!line.owner && !this.origins.has(line.owner);
  }
}

/** Maps each entry of `side` that `base` had to its entry there. `matches` gives the index in `base` of each member. */
export const matchWithBase = (
  base: InputCollection,
  side: InputCollection,
  matches: readonly number[],
): Map<InputEntry, InputEntry> => new EntryMatcher().run(base, side, matches);
