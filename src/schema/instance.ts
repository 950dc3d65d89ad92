/** Values as Ajv needs them. */
import type { FuncKeywordDefinition } from "ajv";
import { parsePointer } from "../base/path.js";
import { fingerprint } from "../model/values/equal.js";
import { type PlainValue, toPlain } from "../model/values/native.js";
import { valueAt } from "../model/values/sites.js";
import { toValue } from "../model/values/to-value.js";
import type { JsonScalar, JsonValue } from "../model/values/types.js";

const toDouble = (scalar: JsonScalar): JsonScalar =>
  typeof scalar === "bigint" ? Math.max(-Number.MAX_VALUE, Math.min(Number(scalar), Number.MAX_VALUE)) : scalar;

/** Ajv knows no `bigint`; the nearest number is an integer too. */
export const toInstance = (value: JsonValue): PlainValue => toPlain(value, toDouble);

/** What a validation runs on, as `this`. Checking a schema against its meta-schema has none. */
export interface Subject {
  readonly root?: JsonValue;
}

/** Compares the exact items, since large ids that differ can round to the same number. */
export const exactUniqueItems: FuncKeywordDefinition = {
  keyword: "uniqueItems",
  type: "array",
  schemaType: "boolean",
  errors: false,
  error: { message: "must not have the same item twice" },
  validate(
    this: Subject | undefined,
    isOn: boolean,
    items: unknown[],
    _schema: unknown,
    context?: { instancePath: string },
  ): boolean {
    if (!isOn) return true;
    const exact = this?.root === undefined ? undefined : valueAt(this.root, parsePointer(context?.instancePath ?? ""));
    const list: unknown[] = Array.isArray(exact) && exact.length === items.length ? exact : items;
    return new Set(list.map((item) => fingerprint(toValue(item)))).size === list.length;
  },
};
