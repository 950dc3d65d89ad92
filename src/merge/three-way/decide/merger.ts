/** Goes down the three versions for as long as both sides changed something, and decides what the result has. */
import type { Outline } from "../../../parse/outline.js";
import { BOTH_SIDES, Choice, type Conflict, mapThree, type Side, type Three } from "../conflict.js";
import type { MergedCollection, MergedEntry, MergedMember } from "../merged.js";
import { anchorAndTagOf, isBlankRoot, isSameContent, readValue, shapeOf } from "../read/data.js";
import {
  canBeCut,
  collectionOf,
  cutIntoEntries,
  documentMember,
  type InputCollection,
  type InputLine,
  type InputMember,
} from "../read/entries.js";
import { type MemberParts, NO_SHIFT } from "../read/parts.js";
import type { AnchorDisputes } from "./anchors.js";
import { mergeLine } from "./comments.js";
import { findDisputes } from "./disputes.js";
import { copyMember, MemberMerge } from "./member.js";
import { MergedLayout } from "./merged-layout.js";
import type { RowOrChoice } from "./order/one-sided-rows.js";
import { orderRows } from "./order/order-rows.js";
import { mayBeAnother, nameOfDocument } from "./rows/match-items.js";
import {
  isMemberRow,
  isOnBothSides,
  linesMergeCleanly,
  type Row,
  type SharedMember,
  sideOfRow,
  versionsOf,
} from "./rows/row.js";
import { RowTable, type TableSource } from "./rows/row-table.js";

/** What must become a conflict, because an earlier attempt merged it into a text that did not read back. */
export interface ForcedConflicts {
  /** The `id` of each member that is to be a conflict. */
  readonly members: Set<string>;
  readonly anchors: AnchorDisputes;
}

/** The collection whose rows are being merged. */
interface Scene {
  readonly table: RowTable;
  readonly layout: Pick<MergedLayout, "leader" | "shifts" | "isShared" | "takesBlankLines" | "before">;
}

const STREAM: Scene["layout"] = {
  leader: "ours",
  shifts: { base: NO_SHIFT, ours: NO_SHIFT, theirs: NO_SHIFT },
  isShared: true,
  takesBlankLines: () => true,
  before: () => undefined,
};

/** The type of a collection that both sides' entries can go into. */
function commonType({ base, ours, theirs }: SharedMember): MergedCollection["type"] | undefined {
  if (!canBeCut(ours) || !canBeCut(theirs)) return undefined;
  const filled = [base, ours, theirs].filter((member) => member && shapeOf(member) !== "null") as InputMember[];
  const [type = "null", another] = new Set(filled.map(shapeOf));
  return another === undefined && type !== "scalar" && filled.every(canBeCut) ? type : undefined;
}

/** Whether one side may have replaced the item that the other edited. */
function mayBeReplaced(table: RowTable, { base, ours, theirs }: SharedMember): boolean {
  if (!base || table.type === "map") return false;
  const members = { base, ours, theirs };
  const items = mapThree(members, (member, version) => table.itemOf(member, version));
  // A file's only document is the same one whatever it holds, unless it says which resource it is.
  const isOnlyDocument = table.type === "stream" && table.addressOf({ ours }).document === undefined;
  if (isOnlyDocument && nameOfDocument(items.base) === undefined) return false;
  if (!BOTH_SIDES.some((side) => mayBeAnother(items.base, items[side], table.nameOf))) return false;
  const haveBothChanged = !isSameContent(base, ours) && !isSameContent(base, theirs) && !isSameContent(ours, theirs);
  return haveBothChanged && !linesMergeCleanly(members);
}

/** Whether one side chose a tag for a value that the other has made another kind of value. */
function isTagOfOtherShape({ base, ours, theirs }: SharedMember): boolean {
  if (!base || shapeOf(ours) === shapeOf(theirs)) return false;
  const hasOnlyNewTag = (member: InputMember): boolean =>
    shapeOf(member) === shapeOf(base) && anchorAndTagOf(member).tag !== anchorAndTagOf(base).tag;
  return hasOnlyNewTag(ours) || hasOnlyNewTag(theirs);
}

/**
 * The three versions of a collection, cut into entries. If both sides gave an empty value its first members, the
 * comments below the old value count as its entries, since they stand among the members now.
 */
