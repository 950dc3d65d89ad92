import type { OrdocError } from "../../base/errors.js";
import type { Document } from "../../document/document.js";
import { pathOf } from "../../query/found.js";
import { keyNamedBy, takesKeys } from "../../query/targets.js";
import { pathText, type TypedQuery } from "../arguments/path-argument.js";
import { likelyMistake, notFoundWithAdvice, pathNotFound } from "./path-mistakes.js";

/**
 * The error for a query that had nowhere to add its last step. Where the query ends in plain keys, it names the first
 * that is missing: for `items[*].meta.name`, that `items[0]` has no `meta`.
 */
export function parentNotFound(doc: Document, typed: TypedQuery): OrdocError {
  const names: string[] = [];
  let { query } = typed;
  const { segments } = query;
  for (const { isDeep, selectors } of [...segments].reverse()) {
    const [name, ...others] = selectors.map(keyNamedBy);
    if (isDeep || name === undefined || others.length > 0) break;
    names.unshift(name);
    query = query.parent;
    // A query of nothing but keys has chosen no item that the message could point to.
    if (query.segments.length === 0) break;
    const holder = query.findIn(doc.root).find((found) => takesKeys(doc, found));
    if (!holder) continue;
    const path = pathOf(holder);
    if (doc.has([...path, name])) break;
    const problem = `Nothing matches ${typed.text}: ${pathText(path)} has no ${pathText([name])}`;
    const steps = [...path, ...names];
    const bareNames = segments.slice(-names.length).map(({ selectors: [only] }) => only?.kind === "step");
    const isBare = [...path.map(() => false), ...bareNames];
    const advice =
      likelyMistake(doc.root, { text: typed.text, steps, isBare }) ??
      `a query adds only its last step, so add that key first, or give the path ${pathText(steps)}`;
    return notFoundWithAdvice(problem, advice, path);
  }
  return pathNotFound(doc.root, typed);
}
