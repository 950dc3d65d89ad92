/**
 * The model's picture of a text. A node is `{ kind, tag, anchor }` with `value` and `spelling` for a scalar, or with
 * `members`, each `{ key, node, comments, isMerge }`. An alias is a second member with the same node.
 *
 * A tag is null for none, and undefined in a value that says nothing of tags. A collection's `identity` is shared by its
 * copies and by the objects that `toObject` makes of it. It `isForeign` if it was parsed from another text.
 * A node `isMade` if a program gave it: the text shows its tag and
 * spelling, but it may not state them when it is used elsewhere. A parsed value `bringsAnchors` if it comes with anchors
 * or aliases of its own, of which the model does not predict which stay. A node that was read has its `style`; one that a
 * step has just written may have a `wantedStyle`, or a `wantedSpelling` in the family of the number it replaced.
 */

/** Thrown for an edit whose result depends on more than the model knows, before the document has seen it. */
export class Undecided {}

export const newMember = (key, node, comments = []) => ({ key, node, comments });

export function fromValue(value) {
  if (value === null || typeof value !== "object") return { kind: "scalar", value };
  if (Array.isArray(value))
    return { kind: "list", members: value.map((item) => newMember(undefined, fromValue(item))) };
  return { kind: "map", members: Object.entries(value).map(([key, child]) => newMember(key, fromValue(child))) };
}

export const canBeMerged = (node) =>
  node.kind === "map" || (node.kind === "list" && node.members.every((item) => item.node.kind === "map"));

function inheritedEntries(merge) {
  const ways = merge.node.kind === "list" ? merge.node.members.map((item) => [merge, item]) : [[merge]];
  return ways
    .filter((way) => way.at(-1).node.kind === "map")
    .flatMap((way) => entriesOf(way.at(-1).node).map((entry) => ({ ...entry, via: [...way, ...entry.via] })));
}

/** What a reader sees in a node: `{ step, member, via }`, where `via` has the merges that an entry came through. */
export function entriesOf({ members = [] }) {
  const ownEntry = (member, index) => ({ step: member.key ?? index, member, via: [] });
  if (!members.some((member) => member.isMerge)) return members.map(ownEntry);
  const taken = new Set(members.filter((member) => !member.isMerge).map((member) => member.key));
  return members.flatMap((member, index) => {
    if (!member.isMerge) return ownEntry(member, index);
    return inheritedEntries(member).filter(({ step }) => !taken.has(step) && taken.add(step));
  });
}

export const entryIn = (node, step) => entriesOf(node).find((entry) => entry.step === step);

export const isInherited = (entry) => entry.via.length > 0;

/** `top` is the member that holds the root. */
export function entryAt(top, path) {
  return path.reduce((entry, step) => entry && entryIn(entry.member.node, step), { member: top, via: [] });
}

export function placesIn(node, path = [], places = []) {
  places.push({ node, path });
  for (const { step, member } of entriesOf(node)) placesIn(member.node, [...path, step], places);
  return places;
}

export function toValue(node) {
  if (node.kind === "scalar") return node.value;
  const entries = entriesOf(node).map(({ step, member }) => [step, toValue(member.node)]);
  return node.kind === "map" ? Object.fromEntries(entries) : entries.map(([, value]) => value);
}

/** What `toObject` makes of a member's node. */
export function asObject(member, homes = homesIn(member)) {
  const { node } = member;
  if (node.kind === "scalar") return fromValue(node.value);
  const members = entriesOf(node).map((entry) => newMember(entry.member.key, asObject(entry.member, homes)));
  return { kind: node.kind, identity: node.identity, members, isFromAlias: homes.get(node) !== member };
}

export const hasReferences = (node) => writtenMembers({ node }).some((member) => member.node.anchor || member.isMerge);

export function areEqual(a, b, countsOrder = true) {
  if (a.kind !== b.kind || a.value !== b.value) return false;
  const entries = entriesOf(a);
  const others = entriesOf(b);
  const hasPartner = ({ step, member }, index) => {
    const other = countsOrder ? others[index] : others.find((entry) => entry.step === step);
    return other?.step === step && areEqual(member.node, other.member.node, countsOrder);
  };
  return entries.length === others.length && entries.every(hasPartner);
}

/** The members in the order of the text. The content of a node comes once, after the first member that has it. */
export function writtenMembers(top, seen = new Set(), found = []) {
  found.push(top);
  if (seen.has(top.node)) return found;
  seen.add(top.node);
  for (const member of top.node.members ?? []) writtenMembers(member, seen, found);
  return found;
}

/** For each node, the first member that has it. */
export const homesIn = (top) =>
  new Map(
    writtenMembers(top)
      .map((member) => [member.node, member])
      .reverse(),
  );

export const contains = (outer, inner) => writtenMembers({ node: outer }).some(({ node }) => node === inner);

/** The nodes whose text ends before the member at `index` of `holder`. */
export function nodesBefore(top, holder, index) {
  const ended = new Set();
  const reaches = (node) => {
    if (ended.has(node)) return false;
    if (node === holder) return node.members.slice(0, index).some((member) => reaches(member.node)) || true;
    if (node.members?.some((member) => reaches(member.node))) return true;
    ended.add(node);
    return false;
  };
  if (holder) reaches(top.node);
  return ended;
}

/** A deep copy without anchors. An alias stays if its node is among `reachable`, and a merge if its aliases do. */
export function copyOf(node, homes = new Map(), reachable = undefined) {
  const copy = { ...node, anchor: undefined };
  if (node.kind === "scalar") return copy;
  const isHome = (member) => homes.get(member.node) === member;
  const stays = (member) => !isHome(member) && reachable?.has(member.node);
  const partsOf = (merge) => (merge.node.kind === "list" && isHome(merge) ? merge.node.members : [merge]);
  const parts = node.members.filter((member) => member.isMerge).flatMap(partsOf);
  const keepsMerges = reachable && parts.every((part) => isHome(part) || stays(part));
  const writtenOut = ({ step, member, via }) =>
    via.length > 0 ? newMember(step, copyOf(member.node, homes, reachable)) : copyMember(member);
  const copyMember = (member) => ({
    ...member,
    node: stays(member) ? member.node : copyOf(member.node, homes, reachable),
  });
  copy.members = keepsMerges ? node.members.map(copyMember) : entriesOf(node).map(writtenOut);
  return copy;
}

/** A twin with the same aliases. */
export function cloneMember(member, clones = new Map()) {
  const { node } = member;
  if (!clones.has(node))
    clones.set(node, { ...node, members: node.members?.map((inner) => cloneMember(inner, clones)) });
  return { ...member, node: clones.get(node) };
}
