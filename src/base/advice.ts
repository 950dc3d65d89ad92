/** Every piece of advice that names an option: as data for programs, and as the clause that ends a message. */

/** The option that would get past an error, and its value if there is one right value. */
export interface Advice {
  readonly option: string;
  readonly value?: string | boolean;
}

interface Wording {
  /** What the library's messages call the option. Without a name, only the command words this advice. */
  readonly name: string | undefined;
  readonly clause: (name: string) => string;
}

const wordings = /* @__PURE__ */ new WeakMap<Advice, Wording>();

function define(advice: Advice, name: Wording["name"], clause: Wording["clause"]): Advice {
  wordings.set(advice, { name, clause });
  return Object.freeze(advice);
}

/** The clause that gives `advice`, with the option under the library's name or under `name`. */
export function adviceText(advice: Advice, name?: string): string {
  const wording = wordings.get(advice);
  const called = name ?? wording?.name;
  return wording && called !== undefined ? wording.clause(called) : "";
}

/** A message without the clause that gives its advice. Undefined if it does not end in that clause. */
export function withoutAdvice(message: string, advice: Advice): string | undefined {
  const clause = adviceText(advice);
  return message.endsWith(clause) ? message.slice(0, message.length - clause.length) : undefined;
}

/** The message and the advice for a fault that an option would get past. */
export function advised(problem: string, advice: Advice): { message: string; advice: Advice } {
  return { message: problem + adviceText(advice), advice };
}

const raise = (option: string): Advice => define({ option }, option, (name) => `; raise ${name} to allow it`);

const useFormat = (value: string, clause: Wording["clause"]): Advice =>
  define({ option: "format", value }, `the format "${value}"`, clause);

export const RAISE_MAX_DEPTH = /* @__PURE__ */ raise("maxDepth");
export const RAISE_MAX_BYTES = /* @__PURE__ */ raise("maxBytes");
export const RAISE_MAX_ALIAS_EXPANSION = /* @__PURE__ */ raise("maxAliasExpansion");

export const JSONC_FOR_COMMENTS = /* @__PURE__ */ useFormat("jsonc", (name) => `; use ${name} to allow them`);
export const JSONC_FOR_COMMA = /* @__PURE__ */ useFormat("jsonc", (name) => `; remove it, or use ${name}`);
export const JSONC_FOR_NEW_COMMENT = /* @__PURE__ */ useFormat("jsonc", (name) => `; read the text with ${name}`);
export const JSONC_OR_YAML = /* @__PURE__ */ useFormat(
  "jsonc",
  (name) => `; a comment starts with "//" in ${name}, or is this "yaml"?`,
);
export const USE_JSON5 = /* @__PURE__ */ useFormat("json5", (name) => `; ${name} allows this`);

export const NAME_ENCODING = /* @__PURE__ */ define(
  { option: "encoding" },
  "the encoding option",
  (name) => `; name the real one with ${name}, such as "windows-1252"`,
);

export const READ_AS_UTF16 = /* @__PURE__ */ define(
  { option: "encoding" },
  "encoding",
  () => "; is the text UTF-16? Pass its bytes, or name its encoding",
);

export const TOLERATE_MISSING_ANCHOR = /* @__PURE__ */ define(
  { option: "tolerant", value: true },
  undefined,
  (name) => `. If the anchor is in another file, give ${name}`,
);

export const GIVE_AS_YAML = /* @__PURE__ */ define(
  { option: "unmarshal" },
  "the value as YAML",
  (name) => `; to write a placeholder, give ${name}`,
);

export const CHOOSE_ALIASES = /* @__PURE__ */ define(
  { option: "aliases" },
  "set the aliases option to",
  (name) => `; edit the anchor, or ${name} "follow" or "detach"`,
);

export const ACCEPT_LOSS = /* @__PURE__ */ define(
  { option: "onLoss" },
  "onLoss",
  (name) => `. To convert all the same, give ${name}`,
);

export const READ_LINES = /* @__PURE__ */ define(
  { option: "lines", value: true },
  "read them all",
  (name) => `; for JSON Lines, put one value on each line and ${name}`,
);

export const OVERWRITE = /* @__PURE__ */ define(
  { option: "overwrite", value: true },
  "the overwrite option",
  (name) => `; write into the file itself with ${name}`,
);

export const CREATE_FILE = /* @__PURE__ */ define(
  { option: "create", value: true },
  "the create option",
  (name) => `; to start a new file, give ${name}`,
);

export const NAME_FORMAT = /* @__PURE__ */ define(
  { option: "format" },
  "the format option",
  (name) => `; give ${name}`,
);

export const READ_ALL = /* @__PURE__ */ define(
  { option: "unmarshalAll" },
  "unmarshalAll",
  (name) => `; read them with ${name}`,
);

export const GIVE_SCHEMAS = /* @__PURE__ */ define(
  { option: "schemas" },
  "in the schemas option or as a local file",
  (name) => `; give its schema ${name}, since nothing is fetched`,
);

export const READ_LENIENTLY = /* @__PURE__ */ define(
  { option: "lenient", value: true },
  "the lenient option",
  (name) => `; read it with ${name}`,
);
