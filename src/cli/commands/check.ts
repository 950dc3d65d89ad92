import { OrdocError } from "../../base/errors.js";
import type { Document } from "../../document/document.js";
import { openInput } from "../../document/read.js";
import { readDocuments } from "../../document/read-documents.js";
import { allFormats } from "../../document/yaml-codec.js";
import { formatByExtension } from "../../parse/detect-format.js";
import { wouldWaitForTyping } from "../arguments/misplaced-file.js";
import { type Options, READING, usageError } from "../arguments/options.js";
import { type Command, Exit } from "../command.js";
import { forEachFile, isDeclaredLines, parseInput, readOptions } from "../io/input.js";
import { shiftLines } from "../io/json-lines.js";
import { documentsOf, readInputBytes } from "../io/load-documents.js";
import { report, warn } from "../io/terminal.js";

/** Whether an error tells what is wrong with a text, and not why it could not be checked. */
const isFault = (error: unknown): error is OrdocError =>
  error instanceof OrdocError && !/^(?:MAX_|FILE_|INVALID_ARGUMENT)/.test(error.code);

/** The faults in a text that cannot be read, as far as tolerant reading finds them. */
function faultsIn(bytes: Uint8Array, file: string, options: Options): unknown[] {
  const settings = { ...readOptions(file, options), tolerant: true };
  const [{ text }, { format }] = openInput(bytes, settings);
  const faultsOf = (part: string, many: boolean): OrdocError[] =>
    readDocuments(allFormats, part, settings, many).flatMap(({ tree: { outline } }) =>
      outline.faults.map((fault) => outline.source.error(fault)),
    );
  // Each line is read alone, since one that is cut off would otherwise swallow the lines after it.
  if (isDeclaredLines(file, options))
    return text.split("\n").flatMap((line, index) => faultsOf(line, true).map((fault) => shiftLines(fault, index)));
  const isFormatGuessed = options.format === undefined && formatByExtension(file) === undefined;
  return faultsOf(text, format === "yaml" || isFormatGuessed);
}

/** No faults where even tolerant reading fails, as it does at a limit. */
function readableFaults(bytes: Uint8Array, file: string, options: Options): unknown[] {
  try {
    return faultsIn(bytes, file, options);
  } catch {
    return [];
  }
}

function reportWarnings({ diagnostics, tree }: Document): void {
  for (const { code, message, position } of diagnostics)
    warn(tree.outline.source.error({ code, message, offset: position.offset }));
}

async function checkFile(file: string, options: Options): Promise<Exit> {
  const bytes = await readInputBytes(file, options);
  try {
    for (const doc of documentsOf(parseInput(bytes, file, options))) reportWarnings(doc);
    return Exit.Success;
  } catch (error) {
    if (!isFault(error)) throw error;
    const faults = readableFaults(bytes, file, options);
    for (const fault of faults.length > 0 ? faults : [error]) report(fault, file);
    return Exit.No;
  }
}

export const check: Command = {
  parameters: [],
  summary: "report every syntax fault of every file",
  options: READING,
  examples: ["check *.json config/*.yaml"],
  async run(invocation) {
    if (wouldWaitForTyping(invocation)) throw usageError("check needs a FILE, or a document on standard input");
    return forEachFile(invocation.files, (file) => checkFile(file, invocation.options));
  },
};
