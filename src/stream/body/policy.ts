import { OrdocError, show } from "../../base/errors.js";
import { DEFAULT_LIMITS, limit, oneOf } from "../../parse/settings.js";
import { checkedFunction } from "../actions/functions.js";
import type { StreamOptions } from "../feed.js";
import { Rewriter } from "../rewriter.js";
import type { RuleSet } from "../rule-set.js";
import { type BodyRewriter, type ByteRewriter, Utf8Output } from "./body-rewriter.js";
import { CharsetOutput } from "./charset.js";
import { EventRewriter } from "./events.js";
import { describesBytes, describesRange, isFingerprint } from "./headers.js";
import { type Framing, type MediaType, mediaTypeOf } from "./media-type.js";
import { GuardedRewriter } from "./script-guard.js";
import { SequenceRewriter } from "./sequence.js";

type Choice = "pass" | "error";

export interface ResponseOptions extends StreamOptions {
  /**
   * What to do with a body that the rules cannot be applied to, such as HTML. Default `"pass"`. A function gets the
   * media type in small letters and without parameters, such as `"text/html"`.
   */
  otherwise?: Choice | ((response: { status: number; type: string | undefined }) => Choice) | undefined;
}

/** What is known of a response before its body. */
export interface Head {
  readonly status: number;
  /** False in the answer to a HEAD request. */
  readonly hasBody: boolean;
  header(name: string): string | undefined;
}

/** What becomes of a response. With neither a rewriter nor a refusal, its body passes. */
export interface Verdict {
  /** Whether a header or trailer must go, by its name in small letters. */
  readonly drops: (name: string) => boolean;
  readonly rewriter?: ByteRewriter;
  /** The error, unless the body is empty. */
  readonly refusal?: OrdocError;
}

export const UNTOUCHED: Verdict = { drops: () => false };

const CHOICES = ["pass", "error"] as const;

/** The answers to a failed condition or range have a body of their own, and may have the tag of another. */
const ABOUT_ANOTHER_BODY = [412, 416];

/** Whether a client can bring this status about in place of a 200, whose body it then tells of. */
export const standsFor200 = (status: number): boolean => [206, 304, ...ABOUT_ANOTHER_BODY].includes(status);

export const statusAllowsBody = (status: number): boolean => status >= 200 && ![204, 205, 304].includes(status);

/** Some APIs send a page of items as 206 with a range in another unit, and that is whole JSON. */
function isPartial(head: Head): boolean {
  return head.status === 206 && /^\s*(?:bytes|$)/i.test(head.header("content-range") ?? "");
}

function uninspectable(head: Head): OrdocError {
  const type = head.header("content-type");
  const body = type === undefined ? "a body without a content type" : `a body of the type ${show(type)}`;
  return new OrdocError(
    "UNINSPECTABLE_BODY",
    `The rules cannot be applied to ${isPartial(head) ? "a part of " : ""}${body}`,
  );
}

function toChooser(otherwise: unknown): (status: number, type: string | undefined) => Choice {
  if (CHOICES.includes(otherwise as Choice)) return () => otherwise as Choice;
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

  /** Without `rules` the response is left alone. */
  decide(rules: RuleSet | undefined, head: Head): Verdict {
    const { status, hasBody } = head;
    // Rules may have been chosen by the type of the body, which these do not tell.
    if (!rules) return status === 304 || ABOUT_ANOTHER_BODY.includes(status) ? { drops: isFingerprint } : UNTOUCHED;
    const type = mediaTypeOf(head.header("content-type") ?? "");
    // A 304 seldom has a type, and its tag is that of the body which it stands for.
    if (!statusAllowsBody(status))
      return status >= 200 && (!type || type.framing) ? { drops: describesBytes } : UNTOUCHED;
    // Otherwise any client could switch the rules off with a `Range` header. Several ranges hide their type.
    if (isPartial(head) && (type?.framing || type?.essence === "multipart/byteranges")) return refuse(head);
    if (type?.framing) return { drops: describesBytes, ...(hasBody && { rewriter: this.rewriterFor(rules, type) }) };
    if (this.otherwise(status, type?.essence) === "error") return refuse(head);
    return ABOUT_ANOTHER_BODY.includes(status) ? { drops: isFingerprint } : UNTOUCHED;
  }

  private rewriterFor(rules: RuleSet, { framing, charset = "utf-8" }: MediaType): ByteRewriter {
    const rewriter = this.framed(rules, framing);
    return /^utf-?8$/.test(charset) ? new Utf8Output(rewriter) : new CharsetOutput(rewriter, charset);
  }

  private framed(rules: RuleSet, framing: Framing | undefined): BodyRewriter {
    const { options } = this;
    const create = (lines: boolean): Rewriter => new Rewriter(rules, { ...options, lines });
    if (framing === "events") return new EventRewriter(() => create(true), this.maxBytes);
    if (framing === "sequence") return new SequenceRewriter(() => create(true));
    return new GuardedRewriter(create(options.lines ?? framing === "lines"), true);
  }
}

/** A head may be sent before its body is refused, so it must tell nothing of that body. */
function refuse(head: Head): Verdict {
  const drops = head.header("content-length") === "0" ? UNTOUCHED.drops : describesRange;
  return head.hasBody ? { drops, refusal: uninspectable(head) } : { drops };
}
