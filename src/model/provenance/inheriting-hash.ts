import { OrdocError, show } from "../../base/errors.js";
import { Link, NO_NODE } from "../collections/linked-hash.js";
import { JsonHash, type JsonLink } from "../values/json-hash.js";
import { JsonMap } from "../values/json-map.js";
import type { JsonValue, RawNumber } from "../values/types.js";
import { ownedSlot } from "./clone.js";
import type { Slot } from "./origin.js";

export const canBeMerged = (value: JsonValue): boolean => [value].flat().every((base) => base instanceof JsonMap);

const basesOf = (merge: Slot): JsonMap[] => [merge.value].flat().filter((base) => base instanceof JsonMap);

const mergeOf = (link: JsonLink | undefined): Slot | undefined => link?.note?.inheritedFrom;

/**
 * The storage of a map with merge keys. Inherited entries follow their bases and stand together where the merge key
 * is, because that is the only order the text can have.
 */
export class InheritingHash extends JsonHash {
  private seen: unknown[] = [];

  constructor(
    owner: JsonMap,
    private sources: readonly Slot[],
    /** How many own entries come before each merge key in the text. */
    private parsedPositions?: readonly number[] | undefined,
  ) {
    super(owner);
  }

  override get merges(): readonly Slot[] {
    return this.sources;
  }

  override createAlike(owner: JsonMap, merges: readonly Slot[]): JsonHash {
    return new InheritingHash(owner, merges);
  }

  override refresh(): void {
    const state = this.sources.flatMap(basesOf).flatMap((base) => [base, base.version]);
    if (state.length === this.seen.length && state.every((part, at) => part === this.seen[at])) return;
    this.seen = state;
    this.inherit();
  }

  override dissolveMerges(): void {
    for (const link of this.links()) if (mergeOf(link)) link.note = ownedSlot(this.owner, link).note;
    this.sources = [];
    this.version++;
  }

  override definitionOf(link: JsonLink): [JsonMap, JsonLink] {
    const merge = mergeOf(link);
    const base = merge && basesOf(merge).find((candidate) => candidate.has(link.key));
    return base ? base.hash.definitionOf(base.require(link.key)) : [this.owner, link];
  }

  /** An override is a new entry at the back, as a person would add it. */
  override replace(link: JsonLink, value: JsonValue | RawNumber): JsonLink {
    if (!mergeOf(link)) return super.replace(link, value);
    super.remove(link);
    return this.append(link.key, value);
  }

  override attach(link: JsonLink, before: JsonLink | undefined): JsonLink {
    if (mergeOf(before) && mergeOf(before) === mergeOf(before?.prev) && !mergeOf(link)) this.seen = [];
    return super.attach(link, before);
  }

  override remove(link: JsonLink): void {
    this.release(link, "deleted");
    super.remove(link);
  }

  override rename(link: JsonLink, key: string): void {
    this.release(link, "renamed");
    super.rename(link, key);
  }

  override move(link: JsonLink, before: JsonLink | undefined): JsonLink {
    if (mergeOf(link) && before !== link && before !== link.next) link.note = ownedSlot(this.owner, link).note;
    return super.move(link, before);
  }

  /** Sorts the map's own keys; the merge keys go first. */
  override reorder(links: readonly JsonLink[]): void {
    super.reorder([...this.links().filter(mergeOf), ...links.filter((link) => !mergeOf(link))]);
  }

  override clear(): void {
    this.sources = [];
    super.clear();
  }

  override save(): () => void {
    const { sources } = this;
    const values = sources.map((merge) => merge.value);
    const restore = super.save();
    return () => {
      restore();
      this.sources = sources.map((merge, at) => Object.assign(merge, { value: values[at] }));
      this.seen = [];
    };
  }

  private release(link: JsonLink, verb: string): void {
    if (mergeOf(link)) {
      const reason = `The key ${show(link.key)} is inherited through << and cannot be ${verb} here`;
      throw new OrdocError("INHERITED_KEY", `${reason}; edit its anchor, or override it`, { path: [link.key] });
    }
    if (this.sources.some((merge) => basesOf(merge).some((base) => base.has(link.key)))) this.seen = [];
  }

  /** Rebuilds the inherited entries, touching the list only if they differ. */
  private inherit(): void {
    const links = this.links();
    const own = links.filter((link) => !mergeOf(link));
    const taken = new Set(own.map((link) => link.key));
    const result: JsonLink[] = [];
    let placed = 0;
    for (const [index, merge] of this.sources.entries()) {
      const position = this.parsedPositions?.[index] ?? this.positionOf(merge, links, own);
      while (placed < position) result.push(own[placed++] as JsonLink);
      for (const [key, value] of basesOf(merge).flatMap((base) => [...base])) {
        if (taken.has(key)) continue;
        taken.add(key);
        result.push(this.inherited(merge, key, value));
      }
    }
    this.parsedPositions = undefined;
    const all = result.concat(own.slice(placed));
    if (all.length !== links.length || all.some((link, at) => link !== links[at])) this.relink(all);
  }

  private inherited(merge: Slot, key: string, value: JsonValue): JsonLink {
    const link = this.find(key) ?? new Link(key, value, NO_NODE);
    if (!Object.is(link.value, value)) this.version++;
    return Object.assign(link, { value, note: { inheritedFrom: merge } });
  }

  /** How many own entries come before a merge key. */
  private positionOf(merge: Slot, links: readonly JsonLink[], own: readonly JsonLink[]): number {
    const first = links.findIndex((link) => mergeOf(link) === merge);
    if (first >= 0) return links.slice(0, first).filter((link) => !mergeOf(link)).length;
    const later = own.findIndex((link) => link.node === NO_NODE || link.node > merge.node);
    return later < 0 ? own.length : later;
  }
}
