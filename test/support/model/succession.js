/** What a new value keeps of the one it replaces. The old nodes are only read. */
import { matchItems, saysTheSame } from "./match.js";
import {
  canBeMerged,
  copyOf,
  entriesOf,
  entryIn,
  homesIn,
  isInherited,
  newMember,
  nodesBefore,
  Undecided,
  writtenMembers,
} from "./nodes.js";

const canHaveTag = (node) => node.kind !== "scalar" || typeof node.value === "string";

/** Whether `given` says all that `old` does, or less. */
export const isSameAsWritten = (old, given) => saysTheSame(old, given, ["tag", "spelling"], true);

/** The text shows the tags and spellings of what a program gave, but the model cannot tell which of them it states. */
export function refuseToGuess(old, given) {
  const isMarked = ({ node }) => node.tag || (node.spelling !== undefined && node.spelling !== String(node.value));
  const hasMadeParts = writtenMembers({ node: given }).some(({ node }) => node.isMade);
  const hasCollections = given.kind !== "scalar" && old.kind === given.kind;
  if (hasMadeParts && (hasCollections || [old, given].some((node) => isMarked({ node })))) throw new Undecided();
}

/** The text of a plain whole number that replaces a float or a hexadecimal number of the input. */
function spellingAfter(old, { value, spelling, hasLayout }) {
  if (old.isMade || old.isForeign || spelling || hasLayout || !Number.isInteger(value) || value < 0) return undefined;
  if (old.spelling === "0x1") return `0x${value.toString(16)}`;
  const isFloat = old.spelling === "1.0" || (old.spelling === "2.50" && !old.isJson);
  return isFloat ? `${value}.0` : undefined;
}

export class Succession {
  /** For each anchored node that was met, the one that has its anchor now. */
  successors = new Map();
  #isInCopy = false;
  #place = [];
  #begun = new Set();

  /**
   * `mode` is "set", "assign" (an item of a live array), "update", or "patch" (an update in which key order counts).
   */
  constructor(top, mode, follows = false) {
    Object.assign(this, { top, mode, follows, homes: homesIn(top), isSetter: mode === "set" || mode === "assign" });
  }

  isSame(old, given) {
    return saysTheSame(old, given, ["tag", "spelling"], this.mode !== "update");
  }

  isAlias(member) {
    if (!member.node.anchor) return false;
    return this.isSetter ? this.homes.get(member.node) !== member : this.successors.has(member.node);
  }

  /** The written node of this document that a given one is known to be. */
  placeOf({ identity, isForeign }) {
    if (this.isSetter || isForeign || identity === undefined) return undefined;
    const [home, copy] = [...this.homes.values()].filter(({ node }) => node.identity === identity);
    // Of a collection and its copy, either may be taken.
    if (copy) throw new Undecided();
    return home;
  }

  copy(node, holder, index) {
    if (this.mode === "assign") return copyOf(node, this.homes);
    const free = new Set([...this.homes.keys()].filter((other) => this.isFree(other, holder, index)));
    const homes = new Map([...this.homes].filter(([other]) => !free.has(other)));
    return copyOf(node, homes, new Set([...nodesBefore(this.top, holder, index), ...free]));
  }

