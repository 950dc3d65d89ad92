/**
 * Random steps. Each has a `label`, `apply(session)` for a document, and `predict(top)`, which changes the model or
 * throws a `Refusal`. It may have `checkText(text, reading)` for what the model does not hold.
 */
import { ModelEditor } from "./editor.js";
import { changedObject, pickGiven, plain } from "./givens.js";
import { blankStep, headerStep, styleStep } from "./layout-steps.js";
import { liveArrayStep, liveMapStep } from "./live-steps.js";
import { entriesOf, entryAt, entryIn, isInherited, toValue, Undecided } from "./nodes.js";
import {
  made,
  modelled,
  pickCollection,
  pickMember,
  pickName,
  pickPlace,
  pickTarget,
  show,
  traitsOf,
} from "./picks.js";
import { KEYS } from "./small-documents.js";
import { mergePatch, patch, update } from "./whole-edits.js";

/** `context.options` go to the method besides a random `aliases`. */
function pathEdit(context, name, ...args) {
  const options = { aliases: context.random.pick([undefined, "follow", "detach"]), ...context.options };
  return {
    label: `doc.${name}(${[...args, options].map(show).join(", ")})`,
    ...traitsOf(args),
    apply: (session) => session.doc[name](...args.map(made(session)), options),
    predict(top) {
      const editor = new ModelEditor(top, options);
      editor[name](...args.map(modelled(top)));
      return editor.touched;
    },
  };
}

function setStep(context) {
  const path = context.random.chance(0.6) ? pickMember(context).path : pickTarget(context);
  return pathEdit(context, "set", path, pickGiven(context, entryAt(context.top, path)?.member.node));
}

function placeStep(context) {
  const { random } = context;
  const { node, path } = pickCollection(context, "map") ?? {};
  const mark = node && random.pick(entriesOf(node));
  if (!mark || isInherited(mark)) throw new Undecided();
  const options = { [random.pick(["before", "after"])]: mark.step };
  const key = ["h", "i", "j"].find((name) => !entryIn(node, name)) ?? `k${context.stepNumber}`;
  return pathEdit({ ...context, options }, "set", [...path, key], pickGiven(context));
}

function sortedSetStep(context) {
  const path = pickTarget(context);
  const old = entryAt(context.top, path);
  if (old && isInherited(old)) throw new Undecided();
  return pathEdit({ ...context, options: { sorted: true } }, "set", path, pickGiven(context, old?.member.node));
}

function sortStep(context) {
  const { path } = pickCollection(context) ?? pickPlace(context);
  const { random } = context;
  const order = random.chance(0.4) ? [...new Set([1, 2, 3].map(() => random.pick([...KEYS, "*"])))] : undefined;
  return pathEdit({ ...context, options: { deep: random.chance(0.3), order } }, "sortKeys", path);
}

function deleteStep(context) {
  const { node, path } = pickMember(context);
  const keepComments = context.random.chance(0.2);
  const step = pathEdit({ ...context, options: { keepComments } }, "delete", path);
  const apply = (session) => {
    session.deleted = session.doc.get(path);
    step.apply(session);
  };
  return { ...step, label: `deleted = doc.get(${show(path)}); ${step.label}`, apply, deletedNode: node, keepComments };
}

function updateStep({ random }, given) {
  const options = { aliases: random.pick([undefined, "follow"]) };
  return {
    label: `doc.update(${given.label}, ${show(options)})`,
    usesDeleted: given.isDeleted,
    followsIdentity: true,
    apply: (session) => session.doc.update(given.make(session), options),
    predict: (top) => update(top, given.model(top), options),
  };
}

function mergePatchStep(context) {
  const given = pickGiven(context, context.top.node);
  return {
    label: `doc.mergePatch(${given.label})`,
    usesDeleted: given.isDeleted,
    followsIdentity: true,
    apply: (session) => session.doc.mergePatch(given.make(session)),
    predict: (top) => mergePatch(top, given.model(top)),
  };
}

function patchStep(context) {
  const { random } = context;
  const pickOperation = (_, index) => {
    const op = random.pick(["add", "replace", "remove", "copy", "test", ...(index === 0 ? ["move"] : [])]);
    const { node, path } = pickMember(context);
    if (op === "remove") return { op, path };
    if (op === "copy") return { op, from: path, path: pickTarget(context) };
    if (op === "move")
      return { op, from: path, path: [...(pickCollection(context, "map")?.path ?? []), `moved${context.stepNumber}`] };
    const given = pickGiven({ ...context, deletedNode: undefined }, node);
    return { op, path: op === "add" ? pickTarget(context) : path, given: given.isLive ? plain("p") : given };
  };
  const operations = Array.from({ length: 1 + random.below(2) }, pickOperation);
  // RFC 6902 reads the target of a move after the item has left.
  const [{ op, from }] = operations;
  if (op === "move" && (typeof from.at(-1) !== "string" || context.top.node.kind !== "map")) throw new Undecided();
  const pointer = (path) => path?.map((step) => `/${step}`).join("");
  const toPatch = (toValue) =>
    operations.map(({ op, path, from, given }) => ({
      op,
      path: pointer(path),
      ...(from && { from: pointer(from) }),
      ...(given && { value: toValue(given) }),
    }));
  return {
    label: `doc.patch(${show(toPatch(show))})`,
    followsIdentity: true,
    apply: (session) => session.doc.patch(toPatch(made(session))),
    predict: (top) =>
      patch(
        top,
        operations.map((operation) => ({ ...operation, given: operation.given?.model(top) })),
      ),
  };
}

