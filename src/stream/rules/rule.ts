import type { Path, PathStep } from "../../base/path.js";
import type { JsonInput, JsonValue } from "../../model/values/types.js";

export type Updater = (value: JsonValue, path: PathStep[]) => JsonInput;

/** TypeScript checks a method's parameters loosely, so this lets a function declare the shape that it expects. */
type PlainFunction<Result> = { call(value: unknown, path: PathStep[]): Result }["call"];

/** Entries that a map must have, with equal values. The last type admits any object but a function. */
type Entries = ReadonlyMap<string, JsonInput> | { readonly [key: string]: JsonInput } | (object & { call?: never });

type Verb<Update> =
  | { /** Replace the value. */ set: JsonInput }
  | { /** Replace the value by the result. Such a value is held in memory. */ update: Update }
  | { /** Remove the entry or item. It must be `true`, but TypeScript widens that in a variable. */ delete: boolean }
  | { /** Give the entry another key. */ rename: string | ((key: string) => string) }
  | { /** Set these entries in a map: new keys go to its end. */ add: object }
  | { /** Remove all from the value but what these patterns match in it. */ keep: readonly Path[] };

type WithFunctions<Update, Test> = Verb<Update> & {
  /** Apply the rule only where this holds of the value in the input. Such a value is held in memory. */
  where?: Test | Entries | undefined;
};

/** What to do with the values that `path` matches. In `path`, `*` is any key or index and `**` any depth. */
export type Rule = {
  path: Path;
  /** Match the keys of `path` and `keep` in any case. */
  ignoreCase?: boolean | undefined;
  /** For people. An error about the rule gives its name. */
  name?: string | undefined;
  description?: string | undefined;
  comment?: string | undefined;
} & (
  | ({ plain?: false | undefined } & WithFunctions<Updater, (value: JsonValue, path: PathStep[]) => unknown>)
  | ({
      /** Hand `update` and `where` plain objects in place of `JsonMap`s. */
      plain: boolean;
    } & WithFunctions<PlainFunction<JsonInput>, PlainFunction<unknown>>)
);
