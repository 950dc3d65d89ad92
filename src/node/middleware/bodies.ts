/** The ways in which a body goes from a handler to the client. */
import { PassThrough, Readable } from "node:stream";
import type { Utf8Output } from "../../stream/body/body-rewriter.js";

export type Callback = (error?: Error | null) => void;

/** Takes what a handler writes. Both methods may throw a fault. */
export interface Body {
  /** Returns false if the handler should wait for `drain`. */
  write(chunk: string | Uint8Array, callback: Callback | undefined): boolean;
  end(chunk: string | Uint8Array, callback: Callback | undefined): void;
}

/** The response as it was before the middleware took its methods. */
export interface Client {
  write(bytes: Uint8Array, callback?: Callback): boolean;
  /** If nothing has been sent, `bytes` is the whole body and gives the length. */
  end(bytes: Uint8Array, callback?: Callback): void;
  on(event: "drain" | "close", listener: () => void): void;
  /** Lets a handler that waits go on. */
  emitDrain(): void;
  fail(error: unknown): void;
}

const NO_BYTES = new Uint8Array(0);

/** Each write is rewritten at once, so the client's backpressure is the handler's. */
export function plainBody(client: Client, rewriter: Utf8Output): Body {
  return {
    write: (chunk, callback) => client.write(rewriter.write(chunk, false), callback),
    end: (chunk, callback) => client.end(rewriter.write(chunk, true), callback),
  };
}

/** Only an empty body gets through. */
export function refusedBody(client: Client, refusal: unknown): Body {
  const check = (chunk: string | Uint8Array): Uint8Array => {
    if (chunk.length > 0) throw refusal;
    return NO_BYTES;
  };
  return {
    write: (chunk, callback) => client.write(check(chunk), callback),
    end: (chunk, callback) => client.end(check(chunk), callback),
  };
}

/** A body that `transform` changes in its own time. */
export function asyncBody(
  client: Client,
  transform: (chunks: AsyncIterable<Uint8Array>) => AsyncIterable<Uint8Array>,
): Body {
  const input = new PassThrough();
  const output = Readable.from(transform(input), { objectMode: false });
  let onEnd: Callback | undefined;
  // The input fails only when its reader has stopped, and the output tells why.
  input.on("drain", client.emitDrain).on("error", () => {});
  output.on("data", (bytes: Uint8Array) => client.write(bytes) || output.pause());
  output.on("end", () => client.end(NO_BYTES, onEnd)).on("error", client.fail);
  client.on("drain", () => output.resume());
  client.on("close", () => {
    output.destroy();
    input.destroy();
  });
  // A handler may use its buffer again once it is called back, which is before the bytes have been transformed.
  return {
    write: (chunk, callback) => input.write(Buffer.from(chunk), callback),
    end(chunk, callback) {
      onEnd = callback;
      input.end(Buffer.from(chunk));
    },
  };
}
