import { parsePath } from "../../base/path.js";
import { notFound } from "../../model/values/narrow.js";
import { editDocuments } from "../change-files.js";
import type { Command } from "../command.js";
import { EDITING } from "../options.js";

export const remove: Command = {
  parameters: ["PATH"],
  summary: "remove an entry or item with its comments",
  options: [...EDITING, "keep-comments"],
  examples: ["delete scripts.pretest -i package.json"],
  run(invocation) {
    const path = parsePath(invocation.args[0] as string);
    return editDocuments(invocation, (doc, options) => {
      if (!doc.delete(path, { ...options, keepComments: invocation.options["keep-comments"] })) throw notFound(path);
    });
  },
};
