import { statSync } from "node:fs";
import { formatByExtension } from "../../parse/detect-format.js";
import { editDocuments } from "../change-files.js";
import type { Command } from "../command.js";
import { EDITING } from "../options.js";

function isFile(name: string): boolean {
  try {
    return name === "-" || formatByExtension(name) !== undefined || statSync(name).isFile();
  } catch {
    return false;
  }
}

export const sort: Command = {
  parameters: [],
  rest: "[PATH] [FILE...]",
  summary: "sort the keys of a map, the root by default",
  options: [...EDITING, "deep"],
  examples: ["sort dependencies -i package.json", "sort --deep --check locales/*.yml"],
  run(invocation) {
    const [first = "-", ...rest] = invocation.files;
    const [path, files] = isFile(first) ? ["", invocation.files] : [first, rest.length > 0 ? rest : ["-"]];
    return editDocuments({ ...invocation, files }, (doc, options) => {
      if (!doc.isEmpty || path !== "") doc.sortKeys(path, { ...options, deep: invocation.options.deep });
    });
  },
};
