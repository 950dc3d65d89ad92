/** The order that `sort` gives the items of a list. */
import { OrdocError } from "../../base/errors.js";
import type { Steps } from "../../base/path.js";
import { showPath } from "../../base/path.js";
import { compareKeys } from "../../model/collections/key-options.js";
import { valueAt } from "../../model/values/sites.js";
import { describeType, isContainer, type JsonScalar, type JsonValue } from "../../model/values/types.js";

/** What an item is sorted by; undefined if it lacks the key. */
export type SortValue = JsonScalar | undefined;

/** Types are in jq's order. */
const enum Rank {
  Null,
  Boolean,
  Number,
  NotANumber,
  String,
  Missing,
}

function rankOf(value: SortValue): Rank {
  if (value === undefined) return Rank.Missing;
  if (value === null) return Rank.Null;
  if (typeof value === "boolean") return Rank.Boolean;
  if (typeof value === "string") return Rank.String;
  return Number.isNaN(value) ? Rank.NotANumber : Rank.Number;
}

const compareValues = (a: SortValue, b: SortValue): number => rankOf(a) - rankOf(b) || compareKeys(a, b);

/** For each item of the list at `steps`, its scalar at `key`. Without a key, that is the item itself. */
export function sortValuesOf(list: readonly JsonValue[], steps: Steps, key: Steps): SortValue[] {
  return list.map((item, index) => {
    const value = valueAt(item, key);
    if (value === undefined || !isContainer(value)) return value;
    const path = [...steps, index, ...key];
    const problem = `${showPath(path)} is ${describeType(value)}, which has no place in an order`;
    throw new OrdocError("WRONG_TYPE", `${problem}; give --by the key of a scalar in each item`, { path });
  });
}

/** The indexes of the values in their sorted order. Equal ones stay in theirs. */
export const sortedIndexes = (values: readonly SortValue[]): number[] =>
  [...values.keys()].sort((a, b) => compareValues(values[a], values[b]));
