import { EDITING } from "../arguments/options.js";
import { readPathArgument } from "../arguments/path-argument.js";
import type { Command } from "../command.js";
import { editDocuments } from "../editing/edit-documents.js";
import { changing } from "../editing/path-edits.js";

export const rename: Command = {
  parameters: ["PATH", "KEY"],
  summary: "give an entry another key",
  options: EDITING,
  examples: ["rename services.db postgres -i compose.yaml"],
  async run(invocation) {
    const [given = "", key = ""] = invocation.args;
    const path = readPathArgument(given);
    return editDocuments(invocation, [
      changing(path, "entry", (doc, steps, options) => doc.rename(steps, key, options)),
    ]);
  },
};
