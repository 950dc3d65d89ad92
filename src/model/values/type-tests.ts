import { invalidArgument, OrdocError } from "../../base/errors.js";
import { type PathStep, showPath } from "../../base/path.js";
import type { JsonMap } from "./json-map.js";
import { describeType, isMap, type JsonArray, type JsonValue } from "./types.js";

/** The names that `getAs` takes, and the types they give. */
export interface NamedTypes {
  string: string;
  number: number;
  /** A `number` without a fraction. */
  integer: number;
  bigint: bigint;
  boolean: boolean;
  null: null;
  array: JsonArray;
  map: JsonMap;
}

export type TypeTest = keyof NamedTypes | ((value: JsonValue) => boolean);

type Guard<Guarded extends JsonValue> = (value: JsonValue) => value is Guarded;

/** The type that a name or a type guard narrows to. */
export type Narrowed<Test extends TypeTest> = Test extends keyof NamedTypes
  ? NamedTypes[Test]
  : Test extends Guard<infer Guarded>
    ? Guarded
    : JsonValue;

const TESTS: Record<keyof NamedTypes, (value: JsonValue) => boolean> = {
  string: (value) => typeof value === "string",
  number: (value) => typeof value === "number",
  integer: Number.isInteger,
  bigint: (value) => typeof value === "bigint",
  boolean: (value) => typeof value === "boolean",
  null: (value) => value === null,
  array: Array.isArray,
  map: isMap,
};

export function narrow<Test extends TypeTest>(value: JsonValue | undefined, type: Test): Narrowed<Test> | undefined {
  const given: TypeTest = type;
  const test = typeof given === "function" ? given : Object.hasOwn(TESTS, given) && TESTS[given];
  if (!test) throw invalidArgument("The type", `a type guard or one of ${Object.keys(TESTS).join(", ")}`, type);
  return value !== undefined && test(value) ? (value as Narrowed<Test>) : undefined;
}

export function notFound(path: readonly PathStep[]): OrdocError {
  return new OrdocError("NOT_FOUND", `There is no value at ${showPath(path)}`, { path });
}

export function wrongType(path: readonly PathStep[], expected: string, found: JsonValue): OrdocError {
  const reason = `Expected ${expected} at ${showPath(path)} but found ${describeType(found)}`;
  return new OrdocError("WRONG_TYPE", reason, { path });
}

export function narrowOrThrow<Test extends TypeTest>(
  value: JsonValue | undefined,
  type: Test,
  path: readonly PathStep[],
): Narrowed<Test> {
  const narrowed = narrow(value, type);
  if (narrowed !== undefined) return narrowed;
  if (value === undefined) throw notFound(path);
  throw wrongType(path, typeof type === "string" ? `type ${type}` : "a value that passes the type guard", value);
}
