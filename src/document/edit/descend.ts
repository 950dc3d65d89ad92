/** The way down a path for an edit. Each container on it is made safe to change, or the edit is refused. */
import { advised, CHOOSE_ALIASES } from "../../base/advice.js";
import { OrdocError } from "../../base/errors.js";
import type { Steps } from "../../base/path.js";
import { type PathStep, showPath, toIndex } from "../../base/path.js";
import { settledItems } from "../../model/provenance/editing/changes.js";
import { aliasBehind, detach, unshare } from "../../model/provenance/editing/sharing.js";
import type { Root } from "../../model/provenance/provenance.js";
import { definitionOf } from "../../model/provenance/slots/note.js";
import { type MemberSite, siteIn } from "../../model/values/sites.js";
import type { Site, Slot } from "../../model/values/slot.js";
import { notFound } from "../../model/values/type-tests.js";
import { isContainer, type JsonValue } from "../../model/values/types.js";
import { checkAliases, type EditOptions } from "./options.js";

/** Inside `asOneEdit`, the arrays that have been settled as a whole. */
let searched: WeakSet<object> | undefined;

/** Runs many path edits with no live change between them. Each array is then checked once, and not for each item. */
export function asOneEdit<Result>(edits: () => Result): Result {
  const outer = searched;
  searched ??= new WeakSet();
  try {
    return edits();
  } finally {
    searched = outer;
  }
}

/**
 * Whether the whole array must be settled, because the container at `index` may have been assigned to a second index.
 * Only a search can tell. Inside `asOneEdit` the answer is yes the first time and no from then on.
 */
function mayStandTwice(array: JsonValue[], index: number): boolean {
  if (searched) {
    const isFirstVisit = !searched.has(array);
    searched.add(array);
    return isFirstVisit;
  }
  const value = array[index] as JsonValue;
  return array.indexOf(value) < index || array.includes(value, index + 1);
}

/** Like `siteIn`, with a slot that can be changed. */
export function editableIn(holder: JsonValue, step: PathStep, root: Root): MemberSite | undefined {
  if (!Array.isArray(holder)) return siteIn(holder, step);
  const index = toIndex(step);
  if (index < 0 || index >= holder.length) return undefined;
  const looksAtAll = isContainer(holder[index]) && mayStandTwice(holder, index);
  return {
    slot: settledItems(holder, looksAtAll ? undefined : index, root.journal)[index] as Slot,
    holder,
    step: index,
  };
}

/** Makes the container at `site` safe to change: it detaches or refuses an alias, and ends any sharing. */
function makeEditable(site: Site, steps: Steps, depth: number, { aliases }: EditOptions, root: Root): Site {
  if (!isContainer(site.slot.value)) return site;
  const anchor = aliasBehind(site);
  if (anchor && (aliases === "detach" || anchor.root !== root)) return detach(site, root.journal);
  if (anchor && aliases !== "follow") {
    const path = steps.slice(0, depth);
    const { message, advice } = advised(`${showPath(path)} comes from the anchor &${anchor.name}`, CHOOSE_ALIASES);
    throw new OrdocError("THROUGH_ALIAS", message, { path, advice });
  }
  unshare({ ...site, ...definitionOf(site) }, root.journal);
  // The definition may hold a copy now. An inherited entry sees that only when it is looked up again.
  return site.holder && definitionOf(site) !== site ? (siteIn(site.holder, site.step) ?? site) : site;
}

/** The last site on the way to `steps`, and how many steps led to it. Its container may be changed. */
export function descend(root: Root, steps: Steps, options: EditOptions): { site: Site; depth: number } {
  if (root.anchors.isInUse) checkAliases(options);
  let site = makeEditable(root.site, steps, 0, options, root);
  for (const [depth, step] of steps.entries()) {
    const next = editableIn(site.slot.value, step, root);
    if (!next) return { site, depth };
    site = makeEditable(next, steps, depth + 1, options, root);
  }
  return { site, depth: steps.length };
}

/** The site at `steps`, for a change inside its container. */
export function descendInto(root: Root, steps: Steps, options: EditOptions): Site {
  const { site, depth } = descend(root, steps, options);
  if (depth < steps.length) throw notFound(steps);
  return site;
}

/** The entry or item at `steps`, for a change to itself. `verb` says what cannot be done to the root. */
export function descendToMember(root: Root, steps: Steps, options: EditOptions, verb: string): MemberSite {
  const step = steps.at(-1);
  if (step === undefined) throw rootError(verb);
  const { site, depth } = descend(root, steps.slice(0, -1), options);
  const member = depth === steps.length - 1 ? editableIn(site.slot.value, step, root) : undefined;
  if (!member) throw notFound(steps);
  return member;
}

export const rootError = (verb: string): OrdocError =>
  new OrdocError("INVALID_PATH", `The root cannot be ${verb}; give the path of an entry`, { path: [] });
