/** YAML texts, valid and not, that sit near the edges of the scanner's grammar. */
import { generateDocument } from "./generate.js";
import { mutate } from "./mutate.js";

const PROPERTIES = ["&a", "&b", "&a:", "!t", "!", "!!str", "!!map", "!e!x", "!<a:b>", "!t%21", "&a !t", "!!int &b"];
const WORDS = [
  ...[
    "a",
    "b c",
    "<<",
    "1",
    "~",
    "-x",
    "?x",
    ":x",
    "a:b",
    "a#b",
    "a,b",
    "a]",
    "x'",
    "é",
    "---",
    "...",
    "%d",
    "\ufeffa",
  ],
  ...["*a", "*b", '""', "''", '"q"', "'it''s'", '"\\n\\x41\\u00e9\\U0001F600\\ "', '"a: #"', "[]", "{}", "a\xa0"],
];
/** Longer than an implicit key may be. */
const LONG = "l".repeat(1100);
const HEADERS = ["|", ">", "|-", ">-", "|+", ">+", "|1", ">2", "|2-", ">+1"];
const OPENINGS = ["---\n", "--- ", "--- # c\n", "%YAML 1.1\n---\n", "%TAG !e! tag:e,\n--- ", "# c\n\n", "...\n"];

/** Writes text that is mostly well formed, with white space, comments and properties wherever they might go. */
class Sketcher {
  constructor(random) {
    this.random = random;
  }

  some(most, write) {
    return Array.from({ length: this.random.below(most + 1) }, write).join("");
  }

  gap() {
    return this.random.chance(0.9) ? " " : this.random.pick(["  ", "\t", " \t", ""]);
  }

  indent(column) {
    return " ".repeat(Math.max(0, column + (this.random.chance(0.03) ? this.random.pick([-1, 1]) : 0)));
  }

  lineEnd(column) {
    const { random } = this;
    if (random.chance(0.01)) return `${random.pick([" ", "\n", "\n  "])}# ${LONG}\n`;
    const beside = random.chance(0.8) ? "" : random.pick([" # c", " ", "\t", "\t#c"]);
    const idle = () => `${" ".repeat(random.below(column + 3))}${random.pick(["", "", "", "# c", "#c", "\t"])}\n`;
    return `${beside}\n${random.chance(0.2) ? this.some(3, idle) : ""}`;
  }

  properties() {
    return this.random.chance(0.15) ? this.random.pick(PROPERTIES) + this.gap() : "";
  }

  word() {
    if (this.random.chance(0.004)) return LONG.slice(this.random.below(120));
    return this.random.chance(0.6) ? this.random.pick(["k", "v w", "2"]) : this.random.pick(WORDS);
  }

  longScalar(column) {
    const quote = this.random.pick(["", '"', "'"]);
    const lineBreak = () => this.random.pick(["\n", "\n", " \n", "\n\n", "\\\n", "\n \n\n", "\t\n"]);
    const line = () => lineBreak() + this.indent(column) + this.random.pick(["x", "y z", "- x", "\tx", "''", "\\t"]);
    return `${quote}w${this.some(3, line)}${quote}`;
  }

  flow(depth, column) {
    const { random } = this;
    if (depth === 0 || random.chance(0.5)) return random.chance(0.15) ? this.longScalar(column) : this.word();
    const space = () => (random.chance(0.2) ? this.lineEnd(column) + this.indent(column) : random.pick(["", " "]));
    const value = () => (random.chance(0.1) ? this.properties() : this.properties() + this.flow(depth - 1, column));
    const isMap = random.chance(0.5);
    const entry = () =>
      `${this.properties()}${this.word()}${random.pick([": ", ": ", ":", " : "])}${space()}${value()}`;
    const member = () => space() + (random.chance(isMap ? 0.9 : 0.15) ? entry() : value()) + space();
    const members = Array.from({ length: random.below(6) }, member).join(",") + (random.chance(0.1) ? "," : "");
    const last = random.chance(0.1) ? `\n${this.indent(column - 1)}` : "";
    return isMap ? `{${members}${last}}` : `[${members}${last}]`;
  }

