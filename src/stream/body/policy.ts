import { OrdocError, show } from "../../base/errors.js";
import { DEFAULT_LIMITS, limit, oneOf } from "../../parse/settings.js";
import type { StreamOptions } from "../feed.js";
import { Rewriter } from "../rewriter.js";
import { RuleSet } from "../rule-set.js";
import type { Rule } from "../rules.js";
import { Utf8Output } from "./body-rewriter.js";
import { EventRewriter } from "./events.js";
import { GuardedRewriter } from "./guarded.js";
import { type Framing, framingOf } from "./media-type.js";
import { SequenceRewriter } from "./sequence.js";

export interface ResponseOptions extends StreamOptions {
  /** What to do with a body that the rules cannot be applied to, such as HTML or a range of bytes. Default `"pass"`. */
  otherwise?: "pass" | "error" | undefined;
}

/** What is known of a response before its body. */
export interface Head {
  readonly status: number;
  header(name: string): string | undefined;
}

/** These describe the bytes that came in. */
export const OUTDATED_HEADERS = [
  "content-length",
  "etag",
  "accept-ranges",
  "content-md5",
  "digest",
  "content-digest",
  "repr-digest",
];

export const statusAllowsBody = (status: number): boolean => status >= 200 && ![204, 205, 304].includes(status);

/** Some APIs send a page of items as 206 with a range in another unit, and that is whole JSON. */
export function isPartial(head: Head): boolean {
  return head.status === 206 && /^\s*(?:bytes|$)/i.test(head.header("content-range") ?? "");
}

export const declaredFraming = (head: Head): Framing | undefined => framingOf(head.header("content-type") ?? "");

/** The error for a body that the rules cannot be applied to. */
export function uninspectable(head: Head): OrdocError {
  const type = head.header("content-type");
  const body = type === undefined ? "a body without a content type" : `a body of the type ${show(type)}`;
  return new OrdocError(
    "UNINSPECTABLE_BODY",
    `The rules cannot be applied to ${isPartial(head) ? "a part of " : ""}${body}`,
  );
}

/** Rules and options for responses, checked once: which bodies are rewritten, and how. */
export class Policy {
  readonly refusesOthers: boolean;
  readonly maxBytes: number;
  private readonly rules: RuleSet;
  private readonly options: StreamOptions;

  constructor(rules: readonly Rule[], given: ResponseOptions) {
    const options = { ...given };
    this.rules = new RuleSet(rules, options);
    this.options = options;
    this.refusesOthers = oneOf("otherwise", options.otherwise ?? "pass", ["pass", "error"]) === "error";
    this.maxBytes = limit("maxBytes", options.maxBytes, DEFAULT_LIMITS.jsonBytes);
  }

  /** Undefined if the rules cannot be applied to such a body. */
  rewriterFor(head: Head): Utf8Output | undefined {
    const framing = isPartial(head) ? undefined : declaredFraming(head);
    if (framing === undefined) return undefined;
    const { rules, options } = this;
    const create = (lines: boolean): Rewriter => new Rewriter(rules, { ...options, lines });
    if (framing === "events") return new Utf8Output(new EventRewriter(() => create(true), this.maxBytes));
    if (framing === "sequence") return new Utf8Output(new SequenceRewriter(() => create(true)));
    return new Utf8Output(new GuardedRewriter(create(options.lines ?? framing === "lines"), true));
  }
}
