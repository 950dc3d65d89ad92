import type { Document } from "../../document/document.js";
import { documentHasTags } from "../../document/inspect/tags.js";
import { isEmptyOverlay, merge as mergeInto } from "../../merge/overlay/merge.js";
import { LIST_MODES, type MergeOptions, NULL_MODES } from "../../merge/overlay/options.js";
import { areSameKind, describeType, isContainer } from "../../model/values/types.js";
import { formatByExtension } from "../../parse/detect-format.js";
import { CHOOSING, listedKeys, type Options, OUTPUT, oneOfOption, READING, usageError } from "../arguments/options.js";
import type { Command } from "../command.js";
import { editDocuments } from "../editing/edit-documents.js";
import type { DocumentEdit } from "../editing/path-edits.js";
import { checkOutputOptions } from "../io/change-files.js";
import { displayName, refuseStdinTwice } from "../io/input.js";
import { readDocumentArgument } from "../io/load-documents.js";
import { warn } from "../io/terminal.js";

function mergeOptions(options: Options): MergeOptions {
  const lists = oneOfOption(options, "lists", LIST_MODES);
  const keys = listedKeys(options, "match-by");
  if (keys.includes("")) throw usageError("--match-by takes keys, as in name,port");
  if (keys.length > 0 && lists && lists !== "match") throw usageError("--match-by goes with --lists match");
  return {
    lists,
    matchBy: keys.length > 0 ? keys : undefined,
    nulls: oneOfOption(options, "nulls", NULL_MODES) ?? "keep",
    existing: options["keep-existing"] ? "keep" : "replace",
  };
}

/**
 * An overlay is read with the options for FILE, except that `--front-matter` does not apply and its extension wins over
 * `--format`.
 */
function readOverlay(name: string, options: Options): Promise<Document> {
  const { format, "front-matter": _, ...shared } = options;
  return readDocumentArgument(name, format === undefined || formatByExtension(name) ? shared : { ...shared, format });
}

/** An overlay of another kind would replace the whole file, and is most likely the wrong file or a JSON Patch. */
function refuseOtherKind({ root }: Document, overlay: Document, name: string): void {
  if (!isContainer(root) || isEmptyOverlay(overlay) || areSameKind(root, overlay.root)) return;
  throw usageError(
    `The overlay ${name} holds ${describeType(overlay.root)}, and cannot be merged into ${describeType(root)}`,
  );
}

function layerEdit(overlay: Document, name: string, options: MergeOptions): DocumentEdit {
  let hasCheckedTags = false;
  return (doc) => {
    refuseOtherKind(doc, overlay, name);
    mergeInto(doc, overlay, options);
    if (hasCheckedTags || doc.format === "yaml") return;
    hasCheckedTags = true;
    if (documentHasTags(overlay)) warn(`JSON cannot hold the YAML tags of ${name}`);
  };
}

export const merge: Command = {
  parameters: ["FILE"],
  rest: "OVERLAY...",
  summary: "lay other files over FILE, in their order: maps merge, and other values replace the old ones",
  options: ["lists", "match-by", "nulls", "keep-existing", "create", ...OUTPUT, ...CHOOSING, ...READING],
  ownHelp: { "in-place": { text: "write FILE instead of printing" } },
  examples: ["merge values.yaml production.yaml --lists match", "merge -i config.yaml defaults.yaml --keep-existing"],
  async run(invocation) {
    const { args, files: names, namesFiles, options } = invocation;
    if (!namesFiles) throw usageError("merge needs OVERLAY, or - for standard input; see ordoc help merge");
    refuseStdinTwice([...args, ...names]);
    const onFile = { ...invocation, files: args };
    checkOutputOptions(onFile);
    const settings = mergeOptions(options);
    const edits: DocumentEdit[] = [];
    for (const name of names) edits.push(layerEdit(await readOverlay(name, options), displayName(name), settings));
    return editDocuments(onFile, edits);
  },
};
