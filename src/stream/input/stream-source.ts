import { invalidArgument } from "../../base/errors.js";
import { type Chunk, isChunk } from "./chunk-decoder.js";

/** A whole text, or its chunks: from a web stream, a Node stream or any iterable. */
export type StreamSource = Chunk | ReadableStream<Chunk> | AsyncIterable<Chunk> | Iterable<Chunk>;

/** Uses a reader, since not every browser can iterate a stream. Leaving the loop early cancels the stream. */
async function* readStream(stream: ReadableStream<Chunk>): AsyncGenerator<Chunk> {
  const reader = stream.getReader();
  let isReading = false;
  try {
    for (let result = await reader.read(); !result.done; result = await reader.read()) {
      isReading = true;
      yield result.value;
      isReading = false;
    }
  } finally {
    if (isReading) await reader.cancel();
    reader.releaseLock();
  }
}

export function chunksOfSource(source: StreamSource): AsyncIterable<Chunk> | Iterable<Chunk> {
  if (isChunk(source)) return [source];
  if (typeof source === "object" && source !== null) {
    if ("getReader" in source) return readStream(source);
    if (Symbol.asyncIterator in source || Symbol.iterator in source) return source;
  }
  throw invalidArgument("The source", "a string, bytes, a stream or an iterable of chunks", source);
}
