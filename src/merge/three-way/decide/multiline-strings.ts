/** Merges a string of several lines by its lines, since each side may have changed different ones. */
import { hasBreak, spaces } from "../../../parse/lines.js";
import { YamlOutline } from "../../../parse/yaml/outline.js";
import { type Conflict, changedSide, mapThree, type Three } from "../conflict.js";
import { mergeLines, mergeLinesCleanly } from "../line-merge.js";
import type { MergedScalar } from "../merged.js";
import type { InputMember } from "../read/entries.js";
import { type MemberParts, NO_SHIFT, partsOf, type Shift, shifting } from "../read/parts.js";

const contentIndentOf = ({ outline, node }: InputMember): number | undefined =>
  outline instanceof YamlOutline ? outline.blockScalarOf(node)?.indent : undefined;

/** Undefined if the value is in conflict as a whole. */
export function mergeScalars(
  members: Three<InputMember>,
  parts: Three<MemberParts>,
  ourShift: Shift,
  conflict: () => Conflict,
): MergedScalar | undefined {
  const kinds = mapThree(members, ({ outline, node }) => (outline.isCollection(node) ? undefined : outline.kind(node)));
  if (kinds.base === undefined || kinds.base !== kinds.ours || kinds.base !== kinds.theirs) return undefined;
  const { spacing } = parts.ours;
  const ourIndent = contentIndentOf(members.ours);
  if (ourIndent === undefined || members.ours.role === "document") {
    const texts = mapThree(parts, ({ head, rest }) => head + rest);
    const head = hasBreak(texts.base) ? mergeLinesCleanly(texts) : undefined;
    return head === undefined ? undefined : { type: "scalar", spacing, head, rest: [], indent: undefined };
  }
  const heads = mapThree(parts, ({ head }) => head);
  const side = changedSide(heads);
  if (!side) return undefined;
  const indent = ourShift(`\n${spaces(ourIndent)}`).length - 1;
  const bodies = mapThree(members, (member) =>
    shifting(spaces(contentIndentOf(member) ?? 0), spaces(indent))(partsOf(member, NO_SHIFT).rest),
  );
  return { type: "scalar", spacing, head: heads[side], rest: mergeLines(bodies, conflict), indent };
}
