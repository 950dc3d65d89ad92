import type { Stats } from "node:fs";
import { access, constants, readFile, stat } from "node:fs/promises";
import { dirname } from "node:path";
import { OrdocError } from "../../base/errors.js";
import { fileError, unlessMissing } from "../file-error.js";
import { Creation } from "./creation.js";
import { Overwriting } from "./overwriting.js";
import {
  checkUnchanged,
  type PendingWrite,
  type ResolvedRequest,
  syncFolder,
  type WriteRequest,
} from "./pending-write.js";
import { Replacement, readMountPoints } from "./replacement.js";
import { resolveLinks } from "./resolve-links.js";
import type { WriteOptions } from "./write-options.js";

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

/** Undefined if the file has the new content already. */
async function findDestination(request: WriteRequest): Promise<ResolvedRequest | undefined> {
  const { path, bytes } = request;
  const target = await resolveLinks(path);
  const stats = await unlessMissing(stat(target));
  if (stats && !stats.isFile())
    throw new OrdocError("FILE_ERROR", `Cannot write ${path}: it is not a regular file`, { filename: path });
  if (stats?.size === bytes.length && (await readFile(target)).equals(bytes)) return undefined;
  const destination = { ...request, target, stats };
  await checkUnchanged(destination);
  if (stats) await checkWritable(path, target, stats);
  return destination;
}

/** Turns a system error of `step` into one of ours that names the request's file. */
function withFileErrors<Result>({ path }: WriteRequest, step: Promise<Result>): Promise<Result> {
  return step.catch((error: unknown) => {
    throw fileError("write", path, error);
  });
}

/** One write for each file that is to change, however many paths lead to it. */
async function planWrites(requests: readonly WriteRequest[], { overwrite }: WriteOptions): Promise<PendingWrite[]> {
  const mountPoints = await readMountPoints();
  const writeFor = (destination: ResolvedRequest): PendingWrite => {
    if (destination.expected === null) return new Creation(destination);
    return overwrite && destination.stats ? new Overwriting(destination) : new Replacement(destination, mountPoints);
  };
  const writes = new Map<string, PendingWrite>();
  for (const request of requests) {
    const destination = await withFileErrors(request, findDestination(request));
    if (!destination || writes.has(destination.target)) continue;
    writes.set(destination.target, writeFor(destination));
  }
  // New files go first. Creating one fails if its name has been taken meanwhile, and no old file is changed by then.
  return [...writes.values()].sort((a, b) => Number(b instanceof Creation) - Number(a instanceof Creation));
}

async function writeTogether(requests: readonly WriteRequest[], options: WriteOptions): Promise<number> {
  const writes = await planWrites(requests, options);
  try {
    for (const write of writes) await withFileErrors(write.destination, write.prepare());
    for (const { destination } of writes) await withFileErrors(destination, checkUnchanged(destination));
    for (const write of writes) await withFileErrors(write.destination, write.commit());
  } catch (error) {
    // A file that could not be restored is worse news than what went wrong first.
    let worst = error;
    for (const write of writes) {
      await write.abandon().catch((failure: unknown) => {
        worst = failure;
      });
    }
    throw worst;
  }
  for (const write of writes) await write.finish();
  for (const folder of new Set(writes.map(({ destination }) => dirname(destination.target)))) await syncFolder(folder);
  return writes.length;
}

/** Writes of this process take turns, so that none slips between another's last check and its rename. */
let queue: Promise<unknown> = Promise.resolve();

/** Writes the files, and none unless all are ready. Returns how many had other content. */
export function writeFiles(requests: readonly WriteRequest[], options: WriteOptions): Promise<number> {
  const result = queue.then(() => writeTogether(requests, options));
  queue = result.catch(() => undefined);
  return result;
}
