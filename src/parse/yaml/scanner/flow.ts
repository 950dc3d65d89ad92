/** Collections in brackets and braces. `column` is that of the block collection around them. */
import { Kind } from "../../nodes.js";
import { Char, isBlankCode, isCloser, isFlowIndicator, isOpener } from "../chars.js";
import type { PropertySpans } from "../sink.js";
import { type Cursor, DECLINED } from "./cursor.js";
import { scanProperties, startsProperty } from "./properties.js";
import { checkImplicitKey, emitToken, scanToken } from "./tokens.js";

/** Passes white space and comments. Only the outermost collection's closer may stand at `column`. */
export function skipFlowSpace(cursor: Cursor, column: number, isOutermost: boolean): void {
  if (cursor.code > Char.Hash) return;
  cursor.at = cursor.afterSpacesAndTabs(cursor.at);
  if (!cursor.atLineEnd()) return;
  cursor.nextLine();
  cursor.at = cursor.afterSpacesAndTabs(cursor.at);
  const { indent } = cursor;
  const fits = indent > column || (indent === column && isOutermost && isCloser(cursor.code));
  if (!fits || (indent === 0 && cursor.isMarker(cursor.at))) throw DECLINED;
}

function scanValue(cursor: Cursor, column: number, isOutermost: boolean): void {
  const { sink } = cursor;
  sink.indicator(cursor.at, cursor.at + 1);
  cursor.at++;
  skipFlowSpace(cursor, column, isOutermost);
  const hasProperties = startsProperty(cursor.code);
  if (hasProperties) {
    sink.properties(scanProperties(cursor));
    skipFlowSpace(cursor, column, isOutermost);
  }
  const { at: start, code } = cursor;
  if (isOpener(code)) scanFlowCollection(cursor, column, false);
  else if (isFlowIndicator(code)) sink.empty();
  else emitToken(cursor, scanToken(cursor, column, true), start, hasProperties);
}

/** Scans an item that is a token, or an entry whose key is one. An entry in an array is a map of its own. */
function scanTokenMember(
  cursor: Cursor,
  isMap: boolean,
  column: number,
  isOutermost: boolean,
  properties?: PropertySpans,
): void {
  const { sink, at: start } = cursor;
  const memberStart = properties?.start ?? start;
  const kind = scanToken(cursor, column, true);
  const colon = cursor.afterSpacesAndTabs(cursor.at);
  const hasValue = cursor.codeAt(colon) === Char.Colon;
  if (hasValue && kind === Kind.Alias && !isBlankCode(cursor.codeAt(colon + 1))) throw DECLINED;
  const isPair = hasValue && !isMap;
  if (isPair) {
    checkImplicitKey(cursor, memberStart, colon);
    sink.open(Kind.Pair, memberStart, column);
    sink.member(memberStart);
  }
  if (properties) sink.properties(properties);
  emitToken(cursor, kind, start, properties !== undefined);
  if (hasValue) {
    cursor.at = colon;
    scanValue(cursor, column, isOutermost);
  } else if (isMap) sink.empty();
  if (isPair) sink.close();
}

/** Scans a member and its comma, up to the next member or a closer. */
export function scanFlowMember(cursor: Cursor, isMap: boolean, column: number, isOutermost: boolean): void {
  cursor.sink.member(cursor.at);
  const properties = startsProperty(cursor.code) ? scanProperties(cursor) : undefined;
  if (isOpener(cursor.code) && !isMap) {
    if (properties) cursor.sink.properties(properties);
    scanFlowCollection(cursor, column, false);
  } else scanTokenMember(cursor, isMap, column, isOutermost, properties);
  skipFlowSpace(cursor, column, isOutermost);
  if (isCloser(cursor.code)) return;
  if (cursor.code !== Char.Comma) throw DECLINED;
  cursor.at++;
  skipFlowSpace(cursor, column, isOutermost);
}

export function scanFlowCollection(cursor: Cursor, column: number, isOutermost: boolean): void {
  const isMap = cursor.code === Char.OpenBrace;
  const closer = isMap ? Char.CloseBrace : Char.CloseBracket;
  cursor.sink.open(isMap ? Kind.Map : Kind.Array, cursor.at, column);
  cursor.at++;
  skipFlowSpace(cursor, column, isOutermost);
  while (cursor.code !== closer) scanFlowMember(cursor, isMap, column, isOutermost);
  cursor.at++;
  cursor.sink.close(cursor.at);
}
