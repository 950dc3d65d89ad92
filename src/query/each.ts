/** Sets or deletes every match of a query. */
import type { PathStep } from "../base/path.js";
import { Document } from "../document/document.js";
import { deleteMany } from "../document/edit/delete-many.js";
import type { DeleteOptions, SetOptions } from "../document/edit/options.js";
import { toValue } from "../model/values/conversion/to-value.js";
import { isContainer, type JsonInput, type JsonValue } from "../model/values/types.js";
import type { Query } from "./query.js";
import type { EditTarget } from "./repeats.js";
import { editTargets, isInheritedSince } from "./targets.js";

/** Gives the new value for a match. `value` is undefined where a key is added. */
export type Replacer = (value: JsonValue | undefined, path: PathStep[]) => JsonInput;

/** A replacer that gives a new copy each time. `input` is copied at once, as the edit may be about to change it. */
export function copiesOf(input: JsonInput): Replacer {
  const snapshot = input instanceof Document ? undefined : toValue(input, [], "copy");
  return isContainer(snapshot) ? () => toValue(snapshot, [], "copy") : () => input;
}

export interface SetMatchesOptions extends SetOptions {
  /** Whether `replacer` is the user's function, which may change or return the containers that it is given. */
  readonly usesOld: boolean;
}

export function setMatches(doc: Document, query: Query, replacer: Replacer, options: SetMatchesOptions): number {
  const { usesOld, aliases } = options;
  const setOne = (target: EditTarget): void => {
    // A map that now inherits the key through `<<` needs none of its own, unless a function may give it another value.
    if (!usesOld && isInheritedSince(doc, target)) return;
    const { path, value } = target;
    // A container is looked up again, since an earlier edit below it may have put a copy in its place.
    doc.set(path, replacer(isContainer(value) ? doc.get(path) : value, [...path]), options);
  };
  return editTargets(doc, query, { reach: "value", adds: true, discards: !usesOld, aliases }, (targets) => {
    const setAll = (): void => targets.forEach(setOne);
    // Only a transaction can undo what the function does to a container. Its snapshot is costly, so others go without.
    if (usesOld && targets.some(({ value }) => isContainer(value))) doc.transaction(setAll);
    else setAll();
  });
}

export function deleteMatches(doc: Document, query: Query, options: DeleteOptions): number {
  return editTargets(doc, query, { reach: "entry", discards: true, aliases: options.aliases }, (targets) => {
    const paths = targets.map(({ path }) => path);
    deleteMany(doc, paths, options);
  });
}