function collectionsOf({ base, ours, theirs }: SharedMember): Three<InputCollection> {
  const sides = { ours: cutIntoEntries(ours), theirs: cutIntoEntries(theirs) };
  const old = base && canBeCut(base) ? cutIntoEntries(base) : collectionOf([]);
  const isFilled = old.entries.length === 0 && BOTH_SIDES.every((side) => sides[side].style === "block");
  return { ...sides, base: base && isFilled ? { ...old, entries: base.linesBelow } : old };
}

class Merger {
  constructor(
    private readonly forced: ForcedConflicts,
    private readonly eol: string,
  ) {}

  mergeStream(versions: Three<readonly Outline[]>): MergedEntry[] {
    const collections = mapThree(versions, (outlines) => collectionOf(outlines.map(documentMember)));
    const valueIn: TableSource["valueIn"] = (version) => collections[version].members.map(readValue);
    return this.mergeRows({
      table: new RowTable({ type: "stream", address: { path: [] }, collections, valueIn }),
      layout: STREAM,
    });
  }

  private mergeRows(scene: Scene): MergedEntry[] {
    // A row that is on both sides of a choice is merged once, so that its own conflicts are counted once.
    const known = new Map<Row, MergedEntry[]>();
    const toEntries = (each: RowOrChoice): MergedEntry[] => {
      if (each instanceof Choice)
        return [new Choice(each.conflict, each.ours.flatMap(toEntries), each.theirs.flatMap(toEntries))];
      const entries = known.get(each) ?? this.mergeRow(scene, each);
      known.set(each, entries);
      return entries;
    };
    return orderRows(scene.table, findDisputes(scene.table, this.forced.anchors)).flatMap(toEntries);
  }

  private mergeRow(scene: Scene, row: Row): MergedEntry[] {
    if (!isMemberRow(row)) return mergeLine(row as Row<InputLine>, scene.layout);
    return [isOnBothSides(row) ? this.mergeMember(scene, row as SharedMember) : this.copy(scene, row, sideOfRow(row))];
  }

  private copy({ layout }: Scene, row: Row<InputMember>, side: Side): MergedMember {
    return copyMember(row[side] as InputMember, layout.shifts[side], layout.before(row));
  }

  private mergeMember(scene: Scene, pair: SharedMember): MergedEntry {
    const { table, layout } = scene;
    const merge = new MemberMerge(pair, layout.shifts, () => table.conflictOver(pair));
    const either = (conflict: Conflict): MergedEntry =>
      new Choice(conflict, [this.copy(scene, pair, "ours")], [this.copy(scene, pair, "theirs")]);
    const { members, anchors } = this.forced;
    const isDoubtful = isTagOfOtherShape(pair) || (!merge.sideOfValue && mayBeReplaced(table, pair));
    if (members.has(merge.id) || isDoubtful) return either(merge.conflict());
    const type = commonType(pair);
    const overAnchor = anchors.conflictIn(pair, type ? "own" : "all");
    if (overAnchor) return either(overAnchor);
    // What only one side changed is copied, unless it would bring another layout or a disputed anchor along.
    const bringsLayout = merge.sideOfValue !== layout.leader && !layout.isShared;
    const isCopied = merge.sideOfValue && !bringsLayout && !anchors.conflictIn(pair, "all");
    const value = type && !isCopied ? this.mergeCollection(scene, pair, type, merge.parts) : merge.mergeWholeValue();
    return merge.finish(value, layout.before(pair), layout.isShared ? undefined : layout.leader);
  }

  private mergeCollection(
    outer: Scene,
    pair: SharedMember,
    type: MergedCollection["type"],
    parts: Three<MemberParts | undefined>,
  ): MergedCollection {
    const holders = versionsOf(pair);
    const collections = collectionsOf(pair);
    const layout = new MergedLayout(pair, collections, outer.layout.shifts, this.eol);
    const address = outer.table.addressOf(pair);
    const valueIn: TableSource["valueIn"] = (version) => holders[version] && readValue(holders[version]);
    const table = new RowTable({ type: type === "array" ? type : "map", address, collections, valueIn });
    return {
      type,
      ...layout.punctuation((lines) => ({ ...address, ...mapThree(lines, (text) => text.trim()), part: "comment" })),
      mayBeBlank: BOTH_SIDES.some((side) => isBlankRoot(pair[side])),
      spacing: parts[layout.leader]?.spacing ?? "",
      entries: this.mergeRows({ table, layout }),
    };
  }
}

/** The documents of the result. */
export const mergeStream = (versions: Three<readonly Outline[]>, forced: ForcedConflicts, eol: string): MergedEntry[] =>
  new Merger(forced, eol).mergeStream(versions);
