/**
 * Edits of the model, as docs/reference/editing.md describes them. A value is given as `{ node, isOwnMap, isPlaced }`, with the very node
 * if it is taken from this document.
 */
import {
  areEqual,
  contains,
  copyOf,
  entriesOf,
  entryAt,
  entryIn,
  hasReferences,
  homesIn,
  isInherited,
  newMember,
  nodesBefore,
  Undecided,
  writtenMembers,
} from "./nodes.js";
import { isSameAsWritten, refuseToGuess, Succession } from "./succession.js";

export class Refusal {
  constructor(code) {
    this.code = code;
  }
}

export function refuse(code) {
  throw new Refusal(code);
}

const isVacant = (node) => node.value === null && node.spelling === undefined && node.hasLayout;

function inNamedOrder(members, order) {
  const merges = members.filter(({ isMerge }) => isMerge);
  const own = members.filter(({ isMerge }) => !isMerge);
  const membersFor = (name) => own.filter(({ key }) => (name === "*" ? !order.includes(key) : key === name));
  return [...merges, ...(order.includes("*") ? order : [...order, "*"]).flatMap(membersFor)];
}

export class ModelEditor {
  /** `{ holder, index, count }` for each run of members that an edit replaced or added. */
  touched = [];
  /** The maps in which the way to the edit has overridden an inherited entry. */
  overridden = [];

  constructor(top, options = {}) {
    this.top = top;
    this.options = options;
  }

  isAlias(member) {
    return homesIn(this.top).get(member.node) !== member;
  }

  isShared({ member, via }) {
    return [...via, member].some((part) => this.isAlias(part));
  }

  copyFor(node, holder, index) {
    return copyOf(node, homesIn(this.top), nodesBefore(this.top, holder, index));
  }

  indexOf(holder, entry) {
    return entry && !isInherited(entry) ? holder?.members.indexOf(entry.member) : holder?.members.length;
  }

  splice(holder, index, count, ...members) {
    this.touched.push({ holder, index, members: holder.members.splice(index, count, ...members) });
  }

  /** Gives an alias or an inherited entry a node of its own. */
  override(holder, entry, node) {
    if (isInherited(entry)) this.splice(holder, holder.members.length, 0, newMember(entry.step, node));
    else entry.member.node = node;
    return node;
  }

  /** The last node on the way to `path`, ready for a change inside it, and the steps that are left. */
  descend(path) {
    let { node } = this.top;
    for (const [depth, step] of path.entries()) {
      const entry = entryIn(node, step);
      if (!entry) return { node, rest: path.slice(depth) };
      const holder = node;
      node = entry.member.node;
      if (node.kind === "scalar" || !this.isShared(entry) || this.options.aliases === "follow") continue;
      if (this.options.aliases !== "detach") refuse("THROUGH_ALIAS");
      this.touched.push(undefined);
      if (isInherited(entry)) this.overridden.push(holder);
      node = this.override(holder, entry, this.copyFor(node, holder, this.indexOf(holder, entry)));
    }
    return { node, rest: [] };
  }

  existing(path) {
    const { node, rest } = this.descend(path);
    return rest.length > 0 ? refuse("NOT_FOUND") : node;
  }

  member(path) {
    if (path.length === 0) refuse("INVALID_PATH");
    const holder = this.existing(path.slice(0, -1));
    const entry = entryIn(holder, path.at(-1)) ?? refuse("NOT_FOUND");
    return { holder, entry, index: this.indexOf(holder, entry) };
  }

  ownMember(path) {
    const found = this.member(path);
    return isInherited(found.entry) ? refuse("INHERITED_KEY") : found;
  }

  /** Where a value at `path` goes: over `entry`, or at `index` of `holder` inside new parents for `steps`. */
  landing(path, isInsert) {
    if (path.length === 0) return isInsert ? refuse("KEY_EXISTS") : { entry: { member: this.top, via: [] } };
    const { node: holder, rest } = this.descend(path.slice(0, -1));
    if (isVacant(holder)) throw new Undecided();
    if (holder.kind === "scalar") refuse("WRONG_TYPE");
    const steps = [...rest, path.at(-1)];
    const entry = entryIn(holder, steps[0]);
    if (entry && !isInsert) return { holder, entry, index: this.indexOf(holder, entry) };
    if (holder.kind === "map")
      return entry ? refuse("KEY_EXISTS") : { holder, steps, index: this.newIndex(holder, steps[0]) };
    return steps[0] <= holder.members.length ? { holder, steps, index: steps[0] } : refuse("OUT_OF_RANGE");
  }

