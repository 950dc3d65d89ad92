/** What every command that changes text shares: printing, `--in-place`, `--diff` and `--check`. */

import { marshal } from "../api/marshal.js";
import type { Document } from "../document/document.js";
import type { EditOptions } from "../document/edit/options.js";
import type { DocumentList } from "../document/read-documents.js";
import type { WriteRequest } from "../node/pending-write.js";
import { verifyBytes } from "../node/verify.js";
import { encodeText } from "../parse/encoding.js";
import { isBreak } from "../parse/lines.js";
import { type Encoding, oneOf } from "../parse/settings.js";
import { Joiner } from "../serialize/joiner.js";
import { forEachBatch, PathSearch } from "./batches.js";
import { Exit, type Invocation } from "./command.js";
import { documentsOf, onlyDocument } from "./documents.js";
import { displayName, forEachFile } from "./input.js";
import { type Options, usageError } from "./options.js";
import { Colour, print, warn } from "./terminal.js";

export interface Change {
  /** The new text of an input. */
  transform(docs: DocumentList, isLines: boolean): string;
  /** Called after the last of a file's input. */
  finish?(): void;
  /** Throws unless the new bytes mean what they should. */
  verify(bytes: Uint8Array, docs: DocumentList, file: string): void;
}

export const printsResult = (options: Options): boolean => !(options["in-place"] || options.diff || options.check);

const DIFF_COLOURS: Record<string, Colour> = { "+": Colour.Green, "-": Colour.Red, "@": Colour.Cyan };

async function printDiff(name: string, before: string, after: string): Promise<void> {
  const { createTwoFilesPatch, FILE_HEADERS_ONLY } = await import("diff");
  const patch = createTwoFilesPatch(name, name, before, after, undefined, undefined, {
    context: 3,
    headerOptions: FILE_HEADERS_ONLY,
  });
  print(patch, undefined, (line) => DIFF_COLOURS[line.charAt(0)]);
}

/** Prints the results of several files as one stream, in the encoding of the first. */
function createResultPrinter(hasSeveralFiles: boolean): (result: string, isYaml: boolean, encoding: Encoding) => void {
  const joiner = new Joiner();
  let streamEncoding: Encoding | undefined;
  return (result, isYaml, encoding) => {
    const needsLineEnd = hasSeveralFiles && result !== "" && !isBreak(result.at(-1));
    const text = joiner.add(needsLineEnd ? `${result}\n` : result, isYaml);
    streamEncoding ??= encoding;
    print(text, () => encodeText(text, streamEncoding ?? encoding));
  };
}

export async function changeFiles(
  { files, options }: Invocation,
  createChange: (file: string) => Change,
): Promise<Exit> {
  const writes = options["in-place"] && !options.check;
  if (options["in-place"] && files.includes("-")) throw usageError("--in-place needs a file, not standard input");
  const requests: WriteRequest[] = [];
  const differing: [name: string, before: string, after: string][] = [];
  const printResult = createResultPrinter(files.length > 1);
  const exit = await forEachFile(files, async (file) => {
    const change = createChange(file);
    await forEachBatch(file, options, printsResult(options), async (input) => {
      const { text: before, encoding } = input.outlines[0].source;
      const docs = await documentsOf(input);
      const after = change.transform(docs, input.isLines);
      if (!input.isLines) change.finish?.();
      if (printsResult(options)) printResult(after, docs[0].format === "yaml", encoding);
      if (printsResult(options) || after === before) return;
      differing.push([displayName(file), before, after]);
      if (!writes) return;
      const bytes = encodeText(after, encoding);
      change.verify(bytes, docs, file);
      requests.push({ path: file, bytes, expected: input.bytes });
    });
    change.finish?.();
    return undefined;
  });
  if (exit !== Exit.Success && writes && files.length > 1) warn("ordoc: no file was written");
  if (exit === Exit.Success && requests.length > 0)
    await (await import("../node/staged-write.js")).writeFiles(requests, {});
  // Printing comes last, since a closed pipe ends the process.
  process.exitCode = Math.max(exit, differing.length > 0 && options.check ? Exit.No : Exit.Success);
  for (const [name, before, after] of differing) {
    if (options.diff) await printDiff(name, before, after);
    else if (options.check) warn(`${name}: would change`);
  }
  return process.exitCode;
}

/** Edits the one document of each file, or every line of JSON Lines. */
export function editDocuments(
  invocation: Invocation,
  edit: (doc: Document, options: EditOptions) => void,
): Promise<Exit> {
  const { options } = invocation;
  const aliases = options.aliases === undefined ? undefined : oneOf("--aliases", options.aliases, ["follow", "detach"]);
  return changeFiles(invocation, () => {
    const search = new PathSearch(options);
    return {
      transform(docs, isLines) {
        if (!isLines) onlyDocument(docs, options);
        search.run(docs, isLines, (doc) => edit(doc, { aliases }));
        return marshal(docs);
      },
      finish: () => search.finish(),
      verify: verifyBytes,
    };
  });
}
