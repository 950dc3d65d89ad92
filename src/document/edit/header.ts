/** Reading and setting the comment at the top of a document. */
import { write } from "../../model/provenance/editing/changes.js";
import { amendNote, noteOf } from "../../model/provenance/note.js";
import { headerOf } from "../../serialize/comments/header.js";
import { commentText } from "../../serialize/comments/syntax.js";
import type { Tree } from "../tree.js";

/** The header's comments, with their markers. */
export function headerComments({ root, outline }: Tree): readonly string[] {
  return noteOf(root).header ?? headerOf(outline).map(({ from, to }) => outline.text.slice(from, to));
}

export function setHeader(tree: Tree, comments: readonly string[]): void {
  const { root } = tree;
  // A line that stays keeps its bytes, which a tool may look for.
  const known = new Map(headerComments(tree).map((comment) => [commentText(comment), comment]));
  const header = comments.map((comment) => known.get(commentText(comment)) ?? comment);
  write(root.site, { value: root.value, note: amendNote(root, { header }) }, root.journal);
}
