import { lineEnd, skipSpaces } from "../../../parse/lines.js";
import type { Outline } from "../../../parse/outline.js";
import { startingIn } from "../../../parse/spans.js";
import { YamlOutline } from "../../../parse/yaml/outline.js";
import { allComments, commentText } from "../../../serialize/comments/syntax.js";
import { perOutline } from "../../../serialize/habits.js";
import { type InputMember, valueStart } from "./entries.js";

export interface MemberParts {
  /**
   * The key with its colon. For an item of YAML it is a dash, even between brackets, where the writer drops it again.
   */
  readonly key: string;
  readonly properties: string;
  readonly spacing: string;
  /** The value as far as it comes before the comment beside it. */
  readonly head: string;
  readonly beforeComma: string;
  readonly beside: string;
  readonly rest: string;
}

/** Moves a text to the columns that it has in the result. */
export type Shift = (text: string) => string;

export const NO_SHIFT: Shift = (text) => text;

/**
 * Replaces the indentation `from` by `to`. A line that is indented less, such as a comment, keeps its column unless
 * that is beyond `to`.
 */
export function shifting(from: string, to: string): Shift {
  if (from === to) return NO_SHIFT;
  return (text) =>
    text.replace(/(?<=[\r\n])[ \t]*(?![\r\n])/g, (indent) =>
      indent.startsWith(from) ? to + indent.slice(from.length) : indent.slice(0, to.length),
    );
}

/** The bounds of the comment beside a member: where its `head` ends, and where its `rest` starts. */
function boundsOfBeside({ outline, node, to }: InputMember): [number, number] {
  const { text } = outline;
  const headEnd = outline instanceof YamlOutline ? outline.blockScalarOf(node)?.headerEnd : undefined;
  if (headEnd !== undefined) return [headEnd, lineEnd(text, headEnd)];
  if (!outline.isBlock(node)) return [outline.end(node), to];
  const opening = outline.headEnd(node);
  return [opening, skipSpaces(text, opening) === outline.start(node) ? opening : lineEnd(text, opening)];
}

function keyEndOf(member: InputMember): number {
  const { outline, node, key, start } = member;
  if (!(outline instanceof YamlOutline)) return outline.start(node);
  if (outline.indicatorEnd(node) >= start) return outline.indicatorEnd(node);
  return key === undefined ? start : outline.start(node);
}

export function partsOf(member: InputMember, shift: Shift): MemberParts {
  const { outline, node, role, from, to, comma } = member;
  const slice = (start: number, end: number): string => shift(outline.text.slice(start, end));
  const none = { key: "", properties: "", spacing: "", head: "", beforeComma: "", beside: "" };
  if (role === "document") return { ...none, rest: member.before + slice(from, to) };
  const keyEnd = keyEndOf(member);
  const propertiesEnd = Math.max(outline.headEnd(node), keyEnd);
  const [headEnd, restStart] = boundsOfBeside(member);
  const headStart = Math.min(valueStart(member), headEnd);
  const parts = {
    key: slice(from, keyEnd),
    properties: slice(keyEnd, propertiesEnd),
    spacing: slice(propertiesEnd, headStart),
    head: slice(headStart, headEnd),
    beforeComma: comma < 0 ? "" : slice(headEnd, comma),
    beside: slice(comma < 0 ? headEnd : comma + 1, restStart),
    rest: slice(restStart, to),
  };
  if (role !== "flow" || member.key !== undefined || outline.format !== "yaml") return parts;
  const first = parts.properties === "" ? "spacing" : "properties";
  return { ...parts, key: "-", [first]: ` ${parts[first]}` };
}

const commentSpans = /* @__PURE__ */ perOutline(allComments);

/** The words of each comment between two offsets. */
export function commentsBetween(outline: Outline, from: number, to: number): string[] {
  const spans = startingIn(commentSpans(outline), from, to);
  return spans.map((span) => commentText(outline.text.slice(span.from, span.to)).trim());
}

/** Whether `now` has a comment that `before` lacks, among those within their values or in all their text. */
export function hasNewComment(before: InputMember | undefined, now: InputMember, where: "value" | "anywhere"): boolean {
  const commentsOf = (member: InputMember): string[] => {
    const { outline, node, from, to } = member;
    if (where === "anywhere" || member.role === "document") return commentsBetween(outline, from, to);
    const [headEnd, restStart] = boundsOfBeside(member);
    const inHead = commentsBetween(outline, Math.max(outline.headEnd(node), from), headEnd);
    return [...inHead, ...commentsBetween(outline, restStart, to)];
  };
  const old = new Set(before && commentsOf(before));
  return commentsOf(now).some((comment) => !old.has(comment));
}
