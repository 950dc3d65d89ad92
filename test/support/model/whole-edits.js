/** `update`, `mergePatch` and `patch` in the model. */
import { ModelEditor, Refusal, refuse } from "./editor.js";
import {
  areEqual,
  cloneMember,
  copyOf,
  entriesOf,
  entryAt,
  entryIn,
  newMember,
  placesIn,
  Undecided,
  writtenMembers,
} from "./nodes.js";
import { refuseToGuess, Succession } from "./succession.js";

/** A patch from JSON takes the quotes of the document. */
function forgetJsonQuotes(top) {
  for (const { node } of placesIn(top)) if (node.isJson && typeof node.value === "string") node.spelling = undefined;
}

function makeEqual(top, node, mode, follows) {
  const asEntry = (member) => ({ member, via: [] });
  top.node = new Succession(top, mode, follows).member(
    undefined,
    asEntry(top),
    asEntry(newMember(undefined, node)),
  ).node;
}

export function update(top, given, { aliases } = {}) {
  refuseToGuess(top.node, given.node);
  makeEqual(top, given.node, "update", aliases === "follow");
  top.node.bringsAnchors ||= given.node.bringsAnchors;
}

/** What RFC 7386 makes of `old`. What the patch does not name is given as it is. */
function merged(old, patch) {
  if (patch.kind !== "map") return patch;
  const olds = old?.kind === "map" ? entriesOf(old) : [];
  const keys = new Set([...olds, ...entriesOf(patch)].map(({ step }) => step));
  const members = [...keys].flatMap((key) => {
    const was = olds.find(({ step }) => step === key)?.member.node;
    const entry = entryIn(patch, key);
    if (!entry) return newMember(key, was);
    const { node, comments } = entry.member;
    return node.value === null
      ? []
      : { ...newMember(key, merged(was, node), entry.via.length > 0 ? [] : comments), isParsed: true };
  });
  return old?.kind === "map" ? { kind: "map", tag: patch.tag ?? undefined, members } : { ...patch, members };
}

export function mergePatch(top, given) {
  const patch = copyOf(given.node);
  forgetJsonQuotes(patch);
  // A collection from this JSON document is followed to its new place only if the text has a comment somewhere.
  const identities = placesIn(top.node).map(({ node }) => node.identity);
  const isOwnJson = ({ node }) => node.members && node.isJson && identities.includes(node.identity);
  if (placesIn(patch).some(isOwnJson)) throw new Undecided();
  refuseToGuess(top.node, patch);
  makeEqual(top, merged(top.node, patch), "update");
  top.node.bringsAnchors ||= given.node.bringsAnchors;
}

function applyOperation(top, { op, path, from, given }) {
  const editor = new ModelEditor(top);
  // A pointer makes a key of an index, where an earlier operation has shifted a map into the place of a list.
  const isKey = (steps, depth) => entryAt(top, steps.slice(0, depth))?.member.node.kind === "map";
  const isMisread = (steps = []) => steps.some((step, depth) => typeof step === "number" && isKey(steps, depth));
  if (isMisread(path) || isMisread(from)) throw new Undecided();
  const existing = (steps) => entryAt(top, steps)?.member ?? refuse("NOT_FOUND");
  const add = (value) => {
    const kind = path.length > 0 ? existing(path.slice(0, -1)).node.kind : "map";
    if (kind === "scalar") refuse("NOT_FOUND");
    if (kind === "map") editor.set(path, value);
    else editor.insert(path, value);
  };
  if (given) forgetJsonQuotes(given.node);
  if (op === "add") add(given);
  else if (op === "copy") {
    const { node } = existing(from);
    // The comments that come in win.
    const replaced = entryAt(top, path)?.member;
    if (replaced?.key !== undefined) replaced.comments = [];
    add({ node });
  } else if (op === "move") editor.move(from, path);
  else if (op === "test") {
    if (!areEqual(existing(path).node, given.node, false)) refuse("TEST_FAILED");
  } else {
    existing(path);
    if (op === "remove") editor.delete(path);
    else editor.set(path, given);
  }
}

/** The values are those of path edits on a copy without aliases. The text is as close to path edits as it can be. */
export function patch(top, operations) {
  const applyAll = (target) => {
    for (const operation of operations) applyOperation(target, operation);
    return target;
  };
  if (!writtenMembers(top).some(({ node, isMerge }) => node.anchor || isMerge)) return void applyAll(top);
  const expected = applyAll(newMember(undefined, copyOf(top.node)));
  try {
    top.node = applyAll(cloneMember(top)).node;
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
  }
  const { bringsAnchors } = top.node;
  makeEqual(top, expected.node, "patch");
  top.node.bringsAnchors = bringsAnchors || operations.some(({ given }) => given?.node.bringsAnchors);
}
