import { OrdocError } from "../../base/errors.js";
import type { Steps } from "../../base/path.js";
import { showPath, startsWithPath } from "../../base/path.js";
import { positionOf } from "../../model/provenance/anchors/order.js";
import { copyOf } from "../../model/provenance/copy.js";
import { adopt } from "../../model/provenance/editing/adoption.js";
import {
  addItem,
  keepComments,
  overwriteSlot,
  relocate,
  removeSlot,
  renameEntry,
  reorderEntries,
  setContent,
  settledItems,
} from "../../model/provenance/editing/changes.js";
import { aliasBehind, unshare } from "../../model/provenance/editing/sharing.js";
import { withFormerComments } from "../../model/provenance/matching/live-arrays.js";
import { AS_WRITTEN, isNoChange } from "../../model/provenance/matching/sameness.js";
import type { Root } from "../../model/provenance/provenance.js";
import { contentOf, type KeyedSlot } from "../../model/provenance/slots/container-content.js";
import { amendNote, isOverBrokenText, type Note, noteOf } from "../../model/provenance/slots/note.js";
import { carry, carryAway } from "../../model/provenance/slots/tag-and-spelling.js";
import { cycleError, toSlot } from "../../model/values/conversion/to-value.js";
import { isOrContains } from "../../model/values/deep-operations.js";
import type { JsonLink } from "../../model/values/json-hash.js";
import { exactSteps, type MemberSite, sitesIn, valueAt } from "../../model/values/sites.js";
import { type Held, type Slot, unheld } from "../../model/values/slot.js";
import { notFound, wrongType } from "../../model/values/type-tests.js";
import { type Container, isContainer, isMap, type JsonValue } from "../../model/values/types.js";
import type { Tree } from "../tree.js";
import { newComments } from "./comments/incoming.js";
import { descend, descendInto, descendToMember, rootError } from "./descend.js";
import { keyComparator } from "./key-comparator.js";
import { findLanding, hasRoomForCollection, indexIn, inMapAt, type Landing, land, placeEntry } from "./landing.js";
import type { DeleteOptions, EditOptions, SetOptions, SortOptions } from "./options.js";
import { refuseTwoPlaces } from "./sorted-place.js";

/** A value for a path edit. */
export interface Given {
  readonly slot: Slot;
  /** What the slot was converted from. */
  readonly input?: unknown;
  /** Store a copy even of a container that could stay live. */
  readonly isCopied?: boolean;
}

export const toGiven = (input: unknown, steps: Steps): Given => ({ slot: toSlot(input, steps, "lend"), input });

/** Path edits. They run in the document's journal, so one that fails half-way is undone. */
export class Editor {
  readonly root: Root;

  constructor(readonly tree: Tree) {
    this.root = tree.root;
  }

  set(steps: Steps, value: Given, options: SetOptions): void {
    refuseTwoPlaces(steps, options);
    const current = this.tree.find(steps);
    if (!current || !this.changesNothing(current, value, steps)) {
      const fixed = this.beforeDetaching(value, steps.slice(0, -1), options);
      this.store(findLanding(this.root, steps, options, "replace"), fixed);
    } else if ((options.before ?? options.after) !== undefined) {
      const site = steps.length > 0 ? descendToMember(this.root, steps, options, "placed") : current;
      placeEntry(site, steps, options, this.root);
    }
  }

  insert(steps: Steps, value: Given, options: EditOptions): void {
    if (steps.length === 0) throw rootError("inserted");
    const parent = steps.slice(0, -1);
    const fixed = this.beforeDetaching(value, parent, options);
    const site = descendInto(this.root, parent, options);
    if (!isContainer(site.slot.value) && !hasRoomForCollection(site, this.root)) {
      throw wrongType(parent, "an array or a map", site.slot.value);
    }
    this.store(findLanding(this.root, steps, options, "insert"), fixed);
  }

