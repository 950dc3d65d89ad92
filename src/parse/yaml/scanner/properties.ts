/** Anchors and tags. */
import { Char, isBlankCode, isFlowIndicator } from "../chars.js";
import { ABSENT } from "../details.js";
import { PropertySpans } from "../sink.js";
import { type Cursor, DECLINED } from "./cursor.js";

/** A verbatim tag, a handle with a suffix, or a lone `!`. The group is the name of a handle that needs a directive. */
const TAG = /!(?:<(?!!!?>)[^\s>]+>|(?:([\w-]+)!|!)?[\w#;/?:@&=+$.~*'()-]+)?/y;

export const startsProperty = (code: number): boolean => code === Char.Ampersand || code === Char.Bang;

/** The end of the anchor or alias at the cursor. */
export function anchorNameEnd(cursor: Cursor): number {
  let at = cursor.at + 1;
  while (!isBlankCode(cursor.codeAt(at)) && !isFlowIndicator(cursor.codeAt(at))) at++;
  if (at === cursor.at + 1) throw DECLINED;
  return at;
}

function tagEnd(cursor: Cursor): number {
  TAG.lastIndex = cursor.at;
  const handle = TAG.exec(cursor.text)?.[1];
  if (handle !== undefined && !cursor.tagHandles.has(`!${handle}!`)) throw DECLINED;
  return TAG.lastIndex;
}

/** Passes the anchor and tag at the cursor, and the white space after them. They are added to `earlier`, if given. */
export function scanProperties(cursor: Cursor, earlier?: PropertySpans): PropertySpans {
  const properties = earlier ?? new PropertySpans(cursor.at);
  while (startsProperty(cursor.code)) {
    const isAnchor = cursor.code === Char.Ampersand;
    const end = isAnchor ? anchorNameEnd(cursor) : tagEnd(cursor);
    const isRepeated = (isAnchor ? properties.anchorStart : properties.tagStart) !== ABSENT;
    if (isRepeated || !isBlankCode(cursor.codeAt(end))) throw DECLINED;
    if (isAnchor) properties.setAnchor(cursor.at, end);
    else properties.setTag(cursor.at, end);
    cursor.at = cursor.afterSpacesAndTabs(end);
  }
  return properties;
}
