import { editDocuments } from "../change-files.js";
import type { Command } from "../command.js";
import { changing } from "../edits.js";
import { EDITING } from "../options.js";
import { readPathArgument } from "../path-argument.js";

export const rename: Command = {
  parameters: ["PATH", "KEY"],
  summary: "give an entry another key",
  options: EDITING,
  examples: ["rename services.db postgres -i compose.yaml"],
  async run(invocation) {
    const [given = "", key = ""] = invocation.args;
    const path = await readPathArgument(given);
    return editDocuments(invocation, [
      changing(path, "entry", (doc, steps, options) => doc.rename(steps, key, options)),
    ]);
  },
};
