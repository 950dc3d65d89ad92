/**
 * A handler compares `If-None-Match` with the tag of the body before the rules, so its 304 would confirm a guess at
 * what they hide. The middleware therefore keeps that header from the handler, and sends a 304 itself for a body that
 * the rules do not apply to.
 */
import type { IncomingMessage, ServerResponse } from "node:http";

const ABOUT_CONTENT = ["content-length", "content-type", "content-encoding", "content-range", "transfer-encoding"];

/** A weak and a strong tag compare as equal here. */
const withoutWeakMark = (tag: string): string => tag.trim().replace(/^W\//, "");

const isReadingMethod = (method: string | undefined): boolean => method === "GET" || method === "HEAD";

/** Takes `If-None-Match` out of a request, and returns a function that puts it back. */
export function hideTags({ method, headers }: IncomingMessage): () => void {
  const { "if-none-match": tags, "if-modified-since": date } = headers;
  if (tags === undefined || tags.trim() === "*" || !isReadingMethod(method)) return () => {};
  delete headers["if-none-match"];
  // HTTP ignores the date where there are tags. Without them, the handler would go by the date.
  delete headers["if-modified-since"];
  return () => Object.assign(headers, { "if-none-match": tags }, date && { "if-modified-since": date });
}

/** Makes the response a 304 if the client has its tag, and tells whether it did. */
export function answerNotModified({ method, headers }: IncomingMessage, response: ServerResponse): boolean {
  const tag = response.getHeader("etag");
  const isContent = isReadingMethod(method) && [200, 206].includes(response.statusCode);
  const known = headers["if-none-match"]?.split(",").map(withoutWeakMark);
  if (!isContent || tag === undefined || !known?.includes(withoutWeakMark(String(tag)))) return false;
  response.statusCode = 304;
  for (const name of ABOUT_CONTENT) response.removeHeader(name);
  return true;
}
