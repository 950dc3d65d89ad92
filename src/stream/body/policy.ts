import { OrdocError, show } from "../../base/errors.js";
import { DEFAULT_LIMITS, limit, oneOf } from "../../parse/settings.js";
import type { StreamOptions } from "../input/feed.js";
import { Rewriter } from "../rewriting/rewriter.js";
import { checkedFunction } from "../rules/functions.js";
import type { RuleSet } from "../rules/rule-set.js";
import { type BodyRewriter, type ByteRewriter, Utf8Output } from "./body-rewriter.js";
import { CharsetOutput } from "./charset.js";
import { EventRewriter } from "./events.js";
import { describesBytes, describesRange, isFingerprint } from "./headers.js";
import { type BodyFraming, type MediaType, mediaTypeOf } from "./media-type.js";
import { GuardedRewriter } from "./script-guard.js";
import { SequenceRewriter } from "./sequence.js";

type PassOrError = "pass" | "error";

export interface ResponseOptions extends StreamOptions {
  /**
   * What to do with a body that the rules cannot be applied to, such as HTML. Default `"pass"`. A function gets the
   * media type in small letters and without parameters, such as `"text/html"`.
   */
  otherwise?: PassOrError | ((response: { status: number; type: string | undefined }) => PassOrError) | undefined;
}

/** What is known of a response before its body. */
export interface ResponseHead {
  readonly status: number;
  /** False in the answer to a HEAD request. */
  readonly hasBody: boolean;
  header(name: string): string | undefined;
}

/** What becomes of a response. With neither a rewriter nor a refusal, its body passes. */
export interface ResponseTreatment {
  /** Whether a header or trailer must go, by its name in small letters. */
  readonly drops: (name: string) => boolean;
  readonly rewriter?: ByteRewriter;
  /** The error to raise in place of the body, unless that turns out to be empty. */
  readonly refusal?: OrdocError;
}

export const UNTOUCHED: ResponseTreatment = { drops: () => false };

const CHOICES = ["pass", "error"] as const;

/** The answer to a failed precondition or range has a body of its own, but may have the ETag of the real one. */
const ABOUT_ANOTHER_BODY = [412, 416];

/** Whether a client's headers can bring this status about in place of a 200, so that it tells of that 200's body. */
export const standsFor200 = (status: number): boolean => [206, 304, ...ABOUT_ANOTHER_BODY].includes(status);

export const statusAllowsBody = (status: number): boolean => status >= 200 && ![204, 205, 304].includes(status);

/**
 * Whether the body is a range of bytes. Some APIs send a page of items as 206 in another unit, and that is whole JSON.
 */
function isPartial(head: ResponseHead): boolean {
  return head.status === 206 && /^\s*(?:bytes|$)/i.test(head.header("content-range") ?? "");
}

function uninspectable(head: ResponseHead): OrdocError {
  const type = head.header("content-type");
  const body = type === undefined ? "a body without a content type" : `a body of the type ${show(type)}`;
  return new OrdocError(
    "UNINSPECTABLE_BODY",
    `The rules cannot be applied to ${isPartial(head) ? "a part of " : ""}${body}`,
  );
}

function toChooser(otherwise: unknown): (status: number, type: string | undefined) => PassOrError {
  if (CHOICES.includes(otherwise as PassOrError)) return () => otherwise as PassOrError;
  const choose = checkedFunction("otherwise", otherwise, '"pass", "error" or a function');
  return (status, type) => oneOf("The result of otherwise", choose({ status, type }), CHOICES);
}

/** Options for responses, checked once. It alone decides which bodies and headers pass. */
export class Policy {
  readonly maxBytes: number;
  private readonly options: StreamOptions;
  private readonly otherwise: ReturnType<typeof toChooser>;

  constructor(options: ResponseOptions) {
    const { otherwise, maxBytes, maxDepth, lines } = { ...options };
    this.options = { maxBytes, maxDepth, lines };
    this.otherwise = toChooser(otherwise ?? "pass");
    this.maxBytes = limit("maxBytes", maxBytes, DEFAULT_LIMITS.jsonBytes);
  }

  /** Without `rules` the body always passes. */
  decide(rules: RuleSet | undefined, head: ResponseHead): ResponseTreatment {
    const { status, hasBody } = head;
    // The real body may have rules that were chosen by its type, which these statuses do not tell. So its ETag must go.
    if (!rules) return status === 304 || ABOUT_ANOTHER_BODY.includes(status) ? { drops: isFingerprint } : UNTOUCHED;
    const type = mediaTypeOf(head.header("content-type") ?? "");
    if (!statusAllowsBody(status)) {
      // A 304 has the ETag of the body that it stands for. It seldom has a type, and then that body may be JSON.
      const mayStandForJson = status >= 200 && (!type || type.framing);
      return mayStandForJson ? { drops: describesBytes } : UNTOUCHED;
    }
    // A range of JSON is refused, or any client could get round the rules with a `Range` header. Several ranges come
    // as a multipart body, which hides their type.
    if (isPartial(head) && (type?.framing || type?.essence === "multipart/byteranges")) return refuse(head);
    if (type?.framing) return { drops: describesBytes, ...(hasBody && { rewriter: this.rewriterFor(rules, type) }) };
    if (this.otherwise(status, type?.essence) === "error") return refuse(head);
    return ABOUT_ANOTHER_BODY.includes(status) ? { drops: isFingerprint } : UNTOUCHED;
  }

  private rewriterFor(rules: RuleSet, { framing, charset = "utf-8" }: MediaType): ByteRewriter {
    const rewriter = this.framed(rules, framing);
    return /^utf-?8$/.test(charset) ? new Utf8Output(rewriter) : new CharsetOutput(rewriter, charset);
  }

  private framed(rules: RuleSet, framing: BodyFraming | undefined): BodyRewriter {
    const { options } = this;
    const createForLines = (): Rewriter => new Rewriter(rules, { ...options, lines: true });
    if (framing === "events") return new EventRewriter(createForLines, this.maxBytes);
    if (framing === "sequence") return new SequenceRewriter(createForLines);
    const lines = options.lines ?? framing === "lines";
    return new GuardedRewriter(new Rewriter(rules, { ...options, lines }), { mayBeEmpty: true });
  }
}

/** The headers may be sent before the body is refused, so those that describe it are dropped. */
function refuse(head: ResponseHead): ResponseTreatment {
  const drops = head.header("content-length") === "0" ? UNTOUCHED.drops : describesRange;
  return head.hasBody ? { drops, refusal: uninspectable(head) } : { drops };
}
