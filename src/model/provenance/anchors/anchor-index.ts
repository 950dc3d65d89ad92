/**
 * Which slots of a document are bound to each anchor. One walk finds them all when the first question is asked. Edits
 * then report new uses, but not those that have gone, so each use is checked before it is part of an answer.
 */
import { itemAt } from "../../values/arrays/array-items.js";
import { JsonLink } from "../../values/json-hash.js";
import { type Held, newSlot, type Site, type Slot, unheld } from "../../values/slot.js";
import type { Container } from "../../values/types.js";
import { rootOf } from "../holders.js";
import {
  AnchorBinding,
  type AnchorLookup,
  type AnchorRole,
  type AnchorUse,
  type Root,
  type SlotPosition,
} from "../provenance.js";
import { anchorOf } from "../slots/note.js";
import { boundSlotsIn, ownSlots } from "../slots/own-slots.js";
import { positionAtStart, positionOf, precedes, startsBefore } from "./order.js";
import { eachUse } from "./uses.js";

interface KnownUses {
  readonly values: Map<Slot, AnchorUse>;
  /** The entry whose key has the anchor, if it is on a key. */
  keyHome?: AnchorUse;
  /** The entries whose key is an alias of it. */
  readonly aliasKeys: Map<Slot, AnchorUse>;
  /** The first of `values` in the text; undefined if an edit may have changed that, until `homeOf` finds it again. */
  home: AnchorUse | undefined;
  /** Whether `values` are in the order of the text. */
  isOrdered: boolean;
}

/** Up to this many uses, the first is found by comparing their positions. With more, a new walk is quicker. */
const FEW = 16;

export class AnchorIndex implements AnchorLookup {
  /**
   * Undefined until the walk. A check may cause a new walk, so methods look afterwards whether this is still theirs.
   */
  private usesByAnchor: Map<AnchorBinding, KnownUses> | undefined;
  /** The names that edits have given to anchors, and that the text did not have. */
  private readonly madeNames = new Set<string>();
  /** Stays true after a rollback, since the caller may hold a value with such an anchor. */
  private hasMadeAny = false;
  private readonly byName = new Map<string, Set<AnchorBinding>>();

  constructor(private readonly root: Root) {}

  get isInUse(): boolean {
    return this.hasMadeAny || this.root.source.anchorNames.size > 0;
  }

  hasHad(name: string): boolean {
    return this.root.source.anchorNames.has(name) || this.madeNames.has(name);
  }

  create(name: string): AnchorBinding {
    this.reserve(name);
    return new AnchorBinding(name, this.root);
  }

  rename(anchor: AnchorBinding, name: string): void {
    this.reserve(name);
    this.root.journal.assign(anchor, { name });
    this.listByName(anchor);
  }

  named(name: string, most = Number.POSITIVE_INFINITY): AnchorBinding[] {
    const found = this.index();
    const listed = this.byName.get(name);
    const anchors: AnchorBinding[] = [];
    for (const anchor of listed ?? []) {
      if (anchor.name === name && this.homeOf(anchor)) anchors.push(anchor);
      else listed?.delete(anchor);
      if (anchors.length === most) break;
    }
    return found === this.usesByAnchor ? anchors : this.named(name, most);
  }

  isCommon(name: string): boolean {
    return this.named(name, FEW + 1).length > FEW;
  }

  meantAt(name: string, position: SlotPosition): AnchorBinding | undefined {
    let last: { anchor: AnchorBinding; home: AnchorUse } | undefined;
    for (const anchor of this.named(name)) {
      const home = this.homeOf(anchor) as AnchorUse;
      const isLater = !last || startsBefore(last.home, positionOf(home.holder, home.slot));
      if (isLater && startsBefore(home, position)) last = { anchor, home };
    }
    return last && precedes(last.home, position) ? last.anchor : undefined;
  }

  forget(): void {
    this.usesByAnchor = undefined;
  }

  homeOf(anchor: AnchorBinding): AnchorUse | undefined {
    const found = this.index();
    const uses = found.get(anchor);
    if (!uses) return undefined;
    if (uses.keyHome && this.isCurrent(uses.keyHome, anchor)) return uses.keyHome;
    const { home } = uses;
    // Checking a use looks at the anchors around it, which may put this one in doubt or lead to a new walk.
    const isCurrent = home !== undefined && this.isCurrent(home, anchor);
    if (found !== this.usesByAnchor) return this.homeOf(anchor);
    if (isCurrent && uses.home === home) return home;
    const first = this.firstOf(anchor, uses);
    if (found !== this.usesByAnchor) return this.homeOf(anchor);
    uses.home = first;
    if (first) this.doubtInside(anchor);
    return first;
  }

  roleOf(held: Held, anchor: AnchorBinding): AnchorRole | undefined {
    let home = this.homeOf(anchor);
    if (home?.slot !== held.slot) {
      if (held.holder && rootOf(held.holder) !== this.root) return undefined;
      // A use that the index lacks came in with an item that was pushed into an array, which nobody reports.
      if (!this.index().get(anchor)?.values.has(held.slot)) home = this.walkAgain(anchor);
    }
    return home?.slot === held.slot && !home.isInKey ? "home" : "alias";
  }

  usesOf(anchor: AnchorBinding): AnchorUse[] {
    this.homeOf(anchor);
    return [...(this.index().get(anchor)?.values.values() ?? [])].filter((use) => this.isCurrent(use, anchor));
  }

  aliasKeysOf(anchor: AnchorBinding): AnchorUse[] {
    const uses = this.index().get(anchor)?.aliasKeys.values() ?? [];
    return [...uses].filter((use) => this.isCurrent(use, anchor));
  }

