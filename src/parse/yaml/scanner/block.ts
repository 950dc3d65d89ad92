/**
 * Nodes that are laid out by indentation. `column` is that of the collection around a node, and -1 at the top.
 * Each function leaves the cursor at the next line with content.
 */
import { Kind } from "../../nodes.js";
import { Char, isBlankCode, isOpener } from "../chars.js";
import { ABSENT } from "../details.js";
import type { PropertySpans } from "../sink.js";
import { scanBlockScalar } from "./block-scalar.js";
import { type Cursor, DECLINED } from "./cursor.js";
import { scanFlowCollection } from "./flow.js";
import { scanProperties, startsProperty } from "./properties.js";
import { checkImplicitKey, emitToken, scanToken } from "./tokens.js";

/** What comes before a node, which decides where a block collection may start. */
export const enum After {
  /** Only on a later line, where an array may have the key's own column. */
  ImplicitKey,
  /** On this line too, and on a later one as after an implicit key. */
  ExplicitColon,
  /** On this line or a later one. */
  DashOrQuestionMark,
  /** Only on a later line. */
  StartMarker,
  /** The cursor is at the first content of a document. */
  Nothing,
}

/** The offset of the colon that makes a key of the token before the cursor, or `ABSENT`. */
function keyColonAt(cursor: Cursor): number {
  const at = cursor.afterSpacesAndTabs(cursor.at);
  return cursor.codeAt(at) === Char.Colon && isBlankCode(cursor.codeAt(at + 1)) ? at : ABSENT;
}

function emitEmpty(cursor: Cursor): void {
  // After an empty node, `yaml` takes a tab on a blank line for the next key's indentation.
  if (cursor.passedTab) throw DECLINED;
  cursor.sink.empty();
}

/**
 * Scans a node, starting at its first character or at the properties on that line. `above` are the properties on
 * earlier lines. If the node turns out to be a block map, those on its own line belong to its first key:
 *
 *     &map
 *     &key a: 1
 */
function scanContent(cursor: Cursor, column: number, mayBeBlock: boolean, above: PropertySpans | undefined): void {
  const { sink, at: outerStart } = cursor;
  const hasOwnProperties = startsProperty(cursor.code);
  if (hasOwnProperties) scanProperties(cursor);
  const { at: start, code } = cursor;
  const isIndicated = cursor.atIndicator(Char.Dash) || cursor.atIndicator(Char.Question);
  const isToken = !isIndicated && !isOpener(code) && code !== Char.Pipe && code !== Char.Greater;
  const kind = isToken ? scanToken(cursor, column, false) : undefined;
  if (isIndicated || (isToken && keyColonAt(cursor) !== ABSENT)) {
    if (!mayBeBlock) throw DECLINED;
    if (above) sink.properties(above);
    cursor.at = outerStart;
    scanBlockCollection(cursor);
    return;
  }

  const end = cursor.at;
  cursor.at = outerStart;
  const properties = hasOwnProperties ? scanProperties(cursor, above) : above;
  if (properties) sink.properties(properties);
  cursor.at = end;
  if (kind !== undefined) emitToken(cursor, kind, start, properties !== undefined);
  else if (isOpener(code)) scanFlowCollection(cursor, column, true);
  else {
    scanBlockScalar(cursor, column);
    return;
  }
  cursor.nextLine();
}

/** Whether the rest of the line has an anchor or tag and no other content. */
function atLoneProperties(cursor: Cursor): boolean {
  if (!startsProperty(cursor.code)) return false;
  const { at } = cursor;
  scanProperties(cursor);
  const isLone = cursor.atLineEnd();
  cursor.at = at;
  return isLone;
}

