/**
 * How each template language spells the same things. The functions give the code between the delimiters.
 *
 * - `habits` are the trimming marks that authors put on a directive, as "left", "right", "both" or "none".
 * - `includes` are ways to write a partial's lines at a `width`. A partial has no indentation and no last line end,
 *   unless `partial` gives it those.
 * - `dumps` are ways to write a variable as YAML lines, and `besideKey` ways to write it after a key's colon.
 * - Such an action has the `marks` that it needs. It starts its line if `atMargin`, and stands at the `width` if
 *   `isAligned`.
 */

const indented = (lines, width) => lines.map((line) => `${" ".repeat(width)}${line}`);
const wholeLines = (lines, width) => `${indented(lines, width).join("\n")}\n`;

export const GO = {
  names: { yaml: ["deployment.yaml", "values.yaml.gotmpl"], json: ["config.json.tmpl"] },
  delimiters: { output: ["{{", "}}"], statement: ["{{", "}}"], comment: ["{{", "}}"] },
  habits: ["left", "left", "left", "left", "none", "right"],
  variable: (name, isNested) => `${isNested ? "$" : ""}.Values.${name}`,
  item: "$item",
  quoted: (value) => `${value} | quote`,
  json: (value) => `toJson ${value}`,
  withAwkwardString: (value) => `printf "%s }} # z" ${value} | trunc 4`,
  if: (value) => `if ${value}`,
  ifFilled: (value) => `if ${value}`,
  elseIf: (value) => `else if ${value}`,
  endIf: "end",
  for: (list) => `range $index, $item := ${list}`,
  endFor: "end",
  ifNotLast: (list) => `if lt (add1 $index) (len ${list})`,
  assignment: '$unused := "x"',
  comment: "/* Kept short: see the chart's notes. */",
  includes: [
    (name, width) => ({ code: `include "${name}" $ | nindent ${width}`, marks: "left" }),
    (name, width) => ({ code: `include "${name}" $ | nindent ${width}`, marks: "left" }),
    (name, width) => ({ code: `include "${name}" $ | indent ${width}`, marks: "none", atMargin: true }),
    (name, width) => ({
      code: `template "${name}" $`,
      marks: "left",
      partial: (lines) => `\n${indented(lines, width).join("\n")}`,
    }),
  ],
  dumps: [
    (value, width) => ({ code: `toYaml ${value} | nindent ${width}`, marks: "left" }),
    (value, width) => ({ code: `toYaml ${value} | indent ${width}`, marks: "none", atMargin: true }),
  ],
  besideKey: [
    (value, width) => ({ code: `toYaml ${value} | nindent ${width}`, marks: "left" }),
    (value) => ({ code: `toJson ${value}`, marks: "none" }),
  ],
  lines: (value, width) => ({ code: `${value} | nindent ${width}`, marks: "left" }),
  isHelm: true,
};

export const JINJA = {
  names: { yaml: ["init.sls", "config.yaml.j2"], json: ["config.json.j2"] },
  delimiters: { output: ["{{", "}}"], statement: ["{%", "%}"], comment: ["{#", "#}"] },
  habits: ["none", "none", "left", "left", "right"],
  variable: (name) => name,
  item: "item",
  quoted: (value) => `${value} | tojson`,
  json: (value) => `${value} | tojson`,
  withAwkwardString: (value) => `${value} | default("x }} # z")`,
  if: (value) => `if ${value}`,
  ifFilled: (value) => `if ${value}`,
  elseIf: (value) => `elif ${value}`,
  endIf: "endif",
  for: (list) => `for item in ${list}`,
  endFor: "endfor",
  ifNotLast: () => "if not loop.last",
  assignment: 'set unused = "x"',
  comment: "Kept short: see the role's notes.",
  includes: [
    (name, width) => ({
      type: "statement",
      code: `include "${name}"`,
      marks: "none",
      atMargin: true,
      partial: (lines) => wholeLines(lines, width),
    }),
  ],
  dumps: [(value, width) => ({ code: `${value} | to_nice_yaml | indent(${width})`, marks: "none", isAligned: true })],
  besideKey: [(value) => ({ code: `${value} | tojson`, marks: "none" })],
  lines: (value, width) => ({ code: `${value} | indent(${width})`, marks: "none", isAligned: true }),
};

/** Ansible's Jinja. The line end after a statement goes but its indentation stays, so statements start their lines. */
export const JINJA_TRIMMING = {
  ...JINJA,
  names: { yaml: ["config.yml.j2"], json: ["config.json.j2"] },
  habits: ["none"],
  trimsBlocks: true,
};

export const ERB = {
  names: { yaml: ["database.yml.erb", "database.yml"], json: ["config.json.erb"] },
  delimiters: { output: ["<%=", "%>"], statement: ["<%", "%>"], comment: ["<%#", "%>"] },
  habits: ["none", "both", "both", "right"],
  variable: (name) => `@${name}`,
  item: "item",
  quoted: (value) => `${value}.inspect`,
  json: (value) => `${value}.to_json`,
  withAwkwardString: (value) => `${value} || "x: y # z"`,
  if: (value) => `if ${value}`,
  ifFilled: (value) => `unless ${value}.empty?`,
  elseIf: (value) => `elsif ${value}`,
  endIf: "end",
  for: (list) => `${list}.each_with_index do |item, index|`,
  endFor: "end",
  ifNotLast: (list) => `if index < ${list}.size - 1`,
  assignment: 'unused = "x"',
  comment: "Kept short: see the module's notes.",
  includes: [
    (name, width) => ({ code: `indent(render("${name}"), ${width})`, marks: "none", atMargin: true }),
    (name, width) => ({
      code: `render "${name}"`,
      marks: "right",
      atMargin: true,
      partial: (lines) => wholeLines(lines, width),
    }),
  ],
  dumps: [(value, width) => ({ code: `indent(to_yaml(${value}), ${width})`, marks: "none", atMargin: true })],
  besideKey: [(value) => ({ code: `${value}.to_json`, marks: "none" })],
  lines: (value, width) => ({ code: `indent(${value}, ${width})`, marks: "none", atMargin: true }),
};

/** An action of a `type` from `delimiters`. ERB has a left mark only for statements. */
export function spell(dialect, type, code, marks = "none") {
  const [open, close] = dialect.delimiters[type];
  const left = (marks === "left" || marks === "both") && open.length === 2 ? "-" : "";
  const right = marks === "right" || marks === "both" ? "-" : "";
  // Go takes a comment only if it touches the delimiter or the mark's space.
  const space = (mark) => (code.startsWith("/*") && !mark ? "" : " ");
  return `${open}${left}${space(left)}${code}${space(right)}${right}${close}`;
}
