/** How a body holds its JSON: one value, JSON Lines, an RFC 7464 sequence or server-sent events. */
export type BodyFraming = "value" | "lines" | "sequence" | "events";

export interface MediaType {
  /** Type and subtype, in small letters. */
  readonly essence: string;
  readonly charset: string | undefined;
  /** Undefined for a type without JSON. */
  readonly framing: BodyFraming | undefined;
}

/** One of the values that a header lists. A comma in quotes separates nothing. */
const LISTED_VALUE = /(?:[^",]|"(?:[^"\\]|\\.)*"?)+/gs;
const ESSENCE = /^[\t\n\r ]*([\w!#$%&'*+.^`|~-]+\/[\w!#$%&'*+.^`|~-]+)[\t\n\r ]*(?:;|$)/;

const SEQUENCE = /[/+](?:x-)?json-seq$/;
const LINES = /[/+](?:x-)?(?:[nl]d-?json|jsonl|json-?lines|json-?stream|stream\+json)$/;
const VALUE = /\+json$|\/(?:x-)?(?:json(?:[-+].+|request)?|amz-json-[\d.]+|csp-report)$/;
const CHARSET = /;\s*charset="?([\w.:-]+)/;
const LINES_PARAMETER = /;\s*(?:stream="?watch|boundary="?nl)"?\s*(?:;|$)/;

function framingOf(essence: string, value: string): BodyFraming | undefined {
  if (essence === "text/event-stream") return "events";
  if (SEQUENCE.test(essence)) return "sequence";
  if (LINES.test(essence)) return "lines";
  if (!VALUE.test(essence)) return undefined;
  return LINES_PARAMETER.test(value) ? "lines" : "value";
}

/** As in the Fetch standard's "extract a MIME type", the last value counts that is well formed and no wildcard. */
export function mediaTypeOf(contentType: string): MediaType | undefined {
  const values: string[] = contentType.toLowerCase().match(LISTED_VALUE) ?? [];
  for (const value of values.reverse()) {
    const essence = ESSENCE.exec(value)?.[1];
    if (essence !== undefined && essence !== "*/*")
      return { essence, charset: CHARSET.exec(value)?.[1], framing: framingOf(essence, value) };
  }
  return undefined;
}
