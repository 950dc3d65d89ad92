/** What an action writes, as far as its words tell. */
import { indentBefore } from "../../../parse/lines.js";
import type { Blocks } from "../../../parse/yaml/template/blocks.js";
import { type Action, codeOf, dumpsValue, statedIndent } from "../../../parse/yaml/template/roles.js";
import { eatenBefore } from "../../../parse/yaml/template/trimming.js";

/** Whether an action may write nothing, as `join` does for an empty list. */
export const mayWriteNothing = (text: string, action: Action): boolean => /\bjoin\b/.test(codeOf(text, action));

const breaksLine = (text: string, action: Action): boolean => /\bnindent\b/.test(codeOf(text, action));

/** Whether the output starts with a line break. A call that eats the one before it is taken to write its own. */
export function writesBreakFirst(text: string, action: Action): boolean {
  // The `include` of Jinja writes a file, and a file does not start with an empty line.
  const isCall = action.language !== "jinja" && /^>|\b(?:include|template)[ (]|^[\w.]+\(/.test(codeOf(text, action));
  return breaksLine(text, action) || (isCall && eatenBefore(text, action) === "all");
}

/**
 * Whether an action adds spaces to the line before it. `indent` pads the first line of a call's output even if that is
 * empty.
 */
export const padsLineBefore = (text: string, action: Action): boolean =>
  statedIndent(text, action) !== undefined && !breaksLine(text, action);

/** The column of the entries that a directive writes. Undefined if it leaves their indentation to what it calls. */
export function outputColumn(text: string, action: Action): number | undefined {
  const own = eatenBefore(text, action) === "all" ? undefined : indentBefore(text, action.from)?.length;
  return statedIndent(text, action) ?? (own === 0 && !dumpsValue(text, action) ? undefined : own);
}

const DUMPED_VARIABLE = [
  /\b(?:to(?:Yaml|Json)\s+\(?|to_(?:yaml|json)\()([$@.\w]+)/,
  /([$.\w]+)\s*\|\s*(?:to(?:Yaml|Json)|to_?(?:nice_)?(?:yaml|json)|yaml|json)\b/,
  /([@.\w]+)\.to_(?:yaml|json)\b/,
];

const withoutRoot = (code: string): string => code.replaceAll("$.", ".");

/** Whether the text after `head` is written only if `variable` is not empty. */
function ensuresContent(head: string, variable: string): boolean {
  if (variable === ".") return /^(?:else )?(?:with|range)\b/.test(head);
  const condition = withoutRoot(head)
    .replace(/^unless (\S+)\.empty\?$/, "if $1")
    .replace(/\bnot \(?empty |\.any\?|\|\s*length(?:\s*> 0)?/g, " ")
    .replace(/\S+ is \w+/g, "");
  const isCondition = /^(?:if|with|elif|else if|else with)\b/.test(condition);
  const mayHoldWithout = /\b(?:or|not|empty|eq|ne)\b|[|=!]=|\|\|/.test(condition);
  return isCondition && !mayHoldWithout && condition.split(/[\s()]+/).includes(withoutRoot(variable));
}

/**
 * Whether an action dumps a value that may be empty. That gives `{}`, `[]` or `null`, beside which no entry can stand.
 *
 *     {{- toYaml .Values.notes | nindent 2 }}      may
 *     {{- with .Values.notes }}
 *     {{- toYaml . | nindent 2 }}                  may not
 *     {{- end }}
 */
export function mayWriteEmptyValue(text: string, action: Action, blocks: Blocks): boolean {
  const code = codeOf(text, action);
  if (!dumpsValue(text, action)) return false;
  const variable = DUMPED_VARIABLE.map((pattern) => pattern.exec(code)?.[1]).find(Boolean);
  for (let branch = blocks.branchAt(action.from); branch && variable; branch = branch.outer) {
    const { from } = branch;
    const head = branch.block.heads.find(({ to }) => to === from);
    if (head && ensuresContent(codeOf(text, head), variable)) return false;
  }
  return true;
}
