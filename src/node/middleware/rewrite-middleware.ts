import type { IncomingMessage, ServerResponse } from "node:http";
import { invalidArgument, OrdocError } from "../../base/errors.js";
import {
  Policy,
  type ResponseHead,
  type ResponseOptions,
  type ResponseTreatment,
  standsFor200,
  UNTOUCHED,
} from "../../stream/body/policy.js";
import { checkedFunction } from "../../stream/rules/functions.js";
import type { Rule } from "../../stream/rules/rule.js";
import { RuleSet } from "../../stream/rules/rule-set.js";
import { type Body, type Client, discardedBody, plainBody, refusedBody } from "./bodies.js";
import { CodedBody } from "./coded-body.js";
import { codingsOf, keepKnownCodings } from "./codings.js";
import { Interceptor, type Treatment } from "./intercept.js";
import { Recoder } from "./recoder.js";
import { answerNotModified, hideTags } from "./revalidation.js";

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

type Middleware<Request, Response> = (request: Request, response: Response, next: () => void) => void;

type RuleSource = (request: IncomingMessage, response: ServerResponse) => RuleSet | undefined;

function toRuleSource(given: unknown, options: ResponseOptions): RuleSource {
  if (Array.isArray(given)) {
    const rules = new RuleSet(given, options);
    return () => rules;
  }
  const ask = checkedFunction("The rules", given, "an array or a function");
  return (request, response) => {
    const { statusCode } = response;
    let rules = ask(request, response);
    // A status such as 206 or 304 gets the rules for a 200. Otherwise a client could avoid them with a range or a
    // condition.
    if (rules === undefined && standsFor200(statusCode)) {
      response.statusCode = 200;
      rules = ask(request, response);
      response.statusCode = statusCode;
    }
    return rules === undefined ? undefined : new RuleSet(rules as Rule[], options);
  };
}

/** Keeps a client from asking for a form of the body in which JSON could not be found or read. */
function narrowRequest({ headers }: IncomingMessage): void {
  const accepted = headers["accept-encoding"];
  if (accepted !== undefined) headers["accept-encoding"] = keepKnownCodings(accepted);
  // Several ranges come back as multipart, which hides their type.
  if (headers.range?.includes(",")) delete headers.range;
}

const responseHead = (request: IncomingMessage, response: ServerResponse): ResponseHead => ({
  status: response.statusCode,
  hasBody: request.method !== "HEAD",
  header: (name) => response.getHeader(name)?.toString(),
});

function bodyFor(
  { rewriter, refusal }: ResponseTreatment,
  head: ResponseHead,
  client: Client,
  maxBytes: number,
): Body | undefined {
  if (!rewriter) return refusal && refusedBody(client, refusal);
  try {
    const codings = codingsOf(head.header("content-encoding") ?? "");
    if (codings.length === 0) return plainBody(client, rewriter);
    return new CodedBody(client, new Recoder(codings, rewriter, maxBytes));
  } catch (unknownCoding) {
    return refusedBody(client, unknownCoding);
  }
}

/**
 * Middleware for `node:http` and Express that applies `rules` to the responses of the handlers after it, as they
 * stream. It takes the same bodies as `rewriteResponse`, also compressed, and breaks the connection on a fault. A
 * function gives the rules for each response once its status is known, or undefined to leave it alone.
 */
export function rewriteMiddleware<
  Request extends NodeRequest = NodeRequest,
  Response extends NodeResponse = NodeResponse,
>(
  rules: readonly Rule[] | ((request: Request, response: Response) => readonly Rule[] | undefined),
  options: MiddlewareOptions = {},
): Middleware<Request, Response> {
  const rulesFor = toRuleSource(rules, options);
  const policy = new Policy(options);
  const { onError } = options;
  if (onError !== undefined && typeof onError !== "function") throw invalidArgument("onError", "a function", onError);
  return (givenRequest: NodeRequest, givenResponse: NodeResponse, next) => {
    const request = givenRequest as IncomingMessage;
    const response = givenResponse as ServerResponse;
    if (response.headersSent)
      throw new OrdocError("INVALID_ARGUMENT", "The response has begun; put the middleware before its handler");
    narrowRequest(request);
    const restoreTags = hideTags(request);
    const choose = (client: Client): Treatment => {
      restoreTags();
      const head = responseHead(request, response);
      const verdict = policy.decide(rulesFor(request, response), head);
      const isNotModified = verdict === UNTOUCHED && answerNotModified(request, response);
      const body = isNotModified ? discardedBody(client) : bodyFor(verdict, head, client, policy.maxBytes);
      return { drops: verdict.drops, body };
    };
    new Interceptor(response, choose, (error) => onError?.(error, request)).install();
    next();
  };
}
