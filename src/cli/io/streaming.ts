/** What `select` and `rewrite` share: they print while they read, and never hold a whole file. */
import { formatByExtension } from "../../parse/detect-format.js";
import { Joiner } from "../../serialize/joiner.js";
import type { Chunk, DialectOptions } from "../../stream/input/feed.js";
import { type OptionName, type Options, usageError } from "../arguments/options.js";
import type { Command } from "../command.js";
import { inputChunks, isDeclaredLines, readOptions } from "./input.js";
import { print } from "./terminal.js";

export const STREAMING: readonly OptionName[] = ["format", "max-depth", "max-bytes"];

export const streamingHelp = (formats: readonly string[]): NonNullable<Command["ownHelp"]> => ({
  format: { text: "the format, by default that of the extension", choices: formats },
  "max-bytes": { text: "the largest value that is held in memory (default 256 MiB)" },
});

/**
 * Input whose name and options tell no format is read as JSONC. `rewrite` ignores the format, and takes only strict
 * JSON.
 */
export function streamOptions(file: string, options: Options): DialectOptions {
  const { format: given, maxDepth, maxBytes } = readOptions(file, options);
  const declared = given ?? formatByExtension(file)?.format;
  if (declared === "yaml") throw usageError("Only JSON can be streamed; for YAML use get, set, delete or patch");
  // A stream cannot be tried as one text and then read again, so input of unknown kind is allowed to be JSON Lines.
  return {
    format: declared ?? "jsonc",
    lines: declared === undefined || isDeclaredLines(file, options),
    maxDepth,
    maxBytes,
  };
}

/**
 * Prints what `step` makes of each chunk of a file, and of its end. What came before a fault is printed too. With the
 * same `joiner` for several files, the output of each is set apart from that of the one before.
 */
export async function printStreamed(
  file: string,
  step: (chunk: Chunk, isLast: boolean) => Iterable<string>,
  joiner: Joiner = new Joiner(),
): Promise<void> {
  let hasPrinted = false;
  const pump = (chunk: Chunk, isLast: boolean): void => {
    let text = "";
    try {
      for (const part of step(chunk, isLast)) text += part;
    } finally {
      print(hasPrinted ? joiner.addAdjacent(text, false) : joiner.add(text, false));
      hasPrinted ||= text !== "";
    }
  };
  for await (const chunk of inputChunks(file)) pump(chunk, false);
  pump("", true);
}
