/** Steps that change a map or an array by its own methods. */
import { ModelEditor, refuse, Undecided } from "./editor.js";
import { pickGiven, plain } from "./givens.js";
import { areEqual, contains, entriesOf, entryAt, entryIn, newMember } from "./nodes.js";
import { made, modelled, pickCollection, show, traitsOf } from "./picks.js";
import { KEYS } from "./small-documents.js";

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
      const isMapMethod = !["splice", "reverse"].includes(name);
      if (container?.entries && Array.isArray(container) !== isMapMethod) container[name](...args.map(made(session)));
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
    for (const { node } of [entryIn(map, key).member, given]) node.isLoose ||= node.kind !== "scalar";
    if (given.isOwnMap) editor.top.node.isLoose = true;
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

export function liveArrayStep(context) {
  const { random } = context;
  const { node, path } = pickCollection(context, "list") ?? {};
  // Only a path edit can tell equal items apart.
  const isRepeated = (item) => node.members.some((other) => other !== item && areEqual(item.node, other.node));
  if (!node || node.members.some(isRepeated)) throw new Undecided();
  const index = random.below(node.members.length + 1);
  const word = `w${context.stepNumber}`;
  const given = plain(random.pick([word, { [word]: word }, [word]]));
  const splice = (list, _, start, count, added) =>
    list.members.splice(start, count, ...(added ? [newMember(undefined, added.node)] : []));
  return random.pick([
    liveStep(path, ["splice", node.members.length, 0, given], splice),
    liveStep(path, ["splice", index, random.below(2), given], splice),
    liveStep(path, ["splice", index, 1], splice),
    liveStep(path, ["reverse"], (list) => list.members.reverse()),
  ]);
}
