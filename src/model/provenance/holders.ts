/** Who holds a container. Each has one holder; a live change that gives it to a second makes that a borrower. */
import { Journal } from "../../base/journal.js";
import { isJsonMap } from "../values/map-class.js";
import type { Slot } from "../values/slot.js";
import { type Container, isContainer, isMap, type JsonValue } from "../values/types.js";
import { isSealed } from "../values/walk.js";
import { Anchor, anchorOf } from "./note.js";
import { ownSlots } from "./own-slots.js";
import { ensureProvenance, type Holder, type Provenance, provenanceOf } from "./provenance.js";
import type { Root } from "./root.js";

/** Longer than any real chain of holders. Arrays can be pushed into a circle unseen. */
const LONGEST_CHAIN = 100_000;

export const isContainerHolder = (holder: Holder | undefined): holder is Container =>
  Array.isArray(holder) || isJsonMap(holder);

export function holderOf(container: Container): Holder | undefined {
  return provenanceOf(container)?.holder ?? (isMap(container) ? container.nestedIn : undefined);
}

/** The document that a container is in. Arrays do not tell when an item leaves, so `isExact` searches them. */
export function rootOf(container: Container, isExact = true): Root | undefined {
  let value = container;
  for (let count = 0; count < LONGEST_CHAIN; count++) {
    const holder = holderOf(value);
    if (!isContainerHolder(holder)) {
      if (holder?.value !== value) return undefined;
      if (!(holder instanceof Anchor)) return holder;
      return !isExact || holder.root?.anchors.homeOf(holder) ? holder.root : undefined;
    }
    if (isExact && Array.isArray(holder) && !holder.includes(value)) return undefined;
    value = holder;
  }
  return undefined;
}

/** The borrowers that are still in a document. */
export function borrowersOf(container: Container): Container[] {
  const known = provenanceOf(container)?.borrowers?.map((borrower) => borrower.deref()) ?? [];
  return known.filter((borrower): borrower is Container => borrower !== undefined && rootOf(borrower) !== undefined);
}

/** Makes `holder` the holder of a value. `model` is the provenance of any container. */
export function claim(value: JsonValue, holder: Holder | undefined, model: Provenance, journal: Journal): void {
  if (!isContainer(value)) return;
  journal.assign(ensureProvenance(value, model), { holder });
  if (isMap(value) && value.nestedIn) journal.assign(value, { nestedIn: undefined });
}

function borrow(value: Container, borrower: Container, model: Provenance, journal: Journal): void {
  const provenance = ensureProvenance(value, model);
  // Weak, since one shared value may be lent to any number of short-lived documents.
  const earlier = provenance.borrowers?.filter((known) => known.deref()) ?? [];
  journal.assign(provenance, { borrowers: [...earlier.slice(-MOST_BORROWERS), new WeakRef(borrower)] });
}

/** Bounds the cost of lending one value many times. A forgotten borrower still copies before its own path edits. */
const MOST_BORROWERS = 64;

/** Notes that a live change has put `value`, the very one, into `holder`. */
export function hold(value: JsonValue, holder: Container, model: Provenance, journal: Journal): void {
  if (!isContainer(value)) return;
  const seen = new Set<Container>();
  let isInDocument: boolean | undefined;
  const visit = (container: Container, parent: Container, isNew: boolean): void => {
    const current = holderOf(container);
    const isTwice = seen.has(container) || (isNew && provenanceOf(container)?.holder === parent);
    if (isTwice || (current !== undefined && current !== parent)) {
      isInDocument ??= rootOf(holder) !== undefined;
      if (!isInDocument) return;
      if (isTwice || rootOf(container)) {
        borrow(container, parent, model, journal);
        return;
      }
    }
    seen.add(container);
    claim(container, parent, model, journal);
    if (isSealed(container)) return;
    for (const slot of ownSlots(container)) {
      if (isContainer(slot.value) && !anchorOf(slot)) visit(slot.value, container, false);
    }
  };
  visit(value, holder, true);
}

function lendToNewHolder(value: Container, provenance: Provenance): void {
  const { holder } = provenance;
  if (isContainerHolder(holder) && rootOf(holder)) borrow(value, holder, provenance, new Journal());
}

/** Notes that the value of `slot` has left `holder`. A borrower takes it over; without one it is free. */
export function release(slot: Slot, holder: Holder, journal: Journal): void {
  const { value } = slot;
  if (!isContainer(value) || anchorOf(slot)) return;
  const provenance = provenanceOf(value);
  const borrowers = provenance?.borrowers ?? [];
  const own = borrowers.findIndex((borrower) => borrower.deref() === holder);
  if (provenance && own >= 0) journal.assign(provenance, { borrowers: borrowers.toSpliced(own, 1) });
  else if (holderOf(value) === holder) {
    if (isMap(value) && value.nestedIn) journal.assign(value, { nestedIn: undefined });
    const [next, ...others] = borrowersOf(value);
    if (provenance) journal.assign(provenance, { holder: next });
    // Before the rollback, another document may have taken the free value.
    if (provenance && journal.isRunning) journal.record(() => lendToNewHolder(value, provenance));
    if (provenance?.borrowers) journal.assign(provenance, { borrowers: others.map((other) => new WeakRef(other)) });
  }
}
