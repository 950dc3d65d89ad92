import { noteOf } from "../../model/provenance/note.js";
import { originOf } from "../../model/provenance/provenance.js";
import type { JsonLink } from "../../model/values/json-hash.js";
import type { JsonMap } from "../../model/values/json-map.js";
import { NO_NODE } from "../../model/values/slot.js";
import type { Outline } from "../../parse/outline.js";

/** The first of the entries in conditions or loops that end a map. The writer puts a new key before them. */
export function firstOfConditionalEnd(map: JsonMap): JsonLink | undefined {
  const origin = originOf(map);
  const structure = (origin?.source as Outline | undefined)?.structure;
  if (!origin || !structure) return undefined;
  let first: JsonLink | undefined;
  for (const link of map.hash.links()) {
    const isConditional =
      link.node === NO_NODE
        ? first !== undefined && noteOf(link).joinsNext !== undefined
        : !structure.isUnconditional(link.node, origin.node);
    first = isConditional ? (first ?? link) : undefined;
  }
  return first;
}
