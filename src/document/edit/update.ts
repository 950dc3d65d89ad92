/** Making a document equal to a value, with the fewest edits. */

import { type Position, positionOf } from "../../model/provenance/anchors/order.js";
import { copyOf } from "../../model/provenance/copy.js";
import { addEntry, allSettledItems, remove, reorder, setItems, write } from "../../model/provenance/editing/changes.js";
import { retag } from "../../model/provenance/editing/properties.js";
import { replace } from "../../model/provenance/editing/replace.js";
import { aliasBehind, detach, dissolveMerges, unshare } from "../../model/provenance/editing/sharing.js";
import { claim, rootOf } from "../../model/provenance/holders.js";
import { findPredecessors } from "../../model/provenance/marks.js";
import { hasSameTag, isSame, isSameText, type Strictness } from "../../model/provenance/matching/sameness.js";
import { carry, tagOf } from "../../model/provenance/meaning.js";
import { amendNote, noteOf } from "../../model/provenance/note.js";
import type { Root } from "../../model/provenance/root.js";
import type { JsonLink } from "../../model/values/json-hash.js";
import type { JsonMap } from "../../model/values/json-map.js";
import { type MemberSite, siteIn, sitesIn } from "../../model/values/sites.js";
import { type Held, type Site, type Slot, unheld } from "../../model/values/slot.js";
import { areSameKind, type Container, isContainer, isMap, type JsonValue } from "../../model/values/types.js";
import { eachContainer } from "../../model/values/walk.js";
import { Tree } from "../tree.js";
import { headerAbove, newComments, withNewComments } from "./comments.js";

/**
 * - `equal`: existing keys keep their place, and new ones go to the back.
 * - `ordered`: keys go where the wanted map has them.
 * - `merge`: as RFC 7386 says. Keys that are not named stay, and null deletes.
 */
type Mode = "equal" | "ordered" | "merge";

const hasNull = (value: JsonValue): boolean => isMap(value) && value.some((child) => child === null || hasNull(child));

function dropNulls(map: JsonMap): void {
  for (const [key, value] of map) {
    if (value === null) map.delete(key);
    else if (isMap(value)) dropNulls(value);
  }
}

/** Visits the document in the order of its text, so an anchor has its new value before its aliases are compared. */
class Update {
  private readonly root: Root;
  private readonly strictness: Strictness;

  constructor(
    private readonly tree: Tree,
    private readonly mode: Mode,
  ) {
    this.root = tree.root;
    this.strictness = { countsOrder: mode === "ordered", countsStyle: true, ignoresLayout: true };
  }

  visit(site: Site, wanted: Held, isCertain: boolean): void {
    const old = site.slot.value;
    const { value } = wanted.slot;
    const { format } = this.tree.outline;
    let own = site;
    if (!isContainer(old) || !isContainer(value) || !areSameKind(old, value)) {
      if (!isSame(site, wanted, this.strictness)) own = this.replace(site, wanted, isCertain);
    } else if (!aliasBehind(site) && !noteOf(site.slot).inherited) this.change(site, wanted, isCertain);
    else if (!isSame(site, wanted, this.strictness)) {
      own = detach(site, this.root);
      this.change(own, wanted, isCertain);
    }
    const comments = own.holder && !noteOf(own.slot).inherited ? newComments(own, wanted, format) : undefined;
    if (comments) write(own, Number(own.step), own.slot.value, amendNote(own.slot, comments), this.root);
  }

  private replace(site: Site, wanted: Held, isCertain: boolean): Site {
    const { root } = this;
    const incoming = withNewComments(
      site,
      this.copy(wanted, positionOf(site.holder, site.slot)),
      this.tree.outline.format,
    );
    const scope = { root, journal: root.journal, provenance: root.provenance, isPathEdit: true, isCertain };
    return { ...site, slot: replace(site, incoming, scope) };
  }

  private copy(wanted: Held, position: Position): Slot {
    const carried = carry(wanted);
    if (this.mode !== "merge" || !hasNull(carried.value)) {
      return { ...carried, value: copyOf(carried.value, { root: this.root, position }) };
    }
    const value = copyOf(carried.value) as JsonMap;
    dropNulls(value);
    return { ...carried, value };
  }

  /** Changes a container into the wanted one of its kind. */
  private change(site: Site, wanted: Held, isCertain: boolean): void {
    unshare(site, this.root);
    const container = site.slot.value as Container;
    const value = wanted.slot.value as Container;
    const isMerged = this.mode === "merge" && isMap(value);
    const tag = tagOf(wanted);
    if (!hasSameTag(site, wanted, true) && (tag || !isMerged)) retag(site, tag ?? null, this.root);
    if (!isMerged && isSameText(container, value)) return;
    if (isMap(container)) this.entries(container, value as JsonMap, isCertain);
    else (this.mode === "merge" ? new Update(this.tree, "equal") : this).items(container, value, isCertain);
  }

