/** YAML's aliases and merges let a query reach one value by several paths. An edit changes it by just one. */
import type { PathStep } from "../base/path.js";
import type { EditOptions } from "../document/edit/options.js";
import type { Tree } from "../document/tree.js";
import { aliasBehind } from "../model/provenance/editing/sharing.js";
import type { AnchorBinding } from "../model/provenance/provenance.js";
import { anchorOf, definitionOf, noteOf } from "../model/provenance/slots/note.js";
import { siteIn } from "../model/values/sites.js";
import type { Site } from "../model/values/slot.js";
import type { JsonValue } from "../model/values/types.js";

/** A match that an edit is to change. */
export interface EditTarget {
  readonly path: PathStep[];
  /** The value before any edit; undefined for a key that is yet to be added. */
  readonly value: JsonValue | undefined;
  /** Whether another target holds this one. */
  readonly isNested: boolean;
}

/** What an edit is going to do, as far as that decides which targets it needs. */
export interface Intent extends EditOptions {
  /** What the edit changes: an entry (delete, rename), its value (set), or what is inside that (append, sort). */
  readonly reach: "entry" | "value" | "content";
  /** Whether a name at the end of the query counts where it is missing. */
  readonly adds?: boolean;
  /** Whether the edit does away with all that is below a target. */
  readonly discards?: boolean;
}

/** How a path leads to its target. */
interface TargetRoute {
  readonly target: EditTarget;
  /** Undefined for a missing key. */
  readonly site: Site | undefined;
  /** The same object for all paths to one entry of one container. */
  readonly entry: object;
  /** The entry that this one is inherited from through `<<`, as an object like `entry`. */
  readonly definition: object | undefined;
  readonly isThroughAlias: boolean;
}

class Routes {
  private readonly entries = new Map<unknown, Map<PathStep, object>>();

  constructor(private readonly tree: Tree) {}

  to(target: EditTarget): TargetRoute {
    let site: Site | undefined = this.tree.root.site;
    let holder: unknown;
    let isThroughAlias = false;
    for (const step of target.path) {
      isThroughAlias ||= site !== undefined && aliasBehind(site) !== undefined;
      // An empty value that is to become a map has no container yet.
      holder = site?.slot.value ?? site?.slot;
      site = site && siteIn(site.slot.value, step);
    }
    const step = target.path.at(-1) ?? "";
    const source = site && noteOf(site.slot).inherited?.definition.holder;
    const definition = source && this.entryAt(source, step);
    return { target, site, entry: this.entryAt(holder, step), definition, isThroughAlias };
  }

  private entryAt(holder: unknown, step: PathStep): object {
    const entries = this.entries.get(holder) ?? new Map<PathStep, object>();
    const entry = entries.get(step) ?? {};
    this.entries.set(holder, entries.set(step, entry));
    return entry;
  }
}

function firstOfEach(routes: readonly TargetRoute[], keyOf: (route: TargetRoute) => unknown): TargetRoute[] {
  const firsts = new Map<unknown, TargetRoute>();
  for (const route of routes) if (!firsts.has(keyOf(route))) firsts.set(keyOf(route), route);
  return [...firsts.values()];
}

const anchorAt = ({ site }: TargetRoute): AnchorBinding | undefined => site && anchorOf(definitionOf(site).slot);

const endsAtAlias = ({ site }: TargetRoute): boolean =>
  site !== undefined && aliasBehind(definitionOf(site)) !== undefined;

/**
 * Leaves out each target that changes along with another. Setting `$.*.n` edits only `a.n` here:
 *
 *     a: &a {n: &n 1}
 *     b: *a                the same entry
 *     c: {<<: *a}          an entry that is inherited from it
 *     d: {n: *n}           an alias of its value, though deleting `$.*.n` must take this entry too
 *
 * A target that only an alias leads to stays, and the option `aliases` decides on it as for a path.
 */
export function withoutRepeatedTargets(
  tree: Tree,
  targets: EditTarget[],
  { reach, discards, aliases }: Intent,
): EditTarget[] {
  if (!tree.root.anchors.isInUse) return targets;
  const finder = new Routes(tree);
  const isIndirect = (route: TargetRoute): boolean => route.isThroughAlias || route.definition !== undefined;
  let routes = targets.map((target) => finder.to(target));
  // An inner target vanishes with the outer one, and editing it through an alias or a merge would reach other places.
  if (discards) routes = routes.filter((route) => !(route.target.isNested && isIndirect(route)));
  const follows = aliases === "follow";
  if (follows) routes = firstOfEach(routes, ({ entry }) => entry);

  const inPlace = routes.filter((route) => follows || !route.isThroughAlias);
  const entries = new Set<object | undefined>(inPlace.map(({ entry }) => entry));
  const homes = inPlace.filter((route) => anchorAt(route) && !route.definition && !endsAtAlias(route));
  const anchors = new Set(reach === "entry" ? [] : homes.map(anchorAt));
  const isSameEntry = (route: TargetRoute): boolean => route.isThroughAlias && !follows && entries.has(route.entry);
  const isInherited = (route: TargetRoute): boolean => entries.has(route.definition);
  const isAliasOfTarget = (route: TargetRoute): boolean => anchors.has(anchorAt(route)) && endsAtAlias(route);
  routes = routes.filter((route) => !(isSameEntry(route) || isInherited(route) || isAliasOfTarget(route)));
  // Several aliases may lead to one container, whose content must change only once.
  if (follows && reach === "content") routes = firstOfEach(routes, ({ target, entry }) => target.value ?? entry);
  return routes.map(({ target }) => target);
}
