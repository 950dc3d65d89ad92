import type { Stats } from "node:fs";
import { type FileHandle, readFile, rename } from "node:fs/promises";
import { dirname } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { advised, OVERWRITE } from "../../base/advice.js";
import { OrdocError } from "../../base/errors.js";
import { systemCode } from "../file-error.js";
import {
  checkUnchanged,
  type PendingWrite,
  type ResolvedRequest,
  removeQuietly,
  scratchName,
  writeSynced,
} from "./pending-write.js";

/** Milliseconds between the attempts to rename, while a virus scanner or an indexer of Windows has the file open. */
const PAUSES = [10, 20, 40, 80, 160, 320, 640, 1280];

const isBusyOnWindows = (error: unknown): boolean =>
  process.platform === "win32" && ["EBUSY", "EPERM", "EACCES"].includes(systemCode(error) ?? "");

const MOUNTED = "it is a mount point";

function irreplaceable(filename: string, why: string, cause?: unknown): OrdocError {
  const { message, advice } = advised(`Cannot replace ${filename}: ${why}`, OVERWRITE);
  return new OrdocError("FILE_ERROR", message, { filename, advice, cause });
}

/**
 * The mount points on Linux, and none elsewhere. `stat` cannot tell a file that is mounted from the same file system.
 */
export async function readMountPoints(): Promise<Set<string>> {
  const table = await readFile("/proc/self/mountinfo", "utf8").catch(() => "");
  const decode = (field: string): string =>
    field.replace(/\\([0-7]{3})/g, (_, octal: string) => String.fromCharCode(Number.parseInt(octal, 8)));
  return new Set(table.split("\n").map((line) => decode(line.split(" ")[4] ?? "")));
}

/** Writes a new file beside the old one, and renames it over that. */
export class Replacement implements PendingWrite {
  private readonly temporary: string;

  constructor(
    readonly destination: ResolvedRequest,
    private readonly mountPoints: ReadonlySet<string>,
  ) {
    this.temporary = scratchName(dirname(destination.target), "tmp");
  }

  async prepare(): Promise<void> {
    const { path, target, stats } = this.destination;
    if (this.mountPoints.has(target)) throw irreplaceable(path, MOUNTED);
    const opening = { path: this.temporary, flags: "wx", mode: stats ? 0o600 : 0o666 };
    await writeSynced(opening, this.destination, stats && ((file) => this.copyAccess(file, stats)));
  }

  async commit(): Promise<void> {
    const { path, target } = this.destination;
    for (const pause of [...PAUSES, undefined]) {
      try {
        return await rename(this.temporary, target);
      } catch (error) {
        if (!isBusyOnWindows(error)) throw systemCode(error) === "EBUSY" ? irreplaceable(path, MOUNTED, error) : error;
        if (pause === undefined) throw irreplaceable(path, "another program has it open", error);
        await sleep(pause);
        await checkUnchanged(this.destination);
      }
    }
  }

  async finish(): Promise<void> {}

  abandon(): Promise<void> {
    return removeQuietly(this.temporary);
  }

  private async copyAccess(file: FileHandle, { uid, gid, mode }: Stats): Promise<void> {
    const own = await file.stat();
    if (own.uid !== uid || own.gid !== gid) {
      await file.chown(uid, gid).catch((cause: unknown) => {
        throw irreplaceable(this.destination.path, "its owner or group cannot be kept", cause);
      });
    }
    await file.chmod(mode & 0o7777);
  }
}
