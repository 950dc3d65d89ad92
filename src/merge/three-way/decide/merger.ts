/** Goes down the three versions for as long as both sides changed something, and decides what the result has. */
import type { Outline } from "../../../parse/outline.js";
import { Choice, type Conflict, mapThree, SIDES, type Side, type Three } from "../conflict.js";
import type { MergedCollection, MergedEntry, MergedMember } from "../merged.js";
import { isBlankRoot, isSameContent, propertiesOf, readValue, shapeOf } from "../read/data.js";
import {
  type Collection,
  collectionOf,
  documentMember,
  entriesOf,
  hasEntries,
  type Line,
  type Member,
} from "../read/entries.js";
import { NO_SHIFT, type Parts } from "../read/parts.js";
import type { AnchorDisputes } from "./anchors.js";
import { mergeLine } from "./comments.js";
import { findDisputes } from "./disputes.js";
import { Frame } from "./frame.js";
import { mayBeAnother, nameOfDocument } from "./identity.js";
import { copyMember, MemberMerge } from "./member.js";
import { orderRows } from "./order.js";
import { isMemberRow, isOnBothSides, linesMergeCleanly, type Pair, type Row, sideOfRow, versionsOf } from "./row.js";
import type { Step } from "./runs.js";
import { Table, type TableSource } from "./table.js";

/** What earlier attempts have shown not to merge. */
export interface Caution {
  /** The `id` of each member that is to be a conflict. */
  readonly members: Set<string>;
  readonly anchors: AnchorDisputes;
}

/** The collection whose rows are being merged. */
interface Scene {
  readonly table: Table;
  readonly frame: Pick<Frame, "host" | "shifts" | "isShared" | "takesBlankLines" | "before">;
}

const STREAM: Scene["frame"] = {
  host: "ours",
  shifts: { base: NO_SHIFT, ours: NO_SHIFT, theirs: NO_SHIFT },
  isShared: true,
  takesBlankLines: () => true,
  before: () => undefined,
};

/** The type of a collection that both sides' entries can go into. */
function commonType({ base, ours, theirs }: Pair): MergedCollection["type"] | undefined {
  if (!hasEntries(ours) || !hasEntries(theirs)) return undefined;
  const filled = [base, ours, theirs].filter((member) => member && shapeOf(member) !== "null") as Member[];
  const [type = "null", another] = new Set(filled.map(shapeOf));
  return another === undefined && type !== "scalar" && filled.every(hasEntries) ? type : undefined;
}

/** Whether one side may have replaced the item that the other edited. */
function mayBeReplaced(table: Table, { base, ours, theirs }: Pair): boolean {
  if (!base || table.type === "map") return false;
  const members = { base, ours, theirs };
  const items = mapThree(members, (member, version) => table.itemOf(member, version));
  // A file's only document is the same one whatever it holds, unless it says which resource it is.
  const isOnlyDocument = table.type === "stream" && table.placeOf({ ours }).document === undefined;
  if (isOnlyDocument && nameOfDocument(items.base) === undefined) return false;
  if (!SIDES.some((side) => mayBeAnother(items.base, items[side], table.nameOf))) return false;
  const haveBothChanged = !isSameContent(base, ours) && !isSameContent(base, theirs) && !isSameContent(ours, theirs);
  return haveBothChanged && !linesMergeCleanly(members);
}

/** Whether one side chose a tag for a value that the other has made another kind of value. */
function isTagOfOtherShape({ base, ours, theirs }: Pair): boolean {
  if (!base || shapeOf(ours) === shapeOf(theirs)) return false;
  const hasOnlyNewTag = (member: Member): boolean =>
    shapeOf(member) === shapeOf(base) && propertiesOf(member).tag !== propertiesOf(base).tag;
  return hasOnlyNewTag(ours) || hasOnlyNewTag(theirs);
}

/** Where both sides gave an empty value its first entries, the comments that were below it are among those now. */
function collectionsOf({ base, ours, theirs }: Pair): Three<Collection> {
  const sides = { ours: entriesOf(ours), theirs: entriesOf(theirs) };
  const old = base && hasEntries(base) ? entriesOf(base) : collectionOf([]);
  const isFilled = old.entries.length === 0 && SIDES.every((side) => sides[side].style === "block");
  return { ...sides, base: base && isFilled ? { ...old, entries: base.linesBelow } : old };
}

