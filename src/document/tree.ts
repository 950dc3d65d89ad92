import { RAISE_MAX_DEPTH } from "../base/advice.js";
import { OrdocError } from "../base/errors.js";
import { type PathStep, showPath } from "../base/path.js";
import { refuseNonFinite } from "../model/provenance/editing/non-finite.js";
import { RootSlot } from "../model/provenance/root.js";
import { depthOf } from "../model/values/deep-operations.js";
import { siteIn } from "../model/values/sites.js";
import type { Site, Slot } from "../model/values/slot.js";
import { NO_NODE } from "../parse/nodes.js";
import type { Outline } from "../parse/outline.js";
import { tooDeep } from "../parse/settings.js";
import { newComments } from "./edit/comments/incoming.js";

/** An outline with its values: the state of a `Document`, without its methods. */
export class Tree {
  readonly root: RootSlot;

  /** With `original`, a copy of its values in which aliases and merges are written out. */
  constructor(
    readonly outline: Outline,
    original?: Tree,
  ) {
    this.root = new RootSlot(outline, (old, given) => newComments(old, given, outline.format), original?.root);
  }

  get isEmpty(): boolean {
    return this.outline.root === NO_NODE && this.root.value === null;
  }

  /** The site at `steps`, for reading. Changes nothing. */
  find(steps: readonly PathStep[]): Site | undefined {
    let site: Site | undefined = this.root.site;
    for (const step of steps) site = site && siteIn(site.slot.value, step);
    return site;
  }

  /** Refuses a value that this document cannot hold at `steps`. */
  check(incoming: Slot, steps: readonly PathStep[]): void {
    const { holdsNonFinite, settings } = this.outline;
    if (!holdsNonFinite) refuseNonFinite(incoming, steps, () => false);
    if (steps.length + depthOf(incoming.value) <= settings.maxDepth) return;
    const reason = `At ${showPath(steps.slice(0, 20))}: ${tooDeep(settings.maxDepth)}`;
    throw new OrdocError("MAX_DEPTH", reason, { advice: RAISE_MAX_DEPTH, path: steps });
  }
}
