/**
 * What a template is meant to render, as a tree that is evaluated with one setting's values.
 *
 * A value is a scalar or a collection. A collection's members are written entries or items, blocks, which hold more
 * members in their branches, and outputs, which are actions that write members of their own.
 */

const FLAGS = [true, false];

export const SETTINGS = FLAGS.flatMap((hot) =>
  FLAGS.flatMap((big) =>
    FLAGS.map((isFilled) => ({
      hot,
      big,
      name: "kiln",
      size: 3,
      text: "first line\nsecond line",
      hosts: isFilled ? ["alpha", "beta"] : [],
      labels: isFilled ? { app: "shop", team: "ops" } : {},
    })),
  ),
);

export const scalar = (read) => ({ kind: "scalar", read });

/** `kind` is "map" or "list". Without members in the rendering it is `null`, unless it `hasBrackets`. */
export const collection = (kind, members, hasBrackets = false) => ({ kind, members, hasBrackets });

/** `key` is the key as it is written. `readKey` is given if it has a placeholder. */
export const entry = (key, value, readKey) => ({ kind: "written", key, value, readKey });
export const item = (value) => ({ kind: "written", value });
export const block = (...branches) => ({ kind: "block", members: branches });

/** A branch's `passes` gives the values for each time that its members are rendered. */
export const when = (holds, members) => ({
  kind: "branch",
  members,
  passes: (values) => (holds(values) ? [values] : []),
});

export const forEachHost = (members) => ({
  kind: "branch",
  members,
  isLoop: true,
  passes: (values) => values.hosts.map((item) => ({ ...values, item })),
});

/** `read` gives an object of entries or an array of items. */
export const output = (read) => ({ kind: "output", read });

function renderedPairs(member, values) {
  if (member.kind === "output") return Object.entries(member.read(values));
  if (member.kind === "written") return [[member.readKey?.(values) ?? member.key, evaluate(member.value, values)]];
  const passes = member.passes?.(values) ?? [values];
  return passes.flatMap((pass) => member.members.flatMap((inner) => renderedPairs(inner, pass)));
}

export function evaluate(value, values) {
  if (value.kind === "scalar") return value.read(values);
  const pairs = renderedPairs(value, values);
  if (pairs.length === 0 && !value.hasBrackets) return null;
  return value.kind === "map" ? Object.fromEntries(pairs) : pairs.map(([, item]) => item);
}

/** The entries or items in a collection's own text, from all branches. */
export const writtenMembers = ({ members = [] }) =>
  members.flatMap((member) => (member.kind === "written" ? [member] : writtenMembers(member)));

/** A copy of a tree in which `replace` gives, for each node, the list of nodes that take its place. */
export function rewrite(node, replace) {
  const inner = (child) => rewrite(child, replace);
  return replace(node).map((kept) => ({
    ...kept,
    ...(kept.members && { members: kept.members.flatMap(inner) }),
    ...(kept.value && { value: inner(kept.value)[0] }),
  }));
}
