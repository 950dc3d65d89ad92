/**
 * The grammar of RFC 9535. The parser of `jsonpath-rfc9535` does not serve: it rounds big integers, and takes the
 * second `&&` of a chain for `||`.
 */
import { invalidArgument } from "../base/errors.js";
import { QueryCursor } from "./cursor.js";
import { FilterParser } from "./filter-parser.js";
import { Query, type Segment, type Selector } from "./query.js";

const STANDARD_NAME = /[A-Za-z_\x80-\ud7ff\ue000-\u{10ffff}][\w\x80-\ud7ff\ue000-\u{10ffff}]*/uy;
/** A filter has no arithmetic, so the command can allow names such as `runs-on` and `$ref` in it. */
const NAME_IN_COMMAND = /[\w$/\x80-\uffff-]+/y;
const SIGNED_DIGITS = /-?\d+/y;

export const WILDCARD: Selector = { kind: "wildcard" };

function readInteger(cursor: QueryCursor): number | undefined {
  const offset = cursor.at;
  const digits = cursor.match(SIGNED_DIGITS)?.[0];
  if (digits === undefined) return undefined;
  const integer = Number(digits);
  if (!Number.isSafeInteger(integer)) throw cursor.error("This index is too large", offset);
  if (String(integer) !== digits) throw cursor.error(`Write this index as ${String(integer)}`, offset);
  return integer;
}

function readSelector(cursor: QueryCursor): Selector {
  if (cursor.take("*")) return WILDCARD;
  if (cursor.take("?"))
    return { kind: "filter", test: new FilterParser(cursor, () => readSegments(cursor)).readTest() };
  const name = cursor.readString();
  if (name !== undefined) return { kind: "name", name };
  const start = readInteger(cursor);
  if (cursor.takeSpaced(":")) {
    const end = readInteger(cursor);
    const stride = cursor.takeSpaced(":") ? readInteger(cursor) : undefined;
    return { kind: "slice", start, end, stride: stride ?? 1 };
  }
  if (start !== undefined) return { kind: "index", index: start };
  throw cursor.expected(
    `an index, a key in quotes, *, a slice${cursor.isFromCommand ? ", key=value" : ""} or a filter`,
  );
}

/** The selectors after a `[`, and the `]` that ends them. */
export function readSelectors(cursor: QueryCursor): Selector[] {
  cursor.skipSpace();
  const selectors = [readSelector(cursor)];
  while (cursor.takeSpaced(",")) selectors.push(readSelector(cursor));
  if (!cursor.take("]")) throw cursor.expected('"]"');
  return selectors;
}

function readAfterDot(cursor: QueryCursor): Selector {
  if (cursor.take("*")) return WILDCARD;
  const name = cursor.match(cursor.isFromCommand ? NAME_IN_COMMAND : STANDARD_NAME)?.[0];
  if (name === undefined) throw cursor.expected("a name or *");
  return { kind: "name", name };
}

function readStandardSegment(cursor: QueryCursor): Segment | undefined {
  const isDeep = cursor.take("..");
  if (cursor.take("[")) return { isDeep, selectors: readSelectors(cursor) };
  return isDeep || cursor.take(".") ? { isDeep, selectors: [readAfterDot(cursor)] } : undefined;
}

function readSegments(cursor: QueryCursor): Query {
  const segments: Segment[] = [];
  for (;;) {
    const end = cursor.at;
    cursor.skipSpace();
    const segment = readStandardSegment(cursor);
    if (!segment) {
      cursor.at = end;
      return new Query(segments);
    }
    segments.push(segment);
  }
}

export function readQuery(cursor: QueryCursor): Query {
  if (!cursor.take("$")) throw cursor.expected('the "$" that starts a query');
  const query = readSegments(cursor);
  if (!cursor.isAtEnd) throw cursor.expected('"." or "["');
  return query;
}

export function parseQuery(text: string): Query {
  if (typeof text !== "string") throw invalidArgument("The query", "a string such as $.items[*].id", text);
  return readQuery(new QueryCursor(text, false));
}
