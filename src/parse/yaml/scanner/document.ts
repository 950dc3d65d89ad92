/**
 * The scanner reads everyday YAML in one pass. It accepts only what `yaml` accepts and reads the same way, and throws
 * `DECLINED` at anything else. This file has what surrounds the content: directives and markers.
 */
import { Char } from "../chars.js";
import type { Envelope } from "../outline.js";
import { After, scanBlockNode } from "./block.js";
import { type Cursor, DECLINED, NO_CONTENT } from "./cursor.js";

const DIRECTIVE = /%(?:YAML +(1\.[12])|TAG +(!(?:[\w-]*!)?) +([!-"$-~][!-~]*))/y;
const MARKER_LENGTH = 3;

export interface ScannedDocument {
  readonly envelope: Envelope;
  /** Where the next document starts, or the end of the text. */
  readonly to: number;
}

const atMarker = (cursor: Cursor, code: Char): boolean => cursor.indent === NO_CONTENT && cursor.code === code;

const atDirective = (cursor: Cursor): boolean => cursor.indent === 0 && cursor.code === Char.Percent;

/** Gives the cursor the tag handles, and returns the version, if one is named. */
function scanDirectives(cursor: Cursor): string | undefined {
  const tagHandles = new Map<string, string>();
  let knownVersion: string | undefined;
  while (atDirective(cursor)) {
    DIRECTIVE.lastIndex = cursor.at;
    const [directive, version, handle, prefix] = DIRECTIVE.exec(cursor.text) ?? [];
    if (directive === undefined || (version && knownVersion)) throw DECLINED;
    if (handle && prefix) tagHandles.set(handle, prefix);
    knownVersion ??= version;
    cursor.at += directive.length;
    cursor.nextLine();
  }
  if (!atMarker(cursor, Char.Dash)) throw DECLINED;
  cursor.tagHandles = tagHandles;
  return knownVersion;
}

/** Passes `...`, and returns where the next document starts. Comments after the last document stay with it. */
function scanEndMarker(cursor: Cursor): number {
  const nextLine = cursor.afterLine(cursor.at);
  cursor.at += MARKER_LENGTH;
  cursor.nextLine();
  if (atMarker(cursor, Char.Dot) || cursor.code === Char.ByteOrderMark) throw DECLINED;
  return cursor.at === cursor.text.length ? cursor.at : nextLine;
}

export function scanDocument(cursor: Cursor, from: number): ScannedDocument {
  cursor.enterLine(from === 0 && cursor.codeAt(0) === Char.ByteOrderMark ? 1 : from);
  const hasDirectives = atDirective(cursor);
  const isVersion11 = hasDirectives && scanDirectives(cursor) === "1.1";
  const hasStartMarker = atMarker(cursor, Char.Dash);
  if (hasStartMarker) {
    cursor.sink.indicator(cursor.at, cursor.at + MARKER_LENGTH);
    cursor.at += MARKER_LENGTH;
    scanBlockNode(cursor, -1, After.StartMarker);
  } else if (cursor.at < cursor.text.length) {
    if (cursor.indent === NO_CONTENT || cursor.code === Char.Tab) throw DECLINED;
    scanBlockNode(cursor, -1, After.Nothing);
  }
  if (cursor.indent !== NO_CONTENT) throw DECLINED;

  const { at: bodyEnd, tagHandles } = cursor;
  const envelope = { isVersion11, tagHandles, hasDirectives, hasStartMarker, bodyEnd };
  return { envelope, to: atMarker(cursor, Char.Dot) ? scanEndMarker(cursor) : bodyEnd };
}
