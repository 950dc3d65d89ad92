import { spell } from "./dialects.js";
import { scalar } from "./meaning.js";

const MARKS = ["none", "left", "right", "both"];
const KEYS = ["mode", "image", "port", "env", "spec", "args", "path", "tier", "rules", "user"];
const WORDS = ["web", "slow", "nginx", "run", "local", "info"];

/**
 * The habits of one template's author, and the pieces that YAML and JSON templates share.
 *
 * A `place` tells where a piece stands: its `width` of indentation and `depth`, whether it is `inLoop`, whether it
 * `followsSibling`, and whether it `isLast` in the file. In a map that a loop fills, it `needsItemKey`.
 */
export class Author {
  partials = {};
  #count = 0;

  constructor(dialect, random) {
    this.dialect = dialect;
    this.random = random;
    this.habit = random.pick(dialect.habits);
    this.indentsDirectives = random.chance(dialect.trimsBlocks ? 0.1 : 0.6);
  }

  key() {
    return `${this.random.pick(KEYS)}${++this.#count}`;
  }

  word() {
    return `${this.random.pick(WORDS)}${++this.#count}`;
  }

  variable(name, place) {
    return this.dialect.variable(name, place.inLoop);
  }

  /** One to `most` pieces, of which only the last can be the last in the file. */
  several(most, place, make) {
    const length = 1 + this.random.below(most);
    return Array.from({ length }, (_, index) => {
      const isLast = place.isLast && index === length - 1;
      return make({ ...place, isLast, followsSibling: place.followsSibling || index > 0 }, index);
    });
  }

  /** Unusual marks mostly spoil a template, except at its end, where they wait for the next line to be added. */
  action(type, code, place, usualMarks = "none") {
    const isUnusual = this.random.chance(place.isLast ? 0.25 : 0.03);
    return spell(this.dialect, type, code, isUnusual ? this.random.pick(MARKS) : usualMarks);
  }

  /** A statement or comment on a line of its own. */
  directive(code, place, type = "statement") {
    const width = this.indentsDirectives ? place.width : 0;
    return " ".repeat(width) + this.action(type, code, place, this.habit);
  }

  /** A directive that writes nothing. */
  silentDirective(place) {
    const { assignment, comment } = this.dialect;
    return this.random.chance(0.5) ? this.directive(assignment, place) : this.directive(comment, place, "comment");
  }

  inline(code) {
    return spell(this.dialect, "statement", code);
  }

  condition(place) {
    const flag = this.random.pick(["hot", "big"]);
    return { flag, code: this.dialect.if(this.variable(flag, place)), holds: (values) => values[flag] };
  }

  /** An expression that gives a word. */
  name(place) {
    return place.inLoop && this.random.chance(0.7)
      ? { code: this.dialect.item, read: (values) => values.item }
      : { code: this.variable("name", place), read: (values) => values.name };
  }

  /** A scalar that is written the same in YAML and JSON, as `{ text, value }`. */
  jsonScalar(place) {
    const word = this.word();
    const { code, read } = this.name(place);
    const placeholder = (inner) => this.action("output", inner, place);
    const [text, meaning] = this.random.pick([
      () => [`"${word}"`, () => word],
      () => ["8080", () => 8080],
      () => ["true", () => true],
      () => [`"${word}-${placeholder(code)}"`, (values) => `${word}-${read(values)}`],
      () => [placeholder(this.dialect.quoted(code)), read],
      () => [placeholder(this.variable("size", place)), (values) => values.size],
    ])();
    return { text, value: scalar(meaning) };
  }

  /** The comma between the passes of a loop over the hosts. */
  loopComma(place) {
    const { ifNotLast, endIf } = this.dialect;
    return `${this.inline(ifNotLast(this.variable("hosts", { ...place, inLoop: true })))},${this.inline(endIf)}`;
  }
}
