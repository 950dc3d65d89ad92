/** What the three ways to write a file have in common: `Creation`, `Replacement` and `Overwriting`. */
import { randomUUID } from "node:crypto";
import type { Stats } from "node:fs";
import { type FileHandle, open, readFile, rm } from "node:fs/promises";
import { join } from "node:path";
import { OrdocError } from "../../base/errors.js";
import { unlessMissing } from "../file-error.js";

export interface WriteRequest {
  readonly path: string;
  readonly bytes: Uint8Array;
  /**
   * What the file held when it was read, or null if it was missing. The write is refused if that is no longer so.
   * Undefined for a file that was never read.
   */
  readonly expected: Uint8Array | null | undefined;
}

/** A request with the file that its path leads to through symbolic links. */
export interface ResolvedRequest extends WriteRequest {
  readonly target: string;
  /** Undefined for a new file. */
  readonly stats: Stats | undefined;
}

/** The write of one file, in the steps that all files of a batch take together. */
export interface PendingWrite {
  readonly destination: ResolvedRequest;
  /** Does all that can be done without changing the file. */
  prepare(): Promise<void>;
  commit(): Promise<void>;
  /** Cleans up after all files have been committed. */
  finish(): Promise<void>;
  /** Cleans up, and undoes what can be undone, after any file has failed at any step. */
  abandon(): Promise<void>;
}

/** A file that cannot be removed is left behind, since that is no reason to fail the write or hide its error. */
export const removeQuietly = (path: string): Promise<void> => rm(path, { force: true }).catch(() => undefined);

export const scratchName = (folder: string, extension: string): string =>
  join(folder, `.ordoc-${randomUUID()}.${extension}`);

/** Throws if the file is no longer as the request expects it. */
export async function checkUnchanged({ path, target, expected }: ResolvedRequest): Promise<void> {
  if (expected === undefined) return;
  const found = await unlessMissing(readFile(target));
  const isUnchanged = expected === null ? found === undefined : found?.equals(expected);
  if (isUnchanged) return;
  const problem = expected === null ? "has appeared since it was found missing" : "has changed since it was read";
  throw new OrdocError("FILE_CHANGED", `${path} ${problem}; read it again and repeat the edit`, { filename: path });
}

/**
 * Writes `bytes` from the start of the file at `opening.path`, syncs it and reads it back. The request's own path is
 * only for messages. `adjust` runs between writing and syncing.
 */
export async function writeSynced(
  opening: { readonly path: string; readonly flags: string; readonly mode?: number },
  { path: filename, bytes }: Pick<WriteRequest, "path" | "bytes">,
  adjust?: (file: FileHandle) => Promise<void>,
): Promise<void> {
  const file = await open(opening.path, opening.flags, opening.mode);
  try {
    await file.writeFile(bytes);
    await adjust?.(file);
    await file.sync();
  } finally {
    await file.close();
  }
  if ((await readFile(opening.path)).equals(bytes)) return;
  const reason = `The disk does not give back what was written, so ${filename} was left as it is`;
  throw new OrdocError("VERIFY_FAILED", reason, { filename });
}

/** Makes a new name survive a power cut. Not every system can open a folder, and the file is in place either way. */
export async function syncFolder(path: string): Promise<void> {
  const folder = await open(path, "r").catch(() => undefined);
  await folder?.sync().catch(() => undefined);
  await folder?.close();
}
