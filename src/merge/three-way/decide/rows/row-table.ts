/** The three versions of a collection side by side, with a row for each entry. */
import { findReplacements, matchIdentical, UNMATCHED } from "../../../../base/matching.js";
import type { PathStep } from "../../../../base/path.js";
import { fingerprint } from "../../../../model/provenance/matching/likeness.js";
import type { JsonValue } from "../../../../model/values/types.js";
import { BOTH_SIDES, type Conflict, mapThree, otherSide, type Side, type Three, type Version } from "../../conflict.js";
import { matchKeys, readValue, readWithoutAliases } from "../../read/data.js";
import { type InputCollection, type InputEntry, type InputMember, wholeText } from "../../read/entries.js";
import { matchWithBase } from "./match-entries.js";
import { matchDocuments, matchValues, type Naming, nameOfDocument, nameOfItem } from "./match-items.js";
import { entryOf, isOnBothSides, linesMergeCleanly, type Row, versionsOf } from "./row.js";

/** Where a collection or a member is, as a conflict reports it. */
export interface Address {
  readonly path: readonly PathStep[];
  readonly document?: number;
}

export interface TableSource {
  readonly type: "map" | "array" | "stream";
  readonly address: Address;
  readonly collections: Three<InputCollection>;
  /** The whole collection in one version. For a stream, an array of its documents. */
  valueIn(version: Version): JsonValue | undefined;
}

export class RowTable {
  readonly type: TableSource["type"];
  /** The rows in the order of each version. */
  readonly rows: Three<Row[]>;
  readonly nameOf: Naming;
  private readonly rowsByEntry = new Map<InputEntry, Row>();
  private readonly conflicts = new Map<Row, Conflict>();
  private knownItems: Three<JsonValue[]> | undefined;
  private knownValues: Three<JsonValue | undefined> | undefined;

  constructor(private readonly source: TableSource) {
    const { type, collections } = source;
    this.type = type;
    this.nameOf = type === "stream" ? nameOfDocument : nameOfItem;
    const matches = { ours: this.matchMembers("ours"), theirs: this.matchMembers("theirs") };
    for (const side of type === "map" ? BOTH_SIDES : []) this.matchRenamed(side, matches);
    for (const base of collections.base.entries) this.rowsByEntry.set(base, { base });
    for (const side of BOTH_SIDES) {
      const origins = matchWithBase(collections.base, collections[side], matches[side]);
      for (const entry of collections[side].entries) {
        const origin = origins.get(entry);
        this.put(origin ? this.rowOf(origin) : {}, side, entry);
      }
    }
    this.joinTwins();
    this.rows = mapThree(collections, ({ entries }) => entries.map((entry) => this.rowOf(entry)));
  }

  get isTop(): boolean {
    return this.source.address.path.length === 0;
  }

  rowOf(entry: InputEntry): Row {
    return this.rowsByEntry.get(entry) as Row;
  }

  /** The value of an item or a document. */
  itemOf({ index }: InputMember, version: Version): JsonValue {
    return this.itemsIn(version)[index] as JsonValue;
  }

  /** An item's name, or else its content. An array in which two items agree in this has the same thing twice. */
  nameOrContentOf(member: InputMember, version: Version): string {
    const item = this.itemOf(member, version);
    return this.nameOf(item) ?? fingerprint(item);
  }

  keysIn(side: Side): string[] {
    return this.source.collections[side].members.map(({ key }) => key ?? "");
  }

  membersIn(version: Version): readonly InputMember[] {
    return this.source.collections[version].members;
  }

  /**
   * The address of a member, or without `row` that of the collection. An item has its index in our version, if we have
   * it.
   */
  addressOf(row: Row<InputMember> | undefined): Address {
    const { address, collections } = this.source;
    if (!row) return address;
    const { key, index } = entryOf(row);
    if (this.type !== "stream") return { ...address, path: [...address.path, key ?? index] };
    return BOTH_SIDES.some((side) => collections[side].members.length > 1) ? { ...address, document: index } : address;
  }

