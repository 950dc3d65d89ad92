/**
 * Which items of an overlay's list the document has already. Of the matcher's rules, only equality and names are used.
 * In `update`, a wrong guess from likeness or place loses a comment at worst, but here it would overwrite an item.
 */
import { addToList } from "../../base/add-to-list.js";
import { fingerprint, NAMING_KEYS, nameIn } from "../../model/provenance/matching/likeness.js";
import { isSame, type Strictness } from "../../model/provenance/matching/sameness.js";
import { siteIn } from "../../model/values/sites.js";
import type { Held } from "../../model/values/slot.js";
import { isMap } from "../../model/values/types.js";

/** Items without repeats. */
export class ItemSet {
  private readonly byFingerprint = new Map<string, Held[]>();

  constructor(private readonly strictness: Strictness) {}

  /** Adds an item unless an equal one is there, and tells whether it did. */
  add(item: Held): boolean {
    const key = fingerprint(item.slot.value);
    if (this.byFingerprint.get(key)?.some((known) => isSame(known, item, this.strictness))) return false;
    addToList(this.byFingerprint, key, item);
    return true;
  }
}

/** Finds the maps of two lists that have the same name. */
export class ItemNames {
  /** The ways to name an item, the strongest first. Each is the keys that make up a name. */
  private readonly namings: readonly (readonly string[])[];

  constructor(
    private readonly matchBy: readonly string[] | undefined,
    private readonly strictness: Strictness,
  ) {
    this.namings = matchBy ? [matchBy] : NAMING_KEYS.map((key) => [key]);
  }

  isNamed(item: Held): boolean {
    return this.namings.some((keys) => this.nameOf(item, keys) !== undefined);
  }

  /** For each of `news` that has one, the old item of its name. A name that either list repeats names no item. */
  pair<Item extends Held>(olds: readonly Item[], news: readonly Item[]): Map<Item, Item> {
    const partners = new Map<Item, Item>();
    const taken = new Set<Item>();
    for (const keys of this.namings) {
      const oldsByName = this.byName(olds, keys);
      for (const [name, [item, repeat]] of this.byName(news, keys)) {
        const [old, oldRepeat] = oldsByName.get(name) ?? [];
        const isUnique = item && old && !repeat && !oldRepeat;
        if (!isUnique) continue;
        if (partners.has(item) || taken.has(old) || !this.agree(old, item)) continue;
        partners.set(item, old);
        taken.add(old);
      }
    }
    return partners;
  }

  /**
   * Whether two items agree in the strongest name that both have. Two with the same `key` but different `name`s do not.
   */
  private agree(old: Held, item: Held): boolean {
    const keys = this.namings.find((naming) => this.nameOf(old, naming) && this.nameOf(item, naming)) ?? [];
    return keys.every((key) => {
      const [own, other] = [old, item].map((one) => this.partOfName(one, key));
      return !own || !other || isSame(own, other, this.strictness);
    });
  }

  private byName<Item extends Held>(items: readonly Item[], keys: readonly string[]): Map<string, Item[]> {
    const byName = new Map<string, Item[]>();
    for (const item of items) {
      const name = this.nameOf(item, keys);
      if (name !== undefined) addToList(byName, name, item);
    }
    return byName;
  }

  private nameOf(item: Held, keys: readonly string[]): string | undefined {
    const parts = keys.map((key) => this.partOfName(item, key));
    return parts.some(Boolean) ? parts.map((part) => part && fingerprint(part.slot.value)).join() : undefined;
  }

  /**
   * The entry under `key`, if it can be part of a name. A null cannot, and a collection only if `matchBy` asks for that
   * key.
   */
  private partOfName({ slot: { value } }: Held, key: string): Held | undefined {
    const entry = isMap(value) ? siteIn(value, key) : undefined;
    return entry?.slot.value !== null && (this.matchBy || nameIn(value, key)) ? entry : undefined;
  }
}
