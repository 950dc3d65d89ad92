/** Finding a PATH in documents. */

import { OrdocError } from "../../base/errors.js";
import type { PathStep } from "../../base/path.js";
import { rangeNear } from "../../document/positions.js";
import type { Tree } from "../../document/tree.js";
import type { Site } from "../../model/values/slot.js";
import type { TypedPath, TypedQuery } from "./path-argument.js";

export interface SiteMatch {
  readonly path: readonly PathStep[];
  readonly site: Site;
}

/** The values that a PATH names, for reading only. */
export function matchesIn(tree: Tree, typed: TypedPath | TypedQuery): SiteMatch[] {
  if (tree.isEmpty) return [];
  const paths = typed.query ? typed.query.pathsIn(tree.root.value) : [typed.steps];
  return paths.flatMap((path) => {
    const site = tree.find(path);
    return site ? { path, site } : [];
  });
}

/** Gives an error about a path the position of the nearest value on that path. */
function locateError(error: unknown, tree: Tree): unknown {
  if (!(error instanceof OrdocError) || error.position || !error.path) return error;
  return tree.outline.source.locate(error, rangeNear(tree, error.path).start.offset);
}

/** Runs a job on the documents of a file, which may come in batches. It is enough if one of them has the job's PATH. */
export class PathSearch {
  private isFound = false;
  private firstNotFound: unknown;

  run<Doc extends { readonly tree: Tree }>(docs: readonly Doc[], job: (doc: Doc) => void): void {
    for (const doc of docs) {
      try {
        job(doc);
        this.isFound = true;
      } catch (error) {
        if (!(error instanceof OrdocError) || error.code !== "NOT_FOUND") throw locateError(error, doc.tree);
        this.firstNotFound ??= locateError(error, doc.tree);
      }
    }
  }

  /** Throws if no document had the path. */
  finish(): void {
    if (this.firstNotFound && !this.isFound) throw this.firstNotFound;
  }
}
