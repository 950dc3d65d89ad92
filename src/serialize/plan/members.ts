/** Pairs the entries and items of the model with the members of a parsed collection. */
import { addToList } from "../../base/add-to-list.js";
import { canBeMerged } from "../../model/provenance/anchors/inheriting-hash.js";
import { originOf, type ParsedOrigin } from "../../model/provenance/provenance.js";
import { changesLines, type Note, noteOf } from "../../model/provenance/slots/note.js";
import { ownEntry, parsedTag, tagOf, writtenAt } from "../../model/provenance/slots/tag-and-spelling.js";
import { hasReferences } from "../../model/provenance/source-outline.js";
import { itemsOf } from "../../model/values/arrays/array-items.js";
import { recordOf } from "../../model/values/arrays/array-record.js";
import { JsonLink } from "../../model/values/json-hash.js";
import type { JsonMap } from "../../model/values/json-map.js";
import type { Held, Slot } from "../../model/values/slot.js";
import { type Container, isContainer, isMap, type JsonValue } from "../../model/values/types.js";
import { Kind, NO_NODE } from "../../parse/nodes.js";
import type { Outline } from "../../parse/outline.js";
import { isRestyled } from "../spelling/styles.js";

/** A slot to be written. `node` is in the text that its holder was parsed from. */
export interface Member extends Held {
  readonly key: string | undefined;
  readonly value: JsonValue;
  readonly node: number;
  readonly note: Note;
  /** Nobody has seen the value, so its text stays and `value` is not filled in. */
  readonly isDeferred: boolean;
}

export function toMember(key: string | undefined, slot: Slot, holder: Container | undefined): Member {
  // A literal key `<<` is never deferred, since its value decides whether it needs a tag.
  const isDeferred = slot instanceof JsonLink && slot.isDeferred && key !== "<<";
  return { key, value: isDeferred ? null : slot.value, node: slot.node, note: noteOf(slot), slot, holder, isDeferred };
}

/** The members as a format without merge keys and duplicates has them. */
export function plainMembers(holder: Container): Member[] {
  if (Array.isArray(holder)) return itemsOf(holder).map((item) => toMember(undefined, item, holder));
  return holder.hash.links().map((link) => {
    const slot = noteOf(link).inherited ? ownEntry({ slot: link, holder }) : link;
    return { ...toMember(link.key, slot, holder), value: link.value, isDeferred: false };
  });
}

/** The members as YAML has them, with merge keys in place of inherited entries. */
export function membersWithMerges(holder: Container): Member[] {
  // A list that is merged through an alias may have come to hold something other than maps.
  if (Array.isArray(holder) || !holder.hash.merges.every(({ value }) => canBeMerged(value)))
    return plainMembers(holder);
  const members: Member[] = [];
  const { hash } = holder;
  if (hash.merges.length > 0) {
    for (const slot of hash.writtenSlots())
      members.push(toMember(slot instanceof JsonLink ? slot.key : "<<", slot, holder));
  } else for (let link = hash.first; link; link = link.next) members.push(toMember(link.key, link, holder));
  return members;
}

export const isMergeKey = ({ slot, holder }: Member): boolean => isMap(holder) && holder.hash.merges.includes(slot);

/** Puts the second and later entries of repeated keys back between the members that they stood between. */
function restoreRepeats(members: readonly Member[], repeats: Member[]): Member[] {
  repeats.sort((a, b) => b.node - a.node);
  const result: Member[] = [];
  const followers = new Array<number>(members.length + 1).fill(Number.POSITIVE_INFINITY);
  for (let index = members.length - 1; index >= 0; index--) {
    const { node } = members[index] as Member;
    followers[index] = node === NO_NODE ? (followers[index + 1] as number) : node;
  }
  members.forEach((member, index) => {
    while ((repeats.at(-1)?.node ?? Number.NaN) < (followers[index] as number)) result.push(repeats.pop() as Member);
    result.push(member);
  });
  return result.concat(repeats.reverse());
}

