/** What a YAML outline knows beyond kinds and offsets, in rows of integers. */
import { Scratch } from "../nodes.js";

export const ABSENT = -1;

/** The row that every node has. */
export const enum Detail {
  /** After the `-`, `:`, `?` or `---` that introduces the node, or `ABSENT`. */
  IndicatorEnd,
  MemberStart,
  /** The key of a map's value, or `ABSENT`. */
  Key,
  /** The column of the block collection around the node; -1 at the top. */
  OuterColumn,
  /** The flags in the low bits, and above them the number of the node's extra row, counted from 1. */
  FlagsAndExtra,
  Count,
}

export const enum NodeFlag {
  /** A scalar whose value is not a slice of the text. */
  NeedsDecoding = 1,
  /** An array with an item that is not a map, which a merge key cannot take. */
  HoldsNonMap = 2,
}

const FLAG_BITS = 2;

/** The extra row of an alias, a block scalar, or a node with an anchor or tag. */
export const enum Extra {
  PropertiesStart,
  PropertiesEnd,
  AnchorStart,
  AnchorEnd,
  TagStart,
  TagEnd,
  AliasTarget,
  HeaderEnd,
  Indent,
  Count,
}

const NO_MERGE_NODES: ReadonlySet<number> = new Set();
const NO_STRINGS: ReadonlyMap<number, string> = new Map();

export class YamlDetails {
  constructor(
    /** The rows of all nodes, and from `extrasStart` the extra rows. One array keeps a small document small. */
    private readonly fields: Int32Array,
    private readonly extrasStart: number,
    readonly hasAnchors: boolean,
    /** The values of merge keys. */
    readonly merges: ReadonlySet<number> = NO_MERGE_NODES,
    /** The scalars that `yaml` has decoded. */
    readonly strings: ReadonlyMap<number, string> = NO_STRINGS,
  ) {}

  get(node: number, detail: Detail): number {
    return this.fields[node * Detail.Count + detail] as number;
  }

  has(node: number, flag: NodeFlag): boolean {
    return (this.get(node, Detail.FlagsAndExtra) & flag) !== 0;
  }

  extra(node: number, extra: Extra): number {
    const row = this.get(node, Detail.FlagsAndExtra) >>> FLAG_BITS;
    return row === 0 ? ABSENT : (this.fields[this.extrasStart + (row - 1) * Extra.Count + extra] as number);
  }
}

const rowScratch = /* @__PURE__ */ new Scratch(Detail.Count);
const extraScratch = /* @__PURE__ */ new Scratch(Extra.Count);

/** The details of a document while it is read. */
export class DetailTable {
  private rows: Int32Array = rowScratch.small;
  private rowsLength = 0;
  private extras: Int32Array = extraScratch.small;
  private extraCount = 0;
  private merges: Set<number> | undefined = undefined;
  private strings: Map<number, string> | undefined = undefined;

  add(indicatorEnd: number, memberStart: number, key: number, outerColumn: number): void {
    const at = this.rowsLength;
    if (at === this.rows.length) this.rows = rowScratch.grow(this.rows);
    const { rows } = this;
    rows[at + Detail.IndicatorEnd] = indicatorEnd;
    rows[at + Detail.MemberStart] = memberStart;
    rows[at + Detail.Key] = key;
    rows[at + Detail.OuterColumn] = outerColumn;
    rows[at + Detail.FlagsAndExtra] = 0;
    this.rowsLength = at + Detail.Count;
  }

  has(node: number, flag: NodeFlag): boolean {
    return (this.flagsAndExtra(node) & flag) !== 0;
  }

  mark(node: number, bits: number): void {
    this.rows[node * Detail.Count + Detail.FlagsAndExtra] = this.flagsAndExtra(node) | bits;
  }

  extra(node: number, extra: Extra): number {
    const row = this.flagsAndExtra(node) >>> FLAG_BITS;
    return row === 0 ? ABSENT : (this.extras[(row - 1) * Extra.Count + extra] as number);
  }

  setExtra(node: number, extra: Extra, value: number): void {
    const row = this.flagsAndExtra(node) >>> FLAG_BITS || this.addExtraRow(node);
    this.extras[(row - 1) * Extra.Count + extra] = value;
  }

  addMerge(node: number): void {
    this.merges ??= new Set();
    this.merges.add(node);
  }

  addString(node: number, value: string): void {
    this.strings ??= new Map();
    this.strings.set(node, value);
    this.mark(node, NodeFlag.NeedsDecoding);
  }

  finish(hasAnchors: boolean): YamlDetails {
    const extrasLength = this.extraCount * Extra.Count;
    const fields = new Int32Array(this.rowsLength + extrasLength);
    fields.set(this.rows.subarray(0, this.rowsLength));
    if (extrasLength > 0) fields.set(this.extras.subarray(0, extrasLength), this.rowsLength);
    return new YamlDetails(fields, this.rowsLength, hasAnchors, this.merges, this.strings);
  }

  private flagsAndExtra(node: number): number {
    return this.rows[node * Detail.Count + Detail.FlagsAndExtra] as number;
  }

  private addExtraRow(node: number): number {
    const at = this.extraCount * Extra.Count;
    if (at === this.extras.length) this.extras = extraScratch.grow(this.extras);
    this.extras.fill(ABSENT, at, at + Extra.Count);
    this.extraCount++;
    this.mark(node, this.extraCount << FLAG_BITS);
    return this.extraCount;
  }
}
