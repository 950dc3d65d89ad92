/** The edits of `sort`. */
import { OrdocError } from "../../base/errors.js";
import type { Steps } from "../../base/path.js";
import { showPath } from "../../base/path.js";
import type { Document } from "../../document/document.js";
import { isBlankDocument } from "../../document/inspect/blank-document.js";
import { wrongType } from "../../model/values/type-tests.js";
import { isMap, type JsonValue } from "../../model/values/types.js";
import { allValues, listedKeys, type Options, usageError } from "../arguments/options.js";
import { type PathArgument, pathText, readPathArgument, type TypedPath } from "../arguments/path-argument.js";
import { likelyMistake, notFoundWithAdvice } from "../help/path-mistakes.js";
import { sortedIndexes, sortValuesOf } from "./item-order.js";
import { changing, type DocumentEdit } from "./path-edits.js";

/** An empty file counts as sorted. */
const isEmptyRoot = (doc: Document, steps: Steps): boolean => steps.length === 0 && isBlankDocument(doc);

function readOrder(options: Options): string[] | undefined {
  if (options.order === undefined) return undefined;
  const keys = listedKeys(options, "order");
  if (keys.includes("")) throw usageError("--order takes keys with commas between them, and none may be empty");
  return keys;
}

function orderIsForMaps(steps: Steps): OrdocError {
  const items = `${steps.length > 0 ? pathText(steps) : ""}[*]`;
  const reason = `--order is for maps, but ${showPath(steps)} is a list; for the maps in it, give the path ${items}`;
  return new OrdocError("WRONG_TYPE", reason, { path: steps });
}

/**
 * Sorts the keys of a map, or a list of scalars. `--deep` is about maps alone, since the order of most lists matters.
 */
function sortingMembers(path: PathArgument, given: Options): DocumentEdit {
  const { deep } = given;
  const order = readOrder(given);
  return changing(path, "content", (doc, steps, options) => {
    if (isEmptyRoot(doc, steps)) return;
    const value = doc.get(steps) ?? null;
    if (deep || isMap(value)) doc.sortKeys(steps, { ...options, deep, order });
    else if (!Array.isArray(value)) throw wrongType(steps, "a map or a list", value);
    else if (order) throw orderIsForMaps(steps);
    else doc.reorderItems(steps, sortedIndexes(sortValuesOf(value, steps, [])), options);
  });
}

function sortKeyNotFound(key: TypedPath, steps: Steps, firstItem: JsonValue): OrdocError {
  return notFoundWithAdvice(`No item of ${showPath(steps)} has ${key.text}`, likelyMistake(firstItem, key), steps);
}

/**
 * Sorts lists by a key of their items. Fails if no item of any of the lists has the key, which is then most likely
 * mistyped.
 */
function sortingBy(path: PathArgument, key: TypedPath): DocumentEdit {
  return (doc, options) => {
    let isKeyFound = false;
    let keyError: OrdocError | undefined;
    const sortList = (_: Document, steps: Steps): void => {
      if (isEmptyRoot(doc, steps)) return;
      const list = doc.get(steps) ?? null;
      if (!Array.isArray(list)) throw wrongType(steps, "a list for --by", list);
      const values = sortValuesOf(list, steps, key.steps);
      if (values.some((value) => value !== undefined)) isKeyFound = true;
      else if (list[0] !== undefined) keyError ??= sortKeyNotFound(key, steps, list[0]);
      doc.reorderItems(steps, sortedIndexes(values), options);
    };
    changing(path, "content", sortList)(doc, options);
    if (keyError && !isKeyFound) throw keyError;
  };
}

export function sorting(path: PathArgument, options: Options): DocumentEdit {
  const [by, second] = allValues(options, "by");
  if (by === undefined) return sortingMembers(path, options);
  if (options.deep || options.order !== undefined)
    throw usageError("--by sorts a list, while --deep and --order sort keys; give them in separate commands");
  if (second !== undefined) throw usageError("--by takes one key; to sort by two, sort by the lesser one first");
  const key = readPathArgument(by)(null);
  if (key.query) throw usageError(`--by takes a key or a path, not the query ${by}`);
  return sortingBy(path, key);
}
