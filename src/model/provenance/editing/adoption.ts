/**
 * A path edit changes one place, so the value that it stores must not be in any other. A container that has no place is
 * kept, so that the caller's reference stays live. One that has a place is copied. With `m = doc.get("a")`:
 *
 *     a: {x: 1}     set("b", m); m.set("x", 2)                  a: {x: 2}, b: {x: 1}
 *     a: {x: 1}     delete("a"); set("b", m); m.set("x", 2)     b: {x: 2}
 */

import { isOrContains, isSealed } from "../../values/deep-operations.js";
import { JsonLink } from "../../values/json-hash.js";
import type { Held, Slot } from "../../values/slot.js";
import { type Container, isContainer, isMap } from "../../values/types.js";
import { roleOf } from "../anchors/anchor-index.js";
import { copyOf, type Destination } from "../copy.js";
import { claim, holderOf, isContainerHolder, isLent, ownerAt } from "../holders.js";
import { AnchorBinding, type Holder } from "../provenance.js";
import { amendNote, anchorOf, noteOf } from "../slots/note.js";
import { ownSlots } from "../slots/own-slots.js";
import { overwriteSlot, settledItems } from "./changes.js";

/** The container that leaves the document when `old` is replaced, if one does. */
function leavingValue(old: Held | undefined): Container | undefined {
  const value = old?.slot.value;
  if (!old || !isContainer(value)) return undefined;
  const staysElsewhere = noteOf(old.slot).inherited || roleOf(old) === "alias" || holderOf(value) !== ownerAt(old);
  return staysElsewhere ? undefined : value;
}

class Adoption {
  private readonly kept = new Set<Container>();

  constructor(
    private readonly destination: Destination,
    private readonly leaving: Container | undefined,
  ) {}

  /** The container itself, with its members adopted in their turn, or else a copy. */
  take(container: Container, parent: Container | undefined): Container {
    if (this.kept.has(container) || !this.isFree(container, parent) || !this.canBeKept(container)) {
      return copyOf(container, this.destination);
    }
    this.keep(container, parent);
    return container;
  }

  private keep(container: Container, holder: Container | AnchorBinding | undefined): void {
    const { root } = this.destination;
    this.kept.add(container);
    claim(container, holder, root.journal);
    const slots = Array.isArray(container) ? settledItems(container, undefined, root.journal) : ownSlots(container);
    for (const [index, slot] of slots.entries()) this.takeMember(slot, container, index);
  }

  private takeMember(slot: Slot, holder: Container, step: number): void {
    const { root } = this.destination;
    const { anchor } = noteOf(slot);
    const { value } = slot;
    if (anchor && this.canStayBound(slot)) {
      const isHomeless = isContainer(value) && !this.kept.has(value) && !root.anchors.homeOf(anchor);
      if (isHomeless) this.keep(value, anchor);
      return;
    }
    const taken = isContainer(value) ? this.take(value, holder) : value;
    if (anchor || !Object.is(taken, value))
      overwriteSlot(
        { slot, holder, step },
        { value: taken, note: amendNote(slot, { anchor: undefined }) },
        root.journal,
      );
  }

  /**
   * Whether a slot of a kept container stays bound to its anchor. It does in the anchor's own document, so that
   * deleting a map and putting it back works like a move, unless the anchor's value would then contain itself.
   */
  private canStayBound(slot: Slot): boolean {
    const { root, position } = this.destination;
    const anchor = anchorOf(slot);
    if (anchor?.root !== root) return false;
    if (!isContainer(slot.value)) return true;
    return holderOf(slot.value) === anchor && !(position.holder && isOrContains(slot.value, position.holder));
  }

  /** A frozen array cannot be kept, and nor can a map that merges an anchor which it cannot stay bound to. */
  private canBeKept(container: Container): boolean {
    if (!isMap(container)) return Object.isExtensible(container);
    if (isSealed(container)) return true;
    const merged = ownSlots(container).filter((slot) => !(slot instanceof JsonLink));
    const parts = merged.flatMap((slot) =>
      Array.isArray(slot.value) && !anchorOf(slot) ? ownSlots(slot.value) : slot,
    );
    return parts.every((slot) => !noteOf(slot).anchor || this.canStayBound(slot));
  }

  /** Whether a container has no place but in `parent`, or in the value that is being replaced. */
  private isFree(container: Container, parent: Container | undefined): boolean {
    if (isLent(container)) return false;
    const holder = holderOf(container);
    if (holder === undefined || holder === parent) return true;
    if (holder instanceof AnchorBinding)
      return holder.root !== undefined && (holder.value !== container || !holder.root.anchors.homeOf(holder));
    const around = new Set<Container>();
    for (let outer: Holder | undefined = container; isContainerHolder(outer); outer = holderOf(outer)) {
      if (around.has(outer) || isLent(outer)) return false;
      if (outer === this.leaving) return true;
      around.add(outer);
    }
    return false;
  }
}

/**
 * Readies a slot for the destination, keeping or copying its containers at every depth. `old` is the slot that it
 * replaces, if any; the parts of that value are about to lose their place, and so can be kept.
 */
export function adopt(incoming: Slot, destination: Destination, old?: Held): Slot {
  if (!isContainer(incoming.value)) return incoming;
  return { ...incoming, value: new Adoption(destination, leavingValue(old)).take(incoming.value, undefined) };
}
