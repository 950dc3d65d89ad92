import type { Steps } from "../../base/path.js";
import { keepComments, removeSlot, setContent, settledItems } from "../../model/provenance/editing/changes.js";
import { contentOf } from "../../model/provenance/slots/container-content.js";
import type { Document } from "../document.js";
import { descendToMember } from "./descend.js";
import { inMapAt } from "./landing.js";
import type { DeleteOptions } from "./options.js";

/**
 * Removes the entries and items at distinct paths, with one pass over each array. All paths refer to the document as it
 * is now. Call it in a run of the document's journal.
 */
export function deleteMany(doc: Document, paths: readonly Steps[], options: DeleteOptions): void {
  const { root, outline } = doc.tree;
  const members = paths.map((path) => ({ path, site: descendToMember(root, path, options, "deleted") }));
  const leaving = new Set(members.map(({ site }) => site.slot));
  for (const { path, site } of members) {
    if (options.keepComments) keepComments(site, root.journal);
    if (!Array.isArray(site.holder)) inMapAt(path.slice(0, -1), () => removeSlot(site, root.journal));
  }
  for (const holder of new Set(members.map(({ site }) => site.holder))) {
    if (!Array.isArray(holder)) continue;
    settledItems(holder, undefined, root.journal);
    const staying = contentOf(holder).filter(({ slot }) => !leaving.has(slot));
    setContent(holder, staying, root.journal);
  }
  // Only writing shows whether an edit touches a broken part of the text.
  if (outline.faults.length > 0) doc.write();
}
