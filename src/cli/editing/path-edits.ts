/** The edits that take a PATH, which may be a query. */
import { OrdocError } from "../../base/errors.js";
import type { PathStep, Steps } from "../../base/path.js";
import type { Document } from "../../document/document.js";
import type { EditOptions } from "../../document/edit/options.js";
import { hasItem } from "../../document/inspect/given-values.js";
import { deleteMatches } from "../../query/each.js";
import type { Query, Segment } from "../../query/query.js";
import type { Intent } from "../../query/repeats.js";
import { editTargets, isInheritedSince } from "../../query/targets.js";
import { type Options, usageError } from "../arguments/options.js";
import { exactPathText, type PathArgument, type TypedPath, type TypedQuery } from "../arguments/path-argument.js";
import type { TypedValue } from "../arguments/value-argument.js";
import { parentNotFound } from "../help/missing-parent.js";
import { likelyMistake, pathNotFound, warnOfMistake, warnOfNewStar } from "../help/path-mistakes.js";

/** One edit of the command line. In a document that lacks its path, it throws `NOT_FOUND` and changes nothing. */
export type DocumentEdit = (doc: Document, options: EditOptions) => void;

/** Refuses to create a missing path that is most likely mistyped. */
export function checkCreation(doc: Document, path: TypedPath): void {
  if (doc.has(path.steps)) return;
  const advice = likelyMistake(doc.root, path);
  if (advice === undefined) {
    warnOfNewStar(path);
    return;
  }
  const exact = exactPathText(path.steps);
  throw new OrdocError("INVALID_PATH", `${path.text} is not created: ${advice}. To create it as typed, write ${exact}`);
}

/** Calls `change` with each place that a query names, in the order of `compare` if given. Throws if there is none. */
export function changeMatches(
  doc: Document,
  typed: TypedQuery,
  intent: Intent,
  change: (steps: Steps) => void,
  compare?: (a: Steps, b: Steps) => number,
): void {
  const count = editTargets(doc, typed.query, intent, (targets) => {
    const ordered = compare ? targets.toSorted((a, b) => compare(a.path, b.path)) : targets;
    for (const target of ordered) if (!isInheritedSince(doc, target)) change(target.path);
  });
  if (count === 0) throw intent.adds ? parentNotFound(doc, typed) : pathNotFound(doc.root, typed);
}

/** An edit of each value that a PATH names. */
export function changing(
  path: PathArgument,
  reach: Intent["reach"],
  change: (doc: Document, steps: Steps, options: EditOptions) => void,
): DocumentEdit {
  return (doc, options) => {
    const typed = path(doc.root);
    if (typed.query) changeMatches(doc, typed, { ...options, reach }, (steps) => change(doc, steps, options));
    else if (doc.has(typed.steps)) change(doc, typed.steps, options);
    else throw pathNotFound(doc.root, typed);
  };
}

function holdsAlready(doc: Document, steps: Steps, value: TypedValue): boolean {
  const list = doc.get(steps);
  if (!Array.isArray(list)) return false;
  // Where the type is only a guess, the string "80" counts for the VALUE 80.
  return hasItem(list, steps, value.valueFor(doc, [...steps, "-"]), value.typing === "guess" ? value.text : undefined);
}

export function appending(path: PathArgument, value: TypedValue, { unique }: Options): DocumentEdit {
  return (doc, options) => {
    const appendAt = (steps: Steps): void => {
      const end = [...steps, "-"];
      if (!doc.has(steps)) doc.set(end, value.valueFor(doc, end), options);
      else if (!unique || !holdsAlready(doc, steps, value)) doc.append(steps, value.valueFor(doc, end), options);
    };
    const typed = path(doc.root);
    if (typed.query) return changeMatches(doc, typed, { ...options, reach: "content", adds: true }, appendAt);
    checkCreation(doc, typed);
    appendAt(typed.steps);
  };
}

/** Whether a query ends in `.-`, the place after the last item. */
function endsAfterItems({ segments }: Query): boolean {
  const isDash = ({ isDeep, selectors: [only] }: Segment): boolean =>
    !isDeep && only?.kind === "step" && only.step === "-";
  return segments.slice(-1).some(isDash);
}

/** The path of a value that was just set, with each `-` as the index of the item that it has added. */
function withIndexes(doc: Document, steps: Steps): Steps {
  const path: PathStep[] = [];
  for (const step of steps) {
    const list = step === "-" ? doc.get(path) : undefined;
    path.push(Array.isArray(list) ? list.length - 1 : step);
  }
  return path;
}

export function setting(
  path: PathArgument,
  value: TypedValue,
  { before, after, sorted, comment }: Options,
): DocumentEdit {
  if (sorted && (before ?? after) !== undefined)
    throw usageError(`Give --sorted or --${before === undefined ? "after" : "before"}, not both`);
  return (doc, editOptions) => {
    const options = { ...editOptions, before, after, sorted };
    const setAt = (steps: Steps): void => {
      doc.set(steps, value.valueFor(doc, steps), options);
      if (comment !== undefined) doc.setComments(withIndexes(doc, steps), { beside: comment || null }, editOptions);
    };
    const typed = path(doc.root);
    if (!typed.query) {
      checkCreation(doc, typed);
      setAt(typed.steps);
    } else if (endsAfterItems(typed.query)) {
      const lists = { ...typed, query: typed.query.parent };
      changeMatches(doc, lists, { ...options, reach: "content", adds: true }, (steps) => setAt([...steps, "-"]));
    } else {
      changeMatches(doc, typed, { ...options, reach: "value", adds: true, discards: true }, setAt);
    }
  };
}

export function deleting(path: PathArgument, given: Options): DocumentEdit {
  return (doc, editOptions) => {
    const options = { ...editOptions, keepComments: given["keep-comments"] };
    const typed = path(doc.root);
    const hasDeleted = typed.query ? deleteMatches(doc, typed.query, options) > 0 : doc.delete(typed.steps, options);
    if (hasDeleted) return;
    if (!given["if-exists"]) throw pathNotFound(doc.root, typed);
    warnOfMistake(doc.root, typed);
  };
}
