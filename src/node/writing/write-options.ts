// This has a file of its own so that the published types do not need those of Node.
export interface WriteOptions {
  /** Write into the file itself instead of replacing it. That keeps hard links, owner and ACLs, but is not atomic. */
  overwrite?: boolean | undefined;
}