  append(steps: Steps, input: unknown, options: EditOptions): void {
    const array = valueAt(this.root.value, steps);
    const end = [...steps, Array.isArray(array) ? array.length : 0];
    const fixed = Array.isArray(array) ? this.beforeDetaching(toGiven(input, end), steps, options) : undefined;
    const site = descendInto(this.root, steps, options);
    if (!fixed && !hasRoomForCollection(site, this.root)) throw wrongType(steps, "an array", site.slot.value);
    this.insert(end, fixed ?? toGiven(input, end), options);
  }

  delete(steps: Steps, options: DeleteOptions): boolean {
    if (steps.length > 0 && !this.tree.find(steps)) return false;
    const site = descendToMember(this.root, steps, options, "deleted");
    if (options.keepComments) keepComments(site, this.root.journal);
    this.remove(site, steps);
    return true;
  }

  rename(steps: Steps, key: string, options: EditOptions): void {
    this.renameMember(descendToMember(this.root, steps, options, "renamed"), steps, key);
  }

  copy(from: Steps, to: Steps, options: EditOptions): void {
    const source = this.tree.find(from);
    if (!source) throw notFound(from);
    const fixed = this.beforeDetaching({ slot: carry(source), isCopied: true }, to.slice(0, -1), options);
    this.store(findLanding(this.root, to, options, "insert"), fixed);
  }

  move(from: Steps, to: Steps, options: EditOptions): void {
    const { root } = this;
    const site = descendToMember(root, from, options, "moved");
    const { slot, holder } = site;
    if (startsWithPath(to, from) && to.length === from.length) return;
    const intoItself = (): OrdocError =>
      new OrdocError("CYCLE", `${showPath(from)} cannot be moved into its own child ${showPath(to)}`, { path: to });
    if (startsWithPath(to, from)) throw intoItself();
    // Two paths lead to one container if either goes through an alias.
    const target = descend(root, to.slice(0, -1), options);
    if (to.length > 0 && target.depth === to.length - 1 && target.site.slot.value === holder) {
      if (Array.isArray(holder)) this.moveItem(site, holder, to);
      else this.renameMember(site, from, String(to.at(-1)));
      return;
    }
    // Removing an inherited entry throws the error that explains why it cannot be moved.
    if (noteOf(slot).inherited) this.remove(site, from);
    const landing = findLanding(root, to, options, "insert");
    if (landing.holder && isOrContains(slot.value, landing.holder)) throw intoItself();
    const { anchor, formerAnchor } = noteOf(slot);
    const carried = carryAway(site);
    const moved = { ...carried, note: amendNote(carried, { anchor, formerAnchor }) };
    this.tree.check(moved, to);
    relocate(site, () => land(landing, moved), root.journal);
  }

  sortKeys(steps: Steps, options: SortOptions): void {
    const { deep } = options;
    const compare = keyComparator(options);
    const { value } = descendInto(this.root, steps, options).slot;
    if (!isContainer(value) || (Array.isArray(value) && !deep)) throw wrongType(steps, "a map", value);
    const start = exactSteps(this.root.value, steps);
    for (const [map, path] of deep ? this.containersFrom(value, start) : new Map([[value, start]])) {
      if (isMap(map)) reorderEntries(map, () => map.sortKeys((a, b) => compare(a, b, path)), this.root.journal);
    }
  }

  /** Slots are moved and not values, so equal scalars keep their own comments. */
  reorderItems(steps: Steps, indexes: readonly number[], options: EditOptions): void {
    if (indexes.every((from, to) => from === to)) return;
    const { value } = descendInto(this.root, steps, options).slot;
    if (!Array.isArray(value)) throw wrongType(steps, "an array", value);
    settledItems(value, undefined, this.root.journal);
    const items = contentOf(value);
    const reordered = indexes.map((index) => items[index] as KeyedSlot);
    setContent(value, reordered, this.root.journal);
  }

