/** The habits of a YAML text in block collections. */
import { skipSpaces } from "../../parse/lines.js";
import { Kind } from "../../parse/nodes.js";
import type { YamlOutline } from "../../parse/yaml/outline.js";
import { perHabits, sampleNodes } from "../habits.js";

export interface BlockStyle {
  /** How much deeper a map is than its key. */
  readonly step: number;
  /** How much deeper a dash is than its key; 0 when they are level. */
  readonly dashStep: number;
}

function commonest(numbers: readonly number[]): number | undefined {
  const counts = new Map<number, number>();
  for (const number of numbers) counts.set(number, (counts.get(number) ?? 0) + 1);
  return [...counts].sort(([, a], [, b]) => b - a)[0]?.[0];
}

function readBlockStyle(outline: YamlOutline): BlockStyle {
  const underKeys = sampleNodes(outline).filter((node) => outline.isBlock(node) && outline.keyOf(node) >= 0);
  const stepOf = (kind: Kind): number | undefined =>
    commonest(
      underKeys
        .filter((node) => outline.kind(node) === kind)
        .map((node) => outline.column(node) - outline.outerColumn(node)),
    );
  const dashStep = stepOf(Kind.BlockArray);
  const step = stepOf(Kind.BlockMap) || dashStep || 2;
  return { step, dashStep: dashStep ?? step };
}

export const blockStyleOf: (outline: YamlOutline) => BlockStyle = /* @__PURE__ */ perHabits(readBlockStyle);

/** The spaces between the dash of a parsed item and its value. */
export function spaceAfterDash(outline: YamlOutline, item: number | undefined): string {
  if (item === undefined) return " ";
  const dashEnd = outline.indicatorEnd(item);
  const space = outline.text.slice(dashEnd, skipSpaces(outline.text, dashEnd));
  return dashEnd + space.length === outline.outerStart(item) && /^ +$/.test(space) ? space : " ";
}
