/** Pairs the entries and items of the model with the members of a parsed collection. */
import { addToList } from "../../base/add-to-list.js";
import { matchEqual, matchReplaced } from "../../base/matching.js";
import { ownedSlot } from "../../model/provenance/clone.js";
import { isDeferred } from "../../model/provenance/deferred-link.js";
import { Origin, originOf, recordOf, type Slot } from "../../model/provenance/origin.js";
import { fingerprint } from "../../model/values/equal.js";
import { itemsOf } from "../../model/values/items.js";
import type { JsonMap } from "../../model/values/json-map.js";
import { type Container, isContainer, type JsonValue } from "../../model/values/types.js";
import { NO_NODE } from "../../parse/nodes.js";
import type { Outline } from "../../parse/outline.js";

/** A slot to be written. `node` is in the outline of `holder`. */
export interface Member extends Slot {
  readonly key: string | undefined;
  readonly holder: Origin | undefined;
  /** Nobody has seen the value, so its text stays and `value` is not filled in. */
  readonly isDeferred: boolean;
}

export function toMember(key: string | undefined, { value, node, note }: Slot, holder: Origin | undefined): Member {
  return { key, value, node, note, holder, isDeferred: false };
}

/** The members as a format without merge keys and duplicates has them. */
export function plainMembers(container: Container): Member[] {
  const origin = originOf(container);
  if (Array.isArray(container)) return itemsOf(container).map((item) => toMember(undefined, item, origin));
  const { hash } = container;
  return hash
    .links()
    .map((link) => toMember(link.key, link.note?.inheritedFrom ? ownedSlot(container, link) : link, origin));
}

/** Puts parsed members that the model does not list back among their neighbours. */
function restoreUnlisted(members: readonly Member[], unlisted: Member[]): Member[] {
  unlisted.sort((a, b) => b.node - a.node);
  const result: Member[] = [];
  const followers = new Array<number>(members.length + 1).fill(Number.POSITIVE_INFINITY);
  for (let index = members.length - 1; index >= 0; index--) {
    const { node } = members[index] as Member;
    followers[index] = node === NO_NODE ? (followers[index + 1] as number) : node;
  }
  members.forEach((member, index) => {
    while ((unlisted.at(-1)?.node ?? Number.NaN) < (followers[index] as number)) result.push(unlisted.pop() as Member);
    result.push(member);
  });
  return result.concat(unlisted.reverse());
}

/** A key that the text repeats is written each time: the last holds the value and the first the position. */
function withDuplicates(members: Member[], outline: Outline, origin: Origin, idleMerges: Member[] = []): Member[] {
  const nodesByKey = new Map<unknown, number[]>();
  for (const [key, node] of outline.members(origin.node)) {
    if (!outline.isMerge(node)) addToList(nodesByKey, key, node);
  }
  const repeats = new Map([...nodesByKey.values()].map((nodes) => [nodes.at(-1), nodes.slice(0, -1)]));
  const groups = members.map((member) => [
    ...(repeats.get(member.node) ?? []).map((node) => ({
      ...member,
      value: outline.value(node, false),
      node,
      note: undefined,
    })),
    member,
  ]);
  const firsts = groups.map((group) => group[0] as Member);
  const later = groups.flatMap((group) => group.slice(1));
  const nodes = firsts.map(({ node }) => node).filter((node) => node !== NO_NODE);
  const keepsOrder = nodes.every((node, index) => index === 0 || node > (nodes[index - 1] as number));
  return keepsOrder ? restoreUnlisted(firsts, [...later, ...idleMerges]) : restoreUnlisted(groups.flat(), idleMerges);
}

function parsedEntries(map: JsonMap, outline: Outline, origin: Origin, count: number): Member[] {
  const { hash } = map;
  const unused = new Set(hash.merges);
  const members: Member[] = [];
  for (let link = hash.first; link; link = link.next) {
    const merge = link.note?.inheritedFrom;
    if (isDeferred(link))
      members.push({ key: link.key, value: null, node: link.node, note: link.note, holder: origin, isDeferred: true });
    else if (!merge) members.push(toMember(link.key, link, origin));
    else if (unused.delete(merge)) members.push(toMember("<<", merge, origin));
  }
  const idleMerges = [...unused].map((merge) => toMember("<<", merge, origin));
  const parsed = members.reduce((sum, member) => sum + Number(member.node !== NO_NODE), 0);
  return parsed < count ? withDuplicates(members, outline, origin, idleMerges) : members;
}

