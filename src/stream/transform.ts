import type { Utf8Output } from "./body/body-rewriter.js";
import { type Chunk, toTextOrBytes } from "./chunk-decoder.js";

export function toTransformStream(rewriter: Utf8Output): TransformStream<Chunk, Uint8Array> {
  const send = (bytes: Uint8Array, controller: { enqueue(chunk: Uint8Array): void }): void => {
    if (bytes.length > 0) controller.enqueue(bytes);
  };
  return new TransformStream({
    transform: (chunk, controller) => send(rewriter.write(toTextOrBytes(chunk), false), controller),
    flush: (controller) => send(rewriter.write("", true), controller),
  });
}
