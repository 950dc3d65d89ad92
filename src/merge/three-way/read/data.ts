/**
 * What a merge counts as the data of a text. It is nearer to the text than a value is: an alias is its name, `<<` is a
 * key, and `3.1` differs from `3.10`.
 */
import { addToList } from "../../../base/add-to-list.js";
import { UNMATCHED } from "../../../base/matching.js";
import { readPlainValue } from "../../../model/provenance/reading/plain-reader.js";
import { JsonMap } from "../../../model/values/json-map.js";
import type { JsonValue } from "../../../model/values/types.js";
import { Kind, NO_NODE } from "../../../parse/nodes.js";
import type { Outline } from "../../../parse/outline.js";
import { isRetyped } from "../../../serialize/yaml/other-readers.js";

export interface ParsedValue {
  readonly outline: Outline;
  readonly node: number;
}

export type Shape = "map" | "array" | "null" | "scalar";

/** Whether a document has no value. */
export const isBlankRoot = ({ outline, node }: ParsedValue): boolean =>
  node === NO_NODE || (node === outline.root && outline.kind(node) === Kind.Empty);

export const readValue = ({ outline, node }: ParsedValue): JsonValue => readPlainValue(outline, node);

/**
 * A value in which each alias is the string `*name`, so that an item does not seem changed when a distant anchor is.
 */
export function readWithoutAliases({ outline, node }: ParsedValue): JsonValue {
  if (node === NO_NODE) return null;
  if (!outline.isCollection(node))
    return outline.kind(node) === Kind.Alias ? outline.slice(node) : outline.scalar(node);
  const members = outline
    .members(node)
    .map(([step, child]) => [String(step), readWithoutAliases({ outline, node: child })] as const);
  return outline.isMap(node) ? new JsonMap(members) : members.map(([, item]) => item);
}

/** A string that two scalars share if every reader takes them for the same. */
function scalarMeaning({ outline, node }: ParsedValue): string {
  if (node === NO_NODE || outline.kind(node) === Kind.Empty) return "null";
  const kind = outline.kind(node);
  const isYaml = outline.format === "yaml";
  const isString = kind === Kind.DoubleQuoted || kind === Kind.SingleQuoted || kind === Kind.BlockScalar;
  if (kind === Kind.Alias || !(isYaml || isString)) return outline.slice(node);
  const text = outline.keyText(node);
  if (isString || !isRetyped(text)) return `"${text}`;
  if (text === "~") return "null";
  return /^(?:null|true|false)$/i.test(text) ? text.toLowerCase() : text;
}

export function shapeOf(parsed: ParsedValue): Shape {
  const { outline, node } = parsed;
  if (node !== NO_NODE && outline.isCollection(node)) return outline.isMap(node) ? "map" : "array";
  return scalarMeaning(parsed) === "null" ? "null" : "scalar";
}

/** For each key of `now` its index in `before`. Of repeated keys the last counts, so they are paired from the end. */
export function matchKeys(before: readonly unknown[], now: readonly unknown[]): number[] {
  const indexes = new Map<unknown, number[]>();
  for (const [index, key] of before.entries()) addToList(indexes, key, index);
  const matches = now.toReversed().map((key) => indexes.get(key)?.pop() ?? UNMATCHED);
  return matches.reverse();
}

export interface AnchorAndTag {
  readonly anchor: string | undefined;
  readonly tag: string | undefined;
}

export function anchorAndTagOf({ outline, node }: ParsedValue): AnchorAndTag {
  return node === NO_NODE
    ? { anchor: undefined, tag: undefined }
    : { anchor: outline.anchorOf(node), tag: outline.tagOf(node) };
}

export const isSameAnchorAndTag = (a: AnchorAndTag, b: AnchorAndTag): boolean =>
  a.anchor === b.anchor && a.tag === b.tag;

/** The members of a collection in the order of `keys`, which for an array are indexes. Undefined if it has others. */
export function membersByKeys({ outline, node }: ParsedValue, keys: readonly unknown[]): ParsedValue[] | undefined {
  const members = outline.members(node);
  if (members.length !== keys.length) return undefined;
  const steps = members.map(([step]) => step);
  const found = matchKeys(steps, keys).map((index) => members[index]);
  return found.every((member) => member !== undefined)
    ? found.map(([, child]) => ({ outline, node: child }))
    : undefined;
}

/** Whether two values are the same, apart from key order and their own anchors and tags. */
export function isSameContent(a: ParsedValue, b: ParsedValue): boolean {
  const shape = shapeOf(a);
  if (shape !== shapeOf(b)) return false;
  if (shape === "null" || shape === "scalar") return scalarMeaning(a) === scalarMeaning(b);
  const own = a.outline.members(a.node);
  const steps = own.map(([step]) => step);
  const others = membersByKeys(b, steps);
  return (
    others !== undefined &&
    own.every(([, node], index) => isSameData({ outline: a.outline, node }, others[index] as ParsedValue))
  );
}

export const isSameData = (a: ParsedValue, b: ParsedValue): boolean =>
  isSameAnchorAndTag(anchorAndTagOf(a), anchorAndTagOf(b)) && isSameContent(a, b);