  /** In a map that is not sorted, several places may be as good. */
  sortedIndex(members, key) {
    const keys = members.filter(({ isMerge }) => !isMerge).map((member) => member.key);
    if (keys.join() !== keys.toSorted().join()) throw new Undecided();
    const after = keys.findLast((other) => other < key);
    return this.indexBeside(members, after ? { after } : { before: keys[0] });
  }

  newIndex({ members }, key) {
    return this.options.sorted ? this.sortedIndex(members, key) : this.indexBeside(members, this.options);
  }

  indexBeside(members, { before, after }) {
    if (!before && !after) return members.length;
    const index = members.findIndex(({ key }) => key === (before ?? after));
    // Next to a merge that gives no key, either side will do.
    if (members[before ? index - 1 : index + 1]?.isMerge) throw new Undecided();
    return before ? index : index + 1;
  }

  add({ holder, index, steps }, node, comments) {
    const keyFor = (step) => (typeof step === "string" ? step : undefined);
    let member = newMember(keyFor(steps.at(-1)), node, comments);
    for (const step of steps.slice(0, -1).reverse()) {
      member = newMember(keyFor(step), { kind: member.key === undefined ? "list" : "map", members: [member] });
    }
    this.splice(holder, index, 0, member);
  }

  /** Whether setting `given` at `path` is no change, which no alias on the way refuses. */
  changesNothing(path, { node, isOwnMap, comments = [] }) {
    const old = entryAt(this.top, path)?.member.node;
    const hasMadeParts = writtenMembers({ node }).some((member) => member.node.isMade);
    if (old && old !== node && hasMadeParts && areEqual(old, node)) throw new Undecided();
    if (!old || isOwnMap || !isSameAsWritten(old, node)) return false;
    const isParsedElsewhere = old !== node && (node.hasLayout || node.spelling !== undefined);
    if (comments.length > 0 || (isParsedElsewhere && node.spelling === undefined)) throw new Undecided();
    return true;
  }

  replace({ holder, entry, index }, given, reachesAliases) {
    const old = entry.member.node;
    refuseToGuess(old, given.node);
    // The old comment stays too if it is on the other side, but the model does not know the sides.
    if (given.comments?.length > 0 && !isInherited(entry)) entry.member.comments = given.comments;
    const succession = new Succession(this.top, "set");
    const next = succession.succeed(holder, entry, this.copyFor(given.node, holder, index));
    // A value from inside the old one is moved, with its anchors.
    next.bringsAnchors = given.node.bringsAnchors;
    for (const node of [next, this.top.node]) node.bringsAnchors ||= contains(old, given.node) && hasReferences(old);
    this.top.node.bringsAnchors ||= given.isOwnMap && given.node.bringsAnchors;
    this.touched.push(holder && !isInherited(entry) ? { holder, index, members: [{ ...entry.member }] } : undefined);
    if (isInherited(entry) || this.isAlias(entry.member)) {
      this.override(holder, entry, next);
      return;
    }
    const users = writtenMembers(this.top).filter((member) => member.node === old && member !== entry.member);
    const isListed = (user) =>
      writtenMembers(this.top).some(
        ({ isMerge, node }) => isMerge && node.kind === "list" && node.members.includes(user),
      );
    const canFollow = (user) => reachesAliases && (next.kind === "map" || !(user.isMerge || isListed(user)));
    // A collection that a live change shares with another place cannot have the anchor.
    const isPlaced = given.isPlaced && next.kind !== "scalar";
    const followers = users.filter(canFollow);
    // The first alias that is left a value of another kind gets the very one, with the anchors in it.
    const heir = reachesAliases || old.kind === next.kind ? undefined : users[0];
    for (const user of users) {
      user.node = followers.includes(user) ? next : user === heir ? { ...old, anchor: undefined } : copyOf(old);
    }
    entry.member.node = Object.assign(next, { anchor: reachesAliases || !isPlaced ? old.anchor : undefined });
    for (const member of writtenMembers(this.top)) {
      if (succession.successors.has(member.node)) member.node = copyOf(member.node);
    }
  }

  store(landing, given, comments = given.comments) {
    // The value is taken as it was before, which the model has not kept.
    if (this.overridden.some((map) => contains(given.node, map))) throw new Undecided();
    if (landing.entry) this.replace(landing, given, true);
    else this.add(landing, this.copyFor(given.node, landing.holder, landing.index), comments);
  }