  /** Whether an anchor has lost its home by the time that the work reaches a place, and so can move there. */
  isFree(node, holder, index) {
    if (this.isSetter || !node.anchor || this.successors.has(node) || this.#begun.has(node)) return false;
    return !holder || nodesBefore(this.top, holder, index).has(node);
  }

  /** Runs `visit` on a copy of `node` for the place at hand. */
  inCopy(node, visit) {
    const copy = this.copy(node, ...this.#place);
    return this.away(() => visit(copy));
  }

  away(visit) {
    const wasInCopy = this.#isInCopy;
    this.#isInCopy = true;
    const result = visit();
    this.#isInCopy = wasInCopy;
    return result;
  }

  /** Runs `visit` with the place before `index` of `holder` at hand, unless that is in a copy. */
  at(holder, index, visit) {
    const outer = this.#place;
    if (!this.#isInCopy) this.#place = [holder, index];
    const result = visit();
    this.#place = outer;
    return result;
  }

  /** The node that `given` makes of the one in `entry` of `holder`. It has no anchor. */
  succeed(holder, entry, given) {
    return this.at(holder, holder?.members.indexOf(entry.via[0] ?? entry.member), () => this.successor(entry, given));
  }

  successor(entry, given) {
    const old = entry.member.node;
    const isShared = isInherited(entry) || this.isAlias(entry.member);
    if (given.kind === "scalar" && this.isSame(old, given)) return { ...old, anchor: undefined };
    const keepsKind = old.kind === given.kind && old.kind !== "scalar";
    const passesTag =
      keepsKind || (!isShared && canHaveTag(given) && !(old.kind === "scalar" && given.kind !== "scalar"));
    const tag = given.tag === undefined ? (passesTag ? old.tag : null) : given.tag;
    if (given.kind === "scalar") return { ...given, tag, wantedSpelling: spellingAfter(old, given) };
    const found = given.identity === old.identity ? undefined : this.placeOf(given);
    const holdsMerges = (node) => writtenMembers({ node }).some(({ isMerge }) => isMerge);
    const hasLostMerges = given.identity === old.identity && holdsMerges(old) && !holdsMerges(given);
    if (!keepsKind || found || (this.isSetter && given.hasLayout && !hasLostMerges)) {
      const whole = this.newcomer(given);
      return { ...whole, tag: found && keepsKind ? whole.tag : (whole.tag ?? tag) };
    }
    const revised = isShared ? this.inCopy(old, (copy) => this.revise(copy, given)) : this.revise(old, given);
    return { ...revised, tag };
  }

  newcomer(given) {
    if (this.isSetter || given.kind === "scalar") return given;
    const found = this.placeOf(given);
    if (found)
      return this.inCopy(found.node, (copy) => ({
        ...this.revise(copy, given),
        tag: given.tag === undefined ? copy.tag : given.tag,
      }));
    const members = entriesOf(given).map((entry) => this.newMember(entry));
    return { ...given, anchor: undefined, members };
  }

  newMember({ member, via }) {
    const found =
      member.isParsed === undefined &&
      member.comments.length === 0 &&
      !member.node.hasLayout &&
      this.placeOf(member.node);
    const home = this.placeOf(member.node);
    if (home && !member.node.isFromAlias && this.isFree(home.node, ...this.#place)) {
      const moved = { member: { ...home, isMerge: false, comments: found ? home.comments : [] }, via: [] };
      return this.away(() => this.member(undefined, moved, { member, via }));
    }
    const comments = found && !member.node.isFromAlias ? found.comments : via.length > 0 ? [] : member.comments;
    const isFresh =
      !found &&
      member.node.identity === undefined &&
      member.node.tag === undefined &&
      comments.length === 0 &&
      !member.isParsed;
    return { ...newMember(member.key, this.newcomer(member.node), comments), isFresh };
  }

  staysTrue(old, now, given) {
    if (!this.isSame(old, given)) return now !== undefined && this.isSame(now, given);
    return this.follows || (now !== undefined && this.isSame(now, old));
  }

  /** The member that `given`, an entry of the new value, makes of `entry`. */
  member(holder, entry, { member: given, via }) {
    const { member } = entry;
    const old = member.node;
    const ownComments = isInherited(entry) ? [] : member.comments;
    // The old comment stays too if it is on the other side, but the model does not know the sides.
    const bringsComments = via.length === 0 && (given.comments.length > 0 || this.mode === "patch");
    const comments = bringsComments ? given.comments : ownComments;
    const kept = (node) => ({ ...newMember(given.key, node, comments), isMerge: member.isMerge });
    if (isInherited(entry) || !old.anchor || this.mode === "assign")
      return kept(this.succeed(holder, entry, given.node));
    if (this.isAlias(member)) {
      const now = this.successors.get(old) ?? old;
      return kept(this.staysTrue(old, now, given.node) ? now : this.succeed(holder, entry, given.node));
    }
    if (this.isSetter && this.isSame(old, given.node)) return kept(old);
    this.#begun.add(old);
    const next = { ...this.succeed(holder, entry, given.node), anchor: old.anchor };
    this.successors.set(old, next);
    return kept(next);
  }

  revise(old, given) {
    const members = this.at(old, old.members.length, () =>
      old.kind === "map" ? this.entries(old, given) : this.items(old, given),
    );
    return { ...old, anchor: undefined, members };
  }

  items(old, given) {
    const news = entriesOf(given);
    // Which of an anchored value's places an object was made from is known from the text that was first read.
    const identities = old.members.flatMap(({ node }) => (node.anchor && node.identity) || []);
    const hasTwins = identities.some(
      (identity) => old.members.filter(({ node }) => node.identity === identity).length > 1,
    );
    if (hasTwins && given.identity !== undefined && !this.isSame(old, given)) throw new Undecided();
    const isTheSame = (a, b) => b.identity !== undefined && a.identity === b.identity;
    const matches = matchItems(
      old.members.map(({ node }) => node),
      news.map(({ member }) => member.node),
      {
        isTheSame,
        isIdentityKnown: isTheSame(old, given),
        isFromElsewhere: (node) => this.placeOf(node) !== undefined,
      },
    );
    const members = [];
    for (const entry of entriesOf(old)) {
      const index = matches.indexOf(entry.step);
      if (index >= 0) members[index] = this.member(old, entry, news[index]);
    }
    return news.map((entry, index) => members[index] ?? this.newMember(entry));
  }

  /** A merge, or an item of its list, as it is now; undefined if it can be merged no more. */
  merge(holder, member) {
    const { node } = member;
    if (this.isAlias(member)) {
      const now = this.successors.get(node) ?? node;
      return now.kind === "map" || (node.kind === "list" && canBeMerged(now)) ? { ...member, node: now } : undefined;
    }
    if (node.kind !== "list" || node.anchor)
      return this.member(holder, { member, via: [] }, { member: { ...member, comments: [] }, via: [] });
    const members = node.members.map((item) => this.merge(node, item));
    return members.includes(undefined) ? undefined : { ...member, node: { ...node, members } };
  }

  entries(old, given) {
    const olds = entriesOf(old);
    const news = entriesOf(given);
    const oldKeys = olds.map(({ step }) => step);
    /** By the old key, the given entry. */
    const partners = new Map(news.filter(({ step }) => oldKeys.includes(step)).map((entry) => [entry.step, entry]));
    for (const { step, member } of olds) {
      const isRenamed = (entry) =>
        !oldKeys.includes(entry.step) &&
        ![...partners.values()].includes(entry) &&
        entry.member.node.identity !== undefined &&
        entry.member.node.identity === member.node.identity;
      if (!partners.has(step) && news.some(isRenamed)) partners.set(step, news.find(isRenamed));
    }
    const commonKeys = (keys) => String(keys.filter((key) => oldKeys.includes(key) && entryIn(given, key)));
    const keepsOrder = commonKeys(news.map(({ step }) => step)) === commonKeys(oldKeys);
    const mayKeepMerges = this.mode !== "assign";

    const results = new Map();
    const merges = new Map();
    for (const member of old.members) {
      const partner = member.isMerge ? undefined : partners.get(member.key);
      if (partner) results.set(partner, this.member(old, { member, via: [] }, partner));
      else if (member.isMerge && mayKeepMerges) merges.set(member, this.merge(old, member));
    }
    const base = { members: [...merges.values()] };
    const isWanted = ({ step }) => entryIn(given, step) || (this.follows && !oldKeys.includes(step));
    const keepsMerges = merges.size > 0 && !base.members.includes(undefined) && entriesOf(base).every(isWanted);
    const inheritedNow = (key) => (keepsMerges ? entryIn(base, key)?.member.node : undefined);
    for (const entry of news.filter((other) => !results.has(other))) {
      const { node } = entry.member;
      const [was, now] = [entryIn(old, entry.step)?.member.node, inheritedNow(entry.step)];
      if (keepsMerges && (was ? this.staysTrue(was, now, node) : now && this.isSame(now, node))) continue;
      const oldEntry = olds.find(({ step }) => partners.get(step) === entry);
      results.set(entry, oldEntry ? this.member(old, oldEntry, entry) : this.newMember(entry));
    }

    if (keepsMerges && !keepsOrder && this.mode === "set") {
      const first = Math.max(
        news.findIndex(({ step }) => inheritedNow(step)),
        0,
      );
      return news
        .flatMap((entry, index) => [...(index === first ? base.members : []), results.get(entry) ?? []].flat())
        .concat(news.length === 0 ? base.members : []);
    }
    const isNew = (entry) => ![...partners.values()].includes(entry) && !inheritedNow(entry.step);
    const nextOldKey = (entry) => news.slice(news.indexOf(entry)).find(({ step }) => oldKeys.includes(step))?.step;
    const newBefore = (keys) =>
      keepsOrder ? news.filter((entry) => isNew(entry) && keys.includes(nextOldKey(entry))) : [];
    const keysOf = (member) => olds.filter(({ via }) => via[0] === member).map(({ step }) => step);
    const placesOf = (member) =>
      member.isMerge
        ? [...newBefore(keysOf(member)), merges.get(member)]
        : [...newBefore([member.key]), partners.get(member.key)];
    const staysInOrder = keepsOrder || this.mode === "update";
    const written = keepsMerges ? old.members : staysInOrder ? oldKeys.map((key) => ({ key })) : [];
    const order = new Set([...written.flatMap(placesOf), ...news]);
    return [...order].flatMap((place) => (place?.isMerge ? place : (results.get(place) ?? [])));
  }
}
