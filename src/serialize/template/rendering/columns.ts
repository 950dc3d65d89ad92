/**
 * Entries that trimming moves to another column. Under `trim_blocks` the indentation of a statement is added to that
 * of the next line, so `a` is rendered at column 4, and a new key before the `if` would be at column 2.
 *
 *     box:
 *       {% if a %}
 *       a: 1
 *       {% endif %}
 */
import { indentBefore } from "../../../parse/lines.js";
import { NO_NODE } from "../../../parse/nodes.js";
import type { BlockBranch } from "../../../parse/yaml/template/blocks.js";
import { statedIndent } from "../../../parse/yaml/template/roles.js";
import type { TrimOptions } from "../../../parse/yaml/template/trimming.js";
import type { Hazard, Origins, TemplateView } from "./template-view.js";

const OUT_OF_LINE =
  "The template trims white space here, so after the edit this entry would be rendered out of line with the others; " +
  "move the directive before it to the start of its line, or make the edit by hand";

/**
 * For each line that may be rendered out of its column, by the offset of its first text, the distances by which it may
 * move.
 */
function shiftedLines(view: TemplateView, options: TrimOptions): Map<number, number[]> {
  const shifts = new Map<number, number[]>();
  for (const { at, arrivals } of view.seams(options)) {
    const column = indentBefore(view.template.masked, at)?.length;
    if (column === undefined) continue;
    const distances = arrivals.filter(({ startsLine }) => startsLine).map(({ spaces }) => spaces - column);
    if (distances.some((distance) => distance !== 0)) shifts.set(at, [...new Set(distances)]);
  }
  return shifts;
}

interface ShiftedEntry {
  readonly node: number;
  readonly offset: number;
  readonly branch: BlockBranch | undefined;
  /** How far from its column it may be rendered. */
  readonly shifts: readonly number[];
}

export interface Misalignment extends ShiftedEntry {
  /** Whether it is out of line whenever it is rendered. */
  readonly isCertain: boolean;
  /**
   * How many of its shifts take it so far left that it leaves its parent, or so far right that it reaches its value's
   * later lines.
   */
  readonly outCount: number;
}

/** Gives a test of whether an entry can never be in line with some sibling that is rendered whenever the entry is. */
function clashesAmong(siblings: readonly ShiftedEntry[]): (entry: ShiftedEntry) => boolean {
  const byBranch = new Map<BlockBranch | undefined, Map<string, readonly number[]>>();
  for (const { branch, shifts } of siblings)
    byBranch.set(branch, (byBranch.get(branch) ?? new Map()).set(shifts.join(), shifts));
  return (entry) => {
    const isApart = (shifts: readonly number[]): boolean => !shifts.some((shift) => entry.shifts.includes(shift));
    for (let branch = entry.branch; ; branch = branch.outer) {
      if ([...(byBranch.get(branch)?.values() ?? [])].some(isApart)) return true;
      if (!branch) return false;
    }
  };
}

/**
 * The least indentation of the later lines of a scalar or a flow collection. They do not move along with its first
 * line.
 */
function laterLinesIndent({ outline }: TemplateView, node: number): number {
  const lines = outline.isBlock(node)
    ? []
    : outline
        .standardText(node)
        .split(/[\r\n]/)
        .slice(1);
  const indents = lines.map((line) => line.search(/\S/)).filter((indent) => indent >= 0);
  return indents.reduce((least, indent) => Math.min(least, indent), Number.POSITIVE_INFINITY);
}

/** The entries that may be rendered in another column than their siblings, or not to the right of their parent. */
export function misalignedEntries(view: TemplateView, options: TrimOptions): Misalignment[] {
  const { outline, template, structure } = view;
  const shifted = shiftedLines(view, options);
  const found: Misalignment[] = [];
  const visit = (holder: number, leastColumn: number, shiftsOfLine: readonly number[]): void => {
    const entries = view.children(holder).map((node): ShiftedEntry => {
      const offset = outline.memberStart(node);
      const startsLine = indentBefore(template.masked, offset) !== undefined;
      const shifts = shifted.get(offset) ?? (startsLine ? [0] : shiftsOfLine);
      return { node, offset, branch: structure.branchAt(offset), shifts };
    });
    const clashes = clashesAmong(entries);
    const isUneven = entries.some(({ shifts }) => shifts.length > 1);
    const own = outline.column(holder);
    const hasFixedLines = structure.writersIn(holder).some((writer) => statedIndent(view.text, writer) === own);
    for (const entry of entries) {
      const { node, shifts } = entry;
      const columns = shifts.map((shift) => own + shift);
      const isOut = (column: number): boolean =>
        column < leastColumn || (column > own && column >= laterLinesIndent(view, node));
      const outCount = columns.filter(isOut).length;
      const isCertain = clashes(entry) || outCount === columns.length;
      const isDoubtful = isUneven || (hasFixedLines && shifts[0] !== 0);
      if (isCertain || isDoubtful) found.push({ ...entry, isCertain, outCount });
      const mayBeLevel = outline.isMap(holder) && !outline.isMap(node);
      if (outline.isBlock(node)) visit(node, Math.min(...columns) + (mayBeLevel ? 0 : 1), shifts);
    }
  };
  if (shifted.size > 0 && outline.root !== NO_NODE && outline.isBlock(outline.root)) visit(outline.root, 0, [0]);
  return found;
}

export function newMisalignments(
  before: TemplateView,
  after: TemplateView,
  origins: Origins,
  options: TrimOptions,
): Hazard[] {
  const known = new Map(misalignedEntries(before, options).map((entry) => [entry.node, entry]));
  const isNew = ({ node, shifts, isCertain, outCount }: Misalignment): boolean => {
    const old = known.get(origins(node) ?? NO_NODE);
    if (!old) return true;
    const isWorse = (isCertain && !old.isCertain) || outCount > old.outCount;
    return isWorse || shifts.some((shift) => !old.shifts.includes(shift));
  };
  return misalignedEntries(after, options)
    .filter(isNew)
    .map(({ offset }) => ({ offset, message: OUT_OF_LINE }));
}
