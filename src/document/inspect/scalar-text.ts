/** Scalars as text: what `get` prints is what `--where` and `[key=value]` compare with. */
import { writtenAt } from "../../model/provenance/meaning.js";
import type { Site } from "../../model/values/slot.js";
import { isContainer } from "../../model/values/types.js";

function spelling(site: Site): string | undefined {
  const written = writtenAt(site);
  return written?.source.slice(written.node);
}

/** A string bare, and a number as it is written. */
export function scalarText(site: Site): string {
  const { value } = site.slot;
  return (typeof value === "number" || typeof value === "bigint" ? spelling(site) : undefined) ?? String(value);
}

/** `True` and `~` also go by the way they are written. */
export function matchesText(site: Site | undefined, text: string): boolean {
  if (!site || isContainer(site.slot.value)) return false;
  return scalarText(site) === text || (typeof site.slot.value !== "string" && spelling(site) === text);
}
