/** Tokens are the nodes that can be an implicit key: plain scalars, quoted scalars and aliases. */
import { Kind } from "../../nodes.js";
import { Char, endsLine, isBlankCode, isFlowIndicator, isSpaceOrTab } from "../chars.js";
import { type Cursor, DECLINED } from "./cursor.js";
import { anchorNameEnd } from "./properties.js";

/** YAML allows 1,024 characters. A key near that length is left to `yaml`, which has its own way to count. */
const LONGEST_SCANNED_KEY = 1000;

const DOUBLE_QUOTED_ESCAPE =
  /\\(?:[0abefnrtvN_LP "/\\\t]|x[\da-fA-F]{2}|u[\da-fA-F]{4}|U00(?:0[\da-fA-F]|10)[\da-fA-F]{4}|(?=[\r\n]))/y;

const endsPlain = (code: number, inFlow: boolean): boolean => isBlankCode(code) || (inFlow && isFlowIndicator(code));

function startsPlain(cursor: Cursor, inFlow: boolean): boolean {
  const { code } = cursor;
  switch (code) {
    case Char.Dash:
    case Char.Question:
    case Char.Colon:
      return !endsPlain(cursor.codeAt(cursor.at + 1), inFlow);
    case Char.Hash:
    case Char.Ampersand:
    case Char.Bang:
    case Char.Pipe:
    case Char.Greater:
    case Char.Percent:
    case Char.At:
    case Char.Backtick:
    case Char.ByteOrderMark:
      return false;
    default:
      return code > Char.Space && !isFlowIndicator(code);
  }
}

/** The end of one line's share of a plain scalar, without the white space after it. */
function plainLineEnd(cursor: Cursor, start: number, inFlow: boolean): number {
  const { codes } = cursor;
  let at = start;
  for (; ; at++) {
    const code = codes[at] as number;
    if (code > Char.Colon && !inFlow) continue;
    if (code === Char.Colon) {
      if (endsPlain(codes[at + 1] as number, inFlow)) break;
    } else if (code === Char.Hash) {
      if (isBlankCode(codes[at - 1] as number)) break;
    } else if (code <= Char.Return ? endsLine(code) : inFlow && isFlowIndicator(code)) break;
  }
  while (at > start && isSpaceOrTab(codes[at - 1] as number)) at--;
  return at;
}

/** Where a plain scalar that has come to `end` may go on in a later line; `end` itself if it cannot. */
function continuation(cursor: Cursor, end: number, column: number): number {
  let at = cursor.afterSpacesAndTabs(end);
  while (cursor.codeAt(at) === Char.LineFeed || cursor.codeAt(at) === Char.Return) {
    const lineStart = cursor.afterLine(at);
    at = cursor.afterSpaces(lineStart);
    const isIndented = at - lineStart > column;
    if (isIndented) at = cursor.afterSpacesAndTabs(at);
    if (!endsLine(cursor.codeAt(at))) return isIndented && !cursor.isMarker(lineStart) ? at : end;
  }
  return end;
}

function scanPlain(cursor: Cursor, column: number, inFlow: boolean): void {
  if (!startsPlain(cursor, inFlow)) throw DECLINED;
  let end = plainLineEnd(cursor, cursor.at, inFlow);
  while (cursor.codeAt(end) !== Char.Colon) {
    const start = continuation(cursor, end, column);
    const lineEnd = start === end ? end : plainLineEnd(cursor, start, inFlow);
    if (lineEnd === start) break;
    end = lineEnd;
    cursor.spansLines = true;
    cursor.needsDecoding = true;
  }
  cursor.at = end;
}

function scanQuoted(cursor: Cursor, column: number): void {
  const { codes, code: quote } = cursor;
  for (let at = cursor.at + 1; ; at++) {
    const code = codes[at] as number;
    if (code === quote) {
      if (quote === Char.DoubleQuote || codes[at + 1] !== quote) {
        cursor.at = at + 1;
        return;
      }
      cursor.needsDecoding = true;
      at++;
    } else if (code === Char.Backslash && quote === Char.DoubleQuote) {
      DOUBLE_QUOTED_ESCAPE.lastIndex = at;
      if (!DOUBLE_QUOTED_ESCAPE.test(cursor.text)) throw DECLINED;
      cursor.needsDecoding = true;
      at = DOUBLE_QUOTED_ESCAPE.lastIndex - 1;
    } else if (code === Char.LineFeed) {
      const first = cursor.afterSpaces(at + 1);
      const isIndented = first - (at + 1) > column || endsLine(cursor.codeAt(first));
      if (!isIndented || cursor.isMarker(at + 1)) throw DECLINED;
      cursor.spansLines = true;
      cursor.needsDecoding = true;
      at = first - 1;
    } else if (code === Char.End) throw DECLINED;
  }
}

/** Passes a token without telling the sink. Its later lines must be indented further than `column`. */
export function scanToken(cursor: Cursor, column: number, inFlow: boolean): Kind {
  const { code } = cursor;
  cursor.needsDecoding = false;
  cursor.spansLines = false;
  if (code === Char.DoubleQuote || code === Char.SingleQuote) {
    scanQuoted(cursor, column);
    return code === Char.DoubleQuote ? Kind.DoubleQuoted : Kind.SingleQuoted;
  }
  if (code === Char.Star) {
    cursor.at = anchorNameEnd(cursor);
    return Kind.Alias;
  }
  scanPlain(cursor, column, inFlow);
  return Kind.Plain;
}

/** Tells the sink of the token that was just passed. */
export function emitToken(cursor: Cursor, kind: Kind, start: number, hasProperties: boolean): void {
  if (kind !== Kind.Alias) cursor.sink.scalar(kind, start, cursor.at, cursor.needsDecoding);
  else if (hasProperties) throw DECLINED;
  else cursor.sink.alias(start, cursor.at);
}

/** Declines unless the token that was just passed may be the key of the member from `start` to its `colon`. */
export function checkImplicitKey(cursor: Cursor, start: number, colon: number): void {
  if (cursor.spansLines || colon - start > LONGEST_SCANNED_KEY) throw DECLINED;
}
