/** The actions of a template, which may stand between other tokens or in the middle of one. */
import { firstIndexWhere } from "../../base/search.js";
import type { Outline } from "../../parse/outline.js";
import { countBefore } from "../../parse/spans.js";
import type { Action } from "../../parse/yaml/template/roles.js";
import { IN_PLACEHOLDER } from "./gaps.js";
import { type TokenSpan, trimmedSpan } from "./token-span.js";

function actionsIn({ structure, from, to }: Outline): (TokenSpan & Action)[] {
  const actions = structure?.template.actions ?? [];
  const first = firstIndexWhere(actions.length, (index) => (actions[index]?.to ?? 0) > from);
  const end = countBefore(actions, to);
  return actions
    .slice(first, end)
    .map((action) => ({ ...action, type: "template", from: Math.max(action.from, from), to: Math.min(action.to, to) }));
}

/** The document's text with its actions blanked out, so that their quotes and brackets are not taken for YAML's. */
export function withActionsMasked(outline: Outline): string {
  let masked = "";
  let at = outline.from;
  for (const { from, to, role } of actionsIn(outline)) {
    // An action that writes nothing ends a name, as in `&base{% endif %}`.
    masked += outline.text.slice(at, from) + (role === "output" ? IN_PLACEHOLDER : " ").repeat(to - from);
    at = to;
  }
  return masked + outline.text.slice(at, outline.to);
}

/** Adds a span for each action, and cuts the action out of any span that it overlaps. */
export function withActionsCutOut(outline: Outline, spans: TokenSpan[]): TokenSpan[] {
  const actions = actionsIn(outline);
  if (actions.length === 0) return spans;
  const pieces: TokenSpan[] = [];
  let next = 0;
  let at = outline.from;
  const add = ({ type, from }: TokenSpan, to: number): void => {
    pieces.push(...trimmedSpan(outline.text, { type, from: Math.max(from, at), to }));
    at = Math.max(at, to);
  };
  for (const span of spans) {
    for (let action = actions[next]; action && action.from < span.to; action = actions[++next]) {
      add(span, action.from);
      add(action, action.to);
    }
    add(span, span.to);
  }
  for (const action of actions.slice(next)) add(action, action.to);
  return pieces;
}
