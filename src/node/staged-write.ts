import { randomUUID } from "node:crypto";
import type { Stats } from "node:fs";
import { access, constants, open, readFile, readlink, realpath, rename, rm, stat } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";
import { OrdocError } from "../base/errors.js";
import { fileError, systemCode } from "./file-error.js";

export interface WriteRequest {
  readonly path: string;
  readonly bytes: Uint8Array;
  /** What the file held when it was read; the write is refused if it holds anything else. */
  readonly expected: Uint8Array | undefined;
}

/** New content in a synced file beside its target, ready to take its place. */
interface Staged {
  readonly request: WriteRequest;
  readonly target: string;
  readonly temporary: string;
}

async function unlessMissing<Result>(pending: Promise<Result>): Promise<Result | undefined> {
  try {
    return await pending;
  } catch (error) {
    if (systemCode(error) === "ENOENT") return undefined;
    throw error;
  }
}

/** The file that `path` leads to through symbolic links, even one that does not exist yet. */
export async function resolveLinks(path: string): Promise<string> {
  const real = await unlessMissing(realpath(path));
  if (real !== undefined) return real;
  const folder = await realpath(dirname(path));
  const link = await unlessMissing(readlink(path));
  return link === undefined ? join(folder, basename(path)) : resolveLinks(resolve(folder, link));
}

function checkUnchanged({ path, expected }: WriteRequest, current: Buffer | undefined): void {
  if (expected === undefined || current?.equals(expected)) return;
  throw new OrdocError("FILE_CHANGED", `${path} has changed since it was read; read it again and repeat the edit`, {
    filename: path,
  });
}

async function checkWritable(path: string, target: string, stats: Stats): Promise<void> {
  // The mode counts even for root, whom the system would let through.
  const isWritable =
    (stats.mode & 0o222) !== 0 &&
    (await access(target, constants.W_OK).then(
      () => true,
      () => false,
    ));
  if (!isWritable)
    throw new OrdocError("FILE_READ_ONLY", `${path} is read-only; make it writable first`, { filename: path });
}

async function writeSynced(path: string, bytes: Uint8Array, model: Stats | undefined): Promise<void> {
  const file = await open(path, "wx", model ? 0o600 : 0o666);
  try {
    await file.writeFile(bytes);
    if (model) {
      const own = await file.stat();
      if (own.uid !== model.uid || own.gid !== model.gid) await file.chown(model.uid, model.gid);
      await file.chmod(model.mode & 0o7777);
    }
    await file.sync();
  } finally {
    await file.close();
  }
}

/** Adds to `staged` before it creates anything, so that the caller can always clean up. */
async function stage(request: WriteRequest, staged: Staged[]): Promise<void> {
  const { path, bytes } = request;
  const target = await resolveLinks(path);
  if (staged.some((other) => other.target === target)) return;
  const stats = await unlessMissing(stat(target));
  if (stats && !stats.isFile())
    throw new OrdocError("FILE_ERROR", `Cannot write ${path}: it is not a regular file`, { filename: path });
  const current = stats && (request.expected || stats.size === bytes.length) ? await readFile(target) : undefined;
  if (current?.equals(bytes)) return;
  checkUnchanged(request, current);
  if (stats) await checkWritable(path, target, stats);
  const temporary = join(dirname(target), `.ordoc-${randomUUID()}.tmp`);
  staged.push({ request, target, temporary });
  await writeSynced(temporary, bytes, stats);
  if ((await readFile(temporary)).equals(bytes)) return;
  throw new OrdocError("VERIFY_FAILED", `The disk does not give back what was written, so ${path} was left as it is`, {
    filename: path,
  });
}

/** Makes a rename survive a power cut. Not every system can open a folder, and the file is in place either way. */
async function syncFolder(path: string): Promise<void> {
  const folder = await open(path, "r").catch(() => undefined);
  await folder?.sync().catch(() => undefined);
  await folder?.close();
}

async function eachFile<Item>(
  items: readonly Item[],
  pathOf: (item: Item) => string,
  act: (item: Item) => Promise<void>,
): Promise<void> {
  for (const item of items) {
    await act(item).catch((error: unknown) => {
      throw fileError("write", pathOf(item), error);
    });
  }
}

async function writeAll(requests: readonly WriteRequest[]): Promise<number> {
  const staged: Staged[] = [];
  const pathOf = ({ request }: Staged): string => request.path;
  try {
    await eachFile(
      requests,
      ({ path }) => path,
      (request) => stage(request, staged),
    );
    await eachFile(staged, pathOf, async ({ request, target }) =>
      checkUnchanged(request, request.expected && (await unlessMissing(readFile(target)))),
    );
    await eachFile(staged, pathOf, ({ temporary, target }) => rename(temporary, target));
  } catch (error) {
    await Promise.allSettled(staged.map(({ temporary }) => rm(temporary, { force: true })));
    throw error;
  }
  for (const folder of new Set(staged.map(({ target }) => dirname(target)))) await syncFolder(folder);
  return staged.length;
}

/** Writes of this process take turns, so that none slips between another's last check and its rename. */
let queue: Promise<unknown> = Promise.resolve();

/** Replaces each file atomically, and none unless all are ready. Returns how many had other content. */
export function writeFiles(requests: readonly WriteRequest[]): Promise<number> {
  const result = queue.then(() => writeAll(requests));
  queue = result.catch(() => undefined);
  return result;
}
