/**
 * Chooses edits of a template. An edit is `{ method, args, outcomes }`: the call of a `Document` method, and the
 * meanings of which the edited template must have one. That is the same one under every setting, unless `mayVary`.
 */
import { isDeepStrictEqual } from "node:util";
import { collection, entry, item, rewrite, scalar, writtenMembers } from "./meaning.js";

export const NEW_KEY = "owner";
export const NEW_COMMENT = "checked twice";
const NEW_SCALARS = ["ann", "ann", "ann", 42, false, "yes: no", "two\nlines\n"];
const NEW_VALUES = [...NEW_SCALARS, { id: 7, at: "noon" }, ["x", "y"]];

const constant = (value) => scalar(() => value);
const replacing = (root, node, ...nodes) => rewrite(root, (other) => (other === node ? nodes : [other]))[0];
const withMember = (root, holder, index, member) =>
  replacing(root, holder, { ...holder, members: holder.members.toSpliced(index, 0, member) });

/** Actions between brackets may be read as parts of an item, so those items are edited only if they are seen apart. */
const showsItems = (doc, { value, path }) => !value.itemTexts || isDeepStrictEqual(doc.get(path), value.itemTexts);

/** Where only one branch of a condition is read, the items after it have other indices. */
function hidesItems(doc, { value, path }) {
  const shown = doc.get(path);
  return value.kind === "list" && Array.isArray(shown) && shown.length !== writtenMembers(value).length;
}

/**
 * Every value of a template with its path, and with its `member` and `parent` unless it is the root. It `isHidden` if
 * the document has no path to it, and `hasHiddenPlace` if not even `set` can name it.
 */
export function targetsOf(doc, target) {
  const members = showsItems(doc, target) ? writtenMembers(target.value) : [];
  const areHidden = target.isHidden || hidesItems(doc, target);
  const inner = members.flatMap((member, index) => {
    const path = [...target.path, member.key ?? index];
    const isHidden = areHidden || !doc.has(path);
    return targetsOf(doc, {
      value: member.value,
      path,
      member,
      parent: target.value,
      isHidden,
      hasHiddenPlace: areHidden,
    });
  });
  return [{ ...target, hasIndices: members.length > 0 && !areHidden }, ...inner];
}

/** A key that stands in several branches is one entry, so an edit of it is meant for all. */
function changing(root, { member }, change) {
  const isTarget = (node) => node === member || (member.key !== undefined && node.key === member.key);
  return rewrite(root, (node) => (isTarget(node) ? change(node) : [node]))[0];
}

/** The branches of the conditions that are around all members of `holder`, and have no `else`. */
function wrappers({ members: [first, ...others] }) {
  const [branch, otherwise] = first?.kind === "block" && others.length === 0 ? first.members : [];
  return branch && !otherwise && !branch.isLoop ? [branch, ...wrappers(branch)] : [];
}

/** A condition around a whole file switches the file off, so a new member may go inside it. */
const outermostHolders = (root, holder) => (holder === root ? [root, ...wrappers(root)] : [holder]);

const addingLast = (root, target, member) =>
  outermostHolders(root, target).map((holder) => withMember(root, holder, holder.members.length, member));

/** The places that have `count` written items before them, each as deep in blocks as `depth` says. */
function placesAfter(holder, count, depth = 0) {
  let remaining = count;
  const places = [];
  for (const [index, member] of [...holder.members, undefined].entries()) {
    if (remaining === 0 && holder.kind !== "block") places.push({ holder, index, depth });
    if (member?.members) places.push(...placesAfter(member, remaining, depth + 1));
    if (member) remaining -= writtenMembers({ members: [member] }).length;
  }
  return places;
}

/** An inserted item is in no more blocks than it must be to stand between its neighbours. */
function inserting(root, list, index, member) {
  return outermostHolders(root, list).flatMap((holder) => {
    const places = placesAfter(holder, index);
    const least = Math.min(...places.map(({ depth }) => depth));
    const outermost = places.filter(({ depth }) => depth === least);
    return outermost.map((place) => withMember(root, place.holder, place.index, member));
  });
}

/** An emptied collection is `{}` or `[]`. If actions are left in it, it may be `null` when they write nothing. */
function deleting(root, target) {
  const { parent } = target;
  const without = changing(root, target, () => []);
  const emptied = changing({ ...parent, hasBrackets: true }, target, () => []);
  if (writtenMembers(emptied).length > 0) return [without];
  return [replacing(root, parent, emptied), ...(emptied.members.length > 0 || parent.hasDefinitions ? [without] : [])];
}

const isMap = ({ value }) => value.kind === "map";
const isList = ({ value }) => value.kind === "list";
const isMember = ({ member }) => member !== undefined;

/** For each kind of edit, the targets that it `suits` and how to `make` it. */
export const EDITS = {
  set: {
    suits: (target) => isMember(target) && target.value.kind === "scalar",
    make(root, target, random) {
      const value = random.pick(NEW_SCALARS);
      const outcome = changing(root, target, (member) => [{ ...member, value: constant(value) }]);
      return { method: "set", args: [target.path, value], outcomes: [outcome] };
    },
  },
  "new key": {
    suits: isMap,
    make(root, { path, value: map }, random) {
      const value = random.pick(NEW_VALUES);
      const outcomes = addingLast(root, map, entry(NEW_KEY, constant(value)));
      return { method: "set", args: [[...path, NEW_KEY], value], outcomes };
    },
  },
  "nested key": {
    suits: isMap,
    make(root, { path, value: map }, random) {
      const value = random.pick(NEW_SCALARS);
      const outcomes = addingLast(root, map, entry(NEW_KEY, collection("map", [entry("id", constant(value))])));
      return { method: "set", args: [[...path, NEW_KEY, "id"], value], outcomes };
    },
  },
  append: {
    suits: isList,
    make(root, { path, value: list }, random) {
      const value = random.pick(NEW_VALUES);
      return { method: "append", args: [path, value], outcomes: addingLast(root, list, item(constant(value))) };
    },
  },
  insert: {
    suits: (target) => isList(target) && target.hasIndices,
    make(root, { path, value: list }, random) {
      const [index, value] = [random.below(writtenMembers(list).length), random.pick(NEW_VALUES)];
      return {
        method: "insert",
        args: [[...path, index], value],
        outcomes: inserting(root, list, index, item(constant(value))),
      };
    },
  },
  delete: {
    suits: isMember,
    make: (root, target) => ({
      method: "delete",
      args: [target.path],
      outcomes: deleting(root, target),
      mayVary: true,
    }),
  },
  rename: {
    // A fixed key in a loop would be repeated, which is the caller's mistake.
    suits: ({ member }) => member?.key !== undefined && !member.readKey,
    make(root, target) {
      const outcome = changing(root, target, (member) => [{ ...member, key: "renamed" }]);
      return { method: "rename", args: [target.path, "renamed"], outcomes: [outcome] };
    },
  },
  comment: {
    suits: (target, format) => isMember(target) && format === "yaml",
    make(root, { path }, random) {
      const comments = { [random.pick(["above", "beside"])]: NEW_COMMENT };
      return { method: "setComments", args: [path, comments], outcomes: [root] };
    },
  },
};
