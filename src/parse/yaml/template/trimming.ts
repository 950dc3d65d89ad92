/** The white space that an action eats on either side. */
import { indentBefore, lineEnd, skipSpaces } from "../../lines.js";
import type { Action } from "./roles.js";

/** The options of an engine that make its statements eat white space without any mark. A file does not show them. */
export interface Setting {
  /** Jinja's `trim_blocks`, which Ansible turns on. */
  readonly trimsBlocks: boolean;
  /** Jinja's `lstrip_blocks`. Erubi, the ERB of Rails, does both to a statement that is alone on its line. */
  readonly stripsBlocks: boolean;
}

export const MARKS_ONLY: Setting = { trimsBlocks: false, stripsBlocks: false };

const ALL_SETTINGS: readonly Setting[] = [
  MARKS_ONLY,
  { trimsBlocks: true, stripsBlocks: false },
  { trimsBlocks: false, stripsBlocks: true },
  { trimsBlocks: true, stripsBlocks: true },
];

/** The settings under which these actions may eat differently. */
export function settingsFor(actions: readonly Action[]): readonly Setting[] {
  return actions.some(({ language }) => language === "jinja" || language === "erb") ? ALL_SETTINGS : [MARKS_ONLY];
}

/** `line` is what the action's own line has: the indentation before it, or the line break after it. */
export type Eaten = "nothing" | "line" | "all";

const hasMarks = ({ language }: Action): boolean => language !== "maven" && language !== "ytt";

function isDroppedByErubi(text: string, { from, to }: Action, { trimsBlocks, stripsBlocks }: Setting): boolean {
  if (!trimsBlocks || !stripsBlocks || text[from + 2] === "=") return false;
  return indentBefore(text, from) !== undefined && skipSpaces(text, to) === lineEnd(text, to);
}

function eaten(text: string, action: Action, mark: string | undefined, setting: Setting, option: boolean): Eaten {
  if (!hasMarks(action)) return "nothing";
  if (action.language === "erb") return mark === "-" || isDroppedByErubi(text, action, setting) ? "line" : "nothing";
  if (mark === "-" || mark === "~") return "all";
  return action.language === "jinja" && option && mark !== "+" ? "line" : "nothing";
}

export const eatenBefore = (text: string, action: Action, setting: Setting): Eaten =>
  eaten(text, action, text[action.from + 2], setting, setting.stripsBlocks);

export const eatenAfter = (text: string, action: Action, setting: Setting): Eaten =>
  eaten(text, action, text[action.to - 3], setting, setting.trimsBlocks);
