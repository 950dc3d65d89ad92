/** Tells whether a place is safe for a new entry by putting one there, so that choosing and checking share one rule. */
import { indentBefore, lineBreakOf, spaces } from "../../../parse/lines.js";
import type { YamlOutline } from "../../../parse/yaml/outline.js";
import { perOutline } from "../../habits.js";
import { findHazard } from "../rendering/hazards.js";
import { firstChangedDirective, rereadTemplate, viewOf } from "../review/reread.js";

function tryLine(host: YamlOutline, node: number, offset: number): boolean {
  const { text } = host;
  const line = spaces(host.column(node)) + (host.isMap(node) ? "trial: 1" : "- 1");
  const eol = lineBreakOf(text);
  const startsText = indentBefore(text, offset) === "" && host.headEnd(node) < 0 && offset <= host.from + 1;
  const added = startsText ? line + eol : eol + line;
  const written = rereadTemplate(host, text.slice(host.from, offset) + added + text.slice(offset, host.to));
  if (!written) return false;
  const [before, after] = [viewOf(host), viewOf(written)];
  const [holder, value] = after.openAt(offset + added.length).slice(-2);
  if (holder !== node || value === undefined) return false;
  if (firstChangedDirective(before, after) || after.directives.length !== before.directives.length) return false;
  const nodeCount = host.isMap(node) ? 2 : 1;
  const origins = (each: number): number | undefined => {
    if (each === value) return undefined;
    return each < value ? each : each - nodeCount;
  };
  return findHazard(before, after, origins) === undefined;
}

const verdictsFor = /* @__PURE__ */ perOutline(() => new Map<string, boolean>());

/** Whether the block collection at `node` can take a member at `offset`, which ends a line or starts the document. */
export function takesLineAt(host: YamlOutline, node: number, offset: number): boolean {
  const verdicts = verdictsFor(host);
  const key = `${node} ${offset}`;
  const verdict = verdicts.get(key) ?? tryLine(host, node, offset);
  verdicts.set(key, verdict);
  return verdict;
}
