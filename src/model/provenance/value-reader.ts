import { explainEngineLimit, withinEngineLimits } from "../../base/errors.js";
import { attachRecord } from "../values/array-record.js";
import { JsonHash, JsonLink } from "../values/json-hash.js";
import { JsonMap } from "../values/json-map.js";
import type { Filler } from "../values/keeper.js";
import { NO_NODE, type Slot } from "../values/slot.js";
import type { JsonValue } from "../values/types.js";
import { DeferredLink } from "./deferred-link.js";
import { countItems, type LinkMaker, mergesIn, type ParsedMerge, readEntries } from "./entries.js";
import { InheritingHash } from "./inheriting-hash.js";
import { ContainerKeeper } from "./keeper.js";
import { Anchor, type Note } from "./note.js";
import type { Holder } from "./provenance.js";
import type { Root } from "./root.js";
import { hasReferences, type Source } from "./source.js";

/** In nodes. An edit should not pay for a large array that merely stands next to it. */
const LARGE_ARRAY = 64;

/** Builds the values of one reading of an outline with their provenance, each map when it is first touched. */
export class ValueReader implements Filler, LinkMaker {
  private readonly hasAnchors: boolean;
  /** By the node that has the anchor. */
  private anchors: Map<number, Anchor> | undefined;
  /** Maps with anchors or aliases in their text, until they are read. */
  private pending: Set<JsonMap> | undefined;

  constructor(
    readonly source: Source,
    private readonly root?: Root,
  ) {
    this.hasAnchors = source.references.length > 0;
  }

  rootSlot(): Slot {
    const { root: node } = this.source;
    if (node === NO_NODE) return { value: null, node, note: undefined };
    return withinEngineLimits(() => this.slotAt(node, this.root));
  }

  /** A new slot for the member at `node`. */
  slotAt(node: number, holder: Holder | undefined): Slot {
    const anchor = this.anchorAt(node);
    return { value: anchor ? anchor.value : this.value(node, holder), node, note: this.noteFor(anchor) };
  }

  /** The anchor that a node has, or that it is an alias of. */
  anchorAt(given: number): Anchor | undefined {
    if (!this.hasAnchors) return undefined;
    const node = this.source.aliasTarget(given) ?? given;
    const name = this.source.anchorOf(node);
    if (name === undefined) return undefined;
    this.anchors ??= new Map();
    const known = this.anchors.get(node);
    if (known) return known;
    const anchor = new Anchor(name, this.root);
    this.anchors.set(node, anchor);
    anchor.value = this.value(node, anchor);
    return anchor;
  }

  /** Reads the maps on the way to every anchor and alias. */
  readReferences(): void {
    for (const map of this.pending ?? []) map.hash.refresh();
    this.pending = undefined;
  }

  items(values: readonly JsonValue[], node: number): Slot[] {
    return this.source
      .children(node)
      .map((child, index) => ({ value: values[index] ?? null, node: child, note: this.noteFor(this.anchorAt(child)) }));
  }

  fill(map: JsonMap, node: number): JsonHash {
    try {
      const merges = mergesIn(this.source, node);
      const hash = merges.length > 0 ? this.inheritingHash(map, merges) : new JsonHash(map);
      readEntries(hash, node, this, merges.length > 0);
      return hash;
    } catch (error) {
      throw explainEngineLimit(error);
    }
  }

  private noteFor(anchor: Anchor | undefined): Note | undefined {
    return anchor && { anchor };
  }

  private value(node: number, holder: Holder | undefined): JsonValue {
    const { source } = this;
    if (!source.isCollection(node)) return source.scalar(node);
    if (!source.isMap(node)) return this.array(node, holder);
    const map = JsonMap.unread(this, node, undefined, new ContainerKeeper(this, node, holder));
    if (this.hasAnchors && hasReferences(source, node)) this.pending = (this.pending ?? new Set<JsonMap>()).add(map);
    return map;
  }

  private array(node: number, holder: Holder | undefined): JsonValue[] {
    const { source } = this;
    const array = new Array<JsonValue>(countItems(source, node));
    for (let child = node + 1, index = 0; index < array.length; child = source.after(child)) {
      const anchor = this.anchorAt(child);
      array[index++] = anchor ? anchor.value : this.value(child, array);
    }
    attachRecord(array, { keeper: new ContainerKeeper(this, node, holder), parsed: array.slice(), items: undefined });
    return array;
  }

  private inheritingHash(map: JsonMap, merges: readonly ParsedMerge[]): JsonHash {
    const slots = merges.map(({ node }) => this.slotAt(node, map));
    const positions = merges.map(({ position }) => position);
    return new InheritingHash(map, slots, positions, this.root?.journal);
  }

  link(key: string, node: number, { owner: map }: JsonHash): JsonLink {
    const { source } = this;
    const anchor = this.anchorAt(node);
    if (anchor) return new JsonLink(key, anchor.value, node, this.noteFor(anchor));
    const isLarge = source.after(node) - node > LARGE_ARRAY && !source.isMap(node);
    if (isLarge && !hasReferences(source, node)) return this.deferredLink(key, node, map);
    return new JsonLink(key, this.value(node, map), node, undefined);
  }

  /** Apart from `link`, since a closure there would slow down every call. */
  private deferredLink(key: string, node: number, map: JsonMap): JsonLink {
    return new DeferredLink(key, () => withinEngineLimits(() => this.array(node, map)), node);
  }
}

/** The value of an outline, in no document. It keeps its spelling and comments when it is put into one. */
export const parsedValueOf = (source: Source): JsonValue => new ValueReader(source).rootSlot().value;
