/** Values for edits. Each has a `label`, `make(session)` for the value, and `model(top)` for what the model is given. */

import {
  asObject,
  copyOf,
  entriesOf,
  entryAt,
  fromValue,
  hasReferences,
  newMember,
  placesIn,
  toValue,
} from "./nodes.js";
import { readGenerated } from "./read.js";
import { KEYS, smallDocument } from "./small-documents.js";

const show = JSON.stringify;

function randomValue(random, depth) {
  if (depth === 0 || random.chance(0.5)) return random.pick(["p", "q", "new", "no", "a: b", 1, 2.5, 7, true, null]);
  const values = Array.from({ length: random.below(3) }, () => randomValue(random, depth - 1));
  return random.chance(0.4) ? values : Object.fromEntries(values.map((value) => [random.pick(KEYS), value]));
}

/** The value with a few parts changed, left out or reversed. */
function varied(value, random) {
  if (value === null || typeof value !== "object") return random.chance(0.3) ? randomValue(random, 1) : value;
  const entries = Object.entries(value)
    .filter(() => random.chance(0.9))
    .map(([key, child]) => [key, random.chance(0.5) ? varied(child, random) : child]);
  if (random.chance(0.2)) entries.push([random.pick(KEYS), randomValue(random, 1)]);
  if (random.chance(0.15)) entries.reverse();
  return Array.isArray(value) ? entries.map(([, child]) => child) : Object.fromEntries(entries);
}

export const plain = (value) => ({
  label: show(value),
  make: () => structuredClone(value),
  model: () => ({ node: fromValue(value) }),
});

/** A scalar that `get` returns is a plain one. */
const asGotten = (node) => (node.kind === "scalar" ? fromValue(node.value) : node);

const foreign = (node) => ({ ...copyOf(node), bringsAnchors: hasReferences(node) });

function fromOtherText(top) {
  for (const { node } of placesIn(top)) node.isForeign = true;
  return top;
}

function gotten({ random, top }) {
  const { node, path } = random.pick(placesIn(top.node));
  return {
    hasReferences: hasReferences(node),
    label: `doc.get(${show(path)})`,
    isLive: true,
    make: ({ doc }) => doc.get(path),
    model: (now) => ({ node: asGotten(entryAt(now, path).member.node), isPlaced: true }),
  };
}

/** The result of `filter` or `union`. */
function derived(context) {
  const { random, top } = context;
  const maps = placesIn(top.node).filter(({ node }) => node.kind === "map");
  if (maps.length === 0) return gotten(context);
  const [first, second] = [random.pick(maps), random.pick(maps)];
  const key = random.pick(KEYS);
  const isUnion = random.chance(0.4) && entriesOf(second.node).every(({ step }) => !entryAt(first, [step]));
  const entries = isUnion
    ? [...entriesOf(first.node), ...entriesOf(second.node)]
    : entriesOf(first.node).filter(({ step }) => step !== key);
  const toMember = ({ step, member }) => ({ ...newMember(step, copyOf(member.node), member.comments), isParsed: true });
  const method = isUnion ? `union(doc.get(${show(second.path)}))` : `filter((_, key) => key !== ${show(key)})`;
  return {
    label: `doc.get(${show(first.path)}).${method}`,
    isLive: true,
    isOwnMap: true,
    hasReferences: hasReferences(top.node),
    make({ doc }) {
      const [map, other] = [doc.get(first.path), doc.get(second.path)];
      // Inside a transaction, an earlier step may have put something else there.
      if (!map?.union || !other?.union) return null;
      return isUnion ? map.union(other) : map.filter((_, name) => name !== key);
    },
    model: () => ({
      node: {
        kind: "map",
        tag: first.node.tag ?? undefined,
        members: entries.map(toMember),
        bringsAnchors: [first, second].some(({ node }) => hasReferences(node)),
      },
      isOwnMap: true,
    }),
  };
}

/** A value of another document as a document of its own. Unlike one from `get`, a scalar has its tag and spelling. */
function extracted({ random, format }) {
  const generated = smallDocument(random, format, "d");
  const { text } = generated;
  const { top } = readGenerated(generated, format);
  const { node, path } = random.pick(placesIn(top.node));
  const { member, via } = entryAt(top, path);
  return {
    label: `open(${show(text)}).extract(${show(path)})`,
    hasReferences: hasReferences(node),
    make: (session) => session.openDonor(text).extract(path),
    model: () => ({ node: fromOtherText(foreign(node)), comments: via.length > 0 ? [] : member.comments }),
  };
}

