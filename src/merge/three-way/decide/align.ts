/** Which entry of the base each entry of one side is. */
import { addToList } from "../../../base/add-to-list.js";
import { matchLines } from "../../../base/line-matching.js";
import { keepRising, UNMATCHED } from "../../../base/matching.js";
import { type Collection, type Entry, isComment, type Line, type Member } from "../read/entries.js";

const wordsOf = ({ text }: Line): string => text.trim();

/** Lines by the member that they stay with: their owner if that has moved, or else the last one above that has not. */
function groupLines(
  { entries }: Collection,
  inBase: (member: Member) => Entry | undefined,
  staying: ReadonlySet<Entry | undefined>,
): Map<Entry | undefined, Line[]> {
  const groups = new Map<Entry | undefined, Line[]>();
  let above: Entry | undefined;
  for (const entry of entries) {
    if (entry.role === "line") {
      const owner = entry.owner && inBase(entry.owner);
      addToList(groups, owner && !staying.has(owner) ? owner : above, entry);
    } else if (staying.has(inBase(entry))) above = inBase(entry);
  }
  return groups;
}

class Aligner {
  readonly origins = new Map<Entry, Entry>();
  private readonly kept = new Set<Entry>();

  run(base: Collection, side: Collection, matches: readonly number[]): Map<Entry, Entry> {
    for (const [index, member] of side.members.entries()) {
      const origin = base.members[matches[index] as number];
      if (origin) this.pair(member, origin);
    }
    const staying = new Set<Entry | undefined>(keepRising(matches).flatMap((index) => base.members[index] ?? []));
    const oldGroups = groupLines(base, (member) => (this.kept.has(member) ? member : undefined), staying);
    for (const [member, lines] of groupLines(side, (one) => this.origins.get(one), staying)) {
      this.alignLines(oldGroups.get(member) ?? [], lines);
    }
    return this.origins;
  }

  private pair(entry: Entry, origin: Entry): void {
    this.origins.set(entry, origin);
    this.kept.add(origin);
  }

  /** Equal lines are the same. So is a comment that stands in the place of another, which has then been edited. */
  private alignLines(olds: readonly Line[], lines: readonly Line[]): void {
    const matches = matchLines(olds.map(wordsOf), lines.map(wordsOf));
    const taken = new Set(matches);
    let next = 0;
    for (const [index, line] of lines.entries()) {
      const match = matches[index] as number;
      const old = olds[match === UNMATCHED ? next : match];
      if (!old || (match === UNMATCHED && (taken.has(next) || !this.mayBeEditOf(line, old)))) continue;
      if (!this.wentWithOwner(old, line)) this.pair(line, old);
      next = (match === UNMATCHED ? next : match) + 1;
    }
  }

  private mayBeEditOf(line: Line, old: Line): boolean {
    const haveOneOwner = line.owner ? this.origins.get(line.owner) === old.owner && !!old.owner : !old.owner;
    return isComment(line) && isComment(old) && haveOneOwner;
  }

  /** The comment of a new member is new too, even if a deleted one had the same. */
  private wentWithOwner(old: Line, line: Line): boolean {
    return !!old.owner && !this.kept.has(old.owner) && !!line.owner && !this.origins.has(line.owner);
  }
}

/** For the entries of `side` that `base` had, that entry. `matches` tells it for the members. */
export const align = (base: Collection, side: Collection, matches: readonly number[]): Map<Entry, Entry> =>
  new Aligner().run(base, side, matches);
