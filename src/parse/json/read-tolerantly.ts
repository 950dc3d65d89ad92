import type { ReadSettings } from "../settings.js";
import type { SourceText } from "../source-text.js";
import { needsRepair } from "./faults.js";
import { type JsonOutline, readJson } from "./outline.js";
import { readRepairedJson } from "./tolerant/read-repaired.js";

/** Reads JSON. With the `tolerant` setting, a broken line is repaired so that it does not spoil the lines around it. */
export function readJsonTolerantly(source: SourceText, settings: ReadSettings): JsonOutline[] {
  const outlines = readJson(source, settings);
  const isBroken = settings.tolerant && outlines.some(({ faults }) => faults.some(needsRepair));
  return isBroken ? readRepairedJson(source, settings, outlines) : outlines;
}
