import { EDITING } from "../arguments/options.js";
import { readPathArgument } from "../arguments/path-argument.js";
import type { Command } from "../command.js";
import { editDocuments } from "../editing/edit-documents.js";
import { deleting } from "../editing/path-edits.js";

export const deleteCommand: Command = {
  parameters: ["PATH"],
  summary: "remove an entry or item with its comments",
  options: ["if-exists", "keep-comments", ...EDITING],
  examples: ["delete scripts.pretest -i package.json", "delete 'env[name=DEBUG]' --if-exists -i app.yaml"],
  async run(invocation) {
    const path = readPathArgument(invocation.args[0] as string);
    return editDocuments(invocation, [deleting(path, invocation.options)]);
  },
};
