/** The edit of `insert`. */
import { OrdocError } from "../../base/errors.js";
import type { Steps } from "../../base/path.js";
import { type PathStep, showPath } from "../../base/path.js";
import type { Document } from "../../document/document.js";
import type { EditOptions } from "../../document/edit/options.js";
import { wrongType } from "../../model/values/type-tests.js";
import { isMap } from "../../model/values/types.js";
import type { Query } from "../../query/query.js";
import { type PathArgument, pathText } from "../arguments/path-argument.js";
import type { TypedValue } from "../arguments/value-argument.js";
import { changeMatches, checkCreation, type DocumentEdit } from "./path-edits.js";

const isPosition = (step: PathStep | undefined): boolean => typeof step === "number" || step === "-";

/**
 * The index or `-` that a query ends in. As a query it would match nothing in an empty list, where one can still
 * insert.
 */
function lastPosition({ segments }: Query): PathStep | undefined {
  const last = segments.at(-1);
  const only = last && !last.isDeep && last.selectors.length === 1 ? last.selectors[0] : undefined;
  if (only?.kind === "index") return only.index >= 0 ? only.index : undefined;
  return only?.kind === "step" && isPosition(only.step) ? only.step : undefined;
}

function placeIsTaken(doc: Document, steps: Steps): OrdocError {
  const advice = Array.isArray(doc.get(steps))
    ? `give the place of the new item, as in ${pathText([...steps, 0])}`
    : "set replaces it";
  return new OrdocError("KEY_EXISTS", `There is already a value at ${showPath(steps)}; ${advice}`, { path: steps });
}

function insertAt(doc: Document, steps: Steps, value: TypedValue, options: EditOptions): void {
  const parent = steps.slice(0, -1);
  const holder = doc.get(parent);
  if (isMap(holder) && isPosition(steps.at(-1))) throw wrongType(parent, "a list", holder);
  const isItem = steps.length > 0 && Array.isArray(holder);
  if (!isItem && doc.has(steps)) throw placeIsTaken(doc, steps);
  const given = value.valueFor(doc, isItem ? [...parent, "-"] : steps);
  if (holder === undefined) doc.set(steps, given, options);
  else doc.insert(steps, given, options);
}

/** A new item shifts those after it and all that is in them, so the deepest and last places go first. */
function inSafeOrder(a: Steps, b: Steps): number {
  const indexOf = (steps: Steps): number => (typeof steps.at(-1) === "number" ? Number(steps.at(-1)) : -1);
  return b.length - a.length || indexOf(b) - indexOf(a);
}

export function inserting(path: PathArgument, value: TypedValue): DocumentEdit {
  return (doc, options) => {
    const insert = (steps: Steps): void => insertAt(doc, steps, value, options);
    const typed = path(doc.root);
    if (!typed.query) {
      checkCreation(doc, typed);
      return insert(typed.steps);
    }
    const position = lastPosition(typed.query);
    if (position === undefined)
      return changeMatches(doc, typed, { ...options, reach: "entry", adds: true }, insert, inSafeOrder);
    const lists = { ...typed, query: typed.query.parent };
    changeMatches(doc, lists, { ...options, reach: "content" }, (steps) => insert([...steps, position]));
  };
}
