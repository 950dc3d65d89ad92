import { notADocument } from "../base/errors.js";
import type { Document } from "../document/document.js";
import { BOM } from "../parse/lines.js";

/** A `Position` of the Language Server Protocol: both from 0, `character` in UTF-16 units. */
export interface LspPosition {
  line: number;
  character: number;
}

/** A `TextEdit` of the Language Server Protocol. */
export interface LspTextEdit {
  range: { start: LspPosition; end: LspPosition };
  newText: string;
}

export interface LspOptions {
  /** The client's copy of the text lacks the byte order mark that the input has. */
  stripBom?: boolean | undefined;
}

/** `doc.edits()` in the form that a language server sends. */
export function toLspEdits(doc: Document, options?: LspOptions): LspTextEdit[];
// This form lets `docs.flatMap(toLspEdits)` compile.
export function toLspEdits(doc: Document): LspTextEdit[];
export function toLspEdits(doc: Document, options?: LspOptions): LspTextEdit[] {
  if (!doc?.tree) throw notADocument(doc);
  const { source } = doc.tree.outline;
  const hidden = options?.stripBom && source.text.startsWith(BOM) ? BOM.length : 0;
  const positionAt = (offset: number): LspPosition => {
    const { line, column } = source.position(offset);
    return { line: line - 1, character: Math.max(column - 1 - (line === 1 ? hidden : 0), 0) };
  };
  return doc.edits().map(({ offset, length, text }) => ({
    range: { start: positionAt(offset), end: positionAt(offset + length) },
    newText: text,
  }));
}