  /** The conflict over a member, or without one over the collection. */
  conflictOver(row: Row<InputMember> | undefined): Conflict {
    const values = row ? mapThree(versionsOf(row), (member) => member && readValue(member)) : this.values;
    return { ...this.addressOf(row), ...values };
  }

  /**
   * The conflict that was first given for `row`. Where the order is in conflict, rows are gone through once for each
   * order, and both times they must get the same object.
   */
  conflictAt(row: Row, conflict: Conflict): Conflict {
    if (!this.conflicts.has(row)) this.conflicts.set(row, conflict);
    return this.conflicts.get(row) as Conflict;
  }

  private get values(): Three<JsonValue | undefined> {
    this.knownValues ??= mapThree(this.source.collections, (_, version) => this.source.valueIn(version));
    return this.knownValues;
  }

  private itemsIn(version: Version): readonly JsonValue[] {
    this.knownItems ??= mapThree(this.source.collections, ({ members }) => members.map(readWithoutAliases));
    return this.knownItems[version];
  }

  private put(row: Row, side: Side, entry: InputEntry): void {
    row[side] = entry;
    this.rowsByEntry.set(entry, row);
  }

  private matchMembers(side: Side): number[] {
    const keysIn = (version: Version): unknown[] => this.membersIn(version).map(({ key }) => key);
    if (this.type === "map") return matchKeys(keysIn("base"), keysIn(side));
    const [olds, news] = [this.itemsIn("base"), this.itemsIn(side)];
    if (this.type === "stream") return matchDocuments(olds, news);
    const isFixedLength = BOTH_SIDES.every((one) => this.membersIn(one).length === olds.length);
    return matchValues(olds, news, { isFixedLength });
  }

  /** A new key in the place of an old one is taken for the same entry only where a merge of lines would do so too. */
  private matchRenamed(side: Side, matches: Record<Side, number[]>): void {
    const other = otherSide(side);
    const replacements = findReplacements(matches[side], this.membersIn("base").length);
    if (replacements.size === 0) return;
    const inOther = new Map(matches[other].map((baseIndex, index) => [baseIndex, this.membersIn(other)[index]]));
    const otherKeys = new Set(this.keysIn(other));
    for (const [index, baseIndex] of replacements) {
      const [base, renamed] = [
        this.membersIn("base")[baseIndex] as InputMember,
        this.membersIn(side)[index] as InputMember,
      ];
      const edited = inOther.get(baseIndex);
      const isEditedInPlace = edited && edited.key === base.key && wholeText(edited) !== wholeText(base);
      if (!isEditedInPlace || otherKeys.has(renamed.key ?? "")) continue;
      if (linesMergeCleanly({ base, ours: renamed, theirs: edited })) matches[side][index] = baseIndex;
    }
  }

  /**
   * Puts a member that both sides added into one row. It has the same key, or is an equal item after the same old item.
   */
  private joinTwins(): void {
    const additionsIn = (side: Side): Map<InputMember, unknown> => {
      const additions = new Map<InputMember, unknown>();
      let above = UNMATCHED;
      for (const member of this.membersIn(side)) {
        const row = this.rowOf(member) as Row<InputMember>;
        if (!row.base) additions.set(member, member.key ?? this.twinKeyOf(member, side, above));
        else if (isOnBothSides(row)) above = row.base.index;
      }
      return additions;
    };
    const [ours, theirs] = [additionsIn("ours"), additionsIn("theirs")];
    const [ourMembers, theirMembers] = [[...ours.keys()], [...theirs.keys()]];
    const match = this.type === "map" ? matchKeys : matchIdentical;
    for (const [index, ourIndex] of match([...ours.values()], [...theirs.values()]).entries()) {
      const twin = ourMembers[ourIndex];
      if (twin) this.put(this.rowOf(twin), "theirs", theirMembers[index] as InputMember);
    }
  }

  private twinKeyOf(member: InputMember, side: Side, above: number): string {
    const item = this.itemOf(member, side);
    if (this.type !== "stream") return `${above} ${fingerprint(item)}`;
    const isOnlyDocument = BOTH_SIDES.every((one) => this.membersIn(one).length === 1);
    return isOnlyDocument ? "" : (this.nameOf(item) ?? `${above} ${fingerprint(item)}`);
  }
}
