/** `update`, `mergePatch` and `patch` in the model. They work on a copy without aliases, since they reach none. */
import { ModelEditor, refuse, Undecided } from "./editor.js";
import { areEqual, copyOf, entryAt, placesIn, writtenMembers } from "./nodes.js";
import { succeed } from "./succession.js";

function editExactly(top, edit) {
  const members = writtenMembers(top);
  const hasAnchors = members.some(({ node, isMerge }) => node.anchor || isMerge);
  const hasMerges = members.some(({ isMerge }) => isMerge);
  top.node = copyOf(top.node);
  edit();
  // An override of an inherited key goes to the back.
  top.node.isUnordered = hasMerges;
  top.node.isLoose ||= hasAnchors;
}

/** A patch from JSON takes the quotes of the document. */
function forgetJsonQuotes(top) {
  for (const { node } of placesIn(top)) if (node.isJson && typeof node.value === "string") node.spelling = undefined;
}

export function update(top, given, mode) {
  const node = copyOf(given.node);
  if (mode === "merge") forgetJsonQuotes(node);
  editExactly(top, () => {
    const isNewMap = mode === "merge" && node.kind === "map" && top.node.kind !== "map";
    const emptied = { kind: "map", members: [], tag: node.tag === null && !node.isMade ? null : top.node.tag };
    top.node = succeed(isNewMap ? emptied : top.node, node, mode);
    top.node.isLoose = writtenMembers(given).some((member) => member.node.anchor) || given.node.isLoose;
  });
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

export function patch(top, operations) {
  editExactly(top, () => {
    for (const operation of operations) applyOperation(top, operation);
  });
  // An alias stays if it differs only in the order of its keys.
  const [first, second] = operations;
  top.node.isUnordered ||= top.node.isLoose && first.op === "remove" && String(first.path) === String(second?.path);
}
