import { Journal } from "../../../base/journal.js";
import { JsonLink } from "../../values/json-hash.js";
import { type Held, NO_NODE, type Slot } from "../../values/slot.js";
import { type Container, isContainer } from "../../values/types.js";
import { claim, holderOf } from "../holders.js";
import { type Anchor, anchorOf } from "../note.js";
import { ownSlots } from "../own-slots.js";
import { originOf } from "../provenance.js";
import type { Root } from "../root.js";
import { referencesIn } from "../source.js";

/** A slot that has to do with an anchor. */
export interface Use extends Held {
  /** In an array, where the item was last seen. */
  index: number;
  /** Whether the anchor or alias is in the entry's key, not its value. */
  readonly isInKey: boolean;
}

/** A slot, with its index if it is an item and that is known. */
export type Start = Held & { readonly index?: number };

/** Returns whether to go into the anchor's value. */
type Visit = (anchor: Anchor, use: Use, isAliasKey: boolean) => boolean;

/** An item that went from one array to another by their own methods still names the first as its holder. */
function repairHolder(value: Container, holder: Container, root: Root): void {
  const known = holderOf(value);
  const hasLeft = known === undefined || (known !== holder && Array.isArray(known) && !known.includes(value));
  if (hasLeft && Array.isArray(holder)) claim(value, holder, root.provenance, new Journal());
}

function visitKey({ slot, holder }: Held, root: Root, visit: Visit): void {
  const origin = slot instanceof JsonLink && slot.node !== NO_NODE ? originOf(holder) : undefined;
  if (origin?.reader !== root.reader) return;
  const key = origin.source.keyOf(slot.node);
  for (const node of referencesIn(origin.source, key, key)) {
    const isAlias = origin.source.aliasTarget(node) !== undefined;
    if (isAlias && node !== key) continue;
    visit(root.reader.anchorAt(node) as Anchor, { slot, holder, index: -1, isInKey: true }, isAlias);
  }
}

/** Visits the uses at and below `start` in the order of the text. */
export function eachUse(start: Start, root: Root, visit: Visit): void {
  const seen = new Set<Container>();
  const visitSlot = (slot: Slot, holder: Container | undefined, index: number): void => {
    visitKey({ slot, holder }, root, visit);
    const anchor = anchorOf(slot);
    if (anchor && (anchor.root !== root || !visit(anchor, { slot, holder, index, isInKey: false }, false))) return;
    const { value } = slot;
    if (!isContainer(value) || seen.has(value)) return;
    seen.add(value);
    if (holder && !anchor) repairHolder(value, holder, root);
    for (const [at, inner] of ownSlots(value).entries()) visitSlot(inner, value, at);
  };
  visitSlot(start.slot, start.holder, start.index ?? -1);
}
