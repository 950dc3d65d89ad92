import { editDocuments } from "../change-files.js";
import type { Command } from "../command.js";
import { EDITING } from "../options.js";

export const move: Command = {
  parameters: ["FROM", "TO"],
  summary: "move a value with its comments",
  options: EDITING,
  examples: ["move dependencies.vite devDependencies.vite -i package.json"],
  run(invocation) {
    const [from = "", to = ""] = invocation.args;
    return editDocuments(invocation, (doc, options) => doc.move(from, to, options));
  },
};
