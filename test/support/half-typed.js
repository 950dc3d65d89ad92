/** Inserts half-typed lines into a valid text, and judges a tolerant read of it by other parsers' reading of the text. */
import { readElsewhere } from "./judges.js";

const YAML_LINES = {
  "no colon": ["KEY", "KEY two", "KEY:text", '"KEY"'],
  "open quote": ['KEY: "te', "KEY: 'te", 'KEY: "', '"KEY', '- "te', "- KEY: 'te"],
  "open bracket": ["KEY: [", "KEY: {", "KEY: [a, ", "KEY: {a: 1", 'KEY: [a, "b', "- [a", "KEY: [{a: [1]"],
  "wrong indentation": ["KEY: 1", "KEY:", "KEY: text", "- text"],
  other: ["KEY: *", "KEY: &", "KEY: @a", "KEY: a: b", 'KEY: "a" b', "KEY: ]", "-", "-text", "KEY: |x", "\tKEY: 1"],
};

const JSON_LINES = {
  "no colon": ['"KEY"', "KEY", '"KEY" 1,', '"KEY",'],
  "open quote": ['"KEY', '"', '"KEY": "te', '"KEY": "te,', '"KEY": "'],
  "open bracket": ['"KEY": [', '"KEY": {', '"KEY": [1, ', '"KEY": {"a": 1', '"KEY": ["a', "{", "[", '"KEY": [{"a"'],
  other: ['"KEY":', '"KEY": ,', '"KEY": tr', '"KEY": 1', '"KEY": -', '"KEY": 1.', '"KEY": {}', "},", "]", ","],
};

const indentOf = (line = "") => /^[ \t]*/.exec(line)[0];

/** The indentation that an editor offers: that of the next line, or that which continues the one before. */
function usualIndent(random, before, after) {
  const continued = /^[ \t]*(?:- +)*/.exec(before ?? "")[0].replaceAll("-", " ");
  return random.pick([indentOf(after), indentOf(after), indentOf(before), continued]);
}

/** `text` with `count` more lines. Each has its `kind`, and its `line` counted from 1. `singles` have one each. */
export function insertLines(random, text, format, count = 1) {
  const lineBreak = text.includes("\r\n") ? "\r\n" : "\n";
  const mark = text.startsWith("\ufeff") ? "\ufeff" : "";
  const lines = text.slice(mark.length).split(lineBreak);
  const choices = format === "yaml" ? YAML_LINES : JSON_LINES;
  // In JSON, a new line belongs between the outermost brackets.
  const first = format === "yaml" ? 0 : lines.findIndex((line) => /^\s*[[{]/.test(line)) + 1;
  const last = format === "yaml" ? lines.length - 1 : lines.findLastIndex((line) => /^\s*[\]}]/.test(line));
  if (last < first) return undefined;
  const places = Array.from({ length: count }, () => first + random.below(last - first + 1)).sort((a, b) => a - b);
  const hasContent = (line) => /^\s*[^\s#]/.test(line);
  const inserted = places.map((place, index) => {
    const kind = random.pick(Object.keys(choices));
    let indent = usualIndent(random, lines.slice(0, place).findLast(hasContent), lines.slice(place).find(hasContent));
    if (kind === "wrong indentation") indent = " ".repeat(Math.max(indent.length + random.pick([-2, -1, 1, 2, 3]), 0));
    const content = indent + random.pick(choices[kind]).replace("KEY", `typed${index}`);
    return { kind, content, place, line: place + index + 1 };
  });
  const textWith = (added) => {
    const all = [...lines];
    for (const { content, place } of added.toReversed()) all.splice(place, 0, content);
    return mark + all.join(lineBreak);
  };
  return { text: textWith(inserted), inserted, singles: inserted.map((each) => textWith([each])) };
}

/** The values that other parsers read, or undefined if they refuse the text. */
export function valuesOf(text, format) {
  try {
    return readElsewhere(text, format);
  } catch {
    return undefined;
  }
}

const isCollection = (value) => typeof value === "object" && value !== null;
const entriesOf = (map) => [...(Symbol.iterator in map ? map : Object.entries(map))];

function keepsItems(before, after, spare) {
  if (after.length > before.length + spare) return false;
  let next = 0;
  for (const item of after) if (next < before.length && keepsValues(before[next], item, spare)) next++;
  return next === before.length;
}

/** Whether `after` has every value of `before` in its place. A collection may have `spare` more members. */
export function keepsValues(before, after, spare) {
  // A line below an empty entry is that entry's value.
  if (before === null && isCollection(after)) return entriesOf(after).length <= spare;
  if (!isCollection(before) || !isCollection(after))
    return String(before) === String(after) && isText(before) === isText(after);
  if (Array.isArray(before) !== Array.isArray(after)) return false;
  if (Array.isArray(before)) return keepsItems(before, after, spare);
  const found = new Map(entriesOf(after));
  const entries = entriesOf(before);
  if (found.size > entries.length + spare) return false;
  return entries.every(([key, value]) => found.has(key) && keepsValues(value, found.get(key), spare));
}

const isText = (value) => typeof value === "string";

/** Judges the tolerant read of one changed text. `before` are the values of the text as it was. */
export function judgeTry({ unmarshalAll, unmarshal }, before, { text, inserted, singles = [] }, format) {
  const options = { format, tolerant: true };
  const docs = format === "yaml" ? unmarshalAll(text, options) : [unmarshal(text, options)];
  const diagnostics = docs.flatMap((doc) => doc.diagnostics);
  const roots = docs.map((doc) => doc.root);
  return {
    hasValidLine: singles.some((single) => valuesOf(single, format) !== undefined),
    keepsValues: keepsValues(before, roots, inserted.length),
    diagnosticCount: diagnostics.length,
    isOnItsLine: diagnostics.every(({ position }) => inserted.some(({ line }) => line === position.line)),
  };
}
