/** JSON Lines is handled as it arrives, so that it can be a filter on input of any length. */

import { OrdocError } from "../../base/errors.js";
import { inputTooLarge, maxBytesFor } from "../../document/read.js";
import type { Tree } from "../../document/tree.js";
import { detectEncoding } from "../../parse/encoding.js";
import type { Options } from "../arguments/options.js";
import {
  displayName,
  inputChunks,
  isDeclaredLines,
  locateError,
  type ParsedInput,
  parseInput,
  readInput,
  readOptions,
  shiftLines,
} from "./input.js";

const LINE_FEED = 10;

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

/** Calls `job` with the whole input, or with each run of lines if it is JSON Lines and `mayStream`.
 * `place` corrects the line of an error that is reported rather than thrown. */
export async function forEachBatch(
  file: string,
  options: Options,
  mayStream: boolean,
  job: (input: ParsedInput, place: (error: unknown) => unknown) => void | Promise<void>,
): Promise<void> {
  if (!mayStream || !isDeclaredLines(file, options)) return job(await readInput(file, options), (error) => error);
  let lines = 0;
  const place = (error: unknown): unknown => shiftLines(error, lines);
  for await (const bytes of wholeLines(file, options)) {
    try {
      await job(await parseInput(bytes, file, options), place);
    } catch (error) {
      throw place(error);
    }
    for (let at = bytes.indexOf(LINE_FEED); at >= 0; at = bytes.indexOf(LINE_FEED, at + 1)) lines++;
  }
}

/** Runs a job on several documents, of which only some need to have its path. */
export class PathSearch {
  private isFound = false;
  private miss: unknown;

  run<Doc extends { readonly tree: Tree }>(docs: readonly Doc[], job: (doc: Doc) => void): void {
    for (const doc of docs) {
      try {
        job(doc);
        this.isFound = true;
      } catch (error) {
        if (!(error instanceof OrdocError) || error.code !== "NOT_FOUND") throw locateError(error, doc.tree);
        this.miss ??= locateError(error, doc.tree);
      }
    }
  }

  /** Throws if no document had the path. */
  finish(): void {
    if (this.miss && !this.isFound) throw this.miss;
  }
}
