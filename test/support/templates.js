/** Generates Jinja templates that render to valid YAML under every setting. Keys and values are unique, such as `k3`. */

const FLAGS = ["a", "b", "c"];

/** The variables for each setting of the conditions. */
export const SETTINGS = Array.from({ length: 2 ** FLAGS.length }, (_, bits) => ({
  ...Object.fromEntries(FLAGS.map((flag, index) => [flag, Boolean(bits & (1 << index))])),
  name: "lamp",
  toYaml: (line, indent) => `\n${" ".repeat(indent)}${line}`,
}));

class TemplateGenerator {
  count = 0;
  lines = [];
  /** The keys that stand in both branches of a condition. */
  repeated = new Set();

  constructor(random) {
    this.random = random;
    this.open = random.pick(["{%", "{%-"]);
    this.step = random.pick([2, 4]);
  }

  fresh(letter) {
    return `${letter}${++this.count}`;
  }

  add(column, text) {
    this.lines.push(" ".repeat(column) + text);
  }

  directive(column, code) {
    this.add(this.random.pick([0, column, column]), `${this.open} ${code} %}`);
  }

  scalar() {
    const word = this.fresh("v");
    const inline = `{% if a %}${word}{% else %}other{% endif %}`;
    const others = [
      `"${word}"`,
      `{{ name }}-${word}`,
      `"${word} {{ name | default("}}") }}"`,
      inline,
      `${word} # note`,
    ];
    return this.random.chance(0.5) ? word : this.random.pick(others);
  }

  /** The value after `head`, which is a key with its colon. */
  value(column, head, depth, headColumn = column) {
    const { random, step } = this;
    const kind = depth > 2 ? "scalar" : random.pick(["scalar", "scalar", "map", "map", "list", "text"]);
    if (kind === "scalar") return this.add(headColumn, `${head} ${this.scalar()}`);
    this.add(headColumn, kind === "text" ? `${head} |` : head);
    if (kind === "text") return this.add(column + step, `${this.fresh("t")} {{ name }}`);
    const inner = kind === "list" && random.chance(0.3) ? column : column + step;
    this.members(inner, kind === "map", depth + 1);
  }

  member(column, isMap, depth) {
    if (isMap) return this.value(column, `${this.fresh("k")}:`, depth);
    if (this.random.chance(0.7)) return this.add(column, `- ${this.scalar()}`);
    this.value(column + 2, `- ${this.fresh("k")}:`, depth, column);
    if (this.random.chance(0.5)) this.members(column + 2, true, depth + 1);
  }

  block(column, isMap, depth) {
    const { random } = this;
    const flag = random.pick(FLAGS);
    const isLoop = random.chance(0.2);
    const repeated = isMap && !isLoop && random.chance(0.2) ? this.fresh("k") : undefined;
    const branch = () => {
      this.members(column, isMap, depth + 1);
      if (repeated) this.add(column, `${repeated}: ${this.fresh("v")}`);
    };
    if (repeated) this.repeated.add(repeated);
    this.directive(column, isLoop ? `for each in ([1] if ${flag} else [])` : `if ${flag}`);
    branch();
    if (repeated || (!isLoop && random.chance(0.3))) {
      this.directive(column, "else");
      branch();
    }
    this.directive(column, isLoop ? "endfor" : "endif");
  }

  members(column, isMap, depth) {
    const { random } = this;
    for (let left = 1 + random.below(3); left > 0; left--) {
      if (random.chance(0.15))
        this.add(column, random.pick(["# remark, here", "{# aside, # here #}", "{% set x = 1 %}"]));
      if (depth < 4 && random.chance(0.3)) this.block(column, isMap, depth);
      else if (isMap && random.chance(0.15)) this.add(column, `{{- toYaml("${this.fresh("i")}: 1", ${column}) }}`);
      else this.member(column, isMap, depth);
    }
  }
}

export function generateTemplate(random) {
  const generator = new TemplateGenerator(random);
  if (random.chance(0.7)) generator.members(0, true, 0);
  generator.add(0, "k0: {{ name }}");
  generator.members(0, true, 0);
  const eol = random.pick(["\n", "\n", "\r\n"]);
  return { text: generator.lines.join(eol) + eol, repeated: generator.repeated };
}

/** The path and value of everything in a document. */
export function* entriesOf(value, path = []) {
  yield { path, value };
  if (typeof value !== "object" || value === null) return;
  for (const [step, child] of value.entries()) yield* entriesOf(child, [...path, step]);
}
