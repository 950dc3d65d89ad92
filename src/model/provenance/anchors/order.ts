/** Compares positions in the order of the text, since an alias may only stand after the end of its anchor's value. */
import { knownItems } from "../../values/arrays/array-items.js";
import type { Held, Slot } from "../../values/slot.js";
import { type Container, isContainer, type JsonValue } from "../../values/types.js";
import { holderOf, isContainerHolder } from "../holders.js";
import { AnchorBinding, type SlotPosition } from "../provenance.js";
import { ownSlots } from "../slots/own-slots.js";

/** The position of `slot`; without one, the end of `holder`. */
export const positionOf = (holder: Container | undefined, slot: Slot | undefined): SlotPosition => ({
  holder,
  isAt: slot && ((other) => other === slot),
});

export const positionAtStart = (holder: Container): SlotPosition => ({ holder, isAt: () => true });

/** The position of a container in its holder. An anchored one stands at its anchor's home. */
function positionAround(container: Container): SlotPosition | undefined {
  const holder = holderOf(container);
  if (isContainerHolder(holder)) return { holder, isAt: (slot) => slot.value === container };
  const home = holder instanceof AnchorBinding ? holder.root?.anchors.homeOf(holder) : undefined;
  return home && positionOf(home.holder, home.slot);
}

/** The position, and then that of each container around it. */
function positionsFrom(start: SlotPosition): Map<Container, SlotPosition> {
  const positions = new Map<Container, SlotPosition>();
  for (
    let at: SlotPosition | undefined = start;
    at?.holder && !positions.has(at.holder);
    at = positionAround(at.holder)
  ) {
    positions.set(at.holder, at);
  }
  return positions;
}

/** The items of an array, one by one. Direct changes to it are matched only if the caller reads as far as the first. */
function* itemsInTurn(array: JsonValue[]): Generator<Slot> {
  const known = knownItems(array) ?? [];
  let index = 0;
  for (; index < array.length && Object.is(known[index]?.value, array[index]); index++) yield known[index] as Slot;
  if (index < array.length) yield* ownSlots(array).slice(index);
}

/** Whether `held` ends before `position`. Costs the distance from the start of the innermost container around both. */
export function precedes(held: Held, position: SlotPosition): boolean {
  const own = positionsFrom(positionOf(held.holder, held.slot));
  for (const [container, other] of positionsFrom(position)) {
    const mine = own.get(container);
    if (!mine) continue;
    if (!other.isAt) return true;
    for (const slot of Array.isArray(container) ? itemsInTurn(container) : container.hash.writtenSlots()) {
      if (other.isAt(slot)) return false;
      if (mine.isAt?.(slot)) return true;
    }
    return false;
  }
  return false;
}

/** Whether `held` ends before `position`, or has it inside. */
export function startsBefore(held: Held, position: SlotPosition): boolean {
  const { value } = held.slot;
  return (isContainer(value) && positionsFrom(position).has(value)) || precedes(held, position);
}
