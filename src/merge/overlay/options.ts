import { invalidArgument, OrdocError } from "../../base/errors.js";
import { oneOf } from "../../parse/settings.js";

export interface MergeOptions {
  /**
   * What happens where both have a list. The overlay's list replaces the document's (the default), is appended to it,
   * or adds only the items that it lacks (`"unique"`). `"match"` is like `"unique"`, but also merges the maps that have
   * the same `id`, `name` or `key`.
   */
  lists?: "replace" | "append" | "unique" | "match" | undefined;
  /** The keys that name an item, in place of `id`, `name` and `key`. All must agree. Implies `lists: "match"`. */
  matchBy?: string | readonly string[] | undefined;
  /** Whether a written `null` is a value (the default), or deletes its key as in Helm. */
  nulls?: "keep" | "delete" | undefined;
  /** With `"keep"`, only what is missing is added. */
  existing?: "replace" | "keep" | undefined;
}

/** The options, checked and with their defaults. */
export interface LayerRules {
  readonly lists: NonNullable<MergeOptions["lists"]>;
  readonly matchBy: readonly string[] | undefined;
  readonly deletesNulls: boolean;
  readonly keepsExisting: boolean;
}

export const LIST_MODES = ["replace", "append", "unique", "match"] as const;
export const NULL_MODES = ["keep", "delete"] as const;

function checkedMatchBy(matchBy: unknown): readonly string[] {
  const keys: unknown[] = [matchBy].flat();
  if (keys.length > 0 && keys.every((key) => typeof key === "string")) return keys;
  throw invalidArgument("matchBy", "a key or an array of keys", matchBy);
}

export function toRules(options: MergeOptions): LayerRules {
  if (typeof options !== "object" || options === null) throw invalidArgument("The options", "an object", options);
  const {
    matchBy,
    lists = matchBy === undefined ? "replace" : "match",
    nulls = "keep",
    existing = "replace",
  } = options;
  const rules = {
    lists: oneOf("lists", lists, LIST_MODES),
    matchBy: matchBy === undefined ? undefined : checkedMatchBy(matchBy),
    deletesNulls: oneOf("nulls", nulls, NULL_MODES) === "delete",
    keepsExisting: oneOf("existing", existing, ["replace", "keep"]) === "keep",
  };
  if (rules.matchBy && lists !== "match") throw new OrdocError("INVALID_ARGUMENT", 'matchBy goes with lists: "match"');
  return rules;
}
