import { EDITING } from "../arguments/options.js";
import { readPathArgument } from "../arguments/path-argument.js";
import { readValueArgument, TYPING } from "../arguments/value-argument.js";
import type { Command } from "../command.js";
import { editDocuments } from "../editing/edit-documents.js";
import { inserting } from "../editing/inserting.js";

export const insert: Command = {
  parameters: ["PATH", "VALUE"],
  summary: "add an item before the one at PATH, or a key that is not there yet",
  options: [...TYPING, "create", ...EDITING],
  examples: [
    "insert 'args[0]' serve -i app.yaml",
    `insert 'jobs.test.steps[name=Build]' '{"run": "npm ci"}' -i ci.yml`,
  ],
  async run(invocation) {
    const path = readPathArgument(invocation.args[0] as string);
    return editDocuments(invocation, [inserting(path, await readValueArgument(invocation))]);
  },
};
