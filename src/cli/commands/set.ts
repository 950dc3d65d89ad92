import { EDITING } from "../arguments/options.js";
import { readPathArgument } from "../arguments/path-argument.js";
import { readValueArgument, TYPING } from "../arguments/value-argument.js";
import type { Command } from "../command.js";
import { editDocuments } from "../editing/edit-documents.js";
import { setting } from "../editing/path-edits.js";

export const set: Command = {
  parameters: ["PATH", "VALUE"],
  summary: "replace or add a value; it stays a string if the old one is, else it is JSON if it can be",
  options: [...TYPING, "before", "after", "sorted", "comment", "create", ...EDITING],
  examples: [
    "set image.tag 1.10 -i values.yaml",
    "set '..containers[name=app].image' app:2 --where kind=Deployment -i all.yaml",
    `set scripts '{"test": "vitest"}' --after version --diff package.json`,
    "set dependencies.zod ^4.0.0 --sorted -i package.json",
    "set image.tag 1.10 --comment 'pinned for the old API' -i values.yaml",
    "set tls.cert --from-file cert.pem -i values.yaml",
  ],
  async run(invocation) {
    const path = readPathArgument(invocation.args[0] as string);
    return editDocuments(invocation, [setting(path, await readValueArgument(invocation), invocation.options)]);
  },
};
