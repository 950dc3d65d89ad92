/** Whether a text means what the merge decided. */
import { NO_NODE } from "../../../parse/nodes.js";
import type { Outline } from "../../../parse/outline.js";
import { YamlOutline } from "../../../parse/yaml/outline.js";
import {
  type AnchorAndTag,
  anchorAndTagOf,
  isSameAnchorAndTag,
  isSameContent,
  membersByKeys,
  type ParsedValue,
  shapeOf,
} from "../read/data.js";

/** What a written member must read back as: a copy of an input's value, merged members, or a string of merged lines. */
export interface Expected {
  readonly key: string | undefined;
  readonly properties: AnchorAndTag;
  readonly content:
    | ParsedValue
    | { readonly type: "map" | "array" | "null"; readonly members: readonly Expected[] }
    | { readonly text: string; readonly indent: number | undefined };
}

/** Whether a scalar has just the lines that were merged. `indent` is that of a block scalar's content. */
function hasLines({ outline, node }: ParsedValue, text: string, indent: number | undefined): boolean {
  if (node === NO_NODE || outline.isCollection(node)) return false;
  const block = outline instanceof YamlOutline ? outline.blockScalarOf(node) : undefined;
  if (indent === undefined) return text.includes(outline.slice(node));
  const body = outline.slice(node).replace(/^[^\r\n]*/, "");
  return block?.indent === indent && body.trimEnd() === text.trimEnd();
}

function findInValue({ properties, content }: Expected, found: ParsedValue): ParsedValue | undefined {
  if (!isSameAnchorAndTag(properties, anchorAndTagOf(found))) return found;
  if ("outline" in content) return isSameContent(content, found) ? undefined : found;
  if ("text" in content) return hasLines(found, content.text, content.indent) ? undefined : found;
  if (shapeOf(found) !== content.type) return found;
  if (content.type === "null") return undefined;
  const steps = content.members.map(({ key }, index) => key ?? index);
  const members = membersByKeys(found, steps);
  if (!members) return found;
  for (const [index, member] of members.entries()) {
    const wrong = findInValue(content.members[index] as Expected, member);
    if (wrong) return wrong;
  }
  return undefined;
}

/** The offset of a value that is not as expected. Key order does not count. */
export function findMismatch(documents: readonly Expected[], outlines: readonly Outline[]): number | undefined {
  const isBlankText = documents.length === 0 && outlines[0]?.root === NO_NODE;
  if (documents.length !== outlines.length) return isBlankText ? undefined : 0;
  for (const [index, outline] of outlines.entries()) {
    const wrong = findInValue(documents[index] as Expected, { outline, node: outline.root });
    if (wrong) return wrong.node === NO_NODE ? outline.from : outline.start(wrong.node);
  }
  return undefined;
}
