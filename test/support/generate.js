/**
 * Random documents in varied styles, each with a simple model: a scalar, or `{ isMap, members }` where a member is
 * `{ key, value, comments }`. Generated scalars and comments are unique.
 */

export const AWKWARD_STRINGS = [
  ...["", " ", "a: b", "x #y", "# z", "---", "...", "- d", "? q", "*/", "// c", "it's", 'say "hi"', "back\\slash"],
  ...[
    "no",
    "~",
    "null",
    "12:30",
    "0750",
    "1e3",
    "<<",
    "*a",
    "&a",
    "!t",
    "|",
    ">",
    "[",
    "a,b",
    "}",
    "%d",
    "@e",
    "ü 雪 😀",
  ],
  ...["one\ntwo", "one\ntwo\n", "one\n\n", "\nlead", " lead\nx", "tab\t\n\tx", "a\r\nb", "\n", "x\n \n", "#a\n#b\n"],
  ...[
    "\0\x07\x1b",
    "\x7f\x85\xa0",
    "\u2028\ufeff",
    "\ud800",
    "__proto__",
    "10",
    "k".repeat(1100),
    "plain",
    "two words",
  ],
];

export function randomValue(random, depth = 2) {
  if (depth === 0 || random.chance(0.55)) {
    return random.chance(0.7)
      ? random.pick(AWKWARD_STRINGS)
      : random.pick([0, -1.5, 1e21, 2n ** 70n, true, false, null]);
  }
  const values = Array.from({ length: random.below(3) }, () => randomValue(random, depth - 1));
  return random.chance(0.5) ? values : new Map(values.map((value) => [random.pick(AWKWARD_STRINGS), value]));
}

class Generator {
  count = 0;
  anchors = [];

  constructor(random, format, usesAnchors) {
    Object.assign(this, { random, format, usesAnchors, isYaml: format === "yaml" });
    this.step = random.pick(this.isYaml ? ["  ", "  ", "    ", "   "] : ["  ", "    ", "\t"]);
  }

  name(prefix) {
    return `${prefix}${this.count++}z`;
  }

  /** A comment, which is noted as `member`'s if there is one. */
  comment(member, mayBeBlock = true) {
    const text = this.name("c");
    member?.comments.push(text);
    if (this.isYaml) return `# ${text}`;
    return mayBeBlock && this.random.chance(0.3) ? `/* ${text} */` : `// ${text}`;
  }

  wantsComment(odds) {
    return this.format !== "json" && this.random.chance(odds);
  }

  quote(text) {
    const quotes = { yaml: ["", "", "", '"', "'"], json5: ['"', "'"] }[this.format] ?? ['"'];
    const quote = this.random.pick(quotes);
    return quote + text + quote;
  }

  member(isMap) {
    const key = isMap ? this.random.pick(["a", "m", "t"]) + this.name("k") : undefined;
    return [
      { key, comments: [] },
      isMap && this.format === "json5" && this.random.chance(0.5) ? key : isMap && this.quote(key),
    ];
  }

  scalar() {
    const number = this.count++;
    if (this.random.chance(0.4)) return [number + 0.5, `${number}.50`];
    return [`v${number}`, this.quote(`v${number}`)];
  }

  /** The lines before a member: blank ones, comments set apart, and its own. */
  linesAbove(member, indent, isSpaced, isHeader) {
    let text = isSpaced || this.random.chance(0.08) ? "\n" : "";
    if (this.wantsComment(0.06)) text += `\n${indent}${this.comment()}\n\n`;
    while (this.wantsComment(0.2)) text += `${indent}${this.comment(isHeader ? undefined : member)}\n`;
    return text;
  }

  flow(depth, indent, mayBreak) {
    const { random } = this;
    if (depth === 0 || random.chance(0.35)) return this.scalar();
    const node = { isMap: random.chance(0.6), members: [] };
    const layout = mayBreak ? random.pick(["line", "lines", "lines", "lines", "wrapped", "commaFirst"]) : "line";
    const [inner, space, isSpaced] = [indent + this.step, random.pick([" ", " ", ""]), random.chance(0.1)];
    const padding = random.pick(["", space]);
    let text = "";
    for (let index = 0, count = random.below(5); index < count; index++) {
      const [member, key] = this.member(node.isMap);
      const [value, valueText] = this.flow(depth - 1, inner, layout === "lines");
      const body = (key ? `${key}:${this.isYaml ? " " : space}` : "") + valueText;
      const comma = index < count - 1 || (this.format !== "json" && random.chance(0.3)) ? "," : "";
      node.members.push(Object.assign(member, { value }));
      if (layout === "lines") {
        text += `\n${this.linesAbove(member, inner, isSpaced && index > 0)}${inner}${body}${comma}`;
        if (this.wantsComment(0.25)) text += ` ${this.comment(member)}`;
      } else if (layout === "commaFirst") text += `${index > 0 ? `\n${inner},` : ""} ${body}`;
      else {
        text += index === 0 ? padding : layout === "wrapped" && index % 2 === 0 ? `\n${inner}` : space;
        if (!this.isYaml && this.wantsComment(0.05)) text += `/* ${this.name("c")} */ `;
        text += body + comma;
      }
    }
    if (layout === "lines" && this.wantsComment(0.1)) text += `\n\n${inner}${this.comment()}`;
    const closing = layout === "lines" && text ? `\n${this.isYaml ? inner : indent}` : text && padding;
    return [node, node.isMap ? `{${text}${closing}}` : `[${text}${closing}]`];
  }

