/** Queries as the command takes them: the steps of a path, JSONPath's brackets, `[]` and `[key=value]`. */
import { type PathStep, parsePath } from "../../base/path.js";
import { matchesText } from "../../document/inspect/scalar-text.js";
import { siteIn, valueAt } from "../../model/values/sites.js";
import { QueryCursor } from "../../query/cursor.js";
import type { Found } from "../../query/found.js";
import { readQuery, readSelectors, WILDCARD } from "../../query/parse.js";
import { Query, type Segment, type Selector } from "../../query/query.js";
import { holdsOperator, holdsPipe, OPERATOR_ADVICE, PIPE_ADVICE } from "../help/jq-habits.js";

const BARE_KEY = /[^.[]+/y;
const INDEX = /(0|[1-9]\d*)\]/y;
const RAW_KEY = /'([^'\\]*)'\]/y;
/** What stands before the `=` of `[key=value]`. An `=` in quotes or in a filter does not count. */
const FIELD = /\s*((?:"(?:[^"\\]|\\.)*"|[^?'"=[\]\s])(?:"(?:[^"\\]|\\.)*"|[^?"=[\]])*)=/y;
const FIELD_VALUE = /[^\]]*/y;

/** The steps to a field of an item. `a.b` is a key if the item has that key, and else a path. */
function fieldSteps(cursor: QueryCursor, field: string, offset: number): (item: Found) => readonly PathStep[] {
  try {
    const steps = field.startsWith("/") ? [field] : parsePath(field);
    return (item) => (siteIn(item.value, field) ? [field] : steps);
  } catch {
    throw cursor.error("Expected a key or path before the =", offset);
  }
}

function readFieldValue(cursor: QueryCursor): string {
  cursor.skipSpace();
  const text = cursor.readString() ?? cursor.match(FIELD_VALUE)?.[0].trimEnd() ?? "";
  cursor.skipSpace();
  if (!cursor.take("]")) throw cursor.expected('"]"');
  return text;
}

/** The rest of `[key=value]`, if that is what follows the bracket. */
function readFieldTest(cursor: QueryCursor): Selector | undefined {
  const offset = cursor.at;
  const field = cursor.match(FIELD)?.[1]?.trimEnd();
  if (field === undefined) return undefined;
  if (/[!<>~]$/.test(field) || cursor.sees("=")) {
    throw cursor.error('[key=value] has one plain "="; other tests need a filter such as [?@.key != "value"]', offset);
  }
  const stepsIn = fieldSteps(cursor, field, offset);
  const text = readFieldValue(cursor);
  const test = (item: Found): boolean => {
    const steps = [item.step, ...stepsIn(item)];
    const holder = valueAt(item.parent?.value ?? null, steps.slice(0, -1));
    return matchesText(siteIn(holder ?? null, steps.at(-1) ?? ""), text);
  };
  return { kind: "filter", test };
}

function readBracket(cursor: QueryCursor): Selector[] {
  if (cursor.take("]")) return [WILDCARD];
  const index = cursor.match(INDEX)?.[1];
  if (index !== undefined) return [{ kind: "step", step: Number(index) }];
  const name = cursor.match(RAW_KEY)?.[1];
  if (name !== undefined) return [{ kind: "name", name }];
  const fieldTest = readFieldTest(cursor);
  return fieldTest ? [fieldTest] : readSelectors(cursor);
}

function readName(cursor: QueryCursor, starIsWildcard: boolean): Selector {
  const offset = cursor.at;
  const quoted = cursor.sees('"') ? cursor.readString() : undefined;
  if (quoted !== undefined) return { kind: "name", name: quoted };
  const name = cursor.match(BARE_KEY)?.[0];
  if (name === undefined) throw cursor.expected("a key");
  if (holdsOperator(name)) throw cursor.error(OPERATOR_ADVICE, offset);
  if (holdsPipe(name)) throw cursor.error(PIPE_ADVICE, offset + name.indexOf("|"));
  return name === "*" && starIsWildcard ? WILDCARD : { kind: "step", step: name };
}

function readTypedSegment(cursor: QueryCursor, startsAtRoot: boolean): Segment {
  const isFirst = cursor.at === 0;
  const isDeep = cursor.take("..");
  const hasDot = isDeep || cursor.take(".");
  if (cursor.take("[")) return { isDeep, selectors: readBracket(cursor) };
  if (hasDot || isFirst) return { isDeep, selectors: [readName(cursor, startsAtRoot || isDeep)] };
  cursor.skipSpace();
  throw cursor.sees("|") ? cursor.error(PIPE_ADVICE) : cursor.expected('"." or "["');
}

function asStandardQuery(text: string): Query | undefined {
  try {
    return readQuery(new QueryCursor(text, true));
  } catch {
    return undefined;
  }
}

/** With `startsAtRoot` the first character is JSONPath's `$`, and not a key. */
export function parseTypedQuery(text: string, startsAtRoot: boolean): Query {
  const standard = startsAtRoot ? asStandardQuery(text) : undefined;
  if (standard) return standard;
  const cursor = new QueryCursor(text, true);
  if (startsAtRoot) cursor.take("$");
  const segments: Segment[] = [];
  while (!cursor.isAtEnd) segments.push(readTypedSegment(cursor, startsAtRoot));
  return new Query(segments);
}
