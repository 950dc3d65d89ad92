/** Steps that change a map or an array by its own methods. */
import { ModelEditor, refuse } from "./editor.js";
import { pickGiven } from "./givens.js";
import { matchItems } from "./match.js";
import {
  areEqual,
  contains,
  entriesOf,
  entryAt,
  entryIn,
  fromValue,
  hasReferences,
  newMember,
  Undecided,
} from "./nodes.js";
import { made, modelled, pickCollection, show, traitsOf } from "./picks.js";
import { KEYS } from "./small-documents.js";
import { Succession } from "./succession.js";

function liveStep(path, [name, ...args], predict) {
  return {
    label: `doc.get(${show(path)}).${name}(${args.map(show).join(", ")})`,
    path,
    ...traitsOf(args),
    isLive: true,
    isSharing: args.some((argument) => argument?.isLive),
    apply(session) {
      // Inside a transaction, an earlier step may have put something else here.
      const container = session.doc.get(path);
      if (container?.entries && !Array.isArray(container)) container[name](...args.map(made(session)));
    },
    predict(top) {
      predict(entryAt(top, path).member.node, new ModelEditor(top, { aliases: "follow" }), ...args.map(modelled(top)));
    },
  };
}

export function liveMapStep(context) {
  const { random } = context;
  const { node, path } = pickCollection(context, "map") ?? {};
  if (!node) throw new Undecided();
  const key = random.pick([...entriesOf(node).map(({ step }) => step), ...KEYS]);
  const here = [...path, key];
  const set = (map, editor, _, given) => {
    const isEqual = editor.changesNothing(here, given);
    // An array of the caller's is stored even so, since it stays live.
    if (isEqual && given.node.kind === "list" && !given.node.hasLayout) throw new Undecided();
    if (isEqual) return;
    if (contains(given.node, map)) refuse("CYCLE");
    const landing = editor.landing(here, false);
    if (landing.entry) editor.replace(landing, given, areEqual(landing.entry.member.node, given.node));
    else editor.store(landing, given);
    // The very value is in two places now, and its anchors stand in the first.
    for (const { node } of [entryIn(map, key).member, given])
      node.bringsAnchors ||= given.node.bringsAnchors || hasReferences(given.node);
    editor.top.node.bringsAnchors ||= given.isOwnMap && given.node.bringsAnchors;
  };
  const moveTo = (end) => (map, editor) => {
    const { index } = editor.member(here);
    if (map.members.some(({ isMerge }) => isMerge)) throw new Undecided();
    map.members[end](...map.members.splice(index, 1));
  };
  const newKey = random.pick([...KEYS, "e"]);
  return random.pick([
    () => liveStep(path, ["set", key, pickLiveGiven(context, node, key)], set),
    () => liveStep(path, ["set", key, pickLiveGiven(context, node, key)], set),
    () => liveStep(path, ["delete", key], (_, editor) => editor.delete(here)),
    () => liveStep(path, ["rename", key, newKey], (_, editor) => editor.rename(here, newKey)),
    () => liveStep(path, ["moveToBack", key], moveTo("push")),
    () => liveStep(path, ["moveToFront", key], moveTo("unshift")),
    () => liveStep(path, ["sortKeys"], (_, editor) => editor.sortKeys(path)),
    () => liveStep(path, ["clear"], (map) => map.members.splice(0)),
  ])();
}

/** A value that has the map inside it in ways that the model does not follow is left out. */
function pickLiveGiven(context, map, key) {
  const given = pickGiven(context, entryIn(map, key)?.member.node);
  const mayHoldMap = given.isOwnMap || given.isDeleted;
  if (mayHoldMap && map !== context.top.node) throw new Undecided();
  return given;
}

/** A change that works on an array of values and on one of nodes alike. `make` turns a plain value into an item. */
function pickArrayChange({ random, stepNumber }, length) {
  const [index, count] = [random.below(length + 1), random.below(2)];
  const word = `w${stepNumber}`;
  const value = random.pick([word, { [word]: word }, [word], "p", 1, { a: "p" }]);
  const rank = (item) => String(Object(item) !== item ? item : item.kind === "scalar" ? item.value : "");
  const byValue = (a, b) => Number(rank(a) > rank(b)) - Number(rank(a) < rank(b));
  return random.pick([
    [`push(${show(value)})`, (list, make) => list.push(make(value))],
    [`splice(${index}, ${count}, ${show(value)})`, (list, make) => list.splice(index, count, make(value))],
    [`fill(${show(value)}, ${index}, ${index + 1})`, (list, make) => list.fill(make(value), index, index + 1)],
    [`splice(${index}, 1)`, (list) => list.splice(index, 1)],
    ["reverse()", (list) => list.reverse()],
    ["sort(byValue)", (list) => list.sort(byValue)],
  ]);
}

/** The members of a list whose nodes are `news` now. A scalar is known by its value alone. */
function membersAfter(top, list, news) {
  const olds = list.members.map(({ node }) => node);
  const items = news.map((node) => (node.kind === "scalar" ? fromValue(node.value) : node));
  const isIntact = (old, item) => old === item || (item.kind === "scalar" && old.value === item.value);
  let [start, end] = [0, 0];
  const most = Math.min(olds.length, items.length);
  while (start < most && isIntact(olds[start], items[start])) start++;
  while (start + end < most && isIntact(olds.at(-end - 1), items.at(-end - 1))) end++;
  const between = (all) => all.slice(start, all.length - end);
  const matches = matchItems(between(olds), between(items), { isTheSame: () => false, isIdentityKnown: true });
  const succession = new Succession(top, "assign");
  const changed = between(items).map((node, index) => {
    const member = between(list.members)[matches[index]];
    if (member && isIntact(member.node, node)) return member;
    if (!member) return { ...newMember(undefined, node), isFresh: true };
    // An alias may stay in the text while it is true, and follow its anchor no more.
    if (hasReferences(member.node)) throw new Undecided();
    return succession.member(list, { member, via: [] }, { member: newMember(undefined, node), via: [] });
  });
  return list.members.toSpliced(start, olds.length - start - end, ...changed);
}

export function liveArrayStep(context) {
  const { node, path } = pickCollection(context, "list") ?? {};
  if (!node) throw new Undecided();
  const changes = Array.from({ length: 1 + context.random.below(2) }, () =>
    pickArrayChange(context, node.members.length),
  );
  const first = [...path, 0];
  return {
    label: changes.map(([label]) => `doc.get(${show(path)}).${label}`).join("; "),
    path,
    isLive: true,
    apply({ doc }) {
      if (!Array.isArray(doc.get(path))) return;
      // An array is compared with what the last path edit left, and the model's with what the last step left.
      if (!context.isInTransaction) doc.insert(first, 0, { aliases: "follow" }).delete(first, { aliases: "follow" });
      for (const [, change] of changes) change(doc.get(path), structuredClone);
    },
    predict(top) {
      const list = entryAt(top, path).member.node;
      const nodes = list.members.map((member) => member.node);
      for (const [, change] of changes) change(nodes, fromValue);
      list.members = membersAfter(top, list, nodes);
    },
  };
}
