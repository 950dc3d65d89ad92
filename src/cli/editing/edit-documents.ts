import { writtenText } from "../../api/marshal.js";
import { isBlankDocument } from "../../document/inspect/blank-document.js";
import { verifyBytes } from "../../node/writing/verify.js";
import { DocumentFilter } from "../arguments/document-filter.js";
import { PathSearch } from "../arguments/find-path.js";
import { refuseFileAsArgument, wouldWaitForTyping } from "../arguments/misplaced-file.js";
import { oneOfOption } from "../arguments/options.js";
import type { Exit, Invocation } from "../command.js";
import { changeFiles, type TextChange } from "../io/change-files.js";
import { refuseSeveral } from "../io/load-documents.js";
import type { DocumentEdit } from "./path-edits.js";

const HOW_TO_CHOOSE = "choose with --doc N, counting from 0, with --doc all or with --where PATH=VALUE";

/** Edits the chosen documents of each file: by default its only one, or every line of JSON Lines. */
export async function editDocuments(invocation: Invocation, edits: readonly DocumentEdit[]): Promise<Exit> {
  const { options } = invocation;
  const aliases = oneOfOption(options, "aliases", ["follow", "detach"]);
  // In these cases standard input will not be read, so a missing argument has to be noticed now.
  if (options["in-place"] || wouldWaitForTyping(invocation)) refuseFileAsArgument(invocation);
  const filter = DocumentFilter.of(options);
  const createChange = (): TextChange => {
    const searches = edits.map((edit) => ({ edit, search: new PathSearch() }));
    return {
      transform(docs, isLines) {
        if (docs.every(isBlankDocument)) refuseFileAsArgument(invocation);
        const takesAll = isLines || filter.isGiven;
        // An empty file has no line or document to choose. With --create, the edit makes its first one.
        const isNewFile = options.create && docs[0].tree.outline.source.skeleton === "";
        const chosen = takesAll && !isNewFile ? filter.among(docs) : filter.amongOrFirst(docs);
        if (!takesAll) refuseSeveral(chosen, docs.length, HOW_TO_CHOOSE);
        for (const { edit, search } of searches) search.run(chosen, (doc) => edit(doc, { aliases }));
        return writtenText(docs);
      },
      finish() {
        for (const { search } of searches) search.finish();
      },
      verify: verifyBytes,
    };
  };
  return changeFiles(invocation, createChange, filter);
}
