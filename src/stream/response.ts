import { invalidArgument, OrdocError } from "../base/errors.js";
import {
  type Head,
  OUTDATED_HEADERS,
  Policy,
  type ResponseOptions,
  statusAllowsBody,
  uninspectable,
} from "./body/policy.js";
import type { Rule } from "./rules.js";
import { toTransformStream } from "./transform.js";

/** What a response of `fetch` can have and the constructor does not take, or not with every value. */
type Carried = Pick<Response, "status" | "statusText" | "ok" | "url" | "redirected" | "type">;

const REASON_PHRASE = /^[\t\x20-\x7e\x80-\xff]*$/;

function carryOver(response: Response, carried: Carried): Response {
  const { clone } = response;
  const members = { ...carried, clone: () => carryOver(clone.call(response), carried) };
  for (const [name, value] of Object.entries(members))
    Object.defineProperty(response, name, { value, configurable: true });
  return response;
}

function withBody(original: Response, body: ReadableStream<Uint8Array> | null): Response {
  const { status, statusText, ok, url, redirected, type } = original;
  const headers = new Headers(original.headers);
  // `fetch` undoes a content coding but leaves its header.
  for (const name of [...OUTDATED_HEADERS, "content-encoding"]) headers.delete(name);
  const response = new Response(body, {
    // RFC 9110 has a client take a status above 599 for a server's error.
    status: status > 599 ? 500 : status,
    statusText: REASON_PHRASE.test(statusText) ? statusText : "",
    headers,
  });
  return carryOver(response, { status, statusText, ok, url, redirected, type });
}

/**
 * A response of `fetch` with `rules` applied to its body as it streams: JSON, JSON Lines, a JSON text sequence or
 * server-sent events, by its content type. Any other response is returned as it is, unless `otherwise` is `"error"`.
 */
export function rewriteResponse(response: Response, rules: readonly Rule[], options: ResponseOptions = {}): Response {
  const policy = new Policy(rules, options);
  if (typeof response?.headers?.get !== "function") throw invalidArgument("The response", "a Response", response);
  const { body, status, headers } = response;
  if (!statusAllowsBody(status)) return response;
  const head: Head = { status, header: (name) => headers.get(name) ?? undefined };
  const rewriter = policy.rewriterFor(head);
  if (!rewriter) {
    if (!policy.refusesOthers || body === null || head.header("content-length") === "0") return response;
    throw uninspectable(head);
  }
  if (body === null) return withBody(response, null);
  if (typeof body?.pipeThrough !== "function") throw invalidArgument("The response's body", "a web stream", body);
  if (response.bodyUsed || body.locked)
    throw new OrdocError("INVALID_ARGUMENT", "The response's body has been read; apply the rules before that");
  return withBody(response, body.pipeThrough(toTransformStream(rewriter)));
}
