import { editDocuments } from "../change-files.js";
import type { Command } from "../command.js";
import { EDITING } from "../options.js";

export const rename: Command = {
  parameters: ["PATH", "KEY"],
  summary: "give an entry another key",
  options: EDITING,
  examples: ["rename services.db postgres -i compose.yaml"],
  run(invocation) {
    const [path = "", key = ""] = invocation.args;
    return editDocuments(invocation, (doc, options) => doc.rename(path, key, options));
  },
};
