/** The errors for edits that a template cannot take. */

import { adviceText, GIVE_AS_YAML } from "../../base/advice.js";
import { OrdocError, show } from "../../base/errors.js";
import { type PathStep, showPath } from "../../base/path.js";
import type { Outline } from "../../parse/outline.js";

const MAX_LISTED_LINES = 8;

export const templateRefusal = (outline: Outline, offset: number, message: string): OrdocError =>
  outline.source.error({ code: "TEMPLATE", message, offset });

export const crossesDirective = (outline: Outline, offset: number): OrdocError =>
  templateRefusal(
    outline,
    offset,
    "The edit would carry this entry across a directive of the template; move it by hand",
  );

export const disturbsDirective = (outline: Outline, offset: number): OrdocError =>
  templateRefusal(
    outline,
    offset,
    "The edit would move, change or cut off this directive of the template; make it by hand",
  );

export const partsFromIndent = (outline: Outline, offset: number): OrdocError =>
  templateRefusal(
    outline,
    offset,
    "The edit would indent a value anew, but not what this action writes; make it by hand",
  );

export function takesNoEntries(outline: Outline, node: number, path: readonly PathStep[]): OrdocError {
  const problem = `The value at ${showPath(path)} is written by this action of the template, so nothing within it can be edited`;
  const message = `${problem}; change the data that the action writes, or set the whole value`;
  return outline.source.error({ code: "TEMPLATE", message, offset: outline.start(node), path });
}

/** Refuses to change the value at `node` if several branches have its path, since the edit could mean any of them. */
export function refuseIfInBranches(outline: Outline, node: number): void {
  const rivals = outline.structure?.rivalsOf(node);
  if (!rivals) return;
  const lines = rivals.slice(0, MAX_LISTED_LINES).map((offset) => outline.source.position(offset).line);
  const last = rivals.length > lines.length ? "others" : lines.pop();
  const where = `at lines ${lines.join(", ")} and ${last}`;
  const message = `The path is in several branches of the template, ${where}; edit the one you mean by hand`;
  throw templateRefusal(outline, rivals[0] ?? 0, message);
}

/** Refuses a key that the map at `node` seems to lack, if a hidden branch of that map has it. */
export function refuseIfInHiddenBranch(outline: Outline, node: number, key: string): void {
  const { structure, text } = outline;
  if (!structure || !outline.isMap(node)) return;
  const isEntry = (line: string): boolean => line.trimStart().replace(/["']/g, "").startsWith(`${key}:`);
  const branches = outline.children(node).flatMap((child) => {
    const block = structure.template.partlyHiddenBlockAt(outline.memberStart(child, node));
    return block?.heads.slice(1) ?? [];
  });
  const branch = branches.find(({ from, to }) =>
    text
      .slice(from, to)
      .split(/[\r\n]/)
      .some(isEntry),
  );
  if (!branch) return;
  const message = `The key ${show(key)} is in this branch, which cannot be read with the first; edit it by hand`;
  throw templateRefusal(outline, branch.from, message);
}

/** Refuses to print a template anew. `verb` says what cannot be done, such as "formatted". */
export function refuseIfTemplate(outline: Outline, verb: string): void {
  const first = outline.structure?.template.actions[0];
  if (first) throw templateRefusal(outline, first.from, `This is a template, which cannot be ${verb}; render it first`);
}

/**
 * Refuses to write the document `after` behind `before` if that separates documents which one condition or loop spans.
 * `undefined` stands for the start or the end of the list.
 */
export function refuseIfBlockIsCut(before: Outline | undefined, after: Outline | undefined): void {
  if (before && before.source === after?.source && before.to === after.from) return;
  const ended = before?.structure?.branchAt(before.to);
  if (before && ended) throw disturbsDirective(before, ended.block.from);
  const begun = after?.structure?.branchAt(after.from);
  if (after && begun) throw disturbsDirective(after, begun.block.from);
}

export function holdsDelimiter(text: string, delimiter: string): OrdocError {
  const problem = `${show(text)} holds ${show(delimiter)}, which the template's engine would run`;
  return new OrdocError("TEMPLATE", problem + adviceText(GIVE_AS_YAML), { advice: GIVE_AS_YAML });
}
