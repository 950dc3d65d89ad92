import { type PathStep, showPath } from "../../base/path.js";
import type { Document } from "../../document/document.js";
import { isBlankValue } from "../../merge/overlay/layering.js";
import { sitesIn } from "../../model/values/sites.js";
import { isMap, type JsonValue } from "../../model/values/types.js";
import { CHOOSING, OUTPUT, READING, usageError } from "../arguments/options.js";
import type { Command } from "../command.js";
import { editDocuments } from "../editing/edit-documents.js";
import { readDocumentArgument } from "../io/load-documents.js";
import { warn } from "../io/terminal.js";

/** The paths of the values that a merge patch deletes with a key that has nothing after it. */
function deletedByBlanks(old: JsonValue | undefined, patch: JsonValue): PathStep[][] {
  if (!isMap(old) || !isMap(patch)) return [];
  return sitesIn(patch).flatMap((entry) => {
    const key = String(entry.step);
    if (isBlankValue(entry)) return old.has(key) ? [[key]] : [];
    return deletedByBlanks(old.get(key), entry.slot.value).map((path) => [key, ...path]);
  });
}

/** A key is often blank only because the lines below it are commented out. Each such key gets one warning. */
function mergePatchEdit(given: Document): (doc: Document) => void {
  const warned = new Set<string>();
  return (doc) => {
    const paths = deletedByBlanks(doc.root, given.root).map((path) => showPath(path));
    doc.mergePatch(given);
    for (const path of paths.filter((one) => !warned.has(one))) {
      warned.add(path);
      warn(`the blank key ${path} in the patch deletes it; ordoc merge would leave it alone`);
    }
  };
}

export const patch: Command = {
  parameters: ["PATCH"],
  summary: "apply a JSON Patch (an array) or a merge patch (an object), given as JSON or a file",
  options: ["create", ...OUTPUT, ...CHOOSING, ...READING],
  examples: ["patch changes.json -i deployment.yaml", `patch '{"private": true}' package.json`],
  async run(invocation) {
    const given = await readDocumentArgument(invocation.args[0] as string);
    const { root } = given;
    if (!given.isEmpty && (typeof root !== "object" || root === null))
      throw usageError("PATCH must hold an array of operations or an object to merge");
    return editDocuments(invocation, [Array.isArray(root) ? (doc) => doc.patch(given) : mergePatchEdit(given)]);
  },
};
