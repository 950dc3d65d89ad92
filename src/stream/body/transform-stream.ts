import { type Chunk, toTextOrBytes } from "../input/chunk-decoder.js";
import type { ByteRewriter } from "./body-rewriter.js";

export function toTransformStream(rewriter: ByteRewriter): TransformStream<Chunk, Uint8Array> {
  const step = (chunk: Chunk, isLast: boolean, controller: { enqueue(chunk: Uint8Array): void }): void => {
    const send = (bytes: Uint8Array): void => {
      if (bytes.length > 0) controller.enqueue(bytes);
    };
    try {
      send(rewriter.write(toTextOrBytes(chunk), isLast));
    } catch (error) {
      send(rewriter.beforeFault());
      throw error;
    }
  };
  return new TransformStream({
    transform: (chunk, controller) => step(chunk, false, controller),
    flush: (controller) => step("", true, controller),
  });
}
