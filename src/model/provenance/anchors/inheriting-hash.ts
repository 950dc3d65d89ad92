import { OrdocError, show } from "../../../base/errors.js";
import type { Journal, Undo } from "../../../base/journal.js";
import type { LinkFilter } from "../../collections/linked-hash.js";
import { JsonHash, JsonLink } from "../../values/json-hash.js";
import type { JsonMap } from "../../values/json-map.js";
import { isJsonMap } from "../../values/map-class.js";
import { NO_NODE, type Slot, type ValueNote } from "../../values/slot.js";
import type { Container, JsonValue } from "../../values/types.js";
import { lastGivers } from "../reading/entries.js";
import { anchorOf, type Note, noteOf } from "../slots/note.js";
import { ownEntry } from "../slots/tag-and-spelling.js";

export const canBeMerged = (value: JsonValue): boolean => [value].flat().every(isJsonMap);

/**
 * Whether `value` can replace `old` as what a merge key refers to. A list can only replace a list, because Psych does
 * not merge an alias of a list, and no edit should create one.
 */
export const canBeMergedFor = (value: JsonValue, old: JsonValue): boolean =>
  Array.isArray(old) ? canBeMerged(value) : isJsonMap(value);

/** What a map with merges needs to know of its document. */
export interface MergeContext {
  readonly journal: Journal | undefined;
  /** Whether the later of two merges wins, for a key that both give. */
  readonly laterWins: boolean;
}

export const STANDARD_MERGE_CONTEXT: MergeContext = { journal: undefined, laterWins: false };

export function mergeContextOf(container: Container): MergeContext {
  return isJsonMap(container) && container.storage instanceof InheritingHash
    ? container.storage.context
    : STANDARD_MERGE_CONTEXT;
}

/** The bases of a merge: the maps that it takes entries from. */
export const basesOf = (merge: Slot): JsonMap[] => [merge.value].flat().filter(isJsonMap);

/** The merge that an entry is inherited through; undefined for one of the map's own. */
const mergeOf = (link: JsonLink | undefined): Slot | undefined => link && noteOf(link).inherited?.merge;

/**
 * The storage of a map with merge keys. It has a link for each inherited entry too, and renews those when a base has
 * changed. They stand together where the merge key is, because that is the only order the text can have:
 *
 *     b: &b {x: 1, y: 2}
 *     m: {a: 0, <<: *b, y: 3}     the keys of m are a, x, y, and only x is inherited
 */
export class InheritingHash extends JsonHash {
  private isStale = true;
  /**
   * Whether `refresh` must compare the bases each time. It must if a merge is an anchored list, since an array does not
   * report its changes, and also if a base is watching.
   */
  private isWatching = false;
  private bases: readonly JsonMap[] = [];
  /**
   * For each merge, the own entries before it. They tell where a merge stands that gives no entry. The map is replaced
   * and never changed, so that a snapshot can share it.
   */
  private preceding: ReadonlyMap<Slot, ReadonlySet<JsonLink>> = new Map();
  /** The links that were made by setting an inherited key. */
  private readonly overrides = new WeakSet<JsonLink>();

  constructor(
    owner: JsonMap,
    private mergeSlots: readonly Slot[],
    /** How many own entries come before each merge key. It is dropped once there are inherited links to show that. */
    private firstPositions: readonly number[] | undefined,
    readonly context: MergeContext,
  ) {
    super(owner);
  }

  override get merges(): readonly Slot[] {
    return this.mergeSlots;
  }

  override refresh(): void {
    if (this.isWatching) {
      const bases = this.mergeSlots.flatMap(basesOf);
      if (bases.length !== this.bases.length || bases.some((base, at) => base !== this.bases[at])) this.markStale();
      for (const base of bases) base.hash.refresh();
    }
    if (this.isStale) this.inherit();
  }

  override markStale(): void {
    if (this.isStale) return;
    this.isStale = true;
    for (const heir of this.heirs ?? []) heir.markStale();
  }

  override *writtenSlots(): Generator<Slot> {
    const own = this.ownLinks();
    let placed = 0;
    for (const { merge, position } of this.placedMerges(own)) {
      yield* own.slice(placed, position);
      placed = Math.max(placed, position);
      yield merge;
    }
    yield* own.slice(placed);
  }

  /**
   * Keeps a loop from meeting a key twice. Overriding an inherited key moves it to the back, and deleting an override
   * brings the inherited entry back, which may be ahead of the iterator too.
   */
  override createFilter(): LinkFilter<JsonLink> {
    const met = new Set<string>();
    const admits = (link: JsonLink): boolean => {
      if (met.has(link.key) && (mergeOf(link) || this.overrides.has(link))) return false;
      met.add(link.key);
      return true;
    };
    return { admits };
  }

  /** An override is a new entry at the back, as a person would add it. */
  override store(link: JsonLink, value: JsonValue, note: ValueNote | undefined): JsonLink {
    if (!mergeOf(link)) return super.store(link, value, note);
    super.drop(link);
    const override = this.append(link.key, { value, node: NO_NODE, note });
    this.overrides.add(override);
    return override;
  }

  override attach(link: JsonLink, before: JsonLink | undefined): JsonLink {
    // An own entry cannot stand between two that one merge gives, so the next `refresh` must put the list right.
    const splitsMerge = !mergeOf(link) && mergeOf(before) !== undefined && mergeOf(before) === mergeOf(before?.prev);
    if (splitsMerge) this.markStale();
    return super.attach(link, before);
  }

