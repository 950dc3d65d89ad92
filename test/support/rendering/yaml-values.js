/**
 * The values of a YAML template that have no block-style members. Each is `{ text, lines, value }`: what follows the
 * colon or dash, the lines below it, and its meaning.
 */
import { spell } from "./dialects.js";
import { block, collection, entry, forEachHost, item, scalar } from "./meaning.js";

/** A line for one of a dialect's ways to write lines. */
export function writingLine(author, { type = "output", code, marks, atMargin, isAligned }, place) {
  const width = isAligned || (!atMargin && author.indentsDirectives) ? place.width : 0;
  return " ".repeat(width) + author.action(type, code, place, marks);
}

function plainScalar(author, place) {
  const { dialect, random } = author;
  const word = author.word();
  const { code, read } = author.name(place);
  const placeholder = (inner, marks) => author.action("output", inner, place, marks);
  const [text, meaning] = random.pick([
    () => [word, () => word],
    () => [word, () => word],
    () => [`'${word}'`, () => word],
    () => [placeholder(code), read],
    () => [placeholder(code), read],
    () => [placeholder(dialect.withAwkwardString(author.variable("name", place))), (values) => values.name],
    () => [`${word}-${placeholder(code, random.pick(["none", "left"]))}`, (values) => `${word}-${read(values)}`],
    () => [`${placeholder(code, random.pick(["none", "right"]))}.${word}`, (values) => `${read(values)}.${word}`],
  ])();
  return { text, value: scalar(meaning) };
}

function inlineCondition(author, place) {
  const { code, holds } = author.condition(place);
  const [first, second] = [author.word(), author.word()];
  const end = author.action("statement", author.dialect.endIf, place);
  const [text, meaning] = author.random.chance(0.5)
    ? [`${author.inline(code)}${first}${author.inline("else")}${second}${end}`, (on) => (on ? first : second)]
    : [`${first}${author.inline(code)}-${second}${end}`, (on) => (on ? `${first}-${second}` : first)];
  // A blank line makes up for the line end that `trim_blocks` takes.
  const lines = author.dialect.trimsBlocks && !place.isLast ? [""] : [];
  return { text, lines, value: scalar((values) => meaning(holds(values))) };
}

function blockScalar(author, place) {
  const { dialect, random } = author;
  const margin = " ".repeat(place.width);
  const line = (here) => {
    const { code, read } = author.name(here);
    return random.chance(0.5)
      ? { lines: [`${margin}echo done`], read: () => ["echo done"] }
      : { lines: [`${margin}echo ${author.action("output", code, here)}`], read: (values) => [`echo ${read(values)}`] };
  };
  const conditional = (here) => {
    const { code, holds } = author.condition(here);
    const inner = line(here);
    const lines = [author.directive(code, place), ...inner.lines, author.directive(dialect.endIf, here)];
    return { lines, read: (values) => (holds(values) ? inner.read(values) : []) };
  };
  const text = (here) => ({
    lines: [writingLine(author, dialect.lines(author.variable("text", here), here.width), here)],
    read: (values) => [values.text],
  });
  const parts = author.several(3, place, (here, index) =>
    random.pick(index === 0 ? [line, line, text] : [line, conditional, text])(here),
  );
  const [header, ending] = random.pick([
    ["|", "\n"],
    ["|-", ""],
  ]);
  const value = scalar((values) => parts.flatMap(({ read }) => read(values)).join("\n") + ending);
  return { text: header, lines: parts.flatMap(({ lines }) => lines), value };
}

function flowCollection(author, place) {
  const parts = author.several(2, { ...place, isLast: false }, (here) => author.jsonScalar(here));
  if (author.random.chance(0.6)) {
    const items = parts.map(({ value }) => item(value));
    return { text: `[${parts.map(({ text }) => text).join(", ")}]`, value: collection("list", items, true) };
  }
  const entries = parts.map(({ value }) => entry(author.key(), value));
  const texts = parts.map(({ text }, index) => `${entries[index].key}: ${text}`);
  return { text: `{ ${texts.join(", ")} }`, value: collection("map", entries, true) };
}

function loopInBrackets(author, place) {
  const { dialect, random } = author;
  const start = author.inline(dialect.for(author.variable("hosts", place)));
  const end = author.inline(dialect.endFor);
  const [host, word] = [spell(dialect, "output", dialect.item), author.word()];
  const loop = block(forEachHost([item(scalar((values) => values.item))]));
  const fixed = item(scalar(() => word));
  const [text, members, itemTexts] = random.pick([
    [`${start}"${host}"${author.loopComma(place)}${end}`, [loop], [host]],
    [`${start}"${host}", ${end}`, [loop], [host]],
    [`"${word}"${start}, "${host}"${end}`, [fixed, loop], [word, host]],
    [`${start}"${host}", ${end}"${word}"`, [loop, fixed], [host, word]],
  ]);
  return { text: `[${text}]`, value: { ...collection("list", members, true), itemTexts } };
}

export function inlineValue(author, place) {
  const { random } = author;
  if (random.chance(0.1)) return blockScalar(author, place);
  if (random.chance(0.1)) return inlineCondition(author, place);
  const make = random.chance(0.15)
    ? random.pick(place.inLoop ? [flowCollection] : [flowCollection, flowCollection, loopInBrackets])
    : random.pick([plainScalar, plainScalar, () => author.jsonScalar(place)]);
  const { text, value } = make(author, place);
  return { text: random.chance(0.08) ? `${text} # as agreed` : text, value };
}
