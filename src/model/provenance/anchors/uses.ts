import { UNRECORDED } from "../../../base/journal.js";
import { knownItems } from "../../values/arrays/array-items.js";
import { JsonLink } from "../../values/json-hash.js";
import { type Held, NO_NODE, type Site, type Slot } from "../../values/slot.js";
import { type Container, isContainer } from "../../values/types.js";
import { claim, holderOf } from "../holders.js";
import { type AnchorBinding, type AnchorUse, originOf, type Root } from "../provenance.js";
import { anchorOf } from "../slots/note.js";
import { ownSlots } from "../slots/own-slots.js";
import { referencesIn } from "../source-outline.js";

/** Is called for each use of an anchor, and returns whether the walk is to go into the anchor's value there. */
type UseVisitor = (anchor: AnchorBinding, use: AnchorUse, isAliasKey: boolean) => boolean;

/** Corrects the holder of an item that was taken out of one array and pushed into another, which nobody was told. */
function repairHolder(value: Container, holder: Container): void {
  const known = holderOf(value);
  const hasLeft = known === undefined || (known !== holder && Array.isArray(known) && !known.includes(value));
  if (!hasLeft || !Array.isArray(holder)) return;
  // Making the old array's slots sets `provenance.item`, through which the item keeps its comments.
  if (Array.isArray(known)) knownItems(known);
  claim(value, holder, UNRECORDED);
}

/** Visits the anchors in an entry's key, and the key itself if it is an alias. */
function visitKey({ slot, holder }: Held, root: Root, visit: UseVisitor): void {
  const origin = slot instanceof JsonLink && slot.node !== NO_NODE ? originOf(holder) : undefined;
  if (origin?.reader !== root.reader) return;
  const key = origin.source.keyOf(slot.node);
  for (const node of referencesIn(origin.source, key, key)) {
    const isAlias = origin.source.aliasTarget(node) !== undefined;
    if (isAlias && node !== key) continue;
    visit(root.reader.anchorAt(node) as AnchorBinding, { slot, holder, step: -1, isInKey: true }, isAlias);
  }
}

/** Visits the uses at and below `start` in the order of the text. */
export function eachUse(start: Site, root: Root, visit: UseVisitor): void {
  const seen = new Set<Container>();
  const visitSlot = (slot: Slot, holder: Container | undefined, step: number): void => {
    visitKey({ slot, holder }, root, visit);
    const anchor = anchorOf(slot);
    if (anchor && anchor.root !== root) return;
    if (anchor && !visit(anchor, { slot, holder, step, isInKey: false }, false)) return;
    const { value } = slot;
    if (!isContainer(value) || seen.has(value)) return;
    seen.add(value);
    if (holder && !anchor) repairHolder(value, holder);
    for (const [at, inner] of ownSlots(value).entries()) visitSlot(inner, value, at);
  };
  visitSlot(start.slot, start.holder, Array.isArray(start.holder) ? Number(start.step) : -1);
}