/** Gives the items of an array that was built anew the nodes of the parsed items they stand for. */
function adoptItems(items: readonly Member[], outline: Outline, children: readonly number[]): number[] {
  const identify = (value: JsonValue): unknown => {
    if (typeof value === "string") return `"${value}`;
    return isContainer(value) ? fingerprint(value) : value;
  };
  const before = children.map((node) => identify(outline.value(node, false)));
  const indexes = new Map(children.map((node, index) => [node, index]));
  const now = items.map(({ value }) => {
    const origin = isContainer(value) ? originOf(value) : undefined;
    const index = origin?.source === outline ? indexes.get(origin.node) : undefined;
    return index === undefined ? identify(value) : before[index];
  });
  return matchReplaced(matchEqual(before, now), children.length).map((index) => children[index] ?? NO_NODE);
}

/**
 * The members to write in the collection at `node`. A container that was not parsed from it, such as the result of
 * `filter` or an equal plain object, takes over its layout: entries by key, items by value.
 */
export function membersAt(container: Container, outline: Outline, node: number, children: readonly number[]): Member[] {
  const origin = originOf(container);
  if (origin)
    return Array.isArray(container)
      ? plainMembers(container)
      : parsedEntries(container, outline, origin, children.length);
  const holder = new Origin(outline, node, false);
  const members = plainMembers(container);
  const adopt = (member: Member, match: number | undefined): Member =>
    member.note?.from || outline.movedAway?.has(match ?? NO_NODE)
      ? member
      : { ...member, holder, node: match ?? NO_NODE };
  if (Array.isArray(container)) {
    const nodes = adoptItems(members, outline, children);
    return members.map((member, index) => adopt(member, nodes[index]));
  }
  const nodes = new Map(outline.members(node).filter(([, child]) => !outline.isMerge(child)));
  const adopted = members.map((member) => adopt(member, nodes.get(member.key as string)));
  return nodes.size < children.length ? withDuplicates(adopted, outline, holder) : adopted;
}

/** Whether the members are the parsed ones in their order, with their own comments. */
export function keepsStructure(members: readonly Member[], children: readonly number[]): boolean {
  return (
    members.length === children.length &&
    members.every(
      ({ node, note }, at) => node === children[at] && note?.above === undefined && note?.beside === undefined,
    )
  );
}

export function isFrom(value: Container, outline: Outline, node: number): boolean {
  const origin = originOf(value);
  return origin?.source === outline && origin.node === node;
}

/** A quick check that a parsed container is as it was parsed. Says no to every map that has been read. */
export function isUnread(value: Container): boolean {
  if (!Array.isArray(value)) return value.isUnread;
  const parsed = recordOf(value)?.parsed;
  if (parsed?.length !== value.length) return false;
  for (let index = 0; index < parsed.length; index++) {
    const item = value[index];
    if (!Object.is(item, parsed[index]) || (isContainer(item) && !isUnread(item))) return false;
  }
  return true;
}

/** Whether a scalar is the one at `node`, in its spelling. */
export function isSameScalar({ value, note }: Slot, outline: Outline, node: number): boolean {
  return outline.holds(node, value) && (note?.spelling === undefined || note.spelling === outline.slice(node));
}

/** Whether the text at `node` is still the text of `slot`, as far as can be told without writing. */
export function isUnchanged(slot: Slot, outline: Outline, node: number): boolean {
  const { value } = slot;
  if (!isContainer(value)) return isSameScalar(slot, outline, node);
  if (!isFrom(value, outline, node)) return false;
  if (!outline.hasAnchors && isUnread(value)) return true;
  const children = outline.children(node);
  const members = membersAt(value, outline, node, children);
  const hasSameKey = ({ key, node }: Member): boolean =>
    key === undefined || key === outline.keyText(outline.keyOf(node));
  return (
    keepsStructure(members, children) &&
    members.every((next) => hasSameKey(next) && (next.isDeferred || isUnchanged(next, outline, next.node)))
  );
}
