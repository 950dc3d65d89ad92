import type { OptionName, Options } from "./arguments/options.js";

export interface Invocation {
  /** The names of `args` in the help, such as PATH and VALUE. */
  readonly parameters: readonly string[];
  /** The positional arguments before the files. */
  readonly args: readonly string[];
  /** At least one; `-` is standard input. */
  readonly files: readonly string[];
  /** False if standard input stands in because no file was given. */
  readonly namesFiles: boolean;
  /** The indexes of the positional arguments, files included, that come right after an option. */
  readonly afterOptions: ReadonlySet<number>;
  readonly options: Options;
}

export const enum Exit {
  Success,
  /** A missing path, a failed check, a schema fault or a conflict. */
  No,
  /** Bad usage or unreadable input. */
  Trouble,
}

export interface OptionHelp {
  readonly text: string;
  readonly choices?: readonly string[];
}

export interface Command {
  /** The names of the arguments before the files. */
  readonly parameters: readonly string[];
  /** What follows them in the help, if that is not any number of files. */
  readonly rest?: string;
  readonly summary: string;
  readonly options: readonly OptionName[];
  /** For the options that mean something else here than in other commands. */
  readonly ownHelp?: Readonly<Partial<Record<OptionName, OptionHelp>>>;
  /** What a shell offers for the first argument, if not files. */
  readonly choices?: readonly string[];
  readonly examples: readonly string[];
  run(invocation: Invocation): Promise<Exit>;
}

export type Commands = Readonly<Record<string, Command>>;
