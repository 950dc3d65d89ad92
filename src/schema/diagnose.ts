/** From violations to diagnostics with a place in the text. */
import type { Diagnostic } from "../base/errors.js";
import { type PathStep, parsePointer, showPath } from "../base/path.js";
import type { Document } from "../document/document.js";
import { rangeNear } from "../document/positions.js";
import { valueAt } from "../model/values/sites.js";
import type { JsonValue } from "../model/values/types.js";
import { keyAtFault, type Violation } from "./violation.js";
import { complaintOf } from "./wording.js";

function typedPath(root: JsonValue, pointer: string): PathStep[] {
  const path: PathStep[] = [];
  let value: JsonValue | undefined = root;
  for (const step of parsePointer(pointer)) {
    path.push(Array.isArray(value) ? Number(step) : step);
    value = value === undefined ? undefined : valueAt(value, [step]);
  }
  return path;
}

export function diagnose(doc: Document, violations: readonly Violation[]): Diagnostic[] {
  const diagnostics: Diagnostic[] = [];
  const told = new Set<string>();
  for (const violation of violations) {
    const key = keyAtFault(violation);
    const path = typedPath(doc.root, violation.pointer);
    if (key !== undefined) path.push(key);
    const range = rangeNear(doc.tree, path, key !== undefined);
    const complaint = complaintOf(violation);
    if (doc.tree.outline.hasAnchors && doc.locate(path)) {
      // A mistake inside an anchored value is met again through each alias.
      const telling = `${range.start.offset} ${range.end.offset} ${complaint}`;
      if (told.has(telling)) continue;
      told.add(telling);
    }
    const message = `${showPath(path)} ${complaint}`;
    diagnostics.push({ code: "SCHEMA_VIOLATION", severity: "error", message, path, position: range.start, range });
  }
  return diagnostics.sort((a, b) => a.position.offset - b.position.offset);
}
