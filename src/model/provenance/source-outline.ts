import { firstIndexWhere } from "../../base/search.js";
import type { JsonScalar, JsonValue } from "../values/types.js";

/** What provenance needs of an outline, whatever its syntax. Nodes are numbered in document order. */
export interface SourceOutline {
  readonly format: string;
  /** `NO_NODE` in an empty document. */
  readonly root: number;
  /** Whether the format can write `NaN` and `Infinity`. */
  readonly holdsNonFinite: boolean;
  /** Whether the later of two merge keys in one map wins, for a key that both give. */
  readonly laterMergeWins: boolean;
  readonly anchorNames: ReadonlySet<string>;
  /** The nodes that have an anchor or are an alias, rising. */
  readonly references: ArrayLike<number>;
  /** The same number for nodes in the same style, such as plain scalars or block maps. */
  kind(node: number): number;
  /** The first node after this one's subtree. */
  after(node: number): number;
  isMap(node: number): boolean;
  isCollection(node: number): boolean;
  children(node: number): number[];
  /** The key of the entry whose value is `node`. */
  keyOf(node: number): number;
  keyText(key: number): string;
  scalar(node: number): JsonScalar;
  /** The value of a large array of numbers, if the format has a quick way to read it. */
  numbersAt(array: number): JsonValue[] | undefined;
  slice(node: number): string;
  /** Whether `node` is a scalar that reads as `value`. */
  holds(node: number, value: JsonValue): boolean;
  /** Whether the node's text is broken in a way that writing its value anew would mend. */
  needsNewText(node: number): boolean;
  /** The node's text in JSON's grammar, if it reads as `value`. */
  spellNumber(node: number, value: number | bigint): string | undefined;
  aliasTarget(node: number): number | undefined;
  anchorOf(node: number): string | undefined;
  tagOf(node: number): string | undefined;
  tagNameOf(node: number): string | undefined;
  /** Whether a tag is written the same way here and in `other`. */
  sharesTagHandles(other: SourceOutline): boolean;
  /** Whether `node` is the value of a merge key (`<<`). */
  isMerge(node: number): boolean;
}

/** Where a value was parsed. */
export interface Origin {
  readonly source: SourceOutline;
  readonly node: number;
}

/** Where a member was parsed: its value's node, and the collection around it. */
export interface Place extends Origin {
  readonly parent: number;
}

/** The index in `references` of the first at or after `node`. */
function firstReferenceFrom({ references }: SourceOutline, node: number): number {
  return firstIndexWhere(references.length, (index) => (references[index] as number) >= node);
}

/** The anchors and aliases from `start` to the end of the subtree of `node`. */
export function* referencesIn(source: SourceOutline, start: number, node: number): Generator<number> {
  const end = source.after(node);
  for (let index = firstReferenceFrom(source, start); (source.references[index] ?? end) < end; index++) {
    yield source.references[index] as number;
  }
}

/** Whether there is an anchor or alias below `node`. */
export function hasReferences(source: SourceOutline, node: number): boolean {
  const { references } = source;
  if (references.length === 0) return false;
  const end = source.after(node);
  return (references[firstReferenceFrom(source, node + 1)] ?? end) < end;
}
