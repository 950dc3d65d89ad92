import { link, rename } from "node:fs/promises";
import { dirname } from "node:path";
import {
  checkUnchanged,
  type PendingWrite,
  type ResolvedRequest,
  removeQuietly,
  scratchName,
  writeSynced,
} from "./pending-write.js";

/** Writes a file that was missing when it was read, and leaves alone any that has appeared since. */
export class Creation implements PendingWrite {
  private readonly temporary: string;
  private isCreated = false;

  constructor(readonly destination: ResolvedRequest) {
    this.temporary = scratchName(dirname(destination.target), "tmp");
  }

  prepare(): Promise<void> {
    return writeSynced({ path: this.temporary, flags: "wx", mode: 0o666 }, this.destination);
  }

  /** Unlike a rename, a link fails if the name is taken. */
  async commit(): Promise<void> {
    const { target } = this.destination;
    try {
      await link(this.temporary, target);
    } catch {
      // If the name is still free, the file system has no hard links.
      await checkUnchanged(this.destination);
      await rename(this.temporary, target);
    }
    this.isCreated = true;
  }

  finish(): Promise<void> {
    return removeQuietly(this.temporary);
  }

  async abandon(): Promise<void> {
    if (this.isCreated) await removeQuietly(this.destination.target);
    await this.finish();
  }
}
