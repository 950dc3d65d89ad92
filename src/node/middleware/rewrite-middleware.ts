import type { IncomingMessage, ServerResponse } from "node:http";
import { invalidArgument, OrdocError } from "../../base/errors.js";
import {
  declaredFraming,
  type Head,
  isPartial,
  OUTDATED_HEADERS,
  Policy,
  type ResponseOptions,
  statusAllowsBody,
  uninspectable,
} from "../../stream/body/policy.js";
import type { Rule } from "../../stream/rules.js";
import { asyncBody, type Body, type Client, plainBody, refusedBody } from "./bodies.js";
import { rewriteCoded } from "./coded-body.js";
import { codingsOf, keepKnownCodings } from "./codings.js";
import { Interceptor } from "./intercept.js";

/** What the middleware's signature asks of a request and a response, so that its types need none of Node's. */
interface NodeRequest {
  readonly method?: string | undefined;
  readonly url?: string | undefined;
  readonly headers: object;
}

interface NodeResponse {
  readonly statusCode: number;
  readonly headersSent: boolean;
}

export interface MiddlewareOptions extends ResponseOptions {
  /** Is told why a connection was broken. */
  onError?: ((error: unknown, request: NodeRequest) => void) | undefined;
}

type Middleware = (request: NodeRequest, response: NodeResponse, next: () => void) => void;

/** Keeps a client from asking for a form of the body in which JSON could not be found or read. */
function narrowRequest({ headers }: IncomingMessage): void {
  const accepted = headers["accept-encoding"];
  if (accepted !== undefined) headers["accept-encoding"] = keepKnownCodings(accepted);
  // Several ranges come back as multipart, which hides their type.
  if (headers.range?.includes(",")) delete headers.range;
}

function chooseBody(
  policy: Policy,
  request: IncomingMessage,
  response: ServerResponse,
  client: Client,
): Body | undefined {
  const head: Head = { status: response.statusCode, header: (name) => response.getHeader(name)?.toString() };
  if (!statusAllowsBody(head.status)) return undefined;
  const rewriter = policy.rewriterFor(head);
  if (rewriter) for (const name of OUTDATED_HEADERS) response.removeHeader(name);
  if (request.method === "HEAD") return undefined;
  if (!rewriter) {
    // Otherwise any client could switch the rules off with a `Range` header.
    const isAskedPart = isPartial(head) && request.headers.range !== undefined && declaredFraming(head) !== undefined;
    return policy.refusesOthers || isAskedPart ? refusedBody(client, uninspectable(head)) : undefined;
  }
  try {
    const codings = codingsOf(head.header("content-encoding") ?? "");
    if (codings.length === 0) return plainBody(client, rewriter);
    return asyncBody(client, (chunks) => rewriteCoded(chunks, codings, rewriter, policy.maxBytes));
  } catch (refusal) {
    return refusedBody(client, refusal);
  }
}

/**
 * Middleware for `node:http` and Express that applies `rules` to the responses of the handlers after it, as they
 * stream. It takes the same bodies as `rewriteResponse`, also compressed, and breaks the connection on a fault.
 */
export function rewriteMiddleware(rules: readonly Rule[], options: MiddlewareOptions = {}): Middleware {
  const policy = new Policy(rules, options);
  const { onError } = options;
  if (onError !== undefined && typeof onError !== "function") throw invalidArgument("onError", "a function", onError);
  return (givenRequest, givenResponse, next) => {
    const request = givenRequest as IncomingMessage;
    const response = givenResponse as ServerResponse;
    if (response.headersSent)
      throw new OrdocError("INVALID_ARGUMENT", "The response has begun; put the middleware before its handler");
    narrowRequest(request);
    const choose = (client: Client): Body | undefined => chooseBody(policy, request, response, client);
    new Interceptor(response, choose, (error) => onError?.(error, request)).install();
    next();
  };
}
