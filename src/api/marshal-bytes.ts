import type { Document } from "../document/document.js";
import { encodeFor, LONE_SURROGATE } from "../parse/encoding.js";
import { Utf8Source } from "../parse/json/fast/utf8-source.js";
import type { SourceText } from "../parse/source-text.js";
import { spliceBytes } from "../serialize/splice-bytes.js";
import { type Documents, toList, writtenText } from "./marshal.js";

/** Whether these are all the documents of `source` in their order, so that nothing has to be put between them. */
function areWhole(docs: readonly Document[], source: SourceText): boolean {
  let end = 0;
  for (const { tree } of docs) {
    if (tree.outline.source !== source || tree.outline.from !== end) return false;
    end = tree.outline.to;
  }
  return end === source.skeleton.length;
}

/** Like `marshal`, in the encoding of the input. */
export function marshalBytes(docs: Documents): Uint8Array {
  const list = toList(docs);
  const source = list[0]?.tree.outline.source;
  if (source instanceof Utf8Source && areWhole(list, source)) {
    const pieces = list.flatMap((doc) => doc.write().pieces);
    // What cannot be encoded is reported below, with its position in the text.
    const isEncodable = pieces.every((piece) => typeof piece !== "string" || piece.search(LONE_SURROGATE) < 0);
    if (isEncodable) return spliceBytes(pieces, source);
  }
  return source ? encodeFor(source, writtenText(docs)) : new Uint8Array();
}