class Merger {
  constructor(
    private readonly caution: Caution,
    private readonly eol: string,
  ) {}

  mergeStream(versions: Three<readonly Outline[]>): MergedEntry[] {
    const collections = mapThree(versions, (outlines) => collectionOf(outlines.map(documentMember)));
    const valueIn: TableSource["valueIn"] = (version) => collections[version].members.map(readValue);
    return this.mergeRows({
      table: new Table({ type: "stream", place: { path: [] }, collections, valueIn }),
      frame: STREAM,
    });
  }

  private mergeRows(scene: Scene): MergedEntry[] {
    // A row that is on both sides of a choice is merged once, so that its own conflicts are counted once.
    const known = new Map<Row, MergedEntry[]>();
    const toEntries = (step: Step): MergedEntry[] => {
      if (step instanceof Choice)
        return [new Choice(step.conflict, step.ours.flatMap(toEntries), step.theirs.flatMap(toEntries))];
      const entries = known.get(step) ?? this.mergeRow(scene, step);
      known.set(step, entries);
      return entries;
    };
    return orderRows(scene.table, findDisputes(scene.table, this.caution.anchors)).flatMap(toEntries);
  }

  private mergeRow(scene: Scene, row: Row): MergedEntry[] {
    if (!isMemberRow(row)) return mergeLine(row as Row<Line>, scene.frame);
    return [isOnBothSides(row) ? this.mergeMember(scene, row as Pair) : this.copy(scene, row, sideOfRow(row))];
  }

  private copy({ frame }: Scene, row: Row<Member>, side: Side): MergedMember {
    return copyMember(row[side] as Member, frame.shifts[side], frame.before(row));
  }

  private mergeMember(scene: Scene, pair: Pair): MergedEntry {
    const { table, frame } = scene;
    const merge = new MemberMerge(pair, frame.shifts, () => table.conflictOver(pair));
    const either = (conflict: Conflict): MergedEntry =>
      new Choice(conflict, [this.copy(scene, pair, "ours")], [this.copy(scene, pair, "theirs")]);
    const { members, anchors } = this.caution;
    const isDoubtful = isTagOfOtherShape(pair) || (!merge.sideOfValue && mayBeReplaced(table, pair));
    if (members.has(merge.id) || isDoubtful) return either(merge.conflict());
    const type = commonType(pair);
    const overAnchor = anchors.conflictIn(pair, type ? "own" : "all");
    if (overAnchor) return either(overAnchor);
    // What only one side changed is copied, unless it would bring another layout or a disputed anchor along.
    const bringsLayout = merge.sideOfValue !== frame.host && !frame.isShared;
    const isCopied = merge.sideOfValue && !bringsLayout && !anchors.conflictIn(pair, "all");
    const value = type && !isCopied ? this.mergeCollection(scene, pair, type, merge.parts) : merge.mergeWholeValue();
    return merge.finish(value, frame.before(pair), frame.isShared ? undefined : frame.host);
  }

  private mergeCollection(
    outer: Scene,
    pair: Pair,
    type: MergedCollection["type"],
    parts: Three<Parts | undefined>,
  ): MergedCollection {
    const holders = versionsOf(pair);
    const collections = collectionsOf(pair);
    const frame = new Frame(pair, collections, outer.frame.shifts, this.eol);
    const place = outer.table.placeOf(pair);
    const valueIn: TableSource["valueIn"] = (version) => holders[version] && readValue(holders[version]);
    const table = new Table({ type: type === "array" ? type : "map", place, collections, valueIn });
    return {
      type,
      ...frame.layout((lines) => ({ ...place, ...mapThree(lines, (text) => text.trim()), part: "comment" })),
      mayBeBlank: SIDES.some((side) => isBlankRoot(pair[side])),
      spacing: parts[frame.host]?.spacing ?? "",
      entries: this.mergeRows({ table, frame }),
    };
  }
}

/** The documents of the result. */
export const mergeStream = (versions: Three<readonly Outline[]>, caution: Caution, eol: string): MergedEntry[] =>
  new Merger(caution, eol).mergeStream(versions);
