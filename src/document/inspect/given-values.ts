/** Values that are about to be given to an edit. */
import type { PathStep } from "../../base/path.js";
import { AS_VALUES, isSame } from "../../model/provenance/matching/sameness.js";
import { bareCopy } from "../../model/provenance/slots/tag-and-spelling.js";
import { toSlot } from "../../model/values/conversion/to-value.js";
import { sitesIn } from "../../model/values/sites.js";
import { unheld } from "../../model/values/slot.js";
import type { JsonInput, JsonValue } from "../../model/values/types.js";
import type { Document } from "../document.js";
import { matchesText } from "./scalar-text.js";

/**
 * A copy of a document's value that takes the layout of the text it is put into. Numbers inside keep their spelling.
 */
export const valueWithoutLayout = (doc: Document): JsonValue => bareCopy(doc.tree.root.site).value;

/** Whether `list` has an item that is the same as `value`, or else a scalar that `text` names. `path` is for errors. */
export function hasItem(list: JsonValue[], path: readonly PathStep[], value: JsonInput, text?: string): boolean {
  const item = unheld(toSlot(value, path, "lend"));
  return sitesIn(list).some((site) => isSame(site, item, AS_VALUES) || (text !== undefined && matchesText(site, text)));
}
