/** What a new value keeps of the one it replaces. */
import { ANY_TAG, areEqual, copyOf, entriesOf, entryIn, newMember, placesIn } from "./nodes.js";

const canHaveTag = (node) => node.kind !== "scalar" || typeof node.value === "string";

export function withAnyTags(node) {
  const copy = copyOf(node);
  for (const place of placesIn(copy)) {
    if (place.node.tag === undefined || (place.node.isMade && !place.node.tag)) place.node.tag = ANY_TAG;
    if (place.node.isMade) place.node.spelling = undefined;
    for (const member of place.node.members ?? []) member.comments = [];
  }
  return copy;
}

/** An item is certain to take over from an equal one, and a scalar takes a tag from no other. */
function succeedItem(old, given, item, mode) {
  const equalTo = (node) => (member) => areEqual(member.node, node, false);
  const matches = old.members.filter(equalTo(item.node));
  if (matches.length === 1 && given.members.filter(equalTo(item.node)).length === 1) {
    return succeedMember({ member: matches[0], via: [] }, item, mode);
  }
  const isNew = matches.length === 0 && item.node.kind === "scalar";
  return newMember(undefined, isNew ? item.node : { ...withAnyTags(item.node), isUnordered: mode !== "set" });
}

function succeedMember(entry, member, mode) {
  if (!entry) return member;
  const { node, comments } = entry.member;
  const next = succeed(node, member.node, mode);
  // An alias or an inherited entry may be either in the text, so only a collection of its kind is sure to get its tag.
  const keepsKind = node.kind === next.kind && node.kind !== "scalar";
  const mayBeShared = node.anchor || node.wasShared || entry.via.length > 0;
  if (node.tag && !keepsKind && mayBeShared && member.node.tag === undefined) next.tag = ANY_TAG;
  // An entry from elsewhere that may have comments or tags of its own takes nothing over.
  if (member.isParsed && mode === "set") return newMember(member.key, withAnyTags(member.node));
  const keepsComments = entry.via.length === 0 && member.comments.length === 0;
  return newMember(member.key, next, keepsComments ? comments : []);
}

function succeedEntries(old, given, mode) {
  const isDeletion = ({ node }) => mode === "merge" && node.value === null;
  const members = given.members
    .filter((member) => !isDeletion(member))
    .map((member) => {
      const entry = entryIn(old, member.key);
      const isNewMap = mode === "merge" && member.node.kind === "map" && entry?.member.node.kind !== "map";
      const node = isNewMap ? succeed({ kind: "map", members: [] }, member.node, mode) : member.node;
      return succeedMember(entry, { ...member, node }, mode);
    });
  if (mode === "set") return members;
  const isKept = ({ key }) => mode === "merge" && !entryIn(given, key);
  const staying = old.members.flatMap(
    (member) => members.find(({ key }) => key === member.key) ?? (isKept(member) ? member : []),
  );
  return [...staying, ...members.filter((member) => !staying.includes(member))];
}

/** `mode` is "set", "update" or "merge". The last two keep the order of `old`, which must have no merges. */
export function succeed(old, given, mode) {
  const next = { ...given };
  const isMergedMap = mode === "merge" && old.kind === "map" && given.kind === "map";
  if (given.tag === undefined) next.tag = canHaveTag(given) ? old.tag : null;
  else if (isMergedMap) next.tag = given.tag ?? old.tag ?? null;
  if (given.isMade && given.tag === null && old.tag) next.tag = ANY_TAG;
  if (given.kind === "scalar") {
    if (given.isMade) next.spelling = undefined;
    if (given.value === old.value && given.tag === undefined) next.spelling ??= old.spelling;
    return next;
  }
  if (given.isMade && mode === "set" && given.kind === old.kind) {
    return { ...withAnyTags(given), tag: next.tag, isLoose: true };
  }
  if (given.kind !== old.kind || (mode === "set" && given.hasLayout)) return next;
  const itemMode = mode === "merge" ? "update" : mode;
  next.members =
    given.kind === "map"
      ? succeedEntries(old, given, mode)
      : given.members.map((item) => succeedItem(old, given, item, itemMode));
  return next;
}

/** Whether `given` says all that `old` does, or less. */
export function isSameAsWritten(old, given) {
  const agrees = (name) => given[name] === undefined || given[name] === old[name];
  const isSameEntry = ({ step, member }) => isSameAsWritten(entryIn(old, step).member.node, member.node);
  return areEqual(old, given) && agrees("tag") && agrees("spelling") && entriesOf(given).every(isSameEntry);
}
