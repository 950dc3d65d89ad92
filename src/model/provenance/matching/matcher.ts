/** Which old item each item of a new list stands for. */
import { addToList } from "../../../base/add-to-list.js";
import { findReplacements, matchIdentical, UNMATCHED } from "../../../base/matching.js";
import { fingerprint } from "../../values/equal.js";
import { valuesOf } from "../../values/pushed.js";
import { areSameKind, isContainer, isFilled, isMap, type JsonValue } from "../../values/types.js";

export interface Match {
  readonly oldIndex: number;
  /**
   * - `same`: the very item, an equal one, or a map with the same name.
   * - `alike`: most of the content is the same.
   * - `assigned`: only the position is the same, and as many items came there as went.
   * - `nearby`: only the position is the same.
   */
  readonly likeness: "same" | "alike" | "assigned" | "nearby";
}

type Matches = (Match | undefined)[];

type Identify = (item: JsonValue, index: number) => unknown;

/** For each old and each new item, what tells it from an equal one, if anything does. */
export interface Labels {
  readonly before: readonly (string | undefined)[];
  readonly now: readonly (string | undefined)[];
}

const byLabel =
  (labels: Labels["now"]): Identify =>
  (item, index) =>
    labels[index] === undefined ? Symbol() : `${labels[index]} ${fingerprint(item)}`;

const NAMING_KEYS = ["id", "name", "key"];

/** A feature that more old items have than this is no lead to any of them. Also bounds the work. */
const MOST_HOLDERS = 4;

/** The entry that tells a map from its siblings: the one with a naming key, or else its first scalar. */
function nameOf(item: JsonValue): string | undefined {
  if (!isMap(item)) return undefined;
  const entry = NAMING_KEYS.map((key) => item.entry(key)).find(Boolean) ?? item.first;
  return entry && !isContainer(entry.value) ? `${JSON.stringify(entry.key)}:${fingerprint(entry.value)}` : undefined;
}

/** Each scalar in a value, with the keys that lead to it. */
function featuresOf(value: JsonValue, prefix = "", features = new Set<string>()): Set<string> {
  if (!isContainer(value) || !isFilled(value)) features.add(prefix + fingerprint(value));
  else if (Array.isArray(value)) for (const item of valuesOf(value)) featuresOf(item, prefix, features);
  else for (const [key, child] of value) featuresOf(child, `${prefix}${JSON.stringify(key)}:`, features);
  return features;
}

/** Whether two scalars start and end alike for more than half their length, as `pkg==1.0` and `pkg==1.1` do. */
function areAlikeScalars(a: JsonValue, b: JsonValue): boolean {
  if (isContainer(a) || isContainer(b) || typeof a !== typeof b) return false;
  const left = String(a);
  const right = String(b);
  const most = Math.min(left.length, right.length);
  let start = 0;
  while (start < most && left[start] === right[start]) start++;
  let end = 0;
  while (start + end < most && left.at(-end - 1) === right.at(-end - 1)) end++;
  return 2 * (start + end) > Math.max(left.length, right.length);
}

class Matcher {
  readonly matches: Matches;
  private readonly taken = new Set<number>();

  constructor(
    private readonly before: readonly JsonValue[],
    private readonly now: readonly JsonValue[],
  ) {
    this.matches = now.map(() => undefined);
  }

  get isDone(): boolean {
    return this.taken.size === Math.min(this.before.length, this.now.length);
  }

  /** Matches the items left for which `identify` gives the same. */
  matchBy(identify: Identify, identifyNew = identify): void {
    // Items that are matched already stay in the lists, since they tell repeated items apart.
    const marks = new Map([...this.taken].map((oldIndex) => [oldIndex, Symbol()]));
    const before = this.before.map((item, index) => marks.get(index) ?? identify(item, index));
    const now = this.now.map(
      (item, index) => marks.get(this.matches[index]?.oldIndex ?? UNMATCHED) ?? identifyNew(item, index),
    );
    matchIdentical(before, now).forEach((oldIndex, index) => {
      if (oldIndex !== UNMATCHED) this.take(index, oldIndex, "same");
    });
  }

