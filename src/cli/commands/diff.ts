import { diff as diffOf } from "../../api/diff.js";
import { createStringify } from "../../api/stringify.js";
import type { Document } from "../../document/document.js";
import { involvesTag, withExactNumbers } from "../../document/inspect/patch-values.js";
import { refuseYaml } from "../../document/refuse-yaml.js";
import { DocumentFilter } from "../arguments/document-filter.js";
import { CHOOSING, type Options, READING, usageError } from "../arguments/options.js";
import { type Command, Exit } from "../command.js";
import { readInput } from "../io/input.js";
import { documentsOf, refuseSeveral } from "../io/load-documents.js";
import { print, warn } from "../io/terminal.js";

async function readOne(file: string, options: Options): Promise<Document> {
  const filter = DocumentFilter.of(options);
  const docs = documentsOf(await readInput(file, options));
  const chosen = filter.amongOrFirst(docs);
  filter.finish();
  refuseSeveral(chosen, docs.length, "pick one with --doc N, counting from 0, or with --where PATH=VALUE");
  return chosen[0] ?? docs[0];
}

export const diff: Command = {
  parameters: ["OLD"],
  rest: "NEW",
  summary: "print the JSON Patch that turns one file into another, in any formats",
  options: ["check", ...CHOOSING, ...READING],
  ownHelp: {
    check: { text: "print nothing; exit with 1 if the files differ" },
    doc: { text: "the document of each YAML stream or JSON Lines, from 0" },
  },
  examples: ["diff staging.yaml production.yaml"],
  async run({ args: [old = ""], files: [now = "-", ...others], options }) {
    if (others.length > 0 || (old === "-" && now === "-")) throw usageError("diff compares exactly two files");
    const before = await readOne(old, options);
    const operations = diffOf(before, await readOne(now, options));
    if (options.check) return operations.length > 0 ? Exit.No : Exit.Success;
    const tagged = operations.find((operation) => involvesTag(operation, before));
    if (tagged) warn(`a JSON Patch cannot show YAML tags, such as at ${tagged.path || "the root"}`);
    // The list of operations and each operation add a level around the values.
    const maxDepth = before.tree.outline.settings.maxDepth + 2;
    print(`${createStringify(refuseYaml)(operations.map(withExactNumbers), { indent: 2, maxDepth })}\n`);
    return Exit.Success;
  },
};
