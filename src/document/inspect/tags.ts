import { tagOf } from "../../model/provenance/meaning.js";
import { isRedundant } from "../../model/provenance/tags.js";
import { sitesIn } from "../../model/values/sites.js";
import type { Held } from "../../model/values/slot.js";
import { isContainer } from "../../model/values/types.js";

/** Whether a value has, at any depth, a YAML tag that JSON would lose. */
export function hasTags(held: Held): boolean {
  const tag = tagOf(held);
  const { value } = held.slot;
  return (tag ? !isRedundant(tag) : false) || (isContainer(value) && sitesIn(value).some(hasTags));
}
