import { matchEqual, matchReplaced } from "../../base/matching.js";
import { cloneValue } from "../../model/provenance/clone.js";
import { exactValue, isAliasSlot, newSlot, originOf, type Slot } from "../../model/provenance/origin.js";
import { equalValues, fingerprint } from "../../model/values/equal.js";
import { itemsOf, setItems } from "../../model/values/items.js";
import { isSameValue } from "../../model/values/json-hash.js";
import type { JsonMap } from "../../model/values/json-map.js";
import { type Container, isContainer, type JsonValue, type RawNumber } from "../../model/values/types.js";
import { below, type Site, type Tree } from "../tree.js";

/** For each wanted item, the index of the present item that it is, or is a changed version of, or -1. */
export function matchItems(present: readonly Slot[], wanted: readonly Slot[]): number[] {
  const identify = ({ value }: Slot): string => fingerprint(value);
  return matchReplaced(matchEqual(present.map(identify), wanted.map(identify)), present.length);
}

class Update {
  private readonly visited = new Set<Container>();

  constructor(private readonly tree: Tree) {}

  site(site: Site, wanted: Slot, holder: Container | undefined): void {
    const { slot } = site;
    const [old, value] = [slot.value, wanted.value];
    if (!isContainer(old) || !isContainer(value) || Array.isArray(old) !== Array.isArray(value)) {
      if (!isSameValue(slot, value, undefined)) this.tree.replace(site, exactValue(wanted, holder && originOf(holder)));
      return;
    }
    let container = old;
    if (this.visited.has(old) || slot.note?.inheritedFrom || isAliasSlot(slot, site.holder && originOf(site.holder))) {
      if (equalValues(old, value, "unordered")) return;
      container = cloneValue(old, this.tree.outline);
      this.tree.replace(site, container);
    }
    this.visited.add(container);
    const inner = { ...site, slot: { ...slot, value: container } };
    if (Array.isArray(container)) this.items(inner, container, value as JsonValue[]);
    else this.entries(inner, container, value as JsonMap);
  }

  private items(site: Site, array: JsonValue[], wanted: JsonValue[]): void {
    const [present, items] = [itemsOf(array), itemsOf(wanted)];
    const matches = matchItems(present, items);
    setItems(
      array,
      items.map((item, index) => present[matches[index] as number] ?? newSlot(exactValue(item, originOf(wanted)))),
    );
    items.forEach((item, index) => {
      if (present[matches[index] as number]) this.site(below(site, index) as Site, item, wanted);
    });
  }

  private entries(site: Site, map: JsonMap, wanted: JsonMap): void {
    const unwanted = (): string[] => [...map.keys()].filter((key) => !wanted.has(key));
    for (const key of unwanted()) if (!map.require(key).note?.inheritedFrom) map.delete(key);
    // A merge cannot leave out a key, so the map is written out instead.
    if (map.hash.merges.length > 0 && unwanted().length > 0) {
      map.hash.dissolveMerges();
      for (const key of unwanted()) map.delete(key);
    }
    for (const link of wanted.hash.links()) {
      const present = below(site, link.key);
      if (present) this.site(present, link, wanted);
      else map.hash.append(link.key, exactValue(link, originOf(wanted)));
    }
  }
}

/** Makes the tree equal to `wanted`, which must be checked and share nothing with it. */
export function updateTree(tree: Tree, wanted: JsonValue | RawNumber): void {
  const root = newSlot(wanted);
  new Update(tree).site(tree.top, root, undefined);
  // An alias or merge that was right when it was visited changes with an anchor that comes after it.
  while (tree.outline.hasAnchors && !equalValues(tree.root.value, root.value, "unordered")) {
    new Update(tree).site(tree.top, root, undefined);
  }
}
