import { utf8Length } from "../parse/encoding.js";
import type { Utf8Source } from "../parse/json/fast/utf8-source.js";
import type { Piece } from "./text-edits.js";

/** Many short pieces are copied within one shared buffer, which spares each of them a view. */
const SHARED_BYTES = 2 ** 18;
let shared: Uint8Array | undefined;

/** `bounds` has the start and end of each piece, in `oldBytes` and `newBytes` laid end to end. */
function gather(bounds: Uint32Array, oldBytes: Uint8Array, newBytes: Uint8Array, size: number): Uint8Array {
  const oldSize = oldBytes.length;
  const resultStart = oldSize + newBytes.length;
  if (resultStart + size <= SHARED_BYTES) {
    shared ??= new Uint8Array(SHARED_BYTES);
    shared.set(oldBytes);
    shared.set(newBytes, oldSize);
    for (let index = 0, at = resultStart; index < bounds.length; index += 2) {
      const from = bounds[index] as number;
      const to = bounds[index + 1] as number;
      shared.copyWithin(at, from, to);
      at += to - from;
    }
    return shared.slice(resultStart, resultStart + size);
  }
  const result = new Uint8Array(size);
  for (let index = 0, at = 0; index < bounds.length; index += 2) {
    const from = bounds[index] as number;
    const to = bounds[index + 1] as number;
    result.set(from < oldSize ? oldBytes.subarray(from, to) : newBytes.subarray(from - oldSize, to - oldSize), at);
    at += to - from;
  }
  return result;
}

/** The UTF-8 of `pieces`. Stretches of the source are copied as bytes. New text must have no lone surrogate. */
export function spliceBytes(pieces: readonly Piece[], source: Utf8Source): Uint8Array {
  const bounds = new Uint32Array(pieces.length * 2);
  let newText = "";
  let newEnd = source.bytes.length;
  let size = 0;
  for (let index = 0; index < pieces.length; index++) {
    const piece = pieces[index] as Piece;
    const isNew = typeof piece === "string";
    const from = isNew ? newEnd : source.byteOffset(piece.from);
    const to = isNew ? newEnd + utf8Length(piece) : source.byteOffset(piece.to);
    bounds[index * 2] = from;
    bounds[index * 2 + 1] = to;
    size += to - from;
    if (!isNew) continue;
    newText += piece;
    newEnd = to;
  }
  return gather(bounds, source.bytes, new TextEncoder().encode(newText), size);
}
