/** Generates a JSON template. A value is `{ lines, value }`, and its first line continues that of its key. */
import { block, collection, entry, forEachHost, item, output, when } from "./meaning.js";

const MAX_DEPTH = 3;

const withEnding = (lines, ending) => lines.with(-1, lines.at(-1) + ending);

export class JsonTemplate {
  #author;
  #dialect;
  #random;

  constructor(author) {
    this.#author = author;
    this.#dialect = author.dialect;
    this.#random = author.random;
  }

  /** Gives `{ lines, root }`. */
  generate() {
    const place = { width: 0, depth: 0 };
    const head = this.#random.chance(0.3) ? [this.#author.silentDirective(place)] : [];
    const { lines, value } = this.#random.chance(0.03) ? this.#generated("map", place) : this.#collection("map", place);
    return { lines: [...head, ...lines], root: value };
  }

  #value(place) {
    const random = this.#random;
    const kind = random.pick(["map", "list"]);
    if (place.depth < MAX_DEPTH && random.chance(0.35)) return this.#collection(kind, place);
    if (random.chance(0.05)) return this.#generated(kind, place);
    const { text, value } = this.#author.jsonScalar(place);
    return { lines: [text], value };
  }

  #generated(kind, place) {
    const name = kind === "map" ? "labels" : "hosts";
    const text = this.#author.action("output", this.#dialect.json(this.#author.variable(name, place)), place);
    return { lines: [text], value: collection(kind, [output((values) => values[name])], true) };
  }

  #collection(kind, place) {
    const inside = { ...place, width: place.width + 2, depth: place.depth + 1 };
    const isLoop = kind === "list" && !place.inLoop && this.#random.chance(0.08);
    const leading = isLoop ? [] : Array.from({ length: this.#random.below(3) }, () => this.#leading(kind, inside));
    const pieces = [...leading, isLoop ? this.#loop(inside, this.#author.loopComma(place)) : this.#last(kind, inside)];
    const [open, close] = kind === "map" ? "{}" : "[]";
    const members = pieces.flatMap((piece) => piece.members);
    return {
      lines: [open, ...pieces.flatMap((piece) => piece.lines), " ".repeat(place.width) + close],
      value: collection(kind, members, true),
    };
  }

  /** Members that end in a comma, since another always follows. */
  #leading(kind, place) {
    const roll = this.#random.below(100);
    if (roll < 20) return this.#condition(kind, place, ",", this.#random.chance(0.3));
    if (roll < 35 && kind === "list" && !place.inLoop) return this.#loop(place, ",");
    return this.#written(kind, place, ",");
  }

  #last(kind, place) {
    if (this.#random.chance(0.08)) return this.#condition(kind, place, "", true);
    const first = this.#written(kind, place, "");
    if (!this.#random.chance(0.03)) return first;
    // This condition brings the comma before its member.
    const { code, holds } = this.#author.condition(place);
    const second = this.#written(kind, place, this.#author.inline(this.#dialect.endIf));
    return {
      lines: [...withEnding(first.lines, `${this.#author.inline(code)},`), ...second.lines],
      members: [...first.members, block(when(holds, second.members))],
    };
  }

  #written(kind, place, ending) {
    const key = kind === "map" ? this.#author.key() : undefined;
    const { lines, value } = this.#value(place);
    const start = " ".repeat(place.width) + (key ? `"${key}": ` : "");
    return {
      lines: withEnding(lines.with(0, start + lines[0]), ending),
      members: [key ? entry(key, value) : item(value)],
    };
  }

  #condition(kind, place, ending, hasElse) {
    const author = this.#author;
    const { code, holds } = author.condition(place);
    const first = this.#written(kind, place, ending);
    const lines = [author.directive(code, place), ...first.lines];
    const branches = [when(holds, first.members)];
    if (hasElse) {
      const second = this.#written(kind, place, ending);
      lines.push(author.directive("else", place), ...second.lines);
      branches.push(when((values) => !holds(values), second.members));
    }
    return { lines: [...lines, author.directive(this.#dialect.endIf, place)], members: [block(...branches)] };
  }

  #loop(place, ending) {
    const author = this.#author;
    const start = author.directive(this.#dialect.for(author.variable("hosts", place)), place);
    const { lines, members } = this.#written("list", { ...place, inLoop: true }, ending);
    const end = author.directive(this.#dialect.endFor, place);
    return { lines: [start, ...lines, end], members: [block(forEachHost(members))] };
  }
}
