import { RAISE_MAX_DEPTH } from "../base/advice.js";
import { OrdocError } from "../base/errors.js";
import { type PathStep, showPath, toIndex } from "../base/path.js";
import { runTransaction } from "../base/transaction.js";
import { exactValue, originOf, type Place, placeOf, type Slot, store } from "../model/provenance/origin.js";
import { insertItem, removeItem } from "../model/values/items.js";
import type { JsonLink } from "../model/values/json-hash.js";
import type { JsonMap } from "../model/values/json-map.js";
import { checkFits, depthOf, saveAll, saveContainer, slotAt } from "../model/values/slots.js";
import { bareValue } from "../model/values/to-value.js";
import { type Container, isContainer, type JsonValue, type RawNumber } from "../model/values/types.js";
import { NO_NODE } from "../parse/nodes.js";
import type { Outline } from "../parse/outline.js";
import { tooDeep } from "../parse/settings.js";

/** A slot with the way to it. The root has no holder. */
export interface Site {
  readonly slot: Slot;
  readonly holder: Container | undefined;
  readonly step: PathStep;
}

/** The values of one document, and the means to change them and take changes back. */
export class Tree {
  readonly root: Slot;
  /** Deleted values, which may be stored again as they are. */
  released = new WeakSet<Container>();
  /** The inverse of each change since `journaled` began. */
  private journal: (() => void)[] | undefined;

  constructor(
    readonly outline: Outline,
    value: JsonValue = outline.rootValue(),
  ) {
    this.root = { value, node: outline.root, note: undefined };
  }

  get isEmpty(): boolean {
    return this.outline.root === NO_NODE && this.root.value === null;
  }

  get top(): Site {
    return { slot: this.root, holder: undefined, step: "" };
  }

  /** The value at a site, with its spelling if it is a number. */
  exactValue(site: Site): JsonValue | RawNumber {
    const { value, note } = site.slot;
    return exactValue(
      { value, node: NO_NODE, note: { spelling: note?.spelling, from: this.placeOf(site) } },
      undefined,
    );
  }

  find(steps: readonly PathStep[]): Site | undefined {
    let site: Site | undefined = this.top;
    for (const step of steps) site = site && below(site, step);
    return site;
  }

  /** Where a slot was parsed. An inherited entry was parsed in the map it comes from. */
  placeOf({ slot, holder }: Site): Place | undefined {
    if (!holder) return slot.node === NO_NODE ? undefined : { source: this.outline, node: slot.node, parent: NO_NODE };
    const [map, link] = Array.isArray(holder) ? [holder, slot] : holder.hash.definitionOf(slot as JsonLink);
    return placeOf(link, originOf(map));
  }

  /** Refuses a value that this document cannot hold at `steps`. */
  check(value: JsonValue | RawNumber, holder: Container | undefined, steps: readonly PathStep[]): void {
    const { holdsNonFinite, settings } = this.outline;
    checkFits(value, holder, holdsNonFinite, steps);
    if (steps.length + depthOf(bareValue(value)) <= settings.maxDepth) return;
    throw new OrdocError("MAX_DEPTH", `At ${showPath(steps.slice(0, 20))}: ${tooDeep(settings.maxDepth)}`, {
      advice: RAISE_MAX_DEPTH,
      path: steps,
    });
  }

  replace({ slot, holder, step }: Site, value: JsonValue | RawNumber): void {
    const old = { value: slot.value, note: slot.note };
    this.record(holder, () => {
      Object.assign(slot, old);
      if (Array.isArray(holder)) holder[toIndex(step)] = old.value;
    });
    if (holder && !Array.isArray(holder)) holder.hash.replace(slot as JsonLink, value);
    else store(slot, value);
    if (Array.isArray(holder)) holder[toIndex(step)] = slot.value;
  }

  addEntry(map: JsonMap, key: string, value: JsonValue | RawNumber, before: JsonLink | undefined): Slot {
    this.record(map, () => map.delete(key));
    return map.hash.append(key, value, before);
  }

  addItem(array: JsonValue[], index: number, item: Slot): Slot {
    this.record(array, () => removeItem(array, index));
    insertItem(array, index, item);
    return item;
  }

  remove({ slot, holder, step }: Site & { holder: Container }): void {
    if (Array.isArray(holder)) {
      this.record(holder, () => insertItem(holder, toIndex(step), slot));
      removeItem(holder, toIndex(step));
      return;
    }
    const link = slot as JsonLink;
    this.record(holder, () => holder.hash.attach(Object.assign(link, { removed: false }), link.next));
    holder.hash.remove(link);
  }

  noteMovedAway({ slot: { node }, holder }: Site & { holder: Container }): void {
    const { outline } = this;
    const origin = originOf(holder);
    if (origin?.source !== outline || origin.isCopy || node === NO_NODE) return;
    this.record(undefined, () => outline.movedAway?.delete(node));
    outline.movedAway = (outline.movedAway ?? new Set<number>()).add(node);
  }

  rename(map: JsonMap, key: string, newKey: string): void {
    const isFree = !map.has(newKey);
    if (isFree) this.record(map, () => map.rename(newKey, key));
    map.rename(key, newKey);
  }

  /** Call before a change to `container` with its inverse. Merges make changes of their own, so those maps are saved. */
  record(container: Container | undefined, undo: () => void): void {
    if (!this.journal) return;
    const hasMerges = container && !Array.isArray(container) && container.hash.merges.length > 0;
    this.journal.push(hasMerges ? saveContainer(container) : undo);
  }

  /** Undoes every change that `change` made if it throws, however it made them. O(size of the document). */
  transaction<Result>(change: () => Result): Result {
    const [root, anchored] = [{ ...this.root }, [...this.outline.anchored]];
    const movedAway = new Set(this.outline.movedAway);
    const restoreRest = (): void => {
      this.outline.movedAway = movedAway;
      Object.assign(this.root, root);
      for (const [node, value] of anchored) this.outline.anchored.set(node, value);
    };
    return this.undoing([restoreRest, saveAll(root.value)], change);
  }

  /** Like `transaction`, at the cost of the changes alone. They must all be recorded, or be the last. */
  journaled<Result>(change: () => Result): Result {
    if (this.journal) return change();
    this.journal = [];
    try {
      return this.undoing(this.journal, change);
    } finally {
      this.journal = undefined;
    }
  }

  private undoing<Result>(undos: readonly (() => void)[], change: () => Result): Result {
    const restore = (): void => {
      for (const undo of undos.toReversed()) undo();
      this.released = new WeakSet();
    };
    return runTransaction(restore, change);
  }
}

export function below({ slot: { value } }: Site, step: PathStep): Site | undefined {
  const slot = isContainer(value) ? slotAt(value, step) : undefined;
  return slot && { slot, holder: value as Container, step };
}
