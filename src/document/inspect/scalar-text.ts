/** Scalars as text. What the command's `get` prints is also what `--where` and `[key=value]` compare with. */

import { isNumeric } from "../../base/numeric.js";
import { writtenAt } from "../../model/provenance/slots/tag-and-spelling.js";
import type { Site } from "../../model/values/slot.js";
import { isContainer } from "../../model/values/types.js";

function spelling(site: Site): string | undefined {
  const written = writtenAt(site);
  return written?.source.slice(written.node);
}

/** A string without its quotes, a number as it is written (`1.10`), and any other scalar as JSON has it. */
export function scalarText(site: Site): string {
  const { value } = site.slot;
  return (isNumeric(value) ? spelling(site) : undefined) ?? String(value);
}

/** Whether `text` names the scalar at `site`. A boolean or null matches its spelling too: `True` as well as `true`. */
export function matchesText(site: Site | undefined, text: string): boolean {
  if (!site || isContainer(site.slot.value)) return false;
  return scalarText(site) === text || (typeof site.slot.value !== "string" && spelling(site) === text);
}
