/**
 * Who holds a container. Each has one holder, so that the way from a container up to its document is known. A live
 * change can put the same container into a second one, as it can with a `Map`; that second one is a borrower.
 */
import type { Journal } from "../../base/journal.js";
import { keeperOf } from "../values/arrays/array-record.js";
import { isSealed } from "../values/deep-operations.js";
import { isDeferredSlot } from "../values/json-hash.js";
import type { Keeper } from "../values/keeper.js";
import { isJsonMap } from "../values/map-class.js";
import type { Held, Slot } from "../values/slot.js";
import { type Container, isContainer, isMap } from "../values/types.js";
import { AnchorBinding, ensureProvenance, type Holder, provenanceOf, type Root } from "./provenance.js";
import { anchorOf, noteOf } from "./slots/note.js";
import { ownSlots } from "./slots/own-slots.js";

export const isContainerHolder = (holder: Holder | undefined): holder is Container =>
  Array.isArray(holder) || isJsonMap(holder);

export function holderOf(container: Container): Holder | undefined {
  return provenanceOf(container)?.holder ?? (isMap(container) ? container.nestedIn : undefined);
}

/** What the container in a slot ought to have as its holder: the slot's anchor, its container, or else the root. */
export const ownerAt = ({ slot, holder }: Held): Holder => anchorOf(slot) ?? holder ?? (slot as Root);

/**
 * The document that a container is in. An array does not tell when an item leaves it, so this searches each array on
 * the way up, and checks that each anchor still has a home. `lastRootOf` saves that work.
 */
export function rootOf(container: Container, isExact = true): Root | undefined {
  // `push` can make arrays hold each other in a circle. The walk leaves a mark at doubling distances, and is in a
  // circle if it meets that again (Brent's algorithm).
  let mark = container;
  for (let value = container, count = 1; ; count++) {
    const holder = holderOf(value);
    if (!isContainerHolder(holder)) {
      if (holder?.value !== value) return undefined;
      if (!(holder instanceof AnchorBinding)) return holder;
      return !isExact || holder.root?.anchors.homeOf(holder) ? holder.root : undefined;
    }
    const hasLeft = isExact && Array.isArray(holder) && !holder.includes(value);
    if (hasLeft || holder === mark) return undefined;
    value = holder;
    if (isPowerOfTwo(count)) mark = value;
  }
}

/** The document that a container is in, or was in until it left an array or its anchor was deleted. */
export const lastRootOf = (container: Container): Root | undefined => rootOf(container, false);

const isPowerOfTwo = (count: number): boolean => (count & (count - 1)) === 0;

/** The document that a slot is in, or was last seen in. */
export const rootAt = ({ slot, holder }: Held): Root | undefined => (holder ? lastRootOf(holder) : (slot as Root));

/** Whether a slot of `holder` has the container, other than through an anchor. */
export function holdsDirectly(holder: Container, value: Container): boolean {
  if (Array.isArray(holder)) return holder.includes(value);
  if (isSealed(holder)) return false;
  for (const slot of holder.hash.writtenSlots()) {
    if (!isDeferredSlot(slot) && slot.value === value && !anchorOf(slot)) return true;
  }
  return false;
}

/** The borrowers that still have the container and are in a document, the latest first. */
export function* borrowersOf(value: Container): Generator<Container> {
  const known = provenanceOf(value)?.borrowers ?? [];
  const seen = new Set<Container>();
  for (let index = known.length - 1; index >= 0; index--) {
    const borrower = known[index]?.deref();
    if (!borrower || seen.has(borrower)) continue;
    seen.add(borrower);
    if (holdsDirectly(borrower, value) && rootOf(borrower)) yield borrower;
  }
}

/** Whether a live change has put the container in more than one place. */
export function isLent(value: Container): boolean {
  if (!provenanceOf(value)?.borrowers) return false;
  for (const borrower of borrowersOf(value)) {
    if (borrower !== holderOf(value)) return true;
    if (ownSlots(borrower).filter((slot) => slot.value === value).length > 1) return true;
  }
  return false;
}

/** Adds a borrower. This records no undo: each borrower is checked when it is needed, so a stale one does no harm. */
function lend(value: Container, borrower: Container): void {
  const provenance = ensureProvenance(value);
  const known = provenance.borrowers ?? [];
  // Weak, since one value may be lent to any number of short-lived documents.
  provenance.borrowers = isPowerOfTwo(known.length) ? known.filter((other) => other.deref()) : known;
  provenance.borrowers.push(new WeakRef(borrower));
}

function keeperOfHolder(holder: Holder | undefined): Keeper | undefined {
  if (isContainerHolder(holder)) return keeperOf(holder);
  return (holder instanceof AnchorBinding ? holder.root : holder)?.keeper;
}

/** Makes `holder` the holder of a container, whoever had it. */
export function claim(value: Container, holder: Holder | undefined, journal: Journal): void {
  const provenance = ensureProvenance(value);
  provenance.keeper ??= keeperOfHolder(holder);
  journal.assign(provenance, { holder });
  if (isMap(value) && value.nestedIn) journal.assign(value, { nestedIn: undefined });
}

/**
 * Makes a slot that has a new value the holder of that value, and likewise at every depth below. A container that has
 * another place in a document keeps its holder, and is only lent.
 */
export function hold(top: Held, journal: Journal): void {
  if (!isContainer(top.slot.value)) return;
  const seen = new Set<Container>();
  let isInDocument: boolean | undefined;
  const visit = (held: Held): void => {
    const { value } = held.slot;
    if (!isContainer(value)) return;
    const owner = ownerAt(held);
    const current = holderOf(value);
    if (owner instanceof AnchorBinding && current === owner && keeperOf(value)) return;
    const isTwice = seen.has(value) || (held === top && provenanceOf(value)?.holder === owner);
    const hasOtherHolder = current !== undefined && current !== owner;
    if (isContainerHolder(owner) && (isTwice || hasOtherHolder)) {
      isInDocument ??= !top.holder || rootOf(top.holder) !== undefined;
      if (!isInDocument) return;
      if (isTwice || rootOf(value)) {
        lend(value, owner);
        return;
      }
    }
    seen.add(value);
    claim(value, owner, journal);
    const provenance = ensureProvenance(value);
    if (Array.isArray(held.holder) || provenance.item) {
      journal.assign(provenance, { item: Array.isArray(held.holder) ? held : undefined });
    }
    for (const slot of ownSlots(value)) visit({ slot, holder: value });
  };
  visit(top);
}

/** Call when the value of `slot` has left `holder`. The latest borrower becomes its holder; without one it has none. */
export function release(slot: Slot, holder: Holder, journal: Journal): void {
  const { value } = slot;
  const belongsElsewhere = anchorOf(slot) || noteOf(slot).inherited;
  if (!isContainer(value) || belongsElsewhere || holderOf(value) !== holder) return;
  if (provenanceOf(value)?.borrowers && isContainerHolder(holder) && holdsDirectly(holder, value)) return;
  const [nextHolder] = borrowersOf(value);
  claim(value, nextHolder, journal);
  // The anchors inside the value now stand at the borrower's place in the text.
  if (nextHolder) lastRootOf(nextHolder)?.anchors.forget();
  // Another document may take the value before a rollback gives it back. That one must then count as a borrower.
  journal.record(() => {
    const taker = holderOf(value);
    if (isContainerHolder(taker) && rootOf(taker)) lend(value, taker);
  });
}
