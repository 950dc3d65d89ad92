import type { OptionName, Options } from "./options.js";

export interface Invocation {
  readonly args: readonly string[];
  /** At least one; `-` is standard input. */
  readonly files: readonly string[];
  readonly options: Options;
}

export const enum Exit {
  Success,
  /** A missing path, a failed check or a schema fault. */
  No,
  /** Bad usage or unreadable input. */
  Trouble,
}

export interface Command {
  /** The names of the arguments before the files. */
  readonly parameters: readonly string[];
  /** What follows them in the help, if that is not any number of files. */
  readonly rest?: string;
  readonly summary: string;
  readonly options: readonly OptionName[];
  readonly examples: readonly string[];
  run(invocation: Invocation): Promise<Exit>;
}