  blockScalar(column) {
    const { random } = this;
    const indent = column + random.below(2);
    const blank = () => " ".repeat(random.below(indent + 3));
    const text = () => this.indent(indent) + random.pick(["x", "x", "y z ", " x", "\tx", "# x", "k: v"]);
    const lines = this.some(5, () => `${random.chance(0.3) ? blank() : text()}\n`);
    return `${random.pick(HEADERS)}${random.pick(["", "", " # c"])}\n${lines}`;
  }

  /** A node in the collection at `column`, from after its indicator to the end of its last line. */
  node(depth, column, mayBeCompact) {
    const { random } = this;
    const inner = column + 1 + random.below(2);
    const head = this.gap() + this.properties();
    if (depth > 0 && random.chance(0.5)) {
      if (mayBeCompact && random.chance(0.5)) return ` ${this.block(depth - 1, column + 2).trimStart()}`;
      return head + this.lineEnd(column) + this.block(depth - 1, random.chance(0.1) ? column : inner);
    }
    if (random.chance(0.1)) return head + this.lineEnd(column);
    const lead = random.chance(0.15) ? head + this.lineEnd(column) + this.indent(inner) + this.properties() : head;
    return lead + (random.chance(0.2) ? this.blockScalar(inner) : this.flow(2, inner) + this.lineEnd(column));
  }

  block(depth, column) {
    const { random } = this;
    const item = () => `-${this.node(depth, column, true)}`;
    const implicit = () =>
      `${this.properties()}${this.word()}${random.chance(0.05) ? " " : ""}:${this.node(depth, column)}`;
    const colon = () => (random.chance(0.7) ? `${this.indent(column)}:${this.node(depth, column, true)}` : "");
    const entry = () => (random.chance(0.08) ? `?${this.node(depth, column, true)}${colon()}` : implicit());
    const member = random.chance(0.6) ? entry : item;
    return Array.from({ length: 1 + random.below(4) }, () => this.indent(column) + member()).join("");
  }

  document() {
    const { random } = this;
    const opening = random.chance(0.3) ? random.pick(OPENINGS) : "";
    const body = opening.endsWith(" ") || random.chance(0.2) ? this.node(2, -1) : this.block(random.below(3), 0);
    return opening + body + (random.chance(0.1) ? random.pick(["...\n", "... # c\n# c\n"]) : "");
  }
}

function sketch(random) {
  const sketcher = new Sketcher(random);
  const anchors = random.chance(0.3) ? "x: &a {m: 1}\ny: &b [*a]\n" : "";
  return (
    anchors + sketcher.document() + (random.chance(0.2) ? sketcher.some(2, () => `---\n${sketcher.document()}`) : "")
  );
}

/** A few whole lines of a text. */
function excerpt(text, random) {
  const start = text.lastIndexOf("\n", random.below(text.length)) + 1;
  const lines = text.slice(start, start + 1000).split("\n");
  return text.length < 1000 ? text : `${lines.slice(0, 1 + random.below(20)).join("\n")}\n`;
}

/** A generated text or a part of one of `samples`, perhaps damaged, with any kind of line end. */
export function randomYaml(random, samples) {
  const source = random.pick(["sketch", "sketch", "document", "sample"]);
  let text = source === "sketch" ? sketch(random) : "";
  if (source === "document") text = generateDocument(random, "yaml", true).text;
  if (source === "sample") text = excerpt(random.pick(samples), random);
  if (random.chance(source === "sketch" ? 0.3 : 0.8)) text = mutate(text, random);
  if (random.chance(0.1)) text = text.replace(/\n$/, "");
  return random.chance(0.15) ? text.replace(/\r?\n/g, random.pick(["\r\n", "\r\n", "\r"])) : text;
}
