/** What steps are made of: random places, and arguments of which some are givens. */
import { entryIn, placesIn } from "./nodes.js";
import { KEYS } from "./small-documents.js";

export const show = (argument) => argument?.label ?? JSON.stringify(argument);
export const made = (session) => (argument) => (argument?.make ? argument.make(session) : argument);
export const modelled = (top) => (argument) => (argument?.model ? argument.model(top) : argument);

export function traitsOf(args) {
  const { isDeleted, isOwnMap, hasReferences } = args.find((argument) => argument?.make) ?? {};
  return { usesDeleted: isDeleted, mayKeepAliasText: isOwnMap, hasReferences };
}

export const pickPlace = ({ random, top }) => random.pick(placesIn(top.node));

export function pickMember(context) {
  const places = placesIn(context.top.node);
  return context.random.pick(places.length > 1 && context.random.chance(0.97) ? places.slice(1) : places);
}

export function pickCollection(context, kind) {
  const places = placesIn(context.top.node).filter(({ node }) => (kind ? node.kind === kind : node.members));
  return context.random.pick(places);
}

/** A path that is most often free, in a collection. */
export function pickTarget(context) {
  const { random } = context;
  const { node, path } = (random.chance(0.95) && pickCollection(context)) || pickPlace(context);
  const step = node.kind === "list" ? random.below(node.members.length + 2) : random.pick([...KEYS, "e", "f", "g"]);
  const hasNewParent = node.members && !entryIn(node, step) && random.chance(0.1);
  return hasNewParent ? [...path, step, random.pick(["a", 0])] : [...path, step];
}

export function pickName({ random, top }) {
  const names = placesIn(top.node).flatMap(({ node }) => node.anchor ?? []);
  return random.pick([...names, "x1", "m"]);
}