  notice(site: Site): void {
    if (this.usesByAnchor) this.register(site, positionOf(site.holder, site.slot), this.usesByAnchor);
  }

  noticeOrder(container: Container): void {
    if (this.usesByAnchor) this.register(unheld(newSlot(container)), positionAtStart(container), this.usesByAnchor);
  }

  private listByName(anchor: AnchorBinding): void {
    const listed = this.byName.get(anchor.name) ?? new Set();
    this.byName.set(anchor.name, listed.add(anchor));
  }

  private reserve(name: string): void {
    this.hasMadeAny = true;
    if (this.hasHad(name)) return;
    this.madeNames.add(name);
    this.root.journal.record(() => this.madeNames.delete(name));
  }

  /**
   * Adds the uses at and below `start`, which stands at `position`. An anchor keeps its home if that ends before the
   * position. Otherwise one of the new uses may be the first now, and the home is left for `homeOf` to find.
   */
  private register(start: Site, position: SlotPosition, found: Map<AnchorBinding, KnownUses>): void {
    const seen = new Set<AnchorBinding>();
    const doubted: KnownUses[] = [];
    eachUse(start, this.root, (anchor, use, isAliasKey) => {
      const uses = found.get(anchor);
      const isFirst = !seen.has(anchor);
      seen.add(anchor);
      const home = isFirst && uses?.home;
      const keepsHome = !isFirst || (home && this.isCurrent(home, anchor) && precedes(home, position));
      // A key can be an anchor's home, and only a new walk can tell whether it still is.
      const involvesKeyHome = use.isInKey ? !isAliasKey || !uses : uses?.keyHome;
      if (involvesKeyHome) this.forget();
      else if (uses && !keepsHome) doubted.push(uses);
      if (uses) uses.isOrdered = false;
      this.add(found, anchor, use, isAliasKey);
      return !keepsHome;
    });
    for (const uses of doubted) uses.home = undefined;
  }

  /** The use that comes first in the text. Drops those that it finds gone. */
  private firstOf(anchor: AnchorBinding, uses: KnownUses): AnchorUse | undefined {
    if (!uses.isOrdered && uses.values.size > FEW) return this.walkAgain(anchor);
    let first: AnchorUse | undefined;
    for (const use of uses.values.values()) {
      if (!this.isCurrent(use, anchor)) uses.values.delete(use.slot);
      else if (uses.isOrdered) return use;
      else if (!first || precedes(use, positionOf(first.holder, first.slot))) first = use;
    }
    return first;
  }

  /** Call when an anchor has a new home. Its value is written there now, so the uses inside have changed places too. */
  private doubtInside(anchor: AnchorBinding): void {
    for (const slot of boundSlotsIn(newSlot(anchor.value))) {
      const inner = this.usesByAnchor?.get(anchorOf(slot) as AnchorBinding);
      if (!inner) continue;
      inner.isOrdered = false;
      if (inner.home?.slot === slot) inner.home = undefined;
    }
  }

  private walkAgain(anchor: AnchorBinding): AnchorUse | undefined {
    this.forget();
    const uses = this.index().get(anchor);
    return uses?.keyHome ?? uses?.home;
  }

  /** Whether the slot is still bound to the anchor, still in its holder, and the holder still in this document. */
  private isCurrent(use: AnchorUse, anchor: AnchorBinding): boolean {
    const { slot, holder } = use;
    if (!use.isInKey && anchorOf(slot) !== anchor) return false;
    if (!holder) return true;
    if (Array.isArray(holder)) {
      if (itemAt(holder, use.step) !== slot) use.step = ownSlots(holder).indexOf(slot);
      if (use.step < 0) return false;
    } else if (slot instanceof JsonLink ? holder.hash.find(slot.key) !== slot : !holder.hash.merges.includes(slot)) {
      return false;
    }
    return rootOf(holder) === this.root;
  }

  private index(): Map<AnchorBinding, KnownUses> {
    if (this.usesByAnchor) return this.usesByAnchor;
    const found = new Map<AnchorBinding, KnownUses>();
    this.usesByAnchor = found;
    this.byName.clear();
    // Aliases in deleted maps are read too, so that it does not matter whether the caller has looked at them.
    this.root.reader.readReferences();
    eachUse(this.root.site, this.root, (anchor, use, isAliasKey) => this.add(found, anchor, use, isAliasKey));
    return found;
  }

  /** Returns whether the use is the anchor's first. */
  private add(
    found: Map<AnchorBinding, KnownUses>,
    anchor: AnchorBinding,
    use: AnchorUse,
    isAliasKey: boolean,
  ): boolean {
    const known = found.get(anchor);
    this.listByName(anchor);
    if (isAliasKey) {
      known?.aliasKeys.set(use.slot, use);
      return false;
    }
    const uses: KnownUses = known ?? { values: new Map(), aliasKeys: new Map(), home: undefined, isOrdered: true };
    if (!use.isInKey) uses.values.set(use.slot, use);
    else if (!known) uses.keyHome = use;
    if (known) return false;
    if (!use.isInKey) uses.home = use;
    found.set(anchor, uses);
    return true;
  }
}

/** Whether a slot is its anchor's home or an alias; undefined if it has no anchor, or is not in the document. */
export function roleOf(held: Held): AnchorRole | undefined {
  const anchor = anchorOf(held.slot);
  return anchor?.root?.anchors.roleOf(held, anchor);
}

/** The slots besides `slot` that are bound to an anchor. */
export const otherUses = (anchor: AnchorBinding, slot: Slot): AnchorUse[] =>
  anchor.root?.anchors.usesOf(anchor).filter((use) => use.slot !== slot) ?? [];
