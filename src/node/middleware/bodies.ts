/** The ways in which a body goes from a handler to the client. */
import { OrdocError } from "../../base/errors.js";
import type { ByteRewriter } from "../../stream/body/body-rewriter.js";
import { NO_BYTES } from "../../stream/input/chunk-decoder.js";

export type Callback = (error?: Error | null) => void;

/** Takes what a handler writes. Both methods throw if that is malformed or refused. */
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
  onClose(listener: () => void): void;
  /** Lets a handler that waits go on. */
  emitDrain(): void;
  /** Breaks the connection, after the bytes that came before the fault. */
  fail(error: unknown, lastBytes?: Uint8Array): void;
}

export const responseIsOver = (): OrdocError =>
  new OrdocError("INVALID_ARGUMENT", "The response is over; nothing more can be written");

/** Each write is rewritten at once, so the client's backpressure is the handler's. */
export function plainBody(client: Client, rewriter: ByteRewriter): Body {
  const rewrite = (chunk: string | Uint8Array, isLast: boolean): Uint8Array => {
    try {
      return rewriter.write(chunk, isLast);
    } catch (error) {
      client.fail(error, rewriter.beforeFault());
      throw error;
    }
  };
  return {
    write: (chunk, callback) => client.write(rewrite(chunk, false), callback),
    end: (chunk, callback) => client.end(rewrite(chunk, true), callback),
  };
}

/**
 * For a body that the rules cannot be applied to. It throws `refusal` at the first byte, so only an empty one gets
 * through.
 */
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

/** For a response that has become a 304: what the handler writes is dropped. */
export function discardedBody(client: Client): Body {
  return {
    write(_, callback) {
      if (callback) process.nextTick(callback);
      return true;
    },
    end: (_, callback) => client.end(NO_BYTES, callback),
  };
}