  set(path, given) {
    if (!this.changesNothing(path, given)) this.store(this.landing(path, false), given);
  }

  insert(path, given) {
    if (path.length === 0) refuse("INVALID_PATH");
    this.existing(path.slice(0, -1));
    this.store(this.landing(path, true), given);
  }

  append(path, given) {
    const node = this.existing(path);
    if (isVacant(node)) throw new Undecided();
    if (node.kind !== "list") refuse("WRONG_TYPE");
    this.insert([...path, node.members.length], given);
  }

  delete(path) {
    if (!entryAt(this.top, path)) return;
    const { holder, index } = this.ownMember(path);
    this.splice(holder, index, 1);
  }

  rename(path, key) {
    const { holder, entry, index } = this.member(path);
    if (holder.kind !== "map") refuse("WRONG_TYPE");
    if (key === entry.step) return;
    if (entryIn(holder, key)) refuse("KEY_EXISTS");
    if (isInherited(entry)) refuse("INHERITED_KEY");
    this.splice(holder, index, 1, { ...entry.member, key });
  }

  copy(from, to) {
    const { member } = entryAt(this.top, from) ?? refuse("NOT_FOUND");
    this.store(this.landing(to, true), member);
  }

  move(from, to) {
    const { holder, entry, index } = this.member(from);
    const { member } = entry;
    if (from.every((step, depth) => step === to[depth])) return to.length > from.length ? refuse("CYCLE") : undefined;
    const target = this.descend(to.slice(0, -1));
    if (to.length > 0 && target.rest.length === 0 && target.node === holder) {
      if (holder.kind === "map") return this.rename(from, to.at(-1));
      if (!(to.at(-1) < holder.members.length)) refuse("OUT_OF_RANGE");
      this.splice(holder, index, 1);
      return this.splice(holder, to.at(-1), 0, member);
    }
    if (isInherited(entry)) refuse("INHERITED_KEY");
    const landing = this.landing(to, true);
    if (contains(member.node, landing.holder)) refuse("CYCLE");
    this.add(landing, member.node, member.comments);
    return this.splice(holder, holder.members.indexOf(member), 1);
  }

  sortKeys(path) {
    const node = this.existing(path);
    const { deep, order } = this.options;
    if (node.kind === "scalar" || (node.kind === "list" && !deep)) refuse("WRONG_TYPE");
    const below = (outer) =>
      entriesOf(outer).flatMap((entry) =>
        this.isShared(entry) ? [] : [entry.member.node, ...below(entry.member.node)],
      );
    const rank = ({ isMerge, key }) => (isMerge ? "" : key);
    for (const { kind, members } of deep ? [node, ...below(node)] : [node]) {
      if (kind === "map" && order) members.splice(0, members.length, ...inNamedOrder(members, order));
      else if (kind === "map") members.sort((a, b) => (rank(a) < rank(b) ? -1 : 1));
    }
  }

  setComments(path, { beside }) {
    const { entry } = this.ownMember(path);
    entry.member.comments = [beside];
  }

  /** The node whose tag or anchor is to change. */
  ownNode(path) {
    if (path.length === 0) return this.top.node;
    const { holder, entry, index } = this.ownMember(path);
    this.touched.push({ holder, index, members: [entry.member] });
    return this.isAlias(entry.member) ? refuse("INVALID_ALIAS") : entry.member.node;
  }

  setTag(path, tag) {
    if (entryAt(this.top, path)?.member.node.tag === tag) return;
    const node = this.ownNode(path);
    if (tag && node.kind === "scalar" && typeof node.value !== "string") refuse("WRONG_TYPE");
    node.tag = tag;
    // Without its tag, a text that could be taken for a boolean or a number needs quotes.
    if (/^(?:yes|\d)/.test(node.spelling)) node.spelling = undefined;
  }

  setAnchor(path, name) {
    const node = this.ownNode(path);
    const isTaken = writtenMembers(this.top).some((member) => member.node.anchor === name);
    if (node.anchor !== name && isTaken) refuse("INVALID_ALIAS");
    node.anchor = name;
  }

  setAlias(path, name) {
    const landing = this.landing(path, false);
    const { holder, entry, index } = landing;
    const node = [...nodesBefore(this.top, holder, index)].findLast(({ anchor }) => anchor === name);
    if (!node) refuse("INVALID_ALIAS");
    if (entry) this.override(holder, entry, node);
    else this.add(landing, node);
  }
}
