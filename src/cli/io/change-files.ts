/** What every command that changes text shares: printing, `--in-place`, `--diff` and `--check`. */

import type { DocumentList } from "../../document/read-documents.js";
import { isMissing, outlineOfNewFile, withCreateAdvice } from "../../node/new-file.js";
import type { WriteRequest } from "../../node/writing/pending-write.js";
import { writeFiles } from "../../node/writing/staged-write.js";
import { encodeFor } from "../../parse/encoding.js";
import { isBreak } from "../../parse/lines.js";
import { encodeWithRawBytes } from "../../parse/raw-bytes.js";
import type { Encoding } from "../../parse/settings.js";
import type { SourceText } from "../../parse/source-text.js";
import { Joiner } from "../../serialize/joiner.js";
import type { DocumentFilter } from "../arguments/document-filter.js";
import { type Options, usageError } from "../arguments/options.js";
import { Exit, type Invocation } from "../command.js";
import { displayName, forEachFile, isDeclaredLines, type ParsedInput, readOptions } from "./input.js";
import { forEachBatch } from "./json-lines.js";
import { documentsOf } from "./load-documents.js";
import { Colour, print, printNotice } from "./terminal.js";
import { gitName, unifiedDiff } from "./unified-diff.js";

export interface TextChange {
  /** The new text of a file, or of one batch of JSON Lines. */
  transform(docs: DocumentList, isLines: boolean): string;
  /** Throws if the file as a whole has failed, as when no document had the path. It may be called twice. */
  finish?(): void;
  /** Throws unless the new bytes mean what they should. */
  verify(bytes: Uint8Array, docs: DocumentList, file: string): void;
}

export const printsResult = (options: Options): boolean => !(options["in-place"] || options.diff || options.check);

const DIFF_COLOURS: Record<string, Colour> = { "+": Colour.Green, "-": Colour.Red, "@": Colour.Cyan };

/** `before` is undefined for a new file. */
function diffOf(file: string, before: string | undefined, after: string, { git }: Options): string {
  return unifiedDiff(git ? gitName(file) : displayName(file), before, after, git === true);
}

function printDiff(diff: string): void {
  const colourOf = (line: string): Colour | undefined => DIFF_COLOURS[line.charAt(0)];
  print(diff, () => encodeWithRawBytes(diff), colourOf);
}

export function checkOutputOptions({ files, options }: Invocation): void {
  if (options["in-place"] && files.includes("-")) throw usageError("--in-place needs a file, not standard input");
  if (options.overwrite && !options["in-place"]) throw usageError("--overwrite goes with --in-place");
  if (options.create && files.includes("-")) throw usageError("--create needs a file, not standard input");
  if (options.git && !options.diff) throw usageError("--git goes with --diff");
  if (options.git && files.includes("-")) throw usageError("--git needs a file, not standard input");
}

/** Prints the results of several files as one stream, in the encoding of the first. */
function createResultPrinter(hasSeveralFiles: boolean): (result: string, isYaml: boolean, source: SourceText) => void {
  const joiner = new Joiner();
  let streamEncoding: Encoding | undefined;
  return (result, isYaml, source) => {
    const needsLineEnd = hasSeveralFiles && result !== "" && !isBreak(result.at(-1));
    const text = joiner.add(needsLineEnd ? `${result}\n` : result, isYaml);
    streamEncoding ??= source.encoding;
    print(text, () => encodeFor(source, text, streamEncoding));
  };
}

function inputOfNewFile(file: string, options: Options): ParsedInput {
  const settings = readOptions(file, options);
  const isLines = isDeclaredLines(file, options);
  return { bytes: new Uint8Array(), outlines: [outlineOfNewFile(settings, isLines)], isLines };
}

/**
 * Changes each file, and prints, compares or writes the results. No file is written if one fails, or if `filter` meets
 * no document.
 */
export async function changeFiles(
  invocation: Invocation,
  createChange: (file: string) => TextChange,
  filter?: DocumentFilter,
): Promise<Exit> {
  checkOutputOptions(invocation);
  const { files, options } = invocation;
  const writes = options["in-place"] && !options.check;
  const requests: WriteRequest[] = [];
  const differing: { name: string; isNew: boolean; diff: string | undefined }[] = [];
  const printResult = createResultPrinter(files.length > 1);
  const exit = await forEachFile(files, async (file) => {
    const change = createChange(file);
    const isNew = options.create === true && isMissing(file);
    const changeInput = (input: ParsedInput): void => {
      const { source, text: before } = input.outlines[0];
      const docs = documentsOf(input);
      const after = change.transform(docs, input.isLines);
      // A whole file that has failed prints nothing. With JSON Lines, that is known only after the last batch.
      if (!input.isLines) {
        change.finish?.();
        if (files.length === 1) filter?.finish();
      }
      const isYamlStream = docs[0].format === "yaml" && !input.outlines[0].settings.frontMatter;
      if (printsResult(options)) printResult(after, isYamlStream, source);
      if (printsResult(options) || after === before) return;
      differing.push({
        name: displayName(file),
        isNew,
        diff: options.diff ? diffOf(file, isNew ? undefined : before, after, options) : undefined,
      });
      if (!writes) return;
      const bytes = encodeFor(source, after);
      change.verify(bytes, docs, file);
      requests.push({ path: file, bytes, expected: isNew ? null : input.bytes });
    };
    try {
      if (isNew) changeInput(inputOfNewFile(file, options));
      else await forEachBatch(file, options, printsResult(options) && !filter?.choosesByNumber, changeInput);
    } catch (error) {
      throw withCreateAdvice(error, file);
    }
    change.finish?.();
    return Exit.Success;
  });
  if (exit === Exit.Success) filter?.finish();
  if (exit !== Exit.Success && writes && files.length > 1) printNotice("ordoc: no file was written");
  if (exit === Exit.Success && requests.length > 0) await writeFiles(requests, options);
  // Printing comes last, since a closed pipe ends the process.
  process.exitCode = Math.max(exit, differing.length > 0 && options.check ? Exit.No : Exit.Success);
  for (const { name, isNew, diff } of differing) {
    if (diff !== undefined) printDiff(diff);
    else if (options.check) printNotice(`${name}: would ${isNew ? "be created" : "change"}`);
  }
  return process.exitCode;
}
