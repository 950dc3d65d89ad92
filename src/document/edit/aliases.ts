/** What anchors and aliases mean for path edits. */

import { addToList } from "../../base/add-to-list.js";
import { advised, CHOOSE_ALIASES } from "../../base/advice.js";
import { invalidArgument, OrdocError } from "../../base/errors.js";
import { type PathStep, showPath } from "../../base/path.js";
import { cloneValue } from "../../model/provenance/clone.js";
import { canBeMerged } from "../../model/provenance/inheriting-hash.js";
import { originOf, type Place, placeOf, type Slot } from "../../model/provenance/origin.js";
import { trackedItems } from "../../model/values/items.js";
import type { JsonLink } from "../../model/values/json-hash.js";
import type { JsonMap } from "../../model/values/json-map.js";
import { eachContainer, slotAt, slotsOf } from "../../model/values/slots.js";
import { bareValue } from "../../model/values/to-value.js";
import { type Container, isContainer, type JsonValue, type RawNumber, sameScalar } from "../../model/values/types.js";
import type { Outline } from "../../parse/outline.js";
import { below, type Site, type Tree } from "../tree.js";

export interface EditOptions {
  /** For a path that leads through a YAML alias: `"follow"` edits the anchor, `"detach"` writes out a copy. */
  aliases?: "follow" | "detach" | undefined;
}

/** An alias in a map, in an array, or after a merge key. */
interface Use extends Site {
  readonly holder: Container;
  readonly isMerge: boolean;
}

export class Aliases {
  /** By the node of their anchor. */
  private uses: Map<number, Use[]> | undefined;
  private readonly mergeLists = new Set<Container>();

  constructor(private readonly tree: Tree) {}

  /** Call when aliases may have been added or moved. */
  forget(): void {
    this.uses = undefined;
  }

  /** Call with a value that is coming into the document. Only a parsed one can hold aliases. */
  notice(value: JsonValue | RawNumber): void {
    eachContainer(value, (container) => originOf(container) && this.forget(), true);
  }

  /** Makes the container at `site` safe to edit, or refuses. */
  enter(site: Site, steps: readonly PathStep[], { aliases }: EditOptions): Site {
    if (aliases !== undefined && aliases !== "follow" && aliases !== "detach") {
      throw invalidArgument("aliases", '"follow" or "detach"', aliases);
    }
    const { slot, holder } = site;
    const anchor = holder && isContainer(slot.value) && aliases !== "follow" ? anchorBehind(slot, holder) : undefined;
    if (anchor === undefined || !holder) return site;
    if (aliases === "detach") {
      this.tree.replace(site, cloneValue(slot.value, this.tree.outline));
      this.forget();
      return { ...site, slot: slotAt(holder, site.step) as Slot };
    }
    if (this.holdsAnchorNow(site)) return site;
    const { message, advice } = advised(`${showPath(steps)} comes from the anchor &${anchor}`, CHOOSE_ALIASES);
    throw new OrdocError("THROUGH_ALIAS", message, { path: steps, advice });
  }

  /** Replaces a value, and with it the aliases of its anchor. */
  replace(site: Site, value: JsonValue | RawNumber): void {
    const { tree } = this;
    const { outline } = tree;
    const old = site.slot.value;
    const holder = site.holder && originOf(site.holder);
    const place = site.holder && !holder?.isCopy ? placeOf(site.slot, holder) : undefined;
    const node = place?.source === outline && outline.anchorOf(place.node) !== undefined ? place.node : undefined;
    const isAnchored = node !== undefined && (!isContainer(old) || outline.anchored.get(node) === old);
    const uses = isAnchored ? this.usesOf(node) : [];
    // An alias inside the new value keeps the old one, or it would contain itself.
    const inside = new Set<Container>();
    if (uses.length > 0) eachContainer(value, (container) => inside.add(container));
    tree.replace(site, value);
    if (isAnchored) {
      const anchored = outline.anchored.get(node) ?? null;
      tree.record(undefined, () => outline.anchored.set(node, anchored));
      outline.anchored.set(node, site.slot.value);
    }
    for (const use of uses) {
      const needsMaps = use.isMerge || this.mergeLists.has(use.holder);
      const fits = !needsMaps || (canBeMerged(bareValue(value)) && (use.isMerge || !Array.isArray(value)));
      if (!sameScalar(use.slot.value, old) || !fits || inside.has(use.holder)) continue;
      tree.replace(use.isMerge ? { ...use, holder: undefined } : use, site.slot.value);
    }
  }

  private usesOf(anchor: number): Use[] {
    const isCurrent = ({ slot, holder, step, isMerge }: Use): boolean =>
      isMerge ? (holder as JsonMap).hash.merges.includes(slot) : slotAt(holder, step) === slot;
    if (!this.uses || !(this.uses.get(anchor) ?? []).every(isCurrent)) this.uses = this.findUses();
    return this.uses.get(anchor) ?? [];
  }

  private findUses(): Map<number, Use[]> {
    const { outline, root } = this.tree;
    const uses = new Map<number, Use[]>();
    const note = (use: Use): void => {
      const place = placeOf(use.slot, originOf(use.holder));
      const anchor = place?.source === outline ? outline.aliasTarget(place.node) : undefined;
      if (anchor !== undefined) addToList(uses, anchor, use);
    };
    eachContainer(root.value, (holder) => {
      if (Array.isArray(holder)) trackedItems(holder, 0);
      for (const [step, slot] of slotsOf(holder)) note({ slot, holder, step, isMerge: false });
      for (const slot of Array.isArray(holder) ? [] : holder.hash.merges) {
        note({ slot, holder, step: "<<", isMerge: true });
        if (Array.isArray(slot.value)) this.mergeLists.add(slot.value);
      }
    });
    return uses;
  }

  /** An anchor that is deleted or sorted behind its aliases is written at the first of them. */
  private holdsAnchorNow({ slot: wanted }: Site): boolean {
    const seen = new Set<JsonValue>();
    const firstIn = (site: Site): Slot | undefined => {
      const { value } = site.slot;
      if (value === wanted.value) return site.slot;
      if (!isContainer(value) || seen.has(value)) return undefined;
      seen.add(value);
      for (const step of [...value.keys()]) {
        const found = firstIn(below(site, step) as Site);
        if (found) return found;
      }
      return undefined;
    };
    return firstIn(this.tree.top) === wanted;
  }
}

function anchorAt(place: Pick<Place, "source" | "node"> | undefined): string | undefined {
  return place && (place.source as Outline).anchorOf(place.node);
}

/** The name of the anchor that a slot takes its value from, as an alias or by a merge. */
export function anchorBehind(slot: Slot, holder: Container): string | undefined {
  const [map, link] = Array.isArray(holder) ? [holder, slot] : holder.hash.definitionOf(slot as JsonLink);
  const place = placeOf(link, originOf(map));
  const node = place?.source.aliasTarget(place.node);
  const merged = map === holder ? undefined : anchorAt(originOf(map));
  return merged ?? (place && node !== undefined ? anchorAt({ source: place.source, node }) : undefined);
}
