/**
 * A directive that writes lines continues a value that is open where it stands, and must continue the same one after
 * the edit. The column of its output shows which value that is. If the column is unknown, it may be any open value.
 *
 *     box:
 *       a: 1
 *     owner: ann              if this were added, the call could no longer continue `box`
 *     {{- template "more" . }}
 */
import { Kind, NO_NODE } from "../../../parse/nodes.js";
import { covers, startingIn } from "../../../parse/spans.js";
import { type Action, codeOf, writesLines } from "../../../parse/yaml/template/roles.js";
import { MARKS_ONLY } from "../../../parse/yaml/template/trimming.js";
import { mayWriteEmptyValue, outputColumn, writesBreakFirst } from "./action-output.js";
import type { Hazard, Origins, TemplateView } from "./template-view.js";

const CUT_OFF = "The edit would cut off this directive of the template from a value that it may write; make it by hand";
const COMES_LATER =
  "This directive may write more items, and a new one cannot be put after them; " +
  "state its indentation, as with nindent, or add the item by hand";
const COLUMN_UNKNOWN =
  "This directive does not show how far it indents what it writes, so no entry can be lined up with that; " +
  "state its indentation, as with nindent, or add the entry by hand";
const PUSHED_ASIDE =
  "The spaces before this action are added to the first line that it writes, so no entry can be lined up with that; " +
  "use {{- with nindent, or add the entry by hand";
const MAY_BE_EMPTY =
  "This action writes a whole value, such as {} or [] for an empty one, and no entry can stand beside that; " +
  "put it in a condition that tests the value, or add the entry to the data that it writes";

/** Whether a value has no text of its own, so that a directive may make it anything. */
function hasNoOwnText(view: TemplateView, node: number): boolean {
  const { outline, template, text } = view;
  if (node === NO_NODE || outline.kind(node) === Kind.Empty) return true;
  if (view.filledOrEmptied.includes(node)) return !outline.isCollection(node);
  if (outline.kind(node) !== Kind.Plain) return false;
  const [first] = startingIn(template.actions, outline.start(node), outline.end(node));
  return first?.from === outline.start(node) && writesLines(text, first) && outputColumn(text, first) !== undefined;
}

function takesLinesAt(view: TemplateView, node: number, column: number | undefined): boolean {
  const { outline } = view;
  if (node === NO_NODE) return true;
  if (outline.isBlock(node)) return column === undefined || column === outline.column(node);
  // A list may stand at the column of its key.
  const mayBeLevel = outline.keyOf(node) >= 0 && hasNoOwnText(view, node);
  const isDeepEnough = column === undefined || column >= outline.outerColumn(node) + (mayBeLevel ? 0 : 1);
  return isDeepEnough && (hasNoOwnText(view, node) || outline.kind(node) === Kind.BlockScalar);
}

/**
 * The values that a directive may continue, the innermost last. None is further out than the collection of the next
 * entry.
 */
function valuesInReach(view: TemplateView, writer: Action): number[] {
  if (view.bracketsAround(writer.from) !== undefined) return [];
  const open = view.openAt(writer.from);
  const goesOn = (node: number): boolean => view.membersBefore(node, writer.from) < view.children(node).length;
  const column = outputColumn(view.text, writer);
  return open.slice(Math.max(open.findLastIndex(goesOn), 0)).filter((node) => takesLinesAt(view, node, column));
}

/** Whether a directive, or a condition around it, has a name such as `extraPorts` for the list `ports`. */
function isNamedAfter({ outline, structure, text }: TemplateView, list: number, writer: Action): boolean {
  const key = outline.keyOf(list);
  const heads = structure.innerBlockAt(list, writer.from)?.heads ?? [];
  const words = [...heads, writer].map((action) => codeOf(text, action)).join(" ");
  return key >= 0 && words.toLowerCase().includes(outline.keyText(key).toLowerCase().replace(/s$/, ""));
}

