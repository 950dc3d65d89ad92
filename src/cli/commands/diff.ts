import { exactDiff } from "../../api/diff.js";
import { createStringify } from "../../api/stringify.js";
import type { Document } from "../../document/document.js";
import { refuseYaml } from "../../document/refuse-yaml.js";
import { type Command, Exit } from "../command.js";
import { documentsOf, onlyDocument } from "../documents.js";
import { readInput } from "../input.js";
import { READING, usageError } from "../options.js";
import { print } from "../terminal.js";

export const diff: Command = {
  parameters: ["OLD"],
  rest: "NEW",
  summary: "print the JSON Patch that turns one file into another, in any formats",
  options: [...READING, "doc", "check"],
  examples: ["diff staging.yaml production.yaml"],
  async run({ args: [old = ""], files: [now = "-", ...others], options }) {
    if (others.length > 0 || (old === "-" && now === "-")) throw usageError("diff compares exactly two files");
    const read = async (file: string): Promise<Document> =>
      onlyDocument(await documentsOf(await readInput(file, options)), options);
    const before = await read(old);
    const operations = exactDiff(before, await read(now));
    if (options.check) return operations.length > 0 ? Exit.No : Exit.Success;
    const maxDepth = before.tree.outline.settings.maxDepth + 2;
    print(`${createStringify(refuseYaml)(operations, { indent: 2, maxDepth })}\n`);
    return Exit.Success;
  },
};