  /** What follows a colon or dash, without its last line break. */
  blockValue(member, depth, indent, isItem) {
    const { random } = this;
    const inner = indent + this.step;
    const beside = () => (this.wantsComment(0.25) ? `${random.pick([" ", "   "])}${this.comment(member)}` : "");
    if (this.anchors.length > 0 && random.chance(0.2)) return [null, ` *${random.pick(this.anchors).name}${beside()}`];
    const anchor = this.usesAnchors && random.chance(0.3) ? this.name("n") : undefined;
    const properties = (anchor ? ` &${anchor}` : "") + (this.usesAnchors && random.chance(0.1) ? " !tag" : "");
    const kind = random.pick(
      depth > 0 ? ["block", "block", "block", "flow", "flow", "text", "empty"] : ["flow", "flow", "text"],
    );
    let [value, text] = [null, ""];
    if (kind === "block") {
      const isMap = random.chance(0.6);
      const isCompact = isItem && !properties && random.chance(0.8);
      const column = isCompact ? `${indent}  ` : !isItem && !isMap && random.chance(0.4) ? indent : inner;
      const head = isCompact ? " " : `${beside()}\n`;
      [value, text] = this.block(depth - 1, column, isMap, isCompact);
      text = head + text;
    } else if (kind === "text") {
      const [word, header] = [this.name("v"), random.pick(["|", "|-", ">", "", '"'])];
      value = { "|": `${word}\n# no\n`, "|-": `${word}\n# no`, ">": `${word} # no\n` }[header] ?? `${word} more`;
      if (/[|>]/.test(header)) text = ` ${header}${beside()}\n${inner}${word}\n${inner}# no`;
      else text = ` ${header}${word}\n${inner}more${header}${beside()}`;
    } else if (kind === "flow") {
      [value, text] = this.flow(depth, indent, true);
      text = `${random.chance(0.05) && !properties ? `\n${inner}` : " "}${text}${beside()}`;
      if (this.wantsComment(0.08)) text += `\n${inner}${this.comment(member)}`;
    } else text = beside();
    if (anchor) this.anchors.push({ name: anchor, isMap: value?.isMap });
    return [value, properties + text];
  }

  block(depth, indent, isMap, isCompact, isRoot = false) {
    const { random } = this;
    const node = { isMap, members: [] };
    const isSpaced = random.chance(0.1);
    const lines = [];
    for (let index = 0, count = 1 + random.below(4); index < count; index++) {
      const [member, key] = this.member(isMap);
      const lead =
        isCompact && index === 0
          ? ""
          : this.linesAbove(member, indent, isSpaced && index > 0, isRoot && index === 0) + indent;
      const head = !isMap ? "-" : random.chance(0.05) ? `? ${key}\n${indent}:` : `${key}:`;
      const [value, text] = this.blockValue(member, depth, indent, !isMap);
      node.members.push(Object.assign(member, { value }));
      lines.push(lead + head + text);
      const bases = this.anchors.filter((anchor) => anchor.isMap);
      if (isMap && bases.length > 0 && !node.merges && random.chance(0.3)) {
        node.merges = [random.pick(bases), random.pick(bases)].map(({ name }) => `*${name}`);
        lines.push(`${indent}<<: ${random.chance(0.7) ? node.merges[0] : `[${node.merges}]`}`);
      }
    }
    return [node, lines.join("\n")];
  }
}

/** With `usesAnchors` the text has anchors, aliases, merges and tags, which the model does not show. */
export function generateDocument(random, format, usesAnchors = false) {
  const generator = new Generator(random, format, usesAnchors && format === "yaml");
  const isBlock = format === "yaml" && random.chance(0.9);
  const [model, body] = isBlock ? generator.block(2, "", random.chance(0.7), false, true) : generator.flow(3, "", true);
  const header =
    (generator.wantsComment(0.15) ? `${generator.comment()}\n` : "") +
    (format === "yaml" && random.chance(0.1) ? "---\n" : "");
  const text = (random.chance(0.05) ? "\ufeff" : "") + header + body + random.pick(["\n", "\n", "\n", "", "\n\n"]);
  return { model, text: random.chance(0.15) ? text.replaceAll("\n", "\r\n") : text };
}
