/** Generates a YAML template. A piece is `{ lines, members }`: its text, and what it means to its collection. */
import { spell } from "./dialects.js";
import { block, collection, entry, forEachHost, item, output, when } from "./meaning.js";
import { inlineValue, writingLine } from "./yaml-values.js";

const MAX_DEPTH = 3;
const VARIABLES = { map: "labels", list: "hosts" };

const joined = (pieces) => ({
  lines: pieces.flatMap(({ lines }) => lines),
  members: pieces.flatMap(({ members }) => members),
});

export class YamlTemplate {
  #author;
  #dialect;
  #random;
  #step;
  #indentsDashes;
  #definitions = [];
  #rootKind;

  constructor(author) {
    this.#author = author;
    this.#dialect = author.dialect;
    this.#random = author.random;
    this.#step = this.#random.pick([2, 2, 2, 4]);
    this.#indentsDashes = this.#random.chance(0.7);
  }

  /** Gives `{ lines, root }`. */
  generate() {
    const place = { width: 0, depth: 0, isLast: true };
    const kind = this.#random.chance(0.9) ? "map" : "list";
    this.#rootKind = kind;
    const { lines, members } = this.#random.chance(0.08) ? this.#condition(kind, place) : this.#members(kind, place);
    const start = this.#random.chance(0.1) ? ["---"] : [];
    const root = { ...collection(kind, members), hasDefinitions: this.#definitions.length > 0 };
    return { lines: [...this.#definitions, ...start, ...lines], root };
  }

  #members(kind, place, most = 3) {
    return joined(this.#author.several(most, place, (here) => this.#decorated(this.#member(kind, here), here)));
  }

  #member(kind, place) {
    const roll = this.#random.below(100);
    // After dashes that are level with their key, nothing tells an action that writes entries from one that writes items.
    const mayWrite = !place.needsItemKey && (kind === "list" || this.#indentsDashes || !place.followsSibling);
    if (place.depth <= MAX_DEPTH) {
      if (roll < 14) return this.#condition(kind, place);
      if (roll < 21 && !place.inLoop) return this.#loop(kind, place);
      if (roll < 27 && mayWrite) return this.#include(kind, place);
      if (roll < 32 && mayWrite) return this.#guardedDump(kind, place);
    }
    return kind === "map" ? this.#entry(place) : this.#item(place);
  }

  #decorated({ lines, members }, place) {
    const random = this.#random;
    const above = [
      ...(random.chance(0.06) ? [""] : []),
      ...(random.chance(0.05) ? [this.#author.silentDirective({ ...place, isLast: false })] : []),
      ...(random.chance(0.07) ? [`${" ".repeat(place.width)}# Ask before changing this.`] : []),
    ];
    const below = random.chance(0.03) ? [this.#author.silentDirective(place)] : [];
    return { lines: [...above, ...lines, ...below], members };
  }

  #entry(place) {
    const word = this.#author.key();
    const key = place.needsItemKey ? `${word}-${spell(this.#dialect, "output", this.#dialect.item)}` : word;
    const readKey = place.needsItemKey ? (values) => `${word}-${values.item}` : undefined;
    const inside = {
      ...place,
      width: place.width + this.#step,
      depth: place.depth + 1,
      needsItemKey: false,
      followsSibling: false,
    };
    const { text, lines = [], value } = this.#value(inside);
    const first = `${" ".repeat(place.width)}${key}:${text ? ` ${text}` : ""}`;
    return { lines: [first, ...lines], members: [entry(key, value, readKey)] };
  }

  #item(place) {
    const dash = `${" ".repeat(place.width)}- `;
    const inside = { ...place, width: place.width + 2, depth: place.depth + 1 };
    if (place.depth >= MAX_DEPTH || this.#random.chance(0.65)) {
      const { text, lines = [], value } = inlineValue(this.#author, inside);
      return { lines: [dash + text, ...lines], members: [item(value)] };
    }
    const { lines, members } = joined(
      this.#author.several(3, inside, (here, index) => (index === 0 ? this.#entry(here) : this.#member("map", here))),
    );
    return { lines: lines.with(0, dash + lines[0].trimStart()), members: [item(collection("map", members))] };
  }

  #value(place) {
    const random = this.#random;
    if (place.depth >= MAX_DEPTH || random.chance(0.3 + 0.15 * place.depth)) return inlineValue(this.#author, place);
    const kind = random.pick(["map", "list"]);
    if (random.chance(0.12)) return this.#generatedValue(kind, place);
    if (random.chance(0.03)) return this.#emptyOtherwise(kind, place);
    const width = kind === "list" && !this.#indentsDashes ? place.width - this.#step : place.width;
    const { lines, members } = this.#members(kind, { ...place, width });
    return { lines, value: collection(kind, members) };
  }

  /** A collection that one action writes, beside its key or below it. */
  #generatedValue(kind, place) {
    const author = this.#author;
    const beside = ({ code, marks }) => author.action("output", code, place, marks);
    if (this.#dialect.isHelm && this.#random.chance(0.4)) {
      const { call, member } = this.#partial(kind, place, this.#dialect.includes[0]);
      return { text: beside(call), value: collection(kind, [member]) };
    }
    const name = VARIABLES[kind];
    const value = collection(kind, [output((values) => values[name])], true);
    const written = (ways) => this.#random.pick(ways)(author.variable(name, place), place.width);
    return this.#random.chance(0.5)
      ? { text: beside(written(this.#dialect.besideKey)), value }
      : { lines: [writingLine(author, written(this.#dialect.dumps), place)], value };
  }

  /** Members in one branch, and `{}` or `[]` in the other. */
  #emptyOtherwise(kind, place) {
    const author = this.#author;
    const { code, holds } = author.condition(place);
    const early = { ...place, depth: MAX_DEPTH + 1, isLast: false };
    const inner = this.#members(kind, early, 2);
    const empty = " ".repeat(place.width) + (kind === "map" ? "{}" : "[]");
    const [start, otherwise] = [author.directive(code, early), author.directive("else", early)];
    const lines = [start, ...inner.lines, otherwise, empty, author.directive(this.#dialect.endIf, place)];
    return { lines, value: collection(kind, [block(when(holds, inner.members))], true) };
  }

  #condition(kind, place) {
    const author = this.#author;
    const { flag, code, holds } = author.condition(place);
    const other = flag === "hot" ? "big" : "hot";
    const otherwise = ["else", (values) => !holds(values)];
    const elseIf = [this.#dialect.elseIf(author.variable(other, place)), (values) => !holds(values) && values[other]];
    const heads = [[code, holds], ...this.#random.pick([[], [], [], [otherwise], [otherwise], [elseIf]])];
    const inside = { ...place, depth: place.depth + 1 };
    const sharesKey = kind === "map" && heads.length > 1 && !place.needsItemKey && this.#random.chance(0.25);
    const sharedKey = sharesKey ? author.key() : undefined;
    const branches = heads.map(([head, applies]) => {
      const { lines, members } = sharesKey ? this.#scalarEntry(sharedKey, inside) : this.#members(kind, inside, 2);
      return {
        lines: [author.directive(head, { ...place, isLast: false }), ...lines],
        members: [when(applies, members)],
      };
    });
    const { lines, members } = joined(branches);
    return { lines: [...lines, author.directive(this.#dialect.endIf, place)], members: [block(...members)] };
  }

  #scalarEntry(key, place) {
    const { text, value } = this.#author.jsonScalar(place);
    return { lines: [`${" ".repeat(place.width)}${key}: ${text}`], members: [entry(key, value)] };
  }

  #loop(kind, place) {
    const author = this.#author;
    const inside = { ...place, depth: place.depth + 1, inLoop: true, needsItemKey: kind === "map" };
    const start = author.directive(this.#dialect.for(author.variable("hosts", place)), { ...place, isLast: false });
    const { lines, members } = this.#members(kind, inside, 2);
    const end = author.directive(this.#dialect.endFor, place);
    return { lines: [start, ...lines, end], members: [block(forEachHost(members))] };
  }

  /** Stores a partial with one or two members, and gives the `call` that writes it and its meaning as a `member`. */
  #partial(kind, place, include) {
    const author = this.#author;
    const name = `partial.${author.word()}`;
    const pairs = author.several(2, place, () => [author.key(), author.word()]);
    const lines = pairs.map(([key, word]) => (kind === "map" ? `${key}: ${word}` : `- ${word}`));
    const call = include(name, place.width);
    const text = call.partial?.(lines) ?? lines.join("\n");
    // The lines of a definition are read as members of the root, which would shift the indices of a list.
    if (this.#dialect.isHelm && this.#random.chance(0.3) && this.#rootKind === "map") {
      const start = call.partial ? `{{- define "${name}" }}` : `{{- define "${name}" -}}\n`;
      this.#definitions.push(...`${start}${text}\n{{- end }}`.split("\n"));
    } else author.partials[name] = text;
    return { call, member: output(() => (kind === "map" ? Object.fromEntries(pairs) : pairs.map(([, word]) => word))) };
  }

  #include(kind, place) {
    const { call, member } = this.#partial(kind, place, this.#random.pick(this.#dialect.includes));
    return { lines: [writingLine(this.#author, call, place)], members: [member] };
  }

  /** The members of a variable, which are written only if it has some. */
  #guardedDump(kind, place) {
    const author = this.#author;
    const name = VARIABLES[kind];
    const variable = author.variable(name, place);
    const usesWith = this.#dialect.isHelm && this.#random.chance(0.7);
    const dump = this.#random.pick(this.#dialect.dumps)(usesWith ? "." : variable, place.width);
    const lines = [
      author.directive(usesWith ? `with ${variable}` : this.#dialect.ifFilled(variable), { ...place, isLast: false }),
      writingLine(author, dump, place),
      author.directive(this.#dialect.endIf, place),
    ];
    return { lines, members: [output((values) => values[name])] };
  }
}
