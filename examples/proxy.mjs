// A proxy that takes passwords out of JSON responses as they stream by:
//   node examples/proxy.mjs UPSTREAM_URL [PORT]
import { createServer } from "node:http";
import { pipeline } from "node:stream/promises";
import { pathToFileURL } from "node:url";
import { rewriteResponse } from "ordoc/stream";

// These describe one connection, or bytes that `fetch` has already decoded.
const NOT_FORWARDED = ["connection", "keep-alive", "transfer-encoding", "content-encoding", "content-length"];

/** Serves GET and HEAD. It forwards no `Range` header, since a partial response could not be rewritten. */
export function createProxy(upstream, rules) {
  return createServer(async (request, response) => {
    if (request.method !== "GET" && request.method !== "HEAD") return response.writeHead(405).end();
    const abort = new AbortController();
    response.on("close", () => abort.abort());
    try {
      // Only path and query come from the client, which therefore cannot choose the host.
      const { pathname, search } = new URL(request.url, upstream);
      const url = Object.assign(new URL(upstream), { pathname, search });
      const answer = await fetch(url, { method: request.method, redirect: "manual", signal: abort.signal });
      const { status, headers, body } = rewriteResponse(answer, rules);
      response.writeHead(status, [...headers].filter(([name]) => !NOT_FORWARDED.includes(name)).flat());
      await pipeline(body ?? [], response);
    } catch {
      // Once the body has begun, breaking the connection is the only way to say that it is not whole.
      if (response.headersSent) response.destroy();
      else response.writeHead(502).end();
    }
  });
}

if (import.meta.url === pathToFileURL(process.argv[1]).href) {
  const [upstream, port = "8080"] = process.argv.slice(2);
  if (!URL.canParse(upstream)) {
    console.error("Usage: node examples/proxy.mjs UPSTREAM_URL [PORT]");
    process.exit(2);
  }
  const proxy = createProxy(upstream, [{ path: "**.password", delete: true }]);
  proxy.listen(Number(port), "127.0.0.1", () => console.log(`Listening on http://127.0.0.1:${proxy.address().port}`));
}
