/** Types a line of a valid text one character at a time, and judges each tolerant read by other parsers' trees. */
import { parseTree } from "jsonc-parser";
import { isAlias, isMap, isSeq, parseAllDocuments } from "yaml";
import { valuesOf } from "./half-typed.js";

function fromYaml(node) {
  if (!node || isAlias(node)) return undefined;
  const [start, end] = node.range;
  if (isSeq(node)) return { items: node.items.map(fromYaml) };
  if (!isMap(node)) return { start, end, value: node.value };
  const entries = node.items.filter(({ key }) => key?.source !== undefined && key.source !== "<<" && !isAlias(key));
  return { entries: entries.map(({ key, value }) => ({ ...fromYaml(key), key: key.source, child: fromYaml(value) })) };
}

function fromJson({ type, offset: start, length, value, children }) {
  if (type === "array") return { items: children.map(fromJson) };
  if (type !== "object") return { start, end: start + length, value };
  const entryOf = ({ children: [key, child] }) => ({ ...fromJson(key), key: key.value, child: fromJson(child) });
  return { entries: children.map(entryOf) };
}

/** The documents of a valid text as the items of a tree, in which each key and scalar has its offsets. */
export function treeOf(text, format) {
  if (format !== "yaml") return { items: [fromJson(parseTree(text, [], { allowTrailingComma: true }))] };
  const documents = parseAllDocuments(text, { intAsBigInt: true, uniqueKeys: false, resolveKnownTags: false });
  return { items: documents.map(({ contents }) => fromYaml(contents)) };
}

/** Whether `value` has each scalar of the tree in its place, but for those that `isUnfinished`. */
export function keepsFinished(tree, value, isUnfinished) {
  if (!tree) return true;
  const keeps = (child, found) => keepsFinished(child, found, isUnfinished);
  if (tree.items) return tree.items.every((item, at) => keeps(item, Array.isArray(value) ? value[at] : undefined));
  if (!tree.entries) return isUnfinished(tree) || tree.value === null || String(tree.value) === String(value);
  const found = new Map(typeof value?.get === "function" ? value : []);
  return tree.entries.every((entry) => {
    if (!isUnfinished(entry)) return found.has(entry.key) && keeps(entry.child, found.get(entry.key));
    // What is below a half-typed key is under whatever has been typed of it.
    return [undefined, ...found.values()].some((each) => keeps(entry.child, each));
  });
}

/** Where the content of each line starts and ends. */
export const contentLines = (text) =>
  Array.from(text.matchAll(/\S(?:.*\S)?/g), ({ index, 0: content }) => ({ start: index, end: index + content.length }));

/** Judges the read of each state of `line` that breaks the text. With `isAtEnd`, nothing follows it yet. */
export function typeLine({ unmarshal, unmarshalAll }, { text, format, tree }, line, isAtEnd) {
  const isUnfinished = ({ start, end }) => end > line.start && (isAtEnd || start < line.end);
  const rest = isAtEnd ? "" : text.slice(line.end);
  const anchors = Array.from(text.slice(line.start, line.end).matchAll(/&(\S+)/g), ([, name]) => `*${name}`);
  const steps = [];
  for (let cursor = line.start + 1; cursor <= line.end; cursor++) {
    const typed = text.slice(0, cursor) + rest;
    const docs = [(format === "yaml" ? unmarshalAll : unmarshal)(typed, { format, tolerant: true })].flat();
    const roots = docs.map((doc) => doc.root);
    // The aliases of an anchor that is not typed yet are faults in their own right.
    const diagnostics = docs
      .flatMap((doc) => doc.diagnostics)
      .filter(({ range }) => !anchors.includes(typed.slice(range.start.offset, range.end.offset)));
    const keepsValues = keepsFinished(tree, roots, isUnfinished);
    // A valid text means what it says, whatever it is on the way to.
    const isValid = diagnostics.every(({ severity }) => severity !== "error");
    if (isValid && (keepsValues || valuesOf(typed, format))) continue;
    steps.push({ typed, cursor, diagnosticCount: diagnostics.length, keepsValues });
  }
  return steps;
}
