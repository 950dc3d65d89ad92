/** Where a value goes that is stored at a path, and putting it there. */

import { amend, OrdocError, show } from "../../base/errors.js";
import type { Steps } from "../../base/path.js";
import { type PathStep, showPath, toIndex } from "../../base/path.js";
import { positionOf } from "../../model/provenance/anchors/order.js";
import type { Destination } from "../../model/provenance/copy.js";
import { addEntry, addItem, moveEntry, settledItems } from "../../model/provenance/editing/changes.js";
import { replaceValue } from "../../model/provenance/editing/replace.js";
import type { Root } from "../../model/provenance/provenance.js";
import { amendNote, anchorOf, definitionOf, noteOf } from "../../model/provenance/slots/note.js";
import { writtenAt } from "../../model/provenance/slots/tag-and-spelling.js";
import { markPrivate } from "../../model/values/conversion/to-value.js";
import type { JsonLink } from "../../model/values/json-hash.js";
import { JsonMap } from "../../model/values/json-map.js";
import { newSlot, type Site, type Slot } from "../../model/values/slot.js";
import { wrongType } from "../../model/values/type-tests.js";
import { type Container, isContainer, isMap } from "../../model/values/types.js";
import { Kind, NO_NODE } from "../../parse/nodes.js";
import { descend, editableIn } from "./descend.js";
import type { SetOptions } from "./options.js";
import { sortedPlace, sortedPlaceOfOverride } from "./sorted-place.js";

export interface Landing {
  readonly steps: Steps;
  /** How many steps lead to the slot that is replaced or added. The others name parents that are yet to be made. */
  readonly depth: number;
  /** The slot that is replaced; without one, a slot is added to `holder`. */
  readonly old: Site | undefined;
  readonly holder: Container | undefined;
  readonly options: SetOptions;
  /** Where among its siblings the slot at `depth` goes. */
  readonly placing: SetOptions;
  readonly destination: Destination;
}

/** The index for a new item that the last step names in an array of `length` items. `"-"` is the end. */
export function indexIn(length: number, steps: Steps): number {
  const step = steps.at(-1) as PathStep;
  const index = step === "-" ? length : toIndex(step);
  if (index >= 0 && index <= length) return index;
  const what = index < 0 ? `${show(step)} is not an index of` : `The index ${index} is past the end of`;
  const reason = `${what} ${showPath(steps.slice(0, -1))}, which has ${length} items`;
  throw new OrdocError("OUT_OF_RANGE", reason, { path: steps });
}

/** Runs a change to the map at `parent`. A map knows only its keys, so its errors are given the whole path here. */
export function inMapAt<Result>(parent: Steps, change: () => Result): Result {
  try {
    return change();
  } catch (error) {
    if (!(error instanceof OrdocError) || parent.length === 0) throw error;
    throw amend(error, { path: [...parent, ...(error.path ?? [])] }, `In ${showPath(parent)}: ${error.reason}`);
  }
}

/** An empty document, or a YAML key with nothing after it: room for a collection, unlike a written null. */
export function hasRoomForCollection(site: Site, root: Root): boolean {
  if (site.slot.value !== null) return false;
  const written = writtenAt(site);
  return written ? written.source.kind(written.node) === Kind.Empty : !site.holder && root.source.root === NO_NODE;
}

/** Where the value of an alias or an inherited entry is written down. */
function followed(site: Site, root: Root): Site {
  const definition = { ...site, ...definitionOf(site) };
  const anchor = anchorOf(definition.slot);
  const home = anchor && root.anchors.homeOf(anchor);
  return home && !home.isInKey ? home : definition;
}

/** The entry that will follow one placed by `before` or `after`; undefined for the end, or without those options. */
function nextEntryFor(
  holder: Container | undefined,
  steps: Steps,
  { before, after }: SetOptions,
): JsonLink | undefined {
  const key = before ?? after;
  if (key === undefined) return undefined;
  if (!isMap(holder) || (before !== undefined && after !== undefined)) {
    const reason = "Give either before or after, and only for a key of a map";
    throw new OrdocError("INVALID_ARGUMENT", reason, { path: steps });
  }
  const mark = inMapAt(steps.slice(0, -1), () => holder.require(key)) as JsonLink;
  return before === undefined ? mark.next : mark;
}