/**
 * Narrows `valuesInReach` down. A list may have the column of the map around it, so lines at that column may be meant
 * for either. The inner value wins if it has no text of its own, or if the directive is named after it.
 */
function continuedValues(view: TemplateView, writer: Action): number[] {
  const values = valuesInReach(view, writer);
  const innermost = values.at(-1);
  if (innermost === undefined || values.length === 1 || outputColumn(view.text, writer) === undefined) return values;
  return hasNoOwnText(view, innermost) || isNamedAfter(view, innermost, writer) ? [innermost] : values;
}

const isBlockScalar = ({ outline }: TemplateView, node: number): boolean =>
  node !== NO_NODE && outline.kind(node) === Kind.BlockScalar;

/** Whether lines that continued the value at `old` mean the same when they continue the one at `node`. */
function isAlike(before: TemplateView, old: number, after: TemplateView, node: number): boolean {
  const [wasText, isText] = [isBlockScalar(before, old), isBlockScalar(after, node)];
  if (wasText || isText) return wasText === isText && before.outline.slice(old) === after.outline.slice(node);
  return (
    hasNoOwnText(before, old) || hasNoOwnText(after, node) || before.outline.kind(old) === after.outline.kind(node)
  );
}

/** Whether `value` has a member that is rendered whenever the directive is. */
function hasSureSibling(view: TemplateView, value: number, writer: Action): boolean {
  return view.children(value).some((child) => {
    const branch = view.structure.branchAt(view.outline.memberStart(child));
    return !branch || covers(branch, writer.from);
  });
}

/**
 * Whether a directive indents its own first line while there may be spaces before it already, so that the two add up.
 * Jinja's `indent(2)` does not indent the first line.
 */
function isPushedAside(view: TemplateView, writer: Action): boolean {
  const { text } = view;
  const indentsItself = outputColumn(text, writer) === undefined || /\bindent \d/.test(codeOf(text, writer));
  if (!indentsItself || writesBreakFirst(text, writer)) return false;
  const { arrivals = [] } = view.seams(MARKS_ONLY).find(({ action }) => action?.from === writer.from) ?? {};
  return arrivals.some(({ startsLine, spaces }) => startsLine && spaces > 0);
}

function hazardOf(
  before: TemplateView,
  old: Action,
  after: TemplateView,
  writer: Action,
  origins: Origins,
): string | undefined {
  const possible = valuesInReach(after, writer);
  for (const oldValue of continuedValues(before, old)) {
    const value = possible.find((node) => origins(node) === oldValue);
    if (value === undefined || !isAlike(before, oldValue, after, value)) return CUT_OFF;
    const isFirst = before.children(oldValue).length === 0 && after.children(value).length > 0;
    if (isFirst && value !== after.outline.root && outputColumn(after.text, writer) === undefined)
      return COLUMN_UNKNOWN;
    const isCrowded = hasSureSibling(after, value, writer) && !hasSureSibling(before, oldValue, old);
    if (isCrowded && isPushedAside(after, writer)) return PUSHED_ASIDE;
    if (isCrowded && mayWriteEmptyValue(after.text, writer, after.template.blocks)) return MAY_BE_EMPTY;
    const last = after.children(value).at(-1);
    const isAppended = last !== undefined && !after.outline.isMap(value) && origins(last) === undefined;
    if (isAppended && after.outline.memberStart(last) < writer.from) return COMES_LATER;
  }
  return undefined;
}

/**
 * The first directive whose output no longer fits the value that it continued. Both views must have the same
 * directives.
 */
export function disturbedContinuation(before: TemplateView, after: TemplateView, origins: Origins): Hazard | undefined {
  const { from, to } = before.outline;
  for (const [index, old] of before.directives.entries()) {
    if (old.from < from || old.from >= to || !before.template.blocks.writes(old)) continue;
    const writer = after.directives[index] as Action;
    const message = hazardOf(before, old, after, writer, origins);
    if (message) return { offset: writer.from, message };
  }
  return undefined;
}
