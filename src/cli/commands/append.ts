import { EDITING } from "../arguments/options.js";
import { readPathArgument } from "../arguments/path-argument.js";
import { readValueArgument, TYPING } from "../arguments/value-argument.js";
import type { Command } from "../command.js";
import { editDocuments } from "../editing/edit-documents.js";
import { appending } from "../editing/path-edits.js";

export const append: Command = {
  parameters: ["PATH", "VALUE"],
  summary: "add an item to a list, which is created if it is missing",
  options: ["unique", ...TYPING, "create", ...EDITING],
  examples: ["append resources ingress.yaml --unique -i kustomization.yaml"],
  async run(invocation) {
    const path = readPathArgument(invocation.args[0] as string);
    return editDocuments(invocation, [appending(path, await readValueArgument(invocation), invocation.options)]);
  },
};
