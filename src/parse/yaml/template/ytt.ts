/**
 * The code of ytt, which is written in comments of valid YAML.
 *
 *     #@ if hot:                     a directive
 *     port: #@ data.values.port      a placeholder
 *     #@ end
 *     #@overlay/remove               an annotation: a comment that belongs to the entry below it
 *     size: 1
 */
import { indentBefore, lineEnd, lineStart, skipSpacesBack } from "../../lines.js";
import { Kind } from "../../nodes.js";
import { lastBefore, type Span } from "../../spans.js";
import type { YamlOutline } from "../outline.js";
import type { Action, ActionRole } from "./roles.js";
import { scalarsWhere } from "./scalars-where.js";

/** Code that only ytt has. Other programs have comments such as `#@ note` or `#@param`, which prove nothing. */
const EVIDENCE =
  /^[ \t]*#@(?: *(?:load\(|end[ \t]*$|(?:if|for|def)\b.*:[ \t]*$|\w+ = )|(?:data|overlay|schema|yaml|library|assert)\/)|[:-] +#@ \S/m;

/** `#@ if/end` and `#@ for/end` count as annotations, since they too act on the next entry only. */
export const ANNOTATION = /^#@(?:[\w-]+\/| *(?:if|for)\/end\b)/;

function yttRole(code: string): ActionRole {
  if (/^end\b/.test(code)) return "close";
  if (/^(?:else|elif)\b/.test(code)) return "else";
  return /^(?:if|for|def)\b.*:\s*(?:#.*)?$/.test(code) ? "open" : "silent";
}

/**
 * The actions of ytt in a text that was read as `outlines`. Undefined if the text is no template of ytt, and empty if
 * it has only annotations.
 */
export function findYttActions(text: string, outlines: readonly YamlOutline[]): Action[] | undefined {
  const scalars = outlines.flatMap((outline) => scalarsWhere(outline, (node) => outline.kind(node) !== Kind.Empty));
  const actions: Action[] = [];
  let isYtt = false;
  for (const { index: from } of text.matchAll(/(?<=^|[\s\ufeff])#@/g)) {
    const isInScalar = (lastBefore(scalars, from)?.to ?? 0) > from;
    if (isInScalar || from < (actions.at(-1)?.to ?? 0)) continue;
    const to = skipSpacesBack(text, lineEnd(text, from));
    const isAlone = indentBefore(text, from) !== undefined;
    const before = skipSpacesBack(text, from);
    const isValue = !isAlone && /[:-]/.test(text.charAt(before - 1)) && !endsText(text, before, scalars);
    if (!isAlone && !isValue) continue;
    const comment = text.slice(from, to);
    isYtt ||= EVIDENCE.test(isAlone ? comment : text.slice(before - 1, to));
    if (ANNOTATION.test(comment)) continue;
    actions.push({ from, to, role: isAlone ? yttRole(comment.slice(2).trim()) : "output", language: "ytt" });
  }
  return isYtt ? actions : undefined;
}

/** Whether the colon or dash before `offset` is the end of a scalar or of a comment, rather than an indicator. */
function endsText(text: string, offset: number, scalars: readonly Span[]): boolean {
  const scalarEnd = lastBefore(scalars, offset)?.to ?? 0;
  return scalarEnd >= offset || /#[^\r\n]*$/.test(text.slice(Math.max(scalarEnd, lineStart(text, offset)), offset));
}