  /** Changes an entry's comments, or the blank line above it. */
  annotate(steps: Steps, changes: Note, options: EditOptions): void {
    const what = changes.blankAbove === undefined ? "comments" : "a blank line";
    const site = descendToMember(this.root, steps, options, `given ${changes.beside ? "a comment beside it" : what}`);
    if (noteOf(site.slot).inherited) {
      const reason = `${showPath(steps)} is inherited through <<; give it ${what} at its anchor`;
      throw new OrdocError("INHERITED_KEY", reason, { path: steps });
    }
    overwriteSlot(site, { value: site.slot.value, note: amendNote(site.slot, changes) }, this.root.journal);
  }

  private changesNothing(current: Held, { slot, input }: Given, steps: Steps): boolean {
    if (isOverBrokenText(current)) return false;
    if (isContainer(slot.value) && input === valueAt(this.root.value, steps)) return true;
    const { format } = this.tree.outline;
    const isSameMember = (old: Held, other: Held): boolean => !newComments(old, other, format);
    return isNoChange(current, slot, input, { isSameMember, ...AS_WRITTEN }) && isSameMember(current, unheld(slot));
  }

  /**
   * Detaching an inherited entry on the way to `parent` makes it the map's own, which moves its key. If the new value
   * contains that map, it is copied first, so that it keeps the order that the caller saw.
   */
  private beforeDetaching(value: Given, parent: Steps, { aliases }: EditOptions): Given {
    const { root, tree } = this;
    const { slot } = value;
    if (aliases !== "detach" || !isContainer(slot.value)) return value;
    const sites = parent.map((_, index) => tree.find(parent.slice(0, index + 1)));
    const first = sites.find((site) => site && aliasBehind(site));
    if (!first?.holder || !noteOf(first.slot).inherited || !isOrContains(slot.value, first.holder)) return value;
    const position = positionOf(first.holder, undefined);
    return { slot: { ...slot, value: copyOf(slot.value, { root, position }) } };
  }

  private store(landing: Landing, { slot, isCopied }: Given): void {
    const { steps, depth, destination } = landing;
    const old = depth === steps.length ? landing.old : undefined;
    this.tree.check(slot, steps);
    const isNewItem = !landing.old && depth === steps.length && Array.isArray(landing.holder);
    const whole = isNewItem ? withFormerComments(slot) : slot;
    const own = isCopied ? { ...slot, value: copyOf(slot.value, destination) } : adopt(whole, destination, old);
    if (landing.holder && isOrContains(own.value, landing.holder)) throw cycleError(steps);
    land(landing, own);
  }

  private remove(site: MemberSite, steps: Steps): void {
    inMapAt(steps.slice(0, -1), () => removeSlot(site, this.root.journal));
  }

  private renameMember({ slot, holder }: MemberSite, steps: Steps, key: string): void {
    if (Array.isArray(holder)) throw wrongType(steps.slice(0, -1), "a map", holder);
    inMapAt(steps.slice(0, -1), () => renameEntry(holder, slot as JsonLink, key, this.root.journal));
  }

  private moveItem(site: MemberSite, array: JsonValue[], to: Steps): void {
    const { journal } = this.root;
    const { slot } = site;
    const index = indexIn(array.length - 1, to);
    removeSlot(site, journal);
    journal.assign(slot, { note: amendNote(slot, { moved: true }) });
    addItem(array, index, slot, journal);
  }

  /** A container and those below it, but none behind an alias. */
  private containersFrom(top: Container, start: Steps): Map<Container, Steps> {
    const containers = new Map([[top, start]]);
    for (const [container, path] of containers) {
      if (Array.isArray(container)) settledItems(container, undefined, this.root.journal);
      for (const site of sitesIn(container)) {
        if (!isContainer(site.slot.value) || aliasBehind(site)) continue;
        if (!noteOf(site.slot).inherited) unshare(site, this.root.journal);
        if (!containers.has(site.slot.value)) containers.set(site.slot.value, [...path, site.step]);
      }
    }
    return containers;
  }
}
