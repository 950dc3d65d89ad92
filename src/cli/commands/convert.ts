import { convert as convertDocuments } from "../../api/convert.js";
import { writtenText } from "../../api/marshal.js";
import { addToList } from "../../base/add-to-list.js";
import { type Diagnostic, OrdocError, type Position } from "../../base/errors.js";
import type { Document } from "../../document/document.js";
import { allFormats } from "../../document/yaml-codec.js";
import { FORMATS, oneOf } from "../../parse/settings.js";
import { Joiner } from "../../serialize/joiner.js";
import { DocumentFilter } from "../arguments/document-filter.js";
import { CHOOSING, indentOption, READING } from "../arguments/options.js";
import { type Command, Exit } from "../command.js";
import { warnOfBarePlaceholder } from "../help/placeholder-warning.js";
import { warnOfVersions } from "../help/version-warning.js";
import { forEachFile, readInput } from "../io/input.js";
import { documentsOf } from "../io/load-documents.js";
import { print, warn } from "../io/terminal.js";

/** Moves an error to its place in the input. The library counts offsets in just the documents that it was given. */
function placeInInput(error: OrdocError, { offset }: Position, docs: readonly Document[]): OrdocError {
  let rest = offset;
  for (const { tree } of docs) {
    const { source, from, to } = tree.outline;
    if (rest < to - from) return source.locate(error, from + rest);
    rest -= to - from;
  }
  return error;
}

/** Shows the first loss of each kind, with the number of the others. All tags are one kind. */
function reportLosses(losses: readonly Diagnostic[], docs: readonly Document[]): void {
  const kinds = new Map<string, Diagnostic[]>();
  const text = losses.length > 0 ? writtenText(docs) : "";
  for (const loss of losses) addToList(kinds, text[loss.position.offset] === "!" ? "tag" : loss.message, loss);
  for (const [first, ...others] of kinds.values()) {
    if (!first) continue;
    const more = others.length > 0 ? ` (and ${others.length} more like it)` : "";
    warn(placeInInput(new OrdocError(first.code, first.message + more), first.position, docs));
  }
}

export const convert: Command = {
  parameters: ["FORMAT"],
  summary: "print in another format: json, jsonc, json5 or yaml",
  options: ["indent", "lossy", ...CHOOSING, ...READING],
  choices: FORMATS,
  examples: ["convert yaml tsconfig.json", "convert json --lossy values.yaml"],
  async run({ args, files, options }) {
    const format = oneOf("FORMAT", args[0], FORMATS);
    const indent = indentOption(options);
    const joiner = new Joiner();
    const filter = DocumentFilter.of(options);
    const exit = await forEachFile(files, async (file) => {
      const docs = documentsOf(await readInput(file, options));
      // A stream that stays YAML keeps its empty documents, which may hold comments.
      const chosen = docs[0].format === format && !filter.isGiven ? docs : filter.amongOrFirst(docs);
      for (const { tree } of chosen) warnOfBarePlaceholder(tree.outline);
      const losses: Diagnostic[] = [];
      const onLoss = options.lossy ? (loss: Diagnostic) => losses.push(loss) : undefined;
      try {
        print(joiner.add(convertDocuments(allFormats, chosen, format, { indent, onLoss }), format === "yaml"));
      } catch (error) {
        throw error instanceof OrdocError && error.position ? placeInInput(error, error.position, chosen) : error;
      }
      reportLosses(losses, chosen);
      if (format !== "yaml") for (const { tree } of chosen) warnOfVersions(tree.outline);
      return Exit.Success;
    });
    if (exit === Exit.Success) filter.finish();
    return exit;
  },
};
