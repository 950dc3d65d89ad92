import { noteOf } from "../../model/provenance/note.js";
import { originOf } from "../../model/provenance/provenance.js";
import type { JsonLink } from "../../model/values/json-hash.js";
import type { JsonMap } from "../../model/values/json-map.js";
import { NO_NODE } from "../../model/values/slot.js";
import type { Outline } from "../../parse/outline.js";

/** The entries of a map that stand in a condition or loop. A new one that was placed by name is where its neighbour is. */
export function conditionalEntries(map: JsonMap): Set<JsonLink> {
  const conditional = new Set<JsonLink>();
  const origin = originOf(map);
  const structure = (origin?.source as Outline | undefined)?.structure;
  if (!origin || !structure) return conditional;
  let isInside = false;
  let joiningNext: JsonLink[] = [];
  for (const link of map.hash.links()) {
    const { joinsNext } = noteOf(link);
    if (link.node !== NO_NODE) {
      isInside = !structure.isUnconditional(link.node, origin.node);
      if (isInside) for (const entry of [...joiningNext, link]) conditional.add(entry);
      joiningNext = [];
    } else if (joinsNext || joiningNext.length > 0) joiningNext.push(link);
    else if (isInside && joinsNext === false) conditional.add(link);
  }
  return conditional;
}
