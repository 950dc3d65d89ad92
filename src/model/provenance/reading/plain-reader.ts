import { explainEngineLimit, withinEngineLimits } from "../../../base/errors.js";
import { JsonHash, JsonLink } from "../../values/json-hash.js";
import { JsonMap } from "../../values/json-map.js";
import type { Filler } from "../../values/keeper.js";
import { NO_NODE } from "../../values/slot.js";
import type { Container, JsonValue } from "../../values/types.js";
import { hasReferences, type SourceOutline } from "../source-outline.js";
import {
  countItems,
  createKeyTable,
  type LinkMaker,
  lastGivers,
  mergesIn,
  type ParsedMerge,
  readEntries,
} from "./entries.js";

/** Builds values that remember nothing of their text. An alias is its anchor's very value, and merges are copied in. */
class PlainReader implements Filler, LinkMaker {
  readonly keys: string[] | undefined;
  private readonly anchored: Map<number, JsonValue> | undefined;

  constructor(readonly source: SourceOutline) {
    this.keys = createKeyTable(source);
    this.anchored = source.references.length > 0 ? new Map() : undefined;
  }

  value(node: number, holder: Container | undefined): JsonValue {
    const { source, anchored } = this;
    if (anchored === undefined) return this.build(node, holder);
    const target = source.aliasTarget(node) ?? node;
    const known = anchored.get(target);
    if (known !== undefined) return known;
    const value = this.build(target, holder);
    if (source.anchorOf(target) !== undefined) anchored.set(target, value);
    // Read the map now. If it were read later, its merges would copy whatever the caller had changed by then.
    if (value instanceof JsonMap && hasReferences(source, target)) value.hash.refresh();
    return value;
  }

  fill(map: JsonMap, node: number): JsonHash {
    try {
      const hash = new JsonHash(map);
      const merges = mergesIn(this.source, node);
      readEntries(hash, node, this, merges.length > 0);
      if (merges.length > 0) this.copyMerged(hash, merges);
      return hash;
    } catch (error) {
      throw explainEngineLimit(error);
    }
  }

  link(key: string, node: number, hash: JsonHash): JsonLink {
    return new JsonLink(key, this.value(node, hash.owner), NO_NODE, undefined);
  }

  private build(node: number, holder: Container | undefined): JsonValue {
    const { source } = this;
    if (!source.isCollection(node)) return source.scalar(node);
    if (source.isMap(node)) return JsonMap.unread(this, node, holder);
    const numbers = source.numbersAt(node);
    if (numbers) return numbers;
    const array = new Array<JsonValue>(countItems(source, node));
    for (let child = node + 1, index = 0; index < array.length; child = source.after(child)) {
      array[index++] = this.value(child, array);
    }
    return array;
  }

  private copyMerged(hash: JsonHash, merges: readonly ParsedMerge[]): void {
    const own = hash.links();
    const basesOf = ({ node }: ParsedMerge): JsonMap[] => [this.value(node, hash.owner)].flat() as JsonMap[];
    const givers = this.source.laterMergeWins ? lastGivers(merges, basesOf) : undefined;
    for (const merge of merges) {
      for (const base of basesOf(merge)) {
        for (const [key, value] of base) {
          if (hash.find(key) || (givers && givers.get(key) !== merge)) continue;
          hash.attach(new JsonLink(key, value, NO_NODE, undefined), own[merge.position]);
        }
      }
    }
  }
}

export function readPlainValue(source: SourceOutline, node: number = source.root): JsonValue {
  return node === NO_NODE ? null : withinEngineLimits(() => new PlainReader(source).value(node, undefined));
}
