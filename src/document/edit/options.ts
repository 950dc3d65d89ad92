import { invalidArgument } from "../../base/errors.js";
import type { PathStep } from "../../base/path.js";

/** Orders two keys of the map at `path`, which leads from the root of the document. */
export type KeyComparator = (a: string, b: string, path: readonly PathStep[]) => number;

export interface EditOptions {
  /** For a path that leads through a YAML alias: `"follow"` edits the anchor, `"detach"` writes out a copy. */
  aliases?: "follow" | "detach" | undefined;
}

export interface UpdateOptions {
  /** With `"follow"`, a change to an anchored value reaches the aliases and merges that the new value leaves alone. */
  aliases?: "follow" | "detach" | undefined;
}

export interface SetOptions extends EditOptions {
  /** Put the entry right before this sibling key. */
  before?: string | undefined;
  /** Put the entry right after this sibling key. */
  after?: string | undefined;
  /** Put a new key where it belongs among its sorted siblings. O(size of the map). */
  sorted?: boolean | undefined;
}

export interface DeleteOptions extends EditOptions {
  /** Leave the entry's comments in the text. */
  keepComments?: boolean | undefined;
}

export interface SortOptions extends EditOptions {
  /** By default keys are ordered by UTF-16 code unit. */
  compare?: KeyComparator | undefined;
  /** The keys that go first. The others go last or at `"*"`, and keep their order unless `compare` is given. */
  order?: readonly string[] | undefined;
  /** Sort the maps at every depth below, inside arrays too. */
  deep?: boolean | undefined;
}

export function checkAliases({ aliases }: EditOptions): void {
  if (aliases !== undefined && aliases !== "follow" && aliases !== "detach") {
    throw invalidArgument("aliases", '"follow" or "detach"', aliases);
  }
}
