/** What a path edit in a template needs beyond the writer's rules. */
import { OrdocError } from "../../base/errors.js";
import type { Journal } from "../../base/journal.js";
import type { Steps } from "../../base/path.js";
import { type PathStep, toIndex } from "../../base/path.js";
import { moveEntry, overwriteSlot } from "../../model/provenance/editing/changes.js";
import { placeOf } from "../../model/provenance/slots/note.js";
import { markPrivate, toSlot } from "../../model/values/conversion/to-value.js";
import { JsonLink } from "../../model/values/json-hash.js";
import { JsonMap } from "../../model/values/json-map.js";
import { siteIn } from "../../model/values/sites.js";
import { NO_NODE, type Site } from "../../model/values/slot.js";
import { type Container, isContainer, isFilled, isMap, type JsonValue } from "../../model/values/types.js";
import type { YamlOutline } from "../../parse/yaml/outline.js";
import type { TemplateStructure } from "../../parse/yaml/template/structure.js";
import {
  refuseIfInBranches,
  refuseIfInHiddenBranch,
  takesNoEntries,
} from "../../serialize/guards/template-refusals.js";
import { actionAbove, columnBelow, markBelowAction } from "../../serialize/template/entries-below-action.js";
import { writeTemplate } from "../../serialize/template/write.js";
import type { RelocatedKey } from "../../serialize/template/writers/template-writer.js";
import type { Tree } from "../tree.js";
import { descendInto } from "./descend.js";

export interface TemplateEdit {
  readonly steps: PathStep[];
  readonly change: (steps: PathStep[]) => void;
  /** The merge patch that `change` applies, if it does. */
  readonly merged: unknown;
}

/** The last site that exists on the way to `steps`, and how many steps lead to it. */
function lastSiteOn({ root }: Tree, steps: Steps): { site: Site; depth: number } {
  let site: Site = root.site;
  for (const [depth, step] of steps.entries()) {
    const next = siteIn(site.slot.value, step);
    if (!next) return { site, depth };
    site = next;
  }
  return { site, depth: steps.length };
}

/** The node that a site has in the document's own text. */
function ownNodeOf({ outline }: Tree, site: Site): number | undefined {
  if (!site.holder) return outline.root === NO_NODE ? undefined : outline.root;
  const place = placeOf(site);
  return place?.source === outline && site.slot.node !== NO_NODE ? place.node : undefined;
}

/**
 * Refuses a path that several branches have. The values show only one of them, so an edit that seems to change nothing,
 * and that the writer would never see, must be refused too.
 */
function refusePathInBranches(tree: Tree, steps: Steps): void {
  const { site, depth } = lastSiteOn(tree, steps);
  const node = ownNodeOf(tree, site);
  if (node === undefined) return;
  if (site.holder) refuseIfInBranches(tree.outline, node);
  if (depth < steps.length) refuseIfInHiddenBranch(tree.outline, node, String(steps[depth]));
}

/** The node of a placeholder that no edit has replaced. */
function placeholderAt(tree: Tree, site: Site): number | undefined {
  const { outline } = tree;
  const node = ownNodeOf(tree, site);
  if (node === undefined) return undefined;
  const isWholeValue = /^(?:\{[{%]|<%|#@)/.test(outline.slice(node));
  return isWholeValue && outline.isPlaceholder(node) && outline.holds(node, site.slot.value) ? node : undefined;
}

/** Replaces the action at `steps`, whose node is `node`, with an empty collection for the entries that go below it. */
function openBelow({ root, outline }: Tree, steps: Steps, node: number, value: Container): void {
  markPrivate(value);
  markBelowAction(outline, value, node);
  const site = descendInto(root, steps, {});
  overwriteSlot(site, { value, note: site.slot.note }, root.journal);
}

/**
 * Where a merge patch has a map for an action that writes entries, opens a map below it, lest the patch replace the
 * action.
 */
function openForMerge(tree: Tree, patch: JsonValue, steps: Steps): void {
  const site = isMap(patch) ? tree.find(steps) : undefined;
  if (!site || !isMap(patch)) return;
  const node = placeholderAt(tree, site);
  if (node !== undefined && columnBelow(tree.outline, node) !== undefined) openBelow(tree, steps, node, new JsonMap());
  else for (const [key, value] of patch) openForMerge(tree, value, [...steps, key]);
}

/**
 * If an edit failed because its path went into a placeholder, opens a collection below that, so that the edit can be
 * tried again. Otherwise it throws `error`, or one that says why the placeholder can have no entries.
 */
function makeRoom(tree: Tree, error: unknown, steps: Steps): void {
  const isBelowScalar = error instanceof OrdocError && (error.code === "WRONG_TYPE" || error.code === "NOT_FOUND");
  if (!isBelowScalar || !error.path) throw error;
  const { site, depth } = lastSiteOn(tree, error.path);
  const path = error.path.slice(0, depth);
  const { value } = site.slot;
  const opened = isContainer(value) && !isFilled(value) ? actionAbove(tree.outline, value) : undefined;
  if (opened !== undefined && error.code === "WRONG_TYPE") throw takesNoEntries(tree.outline, opened, path);
  const node = placeholderAt(tree, site);
  if (node === undefined) throw error;
  if (columnBelow(tree.outline, node) === undefined) throw takesNoEntries(tree.outline, node, path);
  // The next step tells a list from a map. Only `append` has none. A patch has no `steps`, and its indexes are strings.
  const step = error.path[depth] ?? steps[depth] ?? "-";
  const isIndex = typeof step === "number" || step === "-" || (steps.length === 0 && toIndex(step) >= 0);
  openBelow(tree, path, node, isIndex ? [] : new JsonMap());
}

function changeWithRoom(tree: Tree, { steps, change }: TemplateEdit): void {
  for (;;) {
    try {
      tree.root.journal.run(() => change(steps));
      return;
    } catch (error) {
      makeRoom(tree, error, steps);
    }
  }
}

/** Gives a new key the place in its map that it has in the text. */
function moveAsWritten({ member: { slot, holder }, next }: RelocatedKey, journal: Journal): void {
  if (!isMap(holder) || !(slot instanceof JsonLink)) return;
  const { note } = slot;
  const moved = moveEntry(holder, slot, next === undefined ? undefined : holder.hash.find(next), journal);
  // Nobody has asked for this place, so it must not count as chosen by name.
  journal.assign(moved, { note });
}

/**
 * Makes an edit and writes the template, since only writing shows whether it can take the edit and where new keys go.
 * The caller runs this in the journal, which undoes a refused edit.
 */
export function editTemplate(tree: Tree, edit: TemplateEdit): void {
  const { root, outline } = tree;
  refusePathInBranches(tree, edit.steps);
  if (edit.merged !== undefined) openForMerge(tree, toSlot(edit.merged, [], "lend").value, []);
  changeWithRoom(tree, edit);
  const { relocatedKeys } = writeTemplate(outline as YamlOutline, outline.structure as TemplateStructure, root);
  for (const key of relocatedKeys.toReversed()) moveAsWritten(key, root.journal);
}
