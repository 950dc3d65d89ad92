import { pipeline, type Transform } from "node:stream";
import { RAISE_MAX_BYTES } from "../../base/advice.js";
import { OrdocError } from "../../base/errors.js";
import { tooLarge } from "../../parse/settings.js";
import type { Utf8Output } from "../../stream/body/body-rewriter.js";
import type { Coding } from "./codings.js";

type Chunks = AsyncIterable<Uint8Array>;

/** Passes chunks through the stream that `create` makes for the first. No chunks give no chunks. */
async function* through(chunks: Chunks, create: (firstByte: number) => Transform): Chunks {
  const iterator = chunks[Symbol.asyncIterator]();
  const first = await iterator.next();
  if (first.done) return;
  async function* all(): Chunks {
    yield first.value;
    yield* { [Symbol.asyncIterator]: () => iterator };
  }
  const stream = create(first.value[0] as number);
  // A failure destroys the stream, which the reading below reports.
  pipeline(all, stream, () => {});
  yield* stream;
}

async function* decode(chunks: Chunks, coding: Coding, maxBytes: number): Chunks {
  let size = 0;
  try {
    for await (const chunk of through(chunks, coding.decoder)) {
      size += chunk.length;
      if (size > maxBytes)
        throw new OrdocError("MAX_BYTES", tooLarge("The decompressed body", maxBytes), { advice: RAISE_MAX_BYTES });
      yield chunk;
    }
  } catch (cause) {
    if (cause instanceof OrdocError) throw cause;
    throw new OrdocError("INVALID_ENCODING", "The body is not valid in its content coding", { cause });
  }
}

async function* rewrite(chunks: Chunks, rewriter: Utf8Output): Chunks {
  for await (const chunk of chunks) yield rewriter.write(chunk, false);
  yield rewriter.write("", true);
}

/** Undoes the codings of a body, applies the rules, and applies the codings again. */
export function rewriteCoded(body: Chunks, codings: readonly Coding[], rewriter: Utf8Output, maxBytes: number): Chunks {
  const plain = codings.reduceRight((chunks, coding) => decode(chunks, coding, maxBytes), body);
  return codings.reduce((chunks, coding) => through(chunks, coding.encoder), rewrite(plain, rewriter));
}