  /** Matches maps whose name no other item has. */
  matchNamed(): void {
    const indexesByName = (items: readonly JsonValue[]): Map<string | undefined, number[]> => {
      const indexes = new Map<string | undefined, number[]>();
      for (const [index, item] of items.entries()) addToList(indexes, nameOf(item), index);
      indexes.delete(undefined);
      return indexes;
    };
    const oldIndexes = indexesByName(this.before);
    for (const [name, [index = 0, second]] of indexesByName(this.now)) {
      const [oldIndex, oldSecond] = oldIndexes.get(name) ?? [];
      if (oldIndex !== undefined && second === undefined && oldSecond === undefined) this.take(index, oldIndex, "same");
    }
  }

  /** Matches collections that share more than half of their features, the closest pairs first. */
  matchAlike(): void {
    const oldFeatures = new Map<number, Set<string>>();
    const holders = new Map<string, number[]>();
    this.before.forEach((item, oldIndex) => {
      if (this.taken.has(oldIndex) || !isContainer(item)) return;
      const features = featuresOf(item);
      oldFeatures.set(oldIndex, features);
      for (const feature of features) addToList(holders, feature, oldIndex);
    });
    const inPlace = new Map(this.replacements().map(({ index, oldIndex }) => [index, oldIndex]));
    const pairs: { index: number; oldIndex: number; share: number }[] = [];
    this.now.forEach((item, index) => {
      if (this.matches[index] || !isContainer(item)) return;
      const features = [...featuresOf(item)];
      const leads = features
        .map((feature) => holders.get(feature) ?? [])
        .filter(({ length }) => length <= MOST_HOLDERS);
      const candidates = [...new Set([inPlace.get(index) ?? UNMATCHED, ...leads.flat()])].slice(0, 2 * MOST_HOLDERS);
      for (const oldIndex of candidates) {
        const old = oldFeatures.get(oldIndex);
        const oldItem = this.before[oldIndex] ?? null;
        if (!old || !areSameKind(oldItem, item)) continue;
        const renamed = Number(nameOf(oldItem) !== nameOf(item));
        const share =
          features.filter((feature) => old.has(feature)).length / (Math.max(old.size, features.length) + renamed);
        if (share > 0.5) pairs.push({ index, oldIndex, share });
      }
    });
    for (const { index, oldIndex } of pairs.sort((a, b) => b.share - a.share)) this.take(index, oldIndex, "alike");
  }

  matchByPosition(): void {
    for (const { index, oldIndex, isOneForOne } of this.replacements()) {
      const isAlike = isOneForOne && areAlikeScalars(this.before[oldIndex] ?? null, this.now[index] ?? null);
      this.take(index, oldIndex, isAlike ? "alike" : isOneForOne ? "assigned" : "nearby");
    }
  }

  private replacements(): ReturnType<typeof findReplacements> {
    const oldIndexes = this.matches.map((match) => match?.oldIndex ?? UNMATCHED);
    return findReplacements(oldIndexes, this.before.length);
  }

  private take(index: number, oldIndex: number, likeness: Match["likeness"]): void {
    if (this.matches[index] || this.taken.has(oldIndex)) return;
    this.matches[index] = { oldIndex, likeness };
    this.taken.add(oldIndex);
  }
}

/**
 * For each item of `now`, the item of `before` that it stands for. The surest signs are tried first:
 *
 *     before  {name: a, port: 1}  {name: b, port: 2}  x
 *     now     {name: b, port: 3}  y                      b is the same by its name; y was assigned over x
 */
export function matchItems(before: readonly JsonValue[], now: readonly JsonValue[], labels?: Labels): Matches {
  const matcher = new Matcher(before, now);
  if (labels) matcher.matchBy(byLabel(labels.before), byLabel(labels.now));
  matcher.matchBy((item) => item);
  if (!matcher.isDone) matcher.matchBy(fingerprint);
  if (!matcher.isDone) matcher.matchNamed();
  if (!matcher.isDone) matcher.matchAlike();
  if (!matcher.isDone) matcher.matchByPosition();
  return matcher.matches;
}
