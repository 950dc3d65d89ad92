// A proxy that takes passwords out of JSON responses as they stream by:
//   node examples/proxy.mjs UPSTREAM_URL [PORT]
import { createServer } from "node:http";
import { pipeline } from "node:stream/promises";
import { pathToFileURL } from "node:url";
import * as zlib from "node:zlib";
import { rewriteResponse } from "ordoc/stream";

// These describe one connection, as do the fields that `Connection` names (RFC 9110, section 7.6.1).
const HOP_BY_HOP = [
  "connection",
  "keep-alive",
  "proxy-authenticate",
  "proxy-authentication-info",
  "proxy-authorization",
  "proxy-connection",
  "te",
  "trailer",
  "transfer-encoding",
  "upgrade",
];

const NOT_ASKED = [
  // These are the proxy's own business.
  ...["host", "content-length", "expect", "accept-encoding"],
  // A part of a body could not be rewritten.
  ...["range", "if-range"],
  // The answer to these would confirm a guess at the tag of the body before the rules.
  ...["if-none-match", "if-match"],
];

// `fetch` undoes the codings of a body if it knows them all.
const KNOWN_CODINGS = ["gzip", "x-gzip", "deflate", "br"];

// These describe bytes that are gone once a coding is undone.
const OF_CODED_BYTES = [
  "content-encoding",
  "content-length",
  "etag",
  "content-md5",
  "digest",
  "content-digest",
  "repr-digest",
];

const listIn = (headers, name) =>
  headers
    .get(name)
    ?.toLowerCase()
    .split(",")
    .map((item) => item.trim()) ?? [];

/** The fields that go on to the next hop, as pairs. */
function endToEnd(headers, others) {
  const dropped = [...HOP_BY_HOP, ...listIn(headers, "connection"), ...others];
  return [...headers].filter(([name]) => !dropped.includes(name));
}

/** Only path and query come from the client, which therefore can neither choose the host nor leave the base path. */
function targetOf(upstream, requestUrl) {
  const { pathname, search } = new URL(requestUrl.startsWith("/") ? `http://proxy${requestUrl}` : requestUrl);
  const url = new URL(upstream);
  url.pathname = url.pathname.replace(/\/$/, "") + pathname;
  url.search = [url.search, search]
    .filter(Boolean)
    .map((query) => query.slice(1))
    .join("&");
  return url;
}

/** Serves GET and HEAD. */
export function createProxy(upstream, rules, options) {
  return createServer(async (request, response) => {
    if (request.method !== "GET" && request.method !== "HEAD")
      return response.writeHead(405, { allow: "GET, HEAD" }).end();
    const abort = new AbortController();
    response.on("close", () => abort.abort());
    try {
      const answer = await fetch(targetOf(upstream, request.url), {
        method: request.method,
        headers: [
          ...endToEnd(new Headers(request.headers), NOT_ASKED),
          ["accept-encoding", "gzip, deflate, br"],
          ["via", `${request.httpVersion} ordoc`],
        ],
        redirect: "manual",
        signal: abort.signal,
      });
      const { status, headers, body } = rewriteResponse(answer, rules, options);
      const codings = listIn(headers, "content-encoding");
      // Where Node has zstd, `fetch` may or may not have undone it, so no label is safe. It was not asked for.
      if (codings.includes("zstd") && "createZstdDecompress" in zlib) throw new Error("The coding is uncertain");
      const isDecoded = codings.length > 0 && codings.every((coding) => KNOWN_CODINGS.includes(coding));
      response.writeHead(status, endToEnd(headers, isDecoded ? OF_CODED_BYTES : []).flat());
      await pipeline(body ?? [], response, { end: false });
      response.end();
    } catch {
      if (!response.headersSent) return response.writeHead(502).end();
      // Only a broken connection says that the body is not whole. Without chunks, as in HTTP/1.0, that takes a reset.
      if (!response.chunkedEncoding) response.socket?.resetAndDestroy();
      response.destroy();
    }
  });
}

if (process.argv[1] && import.meta.url === pathToFileURL(process.argv[1]).href) {
  const [upstream, port = "8080"] = process.argv.slice(2);
  if (!URL.canParse(upstream)) {
    console.error("Usage: node examples/proxy.mjs UPSTREAM_URL [PORT]");
    process.exit(2);
  }
  const proxy = createProxy(upstream, [{ path: "**.password", delete: true }]);
  proxy.listen(Number(port), "127.0.0.1", () => console.log(`Listening on http://127.0.0.1:${proxy.address().port}`));
}
