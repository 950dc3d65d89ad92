import { createReadStream } from "node:fs";
import { declaredFormat, openInput, readSource } from "../../document/read.js";
import { allFormats } from "../../document/yaml-codec.js";
import { fileError } from "../../node/file-error.js";
import { collectBytes, readBytesSync } from "../../node/read-file.js";
import { isJsonLinesName } from "../../parse/detect-format.js";
import type { Outline, Outlines } from "../../parse/outline.js";
import { ENCODINGS, FORMATS, oneOf, type UnmarshalOptions, YAML_VERSIONS } from "../../parse/settings.js";
import type { Fault } from "../../parse/source-text.js";
import { type Options, oneOfOption, onlyOneOf, usageError, wholeNumber } from "../arguments/options.js";
import { Exit } from "../command.js";
import { refuseToml } from "./refuse-toml.js";
import { report, showProgress, warn } from "./terminal.js";

/** A file, standard input, or some lines of either. Outlines are enough for `get` and `fmt`. */
export interface ParsedInput {
  readonly bytes: Uint8Array;
  readonly outlines: Outlines;
  /** Whether the documents are JSON Lines. */
  readonly isLines: boolean;
}

export const displayName = (file: string): string => (file === "-" ? "<stdin>" : file);

export function refuseStdinTwice(files: readonly string[]): void {
  if (files.indexOf("-") !== files.lastIndexOf("-")) throw usageError("Only one of the files can be standard input");
}

/** Whether `--format`, or else the file's name, says that the input is JSON Lines. */
export const isDeclaredLines = (file: string, { format }: Options): boolean =>
  format === undefined ? isJsonLinesName(file) : format === "jsonl";

/** The library's options for reading `file`, from those of the command. */
export function readOptions(file: string, options: Options): UnmarshalOptions {
  const format = oneOfOption(options, "format", [...FORMATS, "jsonl"]);
  const manner = onlyOneOf(options, ["lenient", "strict"]);
  return {
    filename: displayName(file),
    lenient: manner && manner === "lenient",
    tolerant: options.tolerant,
    frontMatter: options["front-matter"],
    yamlVersion: oneOfOption(options, "yaml-version", YAML_VERSIONS),
    format: format === "jsonl" ? "json" : format,
    encoding:
      options.encoding === undefined ? undefined : oneOf("--encoding", options.encoding.toLowerCase(), ENCODINGS),
    maxDepth: wholeNumber(options, "max-depth"),
    maxBytes: wholeNumber(options, "max-bytes"),
    maxAliasExpansion: wholeNumber(options, "max-alias-expansion"),
  };
}

/** The chunks of a file or standard input, with progress on a terminal once that takes long. */
export async function* inputChunks(file: string): AsyncGenerator<Buffer> {
  let [size, due] = [0, Date.now() + 1000];
  try {
    for await (const chunk of file === "-" ? process.stdin : createReadStream(file)) {
      size += chunk.length;
      if (Date.now() > due) {
        showProgress(`${displayName(file)}: ${Math.round(size / 2 ** 20)} MiB read`);
        due = Date.now() + 200;
      }
      yield chunk;
    }
  } catch (error) {
    throw fileError("read", displayName(file), error);
  } finally {
    showProgress("");
  }
}

/**
 * Warns of the first fault that `--tolerant` has read past, since values near it may not be what was meant. An alias
 * without its anchor does not count: that is what the option is for.
 */
function warnOfFaults(outlines: readonly Outline[]): void {
  const isSerious = ({ code }: Fault): boolean => code !== "INVALID_ALIAS";
  const broken = outlines.find(({ faults }) => faults.some(isSerious));
  const fault = broken?.faults.find(isSerious);
  if (broken && fault) warn(broken.source.error(fault));
}

export function parseInput(bytes: Uint8Array, file: string, options: Options): ParsedInput {
  const settings = readOptions(file, options);
  const opened = openInput(bytes, settings);
  const [{ text }, { format }] = opened;
  const isDeclared = declaredFormat(settings) !== undefined;
  if (!isDeclared) refuseToml(text, displayName(file));
  const read = (many: boolean): ParsedInput => {
    const outlines = readSource(allFormats, opened, settings, { many, allowsTolerant: true });
    warnOfFaults(outlines);
    return { bytes, outlines, isLines: many && format !== "yaml" };
  };
  if (format === "yaml" || isDeclaredLines(file, options)) return read(true);
  try {
    return read(false);
  } catch (error) {
    // Nothing said that this is one JSON text, so it may be several.
    if (isDeclared) throw error;
    return read(true);
  }
}

export async function readInput(file: string, options: Options): Promise<ParsedInput> {
  const settings = readOptions(file, options);
  const bytes = file === "-" ? await collectBytes(inputChunks(file), settings) : readBytesSync(file, settings);
  return parseInput(bytes, file, options);
}

/** Runs `job` on each file. A failure is reported and the rest go on; the worst exit code counts. */
export async function forEachFile(files: readonly string[], job: (file: string) => Promise<Exit>): Promise<Exit> {
  let worst = Exit.Success;
  for (const file of files) {
    const exit = await job(file).catch((error: unknown) => report(error, displayName(file)));
    worst = Math.max(worst, exit);
  }
  return worst;
}