/** The slot that a new one at `steps` goes before; undefined for the end. */
function nextSlotFor(holder: Container, steps: Steps, options: SetOptions, root: Root): Slot | undefined {
  const mark = nextEntryFor(holder, steps, options);
  if (!Array.isArray(holder)) return mark;
  const index = indexIn(holder.length, steps);
  return settledItems(holder, index, root.journal)[index];
}

/** Walks to where a value at `steps` goes. With `"insert"`, items make room and an existing key is refused. */
export function findLanding(root: Root, steps: Steps, options: SetOptions, mode: "replace" | "insert"): Landing {
  const occupied = (): OrdocError =>
    new OrdocError("KEY_EXISTS", `There is already a value at ${showPath(steps)}; delete it first`, { path: steps });
  const landingOn = (old: Site, depth: number): Landing => {
    const destination = { root, position: positionOf(old.holder, old.slot) };
    const placing = depth === steps.length ? options : {};
    return { steps, depth, old, holder: old.holder, options, placing, destination };
  };
  if (steps.length === 0) {
    if (mode === "insert") throw occupied();
    return landingOn(root.site, 0);
  }
  const { site, depth } = descend(root, steps.slice(0, -1), options);
  const holder = site.slot.value;
  if (!isContainer(holder)) {
    if (hasRoomForCollection(site, root))
      return landingOn(options.aliases === "follow" ? followed(site, root) : site, depth);
    const error = wrongType(steps.slice(0, depth), `a map or an array to hold ${showPath(steps)}`, holder);
    throw amend(error, { path: steps });
  }
  const old = editableIn(holder, steps[depth] as PathStep, root);
  if (old && mode === "replace") return landingOn(old, steps.length);
  if (old && isMap(holder)) throw occupied();
  const named = depth + 1 === steps.length ? options : {};
  const placing = options.sorted && isMap(holder) ? sortedPlace(holder, String(steps[depth])) : named;
  const next = nextSlotFor(holder, steps.slice(0, depth + 1), placing, root);
  const destination = { root, position: positionOf(holder, next) };
  return { steps, depth: depth + 1, old: undefined, holder, options, placing, destination };
}

/** Adds a slot whose value has no other place. */
function addSlot(holder: Container, steps: Steps, slot: Slot, options: SetOptions, { journal }: Root): void {
  const mark = nextEntryFor(holder, steps, options);
  const isPlaced = (options.before ?? options.after) !== undefined;
  const note = isPlaced ? amendNote(slot, { joinsNext: options.before !== undefined }) : slot.note;
  const added: Slot = { value: slot.value, node: NO_NODE, note };
  if (Array.isArray(holder)) addItem(holder, indexIn(holder.length, steps), added, journal);
  else addEntry(holder, String(steps.at(-1)), added, mark, journal);
}

/** The slot with the missing parents around it, from `depth` down. */
function withParents(slot: Slot, depth: number, landing: Landing): Slot {
  const { steps, options, destination } = landing;
  if (depth === steps.length) return slot;
  const isList = typeof steps[depth] === "number" || steps[depth] === "-";
  const parent = isList ? [] : new JsonMap();
  markPrivate(parent);
  const inner = withParents(slot, depth + 1, landing);
  addSlot(parent, steps.slice(0, depth + 1), inner, depth + 1 === steps.length ? options : {}, destination.root);
  return newSlot(parent);
}

/** Puts an entry where `before` or `after` say. */
export function placeEntry({ slot, holder }: Site, steps: Steps, options: SetOptions, root: Root): void {
  const mark = nextEntryFor(holder, steps, options);
  if (isMap(holder) && (options.before ?? options.after) !== undefined)
    moveEntry(holder, slot as JsonLink, mark, root.journal);
}

/** Stores a slot that has been adopted for the landing's destination. */
export function land(landing: Landing, incoming: Slot): void {
  const { steps, depth, old, holder, options, placing, destination } = landing;
  const { root } = destination;
  const slot = withParents(incoming, depth, landing);
  if (old) {
    const isSortedOverride = options.sorted && noteOf(old.slot).inherited && isMap(holder);
    const stored = replaceValue(old, slot, "path", root.journal);
    const where = isSortedOverride ? sortedPlaceOfOverride(holder, stored as JsonLink) : placing;
    placeEntry({ ...old, slot: stored }, steps, where, root);
  } else if (holder) addSlot(holder, steps.slice(0, depth), slot, placing, root);
}
