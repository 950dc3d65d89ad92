import { encodeText } from "../parse/encoding.js";
import { type Documents, marshal, toList } from "./marshal.js";

/** Like `marshal`, in the encoding of the input. */
export function marshalBytes(docs: Documents): Uint8Array {
  return encodeText(marshal(docs), toList(docs)[0]?.tree.outline.source.encoding ?? "utf-8");
}
