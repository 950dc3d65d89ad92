/** The laws of a three-way merge, judged by other parsers. */
import assert from "node:assert/strict";
import { describe, readElsewhere } from "./judges.js";
import { editBlindly } from "./laws.js";

const HUNK = /^<{7} ours\r?\n([\s\S]*?)^={7}\r?\n([\s\S]*?)^>{7} theirs\r?\n/gm;

/** A text with one side of each pair of markers. */
export const sideOf = (text, side) => text.replace(HUNK, (_, ours, theirs) => ({ ours, theirs })[side]);

const dataOf = (text, format) => describe(readElsewhere(text, format), { sorted: true });

/** Each member's path, without going into aliases or what a map inherits. */
function ownPaths(doc, value = doc.root, path = []) {
  if (typeof value !== "object" || value === null || doc.source(path)?.startsWith("*")) return [];
  return [...value.entries()].flatMap(([step, child]) => [[...path, step], ...ownPaths(doc, child, [...path, step])]);
}

function startsLine(doc, text, path) {
  const { key, value } = doc.locate(path);
  const { offset, column } = (key ?? value).start;
  return /^[\s?-]*$/.test(text.slice(offset - column + 1, offset));
}

/** An edit of the entry at `path`, or one that adds a member before it. `word` is in no text yet. */
function editOf(random, doc, path, word) {
  const parent = path.slice(0, -1);
  const isItem = typeof path.at(-1) === "number";
  const value = random.pick([word, word, { [word]: 1 }, [word, "x"], `${word}\nmore\n`]);
  const edits = {
    set: (one) => one.set(path, typeof doc.get(path) === "object" ? value : word),
    delete: (one) => one.delete(path),
    add: (one) => (isItem ? one.insert(path, value) : one.set([...parent, word], value, { before: path.at(-1) })),
    ...(!isItem && { rename: (one) => one.rename(path, word) }),
    ...(doc.format !== "json" && {
      beside: (one) => one.setComments(path, { beside: word }),
      above: (one) => one.setComments(path, { above: word }),
    }),
  };
  const name = random.pick(Object.keys(edits));
  return { name, path, apply: edits[name] };
}

/**
 * Two edits of different entries, each in a version of its own, and the text that has both. They are in different
 * arrays, where nothing tells whether an item was edited or replaced.
 */
export function twoEdits(ordoc, base, format, random) {
  const read = () => ordoc.unmarshal(base, { format });
  const doc = read();
  const paths = ownPaths(doc);
  if (paths.length < 2) return undefined;
  const first = random.below(paths.length);
  const near = paths[Math.min(paths.length - 1, first + 1 + random.below(4))];
  const [early, late] = [paths[first], near];
  const fork = early.findIndex((step, index) => step !== late[index]);
  const isItemOfFork = (path) => path.length === fork + 1 && typeof path[fork] === "number";
  if (fork < 0 || (isItemOfFork(early) && isItemOfFork(late))) return undefined;
  const edits = [editOf(random, doc, late, "late"), editOf(random, doc, early, "early")];
  const textWith = (some) => {
    const edited = read();
    for (const { apply } of some) apply(edited);
    return ordoc.marshal(edited);
  };
  const names = edits.map(({ name }) => name);
  const sharesLine = (path) => path.length > 0 && (!startsLine(doc, base, path) || sharesLine(path.slice(0, -1)));
  // A comment spreads a collection over lines, and so does with the other edit what neither did alone.
  const mayRearrange = [early, late].some(sharesLine) && names.some((name) => !["set", "add", "rename"].includes(name));
  const [ours, theirs] = (random.chance(0.5) ? edits : edits.toReversed()).map((edit) => textWith([edit]));
  return { base, ours, theirs, both: textWith(edits), names, mayRearrange };
}

/** A version with a few edits of any kind. */
export function editedBlindly(ordoc, base, format, random) {
  const doc = ordoc.unmarshal(base, { format });
  for (let count = 1 + random.below(3); count > 0; count--) {
    try {
      editBlindly(doc, random, () => {});
    } catch (error) {
      if (!(error instanceof ordoc.OrdocError)) throw error;
    }
  }
  return ordoc.marshal(doc);
}

/** What holds for any three versions. Gives the result. */
export function holdMergeLaws(merge3, { base, ours, theirs }, format) {
  const result = merge3(base, ours, theirs, { format });
  const swapped = merge3(base, theirs, ours, { format });
  const disputed = ({ conflicts }, one, other) =>
    conflicts
      .map((conflict) =>
        describe(
          [conflict.part ?? "", conflict.base, conflict[one], conflict[other]].map((x) => x ?? "none"),
          { sorted: true },
        ),
      )
      .sort();
  assert.deepEqual(disputed(swapped, "theirs", "ours"), disputed(result, "ours", "theirs"));
  assert.equal(result.text !== sideOf(result.text, "ours"), result.conflicts.length > 0);
  for (const [side, other] of [
    ["ours", "theirs"],
    ["theirs", "ours"],
  ]) {
    const data = dataOf(sideOf(result.text, side), format);
    assert.equal(dataOf(sideOf(swapped.text, other), format), data);
    const resolved = merge3(base, ours, theirs, { format, resolve: side });
    assert.deepEqual([dataOf(resolved.text, format), resolved.conflicts], [data, []]);
  }
  return result;
}

export const haveSameData = (a, b, format) => dataOf(a, format) === dataOf(b, format);
