import { invalidArgument, notADocument, withinEngineLimits } from "../base/errors.js";
import type { PathStep } from "../base/path.js";
import { Document } from "../document/document.js";
import type { DeleteOptions, SetOptions } from "../document/edit/options.js";
import { toValue } from "../model/values/conversion/to-value.js";
import type { JsonInput, JsonValue } from "../model/values/types.js";
import { copiesOf, deleteMatches, type Replacer, setMatches } from "./each.js";
import { childrenOf, type Found, pathOf, startAt } from "./found.js";
import { parseQuery } from "./parse.js";

export type { Replacer } from "./each.js";

/** A value that a query found. Changing a map or an array changes the document, whose methods all accept `path`. */
export interface Match {
  readonly path: PathStep[];
  readonly value: JsonValue;
}

/** Return `"skip"` to leave out what is below the value, and `"stop"` to end the visit. */
export type Visitor = (value: JsonValue, path: PathStep[]) => unknown;

const rootValueOf = (subject: JsonInput): JsonValue => (subject instanceof Document ? subject.root : toValue(subject));

const isReplacer = (given: JsonInput | Replacer): given is Replacer => typeof given === "function";

function checkArguments(doc: Document, options: object): void {
  if (!(doc instanceof Document)) throw notADocument(doc);
  if (typeof options !== "object" || options === null) throw invalidArgument("The options", "an object", options);
}

/** The matches of a JSONPath (RFC 9535) in a document or value. The entries of a map come in their order. */
export function query(subject: Document | JsonInput, jsonPath: string): Match[] {
  const results = parseQuery(jsonPath).findIn(rootValueOf(subject));
  return results.map((found) => ({ path: pathOf(found), value: found.value }));
}

/**
 * Sets every match to `value`, or to its result if it is a function, and returns the number of matches. If one edit
 * fails, none is made. A name at the end of the query is added to the maps that lack it, unless it follows `..`.
 */
export function setEach(
  doc: Document,
  jsonPath: string,
  value: Replacer | JsonInput,
  options: SetOptions = {},
): number {
  checkArguments(doc, options);
  const replacer = isReplacer(value) ? value : copiesOf(value);
  return setMatches(doc, parseQuery(jsonPath), replacer, { ...options, usesOld: isReplacer(value) });
}

/** Removes every match with its comments, and returns the number of matches. If one edit fails, none is made. */
export function deleteEach(doc: Document, jsonPath: string, options: DeleteOptions = {}): number {
  checkArguments(doc, options);
  return deleteMatches(doc, parseQuery(jsonPath), options);
}

/** Calls `visitor` with each value and its path, in the document's order, a parent before its children. */
export function visit(subject: Document | JsonInput, visitor: Visitor): void {
  if (typeof visitor !== "function") throw invalidArgument("The visitor", "a function", visitor);
  const goesOn = (found: Found): boolean => {
    const answer = visitor(found.value, pathOf(found));
    return answer !== "stop" && (answer === "skip" || childrenOf(found).every(goesOn));
  };
  withinEngineLimits(() => goesOn(startAt(rootValueOf(subject))));
}
