import { Line } from "../../broken/line.js";
import { openBracket } from "../../repair/repair.js";
import type { Obstacle } from "../../repair/search.js";
import type { ReadSettings } from "../../settings.js";
import { SourceText } from "../../source-text.js";
import { needsRepair } from "../faults.js";
import { type JsonOutline, readJson } from "../outline.js";
import { Misfits } from "./misfits.js";
import { repairsAround } from "./repairs.js";

/** Wording a fault takes about as long as reading this many characters. */
const FAULT_EFFORT = 200;

/**
 * The first fault that needs a repair, or an open bracket above it that is the likelier cause. With `mayEndEarly`, a
 * fault at the very end is no obstacle.
 */
export function probeJson(
  text: string,
  isSettled: (offset: number) => boolean,
  settings: ReadSettings,
  mayEndEarly: boolean,
): Obstacle | undefined {
  const outlines = readJson(new SourceText(text), settings);
  const faults = outlines.flatMap((outline) => outline.faults);
  const fault = faults.find((each) => needsRepair(each) && !isSettled(each.offset));
  if (!fault || (mayEndEarly && fault.offset === text.length)) return undefined;
  const misfits = new Misfits(outlines.at(-1) as JsonOutline);
  const offset = misfits.firstLeftOpen(new Line(text, fault.offset).from, isSettled) ?? fault.offset;
  const cause = offset === fault.offset ? fault : { ...openBracket(text[offset] === "[" ? "]" : "}"), offset };
  const effort = faults.length * FAULT_EFFORT;
  return { offset, effort, misfits: misfits.count, repairs: () => repairsAround(outlines, cause, misfits) };
}