  private items(array: JsonValue[], wanted: Container, isCertain: boolean): void {
    const { root } = this;
    const olds = allSettledItems(array, root).map((slot, index) => ({ slot, holder: array, index }));
    const sites = sitesIn(wanted);
    const predecessors = findPredecessors(olds, sites);
    const start = positionOf(array, olds[0]?.slot);
    const items = sites.map((site, index) => predecessors[index]?.old.slot ?? this.copy(site, start));
    const kept = predecessors.flatMap((predecessor) => predecessor?.old.index ?? []);
    setItems(array, items, root);
    if (kept.some((index, at) => index < (kept[at - 1] ?? 0))) root.anchors.noticeOrder(array);
    items.forEach((slot, step) => {
      const predecessor = predecessors[step];
      if (predecessor)
        this.visit({ slot, holder: array, step }, sites[step] as Site, isCertain && predecessor.isCertain);
      else {
        claim(slot.value, array, root.provenance, root.journal);
        root.anchors.notice({ slot, holder: array, index: step });
      }
    });
  }

  private entries(map: JsonMap, wanted: JsonMap, isCertain: boolean): void {
    const isMerge = this.mode === "merge";
    const isUnwanted = (key: string): boolean => (isMerge ? wanted.get(key) === null : !wanted.has(key));
    // A merge patch need not look at the keys that it does not name.
    const keysNow = (): string[] => [...(isMerge ? wanted : map).keys()];
    const visited = new Set<Slot>();
    const visitKeys = (): void => {
      this.deleteKeys(map, keysNow().filter(isUnwanted));
      for (const key of keysNow()) {
        const own = siteIn(map, key);
        const other = siteIn(wanted, key);
        if (!own || !other || visited.has(own.slot)) continue;
        if (!noteOf(own.slot).inherited) visited.add(own.slot);
        this.visit(own, this.withHeader(other), isCertain);
      }
    };
    visitKeys();
    // The map may merge one of its own values, which has changed by now.
    if (map.hash.merges.length > 0) visitKeys();
    for (const site of sitesIn(wanted)) {
      const key = String(site.step);
      if (!map.has(key) && !isUnwanted(key)) this.add(map, site);
    }
    if (this.mode === "ordered" && map.hash.merges.length === 0) this.order(map, wanted);
  }

  /** A key that a patch removes and adds again goes to the back. */
  private order(map: JsonMap, wanted: JsonMap): void {
    const ranks = new Map([...wanted.keys()].map((key, rank) => [key, rank]));
    const rankOf = (key: string): number => ranks.get(key) ?? 0;
    if ([...map.keys()].every((key, rank) => rankOf(key) === rank)) return;
    reorder(map, () => map.sortKeys((a, b) => rankOf(a) - rankOf(b)), this.root);
  }

  private deleteKeys(map: JsonMap, keys: readonly string[]): void {
    const deleteOwn = (): void => {
      for (const key of keys) {
        const site = siteIn(map, key);
        if (site && !noteOf(site.slot).inherited) remove(site, this.root);
      }
    };
    deleteOwn();
    // A merge cannot leave out a key, so the map is written out instead.
    if (!keys.some((key) => map.has(key))) return;
    dissolveMerges(map, this.root);
    deleteOwn();
  }

  private add(map: JsonMap, wanted: MemberSite): void {
    const { root } = this;
    let next = this.mode === "ordered" ? (wanted.slot as JsonLink).next : undefined;
    while (next && !map.has(next.key)) next = next.next;
    const before = next && map.hash.find(next.key);
    const link = addEntry(
      map,
      String(wanted.step),
      this.copy(this.withHeader(wanted), positionOf(map, before)),
      before,
      root,
    );
    claim(link.value, map, root.provenance, root.journal);
    root.anchors.notice({ slot: link, holder: map });
  }

  /** In an overlay, the comment at the very top is about its first entry, unless the document has it too. */
  private withHeader(wanted: Held): Held {
    const above = this.mode === "merge" ? headerAbove(wanted) : [];
    if (above.every((comment) => this.tree.outline.text.includes(comment))) return wanted;
    const carried = carry(wanted);
    return unheld({ ...carried, note: amendNote(carried, { above }) });
  }
}

/**
 * Runs an edit that is to change only the places it names. In a document with anchors a change would reach aliases
 * too, so it is made on a copy without any, and then the document is made equal to that. `attempt` may first bring the
 * document close by other means.
 */
export function editExactly(tree: Tree, edit: (tree: Tree) => void, attempt?: () => void): void {
  if (!tree.root.anchors.isInUse) {
    edit(tree);
    return;
  }
  const expected = new Tree(tree.outline, tree);
  edit(expected);
  attempt?.();
  new Update(tree, "ordered").visit(tree.root.site, expected.root.site, true);
}

/** Makes the document equal to `wanted`, or with `isMerge` applies it as a merge patch. */
export function updateTree(tree: Tree, wanted: Slot, isMerge: boolean): void {
  tree.check(wanted, []);
  let isFromTree = false;
  eachContainer(wanted.value, (container) => (isFromTree ||= rootOf(container, false) === tree.root), true);
  const steady = unheld(isFromTree ? { ...wanted, value: copyOf(wanted.value) } : wanted);
  editExactly(tree, (target) => new Update(target, isMerge ? "merge" : "equal").visit(target.root.site, steady, true));
}
