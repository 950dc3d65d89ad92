import { access, constants, readFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname } from "node:path";
import { OrdocError } from "../../base/errors.js";
import {
  type PendingWrite,
  type ResolvedRequest,
  removeQuietly,
  scratchName,
  syncFolder,
  writeSynced,
} from "./pending-write.js";

/** The file's own folder if that is writable, which it often is not for a file that is mounted into a container. */
const folderForCopy = (target: string): Promise<string> =>
  access(dirname(target), constants.W_OK).then(
    () => dirname(target),
    () => tmpdir(),
  );

/** Writes into the file itself. That is not atomic, so a copy of the old content is kept until all is synced. */
export class Overwriting implements PendingWrite {
  private copy: string | undefined;
  private old: Uint8Array = new Uint8Array();
  private isTouched = false;

  constructor(readonly destination: ResolvedRequest) {}

  async prepare(): Promise<void> {
    const { path, target } = this.destination;
    const folder = await folderForCopy(target);
    this.old = await readFile(target);
    this.copy = scratchName(folder, "old");
    await writeSynced({ path: this.copy, flags: "wx", mode: 0o600 }, { path, bytes: this.old });
    await syncFolder(folder);
  }

  commit(): Promise<void> {
    this.isTouched = true;
    return this.fill(this.destination.bytes);
  }

  async finish(): Promise<void> {
    if (this.copy !== undefined) await removeQuietly(this.copy);
  }

  async abandon(): Promise<void> {
    const { path: filename, target } = this.destination;
    try {
      if (this.isTouched && !(await readFile(target)).equals(this.old)) await this.fill(this.old);
    } catch (cause) {
      const reason = `Cannot write ${filename}, nor restore it; its old content is in ${this.copy}`;
      throw new OrdocError("FILE_ERROR", reason, { filename, cause });
    }
    await this.finish();
  }

  /** Cutting the file last keeps its blocks, so that the old content fits back in even on a full disk. */
  private fill(bytes: Uint8Array): Promise<void> {
    const { path, target } = this.destination;
    return writeSynced({ path: target, flags: "r+" }, { path, bytes }, (file) => file.truncate(bytes.length));
  }
}
