/** Goes down the three versions for as long as both sides changed something, and decides what the result has. */
import type { Outline } from "../../../parse/outline.js";
import { Choice, type Conflict, changedSide, type Maybe, mapThree, SIDES, type Side, type Three } from "../conflict.js";
import { mergeLines } from "../lines.js";
import type { MergedCollection, MergedEntry, MergedMember } from "../merged.js";
import { isSameContent, shapeOf, valueOf } from "../read/data.js";
import {
  collectionOf,
  documentMember,
  entriesOf,
  hasEntries,
  isBlankLine,
  type Line,
  type Member,
} from "../read/entries.js";
import { NO_SHIFT, type Parts } from "../read/parts.js";
import { referencesIn } from "./anchors.js";
import { sideOfWords, withCommentChoices } from "./comments.js";
import { Frame, type Pair } from "./frame.js";
import { mayBeAnother } from "./identity.js";
import { copyMember, MemberMerge } from "./member.js";
import { orderRows } from "./order.js";
import type { Step } from "./runs.js";
import {
  isMemberRow,
  isOnBothSides,
  linesMergeCleanly,
  type Row,
  Table,
  type TableSource,
  versionsOf,
} from "./table.js";

/** What earlier attempts have shown not to merge. */
export interface Caution {
  /** The `id` of each member that is to be a conflict. */
  readonly members: Set<string>;
  readonly anchors: Set<string>;
}

/** The collection whose rows are being merged. */
interface Scene {
  readonly table: Table;
  readonly frame: Pick<Frame, "host" | "shifts" | "isShared" | "agrees" | "before">;
}

const STREAM: Scene["frame"] = {
  host: "ours",
  shifts: { base: NO_SHIFT, ours: NO_SHIFT, theirs: NO_SHIFT },
  isShared: true,
  agrees: () => true,
  before: () => undefined,
};

/** The type of a collection that both sides' entries can go into. */
function commonType({ base, ours, theirs }: Pair): MergedCollection["type"] | undefined {
  if (!hasEntries(ours) || !hasEntries(theirs)) return undefined;
  const filled = [base, ours, theirs].filter((member) => member && shapeOf(member) !== "null") as Member[];
  const [type = "null", another] = new Set(filled.map(shapeOf));
  return another === undefined && type !== "scalar" && filled.every(hasEntries) ? type : undefined;
}

class Merger {
  private readonly anchorConflicts = new Map<string, Conflict>();

  constructor(
    private readonly caution: Caution,
    private readonly eol: string,
  ) {}

  mergeStream(versions: Three<readonly Outline[]>): MergedEntry[] {
    const collections = mapThree(versions, (outlines) => collectionOf(outlines.map(documentMember)));
    const valueIn: TableSource["valueIn"] = (version) => collections[version].members.map(valueOf);
    return this.mergeRows({
      table: new Table({ type: "stream", place: { path: [] }, collections, valueIn }),
      frame: STREAM,
    });
  }

  private mergeRows(scene: Scene): MergedEntry[] {
    // A row that is on both sides of a choice is merged once, so that its own conflicts are counted once.
    const known = new Map<Row, MergedEntry[]>();
    const toEntries = (steps: readonly Step[]): MergedEntry[] =>
      steps.flatMap((step) => {
        if (!(step instanceof Choice))
          return known.get(step) ?? (known.set(step, this.mergeRow(scene, step)).get(step) as MergedEntry[]);
        const [ours, theirs] = SIDES.map((side) =>
          toEntries(step.conflict.part === "order" ? withCommentChoices(scene.table, step[side]) : step[side]),
        );
        return new Choice(step.conflict, ours as MergedEntry[], theirs as MergedEntry[]);
      });
    return toEntries(withCommentChoices(scene.table, this.withAnchorChoices(scene, orderRows(scene.table))));
  }

  private mergeRow(scene: Scene, row: Row): MergedEntry[] {
    if (!isMemberRow(row)) return this.mergeLine(scene, row as Row<Line>);
    return [
      isOnBothSides(row) ? this.mergeMember(scene, row as Pair) : this.copy(scene, row, row.ours ? "ours" : "theirs"),
    ];
  }

  private mergeLine({ frame }: Scene, row: Row<Line>): MergedEntry[] {
    const texts = mapThree(versionsOf(row), (line, version) => line && frame.shifts[version](line.before + line.text));
    const side = isOnBothSides(row) ? (changedSide(texts) ?? sideOfWords(row) ?? "ours") : row.ours ? "ours" : "theirs";
    const line = row[side] as Line;
    if (isBlankLine(line) && !frame.agrees(side)) return [];
    return [{ role: "line", before: line.before, text: (texts[side] as string).slice(line.before.length) }];
  }

