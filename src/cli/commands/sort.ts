import type { Document } from "../../document/document.js";
import { isMap } from "../../model/values/types.js";
import { formatByExtension } from "../../parse/detect-format.js";
import { isExistingFile } from "../arguments/misplaced-file.js";
import { EDITING, usageError } from "../arguments/options.js";
import { exactPathText, readPathArgument } from "../arguments/path-argument.js";
import type { Command } from "../command.js";
import { editDocuments } from "../editing/edit-documents.js";
import type { DocumentEdit } from "../editing/path-edits.js";
import { sorting } from "../editing/sorting.js";

const isNamedLikeFile = (name: string): boolean => formatByExtension(name) !== undefined && !name.includes("[");

const isFile = (name: string): boolean => name === "-" || isNamedLikeFile(name) || isExistingFile(name);

/**
 * In `sort -i env a.json`, `env` may be a file and a key. Taking it for the file by mistake would sort the root of both
 * files.
 */
function refuseIfKey(name: string, doc: Document): void {
  const isKey = isMap(doc.root) && doc.root.has(name);
  const steps = isKey ? [name] : name.split(".");
  if (!doc.has(steps)) return;
  const path = exactPathText(steps);
  throw usageError(`${name} is both a file and a key; write ./${name} for the file, or '${path}' for the key`);
}

export const sort: Command = {
  parameters: [],
  rest: "[PATH] [FILE...]",
  summary: "sort the keys of a map or the items of a list, the root by default",
  options: ["deep", "order", "by", ...EDITING],
  examples: [
    "sort dependencies -i package.json",
    "sort --deep --check locales/*.yml",
    "sort --order 'name,version,*,dependencies' -i package.json",
    "sort env --by name -i app.yaml",
  ],
  async run(invocation) {
    const { "in-place": isInPlace } = invocation.options;
    const [first = "-", ...rest] = invocation.files;
    const hasPath = !isFile(first);
    const path = readPathArgument(hasPath ? first : "");
    const sortMatches = sorting(path, invocation.options);
    const edit: DocumentEdit = (doc, options) => {
      if (isInPlace && !hasPath && rest.length > 0) refuseIfKey(first, doc);
      sortMatches(doc, options);
    };
    const files = hasPath ? rest : invocation.files;
    return editDocuments({ ...invocation, files: files.length > 0 ? files : ["-"] }, [edit]);
  },
};