/** For the last value of each key that the text repeats, the earlier ones. */
function shadowedNodes(outline: Outline, children: readonly number[]): Map<number | undefined, number[]> {
  const nodesByKey = new Map<string, number[]>();
  for (const node of children) {
    if (!outline.isMerge(node)) addToList(nodesByKey, outline.keyText(outline.keyOf(node)), node);
  }
  const repeated = [...nodesByKey.values()].filter((nodes) => nodes.length > 1);
  return new Map(repeated.map((nodes) => [nodes.at(-1), nodes.slice(0, -1)]));
}

/** A key that the text repeats is written each time: the last holds the value and the first the position. */
function withRepeats(members: Member[], map: JsonMap, origin: ParsedOrigin, children: readonly number[]): Member[] {
  const shadowed = shadowedNodes(origin.source as Outline, children);
  const groups = members.map((member) => [
    ...(shadowed.get(member.node) ?? []).map((node) => toMember(member.key, origin.reader.slotAt(node, map), map)),
    member,
  ]);
  const firsts = groups.map((group) => group[0] as Member);
  const nodes = firsts.map(({ node }) => node).filter((node) => node !== NO_NODE);
  const keepsOrder = nodes.every((node, index) => index === 0 || node > (nodes[index - 1] as number));
  const later = groups.flatMap((group) => group.slice(1));
  return keepsOrder ? restoreRepeats(firsts, later) : groups.flat();
}

/** The members to write in the parsed collection with these `children`. */
export function membersToWrite(container: Container, children: readonly number[]): Member[] {
  const origin = originOf(container);
  if (!origin || Array.isArray(container)) return plainMembers(container);
  const members = membersWithMerges(container);
  return origin.reader.mapsWithRepeats?.has(origin.node) ? withRepeats(members, container, origin, children) : members;
}

/** Whether the members are the parsed ones in their order, with their own comments and blank lines. */
export function keepsStructure(members: readonly Member[], children: readonly number[]): boolean {
  return (
    members.length === children.length &&
    members.every(({ node, note }, at) => node === children[at] && !changesLines(note))
  );
}

export function isFrom(value: Container, outline: Outline, node: number): boolean {
  const origin = originOf(value);
  return origin?.source === outline && origin.node === node;
}

/** Whether a container can be written into the text of the collection at `node`. */
export function fitsLayout(value: Container, outline: Outline, node: number): boolean {
  if (!outline.isCollection(node) || outline.isMap(node) === Array.isArray(value)) return false;
  return originOf(value) ? isFrom(value, outline, node) : outline.kind(node) !== Kind.Pair;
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
export function isScalarAt(held: Held, outline: Outline, node: number): boolean {
  const { value } = held.slot;
  const { spelling, style } = noteOf(held.slot);
  if (!outline.holds(node, value)) return false;
  if (spelling !== undefined) return spelling === outline.slice(node);
  const written = style && writtenAt(held);
  if (!written || (written.source.format === "yaml") !== (outline.format === "yaml")) return true;
  return written.source.slice(written.node) === outline.slice(node);
}

/** Whether the text at `node` is still the text of a slot, as far as can be told without writing. */
export function isUnchanged(held: Held, outline: Outline, node: number): boolean {
  const { value } = held.slot;
  if (noteOf(held.slot).mends || isRestyled(held, outline, node)) return false;
  if (tagOf(held)?.text !== parsedTag({ source: outline, node })?.text) return false;
  if (!isContainer(value)) return isScalarAt(held, outline, node);
  if (!isFrom(value, outline, node) || hasReferences(outline, node)) return false;
  if (isUnread(value)) return true;
  const children = outline.children(node);
  const members = membersToWrite(value, children);
  const isSame = (member: Member): boolean => {
    const hasSameKey = member.key === undefined || member.key === outline.keyText(outline.keyOf(member.node));
    return hasSameKey && !member.note.anchor && (member.isDeferred || isUnchanged(member, outline, member.node));
  };
  return keepsStructure(members, children) && members.every(isSame);
}
