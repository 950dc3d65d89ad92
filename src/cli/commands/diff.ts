import { diff as diffOf } from "../../api/diff.js";
import { createStringify } from "../../api/stringify.js";
import type { Document } from "../../document/document.js";
import { exactValues, type PatchOperation } from "../../document/edit/patch.js";
import { refuseYaml } from "../../document/refuse-yaml.js";
import { isRedundant, spelledValue, tagOf } from "../../model/provenance/meaning.js";
import { sitesIn } from "../../model/values/sites.js";
import { type Held, unheld } from "../../model/values/slot.js";
import { isContainer, type JsonValue } from "../../model/values/types.js";
import { type Command, Exit } from "../command.js";
import { documentsOf, onlyDocument } from "../documents.js";
import { readInput } from "../input.js";
import { READING, usageError } from "../options.js";
import { print, warn } from "../terminal.js";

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

function hasTags(held: Held): boolean {
  const tag = tagOf(held);
  const { value } = held.slot;
  return (tag ? !isRedundant(tag) : false) || (isContainer(value) && sitesIn(value).some(hasTags));
}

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
    const operations = diffOf(before, await read(now));
    if (options.check) return operations.length > 0 ? Exit.No : Exit.Success;
    const tagged = operations.find((operation) => hidesTag(operation, before));
    if (tagged) warn(`ordoc: warning: a JSON Patch cannot show YAML tags, such as at ${tagged.path || "the root"}`);
    const maxDepth = before.tree.outline.settings.maxDepth + 2;
    print(`${createStringify(refuseYaml)(operations.map(withExactNumbers), { indent: 2, maxDepth })}\n`);
    return Exit.Success;
  },
};
