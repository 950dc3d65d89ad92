/**
 * Small documents with few different keys and values, so that overrides and equal values are common. Their model has
 * the form of `generate.js`, but tells only the comments.
 */
export const KEYS = ["a", "b", "c", "d"];

const SCALARS = {
  yaml: ["p", "q", "'p'", '"r"', "1", "0x1", "2.50", "true", "~", "yes"],
  json5: ['"p"', "'q'", "1", "0x1", "2.50", "true", "null"],
  json: ['"p"', '"q"', "1", "1.0", "2.50", "true", "null"],
};

class Generator {
  count = 0;
  anchors = [];

  constructor(random, format, prefix) {
    Object.assign(this, { random, format, prefix, isYaml: format === "yaml" });
  }

  comment(member, odds) {
    if (this.format === "json" || !this.random.chance(odds)) return "";
    const word = `${this.prefix}${this.count++}z`;
    member.comments.push(word);
    return `${this.isYaml ? "#" : "//"} ${word}`;
  }

  /** `{ head, lines, model }`: what stands on the line of the key or dash, and the lines below it. */
  value(depth, isInline) {
    const { random, isYaml } = this;
    if (this.anchors.length > 0 && random.chance(0.3)) return { head: `*${random.pick(this.anchors).name}`, lines: [] };
    const kind = depth > 0 ? random.pick(["scalar", "scalar", "map", "map", "list"]) : "scalar";
    const value =
      kind === "scalar"
        ? { head: random.pick(SCALARS[this.format] ?? SCALARS.json), lines: [] }
        : this.collection(kind, depth - 1, isInline || random.chance(0.3));
    const canBeTagged = kind !== "scalar" || /^['"p-r]/.test(value.head);
    if (isYaml && canBeTagged && random.chance(0.3)) value.head = `${random.pick(["!s", "!t"])} ${value.head}`.trim();
    if (isYaml && random.chance(kind === "scalar" ? 0.2 : 0.5)) {
      const name = `${random.pick(["x", this.prefix])}${this.count++}`;
      this.anchors.push({ name, kind });
      value.head = `&${name} ${value.head}`.trim();
    }
    return value;
  }

  merge() {
    const bases = this.anchors.filter(({ kind }) => kind === "map").map(({ name }) => `*${name}`);
    if (bases.length === 0 || this.random.chance(0.5)) return undefined;
    const base = this.random.pick(bases);
    return this.random.chance(0.7) ? `<<: ${base}` : `<<: [${base}, ${this.random.pick(bases)}]`;
  }

  collection(kind, depth, isInline, isRoot = false) {
    const { random, isYaml } = this;
    const count = isRoot ? 2 + random.below(3) : random.below(3) + (isInline ? 0 : 1);
    const first = random.below(KEYS.length);
    const mergeIndex = kind === "map" ? random.below(count) : -1;
    const members = [];
    const lines = [];
    for (let index = 0; index < count; index++) {
      const merge = index === mergeIndex && this.merge();
      if (merge) lines.push(merge);
      const key = KEYS[(first + index) % KEYS.length];
      const lead = kind === "map" ? (isYaml ? `${key}: ` : `"${key}": `) : isYaml && !isInline ? "- " : "";
      const { head, lines: below, model } = this.value(depth, isInline);
      const member = { comments: [], value: model };
      members.push(member);
      const text = [(lead + head).trim(), ...below];
      if (!isInline) this.decorate(text, member, index === count - 1, isRoot && index === 0);
      lines.push(...text);
    }
    const [open, close] = kind === "map" ? "{}" : "[]";
    const model = { members };
    if (isInline) return { head: open + lines.join(", ") + close, lines: [], model };
    const indented = lines.map((line) => `  ${line}`);
    if (isYaml) return { head: "", lines: isRoot ? lines : indented, model };
    return { head: open, lines: [...indented, close], model };
  }

  /** Gives the lines of a member their comma and comments. */
  decorate(lines, member, isLast, isFirstInText) {
    if (!this.isYaml && !isLast) lines[lines.length - 1] += ",";
    const at = this.isYaml ? 0 : lines.length - 1;
    lines[at] = `${lines[at]} ${this.comment(member, 0.25)}`.trimEnd();
    const above = this.comment(member, isFirstInText ? 0 : 0.1);
    if (above) lines.unshift(above);
  }
}

/** Comments start with `prefix`, and so do some anchors. */
export function smallDocument(random, format, prefix) {
  const kind = random.chance(0.8) ? "map" : "list";
  const { head, lines, model } = new Generator(random, format, prefix).collection(kind, 2, false, true);
  return { text: `${[head, ...lines].join("\n").trimStart()}\n`, model, isSmall: true };
}