  private copy({ frame }: Scene, row: Row<Member>, side: Side): MergedMember {
    return copyMember(row[side] as Member, frame.shifts[side], frame.before(row));
  }

  private mergeMember(scene: Scene, pair: Pair): MergedEntry {
    const { table, frame } = scene;
    const merge = new MemberMerge(pair, frame.shifts, () => table.conflictOver(pair));
    const either = (conflict: Conflict): MergedEntry =>
      new Choice(conflict, [this.copy(scene, pair, "ours")], [this.copy(scene, pair, "theirs")]);
    if (this.caution.members.has(merge.id) || (!merge.sideOfValue && this.isDoubtful(table, pair)))
      return either(merge.conflict());
    const type = commonType(pair);
    const anchor = this.disputedAnchor(pair);
    if (anchor !== undefined && (!type || merge.hasAnchor(anchor)))
      return either(this.conflictOverAnchor(anchor, table, pair));
    const goesDown =
      type && (!merge.sideOfValue || anchor !== undefined || (merge.sideOfValue !== frame.host && !frame.isShared));
    const value = goesDown ? this.mergeCollection(scene, pair, type, merge.parts) : merge.mergeWholeValue();
    return merge.finish(value, frame.before(pair), frame.isShared ? undefined : frame.host);
  }

  /** Whether one side may have replaced the item that the other edited. */
  private isDoubtful(table: Table, { base, ours, theirs }: Pair): boolean {
    const isOnlyDocument = table.type === "stream" && table.placeOf({ ours }).document === undefined;
    if (!base || table.type === "map" || isOnlyDocument) return false;
    const members = { base, ours, theirs };
    const items = mapThree(members, (member, version) => table.itemOf(member, version));
    if (!SIDES.some((side) => mayBeAnother(items.base, items[side], table.nameOf))) return false;
    const haveBothChanged = !isSameContent(base, ours) && !isSameContent(base, theirs) && !isSameContent(ours, theirs);
    return haveBothChanged && !linesMergeCleanly(members);
  }

  private mergeCollection(
    outer: Scene,
    pair: Pair,
    type: MergedCollection["type"],
    parts: Three<Parts | undefined>,
  ): MergedCollection {
    const holders = versionsOf(pair);
    const collections = mapThree(holders, (holder) =>
      holder && hasEntries(holder) ? entriesOf(holder) : collectionOf([]),
    );
    const frame = new Frame(pair, collections, outer.frame.shifts, this.eol);
    const place = outer.table.placeOf(pair);
    const valueIn: TableSource["valueIn"] = (version) => holders[version] && valueOf(holders[version]);
    const table = new Table({ type: type === "array" ? type : "map", place, collections, valueIn });
    const host = collections[frame.host];
    const bracket = (part: "open" | "close"): Maybe<string>[] => {
      const texts = mapThree(collections, (collection, version) => outer.frame.shifts[version](collection[part]));
      const base = texts.base || host[part].replace(/[^]*?([[{\]}])[^]*/, "$1");
      if (texts.ours === "" || texts.theirs === "") return [texts[frame.host]];
      return mergeLines({ ...texts, base }, (lines) => ({
        ...place,
        ...mapThree(lines, (text) => text.trim()),
        part: "comment",
      }));
    };
    return {
      type,
      isBlock: host.open === "",
      spacing: parts[frame.host]?.spacing ?? "",
      open: bracket("open"),
      entries: this.mergeRows({ table, frame }),
      before: frame.separators,
      hasTrailingComma: frame.merged((version) => collections[version].hasTrailingComma) ?? false,
      beforeClose: frame.merged((version) => outer.frame.shifts[version](collections[version].beforeClose)) ?? "",
      close: bracket("close"),
    };
  }

  /** A name in dispute that the two sides use differently here. */
  private disputedAnchor({ ours, theirs }: Row<Member>): string | undefined {
    const { anchors } = this.caution;
    if (anchors.size === 0) return undefined;
    const [our, their] = [ours, theirs].map((member) => (member ? referencesIn(member) : []));
    const usesOf = (name: string, references: readonly string[] = []): string =>
      references.filter((one) => one.slice(1) === name).join();
    return [...anchors].find((name) => usesOf(name, our) !== usesOf(name, their));
  }

  private conflictOverAnchor(name: string, table: Table, row: Row<Member>): Conflict {
    const conflict = this.anchorConflicts.get(name) ?? { ...table.conflictOver(row), part: "anchor" };
    this.anchorConflicts.set(name, conflict);
    return conflict;
  }

  private withAnchorChoices(scene: Scene, steps: Step[]): Step[] {
    return steps;
  }
}

/** The documents of the result. */
export const mergeStream = (versions: Three<readonly Outline[]>, caution: Caution, eol: string): MergedEntry[] =>
  new Merger(caution, eol).mergeStream(versions);
