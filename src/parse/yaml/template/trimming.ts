/** The white space that an action eats on either side. */
import { indentBefore, lineEnd, skipSpaces } from "../../lines.js";
import type { Action } from "./roles.js";

/** The options of an engine that make its statements eat white space without any mark. A file does not show them. */
export interface TrimOptions {
  /** Jinja's `trim_blocks`, which Ansible turns on. */
  readonly trimsBlocks: boolean;
  /**
   * Jinja's `lstrip_blocks`. Erubi, the ERB of Rails, acts as both options do, on a statement that is alone on its
   * line.
   */
  readonly stripsBlocks: boolean;
}

/** Only marks such as the dash in `{{-` eat white space. */
export const MARKS_ONLY: TrimOptions = { trimsBlocks: false, stripsBlocks: false };

const ALL_TRIM_OPTIONS: readonly TrimOptions[] = [
  MARKS_ONLY,
  { trimsBlocks: true, stripsBlocks: false },
  { trimsBlocks: false, stripsBlocks: true },
  { trimsBlocks: true, stripsBlocks: true },
];

/** The options that an engine for these actions may have been given. Only Jinja and ERB have any. */
export function trimOptionsFor(actions: readonly Action[]): readonly TrimOptions[] {
  return actions.some(({ language }) => language === "jinja" || language === "erb") ? ALL_TRIM_OPTIONS : [MARKS_ONLY];
}

/** How much white space is eaten. `line` is the indentation before the action, or the one line break after it. */
export type Eaten = "nothing" | "line" | "all";

const hasMarks = ({ language }: Action): boolean => language !== "maven" && language !== "ytt";

function isDroppedByErubi(text: string, { from, to }: Action, { trimsBlocks, stripsBlocks }: TrimOptions): boolean {
  if (!trimsBlocks || !stripsBlocks || text[from + 2] === "=") return false;
  return indentBefore(text, from) !== undefined && skipSpaces(text, to) === lineEnd(text, to);
}

function eaten(text: string, action: Action, side: "before" | "after", options: TrimOptions): Eaten {
  if (!hasMarks(action)) return "nothing";
  const mark = text[side === "before" ? action.from + 2 : action.to - 3];
  if (action.language === "erb") return mark === "-" || isDroppedByErubi(text, action, options) ? "line" : "nothing";
  if (mark === "-" || mark === "~") return "all";
  const isTurnedOn = side === "before" ? options.stripsBlocks : options.trimsBlocks;
  return action.language === "jinja" && isTurnedOn && mark !== "+" ? "line" : "nothing";
}

export const eatenBefore = (text: string, action: Action, options = MARKS_ONLY): Eaten =>
  eaten(text, action, "before", options);

export const eatenAfter = (text: string, action: Action, options = MARKS_ONLY): Eaten =>
  eaten(text, action, "after", options);
