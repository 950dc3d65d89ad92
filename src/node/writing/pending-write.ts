/** What the two ways to write a file have in common. */
import { randomUUID } from "node:crypto";
import type { Stats } from "node:fs";
import { type FileHandle, open, readFile } from "node:fs/promises";
import { join } from "node:path";
import { OrdocError } from "../../base/errors.js";
import { unlessMissing } from "../file-error.js";

export interface WriteRequest {
  readonly path: string;
  readonly bytes: Uint8Array;
  /** What the file held when it was read, or null if it was missing. The write is refused if that is no longer so. */
  readonly expected: Uint8Array | null | undefined;
}

/** A request with the file that its path leads to. */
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
  /** Follows a commit of all files. */
  finish(): Promise<void>;
  /** Follows a failure of any file, at any step. */
  abandon(): Promise<void>;
}

export const scratchName = (folder: string, extension: string): string =>
  join(folder, `.ordoc-${randomUUID()}.${extension}`);

export async function checkUnchanged({ path, target, expected }: ResolvedRequest): Promise<void> {
  if (expected === undefined) return;
  const found = await unlessMissing(readFile(target));
  if (expected === null ? found === undefined : found?.equals(expected)) return;
  const problem = expected === null ? "has appeared since it was found missing" : "has changed since it was read";
  throw new OrdocError("FILE_CHANGED", `${path} ${problem}; read it again and repeat the edit`, { filename: path });
}

/** Writes `bytes` from the start of a file, and makes sure that the disk holds them. `filename` is for messages. */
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