const unchanging = (label, apply) => ({ label, apply, changesNothing: true, predict() {} });

function identityStep(context) {
  const { node, path } = pickPlace(context);
  const { text } = context;
  // In the text, a comment that was kept belongs to the next entry.
  if (!context.hasKeptComments && context.random.chance(0.3)) {
    return unchanging("doc.update(open(text))", (session) => session.doc.update(session.openDonor(text)));
  }
  const value = toValue(node);
  return unchanging(`doc.set(${show(path)}, ${show(value)})`, ({ doc }) => doc.set(path, value));
}

function undoStep(context) {
  const { node, path } = pickCollection(context) ?? {};
  // A path edit parts the places of a live-shared value for good, and writes out the aliases between them.
  if (!node?.members.length || context.isInTransaction || (context.hasLiveShares && context.isBlind))
    throw new Undecided();
  const added = [...path, node.kind === "map" ? "added" : context.random.below(node.members.length + 1)];
  const given = pickGiven({ ...context, deletedNode: undefined });
  return unchanging(`doc.insert(${show(added)}, ${given.label}).delete(${show(added)})`, (session) => {
    session.doc.insert(added, given.make(session), { aliases: "follow" }).delete(added, { aliases: "follow" });
  });
}

class RollBack {}

/** A transaction of the document, or of a map with live changes inside it, that ends in a throw. */
function rollbackStep(context) {
  const { random } = context;
  const { path } = (random.chance(0.3) && pickCollection(context, "map")) || {};
  const inner = { ...context, deletedNode: undefined, isInTransaction: true };
  const pick = () => {
    const step = path ? random.pick([liveMapStep, liveArrayStep])(inner) : pickStep(inner);
    if (step.isLive && inner.hasLiveShares) throw new Undecided();
    inner.hasLiveShares ||= step.isSharing;
    return step;
  };
  const isInside = (step) => !path || path.every((part, depth) => step.path[depth] === part);
  const steps = Array.from({ length: path ? 4 : 1 + random.below(3) }, pick).filter(isInside);
  const change = (session) => {
    for (const step of steps) session.attempt(step);
    throw new RollBack();
  };
  const label = `rolledBack(doc${path ? `.get(${show(path)})` : ""}, () => { ${steps.map(show).join("; ")} })`;
  return unchanging(label, (session) => {
    try {
      (path ? session.doc.get(path) : session.doc)?.transaction?.(() => change(session));
    } catch (error) {
      if (!(error instanceof RollBack)) throw error;
    }
  });
}

const STEPS = [
  setStep,
  setStep,
  setStep,
  deleteStep,
  deleteStep,
  (context) => pathEdit(context, "insert", pickTarget(context), pickGiven(context)),
  (context) =>
    pathEdit(context, "append", (pickCollection(context, "list") ?? pickPlace(context)).path, pickGiven(context)),
  (context) => pathEdit(context, "rename", pickMember(context).path, context.random.pick([...KEYS, "e", "f"])),
  (context) => pathEdit(context, "move", pickMember(context).path, pickTarget(context)),
  (context) => pathEdit(context, "copy", pickPlace(context).path, pickTarget(context)),
  placeStep,
  sortedSetStep,
  sortStep,
  (context) => updateStep(context, pickGiven(context, context.top.node)),
  (context) => updateStep(context, changedObject(context)),
  (context) => updateStep(context, changedObject(context)),
  mergePatchStep,
  patchStep,
  rollbackStep,
  styleStep,
  blankStep,
  (context) => context.random.pick([identityStep, undoStep])(context),
];
const LIVE_STEPS = [liveMapStep, liveMapStep, liveMapStep, liveArrayStep, liveArrayStep];
const commentStep = (context) =>
  pathEdit(context, "setComments", pickMember(context).path, { above: null, beside: `s${context.stepNumber}z` });
const YAML_STEPS = [
  (context) => pathEdit(context, "setTag", pickPlace(context).path, context.random.pick(["!t", "!v", null])),
  (context) => pathEdit(context, "setAnchor", pickPlace(context).path, context.random.pick(["m", pickName(context)])),
  (context) => pathEdit(context, "setAlias", pickMember(context).path, pickName(context)),
  (context) => pathEdit(context, "setAlias", pickTarget(context), pickName(context)),
];

/** May throw `Undecided`. */
export function pickStep(context) {
  const { random, format } = context;
  return random.pick([
    ...STEPS,
    ...(context.hasLiveShares ? [] : LIVE_STEPS),
    ...(format === "json" ? [] : [commentStep, headerStep]),
    ...(format === "yaml" ? YAML_STEPS : []),
  ])(context);
}
