/** Applies the same random edit to a document and to the simple model of `generate.js`. */
import { AWKWARD_STRINGS, randomValue } from "./generate.js";

const isNode = (value) => value?.members !== undefined;
const toMember = (key, value) => ({ key, value: toModel(value), comments: [] });

function toModel(value) {
  if (value === null || typeof value !== "object") return value;
  const isMap = value instanceof Map;
  return { isMap, members: [...value.entries()].map(([key, child]) => toMember(isMap ? key : undefined, child)) };
}

export function fromModel(node) {
  if (!isNode(node)) return node;
  const values = node.members.map(({ key, value }) => [key, fromModel(value)]);
  return node.isMap ? new Map(values) : values.map(([, value]) => value);
}

export const commentsOf = (node) =>
  isNode(node) ? node.members.flatMap(({ comments, value }) => [...comments, ...commentsOf(value)]) : [];

export function collectionsOf(node, path = []) {
  if (!isNode(node)) return [];
  const below = node.members.flatMap(({ key, value }, index) => collectionsOf(value, [...path, key ?? index]));
  return [{ node, path }, ...below];
}

export const freshKey = (node, random) =>
  random.pick(AWKWARD_STRINGS.filter((key) => node.members.every((member) => member.key !== key)));

export function editBoth(doc, model, random, log) {
  const { node, path } = random.pick(collectionsOf(model));
  const { members, isMap } = node;
  const live = doc.get(path);
  const [at, to] = [random.below(members.length), random.below(members.length)];
  const [member, value, key] = [members[at], randomValue(random), isMap ? freshKey(node, random) : undefined];
  const [step, mark, added] = [member?.key ?? at, members[to]?.key, toMember(key, value)];
  const here = [...path, step];
  const relocate = (index) => members.splice(index(members.toSpliced(at, 1)), 0, ...members.splice(at, 1));
  const byKey = (a, b) => (a.key < b.key ? -1 : 1);
  const remove = () => members.splice(at, 1);
  const assign = () => Object.assign(member, { value: toModel(value) });
  const rename = () => Object.assign(member, { key });
  const target = random.pick(collectionsOf(model));
  const edits = [
    ["add", () => doc.set([...path, key ?? members.length], value), () => members.push(added)],
    ["live push", () => live.push(...(isMap ? [key, value] : [value])), () => members.push(added)],
    ["live front", () => (isMap ? live.pushFront(key, value) : live.unshift(value)), () => members.unshift(added)],
  ];
  if (member) {
    edits.push(["set", () => doc.set(here, value), assign], ["delete", () => doc.delete(here), remove]);
    const isInside = here.every((part, index) => target.path[index] === part);
    if (target.node !== node && !isInside) {
      const name = target.node.isMap ? freshKey(target.node, random) : undefined;
      const moved = () => target.node.members.push({ ...remove()[0], key: name });
      edits.push([["move", target.path], () => doc.move(here, [...target.path, name ?? "-"]), moved]);
    }
  }
  if (member && isMap) {
    const indexOfMark = (rest) => (at === to ? at : rest.findIndex((other) => other.key === mark));
    edits.push(
      ["set before", () => doc.set([...path, key], value, { before: mark }), () => members.splice(to, 0, added)],
      ["rename", () => doc.rename(here, key), rename],
      ["sortKeys", () => doc.sortKeys(path), () => members.sort(byKey)],
      ["live set", () => live.set(step, value), assign],
      ["live delete", () => live.delete(step), remove],
      ["live rename", () => live.rename(step, key), rename],
      ["live moveBefore", () => live.moveBefore(step, mark), () => relocate(indexOfMark)],
      ["live reverse", () => live.reverse(), () => members.reverse()],
    );
  } else if (member) {
    edits.push(
      ["insert", () => doc.insert(here, value), () => members.splice(at, 0, added)],
      ["move item", () => doc.move(here, [...path, to]), () => relocate(() => to)],
      ["live splice", () => live.splice(at, 1), remove],
      ["live reverse", () => live.reverse(), () => members.reverse()],
      ["live assign", () => live.splice(at, 1, value), () => members.splice(at, 1, added)],
    );
  }
  const [name, editDocument, editModel] = random.pick(edits);
  log(name, here, key ?? null, mark ?? to, value);
  // In a plain array, equal scalars cannot be told apart, and only generated ones are unique.
  if (!isMap && String(name).startsWith("live")) {
    for (const item of members) if (!isNode(item.value) && !/^v\d|\d\.5$(?<!-1.5)/.test(item.value)) item.comments = [];
  }
  editDocument();
  editModel();
}
