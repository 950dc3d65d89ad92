/** From violations to diagnostics with a place in the text. */
import type { Diagnostic } from "../../base/errors.js";
import { type PathStep, parsePointer, showPath } from "../../base/path.js";
import type { Document } from "../../document/document.js";
import { type Range, rangeNear } from "../../document/positions.js";
import { placeOf } from "../../model/provenance/slots/note.js";
import { exactSteps } from "../../model/values/sites.js";
import { Kind } from "../../parse/nodes.js";
import { keyAtFault, type Violation } from "./violation.js";
import { complaintOf, suggestionOf } from "./wording.js";

/**
 * Where a missing key is reported: the opening brace or the first key of the map at `path`. For a map that an edit
 * added, it is that of the nearest one around it which the input text has.
 */
function firstTokenNear(doc: Document, path: readonly PathStep[]): Range {
  const { tree } = doc;
  const range = rangeNear(tree, path);
  const { outline } = tree;
  const site = doc.locate(path) && tree.find(path);
  const node = site && placeOf(site)?.node;
  if (node === undefined) return path.length > 0 ? firstTokenNear(doc, path.slice(0, -1)) : range;
  if (!outline.isMap(node)) return range;
  const end = outline.kind(node) === Kind.Map ? outline.start(node) + 1 : outline.end(node + 1);
  return { start: range.start, end: outline.source.position(end) };
}

export function diagnose(doc: Document, violations: readonly Violation[]): Diagnostic[] {
  const diagnostics: Diagnostic[] = [];
  const told = new Set<string>();
  for (const violation of violations) {
    const key = keyAtFault(violation);
    const path = exactSteps(doc.root, parsePointer(violation.pointer));
    if (key !== undefined) path.push(key);
    const range =
      violation.kind === "missing key" ? firstTokenNear(doc, path) : rangeNear(doc.tree, path, key !== undefined);
    const suggestion = suggestionOf(violation);
    const complaint = complaintOf(violation, suggestion);
    if (doc.tree.outline.hasAnchors && doc.locate(path)) {
      // A mistake inside an anchored value is met again through each alias.
      const telling = `${range.start.offset} ${range.end.offset} ${complaint}`;
      if (told.has(telling)) continue;
      told.add(telling);
    }
    const message = `${showPath(path)} ${complaint}`;
    diagnostics.push({
      code: "SCHEMA_VIOLATION",
      severity: "error",
      message,
      path,
      position: range.start,
      range,
      keyword: violation.keyword,
      ...(suggestion !== undefined && { suggestion }),
    });
  }
  return diagnostics.sort((a, b) => a.position.offset - b.position.offset);
}
