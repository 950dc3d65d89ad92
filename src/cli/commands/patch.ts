import { editDocuments } from "../change-files.js";
import type { Command } from "../command.js";
import { readArgument } from "../documents.js";
import { CHOOSING, OUTPUT, READING, usageError } from "../options.js";

export const patch: Command = {
  parameters: ["PATCH"],
  summary: "apply a JSON Patch (an array) or a merge patch (an object), given as JSON or a file",
  options: ["create", ...OUTPUT, ...CHOOSING, ...READING],
  examples: ["patch changes.json -i deployment.yaml", `patch '{"private": true}' package.json`],
  async run(invocation) {
    const given = await readArgument(invocation.args[0] as string);
    const { root } = given;
    if (!given.isEmpty && (typeof root !== "object" || root === null))
      throw usageError("PATCH must hold an array of operations or an object to merge");
    return editDocuments(invocation, [(doc) => (Array.isArray(root) ? doc.patch(given) : doc.mergePatch(given))]);
  },
};
