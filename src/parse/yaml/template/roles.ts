/** What an action does, as far as its first words tell. */
import type { Span } from "../../spans.js";
import { findActions } from "./actions.js";

/**
 * - `output` writes text.
 * - `silent` writes none, as a comment or an assignment.
 * - `open`, `else` and `close` bound the branches of a condition or loop.
 */
export type ActionRole = "output" | "silent" | "open" | "else" | "close";

export interface Action extends Span {
  readonly role: ActionRole;
  /** Actions pair up only within one language. */
  readonly language: "go" | "handlebars" | "jinja" | "erb" | "maven" | "ytt";
}

type RoleAndLanguage = Pick<Action, "role" | "language">;

const JINJA_BLOCKS = ["if", "for", "unless", "case", "load_yaml", "load_json", "load_text"];

function classifyBraces(code: string): RoleAndLanguage {
  if (/^(?:if|range|with|define|block)\s|^if\(/.test(code)) return { role: "open", language: "go" };
  if (/^else\b|^\^$/.test(code)) return { role: "else", language: "go" };
  if (code === "end") return { role: "close", language: "go" };
  if (/^(?:\/\*|!|\$\w*\s*:?=|fail\s|(?:break|continue)$)/.test(code)) return { role: "silent", language: "go" };
  if (/^[#^]/.test(code)) return { role: "open", language: "handlebars" };
  return { role: code.startsWith("/") ? "close" : "output", language: "handlebars" };
}

function jinjaRole(code: string, blockNames: ReadonlySet<string>): ActionRole {
  const name = /^\w*/.exec(code)?.[0] ?? "";
  if (name.startsWith("end")) return "close";
  if (/^(?:else|elif|elsif|elseif|when|empty)$/.test(name)) return "else";
  if (/^(?:include|render|echo)$/.test(name)) return "output";
  const isAssignment = name === "set" && /^[^|=]*=/.test(code);
  return blockNames.has(name) && !isAssignment ? "open" : "silent";
}

function erbRole(code: string): ActionRole {
  if (code.startsWith("#")) return "silent";
  const opens = /(?:\bdo|\{)\s*(?:\|[^|]*\|)?$/.test(code);
  if (code.startsWith("=")) return opens ? "open" : "output";
  if (/^(?:\}\s*)?(?:else|elsif|when|rescue)\b/.test(code)) return "else";
  if (/^(?:end\b|\})/.test(code)) return "close";
  const isStatement = /^(?:if|unless|case|while|until|for|begin)\b/.test(code) && !/\bend$/.test(code);
  return opens || isStatement ? "open" : "silent";
}

/** The text between an action's delimiters, without the marks that trim white space. */
export function codeOf(text: string, { from, to }: Span): string {
  // The code of ytt has no closer.
  return text
    .slice(from + 2, text[from] === "#" ? to : to - 2)
    .replace(/^[-+~]|[-+~]$/g, "")
    .trim();
}

function classify(text: string, stretch: Span, blockNames: ReadonlySet<string>): RoleAndLanguage {
  const { from } = stretch;
  const code = codeOf(text, stretch);
  if (text[from] === "@") return { role: "output", language: "maven" };
  if (text[from] === "<") return { role: erbRole(code), language: "erb" };
  if (text[from + 1] === "#") return { role: "silent", language: "jinja" };
  if (text[from + 1] === "%") return { role: jinjaRole(code, blockNames), language: "jinja" };
  // The `${{ if … }}` of a pipeline has no end.
  return text[from - 1] === "$" ? { role: "output", language: "go" } : classifyBraces(code);
}

/** Makes actions of the stretches that `findActions` gave. */
export function withRoles(text: string, stretches: readonly Span[]): Action[] {
  // Jinja and Liquid can be extended, so any name opens a block if the text also ends one of that name.
  const blockNames = new Set(JINJA_BLOCKS);
  for (const stretch of stretches) {
    const name = text[stretch.from + 1] === "%" ? /^end(\w+)/.exec(codeOf(text, stretch))?.[1] : undefined;
    if (name) blockNames.add(name);
  }
  return stretches.map((stretch) => ({ ...stretch, ...classify(text, stretch, blockNames) }));
}

export const actionsOf = (text: string): Action[] => withRoles(text, findActions(text));

export const opensLoop = (text: string, action: Span): boolean =>
  /^(?:for|range|#each|while)\b|\.(?:each\w*|times|upto)\b/.test(codeOf(text, action));

/** Whether an action opens a block whose text is not rendered where it stands, such as a macro. */
export const opensDefinition = (text: string, action: Span): boolean =>
  /^(?:define|def|macro|set|capture|comment|load_\w+)\b/.test(codeOf(text, action));

/** Whether an action defines a name that later ones may use. */
export const definesName = (text: string, action: Action): boolean =>
  action.role === "silent" && /^(?:set|assign|import\w*|from)\s|^\$?\w+\s*:?=/.test(codeOf(text, action));

/** The indentation that an action gives its output, as by `nindent 4` or `indent(text, 4)`. */
export function statedIndent(text: string, action: Span): number | undefined {
  const code = codeOf(text, action);
  const width = (/\bn?indent[ (]+(?:width=)?(\d+)\b/.exec(code) ?? /^=? *indent\(.*, *(\d+)\)$/.exec(code))?.[1];
  return width === undefined ? undefined : Number(width);
}

/** Whether an action writes lines of YAML rather than a part of a scalar. */
export function writesLines(text: string, action: Span): boolean {
  return /^>|\b(?:include|template|toYaml|n?indent)[ (]/.test(codeOf(text, action));
}

/** Helm calls `toYaml` without parentheses. A `toYaml(…)` is somebody's macro, which may write anything. */
const DUMP = /\bto(?:Yaml|Json)(?!\()|\bto_(?:nice_)?(?:yaml|json)\b|\|\s*(?:tojson|yaml|json)\b|\bYAML\.dump\b/;

/** Whether an action writes a value of any type as YAML or JSON. */
export const dumpsValue = (text: string, action: Span): boolean => DUMP.test(codeOf(text, action));
