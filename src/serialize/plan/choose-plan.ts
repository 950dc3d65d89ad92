/** Chooses the plan for a collection, and with it whether members between brackets get a line each. */
import { originOf } from "../../model/provenance/provenance.js";
import type { Container } from "../../model/values/types.js";
import { NO_NODE } from "../../parse/nodes.js";
import { hasRemarks, type Remarks } from "../comments/owned.js";
import { type FlowStyle, firstMemberIndent, type KeyStyle } from "../habits.js";
import type { Output } from "../output.js";
import { arrange } from "./arrange.js";
import { FlowSpacing } from "./flow-spacing.js";
import { type Frame, indentAt, TOP } from "./frame.js";
import type { Gap } from "./gap.js";
import { layoutOf } from "./layout.js";
import type { Member } from "./members.js";
import {
  hasLooseComments,
  isOnOneLine,
  type LooseLines,
  planInline,
  planLines,
  spreadOverLines,
  withInnerComments,
} from "./new-plan.js";
import type { Plan, Spacing } from "./plan.js";

/** What planning asks of the writer. */
export interface PlanContext {
  readonly out: Output;
  readonly style: FlowStyle;
  keyStyle(frame: Frame): KeyStyle;
  blockSpacing(column: number): Spacing;
  remarksOf(member: Member): Remarks;
  wantsBlankLine(member: Member): boolean;
}

/** The plan for new brackets. Without an `indent` they stay on one line, unless a comment or blank line needs more. */
export function planBrackets(
  writer: PlanContext,
  members: Member[],
  loose: LooseLines,
  { isMap, parent, indent }: { isMap: boolean; parent: Frame; indent: string | undefined },
): Plan {
  const { style, out } = writer;
  const isTight = parent.isFlow && parent.isMap && !writer.keyStyle(parent).colon.endsWith(" ");
  const around = {
    eol: () => out.eol,
    step: () => style.step,
    outerIndent: () => indent ?? out.lineIndent(),
    memberIndent: () => undefined,
    space: () => (isTight ? "" : style.space),
  };
  const spacing = new FlowSpacing(around, parent.column);
  const needsLine = (member: Member): boolean => hasRemarks(writer.remarksOf(member)) || writer.wantsBlankLine(member);
  const prefersLines = indent !== undefined && members.length > 0;
  if (hasLooseComments(loose) || members.some(needsLine) || prefersLines)
    return planLines(members, spacing, loose, style.trailingComma);
  return planInline(members, spacing, isMap ? style.mapPadding : style.arrayPadding);
}

/** The plan for parsed brackets that were empty. */
export function planFilled(writer: PlanContext, members: Member[], { node, isMap, parent = TOP }: Frame): Plan {
  const { outline } = writer.out;
  const [inner] = layoutOf(outline, node).gaps as [Gap];
  const indent = inner.breaks ? outline.source.lineIndent(outline.start(node)) : indentAt(outline, node, parent);
  return withInnerComments(planBrackets(writer, members, [], { isMap, parent, indent }), inner);
}

/** The plan for a parsed collection that had members. */
export function planChanged(writer: PlanContext, value: Container, members: Member[], frame: Frame): Plan {
  const { out } = writer;
  const { outline } = out;
  const { node, children, column, isMap } = frame;
  const kept = originOf(value)?.keptComments;
  if (!frame.isFlow) return arrange(members, outline, node, writer.blockSpacing(column), kept);
  const spaceAfterColon = (): string => (writer.keyStyle(frame).colon.endsWith(" ") ? " " : "");
  const around = {
    eol: () => out.eol,
    step: () => writer.style.step,
    outerIndent: () => outline.source.lineIndent(outline.start(node)),
    memberIndent: () => firstMemberIndent(outline, children, node),
    space: () => (isMap ? spaceAfterColon() : writer.style.space),
  };
  const plan = arrange(members, outline, node, new FlowSpacing(around, column), kept);
  const needsLine = (member: Member): boolean => {
    if (writer.wantsBlankLine(member)) return true;
    if (member.node === NO_NODE) return hasRemarks(writer.remarksOf(member));
    return out.host.format !== "json" && Boolean(member.note.above?.length || member.note.beside?.length);
  };
  return isOnOneLine(plan) && members.some(needsLine) ? spreadOverLines(plan) : plan;
}