  override drop(link: JsonLink): void {
    this.giveUpKey(link, "deleted");
    super.drop(link);
  }

  override rename(link: JsonLink, key: string): void {
    this.giveUpKey(link, "renamed");
    super.rename(link, key);
  }

  /** An inherited entry that is moved becomes the map's own. */
  override move(link: JsonLink, before: JsonLink | undefined): JsonLink {
    if (!mergeOf(link) || before === link || before === link.next) return super.move(link, before);
    link.note = ownEntry({ slot: link, holder: this.owner }).note;
    const moved = super.move(link, before);
    this.owner.keeper?.added(this.owner, moved);
    return moved;
  }

  /** Sorts the map's own keys; the merge keys go first. */
  override reorder(links: readonly JsonLink[]): void {
    const { epoch } = this;
    this.preceding = new Map();
    super.reorder([...this.links().filter(mergeOf), ...links.filter((link) => !mergeOf(link))]);
    // The links are in their old order, but a merge that gives no entry has none, and may have moved.
    if (epoch === this.epoch) this.owner.keeper?.reordered(this.owner);
  }

  override clear(): void {
    const { mergeSlots: sources, owner } = this;
    this.mergeSlots = [];
    super.clear();
    for (const merge of sources) owner.keeper?.removed(owner, merge);
  }

  /** Replaces the own entries and the merges. `positions` has the number of own entries before each merge. */
  refill(own: readonly JsonLink[], merges: readonly Slot[], positions: readonly number[]): void {
    this.becomeList(own);
    this.mergeSlots = merges;
    this.firstPositions = positions;
    this.markStale();
    this.refresh();
  }

  override save(): Undo {
    const { mergeSlots: sources, preceding } = this;
    const states = sources.map((merge) => ({ ...merge }));
    const restore = super.save();
    return () => {
      restore();
      this.preceding = preceding;
      this.mergeSlots = sources.map((merge, at) => Object.assign(merge, states[at]));
      this.markStale();
    };
  }

  /** Call before a key leaves. An inherited one cannot, and an own one may uncover an entry that it has overridden. */
  private giveUpKey(link: JsonLink, verb: string): void {
    if (mergeOf(link)) {
      const reason = `The key ${show(link.key)} is inherited through << and cannot be ${verb} here`;
      throw new OrdocError("INHERITED_KEY", `${reason}; edit its anchor, or override it`, { path: [link.key] });
    }
    if (this.bases.some((base) => base.has(link.key))) this.markStale();
  }

  private ownLinks(): JsonLink[] {
    return this.links().filter((link) => !mergeOf(link));
  }

  /** Each merge, and how many own entries come before it. */
  private placedMerges(own: readonly JsonLink[]): { merge: Slot; position: number }[] {
    const positions = new Map<Slot | undefined, number>();
    let count = 0;
    for (const link of this.links()) {
      if (!mergeOf(link)) count++;
      else if (!positions.has(mergeOf(link))) positions.set(mergeOf(link), count);
    }
    const lastPosition = (merge: Slot): number => own.findLastIndex((link) => this.preceding.get(merge)?.has(link)) + 1;
    return this.mergeSlots.map((merge, at) => ({
      merge,
      position: this.firstPositions?.[at] ?? positions.get(merge) ?? lastPosition(merge),
    }));
  }

  /** Brings the inherited entries up to date. */
  private inherit(): void {
    this.bases = this.mergeSlots.flatMap(basesOf);
    const hashes = this.bases.map((base) => base.hash);
    for (const hash of hashes) hash.heirs = (hash.heirs ?? new Set<JsonHash>()).add(this);
    this.isWatching =
      this.mergeSlots.some((merge) => Array.isArray(merge.value) && anchorOf(merge)) ||
      hashes.some((hash) => hash instanceof InheritingHash && hash.isWatching);
    const { journal, laterWins } = this.context;
    if (journal?.isRunning && !this.firstPositions) journal.record(this.save());

    const own = this.ownLinks();
    const taken = new Set(own.map((link) => link.key));
    const wanted: JsonLink[] = [];
    let placed = 0;
    const merges = this.placedMerges(own);
    this.preceding = new Map(merges.map(({ merge, position }) => [merge, new Set(own.slice(0, position))]));
    const givers = laterWins ? lastGivers(this.mergeSlots, basesOf) : undefined;
    for (const { merge, position } of merges) {
      while (placed < position) wanted.push(own[placed++] as JsonLink);
      for (const base of basesOf(merge)) {
        for (const source of base.hash.links()) {
          if (givers && givers.get(source.key) !== merge) continue;
          if (!taken.has(source.key)) wanted.push(this.inheritedLink(merge, base, source));
          taken.add(source.key);
        }
      }
    }
    this.firstPositions = undefined;
    this.becomeList(wanted.concat(own.slice(placed)));
    this.isStale = false;
  }

  private inheritedLink(merge: Slot, base: JsonMap, source: JsonLink): JsonLink {
    const definition = noteOf(source).inherited?.definition ?? { slot: source, holder: base };
    const note: Note = { inherited: { merge, base, definition } };
    const link = this.find(source.key) ?? new JsonLink(source.key, source.value, NO_NODE, note);
    if (!Object.is(link.value, source.value)) this.touch();
    return Object.assign(link, { value: source.value, note });
  }
}
