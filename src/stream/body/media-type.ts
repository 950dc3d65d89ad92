/** How a body holds its JSON: one value, JSON Lines, an RFC 7464 sequence or server-sent events. */
export type Framing = "value" | "lines" | "sequence" | "events";

/** One of the values that a header lists. A comma in quotes separates nothing. */
const LISTED_VALUE = /(?:[^",]|"(?:[^"\\]|\\.)*"?)+/gs;
const ESSENCE = /^[\t\n\r ]*([\w!#$%&'*+.^`|~-]+\/[\w!#$%&'*+.^`|~-]+)[\t\n\r ]*(?:;|$)/;

const SEQUENCE = /[/+](?:x-)?json-seq$/;
const LINES = /[/+](?:x-)?(?:[nl]d-?json|jsonl|json-?lines|json-?stream|stream\+json)$/;
const VALUE = /\+json$|\/(?:x-)?(?:json(?:[-+].+|request)?|amz-json-[\d.]+|csp-report)$/;
const LINES_PARAMETER = /;\s*(?:stream="?watch|boundary="?nl)"?\s*(?:;|$)/;

/** As in the Fetch standard's "extract a MIME type", the last value counts that is well formed and no wildcard. */
function extractType(contentType: string): { essence: string; value: string } | undefined {
  const values: string[] = contentType.toLowerCase().match(LISTED_VALUE) ?? [];
  for (const value of values.reverse()) {
    const essence = ESSENCE.exec(value)?.[1];
    if (essence !== undefined && essence !== "*/*") return { essence, value };
  }
  return undefined;
}

/** The framing that a `Content-Type` header stands for; undefined for a type without JSON. */
export function framingOf(contentType: string): Framing | undefined {
  const type = extractType(contentType);
  if (!type) return undefined;
  if (type.essence === "text/event-stream") return "events";
  if (SEQUENCE.test(type.essence)) return "sequence";
  if (LINES.test(type.essence)) return "lines";
  if (!VALUE.test(type.essence)) return undefined;
  return LINES_PARAMETER.test(type.value) ? "lines" : "value";
}
