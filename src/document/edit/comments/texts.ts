/** Comments as a program reads and gives them: as text, without their markers. */
import { advised, JSONC_FOR_NEW_COMMENT } from "../../../base/advice.js";
import { invalidArgument, OrdocError } from "../../../base/errors.js";
import type { Steps } from "../../../base/path.js";
import { showPath } from "../../../base/path.js";
import { overwriteSlot } from "../../../model/provenance/editing/changes.js";
import type { NewComments } from "../../../model/provenance/provenance.js";
import { amendNote, noteOf } from "../../../model/provenance/slots/note.js";
import { headerOf } from "../../../serialize/comments/header.js";
import { commentText, toComments } from "../../../serialize/comments/syntax.js";
import type { Tree } from "../../tree.js";
import { COMMENT_SIDES, remarksOfSlot } from "./incoming.js";

/** An entry's comments, without their markers. The lines of one comment are joined by `\n`. */
export interface Comments {
  above?: string;
  beside?: string;
}

/** `null` removes a comment; one that is left out stays. */
export interface CommentChanges {
  above?: string | null | undefined;
  beside?: string | null | undefined;
}

/** The header's comments, with their markers. */
function headerComments({ root, outline }: Tree): readonly string[] {
  return noteOf(root).header ?? headerOf(outline).map(({ from, to }) => outline.text.slice(from, to));
}

export function setHeader(tree: Tree, comments: readonly string[]): void {
  const { root } = tree;
  // A line whose text is unchanged keeps its exact marker and spacing, since a tool may look for those.
  const known = new Map(headerComments(tree).map((comment) => [commentText(comment), comment]));
  const header = comments.map((comment) => known.get(commentText(comment)) ?? comment);
  overwriteSlot(root.site, { value: root.value, note: amendNote(root, { header }) }, root.journal);
}

export function commentTextsAt(tree: Tree, steps: Steps): Comments | undefined {
  const site = tree.find(steps);
  if (!site) return undefined;
  const comments: Comments = {};
  const remarks = site.holder ? remarksOfSlot(site, tree.outline.format) : { above: headerComments(tree), beside: [] };
  for (const side of COMMENT_SIDES) {
    if (remarks[side].length > 0) comments[side] = remarks[side].map(commentText).join("\n");
  }
  return comments;
}

/** The comments, with their markers, for each side on which `changes` differs from what is there. */
export function toNewComments(tree: Tree, steps: Steps, changes: CommentChanges): NewComments {
  const { format } = tree.outline;
  const current = commentTextsAt(tree, steps);
  const comments: { above?: string[]; beside?: string[] } = {};
  for (const side of COMMENT_SIDES) {
    const text = changes?.[side];
    if (text === undefined || text === (current?.[side] ?? null)) continue;
    if (text !== null && typeof text !== "string") throw invalidArgument(side, "a string or null", text);
    if (format === "json") {
      const words = advised(`Strict JSON cannot hold a comment at ${showPath(steps)}`, JSONC_FOR_NEW_COMMENT);
      throw new OrdocError("COMMENT_NOT_ALLOWED", words.message, { path: steps, advice: words.advice });
    }
    comments[side] = text === null ? [] : toComments(text, format);
  }
  return comments;
}