/** Whether a block collection starts at the cursor. */
function atBlockCollection(cursor: Cursor, column: number): boolean {
  if (cursor.atIndicator(Char.Dash) || cursor.atIndicator(Char.Question)) return true;
  const { at } = cursor;
  if (startsProperty(cursor.code)) scanProperties(cursor);
  scanToken(cursor, column, false);
  const isKey = keyColonAt(cursor) !== ABSENT;
  cursor.at = at;
  return isKey;
}

export function scanBlockNode(cursor: Cursor, column: number, after: After): void {
  const { sink } = cursor;
  // A tab is skipped only after an implicit key. After any other indicator it might count as indentation.
  cursor.at = after === After.ImplicitKey ? cursor.afterSpacesAndTabs(cursor.at) : cursor.afterSpaces(cursor.at);
  let mayBeBlock = after !== After.ImplicitKey && after !== After.StartMarker;
  let properties: PropertySpans | undefined;
  let passedOuterComment = false;
  while (cursor.code <= Char.Ampersand && (cursor.atLineEnd() || atLoneProperties(cursor))) {
    if (startsProperty(cursor.code)) properties = scanProperties(cursor, properties);
    cursor.nextLine();
    if (cursor.indent <= column) {
      if (properties) sink.properties(properties);
      const followsKey = after === After.ImplicitKey || after === After.ExplicitColon;
      if (followsKey && cursor.indent === column && cursor.atIndicator(Char.Dash)) scanBlockCollection(cursor);
      else emitEmpty(cursor);
      return;
    }
    if (cursor.code === Char.Tab) throw DECLINED;
    mayBeBlock = true;
    passedOuterComment ||= cursor.commentIndent <= column;
  }
  // `yaml` may take the column of a comment that is not indented below `column` for the indentation that the later
  // lines of a scalar must have. Such a scalar is left to it.
  if (passedOuterComment && !atBlockCollection(cursor, column)) throw DECLINED;
  scanContent(cursor, column, mayBeBlock, properties);
}

function scanIndicatedNode(cursor: Cursor, column: number, after: After): void {
  cursor.sink.indicator(cursor.at, cursor.at + 1);
  cursor.at++;
  scanBlockNode(cursor, column, after);
}

function scanExplicitEntry(cursor: Cursor, column: number): void {
  scanIndicatedNode(cursor, column, After.DashOrQuestionMark);
  if (cursor.indent === column && cursor.atIndicator(Char.Colon))
    scanIndicatedNode(cursor, column, After.ExplicitColon);
  else emitEmpty(cursor);
}

function scanImplicitEntry(cursor: Cursor, column: number): void {
  const memberStart = cursor.at;
  const hasProperties = startsProperty(cursor.code);
  if (hasProperties) cursor.sink.properties(scanProperties(cursor));
  const start = cursor.at;
  const kind = scanToken(cursor, column, false);
  const colon = keyColonAt(cursor);
  if (colon === ABSENT) throw DECLINED;
  checkImplicitKey(cursor, memberStart, colon);
  emitToken(cursor, kind, start, hasProperties);
  cursor.at = colon;
  scanIndicatedNode(cursor, column, After.ImplicitKey);
}

/** Scans one member of the collection at `column`. In an array, the cursor is at its dash. */
export function scanBlockMember(cursor: Cursor, isMap: boolean, column: number): void {
  cursor.sink.member(cursor.at);
  if (!isMap) scanIndicatedNode(cursor, column, After.DashOrQuestionMark);
  else if (cursor.atIndicator(Char.Question)) scanExplicitEntry(cursor, column);
  else scanImplicitEntry(cursor, column);
  if (cursor.indent > column) throw DECLINED;
}

export function scanBlockCollection(cursor: Cursor): void {
  const { sink, column } = cursor;
  const isMap = !cursor.atIndicator(Char.Dash);
  sink.open(isMap ? Kind.BlockMap : Kind.BlockArray, cursor.at, column);
  do scanBlockMember(cursor, isMap, column);
  while (cursor.indent === column && (isMap || cursor.atIndicator(Char.Dash)));
  sink.close();
}
