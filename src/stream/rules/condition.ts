import { OrdocError, show } from "../../base/errors.js";
import type { PathStep } from "../../base/path.js";
import { toPlain } from "../../model/values/conversion/to-native.js";
import { equalValues } from "../../model/values/equal.js";
import type { JsonMap } from "../../model/values/json-map.js";
import { isMap, type JsonValue } from "../../model/values/types.js";
import type { JsonOutline } from "../../parse/json/outline.js";
import { valueToRead } from "../rewriting/held-value.js";
import type { GivenFunction } from "./functions.js";
import { withGuardedProperties } from "./property-guard.js";

/** A rule's `where`. Each condition builds the value anew, so that it does not see what another has done to it. */
export interface WhereCondition {
  /** Whether only a map can meet the condition, so that other values need not be read to their end first. */
  readonly needsMap: boolean;
  holds(outline: JsonOutline, path: PathStep[]): boolean;
}

export function functionCondition(test: GivenFunction, label: string, isPlain: boolean): WhereCondition {
  return {
    needsMap: false,
    holds(outline, path) {
      const value = valueToRead(outline);
      const call = (given: unknown): boolean => Boolean(test(given, path));
      return isPlain ? call(toPlain(value)) : withGuardedProperties(value, label, call);
    },
  };
}

const isAnything = (_: unknown): _ is JsonValue => true;

const WILDCARD_STEP = /\.\*\*?(?:\.|$)|^\*\*?\.|\[\*\]/;

/** For `where: {role: "guest"}`. As in `getAs`, a name is a key if the map has that key, and a path otherwise. */
export function entriesCondition(entries: JsonMap, label: string): WhereCondition {
  const pattern = [...entries.keys()].find((name) => WILDCARD_STEP.test(name));
  if (pattern !== undefined) {
    throw new OrdocError(
      "INVALID_PATH",
      `${label} takes keys and paths, and ${show(pattern)} is a pattern; use a function`,
    );
  }
  const has = (map: JsonMap, name: string, expected: JsonValue): boolean => {
    const found = map.getAs(name, isAnything);
    return found !== undefined && equalValues(found, expected, "unordered");
  };
  return {
    needsMap: true,
    holds(outline) {
      const value = valueToRead(outline);
      return isMap(value) && entries.every((expected, name) => has(value, name, expected));
    },
  };
}
