import { explainEngineLimit, withinEngineLimits } from "../../../base/errors.js";
import { knownItems } from "../../values/arrays/array-items.js";
import { attachRecord } from "../../values/arrays/array-record.js";
import { JsonHash, JsonLink } from "../../values/json-hash.js";
import { JsonMap } from "../../values/json-map.js";
import { NO_NODE, type Slot } from "../../values/slot.js";
import { type Container, isContainer, type JsonValue } from "../../values/types.js";
import { InheritingHash } from "../anchors/inheriting-hash.js";
import { KEEPER } from "../keeper.js";
import { AnchorBinding, ensureProvenance, type Holder, type NodeReader, Provenance, type Root } from "../provenance.js";
import type { Note } from "../slots/note.js";
import { hasReferences, referencesIn, type SourceOutline } from "../source-outline.js";
import { DeferredLink } from "./deferred-link.js";
import { countItems, createKeyTable, type LinkMaker, mergesIn, type ParsedMerge, readEntries } from "./entries.js";

const noteFor = (anchor: AnchorBinding | undefined): Note | undefined => anchor && { anchor };

/** Builds the values of one reading of an outline with their provenance, each map when it is first touched. */
export class ValueReader implements NodeReader, LinkMaker {
  readonly keys: string[] | undefined;
  mapsWithRepeats: Set<number> | undefined;
  private readonly hasAnchors: boolean;
  /** By the node that has the anchor. */
  private anchors: Map<number, AnchorBinding> | undefined;
  /** Maps with anchors or aliases in their text, until they are read. */
  private unreadWithReferences: Set<JsonMap> | undefined;

  constructor(
    readonly source: SourceOutline,
    private readonly root?: Root,
  ) {
    this.keys = createKeyTable(source);
    this.hasAnchors = source.references.length > 0;
  }

  rootSlot(): Slot {
    const { root: node } = this.source;
    if (node === NO_NODE) return { value: null, node, note: undefined };
    return withinEngineLimits(() => this.slotAt(node, this.root));
  }

  slotAt(node: number, holder: Holder | undefined): Slot {
    const anchor = this.anchorAt(node);
    return { value: anchor ? anchor.value : this.value(node, holder), node, note: noteFor(anchor) };
  }

  anchorAt(given: number): AnchorBinding | undefined {
    if (!this.hasAnchors) return undefined;
    const node = this.source.aliasTarget(given) ?? given;
    const name = this.source.anchorOf(node);
    if (name === undefined) return undefined;
    this.anchors ??= new Map();
    const known = this.anchors.get(node);
    if (known) return known;
    const anchor = new AnchorBinding(name, this.root);
    this.anchors.set(node, anchor);
    anchor.value = this.value(node, anchor);
    return anchor;
  }

  readReferences(): void {
    for (const map of this.unreadWithReferences ?? []) map.hash.refresh();
    this.unreadWithReferences = undefined;
  }

  items(array: JsonValue[], values: readonly JsonValue[], node: number): Slot[] {
    return this.source.children(node).map((child, index) => {
      const slot = { value: values[index] ?? null, node: child, note: noteFor(this.anchorAt(child)) };
      const isWrittenHere = isContainer(slot.value) && this.source.isCollection(child);
      if (isWrittenHere) ensureProvenance(slot.value as Container).item ??= { slot, holder: array };
      return slot;
    });
  }

  fill(map: JsonMap, node: number): JsonHash {
    try {
      const merges = mergesIn(this.source, node);
      const hash = merges.length > 0 ? this.inheritingHash(map, merges) : new JsonHash(map);
      const hasRepeats = readEntries(hash, node, this, merges.length > 0);
      if (hasRepeats) this.mapsWithRepeats = (this.mapsWithRepeats ?? new Set<number>()).add(node);
      return hash;
    } catch (error) {
      throw explainEngineLimit(error);
    }
  }

  private value(node: number, holder: Holder | undefined): JsonValue {
    const { source } = this;
    if (!source.isCollection(node)) return source.scalar(node);
    if (!source.isMap(node)) return this.array(node, holder);
    const map = JsonMap.unread(this, node, undefined, new Provenance(KEEPER, this, node, holder));
    if (this.hasAnchors && hasReferences(source, node))
      this.unreadWithReferences = (this.unreadWithReferences ?? new Set<JsonMap>()).add(map);
    return map;
  }

  private array(node: number, holder: Holder | undefined): JsonValue[] {
    const { source } = this;
    const array = new Array<JsonValue>(countItems(source, node));
    for (let child = node + 1, index = 0; index < array.length; child = source.after(child)) {
      const anchor = this.anchorAt(child);
      array[index++] = anchor ? anchor.value : this.value(child, array);
    }
    const provenance = new Provenance(KEEPER, this, node, holder);
    attachRecord(array, { ownProvenance: provenance, parsed: array.slice(), items: undefined });
    // Make the slots now: the holder of an anchored item is its anchor, so only its slot tells which array it was in.
    if (this.hasAnchors && hasReferences(source, node)) knownItems(array);
    return array;
  }

  private inheritingHash(map: JsonMap, merges: readonly ParsedMerge[]): JsonHash {
    const slots = merges.map(({ node }) => this.slotAt(node, map));
    const positions = merges.map(({ position }) => position);
    return new InheritingHash(map, slots, positions, {
      journal: this.root?.journal,
      laterWins: this.source.laterMergeWins,
    });
  }

  link(key: string, node: number, { owner: map }: JsonHash): JsonLink {
    const anchor = this.anchorAt(node);
    if (anchor) return new JsonLink(key, anchor.value, node, noteFor(anchor));
    const isSealed = !this.hasAnchors || referencesIn(this.source, this.source.keyOf(node), node).next().done;
    return isSealed ? new DeferredLink(key, node, map) : new JsonLink(key, this.value(node, map), node, undefined);
  }

  deferredValue(node: number, map: JsonMap): JsonValue {
    try {
      return this.value(node, map);
    } catch (error) {
      throw explainEngineLimit(error);
    }
  }
}

/** The value of an outline, in no document. It keeps its spelling and comments when it is put into one. */
export const parsedValueOf = (source: SourceOutline): JsonValue => new ValueReader(source).rootSlot().value;
