import type { ServerResponse } from "node:http";

/** Breaks the connection, which is the only way to say that a body is not whole once it has begun. */
export function breakConnection(response: ServerResponse, fault: unknown): void {
  // Without chunks, as in HTTP/1.0, closing the connection is how a whole body ends.
  if (response.headersSent && response.chunkedEncoding === false) {
    try {
      response.socket?.resetAndDestroy();
    } catch {
      // Only plain TCP can be reset. Over TLS, the missing notice of closure tells the client.
    }
  }
  // Without an error, HTTP/2 would report a stream that is complete.
  response.destroy(fault instanceof Error ? fault : new Error("The response failed", { cause: fault }));
}
