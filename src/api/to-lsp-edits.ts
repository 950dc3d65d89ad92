import type { Document } from "../document/document.js";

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

/** `doc.edits()` in the form that a language server sends. */
export function toLspEdits(doc: Document): LspTextEdit[] {
  const positionAt = (offset: number): LspPosition => {
    const { line, column } = doc.tree.outline.source.position(offset);
    return { line: line - 1, character: column - 1 };
  };
  return doc.edits().map(({ offset, length, text }) => ({
    range: { start: positionAt(offset), end: positionAt(offset + length) },
    newText: text,
  }));
}
