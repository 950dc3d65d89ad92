import { OrdocError } from "../model/errors.js";
import type { JsonLink } from "../model/json-hash.js";
import { NO_NODE } from "../model/linked-hash.js";
import { exactValue, originOf, type Place, placeOf, type Slot, store } from "../model/origin.js";
import { type PathStep, showPath, toIndex } from "../model/path.js";
import { checkFits, depthOf, saveAll, saveContainer, slotAt } from "../model/slots.js";
import { bareValue } from "../model/to-value.js";
import { runTransaction } from "../model/transaction.js";
import { type Container, isContainer, type JsonValue, type RawNumber } from "../model/values.js";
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
  /** The containers changed since `journaled` began, with the functions that put them back. */
  private journal: Map<Container, () => void> | undefined;

  constructor(
    readonly outline: Outline,
    value: JsonValue,
  ) {
    this.root = { value, node: outline.root, note: undefined };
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
      path: steps,
    });
  }

  /** Call before changing a container. */
  touch(container: Container): void {
    if (this.journal && !this.journal.has(container)) this.journal.set(container, saveContainer(container));
  }

  replace({ slot, holder, step }: Site, value: JsonValue | RawNumber): void {
    if (holder) this.touch(holder);
    if (holder && !Array.isArray(holder)) holder.hash.replace(slot as JsonLink, value);
    else store(slot, value);
    if (Array.isArray(holder)) holder[toIndex(step)] = slot.value;
  }

  /** Undoes every change that `change` made if it throws, however it made them. O(size of the document). */
  transaction<Result>(change: () => Result): Result {
    return this.undoing(saveAll(this.root.value), change);
  }

  /** Like `transaction` for changes that call `touch`, at the cost of the containers they change. */
  journaled<Result>(change: () => Result): Result {
    if (this.journal) return change();
    const journal = new Map<Container, () => void>();
    this.journal = journal;
    const restore = (): void => {
      for (const undo of journal.values()) undo();
    };
    try {
      return this.undoing(restore, change);
    } finally {
      this.journal = undefined;
    }
  }

  private undoing<Result>(restoreContainers: () => void, change: () => Result): Result {
    const [root, anchored] = [{ ...this.root }, [...this.outline.anchored]];
    const restore = (): void => {
      restoreContainers();
      Object.assign(this.root, root);
      for (const [node, value] of anchored) this.outline.anchored.set(node, value);
    };
    return runTransaction(restore, change);
  }
}

export function below({ slot: { value } }: Site, step: PathStep): Site | undefined {
  const slot = isContainer(value) ? slotAt(value, step) : undefined;
  return slot && { slot, holder: value as Container, step };
}
