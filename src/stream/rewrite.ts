import type { StreamOptions } from "./feed.js";
import { Rewriter } from "./rewriter.js";
import type { Rule } from "./rules.js";

function createStream(
  rules: readonly Rule[],
  options: StreamOptions,
  mayBeEmpty: boolean,
): TransformStream<Uint8Array, Uint8Array> {
  const rewriter = new Rewriter(rules, options);
  const encoder = new TextEncoder();
  let isEmpty = true;
  const send = (text: string, controller: { enqueue(chunk: Uint8Array): void }): void => {
    if (text !== "") controller.enqueue(encoder.encode(text));
  };
  return new TransformStream({
    transform(chunk, controller) {
      send(rewriter.write(chunk, false), controller);
      isEmpty &&= chunk.length === 0;
    },
    flush(controller) {
      if (!(isEmpty && mayBeEmpty)) send(rewriter.write("", true), controller);
    },
  });
}

/**
 * A stream that applies `rules` to UTF-8 JSON and passes all other bytes on. Patterns are matched against the
 * input's decoded keys. Malformed JSON errors the stream, and nothing from the fault on is sent.
 */
export function rewrite(rules: readonly Rule[], options: StreamOptions = {}): TransformStream<Uint8Array, Uint8Array> {
  return createStream(rules, options, false);
}

const JSON_TYPE = /^\s*(?:application|text)\/(?:[^;\s]+\+)?json\s*(?:;|$)/i;
const JSON_LINES_TYPE = /^\s*application\/(?:x-)?(?:ndjson|jsonl|jsonlines)\s*(?:;|$)/i;

/** These describe the bytes that came in. `fetch` undoes a content coding but leaves its header. */
const OUTDATED_HEADERS = [
  "content-length",
  "content-encoding",
  "etag",
  "accept-ranges",
  "content-md5",
  "digest",
  "content-digest",
  "repr-digest",
];

/**
 * A response of `fetch` with `rules` applied to its body as it streams. Responses without a body, partial ones and
 * those that are not JSON or JSON Lines by their content type are returned as they are.
 */
export function rewriteResponse(response: Response, rules: readonly Rule[], options: StreamOptions = {}): Response {
  const { body, status, statusText } = response;
  const type = response.headers.get("content-type") ?? "";
  const lines = JSON_LINES_TYPE.test(type);
  const stream = createStream(rules, { lines, ...options }, true);
  if (!body || status === 206 || !(lines || JSON_TYPE.test(type))) return response;
  const headers = new Headers(response.headers);
  for (const name of OUTDATED_HEADERS) headers.delete(name);
  return new Response(body.pipeThrough(stream), { status, statusText, headers });
}
