import { Link, NO_NODE } from "../collections/linked-hash.js";
import { itemsOf, setItems } from "../values/items.js";
import { JsonHash } from "../values/json-hash.js";
import { JsonMap } from "../values/json-map.js";
import { isContainer, type JsonValue, RawNumber } from "../values/types.js";
import {
  attachRecord,
  exactValue,
  isAliasSlot,
  newSlot,
  Origin,
  originOf,
  placeOf,
  type Slot,
  type ValueSource,
} from "./origin.js";

function copyOrigin(origin: Origin | undefined): Origin | undefined {
  const copy = origin && new Origin(origin.source, origin.node, true);
  if (copy && origin.keptComments) copy.keptComments = new Set(origin.keptComments);
  return copy;
}

/** An inherited entry as an entry of its own, spelled as in the map it came from. */
export function ownedSlot(map: JsonMap, link: Link<string, JsonValue>): Slot {
  const [holder, slot] = map.hash.definitionOf(link);
  const from = placeOf(slot, originOf(holder));
  const note = { spelling: slot.note?.spelling, from: from && { ...from, parent: NO_NODE } };
  return { value: link.value, node: NO_NODE, note };
}

/**
 * A deep copy that remembers comments and spelling. For a copy within the document parsed from `home`, aliases and
 * merges still lead to their anchors; otherwise the copy shares nothing.
 */
export function cloneValue<Value extends JsonValue>(value: Value, home?: ValueSource): Value {
  if (!isContainer(value)) return value;
  const origin = originOf(value);
  const keepAliases = home !== undefined && origin?.source === home;
  const copySlot = (slot: Slot): Slot => {
    const isShared = keepAliases && (slot.note?.inheritedFrom || isAliasSlot(slot, origin));
    return { value: isShared ? slot.value : cloneValue(slot.value, home), node: slot.node, note: slot.note };
  };
  if (Array.isArray(value)) {
    const array: JsonValue[] = [];
    attachRecord(array, { origin: copyOrigin(origin), parsed: undefined, items: undefined });
    setItems(array, itemsOf(value).map(copySlot));
    return array as Value;
  }
  const original: JsonMap = value;
  const map = JsonMap.parsed(copyOrigin(original.origin));
  if (original.isUnread) return map as Value;
  const merges = new Map(keepAliases ? original.hash.merges.map((merge) => [merge, copySlot(merge)]) : []);
  const hash = keepAliases ? original.hash.createAlike(map, [...merges.values()]) : new JsonHash(map);
  for (const link of original.hash.links()) {
    const merge = link.note?.inheritedFrom;
    const slot = copySlot(merge && !keepAliases ? ownedSlot(original, link) : link);
    const copy = hash.attach(new Link(link.key, slot.value, slot.node), undefined);
    copy.note = merge && keepAliases ? { inheritedFrom: merges.get(merge) } : slot.note;
  }
  map.hash = hash;
  return map as Value;
}

/** A deep copy that keeps the spelling of numbers and forgets all other layout. */
export function freshCopy(value: JsonValue | RawNumber): JsonValue | RawNumber {
  if (value instanceof RawNumber || !isContainer(value)) return value;
  const copyOf = (slot: Slot): JsonValue | RawNumber => freshCopy(exactValue(slot, originOf(value)));
  if (Array.isArray(value)) {
    const array: JsonValue[] = [];
    setItems(array, itemsOf(value).map(copyOf).map(newSlot));
    return array;
  }
  const map = new JsonMap();
  for (const link of value.hash.links()) map.hash.append(link.key, copyOf(link));
  return map;
}
