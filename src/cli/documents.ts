import { printValue } from "../api/print-value.js";
import { type CodecFinder, jsonOnly } from "../document/codec.js";
import { Document } from "../document/document.js";
import type { DocumentList } from "../document/read-documents.js";
import type { Tree } from "../document/tree.js";
import type { Site } from "../model/values/slot.js";
import type { Format } from "../parse/settings.js";
import { chosen, type Input, parseInput, readInput } from "./input.js";
import { type Options, usageError } from "./options.js";

/** Loads `yaml` only if it is needed. */
export async function codecsFor(format: Format): Promise<CodecFinder> {
  return format === "yaml" ? (await import("../document/yaml-codec.js")).allFormats : jsonOnly;
}

export async function documentsOf({ outlines }: Input): Promise<DocumentList> {
  const [{ format }] = outlines;
  const codec = (await codecsFor(format))(format);
  return outlines.map((outline) => Document.of(outline, codec)) as DocumentList;
}

/** A patch, rules or schema: JSON as an argument, or else a file in any format. */
export async function readArgument(given: string): Promise<Document> {
  const isInline = /^\s*[[{]/.test(given);
  const input = isInline ? parseInput(Buffer.from(given), "<argument>", { format: "jsonc" }) : readInput(given, {});
  const docs = await documentsOf(await input);
  if (docs.length > 1) throw usageError(`${given} must hold one document, not ${docs.length}`);
  return docs[0];
}

export function onlyDocument(docs: DocumentList, options: Options): Document {
  const [doc, second] = chosen(docs, options);
  if (!second) return doc as Document;
  const { source, from } = second.tree.outline;
  const message = `The input has ${docs.length} documents; pick one with --doc N, counting from 0`;
  throw source.error({ code: "MULTIPLE_DOCUMENTS", message, offset: from });
}

/** A value in its file's format or as JSON, on one line or indented. */
export async function printedText(tree: Tree, site: Site, asJson: boolean, isLine: boolean): Promise<string> {
  const { format: own, settings } = tree.outline;
  const format = asJson ? "json" : own;
  const printing = { step: isLine ? "" : "  ", keeps: format === "yaml" ? "layout" : "comments" } as const;
  return printValue(await codecsFor(format), site, format, printing, settings.maxDepth);
}
