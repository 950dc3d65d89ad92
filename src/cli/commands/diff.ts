import { diff as diffOf } from "../../api/diff.js";
import { createStringify } from "../../api/stringify.js";
import type { Document } from "../../document/document.js";
import { exactValues, type PatchOperation } from "../../document/edit/patch.js";
import { hasTags } from "../../document/inspect/tags.js";
import { refuseYaml } from "../../document/refuse-yaml.js";
import { spelledValue } from "../../model/provenance/meaning.js";
import { type Held, unheld } from "../../model/values/slot.js";
import type { JsonValue } from "../../model/values/types.js";
import { DocumentFilter } from "../arguments/document-filter.js";
import { CHOOSING, type Options, READING, usageError } from "../arguments/options.js";
import { type Command, Exit } from "../command.js";
import { readInput } from "../io/input.js";
import { documentsOf, refuseSeveral } from "../io/load-documents.js";
import { print, printNotice } from "../io/terminal.js";

const exactValueOf = (operation: object): Held | undefined => {
  const slot = exactValues.get(operation);
  return slot && unheld(slot);
};

function withExactNumbers(operation: object): object {
  const held = exactValueOf(operation);
  return held ? { ...operation, value: spelledValue(held) } : operation;
}

/** Whether an operation brings a tag, or is there only to take one away. */
function hidesTag(operation: PatchOperation<JsonValue>, before: Document): boolean {
  const held = exactValueOf(operation);
  if (!held) return false;
  return hasTags(held) || (operation.op === "replace" && before.tag(operation.path) !== undefined);
}

async function readOne(file: string, options: Options): Promise<Document> {
  const filter = await DocumentFilter.of(options);
  const docs = await documentsOf(await readInput(file, options));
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
    const tagged = operations.find((operation) => hidesTag(operation, before));
    if (tagged)
      printNotice(`ordoc: warning: a JSON Patch cannot show YAML tags, such as at ${tagged.path || "the root"}`);
    const maxDepth = before.tree.outline.settings.maxDepth + 2;
    print(`${createStringify(refuseYaml)(operations.map(withExactNumbers), { indent: 2, maxDepth })}\n`);
    return Exit.Success;
  },
};
