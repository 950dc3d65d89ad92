import type { Document } from "../../document/document.js";
import { EDITING, usageError } from "../arguments/options.js";
import { type PathArgument, readPathArgument, type TypedPath } from "../arguments/path-argument.js";
import type { Command } from "../command.js";
import { editDocuments } from "../editing/edit-documents.js";
import { checkCreation, type DocumentEdit } from "../editing/path-edits.js";
import { pathNotFound } from "../help/path-mistakes.js";

function onePlace(path: PathArgument, doc: Document): TypedPath {
  const typed = path(doc.root);
  if (!typed.query) return typed;
  throw usageError(`move takes no query; ordoc get --paths gives the paths that ${typed.text} matches`);
}

export const move: Command = {
  parameters: ["FROM", "TO"],
  summary: "move a value with its comments",
  options: EDITING,
  examples: ["move dependencies.vite devDependencies.vite -i package.json"],
  async run(invocation) {
    const source = readPathArgument(invocation.args[0] as string);
    const target = readPathArgument(invocation.args[1] as string);
    const moving: DocumentEdit = (doc, options) => {
      const from = onePlace(source, doc);
      const to = onePlace(target, doc);
      if (!doc.has(from.steps)) throw pathNotFound(doc.root, from);
      // Moving ["a.b"] to a.b is how a dotted key becomes a nested one.
      if (from.steps.join(".") !== to.steps.join(".")) checkCreation(doc, to);
      doc.move(from.steps, to.steps, options);
    };
    return editDocuments(invocation, [moving]);
  },
};
