/** JSON Lines is handled as it arrives, so that it can be a filter on input of any length. */

import { amend, OrdocError } from "../../base/errors.js";
import { inputTooLarge, maxBytesFor } from "../../document/read.js";
import { detectEncoding } from "../../parse/encoding.js";
import type { Options } from "../arguments/options.js";
import {
  displayName,
  inputChunks,
  isDeclaredLines,
  type ParsedInput,
  parseInput,
  readInput,
  readOptions,
} from "./input.js";

const LINE_FEED = 10;

/**
 * The input in batches that end at a line feed. UTF-16 and UTF-32 come whole, since there that byte may be part of any
 * character.
 */
async function* wholeLines(file: string, options: Options): AsyncGenerator<Buffer> {
  const maxBytes = maxBytesFor("json", readOptions(file, options));
  let pending: Buffer[] = [];
  let size = 0;
  let canSplit: boolean | undefined;
  for await (const chunk of inputChunks(file)) {
    canSplit ??= !/^utf-(?:16|32)/i.test(options.encoding ?? detectEncoding(chunk));
    const end = canSplit ? chunk.lastIndexOf(LINE_FEED) + 1 : 0;
    if (end > 0) {
      yield Buffer.concat([...pending, chunk.subarray(0, end)]);
      [pending, size] = [[], 0];
    }
    pending.push(chunk.subarray(end));
    size += chunk.length - end;
    if (size > maxBytes) throw inputTooLarge(maxBytes, displayName(file));
  }
  if (size > 0) yield Buffer.concat(pending);
}

/**
 * Calls `job` with the whole input, or with each batch of lines if it is JSON Lines and `mayStream`. An error in a
 * batch counts its lines from the start of that. One that `job` throws is corrected here, and one that it reports
 * itself must go through `place`.
 */
export async function forEachBatch(
  file: string,
  options: Options,
  mayStream: boolean,
  job: (input: ParsedInput, place: (error: unknown) => unknown) => void,
): Promise<void> {
  if (!mayStream || !isDeclaredLines(file, options)) return job(await readInput(file, options), (error) => error);
  let lines = 0;
  const place = (error: unknown): unknown => shiftLines(error, lines);
  for await (const bytes of wholeLines(file, options)) {
    try {
      job(parseInput(bytes, file, options), place);
    } catch (error) {
      throw place(error);
    }
    for (let at = bytes.indexOf(LINE_FEED); at >= 0; at = bytes.indexOf(LINE_FEED, at + 1)) lines++;
  }
}

/** Corrects the line of an error in a part of the input that starts after `lines` lines. */
export function shiftLines(error: unknown, lines: number): unknown {
  const position = error instanceof OrdocError ? error.position : undefined;
  return position ? amend(error as OrdocError, { position: { ...position, line: position.line + lines } }) : error;
}
