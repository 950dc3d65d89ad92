/** Splits one line into tokens without judging it, so that it may be unfinished or wrong. */

export interface LineToken {
  readonly type: "word" | "quoted" | "open quote" | "[" | "{" | "]" | "}" | "," | ":" | "-" | "?";
  readonly start: number;
  readonly end: number;
}

interface LinePatterns {
  /** White space and comments, and in YAML anchors and tags. */
  readonly skipped: RegExp;
  readonly quoted: RegExp;
  readonly mark: RegExp;
  readonly word: RegExp;
}

const JSON_LINE: LinePatterns = {
  skipped: /\s+|\/\/.*|\/\*.*?(?:\*\/|$)/sy,
  quoted: /"[^"\\]*(?:\\.[^"\\]*)*"|'[^'\\]*(?:\\.[^'\\]*)*'/sy,
  mark: /[[\]{},:]/y,
  word: /.[^\s[\]{},:"/]*/sy,
};

const YAML_BLOCK_LINE: LinePatterns = {
  skipped: /[ \t]+|#.*|[&!][^ \t]*/sy,
  quoted: /"[^"\\]*(?:\\.[^"\\]*)*"|'[^']*(?:''[^']*)*'(?!')/sy,
  mark: /[[{]|[-?:](?![^ \t])/y,
  word: /.+?(?=:(?![^ \t])|[ \t]#|$)/sy,
};

const YAML_FLOW_LINE: LinePatterns = {
  skipped: /[ \t]+|#.*|[&!][^ \t[\]{},]*/sy,
  quoted: YAML_BLOCK_LINE.quoted,
  mark: /[[\]{},]|:(?![^ \t[\]{},])|(?<=["']):/y,
  word: /.+?(?=:(?![^ \t[\]{},])|[ \t]#|[[\]{},]|$)/sy,
};

function matchAt(pattern: RegExp, line: string, at: number): string | undefined {
  pattern.lastIndex = at;
  return pattern.exec(line)?.[0];
}

function lineTokenAt(line: string, at: number, syntax: LinePatterns): [LineToken["type"], text: string] {
  const mark = matchAt(syntax.mark, line, at);
  if (mark) return [mark as LineToken["type"], mark];
  const quoted = matchAt(syntax.quoted, line, at);
  if (quoted) return ["quoted", quoted];
  if (line[at] === '"' || line[at] === "'") return ["open quote", line.slice(at)];
  return ["word", matchAt(syntax.word, line, at)?.trimEnd() || line.charAt(at)];
}

export const isOpening = ({ type }: LineToken): boolean => type === "[" || type === "{";

export const isClosing = ({ type }: LineToken): boolean => type === "]" || type === "}";

export const isScalarToken = ({ type }: LineToken): boolean =>
  type === "word" || type === "quoted" || type === "open quote";

/** The tokens from `from` to `to`, within a line. `flowDepth` counts the brackets that are open at `from`. */
export function lineTokens(text: string, from: number, to: number, isYaml: boolean, flowDepth = 0): LineToken[] {
  const line = text.slice(from, to);
  const tokens: LineToken[] = [];
  let depth = flowDepth;
  for (let at = 0; at < line.length; ) {
    const yamlSyntax = depth > 0 ? YAML_FLOW_LINE : YAML_BLOCK_LINE;
    const syntax = isYaml ? yamlSyntax : JSON_LINE;
    const skipped = matchAt(syntax.skipped, line, at);
    if (skipped) {
      at += skipped.length;
      continue;
    }
    const [type, { length }] = lineTokenAt(line, at, syntax);
    const token = { type, start: from + at, end: from + at + length };
    if (isOpening(token)) depth++;
    if (isClosing(token)) depth--;
    tokens.push(token);
    at += length;
  }
  return tokens;
}

/** The brackets that close those which the tokens leave open, innermost first. */
export function missingClosers(tokens: readonly LineToken[]): string {
  const closers: string[] = [];
  for (const token of tokens) {
    if (isOpening(token)) closers.push(token.type === "[" ? "]" : "}");
    else if (isClosing(token)) closers.pop();
  }
  return closers.reverse().join("");
}
