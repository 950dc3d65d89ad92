import { tagOf } from "../../model/provenance/slots/tag-and-spelling.js";
import { isRedundant } from "../../model/provenance/slots/tag-rules.js";
import { sitesIn } from "../../model/values/sites.js";
import type { Held } from "../../model/values/slot.js";
import { isContainer } from "../../model/values/types.js";
import type { Document } from "../document.js";

/** Whether a value has, at any depth, a YAML tag that JSON would lose. */
export function valueHasTags(held: Held): boolean {
  const tag = tagOf(held);
  if (tag && !isRedundant(tag)) return true;
  const { value } = held.slot;
  return isContainer(value) && sitesIn(value).some(valueHasTags);
}

export const documentHasTags = (doc: Document): boolean => valueHasTags(doc.tree.root.site);