/** Another document, or a value in one. */
function donated({ random, format }) {
  const generated = smallDocument(random, format, "d");
  const { text } = generated;
  const { node, path } = random.pick(placesIn(readGenerated(generated, format).top.node));
  const isWhole = path.length === 0;
  return {
    label: `open(${show(text)})${isWhole ? "" : `.get(${show(path)})`}`,
    isLive: !isWhole,
    hasReferences: hasReferences(node),
    make: (session) => (isWhole ? session.openDonor(text) : session.openDonor(text).get(path)),
    model: () => ({ node: asGotten(fromOtherText(foreign(node))), isPlaced: !isWhole }),
  };
}

function spelled({ random, format }) {
  const text = random.pick(format === "yaml" ? ["!u p", "p", "'q'", "0x1", "2.5", "yes"] : ["1.00", "2.50", "1"]);
  const { node } = readGenerated({ text }, format).top;
  return { label: `open(${show(text)})`, make: (session) => session.openDonor(text), model: () => ({ node }) };
}

/** What the step before has deleted. */
function deleted(context) {
  const { deletedNode } = context;
  if (!deletedNode) return gotten(context);
  return {
    label: "deleted",
    isDeleted: true,
    hasReferences: hasReferences(deletedNode),
    isLive: true,
    make: (session) => session.deleted,
    model(top) {
      // Anchors inside it that have moved to their aliases may come back.
      top.node.bringsAnchors = hasReferences(deletedNode);
      return { node: asGotten(foreign(deletedNode)) };
    },
  };
}

/** What `toObject` gives, after a few changes that a program might make to it. */
export function changedObject({ random, top }) {
  const wanted = asObject(top);
  const changes = Array.from({ length: 1 + random.below(3) }, () => pickChange(wanted, random)).filter(Boolean);
  return {
    label: `((o) => (${changes.map(({ label }) => `${label}, `).join("")}o))(doc.toObject())`,
    make({ doc }) {
      const object = doc.toObject();
      // Inside a transaction, an earlier step may have changed the document.
      if (show(object) === show(toValue(top.node))) for (const { change } of changes) change(object);
      return object;
    },
    model: () => ({ node: wanted }),
  };
}

/** Changes the node, and returns how to do the same to its object. */
function pickChange(top, random) {
  const collections = placesIn(top).filter(({ node }) => node.members);
  if (collections.length === 0) return undefined;
  const [from, to] = [random.pick(collections), random.pick(collections)];
  const { members } = from.node;
  const index = random.below(members.length);
  const step = members[index]?.key ?? index;
  const key = [...KEYS, "e"].find((name) => !to.node.members.some((member) => member.key === name));
  const at = (object, { path }) => path.reduce((inner, part) => inner[part], object);
  const name = ({ path }) => `o${path.map((part) => `[${show(part)}]`).join("")}`;
  const take = (holder) => (Array.isArray(holder) ? holder.splice(step, 1)[0] : [holder[step], delete holder[step]][0]);
  const put = (holder, value) => (Array.isArray(holder) ? holder.push(value) : Object.assign(holder, { [key]: value }));
  const putNode = (node) => to.node.members.push(newMember(to.node.kind === "map" ? key : undefined, node));
  const value = randomValue(random, 1);
  const isIntoItself = [...from.path, step].every((part, depth) => to.path[depth] === part);
  const kind =
    members.length === 0 ? "add" : random.pick(["assign", "assign", "assign", "add", "remove", "move", "reverse"]);
  if (kind === "assign") {
    members[index].node = fromValue(value);
    const change = (object) => Object.assign(at(object, from), { [step]: structuredClone(value) });
    return { label: `${name(from)}[${show(step)}] = ${show(value)}`, change };
  }
  if (kind === "remove") {
    members.splice(index, 1);
    return { label: `take(${name(from)}, ${show(step)})`, change: (object) => take(at(object, from)) };
  }
  if (kind === "reverse" && from.node.kind === "list") {
    members.reverse();
    return { label: `${name(from)}.reverse()`, change: (object) => at(object, from).reverse() };
  }
  if (key === undefined) return undefined;
  if (kind === "move" && !isIntoItself) {
    putNode(members.splice(index, 1)[0].node);
    const change = (object) => put(at(object, to), take(at(object, from)));
    return { label: `put(${name(to)}, ${show(key)}, take(${name(from)}, ${show(step)}))`, change };
  }
  putNode(fromValue(value));
  return {
    label: `put(${name(to)}, ${show(key)}, ${show(value)})`,
    change: (object) => put(at(object, to), structuredClone(value)),
  };
}

/** A value to put in place of `old`, if there is one. */
export function pickGiven(context, old) {
  const { random } = context;
  if (context.deletedNode && random.chance(0.7)) return deleted(context);
  const fresh = () => plain(randomValue(random, 2));
  const similar = () => (old ? plain(varied(toValue(old), random)) : fresh());
  return random.pick([fresh, fresh, similar, similar, gotten, gotten, derived, donated, extracted, spelled])(context);
}
