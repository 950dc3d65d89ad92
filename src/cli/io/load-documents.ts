/** Input as documents, for the commands that need more than outlines. */
import { printValue } from "../../api/print-value.js";
import { Document } from "../../document/document.js";
import { isBlankDocument } from "../../document/inspect/blank-document.js";
import type { DocumentList } from "../../document/read-documents.js";
import type { Tree } from "../../document/tree.js";
import { allFormats } from "../../document/yaml-codec.js";
import type { Site } from "../../model/values/slot.js";
import { collectBytes } from "../../node/read-file.js";
import { type Options, usageError } from "../arguments/options.js";
import { inputChunks, type ParsedInput, parseInput, readInput, readOptions } from "./input.js";

export function documentsOf({ outlines }: ParsedInput): DocumentList {
  const [{ format }] = outlines;
  const codec = allFormats(format);
  return outlines.map((outline) => Document.of(outline, codec)) as DocumentList;
}

export const readInputBytes = (file: string, options: Options): Promise<Buffer> =>
  collectBytes(inputChunks(file), readOptions(file, options));

/** A patch, overlay, rules or schema: JSON as an argument, or else a file in any format, read with `options`. */
export async function readDocumentArgument(given: string, options: Options = {}): Promise<Document> {
  const isInline = /^\s*[[{]/.test(given);
  const input = isInline
    ? parseInput(Buffer.from(given), "<argument>", { format: "jsonc" })
    : await readInput(given, options);
  const docs = documentsOf(input);
  const filled = docs.filter((doc) => !isBlankDocument(doc));
  if (filled.length > 1) throw usageError(`${given} must hold one document, not ${filled.length}`);
  return filled[0] ?? docs[0];
}

/** Refuses more than one chosen document. `count` is that of the whole input, and `advice` says how to choose. */
export function refuseSeveral([, second]: readonly Document[], count: number, advice: string): void {
  if (!second) return;
  const { source, from } = second.tree.outline;
  throw source.error({
    code: "MULTIPLE_DOCUMENTS",
    message: `The input has ${count} documents; ${advice}`,
    offset: from,
  });
}

/** A value in its file's format or as JSON. One from JSON Lines stays on one line. */
export function printedText(
  tree: Tree,
  site: Site,
  { asJson, isLines }: { asJson: boolean; isLines: boolean },
): string {
  const { format: own, settings } = tree.outline;
  const format = asJson ? "json" : own;
  const printing = { step: isLines ? "" : "  ", keeps: format === "yaml" ? "layout" : "comments" } as const;
  return printValue(allFormats, site, format, printing, settings.maxDepth);
}
