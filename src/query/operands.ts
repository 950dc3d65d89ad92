/** The parts of a filter by their types, and the functions that it can call. */
import type { RE2JS } from "re2js";
import { OrdocError } from "../base/errors.js";
import { isContainer } from "../model/values/types.js";
import type { Comparable } from "./compare.js";
import type { QueryCursor } from "./cursor.js";
import type { Found } from "./found.js";
import { compilePattern } from "./pattern.js";
import type { FilterTest, QueryContext } from "./query.js";

type Evaluator<Result> = (candidate: Found, context: QueryContext) => Result;

/** An expression, with a member for each use that it allows: `@.*` has no `value`, and `1` has no `test`. */
export interface Operand {
  readonly offset: number;
  readonly test?: FilterTest | undefined;
  readonly value?: Evaluator<Comparable> | undefined;
  readonly results?: Evaluator<readonly Found[]>;
  /** The value of a string literal. */
  readonly text?: string | undefined;
}

export function asTest({ test, offset }: Operand, cursor: QueryCursor): FilterTest {
  if (test) return test;
  throw cursor.error("This value must be compared with something", offset);
}

export function asValue({ value, results, offset }: Operand, cursor: QueryCursor): Evaluator<Comparable> {
  if (value) return value;
  throw cursor.error(`One value is needed, not ${results ? "a query that can match several" : "a test"}`, offset);
}

function asResults({ results, offset }: Operand, cursor: QueryCursor): Evaluator<readonly Found[]> {
  if (results) return results;
  throw cursor.error("A query is needed, such as @.*", offset);
}

function lengthOf(value: Comparable): number | undefined {
  if (typeof value === "string") return [...value].length;
  if (!isContainer(value)) return undefined;
  return Array.isArray(value) ? value.length : value.size;
}

/** The standard lets a bad pattern match nothing. One that was typed into the command is surely a mistake. */
function checkPattern({ text, offset }: Operand, cursor: QueryCursor): void {
  let isValid: boolean;
  try {
    isValid = text === undefined || compilePattern(text) !== undefined;
  } catch (error) {
    throw error instanceof OrdocError ? cursor.error(error.reason, offset) : error;
  }
  if (isValid || !cursor.isFromCommand) return;
  throw cursor.error("This pattern is no I-Regexp, which has [0-9] but no \\d, \\w, \\s or (?…)", offset);
}

function patternTest(
  cursor: QueryCursor,
  subject: Operand,
  pattern: Operand,
  method: "testExact" | "test",
): FilterTest {
  const subjectOf = asValue(subject, cursor);
  const patternOf = asValue(pattern, cursor);
  checkPattern(pattern, cursor);
  let last: { readonly source: string; readonly compiled: RE2JS | undefined } | undefined;
  return (candidate, context) => {
    const text = subjectOf(candidate, context);
    const source = patternOf(candidate, context);
    if (typeof text !== "string" || typeof source !== "string") return false;
    if (last?.source !== source) last = { source, compiled: compilePattern(source) };
    return last.compiled?.[method](text) ?? false;
  };
}

type Builder = (cursor: QueryCursor, ...args: Operand[]) => Omit<Operand, "offset">;

/** A builder takes the cursor and one parameter for each argument. The parser reads the arity from its `length`. */
export const FUNCTIONS: Readonly<Record<string, Builder>> = {
  length(cursor, argument) {
    const value = asValue(argument, cursor);
    return { value: (candidate, context) => lengthOf(value(candidate, context)) };
  },
  count(cursor, argument) {
    const results = asResults(argument, cursor);
    return { value: (candidate, context) => results(candidate, context).length };
  },
  value(cursor, argument) {
    const results = asResults(argument, cursor);
    return {
      value(candidate, context) {
        const [first, second] = results(candidate, context);
        return second ? undefined : first?.value;
      },
    };
  },
  match: (cursor, subject, pattern) => ({ test: patternTest(cursor, subject, pattern, "testExact") }),
  search: (cursor, subject, pattern) => ({ test: patternTest(cursor, subject, pattern, "test") }),
};
