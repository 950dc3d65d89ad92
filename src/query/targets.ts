/** Turns the matches of a query into the paths that an edit visits. */
import { withinEngineLimits } from "../base/errors.js";
import type { PathStep } from "../base/path.js";
import type { Document } from "../document/document.js";
import { asOneEdit } from "../document/edit/descend.js";
import { hasRoomForCollection } from "../document/edit/landing.js";
import { isMap } from "../model/values/types.js";
import { type Found, pathOf } from "./found.js";
import { applySelector, contextFor, type Query, type Selector } from "./query.js";
import { type EditTarget, type Intent, withoutRepeatedTargets } from "./repeats.js";

/** A target before the targets are put in order. */
type UnorderedTarget = Omit<EditTarget, "isNested">;

const toCandidate = (found: Found): UnorderedTarget => ({ path: pathOf(found), value: found.value });

/** Whether a value is a map, or a YAML key with nothing after it. */
export function takesKeys(doc: Document, found: Found): boolean {
  const site = found.value === null ? doc.tree.find(pathOf(found)) : undefined;
  return site ? hasRoomForCollection(site, doc.tree.root) : isMap(found.value);
}

/** The key that a selector names, if it names one. */
export function keyNamedBy(selector: Selector): string | undefined {
  if (selector.kind === "name") return selector.name;
  return selector.kind === "step" && typeof selector.step === "string" ? selector.step : undefined;
}

/** The matches and, for an edit that adds, the places where the name at the end of the query is missing. */
function candidatesFor(doc: Document, query: Query, { adds }: Intent): UnorderedTarget[] {
  const last = query.segments.at(-1);
  if (!adds || !last || last.isDeep) return query.findIn(doc.root).map(toCandidate);
  const context = contextFor(doc.root);
  const candidatesIn = (parent: Found, selector: Selector): UnorderedTarget[] => {
    const children = applySelector(selector, parent, context).filter((child) => child !== undefined);
    const name = keyNamedBy(selector);
    const isAdded = children.length === 0 && name !== undefined && takesKeys(doc, parent);
    return isAdded ? [{ path: [...pathOf(parent), name], value: undefined }] : children.map(toCandidate);
  };
  const parents = query.parent.findIn(doc.root);
  return parents.flatMap((parent) => last.selectors.flatMap((selector) => candidatesIn(parent, selector)));
}

/** A tree of paths. */
interface PathTree {
  candidate?: UnorderedTarget;
  children?: Map<PathStep, PathTree>;
}

function branchAt(top: PathTree, path: readonly PathStep[]): PathTree {
  let branch = top;
  for (const step of path) {
    branch.children ??= new Map();
    const child = branch.children.get(step) ?? {};
    branch.children.set(step, child);
    branch = child;
  }
  return branch;
}

/** Lists each path once, and after the paths below it: editing `a` first could leave no `a.b` to edit. */
function innermostFirst(top: PathTree): EditTarget[] {
  const targets: EditTarget[] = [];
  const collect = ({ candidate, children }: PathTree, isNested: boolean): void => {
    for (const child of children?.values() ?? []) collect(child, isNested || candidate !== undefined);
    if (candidate) targets.push({ path: candidate.path, value: candidate.value, isNested });
  };
  collect(top, false);
  return targets;
}

function findTargets(doc: Document, query: Query, intent: Intent): EditTarget[] {
  const top: PathTree = {};
  for (const candidate of candidatesFor(doc, query, intent)) branchAt(top, candidate.path).candidate = candidate;
  return withoutRepeatedTargets(doc.tree, innermostFirst(top), intent);
}

/** Runs `change` on the targets of a query, all or nothing, and returns how many there are. */
export function editTargets(
  doc: Document,
  query: Query,
  intent: Intent,
  change: (targets: EditTarget[]) => void,
): number {
  return withinEngineLimits(() => {
    const targets = findTargets(doc, query, intent);
    doc.tree.root.journal.run(() => asOneEdit(() => change(targets)));
    return targets.length;
  });
}

/** Whether a missing key is inherited through `<<` by now, because the same edit has added it to the merged map. */
export const isInheritedSince = (doc: Document, { path, value }: EditTarget): boolean =>
  value === undefined && doc.has(path);
