import type { JsonHash, JsonLink } from "../../values/json-hash.js";
import type { JsonMap } from "../../values/json-map.js";
import { NO_NODE } from "../../values/slot.js";
import type { SourceOutline } from "../source-outline.js";

/**
 * For each key signature, the number of the last fill of a map that saw it. A key whose signature the present fill has
 * not seen cannot be a repeat, which saves looking it up.
 */
const signatures = new Uint32Array(4096);
let fills = 0;

function keySignature(key: string): number {
  const { length } = key;
  if (length === 0) return 0;
  return (
    (length * 961 + key.charCodeAt(0) * 131 + key.charCodeAt(length >> 1) * 31 + key.charCodeAt(length - 1)) & 4095
  );
}

/** What `readEntries` needs of a reader. */
export interface LinkMaker {
  readonly source: SourceOutline;
  /** The last key seen with each signature, so that similar maps share their key strings. A small text has no table. */
  readonly keys: string[] | undefined;
  link(key: string, node: number, hash: JsonHash): JsonLink;
}

export function createKeyTable(source: SourceOutline): string[] | undefined {
  const isLarge = source.root !== NO_NODE && source.after(source.root) - source.root > signatures.length;
  return isLarge ? new Array<string>(signatures.length).fill("") : undefined;
}

/**
 * Adds the entries of the map at `node`, and tells whether any key is repeated. Of such a key the last value wins, in
 * the first one's place.
 */
export function readEntries(hash: JsonHash, node: number, maker: LinkMaker, skipsMerges: boolean): boolean {
  let hasRepeats = false;
  const { source, keys } = maker;
  fills = (fills + 1) >>> 0;
  // Building a value may fill other maps meanwhile. Their numbers are higher, which is why the test below is `>=`.
  const fill = fills;
  if (fill === 0) signatures.fill(0);
  for (let keyNode = node + 1, end = source.after(node); keyNode < end; ) {
    const child = source.after(keyNode);
    let key = source.keyText(keyNode);
    keyNode = source.after(child);
    if (skipsMerges && source.isMerge(child)) continue;
    const signature = keySignature(key);
    if (keys !== undefined) {
      const known = keys[signature];
      if (known === key) key = known;
      else keys[signature] = key;
    }
    const link = maker.link(key, child, hash);
    const earlier = (signatures[signature] as number) >= fill ? hash.find(key) : undefined;
    signatures[signature] = fill;
    if (earlier === undefined) hash.attach(link, undefined);
    else earlier.restore(link);
    hasRepeats ||= earlier !== undefined;
  }
  return hasRepeats;
}

/** A merge key's value, and how many different keys come before it. */
export interface ParsedMerge {
  readonly node: number;
  readonly position: number;
}

const NO_PARSED_MERGES: readonly ParsedMerge[] = [];

export function mergesIn(source: SourceOutline, map: number): readonly ParsedMerge[] {
  if (source.format !== "yaml") return NO_PARSED_MERGES;
  let hasMerge = false;
  for (let node = map + 1, end = source.after(map); node < end && !hasMerge; node = source.after(node)) {
    hasMerge = source.isMerge(node);
  }
  if (!hasMerge) return NO_PARSED_MERGES;
  const merges: ParsedMerge[] = [];
  const keys = new Set<string>();
  for (const node of source.children(map)) {
    if (source.isMerge(node)) merges.push({ node, position: keys.size });
    else keys.add(source.keyText(source.keyOf(node)));
  }
  return merges;
}

/** For each key, the last of the merges that gives it. This is for texts in which the later merge wins. */
export function lastGivers<Merge>(merges: readonly Merge[], basesOf: (merge: Merge) => JsonMap[]): Map<string, Merge> {
  const givers = new Map<string, Merge>();
  for (const merge of merges) {
    for (const base of basesOf(merge)) for (const key of base.keys()) givers.set(key, merge);
  }
  return givers;
}

export function countItems(source: SourceOutline, array: number): number {
  let count = 0;
  for (let node = array + 1, end = source.after(array); node < end; node = source.after(node)) count++;
  return count;
}
