import { invalidArgument, OrdocError } from "../base/errors.js";
import { Policy, type ResponseOptions } from "./body/policy.js";
import { toTransformStream } from "./body/transform-stream.js";
import type { Rule } from "./rules/rule.js";
import { RuleSet } from "./rules/rule-set.js";

/** The properties of a fetched response that `new Response` cannot set, or not to every value. */
type FetchedProperties = Pick<Response, "status" | "statusText" | "ok" | "url" | "redirected" | "type">;

const REASON_PHRASE = /^[\t\x20-\x7e\x80-\xff]*$/;

/** Defines those properties on the response itself, and on each of its clones. */
function carryOver(response: Response, carried: FetchedProperties): Response {
  const { clone } = response;
  const members = { ...carried, clone: () => carryOver(clone.call(response), carried) };
  for (const [name, value] of Object.entries(members))
    Object.defineProperty(response, name, { value, configurable: true });
  return response;
}

function copyResponse(
  original: Response,
  body: ReadableStream<Uint8Array> | null,
  dropped: readonly string[],
): Response {
  const { status, statusText, ok, url, redirected, type } = original;
  const headers = new Headers(original.headers);
  for (const name of dropped) headers.delete(name);
  const response = new Response(body, {
    // The constructor refuses a status above 599, which RFC 9110 tells a client to treat as a server error.
    status: status > 599 ? 500 : status,
    statusText: REASON_PHRASE.test(statusText) ? statusText : "",
    headers,
  });
  return carryOver(response, { status, statusText, ok, url, redirected, type });
}

function checkUnread({ body, bodyUsed }: Response): void {
  if (typeof body?.pipeThrough !== "function") throw invalidArgument("The response's body", "a web stream", body);
  if (bodyUsed || body.locked)
    throw new OrdocError("INVALID_ARGUMENT", "The response's body has been read; apply the rules before that");
}

/**
 * A response of `fetch` with `rules` applied to its body as it streams: JSON, JSON Lines, a JSON text sequence or
 * server-sent events, by its content type. A range of such a body is refused, and `otherwise` decides on any other.
 */
export function rewriteResponse(response: Response, rules: readonly Rule[], options: ResponseOptions = {}): Response {
  const ruleSet = new RuleSet(rules, options);
  const policy = new Policy(options);
  if (typeof response?.headers?.get !== "function") throw invalidArgument("The response", "a Response", response);
  const { body, status, headers } = response;
  const header = (name: string): string | undefined => headers.get(name) ?? undefined;
  const { drops, rewriter, refusal } = policy.decide(ruleSet, { status, hasBody: body !== null, header });
  if (refusal && header("content-length") !== "0") throw refusal;
  const dropped = [...headers.keys()].filter(drops);
  if (!rewriter && dropped.length === 0) return response;
  if (body !== null) checkUnread(response);
  // `fetch` undoes a content coding but leaves its header.
  if (rewriter || body === null) dropped.push("content-encoding");
  return copyResponse(response, (rewriter && body?.pipeThrough(toTransformStream(rewriter))) ?? body, dropped);
}
