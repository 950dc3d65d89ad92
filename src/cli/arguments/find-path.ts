import type { PathStep } from "../../base/path.js";
import type { Tree } from "../../document/tree.js";
import type { Site } from "../../model/values/slot.js";
import type { TypedPath, TypedQuery } from "./path-argument.js";

export interface SiteMatch {
  readonly path: readonly PathStep[];
  readonly site: Site;
}

/** What a PATH names, for reading. */
export function matchesIn(tree: Tree, typed: TypedPath | TypedQuery): SiteMatch[] {
  if (tree.isEmpty) return [];
  const paths = typed.query ? typed.query.pathsIn(tree.root.value) : [typed.steps];
  return paths.flatMap((path) => {
    const site = tree.find(path);
    return site ? { path, site } : [];
  });
}
